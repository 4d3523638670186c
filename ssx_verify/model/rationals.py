"""Exact numbers to and from text. Decimal does the digits: str() and int() stop at 4,300."""

import re
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal
from fractions import Fraction
from math import isfinite
from numbers import Rational, Real
from typing import Any, NamedTuple

from gmpy2 import mpq

from ssx_verify.model.context import current
from ssx_verify.model.errors import InputError
from ssx_verify.model.work import afford

Number = int | Fraction | Decimal | float | str

MOST_DIGITS = 200_000
_DECIMAL = re.compile(r"[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE]([+-]?\d{1,17}))?", re.ASCII)


def quote(value: object) -> str:
    """The value as an error message shows it: on one line, and cut if long."""
    if isinstance(value, int | Fraction) and not isinstance(value, bool):
        text = write(value)
    else:
        text = str(value) if isinstance(value, Decimal) else repr(value)
    return text if len(text) <= 60 else text[:57] + "..."


def is_computed(number: float) -> bool:
    """Whether the float has more digits than anyone would type, as 1 / 3 has."""
    return isfinite(number) and float(f"{number:.14g}") != number


def rational(value: object, place: str) -> Fraction:
    """The number that was typed: 0.1 is 1/10, as a float too."""
    if isinstance(value, bool) or not isinstance(value, Real | Decimal | str):
        raise InputError(f"{place}: expected a number, got {quote(value)}")
    if isinstance(value, Rounded):
        return value
    if isinstance(value, Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    if isinstance(value, float) and is_computed(value):
        if current().in_claim:  # where a rounding error would become a counterexample
            raise InputError(f"{place}: the float {value} is not exact; compute with Fractions")
        return Rounded(str(value))
    parts = [part.strip() for part in str(value).split("/")]
    matches = [match for part in parts if (match := _DECIMAL.fullmatch(part))]
    if len(parts) > 2 or len(matches) < len(parts):
        raise InputError(
            f'{place}: expected a finite number such as 3, 0.25 or "7/4", got {quote(value)}'
        )
    for match in matches:
        digits = len(match[0]) + abs(int(match[1] or 0))
        afford(digits, MOST_DIGITS, f"{place}: the number {quote(value)}", "digits")
    numerator, *denominator = (Fraction(Decimal(part)) for part in parts)
    if denominator == [0]:
        raise InputError(f"{place}: {quote(value)} divides by zero")
    return numerator / denominator[0] if denominator else numerator


def nonnegative(value: object, place: str) -> Fraction:
    number = value if type(value) is Fraction else rational(value, place)
    if number < 0:
        raise InputError(f"{place}: must not be negative, got {quote(value)}")
    return printable(number)


def whole(value: object, place: str, least: int) -> int:
    number = value if type(value) is int else rational(value, place)
    if number.denominator != 1 or number < least:
        raise InputError(f"{place}: must be a whole number of at least {least}, got {quote(value)}")
    return int(number)


def write(number: Fraction | int) -> str:
    """The number in full, as "7/4" or "3"."""
    numerator = str(Decimal(number.numerator))
    return numerator if number.denominator == 1 else f"{numerator}/{Decimal(number.denominator)}"


class _Long(Fraction):
    def __mpq__(self) -> Any:  # GMP takes no subclass of Fraction without it
        return mpq(self.numerator, self.denominator)

    def __str__(self) -> str:
        return write(self)

    def __repr__(self) -> str:
        return f"Fraction({write(self.numerator)}, {write(self.denominator)})"


class Rounded(_Long):
    """Read from a computed float. It is used like any number, but no refutation may rest on it."""


def printable(number: Fraction) -> Fraction:
    """The same number; if Python would refuse to print its digits, as a subclass that does."""
    bits = max(number.numerator.bit_length(), number.denominator.bit_length())
    return _Long(number) if bits > 14_000 else number


class _Reduced(NamedTuple):
    numerator: int
    denominator: int


Rational.register(_Reduced)


def as_fraction(number: Any) -> Fraction:
    """One of GMP's rationals, or a float, as the same Fraction.

    Fraction(n, d) would look for a common factor again, which takes seconds on long numbers.
    """
    if isinstance(number, float):
        return Fraction(number)
    reduced: Any = _Reduced(int(number.numerator), int(number.denominator))
    return printable(Fraction(reduced))


def to_float(number: Fraction | float) -> float:
    try:
        return float(number)
    except OverflowError:
        size = approximate(Fraction(number))
        raise InputError(f"{size} is too large for floating point; leave out --float") from None


def approximate(number: Fraction | int, digits: int = 6) -> str:
    """Leading digits for people, at any magnitude; float() would overflow or give 0."""
    context = Context(digits, Emin=MIN_EMIN, Emax=MAX_EMAX)
    rounded = context.normalize(context.divide(number.numerator, number.denominator))
    if rounded == rounded.to_integral_value() and rounded.adjusted() < digits:
        return f"{rounded:f}"
    return f"{rounded:g}"
