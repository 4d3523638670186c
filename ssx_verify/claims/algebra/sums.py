"""Sums, products, integrals and limits inside a formula.

SymPy proposes a closed form. Induction confirms it for a sum or a product, and a derivative for
an integral. What is brought in on the way must be defined at all values.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import lru_cache
from itertools import count
from sys import setprofile
from threading import Thread
from typing import TYPE_CHECKING, Any

import sympy

from ssx_verify.claims.algebra import limits, signs
from ssx_verify.claims.algebra.balls import Expression, U
from ssx_verify.claims.algebra.forms import NOT_NEGATIVE, POSITIVE, Algebra, Form
from ssx_verify.claims.numbers import Undecided

if TYPE_CHECKING:
    from ssx_verify.claims.algebra.reading import Reader

MOST_CALLS, MOST_TERMS = 3_000_000, 10_000
_COUNT = sympy.Dummy(integer=True, nonnegative=True)


@lru_cache(256)
def _proposed(unevaluated: Expression) -> Expression:
    """What SymPy answers within its allowance. In a thread, to leave a user's profiler be."""
    answers, calls = [], count()

    def watch(*_: object) -> None:
        if next(calls) > MOST_CALLS:
            raise SystemExit  # which SymPy does not catch

    def ask() -> None:
        setprofile(watch)
        with suppress(Exception, SystemExit):
            answers.append(unevaluated.doit())

    thread = Thread(target=ask, daemon=True)
    thread.start()
    thread.join()
    if not answers:
        raise Undecided("SymPy fails, or runs away, in search of a closed form")
    return answers[0]


@contextmanager
def defined_throughout(algebra: Algebra, what: object) -> Iterator[None]:
    before = len(algebra.divisors)
    with suppress(ZeroDivisionError):
        yield
        divisors = algebra.divisors[before:]
        if not any(0 in signs.of(divisor) for divisor in divisors):
            del algebra.divisors[before:]
            return
    raise Undecided(f"{what} is not known to be defined at all values")


def _far(function: Callable[[Form], Form], algebra: Algebra, is_whole: bool = False) -> Any:
    t = algebra.variable(POSITIVE, grows=True, is_whole=is_whole)
    return limits.of(function(t), t.atoms[0])


def _outermost(whole: Expression) -> tuple[Expression, ...]:
    *inner, outer = whole.limits
    if len(outer) != 3:
        raise Undecided(f"{whole} has no ends")
    return whole.func(whole.function, *inner) if inner else whole.function, *outer


def _finite(limit: Any, whole: Expression) -> Form:
    if not isinstance(limit, Form):
        raise Undecided(f"{whole} is infinite")
    return limit


def _repeated(read: Reader, whole: Expression) -> Form:
    term, index, low, high = _outermost(whole)
    algebra, start, is_sum = read.algebra, read(low), isinstance(whole, sympy.Sum)
    join, empty = Form.__add__ if is_sum else Form.__mul__, algebra.number(int(not is_sum))
    size = None if high is sympy.oo else read(high) - start + 1
    if size is not None and not (size.is_whole and signs.side(size) == 1):
        raise Undecided(f"{whole} is not known to have a whole number of terms, 0 or more")
    if size is not None and size.rational is not None and size.rational <= MOST_TERMS:
        for step in range(int(size.rational)):
            empty = join(empty, read.given(index, start + step)(term))
        return empty
    if is_sum and (found := _power_series(read, term, index, low, high)) is not None:
        return found
    partial = whole.func(term, (index, low, low + _COUNT - 1))
    closed = _proposed(partial)
    if closed.has(type(whole)):
        raise Undecided(f"no closed form of {whole} is known")

    def first(terms: Form) -> Form:
        return read.given(_COUNT, terms)(closed)

    with defined_throughout(algebra, f"the closed form of {whole}"):
        done = algebra.variable(NOT_NEGATIVE, is_whole=True)
        longer = join(first(done), read.given(index, start + done)(term))
        if first(empty * 0) - empty or first(done + 1) - longer:
            raise Undecided(f"induction does not confirm SymPy's closed form of {whole}")
        return _finite(_far(first, algebra, True), whole) if size is None else first(size)


def _power_series(
    read: Reader, term: Expression, i: Expression, low: Expression, high: Expression
) -> Form | None:
    """A polynomial in i, times z^i, times binomial(n, i) or 1/i!: from (1 + z)^n or e^z."""
    weight = 1 / sympy.factorial(i) if high is sympy.oo else sympy.binomial(high, i)
    rest, factors = sympy.S.One, list(sympy.Mul.make_args(term))
    if weight not in factors or low not in (0, 1, 2):
        return None
    factors.remove(weight)
    z = sympy.S.One
    for factor in factors:
        base, exponent = factor.as_base_exp()
        slope = exponent.diff(i)
        if not base.has(i) and exponent.is_polynomial(i) and slope.is_Integer:
            z, factor = z * base**slope, base ** exponent.subs(i, 0)
            if slope < 0 and 0 in signs.of(read(base)):
                return None
        rest *= factor
    if not rest.is_polynomial(i) or (high is not sympy.oo and signs.side(read(high)) != 1):
        return None
    total, moment = sympy.S.Zero, sympy.exp(U) if high is sympy.oo else (1 + U) ** high
    for c in reversed(sympy.Poly(rest, i).all_coeffs()):
        total, moment = total + c * moment, U * moment.diff(U)
    with defined_throughout(read.algebra, f"the sum of {term}"):
        skipped = (read.given(i, read.algebra.number(j))(term) for j in range(low))
        return read.given(U, read(z))(total) - sum(skipped, read.algebra.number(0))


def _integral(read: Reader, whole: Expression) -> Form:
    integrand, x, low, high = _outermost(whole)
    algebra = read.algebra
    if low.is_infinite:
        middle = sympy.S.Zero if high.is_infinite else high
        rest = read(sympy.Integral(integrand, (x, middle, high)))
        return rest - read(sympy.Integral(integrand, (x, middle, low)))
    start = read(low)
    width = None if high.is_infinite else read(high) - start
    if width is not None and not width:
        return width

    def at(s: Form) -> Reader:  # as s runs through the positive numbers
        return read.given(
            x, start + (s * sympy.sign(high) if width is None else width * s / (s + 1))
        )

    primitive = _proposed(sympy.Integral(integrand, x))
    if primitive.has(sympy.Integral):
        raise Undecided(f"no closed form of {whole} is known")
    with defined_throughout(algebra, f"the closed form of {whole}"):
        s = algebra.variable(POSITIVE)
        inside, (variable,) = at(s), s.atoms
        slope = inside(integrand) * signs.derivative(inside(x), variable)
        if (
            not signs.is_smooth(inside(primitive))
            or signs.derivative(inside(primitive), variable) - slope
        ):
            raise Undecided(f"a derivative does not confirm SymPy's closed form of {whole}")
        last = _finite(_far(lambda t: at(t)(primitive), algebra), whole)
        return last - _finite(_far(lambda t: at(t**-1)(primitive), algebra), whole)


def limit(
    read: Reader,
    expression: Expression,
    x: Expression,
    point: Expression,
    side: int,
    period: int = 1,
    rest: int = 0,
) -> Any:
    """From above or below, as `side` is 1 or -1; a whole x keeps to one `rest` modulo `period`."""
    with defined_throughout(read.algebra, expression):
        centre = None if point in (sympy.oo, -sympy.oo) else read(point)

        def near(t: Form) -> Form:
            value = (t * period + rest) * -side if centre is None else centre + t**-1 * side
            return read.given(x, value)(expression)

        return _far(near, read.algebra, bool(x.is_integer) and centre is None)


def _inner_limit(read: Reader, whole: Expression) -> Form:
    expression, x, point, way = whole.args
    sides = [-1 if sign == "-" else 1 for sign in str(way)]
    first, *others = (_finite(limit(read, expression, x, point, side), whole) for side in sides)
    if any(other - first for other in others):
        raise Undecided(f"{whole} differs between the two sides")
    return first


CLOSED_BY = {
    sympy.Sum: _repeated,
    sympy.Product: _repeated,
    sympy.Integral: _integral,
    sympy.Limit: _inner_limit,
}
