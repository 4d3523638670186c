"""What a user's event, quantity or coin returns, held to what it must be."""

from collections.abc import Callable
from fractions import Fraction
from numbers import Rational
from typing import Any

from reference.model import Instance, Starts
from reference.rounding import Offer, Rounding
from reference.support.errors import InputError, PolicyError
from reference.support.rationals import as_fraction, printable, quote
from reference.support.repeatable import require_repeatable, whereabouts


def truth(event: object, answer: object) -> bool:
    if answer is True or answer is False:
        return answer
    if answer is None or callable(answer) or hasattr(answer, "__next__"):
        raise InputError(f"{whereabouts(event)}: an event is True or False, got {quote(answer)}")
    return bool(answer)


def number(function: object, answer: object) -> Fraction:
    if isinstance(answer, Fraction):
        return answer
    if not isinstance(answer, Rational):
        hint = "; write Fraction(3, 5) for 0.6" if isinstance(answer, float) else ""
        raise InputError(
            f"{whereabouts(function)}: it must return an exact number, got {quote(answer)}{hint}"
        )
    return as_fraction(answer)


def positive(event: object, chance: Fraction) -> Fraction:
    if not chance:
        raise InputError(
            f"{whereabouts(event)}: the condition has probability 0, so nothing is defined given it"
        )
    return chance


def coin(function: Callable[[Offer], Any], offer: Offer) -> Fraction | None:
    """The coin; None if it divides by zero at an offer that no run reaches."""
    try:
        answer = function(offer)
    except ZeroDivisionError:
        if offer.g:
            raise
        return None
    if (chance := number(function, answer)) < 0:
        raise PolicyError(
            f"{whereabouts(function)}: the coin of option {offer.option} at time {offer.time} "
            f"is negative: {quote(chance)}"
        )
    return printable(chance)


def require_repeatable_rounding(
    instance: Instance, rounding: Rounding, offers: dict[tuple[int, int], Offer], coins: Starts
) -> None:
    """A run asks for each coin and each rank once, so a user's must not be random or keep state."""

    def place(start: tuple[int, int]) -> str:
        return f"about option {start[0]} at time {start[1]}"

    def again(start: tuple[int, int]) -> Fraction | None:
        return coin(rounding.coin, offers[start])

    if not str(getattr(rounding.coin, "__module__", "")).startswith("reference."):
        given = {start: coins.get(start) for start in offers}
        advice = "a coin is the probability of heads, and the run flips it"
        require_repeatable(rounding.coin, again, given, place, advice, share=16)
    if callable(score := rounding.order):
        given = {start: number(score, score(instance, *start)) for start in offers}
        advice = "an order cannot be random"
        require_repeatable(score, lambda at: score(instance, *at), given, place, advice, share=16)
