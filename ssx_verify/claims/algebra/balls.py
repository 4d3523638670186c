"""Rigorous enclosures of SymPy expressions, by Arb. SymPy's own `evalf` promises nothing."""

from collections.abc import Callable, Mapping
from functools import reduce
from math import prod
from typing import Any

import sympy
from flint import arb, fmpq, fmpq_poly
from sympy import cos, exp, log, sin, sqrt

Expression = Any
U, V = ARGUMENTS = sympy.symbols("U V", cls=sympy.Dummy)
EXP, LOG, ABS, FLOOR = sympy.exp(U), sympy.log(U), sympy.Abs(U), sympy.floor(U)
OVER_GAMMA, HARMONIC = 1 / sympy.gamma(U), sympy.harmonic(U, V)

# Functions that are defined through others, in terms of their arguments U and V.
DEFINITIONS = {
    sympy.tan: sin(U) / cos(U),
    sympy.cot: cos(U) / sin(U),
    sympy.sec: 1 / cos(U),
    sympy.csc: 1 / sin(U),
    sympy.sinh: (exp(U) - exp(-U)) / 2,
    sympy.cosh: (exp(U) + exp(-U)) / 2,
    sympy.tanh: (exp(2 * U) - 1) / (exp(2 * U) + 1),
    sympy.asinh: log(U + sqrt(U**2 + 1)),
    sympy.acosh: log(U + sqrt(U - 1) * sqrt(U + 1)),
    sympy.atanh: (log(1 + U) - log(1 - U)) / 2,
    sympy.asin: 2 * sympy.atan(U / (1 + sqrt(1 - U**2))),
    sympy.acos: sympy.pi / 2 - sympy.asin(U),
    sympy.erfc: 1 - sympy.erf(U),
    sympy.factorial: sympy.gamma(U + 1),
    sympy.ceiling: -sympy.floor(-U),
    sympy.frac: U - sympy.floor(U),
    sympy.Mod: U - V * sympy.floor(U / V),
    type(sympy.E): exp(1, evaluate=False),
    type(sympy.GoldenRatio): (1 + sqrt(5)) / 2,
}


def _power(base: Any, exponent: Any) -> Any:
    if base.contains(0) and exponent.is_integer() and exponent > 0:
        return arb(0, (base.abs_upper() ** exponent).upper())
    return base**exponent


_ARB: dict[type, Callable[..., Any]] = {
    sympy.Add: lambda *terms: sum(terms),
    sympy.Mul: lambda *factors: prod(factors),
    sympy.Pow: _power,
    sympy.Max: lambda *parts: reduce(arb.max, parts),
    sympy.Min: lambda *parts: reduce(arb.min, parts),
    sympy.Abs: abs,
    sympy.LambertW: lambda u, branch=0: u.lambertw(-1 if branch == -1 else int(branch != 0)),
    type(sympy.pi): arb.pi,
    type(sympy.EulerGamma): arb.const_euler,
    type(sympy.Catalan): arb.const_catalan,
} | {
    getattr(sympy, name): getattr(arb, name)
    for name in ("exp", "log", "sin", "cos", "atan", "erf", "gamma", "zeta", "floor")
}


class NoEnclosure(Exception):
    """Arb has no such function."""


def ball(expression: Expression, values: Mapping[Expression, Any]) -> Any:
    """A ball around the value, at Arb's current precision. Not finite if that may not be real."""
    kind = type(expression)
    if expression.is_Rational:
        return arb(fmpq(expression.p, expression.q))
    if expression.is_Symbol and expression in values:
        return values[expression]
    if kind is sympy.Subs:
        point = (ball(value, values) for value in expression.point)
        return ball(expression.expr, dict(zip(expression.variables, point, strict=True)))
    if kind is sympy.CRootOf:  # SymPy numbers the real roots first, from the lowest
        roots = real_roots(fmpq_poly([int(c) for c in reversed(expression.poly.all_coeffs())]))
        return roots[expression.index] if expression.index < len(roots) else arb.nan()
    if expression in (sympy.I, sympy.oo, -sympy.oo, sympy.zoo, sympy.nan):
        return arb.nan()
    if kind not in DEFINITIONS and kind not in _ARB:
        raise NoEnclosure(expression)
    parts = [ball(part, values) for part in expression.args]
    if not all(part.is_finite() for part in parts):
        return arb.nan()
    if kind in DEFINITIONS:
        return ball(DEFINITIONS[kind], dict(zip(ARGUMENTS, parts, strict=False)))
    return _ARB[kind](*parts)


def real_roots(polynomial: Any) -> list[Any]:
    """Disjoint balls, in rising order, that each hold one real root."""
    simple = polynomial / polynomial.gcd(polynomial.derivative())
    return sorted((z.real for z, _ in simple.complex_roots() if z.imag == 0), key=arb.mid)
