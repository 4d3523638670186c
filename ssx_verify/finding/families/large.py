"""Numbers that stand for all whole k from some start on, so that a program can be run on them."""

from collections.abc import Callable
from fractions import Fraction
from functools import total_ordering
from math import floor
from numbers import Rational
from typing import Any

import sympy

from ssx_verify.claims.algebra import balls, functions, reading, signs
from ssx_verify.claims.algebra.forms import NOT_NEGATIVE, ZERO, Form
from ssx_verify.claims.numbers import Undecided
from ssx_verify.finding.families.patterns import K

MOST_WORK, MOST_STARTS = 1_500_000, 12


class _Unsettled(BaseException):
    """A comparison does not come out alike at every k. A user's `except` must not hide that."""


def for_large_k(program: Callable[["Large"], Any], start: int) -> tuple[Any, int]:
    """What the program gives, and from which k on every one of its comparisons is settled."""
    for _ in range(MOST_STARTS):
        past = reading.FullAlgebra(MOST_WORK).variable(NOT_NEGATIVE, is_whole=True)
        try:
            return program(Large(past + start, start)), start
        except _Unsettled as unsettled:
            (form,) = unsettled.args
            halves = [
                signs.coefficients(half) for half in form.halves() if half.atoms == past.atoms
            ]
            roots = [floor(r.upper().fmpq()) for half in halves for r in balls.real_roots(half)]
            start += max(int(max(roots)) + 1, min(start, 8)) if roots and max(roots) >= 0 else start
    raise Undecided("a comparison is not settled")


def _operation(function: Callable[[Form, Form], Form | None]) -> Callable[[Any, Any], Any]:
    def method(self: "Large", other: Any) -> Any:
        if not isinstance(other, Large | Rational):
            return NotImplemented
        theirs = other.form if isinstance(other, Large) else self.form.algebra.number(other)
        if (form := function(self.form, theirs)) is None:
            raise _Unsettled(self.form)
        ratio = form.rational
        return Large(form, self.start) if ratio is None else Fraction(int(ratio.p), int(ratio.q))

    return method


def _quotient(top: Form, bottom: Form) -> Form:
    if bottom and 0 in signs.of(bottom):
        raise _Unsettled(bottom)
    return top / bottom


def _power(base: Form, exponent: Form) -> Form | None:
    if base and 0 in signs.of(base):
        raise _Unsettled(base)
    return functions.power(base, exponent) if exponent.is_whole else None


def _rounded_down(top: Form, bottom: Form) -> Form | None:
    whole = functions.floor(_quotient(top, bottom))
    return None if whole is None or any(a.shape == balls.FLOOR for a in whole.atoms) else whole


@total_ordering
class Large:
    """A form in k - start, which is any whole number from 0 on. A constant is a plain Fraction."""

    # How often one was hashed or printed. Neither settles anything: a set, for one, would miss
    # that k may equal one of its keys. So whoever calls a user's code watches this count.
    blind_uses = 0

    def __init__(self, form: Form, start: int) -> None:
        self.form, self.start = form, start

    __add__ = __radd__ = _operation(Form.__add__)
    __sub__, __rsub__ = _operation(Form.__sub__), _operation(lambda a, b: b - a)
    __mul__ = _operation(Form.__mul__)
    __truediv__, __rtruediv__ = _operation(_quotient), _operation(lambda a, b: _quotient(b, a))
    __pow__, __rpow__ = _operation(_power), _operation(lambda a, b: _power(b, a))
    __floordiv__, __rfloordiv__ = (
        _operation(_rounded_down),
        _operation(lambda a, b: _rounded_down(b, a)),
    )

    def __rmul__(self, other: Any) -> Any:
        if isinstance(other, list) and len(other) == 1:  # [option] * k, of a group of options
            return [other[0].times(self)]
        return self * other if isinstance(other, Rational) else NotImplemented

    def __neg__(self) -> Any:
        return self * -1

    def __abs__(self) -> Any:
        return -self if self < 0 else self

    def _is(self, wanted: frozenset[int], other: Any) -> bool:
        gap = self - other
        if not isinstance(gap, Large):
            return (gap > 0) - (gap < 0) in wanted
        found = signs.of(gap.form)
        if found & wanted and found - wanted:
            raise _Unsettled(gap.form)
        return found <= wanted

    def __lt__(self, other: Any) -> bool:
        return not self._is(NOT_NEGATIVE, other)

    def __eq__(self, other: object) -> bool:
        return not (other is None or isinstance(other, str)) and self._is(ZERO, other)

    def __bool__(self) -> bool:
        return self != 0

    def __hash__(self) -> int:
        Large.blind_uses += 1
        return hash(self.form)

    def __repr__(self) -> str:
        Large.blind_uses += 1
        return super().__repr__()


def expression(number: Any) -> Any:
    """In terms of k."""
    if not isinstance(number, Large):
        return sympy.Rational(number)
    (past,) = number.form.variables
    written = number.form.expression().subs(past.shape, K - number.start)
    powers = {term: sympy.powdenest(term) for term in written.atoms(sympy.exp)}
    return sympy.powsimp(sympy.factor(written.xreplace(powers)))
