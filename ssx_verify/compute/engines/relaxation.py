"""The LP in floats, for a caller who does not need it exact."""

from contextlib import suppress

from reference import lp
from ssx_verify.compute import literal
from ssx_verify.compute.engines.float_lp import FloatSolution, float_lp
from ssx_verify.compute.routes import backend
from ssx_verify.compute.solvers import FEW_COLUMNS
from ssx_verify.model.errors import LimitError
from ssx_verify.model.instance import Instance
from ssx_verify.model.rationals import to_float
from ssx_verify.model.starts import FloatSparseStarts, LPSolution

QUICK_OPTIONS = 24
QUICK_COLUMNS = 2_000
QUICK_ENTRIES = 50_000


def in_floats(instance: Instance) -> FloatSolution:
    """A small LP is solved exactly and rounded.

    The LP often has many optima, and Algorithm 1 earns more on some than on others. This way
    --float changes only the last digits of what a small instance gives.
    """
    if not backend().HAS_FLOATS:
        return rounded(literal.lp(instance))
    if _quick(instance):
        with suppress(LimitError):
            return rounded(literal.lp(instance))
    return float_lp(instance)


def rounded(solution: LPSolution) -> FloatSolution:
    value = to_float(solution.value)
    x = FloatSparseStarts({start: float(amount) for start, amount in solution.x.items()})
    return FloatSolution(value, x, value)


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
