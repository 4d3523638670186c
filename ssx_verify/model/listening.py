"""A way to hear which numbers a claim asks for, so that its working can be shown.

The context's listener is called with one of the events below and the result of the call. It returns
an equal result. A search listens too, to tell cases apart; nobody does while one is confirmed.
"""

from collections.abc import Callable
from functools import wraps
from typing import Any, NamedTuple, TypeVar, cast

from reference.model import Starts
from reference.paths import Event, Run
from reference.rounding import ALGORITHM1, Rounding
from ssx_verify.model.context import current, using
from ssx_verify.model.instance import Instance

Function = TypeVar("Function", bound=Callable[..., Any])


class OptimumAsked(NamedTuple):
    instance: Instance
    idle: bool = False
    exact: bool = True


class OptimalPolicyAsked(NamedTuple):
    instance: Instance
    idle: bool = False


class LPAsked(NamedTuple):
    instance: Instance
    last: int | None = None
    exact: bool = True
    rows: Any = ()


class ValueAsked(NamedTuple):
    instance: Instance
    policy: Any
    x: Any = None
    horizon: int | None = None


class RunAsked(ValueAsked):
    pass


class SummaryAsked(NamedTuple):
    instance: Instance
    x: Starts
    rounding: Rounding = ALGORITHM1


class RewardAsked(NamedTuple):
    instance: Instance
    starts: Starts


class RunValueAsked(NamedTuple):
    run: Run


class ProbabilityAsked(NamedTuple):
    run: Run
    event: Event
    given: Event | None = None


class MeanAsked(NamedTuple):
    run: Run
    quantity: Event
    given: Event | None = None


class LimitAsked(NamedTuple):
    expression: Any
    symbol: Any
    point: Any


class ComparisonMade(NamedTuple):
    left: Any
    relation: str
    right: Any
    where: str
    sides: tuple[str, str]


class Calculated(NamedTuple):
    sign: str  # one of + - * / ** with two operands, or "-" or "abs" with one
    operands: tuple[Any, ...]


class OwnQuantityAsked(NamedTuple):
    explain: Callable[..., Any]
    arguments: tuple[Any, ...]


def heard(event: Callable[..., object]) -> Callable[[Function], Function]:
    """Tell the listener of each call, but not of the calls that it makes in turn.

    The event is made from the function's own arguments.
    """

    def decorate(function: Function) -> Function:
        @wraps(function)
        def told(*arguments: Any, **keywords: Any) -> Any:
            listener = current().listener
            if listener is None:
                return function(*arguments, **keywords)
            with using(listener=None):
                result = function(*arguments, **keywords)
                return listener(event(*arguments, **keywords), result)

        return cast(Function, told)

    return decorate


def arithmetic(sign: str, reflected: bool = False) -> Callable[[Function], Function]:
    """For the operators of a kind of number."""
    return heard(lambda *operands: Calculated(sign, operands[::-1] if reflected else operands))


def explained(explain: Callable[..., Any]) -> Callable[[Function], Function]:
    """For a number that a claim computes by itself, from positional arguments.

    In a working, `explain(sheet, number, *arguments)` gives its step.
    """
    return heard(lambda *arguments: OwnQuantityAsked(explain, arguments))
