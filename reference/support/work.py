"""Work, counted in steps and never in seconds, so that a job stops alike on every machine."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from functools import lru_cache, wraps
from typing import Any, ParamSpec, TypeVar, cast

from reference.support.errors import LimitError, limit_factor, rough

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")
Method = TypeVar("Method", bound=Callable[..., Any])


@dataclass
class Meter:
    allowed: float
    job: str
    instead: str
    outer: "Meter | None"
    spent: int = 0


_meter: ContextVar[Meter | None] = ContextVar("meter", default=None)


@contextmanager
def metered(allowed: float, job: str = "", instead: str = "") -> Iterator[Meter]:
    """Count the steps of the block, and stop it with a LimitError once they are over `allowed`."""
    meter = Meter(allowed * limit_factor.get(), job, instead, _meter.get())
    token = _meter.set(meter)
    try:
        yield meter
    finally:
        _meter.reset(token)


def spend(steps: int) -> None:
    """Charge the steps to every meter that is running."""
    meter, exceeded = _meter.get(), None
    while meter:
        meter.spent += steps
        if meter.spent > meter.allowed:
            exceeded = meter
        meter = meter.outer
    if exceeded:
        problem = f"{exceeded.job} needs more than {rough(int(exceeded.allowed))} steps."
        raise LimitError(problem, exceeded.instead)


def remembered(size: int) -> Callable[[Callable[Arguments, Result]], Callable[Arguments, Result]]:
    """Keep the latest results. A kept one is charged again, so no count depends on what is kept."""

    def decorate(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
        @lru_cache(size)
        def slot(*arguments: Any, **keywords: Any) -> list[tuple[Result, int]]:
            return []

        @wraps(function)
        def recalled(*arguments: Arguments.args, **keywords: Arguments.kwargs) -> Result:
            kept = slot(*arguments, **cast(Any, keywords))
            if kept:
                spend(kept[0][1])
            else:
                with metered(float("inf")) as meter:
                    result = function(*arguments, **keywords)
                kept.append((result, meter.spent))
            return kept[0][0]

        recalled.__dict__["cache_clear"] = slot.cache_clear
        return recalled

    return decorate


def remembered_by_time(method: Method) -> Method:
    """Keep each result of a method of one time on the object itself, which is slow to hash."""

    @wraps(method)
    def recalled(self: Any, time: int) -> Any:
        try:
            return self._by_time[time]
        except (AttributeError, KeyError):
            result = self.__dict__.setdefault("_by_time", {})[time] = method(self, time)
            return result

    return cast(Method, recalled)
