"""From a SymPy expression to its form."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import reduce

import sympy
from sympy.core.function import AppliedUndef

from ssx_verify.claims.algebra import functions, signs, sums
from ssx_verify.claims.algebra.balls import ARGUMENTS, DEFINITIONS, OVER_GAMMA, Expression, U
from ssx_verify.claims.algebra.forms import (
    NEGATIVE,
    NOT_NEGATIVE,
    NOT_POSITIVE,
    NOT_ZERO,
    POSITIVE,
    ZERO,
    Algebra,
    Form,
    Signs,
)
from ssx_verify.claims.numbers import Undecided

_TRUE_AT = {"==": ZERO, "!=": NOT_ZERO, ">": POSITIVE, ">=": NOT_NEGATIVE}
_TRUE_AT |= {"<": NEGATIVE, "<=": NOT_POSITIVE}
_SMOOTH = "Add Mul Pow exp log sin cos tan atan erf sinh cosh tanh Derivative Tuple"
_WITHOUT_POLES = (AppliedUndef, sympy.sign, sympy.floor, sympy.erf)


@dataclass(frozen=True)
class Reader:
    """Gives each symbol a form. ZeroDivisionError says that an expression is nowhere defined."""

    algebra: Algebra
    values: Mapping[Expression, Form]

    def given(self, symbol: Expression, value: Form) -> "Reader":
        return Reader(self.algebra, {**self.values, symbol: value})

    def __call__(self, expression: Expression) -> Form:
        kind, algebra = type(expression), self.algebra
        if expression.is_Rational:
            return algebra.number(expression)
        if expression.is_Symbol:
            return self.values[expression]
        if kind is sympy.Piecewise:
            for branch, condition in expression.args:
                if self._holds(condition):
                    return self(branch)
            raise ZeroDivisionError
        if kind is sympy.Subs:
            point = dict(zip(expression.variables, map(self, expression.point), strict=True))
            return Reader(algebra, {**self.values, **point})(expression.expr)
        if kind is sympy.Derivative:
            inner = sympy.preorder_traversal(expression.expr)
            if all(part.is_Atom or type(part).__name__ in _SMOOTH.split() for part in inner):
                self(expression.expr)  # for its divisors, which the derivative may have lost
                return self(expression.doit())
        if kind in sums.CLOSED_BY:
            return sums.CLOSED_BY[kind](self, expression)
        if expression == OVER_GAMMA:
            return functions.over_gamma(self(U))
        if kind in (sympy.Add, sympy.Mul, *DEFINITIONS, *functions.BY_KIND) or (
            expression.is_Function and expression.args
        ):
            return self._applied(expression, [self(part) for part in expression.args])
        if expression.is_NumberSymbol:
            return algebra.apply(expression, (), signs=POSITIVE, is_smooth=True)
        if expression is sympy.I:
            return algebra.apply(sympy.I, (), is_real=False, rule=(2, algebra.number(-1)))
        if kind is sympy.CRootOf:
            return functions.polynomial_root(algebra, expression)
        raise Undecided(f"there is no sound method here for {expression}")

    def _applied(self, expression: Expression, parts: list[Form]) -> Form:
        kind, algebra = type(expression), self.algebra
        if kind in (sympy.Add, sympy.Mul):
            form = reduce(Form.__add__ if kind is sympy.Add else Form.__mul__, parts)
            algebra.written.setdefault(form, (kind, parts))
            return form
        if kind in DEFINITIONS:
            return algebra.applied(DEFINITIONS[kind], *parts)
        found = functions.BY_KIND[kind](*parts) if kind in functions.BY_KIND else None
        if found is not None:
            return found
        if len(parts) > len(ARGUMENTS):
            raise Undecided(f"there is no sound method here for {expression}")
        form = functions.unknown(kind(*ARGUMENTS[: len(parts)]), *parts)
        if kind is sympy.Pow:
            if signs.side(parts[1]) != 1:
                algebra.divisors.append(parts[0])
        elif not isinstance(expression, _WITHOUT_POLES) and (form.variables or not form.is_real):
            algebra.divisors.append(algebra.number(0))  # it may have a pole anywhere
        return form

    def _holds(self, condition: Expression) -> bool:
        if condition in (sympy.true, sympy.false):
            return bool(condition)
        if isinstance(condition, sympy.And | sympy.Or):
            return (all if isinstance(condition, sympy.And) else any)(
                map(self._holds, condition.args)
            )
        if condition.is_Relational:
            found = signs.of(self(condition.lhs) - self(condition.rhs))
            if found <= _TRUE_AT[condition.rel_op] or not found & _TRUE_AT[condition.rel_op]:
                return found <= _TRUE_AT[condition.rel_op]
        raise Undecided(f"it is not known where {condition}")


class FullAlgebra(Algebra):
    def applied(self, shape: Expression, *arguments: Form) -> Form:
        return Reader(self, dict(zip(ARGUMENTS, arguments, strict=False)))(shape)

    def signs_of(self, form: Form) -> Signs:
        return signs.of(form)
