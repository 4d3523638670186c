"""An instance and a comparison, cut to a size that a person can read."""

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from ssx_verify.claims.cases import Case
from ssx_verify.claims.comparisons import Comparison
from ssx_verify.claims.numbers import Exact, near
from ssx_verify.claims.results import exact_and_rounded
from ssx_verify.layout.words import cut
from ssx_verify.model import fields
from ssx_verify.model.instance import Instance
from ssx_verify.model.rationals import approximate

MOST_OPTIONS = 8
MOST_STARTS = 12
LONGEST_TEXT = 160
LONGEST_INLINE = 48  # characters of an exact number; a longer one is folded away
LONGEST_FOLDED = 5000  # and one longer still is left to the witness file


def shown_options(instance: Instance) -> Sequence[int | None]:
    """Their indices, with None in place of those that are left out."""
    count = len(instance)
    if count <= MOST_OPTIONS:
        return range(count)
    return [*range(MOST_OPTIONS - 3), None, count - 2, count - 1]


def table(instance: Instance) -> list[list[str]]:
    """A header, then rows. The row that stands for the options left out has one cell."""
    header, *rows = fields.instance_rows(instance)
    gap = [f"… and {len(rows) - MOST_OPTIONS + 1:,} more options"]
    shown = (
        gap if j is None else [cut(text, LONGEST_TEXT) for text in rows[j]]
        for j in shown_options(instance)
    )
    return [header, *shown]


def settings(case: Case) -> list[str]:
    """The capacity, the parameters and x, a line each."""
    starts = sorted((case.x or {}).items())
    x = None if case.x is None else dict(starts[:MOST_STARTS])
    lines = [cut(line, 600) for line in Case(case.instance, x, case.parameters).lines()]
    if len(starts) > MOST_STARTS:
        lines[-1] += f", and {len(starts) - MOST_STARTS:,} more"
    caption = fields.instance_caption(case.instance) if case.instance else ""
    return [caption, *lines] if caption else lines


class Side(NamedTuple):
    name: str
    exact: str
    rounded: str  # such as "≈ 0.333333"; empty where it would repeat `exact`


def sides(comparison: Comparison) -> tuple[Side, Side]:
    def side(name: str, number: Exact) -> Side:
        exact, rounded = exact_and_rounded(number)
        sign = "=" if Decimal(rounded) == number else "≈"
        return Side(name, exact, "" if rounded == exact else f"{sign} {rounded}")

    return side(comparison.sides[0], comparison.left), side(comparison.sides[1], comparison.right)


def margin(comparison: Comparison) -> str:
    """Such as "misses by 0.05". Two sides that round alike still differ here."""
    gap = abs(near(comparison.left - comparison.right))
    if not gap:
        return "holds with equality"
    return f"{'holds with room of' if comparison.holds else 'misses by'} {approximate(gap, 3)}"
