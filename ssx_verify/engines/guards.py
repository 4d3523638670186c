"""Guards at the two ends of the number line: too large for a float, too long for a fraction."""

from fractions import Fraction
from math import log10

from reference.model import Instance
from reference.support.errors import InputError, afford
from reference.support.rationals import MOST_DIGITS, approximate


def to_float(number: Fraction | float) -> float:
    try:
        return float(number)
    except OverflowError:
        size = approximate(Fraction(number))
        raise InputError(f"{size} is too large for floating point; leave out --float") from None


def afford_survivals(instance: Instance, latest: int, *remedies: str) -> None:
    """Under a geometric tail, an exact p_j(t) is as long as t is large."""
    for expiry in (option.expiry for option in instance.options if option.expiry.hazard):
        digits = (latest - expiry.last) * int(1000 * log10(expiry.hazard.denominator)) // 1000
        job = "The exact chance of surviving that long"
        afford(digits, MOST_DIGITS, job, "digits", *remedies, "simulate")
