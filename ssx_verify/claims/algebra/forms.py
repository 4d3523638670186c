"""Quotients of polynomials in atoms, such as (x exp(x) - 1)/log(x) in x, exp(x) and log(x).

Wherever an expression is defined, its form has the same value and a denominator that is not 0.
So a form that is 0 proves an identity, whatever relations between the atoms were overlooked.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property, reduce
from math import prod
from typing import Any

import sympy
from flint import fmpq, fmpq_mpoly_ctx

from ssx_verify.claims.algebra.balls import ARGUMENTS, Expression
from ssx_verify.claims.numbers import Undecided

Polynomial = Any
Signs = frozenset[int]  # holds every sign that is taken; for what is not real, only 0 counts
ANY, POSITIVE, NEGATIVE, ZERO = map(frozenset, ({-1, 0, 1}, {1}, {-1}, {0}))
NOT_NEGATIVE, NOT_POSITIVE, NOT_ZERO = ANY - NEGATIVE, ANY - POSITIVE, ANY - ZERO

MOST_ATOMS, MOST_DEGREE, MOST_BITS, MOST_WORK = 128, 4000, 2**20, 300_000
_RING: Any = fmpq_mpoly_ctx.get(("atom", MOST_ATOMS), "lex")
_ONE = _RING.constant(1)


def times(*factors: Signs) -> Signs:
    return reduce(lambda x, y: frozenset(a * b for a in x for b in y), factors, POSITIVE)


def plus(terms: Iterable[Signs]) -> Signs:
    total = ZERO
    for term in terms:
        if {-1, 1} <= total | term:
            return ANY
        total = frozenset(a or b for a in total for b in term)
    return total


class TooLarge(Undecided):
    def __init__(self, problem: str = "the algebra grows past its limit") -> None:
        super().__init__(problem)


@dataclass(eq=False)
class Atom:
    """A variable, or the function `shape` of U and V, at the given arguments."""

    shape: Expression
    arguments: tuple[Form, ...] = ()
    signs: Signs = ANY
    is_real: bool = True
    is_whole: bool = False
    is_smooth: bool = False  # real, with derivatives, at all values of its variables
    grows: bool = False  # a variable that tends to infinity, while older ones stand still
    between: tuple[Form, Form] | None = None
    rule: tuple[int, Form] | None = None  # this power of the atom equals that form
    form: Form = field(init=False, repr=False)
    index: int = field(init=False)

    @cached_property
    def variables(self) -> frozenset[Atom]:
        own = [self] if self.shape.is_Symbol else []
        return frozenset(own).union(*(argument.variables for argument in self.arguments))


class Algebra(ABC):
    """The atoms of one argument, what is known of them, and the work that it may still do."""

    def __init__(self, allowed: int = MOST_WORK) -> None:
        self.atoms: list[Atom] = []
        self.divisors: list[Form] = []  # what was read is defined where none of these is 0
        self.written: dict[Form, tuple[type, list[Form]]] = {}  # as a sum or a product
        self.signs: dict[Form, tuple[Signs, int]] = {}  # and the depth at which they were sought
        self.known: dict[Any, Any] = {}
        self.allowed, self.depth = allowed, 0

    # The modules that build on this one need one another: a sign may need a limit, and a limit
    # needs signs. They meet in these two methods.
    @abstractmethod
    def applied(self, shape: Expression, *arguments: Form) -> Form:
        """The form of a function of U and V, at these arguments."""

    @abstractmethod
    def signs_of(self, form: Form) -> Signs: ...

    def number(self, value: Any) -> Form:
        return Form(self, _RING.constant(fmpq(value.numerator, value.denominator)))

    def add(self, atom: Atom) -> Form:
        atom.index = len(self.atoms)
        if atom.index == MOST_ATOMS:
            raise TooLarge
        self.atoms.append(atom)
        atom.form = Form(self, _RING.gen(atom.index))
        return atom.form

    def variable(self, signs: Signs, name: object = None, **facts: Any) -> Form:
        """A new one, unless one was made under this name."""
        if name is None or name not in self.known:
            self.known[name] = self.add(Atom(sympy.Dummy(), (), signs, is_smooth=True, **facts))
        made: Form = self.known[name]
        return made

    def apply(self, shape: Expression, arguments: tuple[Form, ...], **facts: Any) -> Form:
        """The one atom of this shape and these arguments."""
        for atom in self.atoms:
            pairs = zip(atom.arguments, arguments, strict=True)
            if atom.shape == shape and not any(old - new for old, new in pairs):
                return atom.form + 0  # which applies its rule
        return self.add(Atom(shape, arguments, **facts))

    def spend(self, work: int) -> None:
        self.allowed -= work
        if self.allowed < 0:
            raise TooLarge


class Form:
    """top/bottom, in lowest terms. It is false if it is 0."""

    def __init__(self, algebra: Algebra, top: Polynomial, bottom: Polynomial = _ONE) -> None:
        if bottom.is_zero():
            raise ZeroDivisionError
        algebra.spend(len(top) + len(bottom))
        common = top.gcd(bottom) * bottom.leading_coefficient()
        self.algebra, self.top, self.bottom = algebra, top / common, bottom / common

    def _made(self, top: Polynomial, bottom: Polynomial) -> Form:
        """The quotient, with every atom's rule applied."""
        for atom in reversed(self.algebra.atoms):
            if atom.rule and max(p.degrees()[atom.index] for p in (top, bottom)) >= atom.rule[0]:
                return self._lowered(top, atom, *atom.rule) / self._lowered(
                    bottom, atom, *atom.rule
                )
        return Form(self.algebra, top, bottom)

    def _lowered(self, polynomial: Polynomial, atom: Atom, degree: int, value: Form) -> Form:
        parts = Form(self.algebra, polynomial).by_powers(atom).items()
        terms = (c * atom.form ** (p % degree) * value ** (p // degree) for p, c in parts)
        return sum(terms, self.algebra.number(0))

    def _paired(self, given: Any) -> Form:
        other = given if isinstance(given, Form) else self.algebra.number(given)
        self.algebra.spend(len(self.top) * len(other.top) // 50)
        return other

    def __add__(self, given: Any) -> Form:
        other = self._paired(given)
        top = self.top * other.bottom + other.top * self.bottom
        return self._made(top, self.bottom * other.bottom)

    def __mul__(self, given: Any) -> Form:
        other = self._paired(given)
        return self._made(self.top * other.top, self.bottom * other.bottom)

    def __truediv__(self, given: Any) -> Form:
        other = self._paired(given)
        return self._made(self.top * other.bottom, self.bottom * other.top)

    def __neg__(self) -> Form:
        return self * -1

    def __sub__(self, other: Any) -> Form:
        return self + -self._paired(other)

    def __pow__(self, power: int) -> Form:
        if power <= 1:
            one = self.algebra.number(1)
            return self if power == 1 else one / self**-power if power else one
        bits = max(c.height_bits() for c in self.top.coeffs() + self.bottom.coeffs()) - 1
        degree = max(self.top.total_degree(), self.bottom.total_degree())
        if degree * power > MOST_DEGREE or bits * power > MOST_BITS:
            raise TooLarge
        half = self ** (power // 2)
        return half * half * self ** (power % 2)

    def __bool__(self) -> bool:
        return not self.top.is_zero()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Form) and (self.top, self.bottom) == (other.top, other.bottom)

    def __hash__(self) -> int:
        return hash((len(self.top), self.top.total_degree(), self.top.leading_coefficient().p))

    @cached_property
    def atoms(self) -> list[Atom]:
        degrees = zip(self.algebra.atoms, self.top.degrees(), self.bottom.degrees(), strict=False)
        return [atom for atom, above, below in degrees if above > 0 or below > 0]

    @cached_property
    def variables(self) -> frozenset[Atom]:
        return frozenset().union(*(atom.variables for atom in self.atoms))

    @property
    def rational(self) -> Any:
        """Its value, if it has no atom; otherwise None."""
        return None if self.atoms else self.top.leading_coefficient()

    @property
    def signs(self) -> Signs:
        return self.algebra.signs_of(self)

    @property
    def is_real(self) -> bool:
        return all(atom.is_real for atom in self.atoms)

    @property
    def is_whole(self) -> bool:
        is_plain = self.bottom.is_one() and all(c.q == 1 for c in self.top.coeffs())
        return is_plain and all(atom.is_whole for atom in self.atoms)

    def halves(self) -> tuple[Form, Form]:
        return Form(self.algebra, self.top), Form(self.algebra, self.bottom)

    def monomials(self) -> Iterator[tuple[Any, list[tuple[Atom, int]]]]:
        """The numerator's terms, each a rational and powers of atoms."""
        self.algebra.spend(len(self.top))
        for powers, c in self.top.terms():
            yield c, [(a, int(powers[a.index])) for a in self.atoms if powers[a.index]]

    def terms(self) -> Iterator[tuple[Any, Form]]:
        """Rationals c and simple forms f, such that this is the sum of all c * f."""
        whole, rest = divmod(self.top, self.bottom)
        for polynomial, bottom in ((whole, _ONE), (rest, self.bottom)):
            for powers, c in polynomial.terms():
                yield c, Form(self.algebra, _RING.from_dict({powers: 1}), bottom)

    def by_powers(self, atom: Atom) -> dict[int, Form]:
        """The numerator's coefficients, as a polynomial in the atom."""
        groups: dict[int, dict[Any, Any]] = {}
        for powers, c in self.top.terms():
            rest = (*powers[: atom.index], 0, *powers[atom.index + 1 :])
            groups.setdefault(int(powers[atom.index]), {})[rest] = c
        return {p: Form(self.algebra, _RING.from_dict(terms)) for p, terms in groups.items()}

    def factors(self) -> tuple[Any, list[tuple[Form, int]]]:
        """A rational, and irreducible polynomials with their powers."""
        self.algebra.spend(10 * len(self.top) + int(self.top.total_degree()) ** 2 // 20)
        (above, tops), (below, bottoms) = self.top.factor(), self.bottom.factor()
        powers = [*tops, *((factor, -power) for factor, power in bottoms)]
        return above / below, [(Form(self.algebra, factor), int(p)) for factor, p in powers]

    def evaluate(self, number: Callable[[Any], Any], value: Callable[[Atom], Any]) -> Any:
        """In another arithmetic, which has `number` for a rational and `value` for an atom."""
        values = {atom: value(atom) for atom in self.atoms}

        def total(half: Form) -> Any:
            products = (
                prod((values[atom] ** power for atom, power in powers), start=number(c))
                for c, powers in half.monomials()
            )
            return sum(products, number(fmpq(0)))

        top, bottom = self.halves()
        return total(top) if self.bottom.is_one() else total(top) / total(bottom)

    def expression(self) -> Expression:
        def written(atom: Atom) -> Expression:
            parts = [argument.expression() for argument in atom.arguments]
            if isinstance(atom.shape, sympy.floor | sympy.Abs):  # or SymPy would go by its floats
                return atom.shape.func(*parts, evaluate=False)
            return atom.shape.xreplace(dict(zip(ARGUMENTS, parts, strict=False)))

        return self.evaluate(lambda c: sympy.Rational(int(c.p), int(c.q)), written)


def substituted(form: Form, variable: Atom, value: Form) -> Form:
    def moved(atom: Atom) -> Form:
        if atom is variable or variable not in atom.variables:
            return value if atom is variable else atom.form
        arguments = (substituted(part, variable, value) for part in atom.arguments)
        return form.algebra.applied(atom.shape, *arguments)

    result: Form = form.evaluate(form.algebra.number, moved)
    return result
