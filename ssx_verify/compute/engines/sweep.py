"""The recursion of Section 1.1, from the last time to the first, a whole table at once.

Expiries are independent, so the expectation over who survives is one pass over a table for each
option whose survival changed: n 2^n steps where the literal recursion takes 3^n.
"""

from fractions import Fraction
from typing import Any, Protocol

from ssx_verify.compute.engines.plan import Plan

StateValues = Any  # whatever a `Tables` hands out
Start = tuple[
    int, list[StateValues | None]
]  # a kind, and the table after each of its service times


class Tables(Protocol):
    """An arithmetic, and a way to store tables in it. A table of None holds only zeros."""

    plan: Plan

    def settled(self, time: int, alive: int) -> StateValues:
        """The table of the sum of the rewards in R, over the first `alive` kinds."""

    def expire(self, table: StateValues, now: int, then: int, alive: int) -> StateValues:
        """The mean over who survives from `now` to `then`. It may overwrite the table."""

    def decide(
        self, now: int, alive: int, starts: list[Start], wait: StateValues | None
    ) -> StateValues:
        """The best start in each state or, under a rank, the last one that is possible.

        `wait` competes with the starts if the plan may idle, and else stands where none fits.
        """

    def release(self, table: StateValues) -> None:
        """The table will not be read again."""

    def value(self, table: StateValues) -> Fraction | float:
        """The entry at time 1 with every option and the whole capacity."""


def sweep(tables: Tables) -> Fraction | float:
    plan = tables.plan
    # For each later time u still in reach: E[V(u, survivors of R)], given R alive at `seen[u]`.
    held: dict[float, StateValues] = {}
    seen: dict[float, int] = {}

    def expected(now: int, step: int, alive: int) -> StateValues | None:
        then = min(now + step, plan.end)
        if then not in held:
            return None  # it takes every option to get there, so none is left
        if seen[then] != now:
            held[then], seen[then] = tables.expire(held[then], now, seen[then], alive), now
        return held[then]

    if plan.reaches_end:
        held[plan.end], seen[plan.end] = tables.settled(plan.last, plan.alive(plan.end)), plan.last
    for now in reversed(plan.times):
        while held and (furthest := next(iter(held))) > plan.reach(now):
            tables.release(held.pop(furthest))
        alive = plan.alive(now)
        starts = [
            (
                k,
                [
                    expected(now, service, alive)
                    for service, _ in plan.kinds[k].option.service.table
                ],
            )
            for k in _released(plan, now, alive)
        ]
        wait = expected(now, plan.wait_ends(now) - now, alive) if now < plan.waits_until else None
        held[now], seen[now] = tables.decide(now, alive, starts, wait), now
    return tables.value(held[1])


def _released(plan: Plan, now: int, alive: int) -> list[int]:
    """The kinds that can be started: under a rank, the favourite last."""
    kinds, rank = plan.kinds, plan.rank
    released = [k for k in range(alive) if kinds[k].option.release <= now]
    if rank:
        released.sort(key=lambda k: (rank(kinds[k].option, now), -kinds[k].first))
    return released
