"""Monte Carlo estimates of a policy's value, for instances too large for an exact one."""

from reference.lp import horizon
from reference.model import Starts
from ssx_verify.compute import policies, values
from ssx_verify.compute.engines.float_lp import FloatStarts, float_lp
from ssx_verify.compute.simulation.players import Estimate, estimate
from ssx_verify.compute.simulation.runs import Arrays
from ssx_verify.model.instance import Instance, require_instance
from ssx_verify.model.rationals import whole

MOST_EXACT_VARIABLES = 500


def simulate(
    instance: Instance,
    policy: policies.Given,
    *,
    x: values.GivenStarts | None = None,
    runs: int = 10_000,
    seed: int = 0,
) -> Estimate:
    """The policy's `mean` reward over independent runs, with a 95% interval from `low` to `high`.

    `policy` and `x` are as for `value`. Under one seed, all policies meet the same service
    and expiry times.
    """
    require_instance(instance)
    given = None if x is None else values.feasible_x(instance, x)
    arrays = Arrays(instance)
    runs, seed = whole(runs, "runs", 2), whole(seed, "seed", 0)
    return estimate(arrays, policy, lambda: _x(instance, given), runs, (seed,))


def _x(instance: Instance, given: Starts | None) -> FloatStarts:
    """A policy's value depends on which optimal x it follows, so use that of `solve` if cheap."""
    last = horizon(instance)
    variables = sum(len(option.start_times(last)) for option in instance.options)
    if given is None and variables > MOST_EXACT_VARIABLES:
        return float_lp(instance).x
    x = values.lp(instance).x if given is None else given
    return {start: float(amount) for start, amount in x.items()}
