"""The numbers of the patterns among which the climb moves: scale * k^a * i^b * base^i + shift."""

from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from math import log
from typing import Any

import sympy

from ssx_verify.claims.cases import Case
from ssx_verify.finding.families.patterns import (
    INDEX,
    Block,
    K,
    OptionGroup,
    Pattern,
    changed,
    formulas,
    group_of,
)
from ssx_verify.model.fields import option_fields
from ssx_verify.model.rationals import rational

TIMES = ("time", "deadline", "release", "first", "length")
GROWING = -1  # as a base: k


@dataclass(frozen=True)
class Term:
    """A `Formula` with parts that a move can change."""

    scale: Fraction | int = 1
    of_k: int = 0
    shift: int = 0
    of_i: int = 0
    base: int = 1

    def __call__(self, k: Any, i: Any = None) -> Any:
        product = self.scale * k**self.of_k
        if self.has_index:
            product *= i**self.of_i * (k if self.base == GROWING else self.base) ** i
        return product + self.shift

    @property
    def has_index(self) -> bool:
        return self.of_i != 0 or self.base != 1

    @property
    def is_positive(self) -> bool:
        """For a large k."""
        return bool(self(Fraction(1000), Fraction(1)) > 0)

    @cached_property
    def expression(self) -> Any:
        return sympy.sympify(self(K, INDEX))

    @property
    def bits(self) -> int:
        digits = (self.scale.numerator * self.scale.denominator).bit_length() - 1
        with_index = 3 * abs(self.of_i) + 3 * (self.base != 1)
        return digits + 2 * abs(self.of_k) + 2 * abs(self.shift).bit_length() + with_index


UNIT = Term()


def role(place: tuple[Any, ...]) -> str:
    """What the number at that place is."""
    if place[-1] not in (0, 1):
        return str(place[-1])
    return "time" if place[-1] == 0 else "value" if "value_from" in place else "chance"


def plus(term: Term, step: int) -> Term:
    if term.of_k or term.has_index:
        return replace(term, shift=term.shift + step)
    return Term(term.scale + term.shift + step)


def lifted(case: Case, k: int | None, keeps_x: bool) -> Pattern:
    """A pattern whose member at k is near the case; with no k, the case itself."""
    assert case.instance
    options, groups = case.instance.options, list[OptionGroup]()
    unit = min((option.value for option in options if option.value), default=Fraction(1))
    for j, option in enumerate(options):
        group = group_of(option_fields(option), lambda number: Term(rational(number, "")))
        group = group._replace(
            count=UNIT, service=_rest_last(group.service), expiry=_rest_last(group.expiry)
        )
        if keeps_x and case.x:
            blocks = (
                Block(Term(t), UNIT, Term(a)) for (i, t), a in sorted(case.x.items()) if i == j
            )
            group = group._replace(starts=tuple(blocks))
        if groups and groups[-1]._replace(count=UNIT) == group:
            group = group._replace(count=plus(groups.pop().count, 1))
        groups.append(group)
    capacity = None if case.instance.capacity is None else Term(case.instance.capacity)
    pattern = Pattern(
        tuple(groups), capacity, case.instance.decision_makers, tuple(case.parameters.items())
    )
    for place, number in formulas(pattern):
        size = number.scale / unit if role(place) == "value" else number.scale
        pattern = changed(
            pattern, place, _near(Fraction(size), role(place), k) if k else Term(size)
        )
    return pattern


def _rest_last(rows: Any) -> Any:
    """The likeliest time takes the rest, so that the small chances get the formulas."""
    if any(time == "geometric" for time, _ in rows):
        return rows
    *others, (last, _) = sorted(rows, key=lambda row: row[1].scale)
    return (*others, (last, None))


def _near(size: Fraction, kind: str, k: int) -> Term:
    """A short formula that is near the number at k."""
    if kind in (*TIMES, "count"):
        times = round(size / k)
        return (
            Term(size)
            if size < 5 or not times
            else Term(times, 1, max(-2, min(int(size) - times * k, 3)))
        )
    if size <= 0:
        return Term(1, -2)
    if 0 < abs(size - 1) < Fraction(2, k):
        return Term(1 if size > 1 else -1, -1, 1)
    power = max(-2, min(round((log(size.numerator) - log(size.denominator)) / log(k)), 3))
    return Term(1, power) if power else Term(size.limit_denominator(3) or 1)
