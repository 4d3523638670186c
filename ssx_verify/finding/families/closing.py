"""From a family to its closed form and its limit: guess, confirm, and prove where that can be."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import astuple, dataclass, replace
from fractions import Fraction
from itertools import groupby
from typing import Any

import sympy

from reference.model import Starts
from ssx_verify.claims import symbolic
from ssx_verify.claims.cases import Case
from ssx_verify.claims.numbers import Undecided, near
from ssx_verify.finding.families import guessing
from ssx_verify.finding.families.large import Large, expression, for_large_k
from ssx_verify.finding.families.members import WORK_OF_A_MEMBER, Members
from ssx_verify.finding.families.patterns import (
    Block,
    Formula,
    K,
    NoMember,
    Pattern,
)
from ssx_verify.finding.families.program import lp_from_above, worth_of_x
from ssx_verify.finding.families.proving import value
from ssx_verify.finding.families.recursion import LargeInstance
from ssx_verify.model.errors import LimitError
from ssx_verify.model.work import metered

WINDOWS = (12, 20, 32)  # how many values in a row each attempt to guess takes
UNSEEN = 2  # the last of them are kept from the guess
LATEST_START, FAR = 300, 100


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


def _proved(members: Members, pattern: Pattern, guess: Any, start: int) -> tuple[Any, int]:
    """The form, or None; and a k before which the family is known not to have settled."""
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
        return None, start
    if quotient.uses_x and not pattern.has_x:
        return None, start
    try:
        form, start = for_large_k(ratio, start)
    except Exception:  # not covered, or a user's policy met a number that is no Fraction
        return None, start
    # A policy that asks for a number's type could act otherwise on real instances.
    if form is not None:
        members.has(start)
    tried = [k for k in {*members.sides, *members.lacking} if k >= start]
    is_borne_out = form is not None and all(members.agrees(form, k) for k in tried)
    return form if is_borne_out else None, start


def _numbers(entry: Any) -> Iterator[Fraction]:
    if isinstance(entry, tuple):
        yield from (number for part in entry for number in _numbers(part))
    elif entry and not isinstance(entry, str):
        yield Fraction(entry)


def _may_change_later(members: Members, first: int, form: Any) -> bool:
    """Whether its numbers lie further apart than any k that was tried, as a value of 10^6 beside k
    options of value 1 does. Then no value so far says what happens once k catches up. Nor does a
    ratio that has not yet begun to move, if only small k could be tried."""
    last = max(members.sides)
    case = members.case(first)
    small = case.instance
    assert small
    leftovers = [option.expiry.leftover for option in small.options]
    chosen_x = case.x.values() if case.x and members.over.x == "feasible" else ()
    numbers = list(_numbers((astuple(small), *leftovers, *chosen_x)))
    is_dormant = form is not None and not form.has(K) and last < FAR
    is_spread_out = max(numbers) / min(numbers) >= last
    return (is_spread_out or is_dormant) and small != members.case(last).instance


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
    proved, settled_from = None, 1
    if pattern:
        proved, settled_from = _proved(members, pattern, form, max(start, follows_from))
    if proved is not None:
        form, status, start = proved, "proved", _lowest(members, proved, settled_from)
    elif settled_from > max(members.sides) or _may_change_later(members, first, form):
        form, status, start = None, "numeric", first
    pattern = pattern if follows_from <= start else None  # or it is untrue of some members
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
