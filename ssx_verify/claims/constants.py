"""SymPy constants such as 1/(4 ln 2): rigorous bounds, and ties that algebra proves."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from fractions import Fraction
from functools import lru_cache
from typing import Any

import sympy
from flint import ctx
from sympy.printing.str import StrPrinter

from ssx_verify.claims.algebra import reading, signs
from ssx_verify.claims.algebra.balls import Expression, NoEnclosure, ball
from ssx_verify.claims.algebra.forms import ZERO
from ssx_verify.claims.numbers import Undecided
from ssx_verify.model.errors import InputError
from ssx_verify.model.rationals import write

MOST_BINARY_EXPONENT = 1_000_000


@contextmanager
def no_crash() -> Iterator[None]:
    """Whatever goes wrong inside SymPy or the algebra leaves the question open."""
    try:
        yield
    except (Undecided, InputError):
        raise
    except Exception as error:
        raise Undecided(f"the algebra stops with {type(error).__name__}: {error}") from error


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
    with no_crash():
        with suppress(NoEnclosure):
            if not expression.has(sympy.I, sympy.floor, sympy.ceiling):
                ball(expression, {})
                return expression
        try:
            return reading.Reader(reading.FullAlgebra(), {})(expression).expression()
        except ZeroDivisionError:
            return sympy.nan


def require_no_float(expression: Expression) -> None:
    if floats := expression.atoms(sympy.Float):
        raise InputError(
            f"the float {float(min(floats))} is in an exact comparison; "
            "write Fraction(1, 2) for 0.5"
        )


@lru_cache(maxsize=1024)
def bounds(constant: Expression, bits: int) -> tuple[Fraction, Fraction] | None:
    """Rationals around the constant. None if, at this precision, they reach a pole or worse."""
    with no_crash(), ctx.workprec(bits), suppress(NoEnclosure):
        around = ball(constant, {})
        if not around.is_finite():
            return None
        ends = [end.man_exp() for end in (around.lower(), around.upper())]
        if any(abs(exponent) > MOST_BINARY_EXPONENT + bits for _, exponent in ends):
            return None
        low, high = (int(digits) * Fraction(2) ** int(exponent) for digits, exponent in ends)
        return low, high
    raise InputError(f"{text(constant)} has no rigorous bounds here; write it with other functions")


@lru_cache(maxsize=256)
def is_zero(constant: Expression) -> bool:
    """Whether algebra shows that the constant is 0. False means that it does not know."""
    with suppress(Undecided), no_crash():
        return signs.of(reading.Reader(reading.FullAlgebra(), {})(constant)) == ZERO
    return False


class _Printer(StrPrinter):  # type: ignore[misc]
    """Python's `str` refuses a whole number of over 4,300 digits."""

    def _print_Rational(self, number: Expression) -> str:
        return write(Fraction(number.p, number.q))

    _print_Integer = _print_Rational


def text(expression: Any) -> str:
    return str(_Printer().doprint(expression))
