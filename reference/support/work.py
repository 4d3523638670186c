"""Work, counted in steps and never in seconds, so that a job stops alike on every machine.

A step is about 10 microseconds of one core.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from functools import lru_cache, wraps
from math import inf
from typing import Any, ParamSpec, TypeVar, cast

from reference.support.errors import LimitError, limit_factor, rough

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")
Method = TypeVar("Method", bound=Callable[..., Any])


@dataclass
class Meter:
    allowed: float
    job: str
    remedies: tuple[str, ...]
    outer: "Meter | None"
    spent: int = 0
    refused: int = 0  # of those, the steps that were over the allowance of this or another meter

    @property
    def done(self) -> int:
        return self.spent - self.refused


_meter: ContextVar[Meter | None] = ContextVar("meter", default=None)


@contextmanager
def metered(allowed: float, job: str = "", *remedies: str) -> Iterator[Meter]:
    """Count the steps of the block, and stop it with a LimitError once they are over `allowed`."""
    meter = Meter(allowed * limit_factor.get(), job, remedies, _meter.get())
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
        for meter in _running():
            meter.refused += steps
        problem = f"{exceeded.job} needs more than {rough(int(exceeded.allowed))} steps."
        raise LimitError(problem, exceeded.remedies)


def _running() -> Iterator[Meter]:
    meter = _meter.get()
    while meter:
        yield meter
        meter = meter.outer


def room_left() -> float:
    """The steps that can be spent before a meter stops the job."""
    return min((meter.allowed - meter.spent for meter in _running()), default=inf)


def remembered(size: int) -> Callable[[Callable[Arguments, Result]], Callable[Arguments, Result]]:
    """Keep the latest results. A kept one is charged again, so no count depends on what is kept."""

    def decorate(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
        @lru_cache(size)
        def slot(*arguments: Any, **keywords: Any) -> list[tuple[Result, int]]:
            return []

        @wraps(function)
        def recalled(*arguments: Arguments.args, **keywords: Arguments.kwargs) -> Result:
            kept = slot(*arguments, **cast(Any, keywords))
            if kept and kept[0][1] <= room_left():  # or it must stop where a first call would
                spend(kept[0][1])
            else:
                with metered(inf) as meter:
                    result = function(*arguments, **keywords)
                kept[:] = [(result, meter.spent)]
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
