"""All that a computation needs to know about why it runs. There is no other ambient state."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from enum import Enum
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

if TYPE_CHECKING:
    from ssx_verify.model.work import Meter


class Purpose(Enum):
    ASKING = "A person wants a value."
    CHECKING = "The value may end up in a verdict."
    SEARCHING = "The same, as one of very many."
    CONFIRMING = "The same, and it decides a refutation."


class Context(NamedTuple):
    purpose: Purpose = Purpose.ASKING
    backend: Literal["engines", "reference"] = "engines"
    stand_ins: set[str] | None = None  # if given, it collects the names of the engines used
    in_claim: bool = False  # a claim's own code runs, so a float such as 1 / 3 is refused
    limit: int = 1  # multiplies every size limit
    meter: "Meter | None" = None
    listener: Callable[[Any, Any], Any] | None = None  # see `listening`


_context: ContextVar[Context] = ContextVar("context", default=Context())  # noqa: B039 (immutable)
current = _context.get


@contextmanager
def using(**changes: Any) -> Iterator[None]:
    """Change these fields of the context inside the `with` block."""
    token = _context.set(current()._replace(**changes))
    try:
        yield
    finally:
        _context.reset(token)


@contextmanager
def limit(factor: int) -> Iterator[None]:
    """Multiply every size limit by `factor` inside the `with` block."""
    with using(limit=factor):
        yield


@contextmanager
def reference_only() -> Iterator[set[str]]:
    """Inside the block, values come from the literal reference wherever it can finish.

    Where it cannot, an exact engine stands in, and its name is added to the set.
    """
    stand_ins: set[str] = set()
    with using(backend="reference", stand_ins=stand_ins):
        yield stand_ins
