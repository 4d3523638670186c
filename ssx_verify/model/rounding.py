"""`ssx.Rounding`: the reference's, with what a user gives it checked."""

import inspect
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from typing import Any

from reference import rounding as plain
from reference.model import Starts
from reference.rounding import ORDERS, Offer
from ssx_verify.model import answers
from ssx_verify.model.errors import InputError
from ssx_verify.model.instance import Instance
from ssx_verify.model.rationals import quote
from ssx_verify.model.repeatable import require_repeatable


@dataclass(frozen=True)
class Rounding(plain.Rounding):
    __doc__ = plain.Rounding.__doc__

    def __post_init__(self) -> None:
        if not takes(self.coin, 1):
            raise InputError(
                f"Rounding: the coin must be a function of one offer, got {quote(self.coin)}"
            )
        if self.order not in tuple(ORDERS) and not takes(self.order, 3):
            raise InputError(
                'Rounding: order must be "reward", "value", "index" or a function of '
                f"(instance, option, time), got {quote(self.order)}"
            )
        for name in ("reconsider", "skip"):
            if getattr(self, name) not in (False, True):
                raise InputError(f"Rounding: {name} must be True or False")

    def coin_at(self, offer: Offer) -> Fraction | None:
        return plain.Rounding(partial(answers.coin, self.coin)).coin_at(offer)


def takes(function: Any, count: int) -> bool:
    """Whether it can be called with so many arguments."""
    try:
        inspect.signature(function).bind(*range(count))
    except TypeError:
        return False
    except ValueError:  # a built-in that shows no signature
        pass
    return True


def require_repeatable_rounding(
    instance: Instance,
    rounding: plain.Rounding,
    offers: dict[tuple[int, int], Offer],
    coins: Starts,
) -> None:
    """A run asks for each coin and each rank once, so a user's must not be random or keep state."""
    if not isinstance(rounding, Rounding):
        return

    def place(start: tuple[int, int]) -> str:
        return f"about option {start[0]} at time {start[1]}"

    def again(start: tuple[int, int]) -> Fraction | None:
        return rounding.coin_at(offers[start])

    given = {start: coins.get(start) for start in offers}
    advice = "a coin is the probability of heads, and the run flips it"
    require_repeatable(rounding.coin, again, given, place, advice, share=16)
    if callable(score := rounding.order):
        given = {start: answers.number(score, score(instance, *start)) for start in offers}
        advice = "an order cannot be random"
        require_repeatable(score, lambda at: score(instance, *at), given, place, advice, share=16)
