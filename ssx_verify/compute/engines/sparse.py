"""The recursion of Section 1.1 over the states that can be reached, with copies counted.

A sweep fills whole tables. Where little is random, or one policy is followed, few of their entries
are ever read, and visiting those alone is quicker. This also serves several decision-makers.
"""

from bisect import bisect_right
from fractions import Fraction
from math import comb, inf

from gmpy2 import mpq

from reference import process
from reference.process import Started
from reference.work import spend
from ssx_verify.compute import limits
from ssx_verify.compute.engines.plan import MOST_KINDS, Rank, event_times, identical
from ssx_verify.model.instance import Instance
from ssx_verify.model.rationals import as_fraction

Counts = tuple[int, ...]  # how many of each kind remain
Moment = tuple[int, Started, mpq]  # when a DM is next free, who is busy then, and the chance

MOST_DECISIONS = 120  # in one run, since each takes two frames of Python's stack
_ZERO, _ONE = mpq(0), mpq(1)


def within(steps: int, instance: Instance, idle: bool, rank: Rank | None) -> Fraction | None:
    """The optimum or, given a `rank`, that greedy policy's value; None if it takes more steps."""
    try:
        return _Recursion(instance, idle, rank, steps).from_the_start()
    except _TooLarge:
        return None


class _TooLarge(Exception):
    pass


class _Recursion:
    """A kind is a class of identical options. In `running`, its first option stands for it."""

    def __init__(self, instance: Instance, idle: bool, rank: Rank | None, steps: int) -> None:
        self.instance, self.idle, self.rank, self.steps_left = instance, idle, rank, steps
        self.spend(4 + len(instance) // 4)
        self.groups = identical(instance.options, rank)
        if len(self.groups) > MOST_KINDS:
            raise _TooLarge
        self.kinds = kinds = [instance.options[group[0]] for group in self.groups]
        self.spend(2 * len(kinds))
        capped = instance.capacity is not None
        self.weights = [mpq(kind.weight) if capped else 0 for kind in kinds]
        self.services = [[(s, mpq(mass)) for s, mass in kind.service.table] for kind in kinds]
        self.geometric = any(kind.expiry.hazard for kind in kinds)
        self.waits_until = instance.settles_at if idle else max(kind.release for kind in kinds)
        self.events = sorted({self.waits_until, *(t for kind in kinds for t in event_times(kind))})
        # From `end` on, every option that remains can be had.
        self.end = inf if self.geometric or capped else instance.settles_at
        self.depth = 0
        self.values: dict[tuple[int, Counts, mpq, Started], mpq] = {}
        self.survivals: dict[int, list[mpq]] = {}
        self.offers: dict[int, list[tuple[int, mpq]]] = {}

    def spend(self, steps: int) -> None:
        self.steps_left -= steps
        if self.steps_left < 0:
            raise _TooLarge
        spend(steps)

    def from_the_start(self) -> Fraction:
        room = mpq(self.instance.capacity or 0)
        return as_fraction(self.value(1, tuple(map(len, self.groups)), room, ()))

    def value(self, now: int, counts: Counts, room: mpq, running: Started) -> mpq:
        if (known := self.values.get(state := (now, counts, room, running))) is not None:
            return known
        if now == self.end:
            return sum([counts[k] * reward for k, reward in self.offered(now)], _ZERO)
        self.depth += 1
        if self.depth > MOST_DECISIONS:
            raise _TooLarge
        choices = []
        for k, reward in self.offered(now):
            if counts[k] and self.weights[k] <= room:
                rest = (*counts[:k], counts[k] - 1, *counts[k + 1 :])
                if any(rest):
                    moments = self.after_a_start(now, k, running)
                    reward = reward + self.mean(now, moments, rest, room - self.weights[k])
                choices.append(reward)
                if self.rank:
                    break
        may_help = now < self.waits_until or (self.idle and running)
        if may_help and (self.idle or not choices):
            choices.append(self.mean(now, self.after_a_wait(now, running), counts, room))
        self.depth -= 1
        self.values[state] = best = max(choices, default=_ZERO)
        self.spend(1 + len(choices) // 2 + (best.denominator.bit_length() // 1500) ** 2)
        return best

    def mean(self, now: int, moments: list[Moment], counts: Counts, room: mpq) -> mpq:
        """The value to come, over when the next decision falls and who survives until then."""
        total = _ZERO
        for free_at, busy, timing in moments:
            then = int(min(free_at, self.end))
            for alive, chance in self.survivors(counts, now, then):
                if any(alive):
                    total += timing * chance * self.value(then, alive, room, busy)
        return total

    def survivors(self, counts: Counts, now: int, then: int) -> list[tuple[Counts, mpq]]:
        before, after = self.survival(now), self.survival(then)
        outcomes = [(tuple([n if p else 0 for n, p in zip(counts, after, strict=True)]), _ONE)]
        for k, n in enumerate(outcomes[0][0]):
            if n and after[k] != before[k]:
                stays = after[k] / before[k]
                digits = 1 + (n * stays.denominator.bit_length() // 1500) ** 2
                self.spend(1 + len(outcomes) * (n + 1) * digits // 4)
                binomial = [comb(n, m) * stays**m * (1 - stays) ** (n - m) for m in range(n + 1)]
                outcomes = [
                    ((*alive[:k], m, *alive[k + 1 :]), chance * mass)
                    for alive, chance in outcomes
                    for m, mass in enumerate(binomial)
                ]
        return outcomes

    def survival(self, time: int) -> list[mpq]:
        if time not in self.survivals:
            digits = limits.cost_of_digits(self.instance, time) if self.geometric else 1
            self.spend(len(self.kinds) * digits // 2)
            self.survivals[time] = [mpq(kind.survival(time)) for kind in self.kinds]
        return self.survivals[time]

    def offered(self, time: int) -> list[tuple[int, mpq]]:
        """The released kinds with their rewards: under a rank, the favourite first."""
        if time not in self.offers:
            kinds, rank = self.kinds, self.rank
            self.spend(len(kinds) // (1 if rank else 3))
            released = [k for k, kind in enumerate(kinds) if kind.release <= time]
            if rank:
                released.sort(key=lambda k: (-mpq(rank(kinds[k], time)), self.groups[k][0]))
            self.offers[time] = [(k, mpq(kinds[k].reward(time))) for k in released]
        return self.offers[time]

    def after_a_start(self, now: int, kind: int, running: Started) -> list[Moment]:
        if self.instance.decision_makers == 1:
            return [(now + service, (), mass) for service, mass in self.services[kind]]
        running = tuple(sorted((*running, (self.groups[kind][0], now))))
        return self.moments(now, running, waits=False)

    def after_a_wait(self, now: int, running: Started) -> list[Moment]:
        """Until something may expire, be released, change its value or end, a wait is one wait."""
        options = self.instance.options
        ends = [began + s for j, began in running for s, _ in options[j].service.table]
        changes = [now + 1] if self.geometric else self.events[bisect_right(self.events, now) :]
        then = min([*changes[:1], *(end for end in ends if end > now)])
        return self.moments(then - 1, running, waits=True) if running else [(then, (), _ONE)]

    def moments(self, now: int, running: Started, waits: bool) -> list[Moment]:
        moments = process.next_decision(self.instance, now, running, waits)
        self.spend(1 + len(running) * len(moments))
        return [(then, busy, mpq(chance)) for (then, busy), chance in moments.items()]
