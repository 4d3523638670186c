"""What can go wrong on the caller's side, and the guard against jobs that cannot finish."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from math import log10


class InputError(ValueError):
    """Bad input. The message names the place and the cause."""


class PolicyError(InputError):
    """A policy broke the rules of the process."""


class LimitError(InputError):
    """The job is too large to finish under the current limit.

    `remedies` name what would finish. They are None if the message is complete without advice.
    """

    def __init__(self, problem: str, remedies: tuple[str, ...] | None = None) -> None:
        super().__init__(problem, remedies)
        self.problem, self.remedies = problem, remedies

    def __str__(self) -> str:
        if self.remedies is None:
            return self.problem
        advice = f"Try {', or '.join(self.remedies)}, or raise" if self.remedies else "Raise"
        return f"{self.problem} {advice} the limit with --limit FACTOR."

    def advising(self, *remedies: str) -> "LimitError":
        """The same limit, for a caller who knows better what would finish."""
        return self if self.remedies is None else LimitError(self.problem, remedies)


class Note(UserWarning):
    """Input was accepted, after a change that its author should know of."""


limit_factor: ContextVar[int] = ContextVar("limit_factor", default=1)


@contextmanager
def limit(factor: int) -> Iterator[None]:
    """Multiply every size limit by `factor` inside the `with` block."""
    token = limit_factor.set(factor)
    try:
        yield
    finally:
        limit_factor.reset(token)


def afford(cost: int, allowed: int, job: str, unit: str = "steps", *remedies: str) -> None:
    """Refuse a job whose whole estimated `cost` is over `allowed`."""
    allowed *= limit_factor.get()
    if cost > allowed:
        problem = f"{job} needs about {rough(cost)} {unit}, over the limit of {rough(allowed)}."
        raise LimitError(problem, remedies)


def afford_so_far(count: int, allowed: int, job: str, unit: str = "steps", *remedies: str) -> None:
    """The same for a count that is still growing, which says nothing of the job's size."""
    allowed *= limit_factor.get()
    if count > allowed:
        raise LimitError(f"{job} needs more than {rough(allowed)} {unit}.", remedies)


def rough(count: int) -> str:
    if count < 10**9:
        return f"{count:,}"
    power = log10(count)
    return f"{10 ** (power % 1):.1f}e{int(power)}"
