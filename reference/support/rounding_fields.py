"""The arguments of a Rounding, checked on the way in."""

import inspect
from typing import Any

from reference.support.errors import InputError
from reference.support.rationals import quote


def check_rounding(rounding: Any) -> None:
    if not _takes(rounding.coin, 1):
        raise InputError(
            f"Rounding: the coin must be a function of one offer, got {quote(rounding.coin)}"
        )
    if rounding.order not in ("reward", "value", "index") and not _takes(rounding.order, 3):
        raise InputError(
            'Rounding: order must be "reward", "value", "index" or a function of '
            f"(instance, option, time), got {quote(rounding.order)}"
        )
    for name in ("reconsider", "skip"):
        if getattr(rounding, name) not in (False, True):
            raise InputError(f"Rounding: {name} must be True or False")


def _takes(function: Any, count: int) -> bool:
    try:
        inspect.signature(function).bind(*range(count))
    except TypeError:
        return False
    except ValueError:  # a built-in that shows no signature
        pass
    return True
