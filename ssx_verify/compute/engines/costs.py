"""What a sweep will take in each arithmetic, from its plan alone.

The constants were fitted on one core of an AMD EPYC. An estimate reads no clock, so the same
job is accepted or refused on every machine.
"""

from bisect import bisect_left
from typing import NamedTuple

from ssx_verify.compute.engines.packed import Packed
from ssx_verify.compute.engines.plan import Plan
from ssx_verify.model.context import current
from ssx_verify.model.work import afford

MOST_SECONDS = 600
MOST_MEGABYTES = 3_000
SECOND = 10**9


class Cost(NamedTuple):
    nanoseconds: int
    memory: int  # in bytes

    @property
    def steps(self) -> int:
        """As work, with what it takes to set a sweep up."""
        return 20 + self.nanoseconds // 10_000

    @property
    def affordable(self) -> bool:
        seconds, megabytes = self.nanoseconds // SECOND, self.memory // 10**6
        factor = current().limit
        return seconds <= MOST_SECONDS * factor and megabytes <= MOST_MEGABYTES * factor

    def afford(self, job: str, *remedies: str) -> None:
        afford(self.memory // 10**6, MOST_MEGABYTES, job, "MB", *remedies)
        afford(self.nanoseconds // SECOND, MOST_SECONDS, job, "seconds", *remedies)


class _Work(NamedTuple):
    """What one kind adds to a sweep."""

    copies: int
    terms: int  # tables read by a start
    passes: int  # over one table for its expiries, in the whole sweep


def _work(plan: Plan) -> list[_Work]:
    steps = len(plan.times)
    services = {service for kind in plan.kinds for service, _ in kind.option.service.table}
    work = []
    for option, copies, *_ in plan.kinds:
        changes = steps if option.expiry.hazard else len(option.expiry.table)
        passes = min(steps * (len(services) + 1), changes * plan.tables_at_once)
        work.append(_Work(copies, len(option.service.table), passes))
    return work


def _mean_entries(plan: Plan) -> int:
    """Of one table: a kind widens only those before it has surely expired."""
    widened = sum(
        kind.stride * kind.copies * bisect_left(plan.times, kind.gone_at) for kind in plan.kinds
    )
    last_table = plan.columns[plan.alive(plan.last)]
    return plan.rows * (1 + (widened + last_table) // (len(plan.times) + 1))


def _entries_at_once(plan: Plan, spare_tables: int) -> int:
    return (plan.tables_at_once + spare_tables) * plan.rows * plan.columns[-1]


def of_packed(tables: Packed) -> Cost:
    plan, lane, steps = tables.plan, tables.lane, len(tables.plan.times) + 1
    entries = _mean_entries(plan)
    words, chunks = entries * lane // 64, plan.rows + entries // tables.lanes
    time = lane**2 // 200  # to reduce and print the result
    for (copies, terms, passes), scaled in zip(_work(plan), tables.scale.kinds, strict=True):
        products = (terms + 2) * steps + (passes + steps) * copies
        others = 4 * steps + passes * copies
        limbs = 1 + scaled.bits // 64
        per_word = min(limbs, 5 * int(min(limbs, 10**9) ** 0.5))  # GMP is subquadratic
        time += (products * per_word + others) * words * 2 // 3 + (products + others) * chunks * 400
    masks = sum(kind.copies for kind in plan.kinds[: tables.inner]) * tables.lanes
    per_entry = lane // 7 + 64 // tables.lanes + 1
    return Cost(time, (_entries_at_once(plan, 1) + masks) * per_entry)


def of_floats(plan: Plan) -> Cost:
    entries, steps, time, matrices = _mean_entries(plan), len(plan.times) + 1, 0, 0
    for copies, terms, passes in _work(plan):
        time += (terms + 2) * steps * (entries * 3 // 2 + 4000)
        time += passes * (entries * (2 + copies // 4) + 10_000)
        if copies > 1 and passes:
            time += min(passes, 2 * steps + passes // 4) * copies * (3000 + 2 * copies)
            matrices = max(matrices, (len(plan.kinds) + 2) * (copies + 1) ** 2)
    return Cost(time, 8 * (_entries_at_once(plan, 2) + matrices))


def of_compiled(plan: Plan) -> Cost:
    """It includes loading Numba, so that small jobs never choose it."""
    steps = len(plan.times)
    loops = sum(
        steps * (1 if terms <= 3 else terms // 2) + passes for _, terms, passes in _work(plan)
    )
    time = 2 * SECOND + loops * (_mean_entries(plan) // 3 + 10_000)
    return Cost(time, 8 * _entries_at_once(plan, 0))
