"""Numba's compiler, with a cache on disk that may be damaged, full or read-only."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

from numba import njit

SETTINGS: dict[str, Any] = {"nogil": True, "fastmath": {"contract", "nnan", "nsz"}}


def jit(function: Callable[..., Any]) -> Callable[..., Any]:
    """The function, compiled on its first call unless the cache holds it. It must not raise."""
    uncached: Callable[..., Any] = njit(**SETTINGS)(function)
    try:
        cached = njit(cache=True, **SETTINGS)(function)
    except (RuntimeError, OSError):  # no folder for a cache can be written
        return uncached

    def call(*arguments: Any) -> Any:
        if not uncached.signatures:  # type: ignore[attr-defined]
            try:
                return cached(*arguments)
            except Exception:  # unpickling a damaged file can raise anything
                with suppress(OSError):  # empty the cache, so that the next run fills it anew
                    njit(cache=True)(function).recompile()
        return uncached(*arguments)

    return call
