"""Monte Carlo estimates of a policy's value, for instances too large for an exact one."""

from reference.lp import horizon, start_times
from reference.model import Instance
from reference.policies import Policy
from reference.rationals import whole
from ssx_verify import values
from ssx_verify.engines.float_lp import FloatStarts, float_lp
from ssx_verify.simulation.players import Estimate, estimate
from ssx_verify.simulation.runs import Arrays

MOST_EXACT_VARIABLES = 500


def simulate(
    instance: Instance, policy: str | Policy, *, runs: int = 10_000, seed: int = 0
) -> Estimate:
    """The policy's `mean` reward over independent runs, with a 95% interval from `low` to `high`.

    `policy` is a name, such as "greedy" or "algorithm1", or a function (instance, time,
    available). Under one seed, all policies meet the same service and expiry times.
    """
    arrays = Arrays(values._checked(instance))
    runs, seed = whole(runs, "runs", 2), whole(seed, "seed", 0)
    return estimate(arrays, policy, lambda: _x(instance), runs, (seed,))


def _x(instance: Instance) -> FloatStarts:
    """A policy's value depends on which optimal x it follows, so use that of `solve` if cheap."""
    last = horizon(instance)
    if sum(len(start_times(option, last)) for option in instance.options) > MOST_EXACT_VARIABLES:
        return float_lp(instance).x
    return {start: float(amount) for start, amount in values.lp(instance).x.items()}
