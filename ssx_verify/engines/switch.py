"""Fast code proposes; exact code decides. This switch turns the engines off for the deciding."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

engines_on: ContextVar[bool] = ContextVar("engines_on", default=True)


@contextmanager
def reference_only() -> Iterator[None]:
    """Inside the `with` block, every function of `ssx_verify.values` uses the reference alone."""
    token = engines_on.set(False)
    try:
        yield
    finally:
        engines_on.reset(token)
