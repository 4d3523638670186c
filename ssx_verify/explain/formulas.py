"""Numbers that remember how they were computed.

While its working is recorded, a claim computes with `Traced` fractions. So each side of a
comparison arrives as a formula, whose leaves are the quantities that need explaining.
"""

import operator
from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

from gmpy2 import mpq

from ssx_verify.model.instance import Instance
from ssx_verify.model.listening import arithmetic

MOST_TERMS = 150


@dataclass(frozen=True)
class PlainNumber:
    """A constant; or a number that came about in a way that was not seen."""

    value: Any


@dataclass(frozen=True)
class Symbol:
    """An input, such as a parameter or an entry of x."""

    value: Fraction
    text: str
    code: str


@dataclass(frozen=True)
class Quantity:
    """A number that gets a step of its own, such as a probability or an optimum."""

    value: Any
    explain: Callable[..., Any]  # gives the `Explanation`, from the sheet and the arguments
    arguments: tuple[Any, ...]
    instance: Instance | None = None

    @property
    def key(self) -> Hashable:
        """Equal for the same question asked twice."""
        return self.explain, *(a if _is_hashable(a) else id(a) for a in self.arguments)


class Operation(NamedTuple):
    value: Any
    sign: str  # one of + - * / ** with two operands, or "-" or "abs" with one
    operands: tuple["Formula", ...]
    terms: int


class Lengthy(NamedTuple):
    """What is left of a formula that grew too long to write out."""

    value: Any
    quantities: tuple[Quantity, ...]


Formula = PlainNumber | Symbol | Quantity | Operation | Lengthy


def _is_hashable(argument: object) -> bool:
    try:
        hash(argument)
    except TypeError:
        return False
    return True


def quantities(formula: Formula) -> Iterator[Quantity]:
    if isinstance(formula, Quantity):
        yield formula
    elif isinstance(formula, Lengthy):
        yield from formula.quantities
    elif isinstance(formula, Operation):
        for operand in formula.operands:
            yield from quantities(operand)


def combined(value: Any, sign: str, operands: tuple[Formula, ...]) -> Formula:
    if all(isinstance(operand, PlainNumber) for operand in operands):
        return PlainNumber(value)
    if sign == "+" and operands[0] == PlainNumber(0):  # as `sum` begins
        return operands[1]
    terms = sum(o.terms if isinstance(o, Operation) else 1 for o in operands) + 1
    made = Operation(value, sign, operands, terms)
    if terms > MOST_TERMS or any(isinstance(operand, Lengthy) for operand in operands):
        return Lengthy(value, tuple(quantities(made))[:MOST_TERMS])
    return made


def _told(sign: str, function: Callable[..., Any], reflected: bool = False) -> Any:
    @arithmetic(sign, reflected)
    def method(*given: Any) -> Any:
        return function(*map(untraced, given[::-1] if reflected else given))

    return method


class Traced(Fraction):
    """A Fraction in every way. Once the recording is over, its arithmetic gives plain ones."""

    formula: Formula | None = None

    __add__, __radd__ = _told("+", operator.add), _told("+", operator.add, True)
    __sub__, __rsub__ = _told("-", operator.sub), _told("-", operator.sub, True)
    __mul__, __rmul__ = _told("*", operator.mul), _told("*", operator.mul, True)
    __truediv__, __rtruediv__ = _told("/", operator.truediv), _told("/", operator.truediv, True)
    __pow__, __rpow__ = _told("**", operator.pow), _told("**", operator.pow, True)
    __neg__, __abs__ = _told("-", operator.neg), _told("abs", operator.abs)

    def __mpq__(self) -> Any:  # GMP takes no subclass of Fraction without it
        return mpq(self.numerator, self.denominator)

    def __repr__(self) -> str:
        return repr(untraced(self))

    def __reduce__(self) -> tuple[Any, ...]:
        return Fraction, (self.numerator, self.denominator)


def traced(formula: Formula) -> Traced:
    number = Traced(formula.value)
    number.formula = formula
    return number


def untraced(number: Any) -> Any:
    return Fraction(number) if isinstance(number, Traced) else number
