"""From a family to its closed form and its limit: guess, confirm, and prove where that can be."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import astuple, dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from itertools import accumulate, groupby
from math import lcm
from typing import Any

import sympy

from reference.ens import ens
from reference.model import Starts
from reference.rounding import Rounding
from reference.work import spend
from ssx_verify.claims import symbolic
from ssx_verify.claims.cases import Case
from ssx_verify.claims.family import Family
from ssx_verify.claims.judging import Judgement
from ssx_verify.claims.numbers import Exact, Undecided, exact, near, sign
from ssx_verify.compute import policies
from ssx_verify.compute.premises import unmet_by_x
from ssx_verify.compute.values import summarise
from ssx_verify.finding.families import guessing
from ssx_verify.finding.families.large import Large, expression, for_large_k
from ssx_verify.finding.families.patterns import (
    MOST_OPTIONS,
    Block,
    Formula,
    K,
    NoMember,
    Pattern,
)
from ssx_verify.finding.families.program import lp_from_above, worth_of_x
from ssx_verify.finding.families.proving import value
from ssx_verify.finding.families.recursion import LargeInstance
from ssx_verify.finding.ratios import Quotient, Sides, all_sides
from ssx_verify.model.context import Purpose, using
from ssx_verify.model.errors import LimitError
from ssx_verify.model.work import metered

WINDOWS = (12, 20, 32)  # how many values in a row each attempt to guess takes
# The most options and the largest k for a user's policy or claim, whose loops no meter sees.
USERS_OPTIONS, USERS_K = 250, 1000
UNSEEN = 2  # the last of them are kept from the guess
WORK_OF_A_MEMBER, MOST_BITS, LATEST_START = 120_000, 40_000, 300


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
        if ens in self.quotient.definitions:  # no meter sees its look-ahead
            spend(8 * len(case.instance) ** 2)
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


@dataclass(frozen=True)
class Closed:
    """What is known of a family's ratio."""

    members: Members
    pattern: Pattern | None
    ratio: Any
    limit: Any  # None if the values keep rising and falling
    status: str
    holds_from: int
    unseen: tuple[int, ...] = ()  # where the form was confirmed


def _side_form(values: dict[int, Any], chances: list[Any]) -> Any:
    """An irrational side is guessed part by part, as in (1 - 1/e) times a value."""
    parts = {k: sympy.expand(sympy.sympify(v)).as_coefficients_dict() for k, v in values.items()}
    constants, total = set().union(*parts.values()), sympy.S.Zero
    for constant in sorted(constants, key=str):
        series = {k: Fraction(sympy.Rational(part.get(constant, 0))) for k, part in parts.items()}
        if len(constants) > 4 or (form := guessing.formula(series, chances)) is None:
            return None
        total += constant * form
    return total


def _form(members: Members, ks: list[int]) -> Any:
    ratios = {k: ratio for k in ks if isinstance(ratio := members.ratio(k), Fraction)}
    if len(ratios) == len(ks) and (form := guessing.rational_function(ratios)) is not None:
        return form
    above = _side_form({k: members.sides[k][0] for k in ks}, members.chances)
    below = above and _side_form({k: members.sides[k][1] for k in ks}, members.chances)
    if below:
        return _tidied(above / below)
    return guessing.formula(ratios, members.chances) if len(ratios) == len(ks) else None


def _tidied(form: Any) -> Any:
    if form.is_rational_function(K):
        return sympy.factor(form)
    powers = {power: sympy.Dummy() for power in form.atoms(sympy.Pow) if power.exp.has(K)}
    return sympy.factor_terms(form.xreplace(powers)).xreplace({v: k for k, v in powers.items()})


def _guesses(members: Members, ks: list[int]) -> Iterator[Any]:
    """From the values but the last; the first few may not yet follow the rule."""
    for period in (1, 2, 3):
        seen = ks[: -UNSEEN * period]
        for skipped in dict.fromkeys((len(seen) // 5, len(seen) // 2, 0)):
            classes = [[k for k in seen[skipped:] if k % period == r] for r in range(period)]
            forms = []
            for some in classes:
                if len(some) < 2 or (form := _form(members, some)) is None:
                    break
                forms.append(form)
            else:
                *tested, last = forms
                branches = (
                    (form, sympy.Eq(sympy.Mod(K, period), r)) for r, form in enumerate(tested)
                )
                yield sympy.Piecewise(*branches, (last, True))


def _confirmed(
    members: Members, first: int, has_changed: bool = False
) -> tuple[Any, tuple[int, ...]] | None:
    ks: list[int] = []
    for length in WINDOWS:
        if ks == (ks := members.in_a_row(first, length)) or len(ks) < 3 * UNSEEN:
            break
        for form in _guesses(members, ks):
            if all(members.agrees(form, k) for k in ks[-3 * UNSEEN :]):
                unseen = ks[-UNSEEN:]
                for k in members.far_beyond(ks[-1]):
                    if not members.agrees(form, k):  # the family has changed its ways by then
                        return _confirmed(members, k, has_changed=True)
                    unseen.append(k)
                if has_changed and unseen[-1] == ks[-1]:  # it may well change again
                    return None
                between = list(members.round_between(ks[-1], unseen[-1]))
                if not all(members.agrees(form, k) for k in between):
                    return None
                return form, tuple(sorted({*unseen, *between}))
    return None


def _lowest(members: Members, form: Any, k: int) -> int:
    """Down to where the form is seen to hold, k by k."""
    with suppress(LimitError), metered(10 * WORK_OF_A_MEMBER):
        for k in range(k, max(k - 3000, 0), -1):  # noqa: B020
            if k == 1 or not members.agrees(form, k - 1):
                break
    return k


def _proved(members: Members, pattern: Pattern, guess: Any, start: int) -> tuple[Any, int] | None:
    quotient = members.quotient

    def ratio(k: Large) -> Any:
        run = LargeInstance(pattern, k)
        if quotient.uses_x:
            worth = worth_of_x(run)
            if members.over.x == "optimal" and worth != lp_from_above(run):
                return None
        above, below = (value(run, side) for side in quotient.definitions)
        if not below > 0:
            return None
        with suppress(Exception):  # the guess, if it is the same, is the better written
            if Formula(guess)(k) == above / below:
                return guess
        return _tidied(expression(above / below))

    if not quotient.definitions or members.over.make or members.over.x == "unique":
        return None
    if quotient.uses_x and not pattern.has_x:
        return None
    try:
        form, start = for_large_k(ratio, start)
    except Exception:  # not covered, or a user's policy met a number that is no Fraction
        return None
    # A policy that asks for a number's type could act otherwise on real instances.
    members.has(start)
    tried = [k for k in {*members.sides, *members.lacking} if k >= start]
    return (
        (form, start) if form is not None and all(members.agrees(form, k) for k in tried) else None
    )


def _numbers(entry: Any) -> Iterator[Fraction]:
    if isinstance(entry, tuple):
        yield from (number for part in entry for number in _numbers(part))
    elif entry and not isinstance(entry, str):
        yield Fraction(entry)


def _may_change_later(members: Members, first: int) -> bool:
    """Whether its numbers lie further apart than any k that was tried, as a value of 10^6 beside k
    options of value 1 does. Then no value so far says what happens once k catches up."""
    last = max(members.sides)
    case = members.case(first)
    small = case.instance
    assert small
    leftovers = [option.expiry.leftover for option in small.options]
    chosen_x = case.x.values() if case.x and members.over.x == "feasible" else ()
    numbers = list(_numbers((astuple(small), *leftovers, *chosen_x)))
    spread = max(max(numbers), 1 / min(numbers))
    return spread >= last and small != members.case(last).instance


def closed(members: Members, pattern: Pattern | None, follows_from: int = 1) -> Closed | None:
    """None unless every large k has a member. They follow the pattern from `follows_from` on."""
    written = None
    if pattern and members.over.x and not pattern.has_x and not members.over.make:
        with suppress(NoMember, LimitError, IndexError), metered(WORK_OF_A_MEMBER):
            written = _with_x(pattern, lambda k: members.case(k).x or {}, follows_from)

    def case(k: int) -> Case:
        given = members.case(k)
        return replace(given, x=written.x(k)) if written and k >= follows_from else given

    rewritten = replace(members, case=case, sides={}, lacking={})
    found = written and _closed(rewritten, written, follows_from)
    return found or _closed(members, pattern, follows_from)


def _closed(members: Members, pattern: Pattern | None, follows_from: int) -> Closed | None:
    first = next((k for k in range(1, LATEST_START) if members.has(k)), None)
    if first is None:
        return None
    form, unseen = _confirmed(members, first) or (None, ())
    start = first if form is None else _lowest(members, form, unseen[0])
    status = "numeric" if form is None else "confirmed"
    if pattern and (proof := _proved(members, pattern, form, max(start, follows_from))):
        form, status, start = proof[0], "proved", _lowest(members, *proof)
    elif _may_change_later(members, first):
        form, status, start = None, "numeric", first
    if form is None and max(members.lacking, default=0) > first + UNSEEN * 2:
        return None
    if form is not None:
        with suppress(Undecided):
            return Closed(members, pattern, form, limit_of_form(form), status, start, unseen)
    if guessing.keeps_swinging({k: near(members.ratio(k)) for k in members.sides}):
        return Closed(members, pattern, form, None, status, start, unseen)
    last = max(members.sides, key=lambda k: (k - 1 in members.sides, k))
    values = {
        k: near(members.ratio(k))
        for k in members.in_a_row(max(last - 20, first), min(21, last - first + 1))
    }
    return Closed(members, pattern, form, guessing.extrapolated(values), status, start, unseen)


def limit_of_form(form: Any) -> Any:
    branches = [branch for branch, _ in form.args] if isinstance(form, sympy.Piecewise) else [form]
    limits = {sympy.radsimp(symbolic.limit(branch, K, sympy.oo)) for branch in branches}
    return limits.pop() if len(limits) == 1 else None


def _with_x(pattern: Pattern, x_at: Callable[[int], Starts], first: int) -> Pattern | None:
    """The pattern with formulas for x, if the x of some members fall into blocks of one shape."""
    seen: dict[int, list[list[tuple[int, int, Fraction]]]] = {}
    for k in range(first + 3, first + 12):
        x, leaders = x_at(k), [j for j, (_, i) in enumerate(pattern.members(k)) if i == 1]
        seen[k] = [list(_blocks(x, j)) for j in leaders]
    if len({tuple(map(len, blocks)) for blocks in seen.values()}) > 1 or any(
        g.is_indexed for g in pattern.groups
    ):
        return None
    groups = []
    for place, group in enumerate(pattern.groups):
        starts = []
        for block in range(len(seen[first + 3][place])):
            series = ({k: Fraction(seen[k][place][block][part]) for k in seen} for part in range(3))
            if None in (parts := list(map(guessing.rational_function, series))):
                return None
            starts.append(Block(*map(Formula, parts)))
        groups.append(group._replace(starts=tuple(starts)))
    return pattern._replace(groups=tuple(groups))


def _blocks(x: Starts, option: int) -> Iterator[tuple[int, int, Fraction]]:
    entries = enumerate(sorted((t, amount) for (j, t), amount in x.items() if j == option))
    for (_, amount), run in groupby(entries, lambda e: (e[1][0] - e[0], e[1][1])):
        times = [t for _, (t, _) in run]
        yield times[0], len(times), amount
