"""Random times: a finite table, which an expiry may follow with a tail."""

from dataclasses import dataclass
from fractions import Fraction
from math import inf

from reference.support.rationals import printable
from reference.support.work import remembered_by_time
from reference.support.written import Writable

ZERO, ONE = Fraction(0), Fraction(1)


@dataclass(frozen=True)
class Distribution(Writable):
    """`table` holds (time, probability) in order of time. Whatever outlives the table then
    ends with probability `hazard` at each step: never, if that is 0."""

    table: tuple[tuple[int, Fraction], ...]
    hazard: Fraction = ZERO

    @property
    def last(self) -> int:
        """The last time in the table; the tail starts after it."""
        return self.table[-1][0] if self.table else 1

    @property
    def leftover(self) -> Fraction:
        """The probability of outliving the table."""
        return self.tail(self.last)

    @property
    def is_sure(self) -> bool:
        return len(self.table) == 1 and not self.leftover

    @remembered_by_time
    def tail(self, time: int) -> Fraction:
        """Pr(X > time): the paper's p_j for an expiry, and its F-bar for a service."""
        if time > self.last and not self.hazard:
            return self.leftover
        if time > self.last:
            return printable(self.leftover * (1 - self.hazard) ** (time - self.last))
        return printable(ONE - sum(mass for at, mass in self.table if at <= time))

    def mean(self) -> Fraction:
        """E[X], the tail included. That of an expiry which may be "never" is `math.inf`."""
        if self.leftover and not self.hazard:
            return inf  # type: ignore[return-value]
        in_tail = self.leftover * (self.last + 1 / self.hazard) if self.hazard else ZERO
        return printable(sum((time * mass for time, mass in self.table), in_tail))
