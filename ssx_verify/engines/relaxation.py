"""Which solver gives the LP."""

from contextlib import suppress
from typing import TYPE_CHECKING

from reference import lp
from reference.model import Instance
from reference.support import limits
from reference.support.errors import LimitError, limit_factor
from reference.support.solvers import FEW_COLUMNS
from reference.support.starts import FloatSparseStarts, LPSolution
from reference.support.switch import engines_on
from ssx_verify.engines.guards import afford_survivals, to_float

if TYPE_CHECKING:
    from ssx_verify.engines.float_lp import FloatSolution

QUICK_OPTIONS = 24
QUICK_COLUMNS = 2_000
QUICK_ENTRIES = 50_000


def exactly(instance: Instance) -> LPSolution:
    # Beyond its limit on rows the reference refuses by itself.
    last_release = max(option.release for option in instance.options)
    latest = min(lp.horizon(instance), last_release + limits.MOST_LP_ROWS * limit_factor.get())
    afford_survivals(instance, latest)
    return lp.lp(instance)


def in_floats(instance: Instance) -> "FloatSolution":
    """A small LP is solved exactly and rounded.

    The LP often has many optima, and Algorithm 1 earns more on some than on others. This way
    --float changes only the last digits of what a small instance gives.
    """
    from ssx_verify.engines.float_lp import float_lp

    if not engines_on():
        return rounded(exactly(instance))
    if _quick(instance):
        with suppress(LimitError):
            return rounded(exactly(instance))
    return float_lp(instance)


def rounded(solution: LPSolution) -> "FloatSolution":
    from ssx_verify.engines.float_lp import FloatSolution

    value = to_float(solution.value)
    return FloatSolution(
        value, FloatSparseStarts({s: float(a) for s, a in solution.x.items()}), value
    )


def _quick(instance: Instance) -> bool:
    if len(instance) > QUICK_OPTIONS:
        return False
    last = lp.horizon(instance)
    spans = [option.start_times(last) for option in instance.options]
    columns = sum(max(0, span.stop - span.start) for span in spans)
    geometric = any(option.expiry.hazard for option in instance.options)
    # Long services fill the columns, and exact pivoting slows with their entries.
    if columns * min(instance.longest_service, columns) > QUICK_ENTRIES:
        return False
    return columns <= (3 * FEW_COLUMNS if geometric else QUICK_COLUMNS)
