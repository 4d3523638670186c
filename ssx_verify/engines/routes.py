"""Which route gives an optimum or a greedy policy's value: the cheapest that applies.

A route is returned unrun, so that a caller who needs several can be refused before any starts.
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
from reference.support.errors import LimitError
from reference.support.switch import engines_on, stands_in
from reference.support.work import metered, spend
from ssx_verify.engines import costs
from ssx_verify.engines.guards import afford_survivals
from ssx_verify.engines.packed import Packed
from ssx_verify.engines.plan import MOST_TIMES, Plan
from ssx_verify.engines.sweep import sweep

Route = Callable[[], Fraction | float]

_INSTEAD = "--only lp, or simulate"
STAND_IN = "the exact sweep over sets of options"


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
    if instance.decision_makers > 1:
        limits.afford_recursion(instance, idle)
        return literally
    if engines_on():
        return _cheapest(Plan(instance, idle), exact, "optimum")
    return lambda: by_reference_or(
        literally, lambda: _cheapest(Plan(instance, idle), True, "optimum")(), STAND_IN
    )


def to_value(instance: Instance, policy: Policy, exact: bool, horizon: int | None = None) -> Route:
    if not isinstance(policy, policies.Greedy) or instance.decision_makers > 1:
        return _forwards(instance, policy, horizon)
    if not engines_on():
        return partial(_greedy_by_reference, instance, policy)
    try:
        return _cheapest(Plan(instance, rank=policy.score), exact, "value of greedy")
    except LimitError:
        if not _few_states(instance):
            raise
    return _forwards(instance, policy, horizon)


def _forwards(instance: Instance, policy: Policy, horizon: int | None = None) -> Route:
    latest = max(option.last_change for option in instance.options)
    afford_survivals(instance, latest + len(instance) * instance.longest_service)
    return partial(policies.value, instance, policy, horizon=horizon)


def _greedy_by_reference(instance: Instance, greedy: policies.Greedy) -> Fraction | float:
    return by_reference_or(
        lambda: _forwards(instance, greedy)(),
        lambda: _cheapest(Plan(instance, rank=greedy.score), True, "value of greedy")(),
        STAND_IN,
    )


def _few_states(instance: Instance) -> bool:
    """Whether so little is random that following one policy forwards beats filling tables."""
    options = instance.options
    uncertain = sum(isinstance(option.expiry.written(), dict) for option in options)
    return uncertain <= 6 and len(options) <= 200 and max(o.release for o in options) < MOST_TIMES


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
        exactly[0].afford(f"The exact {job}", "--float" if cost.affordable else _INSTEAD)
    cost.afford(f"The {job}", _INSTEAD)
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
