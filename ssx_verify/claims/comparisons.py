"""What a claim yields."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple, TypeVar

from reference.model import Starts
from ssx_verify.claims.numbers import Constant, Exact, Operand, enclosures, exact, near
from ssx_verify.claims.numbers import Undecided as Undecided
from ssx_verify.model.instance import Instance
from ssx_verify.model.listening import ComparisonMade, heard

Sides = tuple[str, str]
UNNAMED: Sides = ("the left side", "the right side")


@dataclass(frozen=True)
class Comparison:
    """`left relation right`, at the place `where`; `sides` says what the two numbers are."""

    left: Exact
    relation: str  # "<=", ">=" or "=="
    right: Exact
    where: str = ""
    sides: Sides = UNNAMED
    # A claim that builds its own instances may show the one behind the numbers.
    instance: Instance | None = None
    x: Starts | None = None

    @cached_property
    def slack(self) -> Fraction:
        """The room left, as a share of the larger side. Its sign is exact; negative is false."""
        margin = near(self.left - self.right)
        if not margin:
            return margin
        room = {">=": margin, "<=": -margin, "==": -abs(margin)}[self.relation]
        return room / max(abs(near(self.left)), abs(near(self.right)))

    @property
    def holds(self) -> bool:
        return self.slack >= 0

    def on(self, instance: Instance, x: Starts | None = None) -> "Comparison":
        return replace(self, instance=instance, x=x)

    def rationals(self) -> tuple[Fraction, Fraction]:
        """Both sides as rationals in the same order; an irrational one moves toward the other."""
        if isinstance(self.left, Fraction) and isinstance(self.right, Fraction):
            return self.left, self.right
        if not self.slack:
            side = self.right if isinstance(self.right, Fraction) else self.left
            _, common = next(enclosures(side))
            return common, common
        for left, right in zip(enclosures(self.left), enclosures(self.right), strict=True):
            if left[1] < right[0]:
                return left[1], right[0]
            if right[1] < left[0]:
                break
        return left[0], right[1]

    def __bool__(self) -> bool:
        return self.holds


class Decided(NamedTuple):
    """A statement that SymPy settled for all values of its symbols."""

    latex: str
    where: str


class Ratio(NamedTuple):
    """A ratio for the report to plot against `bound`; `at` is its place along a sequence."""

    value: Fraction
    bound: Exact
    at: int | None = None


class Steer(NamedTuple):
    """For a claim whose slack is flat until it fails: the search makes `distance` small."""

    distance: Fraction


class Excuse(NamedTuple):
    """A violation on this case counts, but an author could wave it away: the search goes on."""

    reason: str


Step = Comparison | Decided | Ratio | Steer | Excuse
Steps = Iterator[Step]


def at_least(
    left: Operand, right: Operand, where: str = "", *, sides: Sides = UNNAMED
) -> Comparison:
    """left >= right, exactly. `where` names the place, and `sides` the two numbers."""
    return _compare(left, ">=", right, where, sides)


def at_most(
    left: Operand, right: Operand, where: str = "", *, sides: Sides = UNNAMED
) -> Comparison:
    """left <= right, exactly. `where` names the place, and `sides` the two numbers."""
    return _compare(left, "<=", right, where, sides)


def equal(left: Operand, right: Operand, where: str = "", *, sides: Sides = UNNAMED) -> Comparison:
    """left == right, exactly. `where` names the place, and `sides` the two numbers."""
    return _compare(left, "==", right, where, sides)


@heard(ComparisonMade)
def _compare(left: object, relation: str, right: object, where: str, sides: Sides) -> Comparison:
    first, second = sides
    made = Comparison(exact(left), relation, exact(right), str(where), (str(first), str(second)))
    if isinstance(made.left, Constant) or isinstance(made.right, Constant):
        _ = made.slack  # a tie that cannot be decided stops the claim here, at its own line
    return made


def guarantee(value: Fraction, factor: Exact, benchmark: Fraction, sides: Sides) -> Steps:
    """value >= factor * benchmark. With a benchmark of 0 there is nothing to compare."""
    if benchmark:
        yield at_least(value, factor * benchmark, sides=sides)
        yield Ratio(value / benchmark, factor)


Checked = TypeVar("Checked", bound=Comparison | Decided)


def given(step: Checked) -> Checked:
    """A step on which a refutation rests. If it fails, the claim is undecided, not refuted."""
    if isinstance(step, Comparison) and not step.holds:
        raise Undecided(
            f"a supporting step fails: {step.sides[0]} {step.relation} {step.sides[1]} {step.where}"
        )
    return step
