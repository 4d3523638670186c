"""The problem of Section 1.1, with its extensions. Time starts at 1; options count from 0."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from reference.distribution import ONE, ZERO, Distribution

Starts = dict[tuple[int, int], Fraction]  # (option, time) -> probability: the LP's x


@dataclass(frozen=True)
class Option:
    """It can be started at t if `release` <= t < E_j, and pays if t + S_j <= `deadline`."""

    value: Fraction  # v_j
    service: Distribution  # S_j
    expiry: Distribution  # E_j
    name: str | None = None
    deadline: int | None = None
    weight: Fraction = ONE  # what it takes of a capacity
    release: int = 1
    value_from: tuple[tuple[int, Fraction], ...] = ()  # (time, the value of a start from then on)

    def survival(self, time: int) -> Fraction:
        """p_j(t) = Pr(E_j > t)."""
        return self.expiry.tail(time)

    def value_at(self, time: int) -> Fraction:
        """v_j(t), whatever the deadline."""
        for start, value in reversed(self.value_from):
            if start <= time:
                return value
        return self.value

    def pay(self, time: int, service: int) -> Fraction:
        """What a start at `time` earns if it takes that long."""
        in_time = self.deadline is None or time + service <= self.deadline
        return self.value_at(time) if in_time else ZERO

    def reward(self, time: int) -> Fraction:
        """What a start at `time` earns in expectation."""
        if self.deadline is None:
            return self.value_at(time)
        if time >= self.deadline:
            return ZERO
        return self.value_at(time) * (1 - self.service.tail(self.deadline - time))

    def start_times(self, last: int) -> range:
        """The times up to `last` at which it is released, may be alive, and is not overdue."""
        alive_until = last if self.expiry.leftover else self.expiry.last - 1
        return range(self.release, min(last, alive_until, self.deadline or last) + 1)

    @property
    def last_change(self) -> int:
        """The time of the release or of the last change of value, whichever is later."""
        return max(self.release, self.value_from[-1][0] if self.value_from else 1)


@dataclass(frozen=True)
class Instance:
    options: tuple[Option, ...]
    capacity: Fraction | None = None  # W, on the total weight that is started
    decision_makers: int = 1  # DMs, for short

    def __len__(self) -> int:
        return len(self.options)

    def name(self, index: int) -> str:
        return self.options[index].name or str(index + 1)

    def index(self, option: int) -> int:
        """The same number, if there is such an option."""
        return range(len(self)).index(option)

    def reward(self, option: int, time: int) -> Fraction:
        return self.options[option].reward(time)

    @cached_property
    def longest_service(self) -> int:
        """The paper's T."""
        return max(option.service.last for option in self.options)

    @cached_property
    def settles_at(self) -> int:
        """From this time on, no expiry hazard, reward or release changes."""
        return max(max(o.expiry.last, o.deadline or 1, o.last_change) for o in self.options)

    @property
    def iid(self) -> bool:
        """Whether all options share one service distribution."""
        return all(option.service == self.options[0].service for option in self.options)
