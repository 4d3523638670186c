"""What a user's event, quantity or coin returns, held to what it must be."""

from collections.abc import Callable
from fractions import Fraction
from numbers import Rational

from reference.rounding import Offer
from ssx_verify.model.errors import InputError, PolicyError
from ssx_verify.model.rationals import as_fraction, quote
from ssx_verify.model.repeatable import whereabouts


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


def coin(function: Callable[[Offer], object], offer: Offer) -> Fraction:
    if (chance := number(function, function(offer))) < 0:
        raise PolicyError(
            f"{whereabouts(function)}: the coin of option {offer.option} at time {offer.time} "
            f"is negative: {quote(chance)}"
        )
    return chance
