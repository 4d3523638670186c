"""Random times: a finite table, which an expiry may follow with a tail."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import inf

ZERO, ONE = Fraction(0), Fraction(1)


@dataclass(frozen=True)
class Distribution:
    """`table` holds (time, probability) in order of time. Whatever outlives the table then
    ends with probability `hazard` at each step: never, if that is 0."""

    table: tuple[tuple[int, Fraction], ...]
    hazard: Fraction = ZERO

    @cached_property
    def last(self) -> int:
        """The last time in the table; the tail starts after it."""
        return self.table[-1][0] if self.table else 1

    @cached_property
    def leftover(self) -> Fraction:
        """The probability of outliving the table."""
        return self.tail(self.last)

    @property
    def is_sure(self) -> bool:
        return len(self.table) == 1 and not self.leftover

    def tail(self, time: int) -> Fraction:
        """Pr(X > time): the paper's p_j for an expiry, and its F-bar for a service."""
        if time > self.last and not self.hazard:
            return self.leftover
        if time > self.last:
            return self.leftover * (1 - self.hazard) ** (time - self.last)
        return ONE - sum(mass for at, mass in self.table if at <= time)

    def mean(self) -> Fraction:
        """E[X], the tail included. That of an expiry which may be "never" is `math.inf`."""
        if self.leftover and not self.hazard:
            return inf  # type: ignore[return-value]
        in_tail = self.leftover * (self.last + 1 / self.hazard) if self.hazard else ZERO
        return sum((time * mass for time, mass in self.table), in_tail)


def surely(time: int) -> Distribution:
    return Distribution(((time, ONE),))


def total(numbers: Iterable[Fraction]) -> Fraction:
    """The sum. Probabilities often share a denominator, and those are quicker to add first."""
    numerators: dict[int, int] = defaultdict(int)
    for number in numbers:
        numerators[number.denominator] += number.numerator
    return sum((Fraction(n, d) for d, n in numerators.items()), ZERO)
