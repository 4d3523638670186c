"""Fast code proposes; exact code decides. This switch turns the fast code off for the deciding."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_stand_ins: ContextVar[set[str] | None] = ContextVar("stand_ins", default=None)


@contextmanager
def reference_only() -> Iterator[set[str]]:
    """Inside the block, values come from the literal reference wherever it can finish.

    Where it cannot, a faster exact route stands in, and its name is added to the set.
    """
    used: set[str] = set()
    token = _stand_ins.set(used)
    try:
        yield used
    finally:
        _stand_ins.reset(token)


def engines_on() -> bool:
    return _stand_ins.get() is None


def stands_in(route: str) -> None:
    """Note that this exact route does what is too large for the literal reference."""
    if (used := _stand_ins.get()) is not None:
        used.add(route)
