"""Numbers such as (1 - 1/e)/2, compared with no tolerance."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from decimal import MAX_EMAX, MIN_EMIN, ROUND_CEILING, ROUND_FLOOR, Context
from fractions import Fraction
from functools import lru_cache, total_ordering
from itertools import repeat
from math import prod
from numbers import Rational

from reference.support.errors import InputError, afford
from reference.support.rationals import quote, write

MOST_EXPONENT = 100_000


@total_ordering
@dataclass(frozen=True)
class ExpSum:
    """A sum of terms c * e^q with rational c and q, held as (q, c), where some q is not 0.

    It is irrational (Lindemann), so narrowing an enclosure always decides its sign.
    """

    terms: tuple[tuple[Fraction, Fraction], ...]

    def __add__(self, other: Exact | int) -> Exact:
        return _collect([*self.terms, *_terms(other)])

    def __mul__(self, other: Exact | int) -> Exact:
        return _collect((q + r, c * d) for q, c in self.terms for r, d in _terms(other))

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> Exact:
        return self * -1

    def __sub__(self, other: Exact | int) -> Exact:
        return self + -other

    def __rsub__(self, other: Exact | int) -> Exact:
        return -self + other

    def __truediv__(self, other: Exact | int) -> Exact:
        return self * _inverse(other)

    def __rtruediv__(self, other: Exact | int) -> Exact:
        return _inverse(self) * exact(other)

    def __pow__(self, power: int) -> Exact:
        factor = self if power >= 0 else _inverse(self)
        return prod(repeat(factor, abs(power)), start=exact(1))

    def __abs__(self) -> Exact:
        return self * sign(self)

    def __lt__(self, other: Exact | int) -> bool:
        return sign(self - other) < 0

    def __float__(self) -> float:
        return float(near(self))

    def __repr__(self) -> str:
        def term(q: Fraction, c: Fraction) -> str:
            factor = "" if abs(c) == 1 else f"{write(abs(c))}*"
            text = f"{factor}exp({write(q)})" if q else write(abs(c))
            return f"{'-' if c < 0 else '+'} {text}"

        return " ".join(term(q, c) for q, c in reversed(self.terms)).removeprefix("+ ")


Exact = Fraction | ExpSum


def exact(number: object) -> Exact:
    if isinstance(number, Fraction | ExpSum):
        return number
    if isinstance(number, Rational) and not isinstance(number, bool):
        return Fraction(int(number.numerator), int(number.denominator))
    if isinstance(number, float):
        raise InputError(
            f"the float {number} is in an exact comparison; write Fraction(1, 2) for 0.5, "
            "and 1 - ssx.exp(-1) for 1 - 1/e"
        )
    raise InputError(f"expected an exact number to compare, got {quote(number)}")


def exp(power: Fraction | int) -> Exact:
    """e to a rational power, as a number that adds, multiplies and compares exactly."""
    power = _rational(power, "exp takes a rational power")
    afford(int(abs(power)), MOST_EXPONENT, f"exp({quote(power)})", "as its power")
    return _collect([(power, Fraction(1))])


def _rational(number: object, complaint: str) -> Fraction:
    if isinstance(checked := exact(number), ExpSum):
        raise InputError(complaint)
    return checked


def _terms(number: object) -> tuple[tuple[Fraction, Fraction], ...]:
    checked = exact(number)
    return checked.terms if isinstance(checked, ExpSum) else ((Fraction(0), checked),)


def _inverse(number: object) -> Exact:
    (q, c), *others = _terms(number)
    if others:
        raise InputError(f"cannot divide by {number}; multiply the other side by it")
    return _collect([(-q, 1 / c)])


def _collect(terms: Iterable[tuple[Fraction, Fraction]]) -> Exact:
    sums: dict[Fraction, Fraction] = defaultdict(Fraction)
    for q, c in terms:
        sums[q] += c
    kept = tuple(sorted((q, c) for q, c in sums.items() if c))
    return ExpSum(kept) if any(q for q, _ in kept) else sums[Fraction(0)]


@lru_cache(maxsize=256)
def _enclose_exp(q: Fraction, digits: int) -> tuple[Fraction, Fraction]:
    # Decimal's exp is correctly rounded, so its two neighbours enclose the true value.
    down, up = (Context(digits, way, MIN_EMIN, MAX_EMAX) for way in (ROUND_FLOOR, ROUND_CEILING))
    low = down.next_minus(down.exp(down.divide(q.numerator, q.denominator)))
    high = up.next_plus(up.exp(up.divide(q.numerator, q.denominator)))
    return Fraction(low), Fraction(high)


def enclosures(number: Exact, digits: int = 12) -> Iterator[tuple[Fraction, Fraction]]:
    """Rationals (low, high) around the number, ever closer."""
    while True:
        low = high = Fraction(0)
        for q, c in _terms(number):
            ends = _enclose_exp(q, digits) if q else (1, 1)
            low, high = low + c * ends[c < 0], high + c * ends[c > 0]
        yield low, high
        digits *= 2


def near(number: Exact) -> Fraction:
    """A rational of the same sign that shares the number's first nine digits or so."""
    if isinstance(number, Fraction):
        return number
    return next(low for low, high in enclosures(number) if (high - low) * 10**10 < abs(low))


def sign(number: Exact) -> int:
    numerator = near(number).numerator
    return (numerator > 0) - (numerator < 0)
