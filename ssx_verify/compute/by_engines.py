"""The backend that is fast: of the engines that apply, the cheapest."""

from fractions import Fraction
from functools import partial

from reference.model import Starts
from reference.policies import Greedy
from reference.rounding import Rounding
from ssx_verify.compute import limits, literal, supported
from ssx_verify.compute.engines import clairvoyance, sparse
from ssx_verify.compute.engines.merged_lp import merged_lp
from ssx_verify.compute.engines.merged_run import merged_run
from ssx_verify.compute.engines.plan import MOST_TIMES, Plan, Rank, identical
from ssx_verify.compute.engines.sweeps import cheapest_sweep
from ssx_verify.compute.routes import LITERAL, Route, already
from ssx_verify.compute.summary import Summary, summary_of
from ssx_verify.compute.supported import supports
from ssx_verify.model.context import current
from ssx_verify.model.errors import LimitError
from ssx_verify.model.instance import Instance

HAS_FLOATS = True
# Up to this many steps the literal recursion is as quick as any engine. Using it there also means
# that every search tests the reference.
FEW_STEPS = 32
# The steps for which the reachable states are tried, before a sweep takes over.
STEPS_IF_RANDOM, STEPS_IF_SPARSE, STEPS_WITH_NO_SWEEP = 150, 1_500, 200_000


def optimum(instance: Instance, idle: bool, exact: bool) -> Route[Fraction | float]:
    if not _is_tiny(instance):
        if found := _by_states(instance, idle, None, _steps_to_try(instance, None)):
            return found
        if supports(supported.SWEEP, instance):
            return _by_sweep(instance, idle, exact)
        limits.afford_recursion(instance, idle)
    return Route(LITERAL, lambda: literal.solve(instance, idle).value)


def _by_sweep(instance: Instance, idle: bool, exact: bool) -> Route[Fraction | float]:
    try:
        return cheapest_sweep(Plan(instance, idle), exact, "optimum")
    except LimitError:  # its tables are too large, though few of their entries may be reached
        steps = STEPS_WITH_NO_SWEEP * (5 if _uncertain_expiries(instance) <= 2 else 1)
        if found := _by_states(instance, idle, None, steps * current().limit):
            return found
        raise


def greedy(instance: Instance, policy: Greedy, exact: bool) -> Route[Fraction | float]:
    forwards = Route(LITERAL, partial(literal.value, instance, policy))
    if _is_tiny(instance):
        return forwards
    if found := _by_states(instance, False, policy.score, _steps_to_try(instance, policy.score)):
        return found
    if supports(supported.SWEEP, instance):
        try:
            return cheapest_sweep(Plan(instance, rank=policy.score), exact, "value of greedy")
        except LimitError:
            if not _few_states(instance):
                raise
    return forwards


def clairvoyant(instance: Instance) -> Route[Fraction]:
    if not supports(supported.COUNTED_CLAIRVOYANT, instance):
        return Route(LITERAL, partial(literal.clairvoyant, instance))

    def best(known: Instance, idle: bool) -> Fraction:
        return Fraction(optimum(known, idle, exact=True).take())

    return Route(supported.COUNTED_CLAIRVOYANT, partial(clairvoyance.by_counting, instance, best))


def lp_value(instance: Instance) -> Route[Fraction]:
    if not supports(supported.MERGED_LP, instance):
        return Route(LITERAL, lambda: literal.lp(instance).value)
    return Route(
        supported.MERGED_LP, lambda: merged_lp(instance, identical(instance.options)).value
    )


def summary(instance: Instance, x: Starts, rounding: Rounding) -> Route[Summary]:
    if not supports(supported.MERGED_RUN, instance):
        return Route(LITERAL, lambda: summary_of(literal.algorithm1(instance, x, rounding)))
    return Route(supported.MERGED_RUN, partial(merged_run, instance, x, rounding))


def _is_tiny(instance: Instance) -> bool:
    return len(instance) <= 4 and limits.recursion_steps(instance, idle=True) <= FEW_STEPS


def _by_states(
    instance: Instance, idle: bool, rank: Rank | None, steps: int
) -> Route[Fraction] | None:
    """The value, if so few states can be reached that it takes no more steps."""
    if not supports(supported.STATES, instance):
        return None
    found = sparse.within(steps, instance, idle, rank)
    return None if found is None else already(supported.STATES, found)


def _steps_to_try(instance: Instance, rank: Rank | None) -> int:
    if not supports(supported.SWEEP, instance):
        return STEPS_WITH_NO_SWEEP
    is_sparse = rank or _uncertain_expiries(instance) <= 2
    # Under a geometric tail a sweep visits every time, however few the kinds of option.
    if not is_sparse and any(option.expiry.hazard for option in instance.options):
        is_sparse = len(instance) > 4 and len(set(instance.options)) <= 3
    return STEPS_IF_SPARSE if is_sparse else STEPS_IF_RANDOM


def _few_states(instance: Instance) -> bool:
    """Whether so little is random that following one policy forwards beats filling tables."""
    options = instance.options
    is_short = len(options) <= 200 and max(o.release for o in options) < MOST_TIMES
    return is_short and _uncertain_expiries(instance) <= 6


def _uncertain_expiries(instance: Instance) -> int:
    expiries = (option.expiry for option in instance.options)
    return sum(bool(e.hazard or (e.table and not e.is_sure)) for e in expiries)
