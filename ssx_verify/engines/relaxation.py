"""Which solver gives the LP."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from reference import lp
from reference.model import Instance
from reference.support import limits
from reference.support.errors import LimitError, limit_factor
from reference.support.rationals import printable
from reference.support.solvers import FEW_COLUMNS
from reference.support.starts import FloatSparseStarts, LPSolution
from reference.support.switch import engines_on
from ssx_verify.engines.guards import afford_survivals, to_float
from ssx_verify.engines.merged_lp import identical_options, merged_lp
from ssx_verify.engines.routes import by_reference_or

if TYPE_CHECKING:
    from ssx_verify.engines.float_lp import FloatSolution

QUICK_OPTIONS = 24
QUICK_COLUMNS = 2_000
QUICK_ENTRIES = 50_000


STAND_IN = "the LP with identical options merged"

_value_first: ContextVar[bool] = ContextVar("value_first", default=False)


@contextmanager
def value_first() -> Iterator[None]:
    """Inside the block a solution finds its x only when asked, since its value alone is cheaper."""
    token = _value_first.set(True)
    try:
        yield
    finally:
        _value_first.reset(token)


class _Deferred(LPSolution):
    def __init__(self, instance: Instance) -> None:
        self.__dict__["_instance"] = instance

    def __getattr__(self, name: str) -> Any:
        if name not in ("value", "x"):
            raise AttributeError(name)
        instance = self.__dict__["_instance"]
        self.__dict__[name] = value(instance) if name == "value" else _literally(instance).x
        return self.__dict__[name]


def value(instance: Instance) -> Fraction:
    return by_reference_or(
        lambda: _literally(instance).value,
        lambda: printable(merged_lp(instance, identical_options(instance)).value),
        STAND_IN,
    )


def exactly(instance: Instance) -> LPSolution:
    return _Deferred(instance) if _value_first.get() else _literally(instance)


def _literally(instance: Instance) -> LPSolution:
    # Beyond its limit on rows the reference refuses by itself.
    last_release = max(option.release for option in instance.options)
    latest = min(lp.horizon(instance), last_release + limits.MOST_LP_ROWS * limit_factor.get())
    afford_survivals(instance, latest, "--float")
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
