"""The signs that a form can take. Each rule gives a set that holds them all, at worst ANY."""

from collections.abc import Callable, Iterator
from itertools import pairwise
from random import Random
from typing import Any

import sympy
from flint import arb, ctx, fmpq, fmpq_poly

from ssx_verify.claims.algebra import limits
from ssx_verify.claims.algebra.balls import ARGUMENTS, LOG, NoEnclosure, U, ball, real_roots
from ssx_verify.claims.algebra.forms import (
    ANY,
    NEGATIVE,
    NOT_NEGATIVE,
    NOT_POSITIVE,
    NOT_ZERO,
    POSITIVE,
    ZERO,
    Atom,
    Form,
    Signs,
    plus,
    substituted,
    times,
)
from ssx_verify.claims.numbers import Undecided

MOST_DEPTH, SAMPLES = 7, 8


def _raised(signs: Signs, power: int) -> Signs:
    return frozenset(sign ** abs(power) for sign in signs if sign or power >= 0) or ANY


def side(form: Form) -> int:
    """1 if the form is never negative, -1 if it is never positive, and 0 if neither is known."""
    found = of(form)
    return 1 if found <= NOT_NEGATIVE else -1 if found <= NOT_POSITIVE else 0


def of(form: Form) -> Signs:
    """If the form's newest variable grows, these are its signs from some point on."""
    if form.rational is not None:
        return frozenset({(form.rational > 0) - (form.rational < 0)})
    algebra = form.algebra
    found, depth = algebra.signs.get(form, (ANY, MOST_DEPTH + 1))
    if len(found) > 1 and algebra.depth < depth:  # with more depth left, it may go better
        algebra.signs[form] = found, algebra.depth
        found &= _found(form)
        algebra.signs[form] = found, algebra.depth
    return found


def _newest(form: Form) -> Atom | None:
    return max(form.variables, key=lambda atom: atom.index, default=None)


def _found(form: Form) -> Signs:
    newest, found = _newest(form), ANY
    if newest and newest.grows:
        found = limits.final_signs(form, newest)
    if found != ANY or not form.is_real:
        return found
    top, bottom = form.halves()
    if len(found := times(_by_terms(top), _raised(_by_terms(bottom), -1))) == 1:
        return found
    seen = {sign for sample in range(SAMPLES if newest else 1) for sign in _seen(form, sample)}
    if len(seen) == 2 or (seen and not newest):
        return ANY if newest else frozenset(seen)
    rules = _rules(form)
    while found >= NOT_ZERO and (rule := next(rules, None)) is not None:
        found &= rule
    return found


def _seen(form: Form, sample: int) -> set[int]:
    for bits in (64,) if form.variables else (64, 1024):
        with ctx.workprec(bits):
            near = value(form, sample)
        if near.is_finite() and not near.contains(0):
            return {1 if near > 0 else -1}
    return set()


def value(form: Form, sample: int = 0) -> Any:
    """A ball around its value at one of some fixed points."""

    def of_atom(atom: Atom) -> Any:
        if not atom.shape.is_Symbol:
            parts = (value(argument, sample) for argument in atom.arguments)
            return ball(atom.shape, dict(zip(ARGUMENTS, parts, strict=False)))
        pick = Random(100 * sample + atom.index).choice
        size = (
            10**6 if atom.grows else pick([1, 2, 3, 7, 40] + [0.01, 0.3, 0.8] * (not atom.is_whole))
        )
        return arb(size * pick(sorted(atom.signs if sample % 2 else atom.signs - ZERO)))

    try:
        return form.evaluate(arb, of_atom)
    except NoEnclosure:
        return arb.nan()


def _by_terms(polynomial: Form) -> Signs:
    return plus(
        times(POSITIVE if c > 0 else NEGATIVE, *(_raised(_of_atom(a), p) for a, p in powers))
        for c, powers in polynomial.monomials()
    )


def _rules(form: Form) -> Iterator[Signs]:
    top, bottom = form.halves()
    if form.bottom.is_one() and len(form.atoms) == 1 and form.atoms[0].variables:
        yield _between_roots(form)
    if form in form.algebra.written:
        kind, parts = form.algebra.written[form]
        yield plus(map(of, parts)) if kind is sympy.Add else times(*map(of, parts))
    if not form.bottom.is_one():
        yield times(of(top), _raised(of(bottom), -1))
    content, factors = form.factors()
    if [power for _, power in factors] != [1]:
        yield times(of(form.algebra.number(content)), *(_raised(of(f), p) for f, p in factors))
        return
    for atom in reversed(form.atoms):
        yield from _as_polynomial_in(atom, form.by_powers(atom))
    # A sign that comes once a variable has grown may come later and later as another one moves.
    stands_still = not any(variable.grows for variable in form.variables)
    if stands_still and is_smooth(form) and any(a.arguments and a.variables for a in form.atoms):
        for variable in sorted(form.variables, key=lambda atom: -atom.index):
            if variable.signs <= NOT_NEGATIVE:
                yield _deeper(_by_slope, form, variable)
    for atom in reversed(form.atoms):
        terms = form.by_powers(atom).items()
        yield plus(times(of(part), _raised(_of_atom(atom), power)) for power, part in terms)


def _deeper(rule: Callable[..., Signs], form: Form, *arguments: Any) -> Signs:
    """For a rule that leads to a form that is no simpler, and so might go on for ever."""
    form.algebra.depth += 1
    try:
        return rule(form, *arguments)
    except (Undecided, ZeroDivisionError):
        return ANY
    finally:
        form.algebra.depth -= 1


def _of_atom(atom: Atom) -> Signs:
    if atom.shape == LOG:
        return of(atom.arguments[0] - 1)
    return atom.signs if atom.variables else frozenset(_seen(atom.form, 0)) or atom.signs


def coefficients(form: Form) -> Any:
    """The numerator of a form with one atom, as a polynomial in that."""
    parts = {power: c.rational for power, c in form.by_powers(form.atoms[0]).items()}
    return fmpq_poly([parts.get(power, 0) for power in range(max(parts) + 1)])


def _between_roots(form: Form) -> Signs:
    """A polynomial keeps its sign between two roots, so one point in each gap shows them all."""
    (atom,), polynomial = form.atoms, coefficients(form)
    form.algebra.spend(polynomial.degree() ** 2)
    allowed, roots = _of_atom(atom), real_roots(polynomial)
    if any(root.rad() > 0.1 or (root.contains(0) and not root.is_zero()) for root in roots):
        return ANY
    ends = sorted({fmpq(0), *(end.fmpq() for r in roots for end in (r.lower(), r.upper()))})
    if atom.is_whole:
        points = [end.floor() + step for end in ends for step in (-1, 0, 1)]
    else:
        points = [fmpq(0), ends[0] - 1, ends[-1] + 1, *((a + b) / 2 for a, b in pairwise(ends))]
    heights = [polynomial(point) for point in points if (point > 0) - (point < 0) in allowed]
    if not atom.is_whole:
        heights += [0 for root in roots if (root > 0) - (root < 0) in allowed]
    return frozenset((height > 0) - (height < 0) for height in heights)


def _as_polynomial_in(atom: Atom, parts: dict[int, Form]) -> Iterator[Signs]:
    degree, zero = max(parts), atom.form * 0
    a, b, c = (parts.get(power, zero) for power in (2, 1, 0))
    if degree == 2 and of(a) <= NOT_ZERO and of(room := a * c * 4 - b * b) <= NOT_NEGATIVE:
        yield times(of(a), of(room) | POSITIVE)
    if degree == 1 and atom.between:
        first, last = (of(b * end + c) for end in atom.between)
        yield ANY if first | last >= NOT_ZERO else first | last
    if len(parts) != 2 or not c:
        return
    lead, is_power = (
        parts[degree],
        isinstance(atom.shape, sympy.exp) or (atom.rule and atom.signs == POSITIVE),
    )
    if atom.rule and atom.rule[0] == 2 and atom.signs <= NOT_NEGATIVE:
        # Of the terms b * root and c, the one with the larger square decides.
        excess, of_root = of(b * b * atom.rule[1] - c * c), times(of(b), atom.signs)
        is_opposed = times(of_root, of(c)) <= NOT_POSITIVE
        tie = ZERO if is_opposed else (of_root & of(c)) | ZERO
        yield frozenset().union(*({1: of_root, -1: of(c), 0: tie}[sign] for sign in excess))
    elif is_power and times(of(lead), of(c)) == NEGATIVE:  # the larger logarithm decides
        yield times(of(lead), _deeper(_of_log, -lead * atom.form**degree / c))


def _of_log(form: Form) -> Signs:
    return of(form.algebra.applied(LOG, form))


def is_smooth(form: Form) -> bool:
    smooth_atoms = form.is_real and all(atom.is_smooth or not atom.variables for atom in form.atoms)
    return smooth_atoms and 0 not in of(form.halves()[1])


def derivative(form: Form, variable: Atom) -> Form:
    """Of a smooth form."""

    def of_atom(atom: Atom) -> Form:
        if atom is variable:
            return form.algebra.number(1)
        (inner,) = atom.arguments
        return form.algebra.applied(atom.shape.diff(U), inner) * derivative(inner, variable)

    def of_half(half: Form) -> Form:
        moving = (atom for atom in half.atoms if variable in atom.variables)
        slopes = (of_atom(a) * Form(form.algebra, half.top.derivative(a.index)) for a in moving)
        return sum(slopes, half * 0)

    top, bottom = form.halves()
    return (of_half(top) - form * of_half(bottom)) / bottom


def _by_slope(form: Form, variable: Atom) -> Signs:
    """On the positive numbers, a function keeps the sign of an end if it moves away from 0."""
    algebra = form.algebra
    if variable.signs != POSITIVE or variable.is_whole:
        inside = of(substituted(form, variable, algebra.variable(POSITIVE, ("real", variable))))
        return inside if inside == ANY else inside | of(substituted(form, variable, form * 0))
    # Once a logarithm stands alone, the derivative is rid of it.
    for atom in form.atoms:
        if atom.shape in (LOG, sympy.atan(U)) and variable in atom.variables:
            parts = form.by_powers(atom)
            if max(parts) == 1 and len(of(parts[1]) & NOT_ZERO) == len(of(parts[1])) == 1:
                if (found := _from_an_end(form / parts[1], variable)) != ANY:
                    return times(of(parts[1]), found)
                break
    return _from_an_end(form, variable)


def _from_an_end(form: Form, variable: Atom) -> Signs:
    slope, far = of(derivative(form, variable)), ("far", _newest(form))
    for way in (1, -1) if not slope >= NOT_ZERO else ():
        t = form.algebra.variable(POSITIVE, far, grows=True)
        end = limits.of(substituted(form, variable, t**-way), t.atoms[0])
        if isinstance(end, Form):
            found = plus([of(end), times(slope, frozenset({way}))])
            if found != ANY:
                return found
    return ANY
