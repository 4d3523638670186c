"""Limits as a variable t grows, from expansions that carry a bound on their own error.

A `Scale` such as t^2 e^-t is held as its logarithm, a sum of multiples of scales that grow. The
number k stands for t with k logarithms taken. Coefficients are forms in the other variables, and
nothing is assumed of them: only a sign that is proved orders two scales, or allows a division.
"""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache
from math import factorial
from typing import Any, TypeVar

import sympy

from ssx_verify.claims.algebra.balls import ABS, EXP, FLOOR, HARMONIC, LOG, Expression, U
from ssx_verify.claims.algebra.forms import (
    ANY,
    NEGATIVE,
    NOT_ZERO,
    POSITIVE,
    Algebra,
    Atom,
    Form,
    Signs,
    plus,
    times,
)
from ssx_verify.claims.numbers import Undecided

Scale = frozenset[tuple["Scale | int", Form]]
Key = TypeVar("Key")
ONE: Scale = frozenset()
ORDERS = (2, 4, 8)  # how many terms of each Taylor series are tried

_ANALYTIC = (sympy.sin(U), sympy.cos(U), sympy.atan(U), sympy.erf(U), 1 / sympy.gamma(U))
# What a function of a large U is near, and what bounds the error.
_STIRLING = (U - sympy.S.Half) * sympy.log(U) - U + sympy.log(2 * sympy.pi) / 2 + 1 / (12 * U)
_FAR_OUT = {
    1 / sympy.gamma(U): (sympy.exp(-_STIRLING), sympy.exp(-_STIRLING) / U**3),
    sympy.atan(U): (sympy.pi / 2 - sympy.atan(1 / U), sympy.S.Zero),
    sympy.erf(U): (sympy.S.One, sympy.exp(-(U**2)) / U),
    sympy.floor(U): (U, sympy.S.One),
}


def _collected(pairs: Iterable[tuple[Key, Form]]) -> dict[Key, Form]:
    sums: dict[Key, Form] = {}
    for key, c in pairs:
        sums[key] = sums[key] + c if key in sums else c
    return {key: c for key, c in sums.items() if c}


def _times(first: Scale, second: Scale, power: Any = 1) -> Scale:
    return frozenset(_collected([*first, *((base, c * power) for base, c in second)]).items())


def _scale(base: Scale | int, one: Form) -> Scale:
    return frozenset({(base + 1, one)}) if isinstance(base, int) else base


def _base(scale: Scale) -> Scale | int:
    (base, c), *others = scale
    return base - 1 if isinstance(base, int) and base and not others and c.rational == 1 else scale


def _trend(scale: Scale) -> Signs:
    """POSITIVE if the scale tends to infinity, NEGATIVE if to 0, and ZERO if it is 1."""
    for base, c in scale:
        leads = all(other is base or _outgrows(base, other, c**0) for other, _ in scale)
        if leads and 0 not in c.signs:
            return c.signs
    return plus(c.signs for _, c in scale)


def _outgrows(first: Scale | int, second: Scale | int, one: Form) -> bool:
    if isinstance(first, int) and isinstance(second, int):
        return first < second
    return _trend(_times(_scale(first, one), _scale(second, one), -1)) == POSITIVE


def _within(small: Scale, large: Scale) -> bool:
    return 1 not in _trend(_times(small, large, -1))


@dataclass
class Series:
    """The sum of the terms, and at last no further from it than a constant times the errors."""

    algebra: Algebra
    order: int
    terms: dict[Scale, Form]
    errors: list[Scale]

    def like(self, terms: Iterable[tuple[Scale, Form]], errors: Iterable[Scale] = ()) -> "Series":
        kept: list[Scale] = []
        for error in errors:
            if not any(_within(error, other) for other in kept):
                kept = [error, *(other for other in kept if not _within(other, error))]
        seen = {s: c for s, c in _collected(terms).items() if not any(_within(s, e) for e in kept)}
        return Series(self.algebra, self.order, seen, kept)

    def constant(self, value: Any) -> "Series":
        return self.like([(ONE, self.algebra.number(0) + value)])

    @property
    def scales(self) -> list[Scale]:
        return [*self.terms, *self.errors]

    def __add__(self, other: "Series") -> "Series":
        return self.like([*self.terms.items(), *other.terms.items()], self.errors + other.errors)

    def __mul__(self, other: "Series") -> "Series":
        mine, theirs = self.terms.items(), other.terms.items()
        terms = ((_times(s, r), c * d) for s, c in mine for r, d in theirs)
        errors = [
            _times(e, s)
            for a, b in ((self, other), (other, self))
            for e in a.errors
            for s in b.scales
        ]
        return self.like(terms, errors)

    def __pow__(self, power: int) -> "Series":
        if power < 2:
            return self if power else self.constant(1)
        half = self ** (power // 2)
        return half * half * self ** (power % 2)

    def __truediv__(self, other: "Series") -> "Series":
        scale, c, rest = other.leading()
        return self * self.like([(_times(ONE, scale, -1), c**-1)]) * rest.taylor(1 / U, c**0)

    def leading(self) -> tuple[Scale, Form, "Series"]:
        """The series as c * scale * (1 + rest), where c is not 0 and the rest tends to 0."""
        for scale, c in self.terms.items():
            others = [other for other in self.scales if other is not scale]
            leads = all(_trend(_times(other, scale, -1)) == NEGATIVE for other in others)
            if leads and 0 not in c.signs:
                share = self * self.like([(_times(ONE, scale, -1), c**-1)])
                return scale, c, share + self.constant(-1)
        raise Undecided("no term is known to lead at all values of the other symbols")

    def split(self) -> tuple[dict[Scale, Form], Form, "Series"]:
        """The terms that grow, the constant, and a rest that tends to 0."""
        large = {scale: c for scale, c in self.terms.items() if _trend(scale) == POSITIVE}
        small = [(scale, c) for scale, c in self.terms.items() if scale and scale not in large]
        rest = self.like(small, self.errors)
        if any(_trend(scale) != NEGATIVE for scale in rest.scales):
            raise Undecided("a part is not known to settle at all values of the other symbols")
        return large, self.terms.get(ONE, self.algebra.number(0)), rest

    def taylor(self, shape: Expression, centre: Form) -> "Series":
        """shape(centre + self), for a series that tends to 0 and a function analytic there."""
        total = self.like([], [_times(ONE, scale, self.order) for scale in self.scales])
        power = self.constant(1)
        for count in range(self.order):
            slope = self.algebra.applied(_derivative(shape, count), centre)
            total += power * self.constant(slope / factorial(count))
            power = power * self + self.like([], total.errors)
        return total

    def exp(self) -> "Series":
        large, centre, rest = self.split()
        if not all(c.is_real for c in large.values()):
            raise Undecided("an exponent is not known to be real")
        scale = frozenset((_base(scale), c) for scale, c in large.items())
        return self.like([(scale, self.algebra.applied(EXP, centre))]) * rest.taylor(
            EXP, centre * 0
        )

    def log(self) -> "Series":
        scale, c, rest = self.leading()
        if c.signs != POSITIVE:
            raise Undecided("a logarithm or a power is not known to be real")
        terms = [(_scale(base, c**0), power) for base, power in scale]
        return self.like([*terms, (ONE, self.algebra.applied(LOG, c))]) + rest.taylor(LOG, c**0)


@lru_cache(256)
def _derivative(shape: Expression, count: int) -> Expression:
    return shape.diff(U, count)


def _expanded(form: Form, t: Atom, order: int) -> Series:
    algebra = form.algebra
    nothing = Series(algebra, order, {}, [])

    def of_atom(atom: Atom) -> Series:
        if t not in atom.variables:
            return nothing.constant(atom.form)
        if atom is t:
            return nothing.like([(_scale(0, form**0), form**0)])
        if (atom, t, order) not in algebra.known:
            algebra.known[atom, t, order] = _function(
                atom, t, _expanded(atom.arguments[0], t, order)
            )
        known: Series = algebra.known[atom, t, order]
        return known

    series: Series = form.evaluate(nothing.constant, of_atom)
    return series


def _function(atom: Atom, t: Atom, inner: Series) -> Series:
    shape, u, algebra = atom.shape, atom.arguments[0], inner.algebra
    if isinstance(shape, sympy.exp):
        return (inner * inner.constant(shape.exp / U)).exp()
    if shape.is_Pow and shape.base == U and shape.exp.is_Rational:
        return (inner.log() * inner.constant(shape.exp)).exp()
    if shape in (LOG, ABS):
        return inner.log() if shape == LOG else inner.like([], inner.scales)
    if atom.is_real and shape in _ANALYTIC:
        with suppress(Undecided):
            large, centre, rest = inner.split()
            if not large:  # the derivatives of gamma have no forms, so it gets one term
                return replace(rest, order=1 if shape.is_Pow else rest.order).taylor(shape, centre)
    near, error = _FAR_OUT.get(shape, (None, None))
    if shape == HARMONIC and (s := atom.arguments[1].expression()).is_Integer and s > 0:
        near = sympy.log(U) + sympy.EulerGamma if s == 1 else sympy.zeta(s) - U ** (1 - s) / (s - 1)
        near, error = near + U**-s / 2, U ** (-s - 1)
    if near is not None and (shape == FLOOR or of(u, t) is sympy.oo):
        known, bound = (_expanded(algebra.applied(e, u), t, inner.order) for e in (near, error))
        return known + inner.like([], bound.scales)
    if atom.is_real and atom.between:
        return inner.like([], [ONE])
    raise Undecided(f"there is no sound expansion here of {shape.subs(U, sympy.Symbol('u'))}")


def final_signs(form: Form, t: Atom) -> Signs:
    """The signs that the form takes for all large t."""
    for order in ORDERS[:2]:
        with suppress(Undecided):
            leads = (_expanded(half, t, order).leading()[1] for half in form.halves())
            found = times(*(lead.signs for lead in leads))
            return found if form.is_real else NOT_ZERO
    return ANY


def of(form: Form, t: Atom) -> Any:
    """The limit as t grows: a form, or one of SymPy's two infinities."""
    for order in ORDERS[:-1]:
        with suppress(Undecided):
            return _settled(_expanded(form, t, order), form.is_real)
    return _settled(_expanded(form, t, ORDERS[-1]), form.is_real)


def _settled(series: Series, is_real: bool) -> Any:
    with suppress(Undecided):
        scale, c, _ = series.leading()
        if is_real and _trend(scale) == POSITIVE and len(c.signs) == 1:
            return sympy.oo * min(c.signs)
    large, centre, _ = series.split()
    if large:
        raise Undecided("a term grows, and its sign is not known")
    return centre
