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
    """The job is too large to finish under the current limit."""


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
        advice = f"Try {instead}, or raise" if instead else "Raise"
        raise LimitError(
            f"{job} needs about {_rough(cost)} {unit}, over the limit of {_rough(allowed)}. "
            f"{advice} the limit with --limit FACTOR."
        )


def _rough(count: int) -> str:
    if count < 10**9:
        return f"{count:,}"
    power = log10(count)
    return f"{10 ** (power % 1):.1f}e{int(power)}"
