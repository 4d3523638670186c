"""The backend that decides: the literal reference, or an exact engine where that is too slow."""

from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction
from math import inf

from reference.model import Starts
from reference.policies import Greedy
from reference.rounding import Rounding
from ssx_verify.compute import literal
from ssx_verify.compute.limits import MOST_OPTIONS_ON_TREE
from ssx_verify.compute.routes import LITERAL, Backend, Found, Route, already, backend
from ssx_verify.compute.summary import Summary, summary_of
from ssx_verify.model.context import using
from ssx_verify.model.errors import LimitError
from ssx_verify.model.instance import Instance
from ssx_verify.model.work import metered

HAS_FLOATS = False
MOST_STEPS = 200_000


def optimum(instance: Instance, idle: bool, exact: bool) -> Route[Fraction | float]:
    found = _within(MOST_STEPS, lambda: literal.solve(instance, idle).value)
    return found or _engines().optimum(instance, idle, exact=True)


def greedy(instance: Instance, policy: Greedy, exact: bool) -> Route[Fraction | float]:
    found = _within(MOST_STEPS, lambda: literal.value(instance, policy))
    return found or _engines().greedy(instance, policy, exact=True)


def clairvoyant(instance: Instance) -> Route[Fraction]:
    found = _within(MOST_STEPS, lambda: literal.clairvoyant(instance))
    return found or _engines().clairvoyant(instance)


def lp_value(instance: Instance) -> Route[Fraction]:
    found = _within(MOST_STEPS, lambda: literal.lp(instance).value)
    return found or _engines().lp_value(instance)


def summary(instance: Instance, x: Starts, rounding: Rounding) -> Route[Summary]:
    found = None
    if len({j for j, _ in x}) <= MOST_OPTIONS_ON_TREE:  # and then the tree's own limit holds
        found = _within(inf, lambda: summary_of(literal.algorithm1(instance, x, rounding)))
    return found or _engines().summary(instance, x, rounding)


def _within(steps: float, literally: Callable[[], Found]) -> Route[Found] | None:
    with suppress(LimitError), metered(steps):
        return already(LITERAL, literally())
    return None


def _engines() -> Backend:
    with using(backend="engines"):
        return backend()
