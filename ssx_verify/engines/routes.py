"""Which route gives an optimum or a greedy policy's value: the cheapest that applies.

A long route is returned unrun, so that a caller who needs several is refused before any starts.
"""

from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction
from functools import partial
from typing import TypeVar

from reference import optimum as literal
from reference import policies
from reference.model import Instance
from reference.support import limits
from reference.support.asking import Policy
from reference.support.errors import LimitError, limit_factor
from reference.support.switch import engines_on, stands_in
from reference.support.work import metered, spend
from ssx_verify.engines import costs, sparse
from ssx_verify.engines.guards import afford_survivals
from ssx_verify.engines.packed import Packed
from ssx_verify.engines.plan import MOST_TIMES, Plan, Rank
from ssx_verify.engines.sweep import sweep

Route = Callable[[], Fraction | float]

_INSTEAD = "--only lp", "simulate"
BY_SWEEP = "the exact sweep over sets of options"
BY_STATES = "the recursion with identical options counted"

# The steps for which the reachable states are tried, before a sweep takes over.
STEPS_IF_RANDOM, STEPS_IF_SPARSE, STEPS_WITH_NO_SWEEP = 150, 1_500, 200_000
MOST_CONFIRMING_STEPS = 200_000

Value = TypeVar("Value")


def by_reference_or(literal: Callable[[], Value], fast: Callable[[], Value], name: str) -> Value:
    """The fast exact route. With the engines off, it stands in only where the reference is slow."""
    if not engines_on():
        with suppress(LimitError), metered(MOST_CONFIRMING_STEPS):
            return literal()
        stands_in(name)
    return fast()


def to_optimum(instance: Instance, idle: bool, exact: bool) -> Route:
    literally = partial(literal.optimum, instance, idle)
    if not engines_on():
        return partial(_confirmed, literally, instance, idle, None)
    if (found := _by_states(instance, idle, None)) is not None:
        return lambda: found
    if instance.decision_makers > 1:
        limits.afford_recursion(instance, idle)
        return literally
    try:
        return _cheapest(Plan(instance, idle), exact, "optimum")
    except LimitError:  # its tables are too large, though few of their entries may be reached
        is_sparse = _uncertain_expiries(instance) <= 2
        steps = (STEPS_WITH_NO_SWEEP * 5 if is_sparse else STEPS_WITH_NO_SWEEP) * limit_factor.get()
        if (reached := sparse.within(steps, instance, idle, None)) is None:
            raise
        return lambda: reached


def to_value(instance: Instance, policy: Policy, exact: bool, horizon: int | None = None) -> Route:
    if not isinstance(policy, policies.Greedy):
        return _forwards(instance, policy, horizon)
    if not engines_on():
        return partial(
            _confirmed, lambda: _forwards(instance, policy)(), instance, False, policy.score
        )
    try:
        if (found := _by_states(instance, False, policy.score)) is not None:
            return lambda: found
        if instance.decision_makers == 1:
            return _cheapest(Plan(instance, rank=policy.score), exact, "value of greedy")
    except LimitError:
        if not _few_states(instance):
            raise
    return _forwards(instance, policy, horizon)


def _by_states(instance: Instance, idle: bool, rank: Rank | None) -> Fraction | None:
    """The value, if few states can be reached."""
    is_sparse = rank or _uncertain_expiries(instance) <= 2
    # Under a geometric tail a sweep visits every time, however few the kinds of option.
    if not is_sparse and any(option.expiry.hazard for option in instance.options):
        is_sparse = len(instance) > 4 and len(set(instance.options)) <= 3
    steps = STEPS_IF_SPARSE if is_sparse else STEPS_IF_RANDOM
    if instance.decision_makers > 1:
        steps = STEPS_WITH_NO_SWEEP
    return sparse.within(steps, instance, idle, rank)


def _confirmed(
    literally: Route, instance: Instance, idle: bool, rank: Rank | None
) -> Fraction | float:
    """With the engines off: the reference, or where that is slow, an exact engine, named."""
    with suppress(LimitError), metered(MOST_CONFIRMING_STEPS):
        return literally()
    if (found := _by_states(instance, idle, rank)) is not None:
        stands_in(BY_STATES)
        return found
    if instance.decision_makers > 1:
        return literally()
    stands_in(BY_SWEEP)
    return _cheapest(Plan(instance, idle, rank), True, "value of greedy" if rank else "optimum")()


def _forwards(instance: Instance, policy: Policy, horizon: int | None = None) -> Route:
    latest = max(option.last_change for option in instance.options)
    afford_survivals(instance, latest + len(instance) * instance.longest_service)
    return partial(policies.value, instance, policy, horizon=horizon)


def _few_states(instance: Instance) -> bool:
    """Whether so little is random that following one policy forwards beats filling tables."""
    options = instance.options
    is_short = len(options) <= 200 and max(o.release for o in options) < MOST_TIMES
    return is_short and _uncertain_expiries(instance) <= 6


def _uncertain_expiries(instance: Instance) -> int:
    expiries = (option.expiry for option in instance.options)
    return sum(bool(e.hazard or (e.table and not e.is_sure)) for e in expiries)


def _cheapest(plan: Plan, exact: bool, job: str) -> Route:
    packed = Packed(plan)
    exactly: tuple[costs.Cost, Route] = costs.of_packed(packed), partial(sweep, packed)
    if exact and exactly[0].affordable:
        spend(exactly[0].steps)
        return exactly[1]
    routes: list[tuple[costs.Cost, Route]] = [
        exactly,
        (costs.of_floats(plan), partial(by_numpy, plan)),
    ]
    if plan.rows == 1 and all(plan.moves) and len(plan.instance) <= 40:
        subsets = Plan(plan.instance, plan.idle, plan.rank, merge=False)
        routes.append((costs.of_compiled(subsets), partial(by_numba, subsets)))
    cost, route = min(routes, key=lambda pair: (not pair[0].affordable, pair[0]))
    if exact:
        exactly[0].afford(f"The exact {job}", *(["--float"] if cost.affordable else _INSTEAD))
    cost.afford(f"The {job}", *_INSTEAD)
    spend(cost.steps)
    return route


def by_numpy(plan: Plan) -> Fraction | float:
    from ssx_verify.engines.floats import Floats

    return sweep(Floats(plan))


def by_numba(plan: Plan) -> Fraction | float:
    from concurrent.futures import ThreadPoolExecutor

    from ssx_verify.engines.compiled import Compiled
    from ssx_verify.workers import usable_cores

    cores = usable_cores()
    with ThreadPoolExecutor(max(1, cores - 1)) as threads:
        return sweep(Compiled(plan, threads, cores))
