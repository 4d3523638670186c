"""An x and a solution of the LP, as they are handed to users."""

from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property

from reference.model import Starts
from ssx_verify.model.display import html_table
from ssx_verify.model.rationals import printable, write


class SparseStarts(Starts):
    """An x that lists its non-zero entries: x[j, t] is 0 at any other start."""

    def __missing__(self, start: tuple[int, int]) -> Fraction:
        if not (isinstance(start, tuple) and len(start) == 2):
            raise KeyError(start)
        return Fraction(0)


class FloatSparseStarts(dict[tuple[int, int], float]):
    """The same in floats."""

    def __missing__(self, start: tuple[int, int]) -> float:
        return float(SparseStarts()[start])


@dataclass(frozen=True)
class LPSolution:
    """The LP's optimal `value`, and an optimal `x` as {(option, time): probability}."""

    value: Fraction
    x: Starts
    decide_unique: Callable[[], bool] = field(repr=False, compare=False)

    @staticmethod
    def of(value: Fraction, x: Starts, decide_unique: Callable[[], bool]) -> "LPSolution":
        entries = sorted((start, printable(amount)) for start, amount in x.items())
        return LPSolution(printable(value), SparseStarts(entries), decide_unique)

    @cached_property
    def unique(self) -> bool:
        """Whether x is the only optimum. It is decided exactly, by a second LP, when first read."""
        return self.decide_unique()

    def _repr_html_(self) -> str:
        rows = [[str(j), str(t), write(amount)] for (j, t), amount in self.x.items()]
        return html_table([["index", "time", "x"], *rows], f"LP = {write(self.value)}")
