"""A way to hear which numbers a claim asks for, so that its working can be shown.

A search listens too, to tell cases apart. Nobody does while a violation is confirmed.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import wraps
from inspect import signature
from typing import Any, TypeVar, cast

Function = TypeVar("Function", bound=Callable[..., Any])
# It gets the kind of call, the arguments by name and the result, and returns an equal result.
Listener = Callable[[str, dict[str, Any], Any], Any]

listener: ContextVar[Listener | None] = ContextVar("listener", default=None)


@contextmanager
def listening(new: Listener | None) -> Iterator[None]:
    token = listener.set(new)
    try:
        yield
    finally:
        listener.reset(token)


def observed(kind: str) -> Callable[[Function], Function]:
    """Tell the listener of each call, but not of the calls that it makes in turn."""

    def decorate(function: Function) -> Function:
        parameters = signature(function)

        @wraps(function)
        def told(*arguments: Any, **keywords: Any) -> Any:
            hear = listener.get()
            if hear is None:
                return function(*arguments, **keywords)
            with listening(None):
                result = function(*arguments, **keywords)
                bound = parameters.bind(*arguments, **keywords)
                bound.apply_defaults()
                return hear(kind, bound.arguments, result)

        return cast(Function, told)

    return decorate
