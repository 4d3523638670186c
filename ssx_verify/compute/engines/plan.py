"""The shape of a backward sweep: which tables it fills, known before any is allocated.

A table holds V(t, R) for one time t. It has a row for each amount of capacity left, and a column
for each R. Identical options form a *kind*, and R says how many of each kind remain: one digit of
a mixed-radix index, which is a bit when the option is alone of its kind.
"""

from bisect import bisect_right
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import cached_property
from heapq import heappop, heappush
from itertools import groupby
from math import inf
from typing import NamedTuple

from reference.work import spend
from ssx_verify.model.instance import Instance, Option
from ssx_verify.model.work import afford, afford_so_far

Classes = tuple[tuple[int, ...], ...]  # the indices of the options in each
Rank = Callable[[Option, int], Fraction]  # a greedy policy starts the option of highest rank

MOST_TIMES = 200_000
MOST_ROOMS = 50_000
MOST_KINDS = 64


class Kind(NamedTuple):
    option: Option
    copies: int
    first: int  # the index of its first copy
    gone_at: float  # when it has surely expired: a time, or infinity
    stride: int  # how far apart two columns lie that differ by one copy


class Plan:
    """For the optimum or, given a `rank`, for that greedy policy.

    Without `merge`, every option is a kind of its own.
    """

    def __init__(
        self, instance: Instance, idle: bool = False, rank: Rank | None = None, merge: bool = True
    ) -> None:
        self.instance, self.idle, self.rank = instance, idle, rank
        options = instance.options
        groups = identical(options, rank) if merge else [(j,) for j in range(len(options))]
        afford_so_far(2 ** len(groups), 2**MOST_KINDS, "One table", "entries", "simulate")
        # The longest-lived come first, so that a later table is a prefix of an earlier one.
        self.kinds: list[Kind] = []
        self.columns = [1]  # of a table over the first so many kinds
        lives = [(_gone_at(options[group[0]]), group[0], len(group)) for group in groups]
        for gone_at, first, copies in sorted(lives, reverse=True):
            self.kinds.append(Kind(options[first], copies, first, gone_at, self.columns[-1]))
            self.columns.append(self.columns[-1] * (copies + 1))

        capacity = instance.capacity
        if capacity is not None and capacity >= sum(option.weight for option in options):
            capacity = None
        # For each kind, {a row in which it fits: the row that starting it leads to}.
        self.rows, self.moves = _rooms(capacity, self.kinds)

        # From `end` on, V(t, R) is the sum of the rewards in R: all are 0, or all can be had.
        self.end = max(min(kind.gone_at, kind.option.deadline or inf) for kind in self.kinds)
        if capacity is None and not any(kind.option.expiry.hazard for kind in self.kinds):
            self.end = min(self.end, instance.settles_at)
        # Before this time the DM may wait: by choice, or because nothing is released.
        self.waits_until = instance.settles_at if idle else max(o.release for o in options)
        self._geometric = any(kind.option.expiry.hazard for kind in self.kinds)
        self._events = sorted(
            {self.waits_until, *(t for k in self.kinds for t in event_times(k.option))}
        )
        self.times = list(self._times())
        latest = max(self.times, default=1)
        self.reaches_end = self.reach(latest) >= self.end
        self.last = int(self.end) if self.reaches_end else latest

    def alive(self, time: float) -> int:
        """How many kinds may still be there; they are the first ones."""
        return sum([kind.gone_at > time for kind in self.kinds])

    def wait_ends(self, now: int) -> int:
        """Until an option may expire, is released or changes its value, a wait changes nothing."""
        if self._geometric or now >= self.waits_until:
            return now + 1
        return self._events[bisect_right(self._events, now)]

    def reach(self, now: int) -> int:
        """The latest time that one action can lead to."""
        return max(now + self.instance.longest_service, self.wait_ends(now))

    @cached_property
    def tables_at_once(self) -> int:
        """The most tables that the sweep holds: those within one action of each other."""
        times = [*self.times, self.last]
        return max([bisect_right(times, self.reach(time)) - i for i, time in enumerate(times)])

    def _times(self) -> Iterator[int]:
        """In order, each time before `end` that fewer than n services and any waits add up to."""
        remedies = ["--only optimum"] * self.idle + ["a coarser unit of time"]
        job = "Following every time at which the decision-maker can be free", "steps", *remedies
        afford(int(min(self.waits_until, self.end)), MOST_TIMES, *job)
        until: dict[int, float] = {}  # a service time -> when the last option that has it is gone
        for kind in reversed(self.kinds):
            until.update((service, kind.gone_at) for service, _ in kind.option.service.table)
        n, fewest_starts, queue, tried = len(self.instance), {1: 0}, [1] * (self.end > 1), 0
        while queue:
            yield (now := heappop(queue))
            steps = [(service, 1) for service, gone_at in until.items() if now < gone_at]
            for step, started in steps + [(self.wait_ends(now) - now, 0)] * (
                now < self.waits_until
            ):
                then, starts = now + step, fewest_starts[now] + started
                if then < self.end and starts < fewest_starts.get(then, n):
                    if then not in fewest_starts:
                        heappush(queue, then)
                    fewest_starts[then] = starts
            tried += len(steps)
            spend(2 + 3 * len(steps))  # for the sweep's own bookkeeping too
            afford_so_far(max(len(fewest_starts), tried // 25), MOST_TIMES, *job)


def event_times(option: Option) -> list[int]:
    return [option.release, *(time for time, _ in (*option.expiry.table, *option.value_from))]


def _gone_at(option: Option) -> float:
    return inf if option.expiry.leftover else option.expiry.last


def identical(options: tuple[Option, ...], rank: Rank | None = None) -> Classes:
    """The indices, grouped by everything but the name, in order of first appearance."""
    if (
        rank
    ):  # greedy breaks ties by index, so to it two copies are alike only with no rival between
        order = list(range(len(options)))
        if not any(option.deadline or option.value_from for option in options):
            order.sort(key=lambda j: rank(options[j], 1))
        return tuple(tuple(run) for _, run in groupby(order, key=lambda j: options[j].unnamed))
    groups: dict[Option, list[int]] = {}
    for j, option in enumerate(options):
        groups.setdefault(option.unnamed, []).append(j)
    return tuple(map(tuple, groups.values()))


def _rooms(capacity: Fraction | None, kinds: list[Kind]) -> tuple[int, list[dict[int, int]]]:
    """The rows are the amounts of capacity that can be left, the least first."""
    if capacity is None:
        return 1, [{0: 0}] * len(kinds)
    rooms = {capacity}
    for kind in kinds:
        weight, fresh = kind.option.weight, rooms
        for _ in range(kind.copies):
            fresh = {room - weight for room in fresh if room >= weight} - rooms
            rooms |= fresh
            afford_so_far(len(rooms), MOST_ROOMS, "The capacity", "totals", "rounder weights")
    rows = {room: row for row, room in enumerate(sorted(rooms))}
    # A total with no row follows only from a state that cannot occur, so any row will do.
    return len(rows), [
        {row: rows.get(room - weight, 0) for room, row in rows.items() if room >= weight}
        for weight in (kind.option.weight for kind in kinds)
    ]
