"""Numbers such as (1 - 1/e)/2 and 1/(4 ln 2), compared with no tolerance."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from decimal import MAX_EMAX, MIN_EMIN, ROUND_CEILING, ROUND_FLOOR, Context
from fractions import Fraction
from functools import lru_cache
from importlib import import_module
from itertools import repeat
from math import prod
from numbers import Rational
from typing import Any, Protocol, runtime_checkable

from ssx_verify.model.errors import InputError
from ssx_verify.model.listening import arithmetic
from ssx_verify.model.rationals import quote, write
from ssx_verify.model.work import afford

MOST_EXPONENT = 100_000
MOST_BITS = 2**21
# A SymPy constant that cannot be told from 0 is first put to algebra, and at last given up.
BITS_BEFORE_ALGEBRA, BITS_BEFORE_GIVING_UP = 2**9, 2**15


class Undecided(Exception):
    """The check can say neither yes nor no."""


@runtime_checkable
class Symbolic(Protocol):
    """A SymPy expression, known by its shape, since SymPy is slow to import."""

    @property
    def free_symbols(self) -> Any: ...


class _Arithmetic:
    """Powers of e stay an `ExpSum` where they can. Anything else becomes a `Constant`."""

    @arithmetic("+")
    def __add__(self, other: Operand) -> Exact:
        mine, theirs = exact(self), exact(other)
        if isinstance(mine, Constant) or isinstance(theirs, Constant):
            return _from_sympy(self._sympy_() + _to_sympy(theirs))
        return _collect([*_terms(mine), *_terms(theirs)])

    @arithmetic("*")
    def __mul__(self, other: Operand) -> Exact:
        mine, theirs = exact(self), exact(other)
        if isinstance(mine, Constant) or isinstance(theirs, Constant):
            return _from_sympy(self._sympy_() * _to_sympy(theirs))
        return _collect((q + r, c * d) for q, c in _terms(mine) for r, d in _terms(theirs))

    __radd__, __rmul__ = __add__, __mul__

    @arithmetic("-")
    def __neg__(self) -> Exact:
        return self * -1

    @arithmetic("-")
    def __sub__(self, other: Operand) -> Exact:
        return self + -exact(other)

    @arithmetic("-", reflected=True)
    def __rsub__(self, other: Operand) -> Exact:
        return -self + exact(other)

    @arithmetic("/")
    def __truediv__(self, other: Operand) -> Exact:
        return self * _inverse(exact(other))

    @arithmetic("/", reflected=True)
    def __rtruediv__(self, other: Operand) -> Exact:
        return _inverse(exact(self)) * exact(other)

    @arithmetic("**")
    def __pow__(self, power: int) -> Exact:
        if not isinstance(power, int):
            return exact(self._sympy_() ** _to_sympy(exact(power)))
        factor = exact(self) if power >= 0 else _inverse(exact(self))
        return prod(repeat(factor, abs(power)), start=exact(1))

    def __abs__(self) -> Exact:
        return self * sign(exact(self))

    def __lt__(self, other: Operand) -> bool:
        return sign(self - other) < 0

    def __le__(self, other: Operand) -> bool:
        return sign(self - other) <= 0

    def __gt__(self, other: Operand) -> bool:
        return sign(self - other) > 0

    def __ge__(self, other: Operand) -> bool:
        return sign(self - other) >= 0

    def __float__(self) -> float:
        return float(near(exact(self)))

    def _sympy_(self) -> Any:
        """SymPy calls this when it meets one of these numbers."""
        return _to_sympy(exact(self))


@dataclass(frozen=True)
class Constant(_Arithmetic):
    """A real SymPy constant. It may be 0 in disguise, so its sign can stay undecided."""

    expression: Any

    def __repr__(self) -> str:
        return str(_constants().text(self.expression))


@dataclass(frozen=True)
class ExpSum(_Arithmetic):
    """A sum of terms c * e^q with rational c and q, held as (q, c), where some q is not 0.

    It is irrational (Lindemann), so narrowing an enclosure always decides its sign.
    """

    terms: tuple[tuple[Fraction, Fraction], ...]

    def __repr__(self) -> str:
        def term(q: Fraction, c: Fraction) -> str:
            factor = "" if abs(c) == 1 else f"{write(abs(c))}*"
            text = f"{factor}exp({write(q)})" if q else write(abs(c))
            return f"{'-' if c < 0 else '+'} {text}"

        return " ".join(term(q, c) for q, c in reversed(self.terms)).removeprefix("+ ")


Exact = Fraction | ExpSum | Constant
Operand = Exact | int | Symbolic


def exact(number: object) -> Exact:
    if isinstance(number, Exact):
        return number
    if isinstance(number, Rational) and not isinstance(number, bool):
        return Fraction(int(number.numerator), int(number.denominator))
    if isinstance(number, float):
        raise InputError(
            f"the float {number} is in an exact comparison; write Fraction(1, 2) for 0.5, "
            "and 1 - ssx.exp(-1) for 1 - 1/e"
        )
    if isinstance(number, Symbolic):
        constant = _from_sympy(_constants().checked(number))
        next(enclosures(constant))  # refuses what is not real
        return constant
    raise InputError(f"expected an exact number to compare, got {quote(number)}")


def exp(power: Fraction | int) -> Exact:
    """e to a rational power, as a number that adds, multiplies and compares exactly."""
    power = _rational(power, "exp takes a rational power")
    afford(int(abs(power)), MOST_EXPONENT, f"exp({quote(power)})", "as its power")
    return _collect([(power, Fraction(1))])


def _rational(number: object, complaint: str) -> Fraction:
    if not isinstance(checked := exact(number), Fraction):
        raise InputError(complaint)
    return checked


def _constants() -> Any:
    return import_module("ssx_verify.claims.constants")


def _from_sympy(expression: Any) -> Exact:
    return Fraction(expression.p, expression.q) if expression.is_Rational else Constant(expression)


def _to_sympy(number: Exact) -> Any:
    import sympy

    if isinstance(number, Constant):
        return number.expression
    return sum(sympy.Rational(c) * sympy.exp(sympy.Rational(q)) for q, c in _terms(number))


def _terms(number: Fraction | ExpSum) -> tuple[tuple[Fraction, Fraction], ...]:
    return number.terms if isinstance(number, ExpSum) else ((Fraction(0), number),)


def _inverse(number: Exact) -> Exact:
    if isinstance(number, Constant) or len(_terms(number)) > 1:
        return exact(1 / _to_sympy(number))
    ((q, c),) = _terms(number)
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


def _enclose_constant(number: Constant) -> Iterator[tuple[Fraction, Fraction]]:
    constants, expression = _constants(), number.expression
    bits, is_real, has_sign = 64, False, False
    while has_sign or bits <= BITS_BEFORE_GIVING_UP:
        afford(bits, MOST_BITS, "The enclosure of a constant", "bits")
        if around := constants.bounds(expression, bits):
            low, high = around
            is_real, has_sign = True, low > 0 or high < 0
            if not has_sign and bits >= BITS_BEFORE_ALGEBRA and constants.is_zero(expression):
                yield from repeat((Fraction(0), Fraction(0)))
            yield low, high
        bits *= 2
    if not is_real:
        raise InputError(f"{quote(number)} is no real number, or is too large to compare")


def enclosures(number: Exact, digits: int = 12) -> Iterator[tuple[Fraction, Fraction]]:
    """Rationals (low, high) around the number, ever closer."""
    if isinstance(number, Constant):
        yield from _enclose_constant(number)
        raise Undecided(
            f"{quote(number)} is 0 to thousands of digits, but algebra cannot prove it 0"
        )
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
    return next(low for low, high in enclosures(number) if (high - low) * 10**10 <= abs(low))


def sign(number: Exact) -> int:
    numerator = near(number).numerator
    return (numerator > 0) - (numerator < 0)
