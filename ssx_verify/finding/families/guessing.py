"""From exact values to a formula in k. Whatever comes out of here is a guess.

The formula is (P0 + P1 b1 + ...)/Q, with polynomials in k that linear algebra finds. The terms b,
such as (1 - 1/2k)^k, come from the family: from its chances and coins, and from the denominators of
its values, in which a k-th power leaves its mark.
"""

from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from functools import lru_cache
from itertools import combinations, islice, pairwise, product
from math import exp, gcd, inf, log, prod
from typing import Any, NamedTuple

import sympy
from flint import fmpq, fmpq_mat, fmpz_poly, nmod_mat

from reference.distribution import ZERO
from ssx_verify.finding.families.patterns import K

Values = Mapping[int, Fraction]
PRIME = 2**61 - 1
MOST_BASES, IN_PAIRS, IN_TRIPLES = 200, 16, 8


class Power(NamedTuple):
    """(top(k)/bottom(k))^k, for polynomials given by their coefficients, the lowest first."""

    top: tuple[int, ...]
    bottom: tuple[int, ...] = (1,)

    def at(self, k: int) -> Fraction:
        top, bottom = (sum(c * k**p for p, c in enumerate(half)) for half in self)
        return Fraction(top, bottom or 1) ** k

    @property
    def expression(self) -> Any:
        top, bottom = (sum(c * K**p for p, c in enumerate(half)) for half in self)
        if len(self.top) == len(self.bottom) > 1 and self.top[-1] == self.bottom[-1]:
            return (1 - sympy.factor(1 - top / bottom)) ** K
        return sympy.factor(sympy.sympify(top) / bottom) ** K


class Named(NamedTuple):
    expression: Any

    def at(self, k: int) -> Fraction:
        return Fraction(self.expression.subs(K, k))


Term = Power | Named
_UNIT = Power((1,))


@lru_cache(100_000)
def _modular(term: Term, k: int) -> int:
    return _residue(term.at(k))


def _residue(number: Fraction) -> int:
    return number.numerator * pow(number.denominator, PRIME - 2, PRIME) % PRIME


def _terms(values: Values, chances: Iterable[Any]) -> list[Term]:
    """The likeliest first."""
    ks = sorted(values)[-5:]
    left = {k: values[k].denominator for k in ks}
    lines = [(b, a) for a in range(1, 9) for b in range(-6, 7) if gcd(a, b) == 1]
    factors = []
    for factor in [*lines, *((prime,) for prime in sympy.primerange(100))]:
        size = {k: int(fmpz_poly(list(factor))(k)) for k in ks}
        # At some k, a base's numerator may cancel a 2 or a 3 of its denominator.
        core = {k: n // gcd(n, 6**9) if len(factor) > 1 else n for k, n in size.items() if n > 0}
        while sum(n > 1 for n in core.values()) > 2:
            if any(left[k] % core[k] ** (k // 2) for k in core):
                break
            factors.append(fmpz_poly(list(factor)))
            left = {k: left[k] // gcd(left[k], size[k] ** k) for k in ks}
    parts = (some for n in range(1, 6) for some in combinations(factors[:8], n))
    bottoms = {tuple(map(int, prod(some, start=fmpz_poly(1)).coeffs())) for some in parts}
    bases = {base for bottom in bottoms for base in islice(_below_one(bottom), MOST_BASES)}
    found: list[Term] = [base for _, base in sorted(bases)[:MOST_BASES]]
    if factors:
        found[:0] = [_power(base) for chance in chances for base in (1 - chance, chance)]
    first, last = values[ks[0]], values[ks[-1]]
    sizes = (abs(v.numerator) // (v.denominator if factors else 1) + 1 for v in (first, last))
    early, late = map(log, sizes)
    if (growth := round(exp(min((late - early) / (ks[-1] - ks[0]), 9)))) > 1:
        found[:0] = [Power((max(base, 2),)) for base in (growth, growth - 1, growth + 1)]
        found += [Power((0, 1))]
    if all(last.denominator % p == 0 for p in sympy.primerange(ks[-1] // 2 + 1, ks[-1])):
        found[:0] = [Named(sympy.harmonic(K)), Named(1 / sympy.factorial(K))]
    return list(dict.fromkeys(found))


def _power(base: Any) -> Power:
    halves = (sympy.Poly(half, K).all_coeffs()[::-1] for half in sympy.fraction(sympy.cancel(base)))
    return Power(*(tuple(map(int, half)) for half in halves))


def _below_one(bottom: tuple[int, ...]) -> Iterator[tuple[int, Power]]:
    """Bases 1 - gap/bottom between 0 and 1, each with a measure of how far-fetched it is."""
    *lower, lead = bottom
    spread = sorted(range(-max(map(abs, bottom)) - 1, max(map(abs, bottom)) + 2), key=abs)
    for gap in product(range(lead + 1), *[spread] * len(lower)):
        top = fmpz_poly(list(bottom)) - fmpz_poly(list(gap[::-1]))
        is_reduced = top.gcd(fmpz_poly(list(bottom))) == 1
        if is_reduced and 0 < top(10**6) < fmpz_poly(list(bottom))(10**6):
            oddness = sum(map(abs, gap)) + 2 * bool(gap[0]) * len(lower) + len(bottom)
            yield oddness, Power(tuple(map(int, top.coeffs())), bottom)


def _shapes(terms: list[Term]) -> Iterator[tuple[tuple[Term, ...], tuple[Term, ...]]]:
    """The terms of a numerator and of a denominator."""
    yield from (((_UNIT, term), (_UNIT,)) for term in terms)
    yield from (((_UNIT, term), (_UNIT, term)) for term in terms[:IN_PAIRS])
    for size, most in ((2, IN_PAIRS), (3, IN_TRIPLES)):
        yield from (((_UNIT, *some), (_UNIT,)) for some in combinations(terms[:most], size))


def rational_function(values: Values) -> Any:
    """The simplest quotient of polynomials through the values, with one to spare; or None."""
    return _fit(values, (_UNIT,), (_UNIT,))


def formula(values: Values, chances: Iterable[Any]) -> Any:
    """The same with further terms. `chances` are formulas whose k-th powers may be among them."""
    if (found := rational_function(values)) is not None or len(values) < 5:
        return found
    fits = (_fit(values, *shape) for shape in _shapes(_terms(values, chances)))
    return next((found for found in fits if found is not None), None)


def _fit(values: Values, above: tuple[Term, ...], below: tuple[Term, ...]) -> Any:
    def rows(width: int, entries: Iterable[list[Any]]) -> list[list[Any]]:
        return [
            [entry * k**power for entry in row for power in range(width)]
            for k, row in zip(values, entries, strict=True)
        ]

    def is_solvable(width: int) -> bool:  # modulo a prime, which is far quicker
        matrix = nmod_mat(rows(width, residues), PRIME)
        return bool(matrix.rank() < matrix.ncols())

    residues = [
        [_modular(t, k) for t in above] + [-_residue(v) * _modular(t, k) for t in below]
        for k, v in values.items()
    ]
    widest = len(values) // (len(above) + len(below))
    if not widest or not is_solvable(widest):
        return None
    width = next(filter(is_solvable, range(1, widest + 1)))
    exact = ([t.at(k) for t in above] + [-v * t.at(k) for t in below] for k, v in values.items())
    matrix = fmpq_mat([[fmpq(*e.as_integer_ratio()) for e in row] for row in rows(width, exact)])
    solutions, count = matrix.numer_denom()[0].nullspace()
    polynomials = [
        sum(int(solutions[place * width + power, 0]) * K**power for power in range(width))
        for place in range(len(above) + len(below))
    ]
    common = next((p for p in polynomials[len(above) :] if p != 0), None)
    if not count or common is None:
        return None
    parts = [
        sympy.factor(p / common) * t.expression
        for p, t in zip(polynomials, above + below, strict=True)
    ]
    return sum(parts[: len(above)]) / sum(parts[len(above) :])


def keeps_swinging(values: Values) -> bool:
    """Whether the later values rise and fall, by about as much as the earlier ones or more."""
    steps = [values[b] - values[a] for a, b in pairwise(sorted(values))]
    halves = steps[: len(steps) // 2], steps[len(steps) // 2 :]
    early, late = (min(max([ZERO, *half]), -min([ZERO, *half])) for half in halves)
    return late > early * Fraction(9, 10)


def extrapolated(values: Values) -> float:
    """Where the values seem to tend: by the rule whose answers for the last few k agree best."""
    ks = sorted(values)
    rules = [[values[k] for k in ks]]
    for order in range(1, min(len(ks) - 2, 7)):  # Richardson's, for an error in powers of 1/k
        windows = zip(rules[-1], rules[-1][1:], ks, ks[order:], strict=False)
        rules.append([(b * late - a * early) / (late - early) for a, b, early, late in windows])
    if len(ks) > 5:  # the same from values far apart, which is steadier if they are uneven
        apart = ((ks[(place - 1) // 2], ks[place]) for place in range(1, len(ks)))
        rules.append([(values[b] * b - values[a] * a) / (b - a) for a, b in apart])
    shrinking = rules[0]
    while len(shrinking) >= 5:  # Aitken's, for an error that shrinks by a factor
        triples = zip(shrinking, shrinking[1:], shrinking[2:], strict=False)
        shrinking = [
            c - (c - b) ** 2 / (c - 2 * b + a) if c + a != 2 * b else c for a, b, c in triples
        ]
        rules.append(shrinking := [number.limit_denominator(10**30) for number in shrinking])
    best = min(rules, key=lambda answers: max(answers[-3:]) - min(answers[-3:]))[-1]
    best = max(best, ZERO) if min(values.values()) >= 0 else best
    return float(best) if abs(best) < 10**300 else inf if best > 0 else -inf
