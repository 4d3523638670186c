"""The members of one family, and the exact ratio on each."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from itertools import accumulate
from math import lcm
from typing import Any

from reference.rounding import Rounding
from ssx_verify.claims.cases import Case
from ssx_verify.claims.family import Family
from ssx_verify.claims.judging import Judgement
from ssx_verify.claims.numbers import Exact, Undecided, exact, near, sign
from ssx_verify.compute import policies
from ssx_verify.compute.premises import unmet_by_x
from ssx_verify.compute.values import summarise
from ssx_verify.finding.families import guessing
from ssx_verify.finding.families.patterns import (
    MOST_OPTIONS,
    K,
    NoMember,
)
from ssx_verify.finding.ratios import Quotient, Sides, all_sides
from ssx_verify.model.context import Purpose, using
from ssx_verify.model.errors import LimitError
from ssx_verify.model.work import metered

# The most options and the largest k for a user's policy or claim, whose loops no meter sees.
USERS_OPTIONS, USERS_K = 250, 1000
WORK_OF_A_MEMBER, MOST_BITS = 120_000, 40_000


@dataclass
class Members:
    """A family's cases and their exact sides, as far as they can be afforded."""

    quotient: Quotient
    over: Family
    case: Callable[[int], Case]
    allowed: int = WORK_OF_A_MEMBER
    has_premises: bool = True  # on the instance
    furthest: int = 10**12  # the largest k that is tried
    judge: Callable[[Case], Judgement] | None = None  # in the place of the quotient's own
    sides: dict[int, Sides] = field(default_factory=dict)
    lacking: dict[int, str] = field(default_factory=dict)  # why there is no member at this k
    too_costly: float = float("inf")  # from this k on

    def has(self, k: int) -> bool:
        if k not in self.sides and k not in self.lacking and k < self.too_costly:
            try:
                with metered(self.allowed), using(purpose=Purpose.SEARCHING):
                    self.sides[k] = self._sides(k)
            except NoMember as reason:
                self.lacking[k] = str(reason)
            except (LimitError, RecursionError, OverflowError):
                self.too_costly = k
        return k in self.sides

    def _sides(self, k: int) -> Sides:
        case = self.case(k)
        assert case.instance
        if self.has_premises and (premise := self.over.unmet(case.instance)):
            raise NoMember(f"the ratio needs {premise}")
        if case.x is not None and (premise := unmet_by_x(self.over, case.instance, case.x)):
            raise NoMember(premise)
        for _, sides in all_sides((self.judge or self.quotient.judge)(case)):
            return sides
        raise NoMember("it has no ratio")

    @cached_property
    def chances(self) -> list[Any]:
        """Formulas for the probabilities of the first and the last option, and for their coins."""
        seen: dict[int, list[Fraction]] = {}
        roundings = [side for side in self.quotient.definitions if isinstance(side, Rounding)]
        for k in sorted(self.sides)[2:10]:
            case, seen[k] = self.case(k), []
            assert case.instance
            for option in (case.instance.options[0], case.instance.options[-1]):
                rows = option.service.table + option.expiry.table
                seen[k] += [option.expiry.hazard, *(chance for _, chance in rows)]
            for run in (summarise(case.instance, case.x or {}, side) for side in roundings):
                coins = [coin * run.offers[start].survival for start, coin in run.coins.items()]
                seen[k] += coins[:1] + coins[-1:]
        series = (
            dict(zip(seen, column, strict=True)) for column in zip(*seen.values(), strict=False)
        )
        found = (
            guessing.rational_function(values) for values in series if 0 < min(values.values()) < 1
        )
        return [chance for chance in dict.fromkeys(found) if chance is not None]

    def ratio(self, k: int) -> Exact:
        return self.sides[k][0] / self.sides[k][1]

    def agrees(self, form: Any, k: int) -> bool:
        with suppress(Undecided, ValueError):
            return self.has(k) and not sign(exact(form.subs(K, k)) - self.ratio(k))
        return False

    def in_a_row(self, first: int, length: int) -> list[int]:
        """The last unbroken stretch of members in that range."""
        ks = [k for k in range(first, first + length) if self.has(k)]
        return [k for place, k in enumerate(ks) if ks[-1] - k == len(ks) - 1 - place]

    def far_beyond(self, k: int) -> Iterator[int]:
        """Ever larger k, while the instance and its numbers can be expected to stay in hand."""
        sides = self.quotient.definitions
        is_ours = sides and all(map(policies.is_ours, sides)) and not self.over.where
        most, furthest = (MOST_OPTIONS, self.furthest) if is_ours else (USERS_OPTIONS, USERS_K)
        while k in self.sides and k < furthest:
            instance, growth = self.case(k).instance, 2 if k < 100 else 5
            assert instance
            bits = (
                max(map(len, map(repr, set(instance.options)))) * 3
                + near(self.ratio(k)).denominator.bit_length()
            )
            k = growth * k + 1
            if len(instance) * growth > most or bits * growth**2 > MOST_BITS:
                return
            if self.has(k) or k in self.lacking:
                yield k

    def round_between(self, low: int, high: int) -> Iterator[int]:
        """A k with many divisors, and a round one: where a rule such as k % 20 would show."""
        for steps in (accumulate(range(1, 40), lcm), (10**power for power in range(15))):
            step = max((step for step in steps if step <= high - low), default=0)
            if step and (self.has(k := (low // step + 1) * step) or k in self.lacking):
                yield k
