"""All that a climb needs of the points that it visits: how to move, and what it reads there."""

from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from typing import Generic, NamedTuple, TypeVar

Point = TypeVar("Point", bound=Hashable)

KEPT = 6


class Moves(ABC, Generic[Point]):
    """How to get about among the points. Only the first three methods are needed."""

    @abstractmethod
    def fresh(self) -> Point:
        """A random point."""

    @abstractmethod
    def neighbour(self, point: Point) -> Point:
        """A random point nearby."""

    @abstractmethod
    def length(self, point: Point) -> int:
        """The bits that it takes to write the point down."""

    def crowded(self) -> Point:
        """A random point with many parts, for a search that is stuck."""
        return self.fresh()

    def leap(self, point: Point) -> Point:
        """A point further off, from which a new climb may do better."""
        return self.neighbour(point)

    def tidier(self, point: Point) -> Iterator[Point]:
        """Each way to shed a part."""
        return iter(())


class Reading(NamedTuple):
    """All that a climb learns of a point."""

    score: float  # the logarithm of a ratio; infinite where there is none
    work: int
    stopped: bool = False  # it needed more work than it was allowed
    niche: Hashable = None  # if given, it tells apart points that have the same score


@dataclass(frozen=True)
class Found(Generic[Point]):
    reading: Reading
    point: Point

    @property
    def score(self) -> float:
        return self.reading.score


def best_few(found: list[Found[Point]]) -> list[Found[Point]]:
    """One for each level of the score, or the list would fill with copies of one point."""
    worst_first = sorted(found, key=lambda entry: entry.reading[:2], reverse=True)
    levels = {f"{entry.score:.2g}": entry for entry in worst_first}
    return list(reversed(levels.values()))[:KEPT]
