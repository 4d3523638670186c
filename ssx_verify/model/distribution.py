"""The reference's distribution, which also remembers what it has worked out, and can be written."""

from fractions import Fraction
from functools import cached_property

from reference import distribution
from ssx_verify.model.rationals import printable, write


class Distribution(distribution.Distribution):
    """`table` holds (time, probability) in order of time. It omits the tail: with probability
    `leftover` the time is later, and then comes with probability `hazard` at each step."""

    @cached_property
    def _tails(self) -> dict[int, Fraction]:
        return {}

    def tail(self, time: int) -> Fraction:
        try:
            return self._tails[time]
        except KeyError:
            return self._tails.setdefault(time, printable(super().tail(time)))

    @cached_property
    def _mean(self) -> Fraction:
        mean = super().mean()
        return printable(mean) if isinstance(mean, Fraction) else mean

    def mean(self) -> Fraction:
        return self._mean

    @cached_property
    def _hash(self) -> int:
        return super().__hash__()

    def __hash__(self) -> int:
        return self._hash

    def written(self) -> int | str | dict[str, str]:
        """The shortest form that `Option` reads back."""
        entries = {write(time): write(mass) for time, mass in self.table}
        if self.hazard:
            later = {"later": write(self.leftover)} if entries else {}
            return entries | later | {"geometric": write(self.hazard)}
        if self.leftover:
            return entries | {"never": write(self.leftover)} if entries else "never"
        return self.table[0][0] if len(entries) == 1 else entries
