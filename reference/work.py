"""The reference's one callback. Its loops report their work, so that a caller can set a limit."""

from collections.abc import Callable
from contextvars import ContextVar

on_work: ContextVar[Callable[[int], None]] = ContextVar("on_work", default=lambda steps: None)


def spend(steps: int) -> None:
    """A step is about 10 microseconds of one core. The callback may raise, to stop the job."""
    on_work.get()(steps)
