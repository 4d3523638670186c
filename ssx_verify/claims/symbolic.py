"""Steps that SymPy decides for all values of their symbols.

Each gives `Decided`, or a false comparison at a rational point, or raises `Undecided`.
Trying numbers can refute a step here, and never proves one.
"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import cache, lru_cache
from itertools import product
from typing import Any

import sympy

from ssx_verify.claims.comparisons import (
    Comparison,
    Decided,
    Step,
    Steps,
    Undecided,
    at_least,
    equal,
)
from ssx_verify.claims.constants import require_no_float
from ssx_verify.claims.numbers import Exact, exact, exp
from ssx_verify.model.errors import InputError
from ssx_verify.model.listening import LimitAsked, heard
from ssx_verify.model.rationals import quote

Expression = Any

_limit = lru_cache(64)(sympy.limit)  # it is slow, and a refutation asks for it several times
_TRIED = [sympy.Rational(text) for text in ("1", "2", "0", "1/2", "1/10", "10", "-1", "1000")]


def number(expression: Expression) -> Exact:
    """A SymPy constant; as powers of e if it can be, since those compare faster and always."""
    total: Exact = Fraction(0)
    for factor, coefficient in sympy.expand(expression).as_coefficients_dict().items():
        power = sympy.expand_log(sympy.log(factor), force=True)
        if not (power.is_Rational and coefficient.is_Rational):
            return exact(expression)
        total += Fraction(coefficient.p, coefficient.q) * exp(Fraction(power.p, power.q))
    return total


@heard(LimitAsked)
def limit_of(expression: Expression, symbol: Expression, point: Expression) -> Exact:
    """As a number, for one side of a comparison."""
    return number(_limit(expression, symbol, point, "+"))


def rational(expression: Expression, values: dict[Expression, Fraction | int]) -> Fraction:
    """A closed form at the given values of its symbols."""
    value = sympy.sympify(expression).subs(values).doit()
    if not value.is_Rational:
        raise Undecided(f"{expression} is not rational at {values}")
    return Fraction(value.p, value.q)


def identity(left: Expression, right: Expression, where: str = "") -> Decided | Comparison:
    """left == right, for all values that the symbols' assumptions allow."""
    left, right = _formulas(left, right)
    if sympy.simplify((left - right).doit()) == 0:
        return Decided(f"{sympy.latex(left)} = {sympy.latex(right)}", where)
    return _counterexample(equal, left, right, where)


def no_less(left: Expression, right: Expression, where: str = "") -> Decided | Comparison:
    """left >= right, for all values that the symbols' assumptions allow."""
    left, right = _formulas(left, right)
    if _nonnegative((left - right).doit(), derivatives=3):
        return Decided(rf"{sympy.latex(left)} \geq {sympy.latex(right)}", where)
    return _counterexample(at_least, left, right, where)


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
    sides = "+" if point.is_infinite else "+-"
    if point == 0:
        sides = "+" if symbol.is_nonnegative else "-" if symbol.is_nonpositive else sides
    for side in sides:
        found = _limit(expression, symbol, point, side)
        if found.has(sympy.Limit, sympy.AccumBounds, sympy.nan, sympy.zoo):
            raise Undecided(f"SymPy finds no limit of {expression}")
        if found != target:
            if found.is_infinite or target.is_infinite:
                raise Undecided(f"SymPy finds the limit {found}, not {target}; no witness shows it")
            if isinstance(step := identity(found, target, where), Comparison):
                approach = f" from {'above' if side == '+' else 'below'}" * (sides == "+-")
                name = f"the limit of {expression} as {symbol} tends to {point}{approach}"
                return replace(step, sides=(name, "the stated limit"))
    limit = rf"\lim_{{{sympy.latex(symbol)} \to {sympy.latex(point)}}}"
    return Decided(
        rf"{limit} \left({sympy.latex(expression)}\right) = {sympy.latex(target)}", where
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
    if not isinstance(formula, sympy.Expr):
        raise InputError(f"expected a SymPy expression or an exact number, got {quote(given)}")
    require_no_float(formula)
    return formula


def _nonnegative(gap: Expression, derivatives: int) -> bool:
    if gap.is_nonnegative or sympy.factor(gap).is_nonnegative:
        return True
    if not derivatives or len(gap.free_symbols) != 1:
        return False
    # On x >= 0, a smooth function that starts at 0 or above and never falls stays there.
    (x,) = gap.free_symbols
    return bool(
        x.is_nonnegative
        and _is_entire(gap, x)
        and gap.subs(x, 0).is_nonnegative
        and _nonnegative(sympy.diff(gap.subs(x, _REAL), _REAL), derivatives - 1)
    )


_REAL = sympy.Dummy(nonnegative=True)


def _is_entire(expression: Expression, x: Expression) -> bool:
    """Whether it is a polynomial in x and in exponentials of polynomials: no pole, no jump."""
    powers = {term: sympy.Dummy() for term in expression.atoms(sympy.exp)}
    inner = all(term.args[0].is_polynomial(x) for term in powers)
    return inner and bool(expression.xreplace(powers).is_polynomial(x, *powers.values()))


def _counterexample(
    compare: Callable[..., Comparison], left: Expression, right: Expression, where: str
) -> Comparison:
    symbols = sorted(left.free_symbols | right.free_symbols, key=str)
    allowed = ([v for v in _TRIED if sympy.check_assumptions(v, against=s)] for s in symbols)
    for values in product(*allowed):
        point = dict(zip(symbols, values, strict=True))
        place = ", ".join(filter(None, [where, *(f"{s} = {v}" for s, v in point.items())]))
        with suppress(Undecided, InputError):  # such as a pole
            sides = number(left.subs(point).doit()), number(right.subs(point).doit())
            if not (step := compare(*sides, place, sides=(str(left), str(right)))).holds:
                return step
    raise Undecided(f"SymPy cannot decide {left} against {right}")
