"""The functions of forms. Each rewriting first proves the condition that it needs."""

from collections.abc import Callable
from functools import reduce
from math import lcm, prod
from typing import Any

import sympy
from flint import fmpq

from ssx_verify.claims.algebra import signs
from ssx_verify.claims.algebra.balls import ABS, FLOOR, HARMONIC, LOG, OVER_GAMMA, Expression, U, V
from ssx_verify.claims.algebra.forms import (
    ANY,
    NEGATIVE,
    NOT_NEGATIVE,
    NOT_ZERO,
    POSITIVE,
    ZERO,
    Algebra,
    Atom,
    Form,
    TooLarge,
)
from ssx_verify.claims.numbers import Undecided

MOST_MULTIPLE = 24  # of an angle, that is written out


def unknown(shape: Expression, *arguments: Form) -> Form:
    """A function of which only this is used: equal arguments give equal values."""
    is_constant = not any(argument.variables for argument in arguments)
    form = arguments[0].algebra.apply(shape, arguments, is_real=False, is_smooth=is_constant)
    if is_constant and form.atoms and signs.value(form).is_finite():
        form.atoms[0].is_real = True
    return form


def exp(power: Form) -> Form:
    """A product with one factor for each term, so that exp(a + b) and exp(a) exp(b) agree."""
    result = power.algebra.number(1)
    for c, term in power.terms():
        atom = next((atom for atom in term.atoms if atom.form == term), None)
        imaginary = next((atom for atom in term.atoms if atom.shape is sympy.I), None)
        if atom and atom.shape == LOG and (atom.is_real or c.q == 1):
            result *= _root(atom.arguments[0], int(c.q)) ** int(c.p)
        elif imaginary and (angle := term * c / imaginary.form).is_real:
            cosine, sine = _turn(angle)
            result *= cosine + sine * imaginary.form
        else:
            facts = {"is_real": term.is_real, "is_smooth": signs.is_smooth(term)}
            sign = POSITIVE if term.is_real else NOT_ZERO
            part = _fraction(lambda q: sympy.exp(U / q), term, int(c.q), signs=sign, **facts)
            result *= part ** int(c.p)
    return result


def _fraction(shape: Callable[[int], Expression], u: Form, q: int, **facts: Any) -> Form:
    """exp(u/q) or u^(1/q), as a power of one atom for all the q that have been met."""
    met = u.algebra.known.setdefault(shape(2), {})
    u = next((earlier for earlier in met if not earlier - u), u)  # a new rule may have rewritten it
    coarse, old = met.get(u, (q, None))
    finest, new = lcm(coarse, q), old
    if old is None or finest > coarse:
        rule = (finest, u) if shape(2).is_Pow else None
        new = u.algebra.add(Atom(shape(finest), (u,), rule=rule, **facts))
        if old is not None:
            old.atoms[0].rule = 1, new ** (finest // coarse)
    met[u] = finest, new
    part: Form = new ** (finest // q)
    return part


def _root(u: Form, q: int) -> Form:
    """Of a form that is not negative."""
    if q == 1:
        return u
    is_positive = signs.of(u) == POSITIVE
    facts = {"signs": POSITIVE if is_positive else NOT_NEGATIVE}
    is_smooth = is_positive and signs.is_smooth(u)
    return _fraction(lambda q: U ** sympy.Rational(1, q), u, q, is_smooth=is_smooth, **facts)


def _parts(u: Form) -> list[tuple[Form, int]]:
    """Factors that are not negative, and their powers, of a form that is not negative."""
    content, factors = u.factors()
    primes = sympy.factorrat(sympy.Rational(abs(int(content.p)), int(content.q)), limit=1000)
    parts = [(u.algebra.number(int(prime)), int(power)) for prime, power in primes.items()]
    for factor, power in factors:
        if sign := signs.side(factor):
            parts.append((factor * sign, power))
        elif power % 2 == 0:
            parts.append((absolute(factor), power))
        else:
            return [(u, 1)]
    return parts


def log(u: Form) -> Form:
    algebra = u.algebra
    algebra.divisors.append(u)
    if not u:
        raise ZeroDivisionError
    if signs.side(u) != 1:
        return unknown(LOG, u)
    total = algebra.number(0)
    for part, power in _parts(u):
        atom = next((atom for atom in part.atoms if atom.form == part), None)
        if atom and isinstance(atom.shape, sympy.exp):
            total += algebra.applied(atom.shape.exp, *atom.arguments) * power
        elif atom and atom.shape.is_Pow and atom.shape.base == U and atom.shape.exp.is_Rational:
            total += log(atom.arguments[0]) * atom.shape.exp * power
        else:
            is_smooth = signs.is_smooth(part) and signs.of(part) == POSITIVE
            total += algebra.apply(LOG, (part,), is_smooth=is_smooth) * power
    return total


def power(base: Form, exponent: Form) -> Form | None:
    algebra, ratio = base.algebra, exponent.rational
    if ratio is not None and ratio < 0:
        algebra.divisors.append(base)
    if ratio is not None and ratio.q == 1:
        return base ** int(ratio.p)
    found = signs.of(base)
    if found == ZERO:
        if signs.of(exponent) == NEGATIVE:
            raise ZeroDivisionError
        return algebra.number(0) if signs.of(exponent) == POSITIVE else None
    if ratio is not None and found <= NOT_NEGATIVE:
        shares = ((part, ratio * count) for part, count in _parts(base))
        return prod((_root(u, int(c.q)) ** int(c.p) for u, c in shares), start=algebra.number(1))
    if exponent.is_whole and found == NEGATIVE:
        return _whole_power(algebra.number(-1), exponent) * exp(exponent * log(-base))
    if found <= NOT_ZERO:
        return exp(exponent * log(base))
    if exponent.is_whole and all(signs.side(term * c) == 1 for c, term in exponent.terms()):
        return _whole_power(base, exponent)
    if found == NOT_NEGATIVE and signs.side(exponent) == 1:
        return algebra.apply(U**V, (base, exponent), signs=NOT_NEGATIVE)
    return None


def _whole_power(base: Form, exponent: Form) -> Form:
    one = result = base.algebra.number(1)
    facts: dict[str, Any] = {"signs": NOT_NEGATIVE if signs.side(base) == 1 else ANY}
    if base == -one:
        facts = {"signs": NOT_ZERO, "between": (-one, one), "rule": (2, one), "is_whole": True}
    for c, term in exponent.terms():
        if term == one or (base == -one and c.p % 2 == 0):
            result *= base ** int(c.p)
        else:
            result *= base.algebra.apply(U**V, (base, term), is_real=base.is_real, **facts) ** int(
                c
            )
    return result


def absolute(u: Form) -> Form:
    if sign := signs.side(u):
        return u * sign
    content, factors = u.factors()
    result = u.algebra.number(abs(content))
    for factor, count in factors:
        rule = (2, factor**2) if factor.is_real else None
        if sign := signs.side(factor):
            result *= (factor * sign) ** count
        else:
            result *= u.algebra.apply(ABS, (factor,), signs=NOT_NEGATIVE, rule=rule) ** count
    return result


def _extreme(sign: int, *parts: Form) -> Form | None:
    if not all(part.is_real for part in parts):
        return None
    return reduce(lambda a, b: (a + b + absolute(a - b) * sign) / 2, parts)


def _step(u: Form, *values: Any) -> Form | None:
    """The first, second or third value, as u is below, at or above 0."""
    found = signs.of(u)
    return u * 0 + values[min(found) + 1] if len(found) == 1 else None


def floor(u: Form) -> Form | None:
    if u.rational is not None or not u.is_real:
        return u.algebra.number(u.rational.floor()) if u.is_real else None
    whole = sum((term * c.floor() for c, term in u.terms() if term.is_whole), u * 0)
    if whole and (rest := floor(u - whole)) is not None:
        return whole + rest
    if (near := signs.value(u)).is_finite() and abs(near) < 10**100:
        guess = near.mid().fmpq().floor()
        if signs.side(u - guess) == 1 and signs.of(u - guess - 1) == NEGATIVE:
            return u.algebra.number(guess)
    sign = NOT_NEGATIVE if signs.side(u) == 1 else ANY
    return u.algebra.apply(FLOOR, (u,), signs=sign, is_whole=True, between=(u - 1, u))


def _turn(angle: Form) -> tuple[Form, Form]:
    """Cosine and sine, from those of each term."""
    algebra, one = angle.algebra, angle.algebra.number(1)
    total = one, one * 0
    for c, term in angle.terms():
        # A second reading finds sin(x) as a multiple of the x/2 that the first one met later on.
        q = algebra.known[_turn, term] = lcm(int(c.q), algebra.known.get((_turn, term), 1))
        count = int(c * q) if abs(c * q) <= MOST_MULTIPLE else 1 if c > 0 else -1
        part = term * c / count
        if term == algebra.applied(sympy.pi) and q in (1, 2, 3, 4, 6) and count == c * q:
            x, y = (algebra.applied(f(sympy.pi / q)) for f in (sympy.cos, sympy.sin))
        else:
            facts = {
                "is_real": part.is_real,
                "is_smooth": signs.is_smooth(part),
                "between": (-one, one),
            }
            y = algebra.apply(sympy.sin(U), (part,), **facts)
            x = algebra.apply(sympy.cos(U), (part,), rule=(2, one - y**2), **facts)
        for _ in range(abs(count)):
            (cosine, sine), turn = total, y if count > 0 else -y
            total = cosine * x - sine * turn, sine * x + cosine * turn
    return total


def _levelling(shape: Expression, bound: Expression, u: Form) -> Form | None:
    """An odd, rising function that tends to `bound`."""
    if not u or not u.is_real:
        return None if u else u
    if u.top.leading_coefficient() < 0:
        return -u.algebra.applied(shape, -u)
    top = u.algebra.applied(bound)
    if shape.func is sympy.atan and u.rational == 1:
        return top / 2
    facts = {"signs": signs.of(u), "is_smooth": signs.is_smooth(u), "between": (-top, top)}
    return u.algebra.apply(shape, (u,), **facts)


def _shifted(
    shape: Expression, down: Callable[[Form, Form], Form], u: Form, *rest: Form, **facts: Any
) -> Form:
    """f(u), where f(v) = down(v, f(v + 1)). Of arguments a whole number apart, the top stays."""
    algebra = u.algebra

    def lowered(argument: Form, steps: int, value: Form) -> Form:
        for step in range(1, steps + 1):
            value = down(argument - step, value)
        return value

    for atom in list(algebra.atoms):
        if atom.shape == shape and not atom.rule and atom.arguments[1:] == rest:
            gap = (u - atom.arguments[0]).rational
            if gap is not None and gap.q == 1 and abs(gap) <= 100:
                if gap <= 0:
                    return lowered(atom.arguments[0], -int(gap), atom.form)
                higher = algebra.apply(shape, (u, *rest), **facts)
                atom.rule = 1, lowered(u, int(gap), higher)
                return higher
    return algebra.apply(shape, (u, *rest), **facts)


def over_gamma(u: Form) -> Form:
    """1/gamma(u), which has no pole, so that its recurrence has no exception."""
    if u.rational is not None and u.rational.q == 1:
        if u.rational > 20_000:
            raise TooLarge
        return u.algebra.number(fmpq(int(u.rational > 0), prod(range(1, int(u.rational)))))
    sign = POSITIVE if signs.of(u) == POSITIVE else ANY
    between = (u * 0, u**0) if u.is_whole else None
    return _shifted(OVER_GAMMA, Form.__mul__, u, signs=sign, is_real=u.is_real, between=between)


def _gamma(u: Form) -> Form:
    u.algebra.divisors.append(inverse := over_gamma(u))
    if not inverse:  # not to be left out as undefined, since 1/(-1)! is commonly read as 0
        raise Undecided("a factorial or a gamma function is taken at a pole")
    return inverse**-1


def _binomial(n: Form, k: Form) -> Form | None:
    if k.rational is not None and k.rational.q == 1 and k.rational < 1000:
        return prod((n - i for i in range(int(k.rational))), start=over_gamma(k + 1))
    if signs.of(n + 1) != POSITIVE:
        return None
    return _gamma(n + 1) * over_gamma(k + 1) * over_gamma(n - k + 1)


def _harmonic(n: Form, order: Form | None = None) -> Form | None:
    order = n.algebra.number(1) if order is None else order
    if not (order.is_whole and order.rational and n.is_whole and signs.side(n) == 1):
        return None
    s = int(order.rational)
    if n.rational is not None:
        n.algebra.spend(int(n.rational) * abs(s))
        return n.algebra.number(sum(fmpq(i) ** -s for i in range(1, int(n.rational) + 1)))
    return _shifted(HARMONIC, lambda v, above: above - (v + 1) ** -s, n, order, signs=NOT_NEGATIVE)


def polynomial_root(algebra: Algebra, root: Expression) -> Form:
    form = algebra.apply(root, (), is_real=bool(root.is_real), is_smooth=True)
    lead, *rest = root.poly.all_coeffs()
    lower = sum((form**power * c for power, c in enumerate(reversed(rest))), form * 0)
    form.atoms[0].rule = len(rest), -lower / lead
    return form


BY_KIND: dict[type, Callable[..., Form | None]] = {
    sympy.Pow: power,
    sympy.exp: exp,
    sympy.log: lambda u, base=None: (
        log(u) if base is None else log(u) * u.algebra.applied(1 / U, log(base))
    ),
    sympy.Abs: absolute,
    sympy.Max: lambda *parts: _extreme(1, *parts),
    sympy.Min: lambda *parts: _extreme(-1, *parts),
    sympy.sign: lambda u: _step(u, -1, 0, 1),
    sympy.Heaviside: lambda u, at_zero: _step(u, 0, at_zero, 1),
    sympy.floor: floor,
    sympy.cos: lambda u: _turn(u)[0],
    sympy.sin: lambda u: _turn(u)[1],
    sympy.atan: lambda u: _levelling(sympy.atan(U), sympy.pi / 2, u),
    sympy.erf: lambda u: _levelling(sympy.erf(U), sympy.S.One, u),
    sympy.gamma: _gamma,
    sympy.binomial: _binomial,
    sympy.RisingFactorial: lambda u, n: (
        _gamma(u + n) * over_gamma(u) if signs.of(u) == POSITIVE else None
    ),
    sympy.harmonic: _harmonic,
}
