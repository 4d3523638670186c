"""Limits on work, counted in steps and never in seconds, so that a job stops alike everywhere.

A job whose size is known is refused at once by `afford`. Any other reports its steps with
`reference.work.spend`, and a meter stops it.
"""

import gc
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import lru_cache, wraps
from math import inf, log10
from typing import Any, ParamSpec, TypeVar, cast

from reference.work import on_work, spend
from ssx_verify.model.context import current, using
from ssx_verify.model.errors import LimitError

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


def afford(cost: int, allowed: int, job: str, unit: str = "steps", *remedies: str) -> None:
    """Refuse a job whose whole estimated `cost` is over `allowed`."""
    allowed *= current().limit
    if cost > allowed:
        problem = f"{job} needs about {rough(cost)} {unit}, over the limit of {rough(allowed)}."
        raise LimitError(problem, remedies)


def afford_so_far(count: int, allowed: int, job: str, unit: str = "steps", *remedies: str) -> None:
    """The same for a count that is still growing, which says nothing of the job's size."""
    allowed *= current().limit
    if count > allowed:
        raise LimitError(f"{job} needs more than {rough(allowed)} {unit}.", remedies)


def rough(count: int) -> str:
    if count < 10**9:
        return f"{count:,}"
    power = log10(count)
    return f"{10 ** (power % 1):.1f}e{int(power)}"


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

    def charge(self, steps: int) -> None:
        """Charge this meter and every one around it. The outermost that is over stops the job."""
        meter: Meter | None = self
        exceeded = None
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


@contextmanager
def metered(allowed: float, job: str = "", *remedies: str) -> Iterator[Meter]:
    """Count the steps of the block, and stop it with a LimitError once they are over `allowed`."""
    meter = Meter(allowed * current().limit, job, remedies, current().meter)
    token = on_work.set(meter.charge)
    try:
        with using(meter=meter):
            yield meter
    finally:
        on_work.reset(token)


def _running() -> Iterator[Meter]:
    meter = current().meter
    while meter:
        yield meter
        meter = meter.outer


def room_left() -> float:
    """The steps that can be spent before a meter stops the job."""
    return min((meter.allowed - meter.spent for meter in _running()), default=inf)


def collect_garbage_rarely() -> None:
    """For a process of our own. A search makes many numbers and few cycles."""
    gc.set_threshold(50_000, 20, 100)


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
