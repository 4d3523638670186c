"""The value of each policy on a family, for all large k at once."""

from collections import defaultdict
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import partial
from inspect import signature
from itertools import product
from math import prod
from typing import Any

from reference.distribution import ONE, ZERO, Distribution, surely
from reference.policies import Greedy
from reference.rounding import Offer, Rounding
from ssx_verify.claims.numbers import Undecided
from ssx_verify.compute import policies
from ssx_verify.finding.families.large import Large
from ssx_verify.finding.families.patterns import raised
from ssx_verify.finding.families.program import lp_from_above, lp_value
from ssx_verify.finding.families.recursion import Counts, LargeInstance, Move, Number, require


def value(run: LargeInstance, defined: policies.Definition) -> Number:
    match defined:
        case policies.Optimum(idle):
            return _optimum(run, idle)
        case policies.Bound.LP:
            return lp_value(run)
        case policies.Bound.CLAIRVOYANT:
            return _clairvoyant(run)
        case Greedy():
            return _greedy(run, defined)
        case policies.Safe():
            return _safe(run)
        case Rounding():
            return _rounding(run, defined)
    return _policy(run, defined)


def _greedy(run: LargeInstance, policy: Greedy) -> Number:
    def choices(now: Number, available: tuple[int, ...], *rest: Any) -> list[dict[Move, Number]]:
        j = policy(run.instance, now, available)
        return [{(j, run.in_a_row(j, now, *rest)): ONE}]

    return run.recursion(choices)


def _optimum(run: LargeInstance, idle: bool) -> Number:
    def choices(now: Number, available: tuple[int, ...], *rest: Any) -> list[dict[Move, Number]]:
        runs = [(j, run.in_a_row(j, now, *rest) if in_runs else ONE) for j in available]
        moves = [(j, times) for j, most in runs for times in (most, most - 1) if times]
        return [{move: ONE} for move in moves] + [run.wait(now) for _ in range(idle)]

    # No policy earns more than the LP, so one that takes copies in runs and earns that is best.
    if in_runs := run.has_copies:
        with suppress(Undecided):
            if (best := run.recursion(choices)) == lp_from_above(run):
                return best
    in_runs = False
    return run.recursion(choices)


def _policy(run: LargeInstance, function: Any) -> Number:
    def choices(
        now: Number, available: tuple[int, ...], _: Counts, room: Number
    ) -> list[dict[Move, Number]]:
        time = now if isinstance(now, Large) else int(now)
        keywords = {"room": room} if "room" in takes else {}
        choice = _asked(function, run.instance, time, available, **keywords)
        lottery = choice if isinstance(choice, dict) else {choice: ONE}
        return [{(action, ONE): chance for action, chance in lottery.items() if chance}]

    takes = signature(function).parameters
    require("history" not in takes, "a policy with no memory")
    require(not run.has_copies, "a policy that sees each option")
    return run.recursion(choices)


def _safe(run: LargeInstance) -> Number:
    def choices(
        now: Number, available: tuple[int, ...], left: Counts, _: Any
    ) -> list[dict[Move, Number]]:
        shares = {
            j: a * left[j]
            for (j, *ends), a in run.x.items()
            if j in available and ends[0] <= now < ends[1]
        }
        return [{(j, ONE): a / sum(shares.values()) for j, a in shares.items()} or run.wait(now)]

    return run.recursion(choices)


def _clairvoyant(run: LargeInstance) -> Number:
    require(not run.has_copies and run.cuts(), "no copies")
    options, total = run.options, ZERO
    draws = [
        [
            (
                replace(o, service=surely(s), expiry=Distribution(((e, ONE),) if e else ())),
                p * q,
            )
            for s, p in o.service.table
            for e, q in (*o.expiry.table, (None, o.expiry.leftover))
            if q
        ]
        for o in options
    ]
    try:
        for draw in product(*draws):
            run.options = [option for option, _ in draw]
            total += prod(chance for _, chance in draw) * _optimum(run, idle=True)
    finally:
        run.options = options
    return total


def _rounding(run: LargeInstance, rounding: Rounding) -> Number:
    """Algorithm 1, for an x with few times. Copies may be offered at one time only."""
    require(run.instance.capacity is None, "no capacity")
    require(type(rounding).offered is Rounding.offered, "every offer to be made")
    require(not run.has_copies or rounding.order in ("reward", "value", "index"), "a named order")
    require(all(not isinstance(b - a, Large) for _, a, b in run.x), "an x with few times")
    x = {(j, a + step): amount for (j, a, b), amount in run.x.items() for step in range(int(b - a))}
    copied = [j for j, _ in x if run.counts[j] != 1]
    require(len(copied) == len(set(copied)), "copies that are offered once")
    # A state is the time at which the DM is free, and 1 for each single option in the pool.
    states = {(ONE, tuple(ONE * (count == 1) for count in run.counts)): ONE}
    now: Number = ONE
    total = ZERO
    if callable(rounding.order):
        rounding = replace(rounding, order=partial(_asked, rounding.order))
    for t, offered in rounding.offered(run.instance, x).items():
        moved = [
            ((max(free, t), pool), p * q)
            for (free, left), p in states.items()
            for pool, q in run.survivors(left, now, t)
        ]
        states, now = _merged(moved), t
        taken: dict[Any, Number] = {(state, None): p for state, p in states.items()}
        for j in offered:
            p_alive, is_single = run.options[j].survival(t), run.counts[j] == 1
            waiting = {
                s: p for s, p in taken.items() if s[0][0] == t and (s[0][1][j] or not is_single)
            }
            f = sum(waiting.values(), ZERO) / (p_alive if is_single else 1)
            g = sum((p for s, p in waiting.items() if s[1] is None), ZERO)
            used = sum(
                (a / run.options[j].survival(u) for (i, u), a in x.items() if i == j and u < t),
                ZERO,
            )
            number = Unknown() if run.has_copies else j
            offer = Offer(number, t, x[j, t], p_alive, f, g if is_single else Unknown(), used)  # type: ignore[arg-type]
            coin = min(_asked(rounding.coin, offer), ONE) if waiting else ZERO
            heads = coin if is_single else 1 - raised(1 - p_alive * coin, run.counts[j])
            flipped = [(s, p * (1 - heads) if s in waiting else p) for s, p in taken.items()]
            for ((free, pool), chosen), p in waiting.items():
                stays = rounding.reconsider and chosen is not None
                rest = pool if stays else (*pool[:j], ZERO, *pool[j + 1 :])
                flipped.append((((free, rest), j if chosen is None else chosen), p * heads))
            taken = _merged(flipped)
        total += sum(p * run.options[j].reward(t) for (_, j), p in taken.items() if j is not None)
        states = _merged(
            ((free + s, pool), p * q)
            for ((free, pool), j), p in taken.items()
            for s, q in (((0, ONE),) if j is None else run.options[j].service.table)
        )
    return total


class Unknown:
    """What differs from copy to copy. Any use of it raises."""

    def __eq__(self, other: object) -> bool:
        raise TypeError("it differs between the copies")

    __bool__ = __hash__ = __eq__  # type: ignore[assignment]


def _asked(function: Callable[..., Any], *arguments: Any, **keywords: Any) -> Any:
    before = Large.blind_uses
    answer = function(*arguments, **keywords)
    require(Large.blind_uses == before, "a policy that neither looks k up nor prints it")
    return answer


def _merged(chances: Any) -> dict[Any, Number]:
    total: dict[Any, Number] = defaultdict(Fraction)
    for state, chance in chances:
        if chance:
            total[state] += chance
    return total
