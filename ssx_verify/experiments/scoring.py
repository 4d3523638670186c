"""A row of a table: each policy's share of the LP, on one instance or averaged over several."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from contextlib import closing
from dataclasses import dataclass, field, replace
from math import hypot, sqrt
from typing import Any, NamedTuple

import numpy as np

from ssx_verify.compute import values
from ssx_verify.compute.engines.float_lp import float_lp
from ssx_verify.compute.simulation.players import Estimate, estimate, summarise
from ssx_verify.compute.simulation.runs import Arrays, afford_runs
from ssx_verify.compute.workers import run_tasks
from ssx_verify.experiments.printed_tables import POLICIES, TABLES
from ssx_verify.model.errors import LimitError
from ssx_verify.model.instance import Instance

PAPER_RUNS = 100
EVENLY = "x shared evenly"
OTHER_POLICIES = ("simalg_half", "algorithm1", "attenuated", "priced")

RowDone = Callable[[float, str], None]  # (the share done, the latest row)


@dataclass(frozen=True)
class Simulation:
    """One instance of a row. `variant` names a choice other than that of the main table."""

    table: int
    row: str
    instance: Instance
    entropy: tuple[int, ...]
    runs: int
    policies: tuple[str, ...] = (*POLICIES, *OTHER_POLICIES)
    variant: str = ""
    evenly: bool = False

    def shared_evenly(self) -> "Simulation":
        """The same on another optimal x, which only the LP's policies notice."""
        return replace(self, policies=POLICIES[:3], variant=EVENLY, evenly=True)


@dataclass(frozen=True)
class ScoredRow:
    """`lp` is the LP's value, and `shares` are ratios to it."""

    table: int
    name: str
    variant: str
    lp: float
    shares: dict[str, Estimate] = field(repr=False)

    @property
    def family(self) -> str:
        """The name without its number: a value regime, or "Call"."""
        return self.name.partition("-")[0]

    def printed(self, policy: str) -> tuple[float, float] | None:
        """The paper's ratio and sample variance."""
        figures = TABLES[self.table][self.name].get(policy)
        return (float(figures[0]), float(figures[1])) if figures else None

    def matches(self, policy: str) -> bool | None:
        """Whether the printed ratio is within sampling error of ours, that of the paper's 100 runs
        included. None where there is nothing to match: Tables 1-3 rest on other data."""
        if self.table != 4 or not (printed := self.printed(policy)):
            return None
        ours, (ratio, variance) = self.shares[policy], printed
        margin = hypot(ours.high - ours.mean, 1.96 * sqrt(variance / PAPER_RUNS))
        return abs(ours.mean - ratio) <= margin

    def document(self) -> dict[str, Any]:
        policies = {}
        for policy, share in self.shares.items():
            paper, paper_variance = self.printed(policy) or (None, None)
            policies[policy] = {
                "ratio": share.mean,
                "low": share.low,
                "high": share.high,
                "paper": paper,
                "matches": self.matches(policy),
                "variance": None if policy == "optimum" else share.variance,
                "paper_variance": paper_variance,
                "coins_cut": share.coins_cut,
                "coins": share.coins,
            }
        variant = {"variant": self.variant} if self.variant else {}
        heading = {"table": self.table, "instance": self.name, **variant}
        return heading | {"lp": self.lp, "policies": policies}


class Failure(NamedTuple):
    """A row that could not be computed."""

    table: int
    instance: str
    reason: str

    def __str__(self) -> str:
        return f"Table {self.table}, {self.instance} is left out: {self.reason}"


def _failure(task: Simulation, reason: str) -> Failure:
    return Failure(task.table, task.row, f"{reason} ({task.variant})" if task.variant else reason)


def _score_or_fail(task: Simulation) -> ScoredRow | Failure:
    try:
        return _score(task)
    except LimitError as error:
        return _failure(task, str(error))


def _score(task: Simulation) -> ScoredRow:
    lp, arrays = float_lp(task.instance, evenly=task.evenly), Arrays(task.instance)
    scale = lp.value or 1  # when nothing can meet the deadline, every share is 0
    shares = {}
    for policy in task.policies:
        if policy != "optimum":
            found = estimate(arrays, policy, lambda: lp.x, task.runs, task.entropy)
            ratios = {name: getattr(found, name) / scale for name in ("mean", "low", "high")}
            shares[policy] = replace(found, **ratios, variance=found.variance / scale**2)
        elif (best := _optimum(task.instance)) is not None:
            shares[policy] = Estimate(best / scale, best / scale, best / scale, 0, 0)
    return ScoredRow(task.table, task.row, task.variant, lp.value, shares)


def _optimum(instance: Instance) -> float | None:
    """Computed, not simulated, for a DM that may wait, as the LP's policies do."""
    try:
        return float(values.optimum(instance, idle=True, exact=False))
    except LimitError:
        return None


def _average(rows: Sequence[ScoredRow]) -> ScoredRow:
    """The interval is over the instances' means, so it covers the luck of drawing them too."""
    if len(rows) == 1:
        return rows[0]
    shares = {}
    for policy in (p for p in rows[0].shares if all(p in row.shares for row in rows)):
        parts = [row.shares[policy] for row in rows]
        cut, coins = sum(part.coins_cut for part in parts), sum(part.coins for part in parts)
        shares[policy] = replace(
            summarise(np.array([part.mean for part in parts]), cut, coins),
            variance=float(np.mean([part.variance for part in parts])),
            runs=sum(part.runs for part in parts),
        )
    return replace(rows[0], lp=float(np.mean([row.lp for row in rows])), shares=shares)


def score(
    tasks: Sequence[Simulation], jobs: int | None = 1, progress: RowDone | None = None
) -> tuple[list[ScoredRow], list[Failure]]:
    """The rows and the failures, in the order of the tasks, whatever the number of jobs.

    A row fails with any of its tasks, so that every variant covers the same rows. A variant takes
    the main row's figure for a policy that it does not run.
    """
    for task in tasks:
        afford_runs(task.instance, task.runs * len(tasks))
    done: dict[int, ScoredRow | Failure] = {}
    with closing(run_tasks(_score_or_fail, tasks, jobs=jobs, lost=_failure)) as results:
        for index, result in results:
            done[index] = result
            if progress:
                progress(len(done) / len(tasks), f"Table {result.table}, {tasks[index].row}")
    failures: dict[tuple[int, str], Failure] = {}
    grouped = defaultdict(list)
    for _, result in sorted(done.items()):
        if isinstance(result, Failure):
            failures.setdefault((result.table, result.instance), result)
        else:
            grouped[result.table, result.name, result.variant].append(result)
    rows = {key: _average(parts) for key, parts in grouped.items() if key[:2] not in failures}
    if failures and not rows:
        raise LimitError(f"no row could be computed. {next(iter(failures.values()))}")
    for key, row in rows.items():
        main = rows[row.table, row.name, ""].shares
        rows[key] = replace(row, shares={p: main[p] for p in POLICIES if p in main} | row.shares)
    return list(rows.values()), list(failures.values())
