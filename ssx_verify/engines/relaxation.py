"""Which solver gives the LP."""

from contextlib import suppress
from typing import TYPE_CHECKING

from reference import lp
from reference.errors import LimitError, limit_factor
from reference.model import Instance
from reference.solvers import FEW_COLUMNS
from ssx_verify.engines.guards import afford_survivals, to_float
from ssx_verify.engines.switch import engines_on

if TYPE_CHECKING:
    from ssx_verify.engines.float_lp import FloatSolution

QUICK_OPTIONS = 24
QUICK_COLUMNS = 2_000
QUICK_ENTRIES = 50_000


def exactly(instance: Instance) -> lp.LPSolution:
    # Beyond its limit on rows the reference refuses by itself.
    last_release = max(option.release for option in instance.options)
    latest = min(lp.horizon(instance), last_release + lp.MOST_ROWS * limit_factor.get())
    afford_survivals(instance, latest)
    return lp.lp(instance)


def in_floats(instance: Instance) -> "FloatSolution":
    """A small LP is solved exactly and rounded.

    The LP often has many optima, and Algorithm 1 earns more on some than on others. This way
    --float changes only the last digits of what a small instance gives.
    """
    from ssx_verify.engines.float_lp import FloatSolution, float_lp

    def rounded() -> FloatSolution:
        solution = exactly(instance)
        value = to_float(solution.value)
        return FloatSolution(value, {start: float(a) for start, a in solution.x.items()}, value)

    if not engines_on.get():
        return rounded()
    if _quick(instance):
        with suppress(LimitError):
            return rounded()
    return float_lp(instance)


def _quick(instance: Instance) -> bool:
    if len(instance) > QUICK_OPTIONS:
        return False
    last = lp.horizon(instance)
    spans = [lp.start_times(option, last) for option in instance.options]
    columns = sum(max(0, span.stop - span.start) for span in spans)
    geometric = any(option.expiry.hazard for option in instance.options)
    # Long services fill the columns, and exact pivoting slows with their entries.
    if columns * min(instance.longest_service, columns) > QUICK_ENTRIES:
        return False
    return columns <= (3 * FEW_COLUMNS if geometric else QUICK_COLUMNS)
