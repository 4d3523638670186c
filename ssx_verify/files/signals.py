"""The signals that ask a command to stop."""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any


@contextmanager
def handling_stops(handler: Callable[..., Any], replaces: Callable[[Any], bool]) -> Iterator[None]:
    """Give Ctrl-C and SIGTERM to the handler, if it `replaces` the one that each has now."""
    previous = {}
    if threading.current_thread() is threading.main_thread():  # no other may set a handler
        for number in (signal.SIGINT, signal.SIGTERM):
            if replaces(signal.getsignal(number)):
                previous[number] = signal.signal(number, handler)
    try:
        yield
    finally:
        for number, old in previous.items():
            signal.signal(number, old)


@contextmanager
def stops_deferred() -> Iterator[None]:
    """A stop waits for the end of the block, so that a process started in it is never lost."""
    received: list[int] = []
    with handling_stops(lambda number, _: received.append(number), callable):
        yield
    for number in received:
        signal.raise_signal(number)
