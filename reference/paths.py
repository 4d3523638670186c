"""The tree of outcomes: each way in which a run can go, and probabilities as sums over them."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, Literal, NamedTuple, TypeVar

from reference import process
from reference.distribution import ONE, ZERO, total
from reference.model import Instance, Starts
from reference.rounding import Offer
from reference.work import spend

Answer = TypeVar("Answer")


class Draw(NamedTuple):
    """One thing that chance decided, and its probability given what came before."""

    kind: Literal["alive", "expired", "heads", "tails", "service", "choice"]
    option: process.Action
    time: int  # for a service, its length
    chance: Fraction


class Start(NamedTuple):
    option: int
    time: int
    service: int


class ExpiryNotDrawn(BaseException):
    """A path was asked about an expiry that it leaves open. `evaluate` then draws it."""


class ImpossibleCondition(ZeroDivisionError):
    """Nothing is defined given an event of probability 0."""


class Path(NamedTuple):
    """One outcome. An expiry is drawn only as far as someone has asked about it."""

    instance: Instance
    expiries: tuple[tuple[int, int | None], ...]  # for each j, (a, b) with a < E_j <= b
    chance: Fraction = ONE
    draws: tuple[Draw, ...] = ()
    considerations: process.Started = ()
    starts: tuple[Start, ...] = ()

    def alive(self, option: int, time: int) -> bool:
        """A_{j,t}: E_j > t, whether or not j was selected."""
        chance = self._chance_alive(option, time)
        if chance not in (0, 1):
            raise ExpiryNotDrawn(option, time)
        return chance == 1

    def free(self, time: int) -> bool:
        """DF_t: a DM is free, before any start at that time."""
        return self.free_dms(time) > 0

    def considered(self, option: int, time: int) -> bool:
        """C_{j,t}. A policy that flips no coins considers just what it selects."""
        return (self.instance.index(option), time) in self.considerations

    def selected(self, option: int, time: int) -> bool:
        """Select_{j,t}."""
        return (self.instance.index(option), time) in (start[:2] for start in self.starts)

    @property
    def earned(self) -> Fraction:
        """The total pay; nothing if the run is overweight (Section 3.4)."""
        if self.room is not None and self.room < 0:
            return ZERO
        return sum((self.instance.options[j].pay(t, s) for j, t, s in self.starts), ZERO)

    @property
    def room(self) -> Fraction | None:
        if self.instance.capacity is None:
            return None
        return self.instance.capacity - sum(
            self.instance.options[j].weight for j, _, _ in self.starts
        )

    def free_dms(self, time: int) -> int:
        return self.instance.decision_makers - sum(t < time < t + s for _, t, s in self.starts)

    def _chance_alive(self, j: int, time: int) -> Fraction | int:
        after, by = self.expiries[self.instance.index(j)]
        if time <= after or (by and time >= by):
            return int(time <= after)
        p = self.instance.options[j].survival
        beyond = p(by) if by else ZERO
        return (p(time) - beyond) / (p(after) - beyond)

    def then(self, draw: Draw, **changes: Any) -> list["Path"]:
        """The path after one more draw, if that can happen."""
        spend(1 + (self.chance.denominator.bit_length() // 1000) ** 2)
        if draw.chance != 1:
            changes |= {"chance": self.chance * draw.chance, "draws": (*self.draws, draw)}
        return [self._replace(**changes)] if draw.chance else []

    def draw_expiry(self, j: int, time: int) -> list["Path"]:
        after, by = self.expiries[j]
        before, behind = self.expiries[:j], self.expiries[j + 1 :]
        alive = Draw("alive", j, time, Fraction(self._chance_alive(j, time)))
        expired = Draw("expired", j, time, 1 - alive.chance)
        return [
            *self.then(alive, expiries=(*before, (time, by), *behind)),
            *self.then(expired, expiries=(*before, (after, time), *behind)),
        ]

    def flip(self, j: int, time: int, coin: Fraction) -> list["Path"]:
        """On heads, j is considered."""
        heads = self.then(
            Draw("heads", j, time, coin), considerations=(*self.considerations, (j, time))
        )
        return heads + self.then(Draw("tails", j, time, 1 - coin))

    def select(self, options: list[int], time: int) -> list["Path"]:
        """Start the options, and draw their service times."""
        if not options:
            return [self]
        j, *others = options
        return [
            path
            for s, mass in self.instance.options[j].service.table
            for served in self.then(
                Draw("service", j, s, mass), starts=(*self.starts, Start(j, time, s))
            )
            for path in served.select(others, time)
        ]


Event = Callable[[Path], object]


def root(instance: Instance) -> Path:
    return Path(instance, ((1, None),) * len(instance))


def evaluate(
    paths: list[Path], function: Callable[[Path], Answer]
) -> Iterator[tuple[Path, Answer]]:
    """The function on each path. Where it asks about an open expiry, the path splits in two."""
    spend(len(paths) // 8)
    pending = paths[::-1]
    while pending:
        path = pending.pop()
        try:
            yield path, function(path)
        except ExpiryNotDrawn as question:
            pending += reversed(path.draw_expiry(*question.args))


def split(paths: list[Path], event: Event) -> tuple[list[Path], list[Path]]:
    """The paths on which the event happens, and the others."""
    sides: tuple[list[Path], list[Path]] = [], []
    for path, happens in evaluate(paths, event):
        sides[0 if happens else 1].append(path)
    return sides


@dataclass
class Run:
    """Every path of a policy. One that rounds an x also has its offers and its coins."""

    instance: Instance
    paths: list[Path]
    offers: dict[tuple[int, int], Offer] = field(default_factory=dict)
    coins: Starts = field(default_factory=dict)  # as computed; one over 1 is flipped as 1

    @property
    def value(self) -> Fraction:
        return total(path.chance * path.earned for path in self.paths)

    def probability(self, event: Event, given: Event | None = None) -> Fraction:
        """Pr(event | given)."""
        paths, condition = self._given(given)
        return total(path.chance for path in split(paths, event)[0]) / condition

    def mean(
        self, quantity: Callable[[Path], Fraction | int], given: Event | None = None
    ) -> Fraction:
        """E[quantity | given]."""
        paths, condition = self._given(given)
        return total(path.chance * amount for path, amount in evaluate(paths, quantity)) / condition

    def _given(self, event: Event | None) -> tuple[list[Path], Fraction]:
        if event is None:
            return self.paths, ONE
        paths, _ = split(self.paths, event)
        if not paths:
            raise ImpossibleCondition
        return paths, total(path.chance for path in paths)
