"""Numba's compiler, with a cache on disk that may be damaged, full or read-only."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar, cast

from numba import njit
from numba.core.caching import FunctionCache

Function = TypeVar("Function", bound=Callable[..., Any])


class _ForgivingCache(FunctionCache):  # type: ignore[misc]
    """Numba's own cache raises on a file that it cannot read or write, on every later run too."""

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        try:
            return super().load_overload(sig, target_context)
        except Exception:  # unpickling a damaged file can raise anything
            with suppress(OSError):
                self.flush()  # an empty index, so that the newly compiled code can be saved
            return None

    def save_overload(self, sig: Any, data: Any) -> None:
        with suppress(Exception):  # saving reads the index too, which may be past repair
            super().save_overload(sig, data)


def jit(function: Function) -> Function:
    """The function, compiled on its first call unless the cache holds it."""
    compiled = njit(nogil=True, fastmath={"contract", "nnan", "nsz"})(function)
    with suppress(RuntimeError, OSError):  # no folder for a cache can be written
        # What cache=True does; Numba has no public way to choose the cache's class.
        compiled._cache = _ForgivingCache(function)
    return cast(Function, compiled)
