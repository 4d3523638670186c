"""Rigorous bounds on SymPy constants such as 1/(4 ln 2).

SymPy's own `evalf` promises nothing, so it is not used. Sums and products of bounds are exact, and
each function comes from MPFR, which rounds correctly in the direction asked.
"""

from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache, reduce
from typing import Any

import gmpy2
import mpmath
import sympy
from sympy.printing.str import StrPrinter

from ssx_verify.model.errors import InputError
from ssx_verify.model.rationals import write

Expression = Any
Bounds = tuple[Fraction, Fraction]

MOST_BINARY_EXPONENT = 1_000_000

_NAMED = {
    sympy.pi: gmpy2.const_pi,
    sympy.E: lambda: gmpy2.exp(1),
    sympy.EulerGamma: gmpy2.const_euler,
    sympy.Catalan: gmpy2.const_catalan,
}
# Each is monotone wherever it is real, and MPFR has it under SymPy's name.
_MONOTONE = {"exp", "log", "asin", "acos", "atan", "sinh", "tanh", "asinh", "acosh", "atanh", "erf"}
_REWRITTEN = {
    "tan": lambda x: sympy.sin(x) / sympy.cos(x),
    "cot": lambda x: sympy.cos(x) / sympy.sin(x),
    "sec": lambda x: 1 / sympy.cos(x),
    "csc": lambda x: 1 / sympy.sin(x),
    "cosh": lambda x: (sympy.exp(x) + sympy.exp(-x)) / 2,
    "erfc": lambda x: 1 - sympy.erf(x),
    "factorial": lambda x: sympy.gamma(x + 1),
}


class Unbounded(Exception):
    """At this precision, bounds reach a pole or leave the real numbers. Closer ones may not."""


def checked(expression: Expression) -> Expression:
    """The constant with its sums, integrals and limits worked out; an error if it is none."""
    if not isinstance(expression, sympy.Expr) or expression.is_Matrix:
        raise InputError(f"expected an exact number to compare, got {text(expression)}")
    if symbols := expression.free_symbols:
        raise InputError(
            f"{text(expression)} has the free symbol {min(map(str, symbols))}; give it a value "
            "with .subs, or decide all values at once with ssx.symbolic"
        )
    require_no_float(expression)
    if expression.has(sympy.Sum, sympy.Product, sympy.Integral, sympy.Limit):
        expression = expression.doit()
    return sympy.expand_complex(expression) if expression.has(sympy.I) else expression


def require_no_float(expression: Expression) -> None:
    if floats := expression.atoms(sympy.Float):
        raise InputError(
            f"the float {float(min(floats))} is in an exact comparison; "
            "write Fraction(1, 2) for 0.5"
        )


@lru_cache(maxsize=1024)
def bounds(constant: Expression, bits: int) -> Bounds:
    """Rationals (low, high) around the constant, which close in as `bits` grows."""
    name = type(constant).__name__
    if constant.is_Rational:
        return Fraction(constant.p, constant.q), Fraction(constant.p, constant.q)
    if constant in _NAMED:
        return _rounded_outward(lambda _: _NAMED[constant](), (Fraction(0), Fraction(0)), bits)
    if constant is sympy.GoldenRatio:
        return bounds((1 + sympy.sqrt(5)) / 2, bits)
    if constant.is_Pow:
        return _power(constant.base, constant.exp, bits)
    if isinstance(constant, sympy.CRootOf) and constant.is_real:
        error = Fraction(1, 2**bits)
        middle = Fraction(constant.eval_rational(sympy.Rational(error)))
        return middle - error, middle + error
    if constant.is_Mul:
        return reduce(_product, (bounds(factor, bits) for factor in constant.args))
    if combine := {"Add": sum, "Max": max, "Min": min}.get(name):
        lows, highs = zip(*(bounds(part, bits) for part in constant.args), strict=True)
        return combine(lows), combine(highs)  # type: ignore[operator]
    # A function of the user's own may bear any name.
    if len(constant.args) == 1 and type(constant) is getattr(sympy, name, None):
        if name in _REWRITTEN:
            return bounds(_REWRITTEN[name](*constant.args), bits)
        if constant.is_Function and (found := _function(name, constant.args[0], bits)):
            return found
    if constant.is_extended_real is False or constant.is_finite is False or constant is sympy.nan:
        raise Unbounded
    raise InputError(f"{text(constant)} has no rigorous bounds here; write it with other functions")


def _function(name: str, argument: Expression, bits: int) -> Bounds | None:
    low, high = around = bounds(argument, bits)
    if name in _MONOTONE or (name == "zeta" and low > 1) or (name == "gamma" and low > 2):
        return _rounded_outward(getattr(gmpy2, name), around, bits)
    if name == "gamma" and low > -50:
        shifted = sympy.gamma(argument + 1, evaluate=False)
        return _product(bounds(shifted, bits), _inverse(around))
    if name in ("sin", "cos"):
        # Neither has a slope above 1.
        low, high = around = _rounded_outward(lambda x: x, around, bits)
        least, most = _rounded_outward(getattr(gmpy2, name), around, bits)
        return least - (high - low), most + (high - low)
    if name == "Abs":
        return max(low, -high, Fraction(0)), max(-low, high)
    if name == "LambertW":
        return _lambert(around, bits)
    return None


def _power(base: Expression, exponent: Expression, bits: int) -> Bounds:
    low, high = around = bounds(base, bits)
    if not exponent.is_Integer:
        logarithm = _product(bounds(exponent, bits), _rounded_outward(gmpy2.log, around, bits))
        return _rounded_outward(gmpy2.exp, logarithm, bits)
    least, most = _rounded_outward(lambda x: x ** abs(int(exponent)), around, bits)
    if low < 0 < high:  # an even power is lowest at 0, not at an end
        least = min(least, Fraction(0))
    return (least, most) if exponent > 0 else _inverse((least, most))


def _product(first: Bounds, second: Bounds) -> Bounds:
    corners = [a * b for a in first for b in second]
    return min(corners), max(corners)


def _inverse(around: Bounds) -> Bounds:
    low, high = around
    if low <= 0 <= high:
        raise Unbounded
    return 1 / high, 1 / low


def _lambert(around: Bounds, bits: int) -> Bounds:
    """mpmath proposes w. Since w e^w rises from w = -1 on, its values at both ends confirm it."""
    if around[0] < Fraction(-3, 8):  # it is real from -1/e on
        raise Unbounded
    with mpmath.workprec(2 * bits):
        guesses = [mpmath.lambertw(mpmath.mpf(x.numerator) / x.denominator).real for x in around]
        low, high = (Fraction(int(guess * 2**bits), 2**bits) for guess in guesses)
    low, high = low - Fraction(2, 2**bits), high + Fraction(2, 2**bits)
    below, above = (
        _product((w, w), _rounded_outward(gmpy2.exp, (w, w), 2 * bits)) for w in (low, high)
    )
    if low < -1 or below[1] > around[0] or above[0] < around[1]:
        raise Unbounded
    return low, high


def _rounded_outward(function: Callable[[Any], Any], around: Bounds, bits: int) -> Bounds:
    """Bounds on the function's values at both ends: on all its values, if it is monotone."""
    down, up = (
        gmpy2.context(
            precision=bits, round=way, emin=-MOST_BINARY_EXPONENT, emax=MOST_BINARY_EXPONENT
        )
        for way in (gmpy2.RoundDown, gmpy2.RoundUp)
    )
    ends: list[Any] = []
    values: list[Any] = []
    for rounding, end in zip((down, up), around, strict=True):
        with rounding:
            ends.append(gmpy2.mpfr(gmpy2.mpq(end)))
    for rounding in (down, up):
        with rounding:
            values += map(function, ends)
    if not all(map(gmpy2.is_finite, values)):
        raise Unbounded
    least, most = (Fraction(*map(int, v.as_integer_ratio())) for v in (min(values), max(values)))
    return least, most


@lru_cache(maxsize=256)
def is_zero(constant: Expression) -> bool:
    """Whether algebra shows that the constant is 0. False means that it does not know."""
    by_primes = {
        term: sum(power * sympy.log(factor) for factor, power in _factors(term.args[0]).items())
        for term in constant.atoms(sympy.log)
        if term.args[0].is_Rational
    }
    # Without its rational factor, which `simplify` might make a huge power inside a logarithm.
    _, rest = sympy.expand(constant.xreplace(by_primes)).as_content_primitive()
    return bool(rest == 0 or sympy.simplify(rest) == 0)


def _factors(number: Expression) -> dict[int, int]:
    factors: dict[int, int] = sympy.factorrat(number, limit=10_000)
    return factors


class _Printer(StrPrinter):  # type: ignore[misc]
    """Python's `str` refuses a whole number of over 4,300 digits."""

    def _print_Rational(self, number: Expression) -> str:
        return write(Fraction(number.p, number.q))

    _print_Integer = _print_Rational


def text(expression: Expression) -> str:
    return str(_Printer().doprint(expression))
