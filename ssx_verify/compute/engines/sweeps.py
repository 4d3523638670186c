"""The three arithmetics in which a sweep can run, and the choice among them."""

from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import Any, NamedTuple

from reference.work import spend
from ssx_verify.compute.engines import costs
from ssx_verify.compute.engines.packed import Packed
from ssx_verify.compute.engines.plan import Plan
from ssx_verify.compute.engines.sweep import sweep
from ssx_verify.compute.routes import Route
from ssx_verify.compute.supported import SWEEP

_INSTEAD = "--only lp", "simulate"


class Engine(NamedTuple):
    prepare: Callable[[Plan], Any]  # gives what `cost` and `run` take; None if it does not apply
    cost: Callable[[Any], costs.Cost]
    run: Callable[[Any], Fraction | float]


def _by_numpy(plan: Plan) -> Fraction | float:
    from ssx_verify.compute.engines.floats import FloatTables

    return sweep(FloatTables(plan))


def _over_subsets(plan: Plan) -> Plan | None:
    applies = plan.rows == 1 and all(plan.moves) and len(plan.instance) <= 40
    return Plan(plan.instance, plan.idle, plan.rank, merge=False) if applies else None


def _by_numba(plan: Plan) -> Fraction | float:
    from concurrent.futures import ThreadPoolExecutor

    from ssx_verify.compute.engines.compiled import Compiled
    from ssx_verify.compute.workers import usable_cores

    cores = usable_cores()
    with ThreadPoolExecutor(max(1, cores - 1)) as threads:
        return sweep(Compiled(plan, threads, cores))


EXACT = Engine(Packed, costs.of_packed, sweep)
NUMPY = Engine(lambda plan: plan, costs.of_floats, _by_numpy)
NUMBA = Engine(_over_subsets, costs.of_compiled, _by_numba)


def cheapest_sweep(plan: Plan, exact: bool, job: str) -> Route[Fraction | float]:
    if not exact:
        cost, run = _cheapest(plan, EXACT, NUMPY, NUMBA)
        cost.afford(f"The {job}", *_INSTEAD)
    else:
        cost, run = _cheapest(plan, EXACT)
        if not cost.affordable:
            floats_would_do = _cheapest(plan, NUMPY, NUMBA)[0].affordable
            cost.afford(f"The exact {job}", *(["--float"] if floats_would_do else _INSTEAD))
    spend(cost.steps)
    return Route(SWEEP, run)


def _cheapest(plan: Plan, *engines: Engine) -> tuple[costs.Cost, Callable[[], Fraction | float]]:
    prepared = ((engine, engine.prepare(plan)) for engine in engines)
    priced = [(e.cost(job), partial(e.run, job)) for e, job in prepared if job is not None]
    return min(priced, key=lambda pair: (not pair[0].affordable, pair[0]))
