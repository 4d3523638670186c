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

    `instead` names what would finish. It is None if the message is complete without advice.
    """

    def __init__(self, problem: str, instead: str | None = None) -> None:
        super().__init__(problem, instead)
        self.problem, self.instead = problem, instead

    def __str__(self) -> str:
        if self.instead is None:
            return self.problem
        advice = f"Try {self.instead}, or raise" if self.instead else "Raise"
        return f"{self.problem} {advice} the limit with --limit FACTOR."

    def advising(self, instead: str) -> "LimitError":
        """The same limit, for a caller who knows better what would finish."""
        return self if self.instead is None else LimitError(self.problem, instead)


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


def afford(cost: int, allowed: int, job: str, unit: str = "steps", instead: str = "") -> None:
    """Refuse a job whose estimated `cost` is over `allowed`; `instead` names what would finish."""
    allowed *= limit_factor.get()
    if cost > allowed:
        problem = f"{job} needs about {rough(cost)} {unit}, over the limit of {rough(allowed)}."
        raise LimitError(problem, instead)


def rough(count: int) -> str:
    if count < 10**9:
        return f"{count:,}"
    power = log10(count)
    return f"{10 ** (power % 1):.1f}e{int(power)}"
