"""Steps that are decided for all values of their symbols, by the methods of docs/symbolic.md.

Each gives `Decided`, or a false comparison at a rational point, or raises `Undecided`.
Trying numbers can refute a step here, and never proves one.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import cache, lru_cache
from itertools import islice
from typing import Any

import sympy
from flint import ctx

from ssx_verify.claims.algebra import ranges, signs, sums
from ssx_verify.claims.algebra.balls import Expression as Expression
from ssx_verify.claims.algebra.balls import NoEnclosure, ball
from ssx_verify.claims.algebra.forms import NOT_NEGATIVE, ZERO, Form
from ssx_verify.claims.algebra.reading import Reader
from ssx_verify.claims.comparisons import (
    Comparison,
    Decided,
    Step,
    Steps,
    Undecided,
    at_least,
    equal,
)
from ssx_verify.claims.constants import no_crash, require_no_float
from ssx_verify.claims.numbers import Exact, exact, exp
from ssx_verify.model.errors import InputError
from ssx_verify.model.listening import LimitAsked, heard
from ssx_verify.model.rationals import quote

MOST_POINTS_BY_ALGEBRA = 30


def number(expression: Expression) -> Exact:
    """A SymPy constant; as powers of e if it can be, since those compare faster and always."""
    total: Exact = Fraction(0)
    for factor, coefficient in sympy.sympify(expression).as_coefficients_dict().items():
        base, power = (sympy.E, sympy.S.Zero) if factor == 1 else factor.as_base_exp()
        if not (base is sympy.E and power.is_Rational and coefficient.is_Rational):
            return exact(expression)
        total += Fraction(coefficient.p, coefficient.q) * exp(Fraction(power.p, power.q))
    return total


@heard(LimitAsked)
def limit_of(expression: Expression, symbol: Expression, point: Expression) -> Exact:
    """As a number, for one side of a comparison."""
    return number(limit(expression, symbol, sympy.sympify(point)))


@lru_cache(64)
def limit(expression: Expression, symbol: Expression, point: Expression) -> Expression:
    """The limit, from above at a finite point, if it is the same at all values of other symbols."""
    with no_crash():
        read = ranges.reader(ranges.whole(expression.free_symbols - {symbol}))
        found = sums.limit(read, expression, symbol, point, -1 if point is sympy.oo else 1)
        if isinstance(found, Form) and found.variables:
            raise Undecided(f"the limit of {expression} depends on another symbol")
        return sympy.expand_mul(found.expression()) if isinstance(found, Form) else found


def rational(expression: Expression, values: dict[Expression, Fraction | int]) -> Fraction:
    """A closed form at the given values of its symbols."""
    with no_crash():
        value = ranges.reader(values)(sympy.sympify(expression)).rational
    if value is None:
        raise Undecided(f"{expression} is not rational at {values}")
    return Fraction(int(value.p), int(value.q))


def identity(left: Expression, right: Expression, where: str = "") -> Decided | Comparison:
    """left == right, for all values that the symbols' assumptions allow."""
    left, right = _formulas(left, right)
    return _relation(equal, left, right, where)


def no_less(left: Expression, right: Expression, where: str = "") -> Decided | Comparison:
    """left >= right, for all values that the symbols' assumptions allow."""
    left, right = _formulas(left, right)
    return _relation(at_least, left, right, where)


@no_crash()
def _relation(
    compare: Callable[..., Comparison], left: Expression, right: Expression, where: str
) -> Decided | Comparison:
    if (refutation := _counterexample(compare, left, right, where)) is not None:
        return refutation
    relation, wanted = ("=", ZERO) if compare is equal else (r"\geq", NOT_NEGATIVE)

    def is_defined_throughout(read: Reader) -> bool:
        first, second = read(left), read(right)
        gap, divisors = first - second, list(read.algebra.divisors)
        if compare is at_least and not (first.is_real and second.is_real):
            raise Undecided(
                f"{left} or {right} is not known to be real, so say what the symbols are"
            )
        if gap:  # like terms may cancel, and leave a sum whose parts show its sign
            with suppress(Undecided, ZeroDivisionError):
                gap = read(left - right)
        if not signs.of(gap) <= wanted:
            hint = (
                "" if gap.is_real else "; it is not known to be real, so say what the symbols are"
            )
            raise Undecided(f"no sound method here decides {left} against {right}{hint}")
        return all(0 not in signs.of(divisor) for divisor in divisors)

    pieces = ranges.covered(is_defined_throughout, [left, right])
    if all(piece is None for piece in pieces):
        raise Undecided(f"{left} and {right} are nowhere both defined")
    proviso = "" if all(pieces) else r" \quad \text{where both sides are defined}"
    return Decided(f"{sympy.latex(left)} {relation} {sympy.latex(right)}{proviso}", where)


def _counterexample(
    compare: Callable[..., Comparison], left: Expression, right: Expression, where: str
) -> Comparison | None:
    by_algebra = 0
    for point in ranges.points([left, right]):
        try:
            with ctx.workprec(200):
                values = {symbol: ball(value, {}) for symbol, value in point.items()}
                gap = ball(left, values) - ball(right, values)
            if not (gap.is_finite() and (gap < 0 or (gap > 0 and compare is equal))):
                continue
        except NoEnclosure:
            if by_algebra == MOST_POINTS_BY_ALGEBRA or any(abs(v) > 100 for v in point.values()):
                continue
            by_algebra += 1
        with suppress(Undecided, InputError, ZeroDivisionError):  # such as a pole
            sides = _at(left, point), _at(right, point)
            step = compare(*sides, _place(where, point), sides=(str(left), str(right)))
            if not step.holds:
                return step
    return None


def _at(expression: Expression, point: ranges.Point) -> Exact:
    with suppress(Undecided, InputError):  # too large to write out, but Arb can still enclose it
        return number(sympy.expand_mul(ranges.reader(point)(expression).expression()))
    return exact(sympy.Subs(expression, list(point), list(point.values())) if point else expression)


def _place(where: str, point: ranges.Point) -> str:
    return ", ".join(filter(None, [where, *(f"{symbol} = {v}" for symbol, v in point.items())]))


def tends_to(
    expression: Expression,
    symbol: Expression,
    point: Expression,
    target: Expression,
    where: str = "",
) -> Decided | Comparison:
    """The limit at `point`, from each side that the symbol's sign allows, is `target`."""
    if not isinstance(symbol, sympy.Symbol):
        raise InputError(f"tends_to: expected a SymPy symbol, got {quote(symbol)}")
    expression, _, point, target = _formulas(expression, symbol, point, target)
    if symbol in point.free_symbols | target.free_symbols:
        raise InputError(f"tends_to: the point and the limit cannot depend on {symbol}")

    def found(read: Reader) -> Iterator[tuple[Any, str]]:
        for side, period, rest, words in ranges.approaches(read, expression, symbol, point):
            yield sums.limit(read, expression, symbol, point, side, period, rest), words

    def prove(read: Reader) -> bool:
        with sums.defined_throughout(read.algebra, target):
            stated = target if target in (sympy.oo, -sympy.oo) else read(target)
        for value, _ in found(read):
            if isinstance(value, Form) and isinstance(stated, Form):
                if signs.of(value - stated) != ZERO:
                    raise Undecided(f"the limit of {expression} is not known to be {target}")
            elif value is not stated:
                raise Undecided(f"the limit is not {target}, but no two numbers can show that")
        is_complex = not (symbol.is_real or point.is_infinite)
        if is_complex and not (
            isinstance(stated, Form) and ranges.is_meromorphic(read, expression, symbol, point)
        ):
            raise Undecided(f"the limit is only known for real {symbol}, so say if it is real")
        return True

    with no_crash():
        formulas = [expression, point, target]
        try:
            if None in ranges.covered(prove, formulas, symbol):
                raise Undecided(f"{expression} is not defined at all values")
        except Undecided:
            for values in islice(ranges.points(formulas, symbol), MOST_POINTS_BY_ALGEBRA):
                with suppress(Undecided, InputError, ZeroDivisionError):
                    for value, words in found(ranges.reader(values)):
                        value = value.expression() if isinstance(value, Form) else value
                        sides = number(sympy.expand_mul(value)), _at(target, values)
                        if not (step := equal(*sides, _place(where, values))).holds:
                            name = f"the limit of {expression} as {symbol} tends to {point}{words}"
                            return replace(step, sides=(name, "the stated limit"))
            raise
        head = rf"\lim_{{{sympy.latex(symbol)} \to {sympy.latex(point)}}}"
        return Decided(
            rf"{head} \left({sympy.latex(expression)}\right) = {sympy.latex(target)}", where
        )


def once(steps: Callable[[], Steps]) -> Callable[[], list[Step]]:
    """For symbolic steps inside a claim that is called on many instances."""
    return cache(lambda: list(steps()))


def _formulas(*given: object) -> list[Expression]:
    formulas = [_formula(entry) for entry in given]
    names = [symbol.name for symbol in set().union(*(f.free_symbols for f in formulas))]
    if twice := sorted(name for name in names if names.count(name) > 1):
        raise InputError(
            f"two symbols are named {twice[0]}; SymPy tells them apart by their assumptions, "
            "so make the symbol once and use that everywhere"
        )
    return formulas


def _formula(given: object) -> Expression:
    formula = None
    with suppress(sympy.SympifyError):
        formula = sympy.sympify(given, strict=True)  # strict, or text would be run as code
    if not isinstance(formula, sympy.Expr) or formula.is_commutative is False:
        raise InputError(f"expected a SymPy expression or an exact number, got {quote(given)}")
    require_no_float(formula)
    return formula
