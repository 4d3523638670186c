"""ENS for many runs at once. `reference.ens` is the definition."""

from dataclasses import replace

import numpy as np

from reference.ens import budget
from ssx_verify.compute.engines.float_lp import Floats, Ints, masses, rewards, tails
from ssx_verify.compute.simulation.choosers import Chooser
from ssx_verify.compute.simulation.runs import CELLS_PER_BATCH, CELLS_PER_CALL, Arrays, Flags, Runs
from ssx_verify.model.work import afford

MOST_CELLS = 20_000_000
TIE = 1e-11  # floats this close stand for equal fractions


class EnsPlayer(Chooser):
    """Works on how many of each kind are available. An outcome is a kind and its service time."""

    def __init__(self, arrays: Arrays) -> None:
        self.arrays, self.end = arrays, budget(arrays.instance)
        tables = [masses(kind.service) for kind in arrays.kinds]
        self.kind = np.repeat(np.arange(len(tables)), [len(times) for times, _ in tables])
        self.service, self.mass = (np.concatenate(column) for column in zip(*tables, strict=True))
        _afford(len(self.kind) * len(tables))
        self.by_kind = np.concatenate(arrays.groups)
        self.firsts = np.cumsum([0, *map(len, arrays.groups[:-1])])
        self._tabulate(2)

    def _tabulate(self, count: int) -> None:
        """Survival, reward and w, by time and kind, for the first `count` times."""
        _afford(count * len(self.arrays.kinds))
        times, columns = np.arange(count), []
        for kind in self.arrays.kinds:
            due = kind.deadline or self.end
            at, mass = masses(kind.service)
            in_time = np.searchsorted(at, due - times, side="right")
            steps = np.append(0, np.cumsum(at * mass))[in_time]
            reward = rewards(replace(kind, deadline=due), times)
            columns.append((tails(kind.expiry, times), reward, steps))
        self.survival, self.reward, self.steps = np.transpose(columns, (1, 2, 0))

    def pick(self, runs: Runs, time: int, asked: Ints, available: Flags) -> Ints:
        if (latest := time + self.arrays.instance.longest_service) >= len(self.survival):
            self._tabulate(2 * latest)
        counts = np.add.reduceat(available[:, self.by_kind], self.firsts, axis=1, dtype=np.int64)
        distinct, which = np.unique(counts, axis=0, return_inverse=True)
        runs.overhead += CELLS_PER_CALL * counts.shape[1]
        runs.spend(4 * distinct.size * len(self.kind))
        size = max(1, CELLS_PER_BATCH // len(self.kind))
        parts = [self._worth(time, distinct[i : i + size]) for i in range(0, len(distinct), size)]
        worth = np.where(available, np.vstack(parts)[which.ravel()][:, self.arrays.kind_of], -1)
        return np.asarray((worth >= worth.max(axis=1, keepdims=True) * (1 - TIE)).argmax(axis=1))

    def _worth(self, time: int, counts: Ints) -> Floats:
        """V, by run and kind."""
        present = np.asarray(counts.any(axis=0))
        possible, kinds = present[self.kind], np.flatnonzero(present)
        started, then = self.kind[possible], time + self.service[possible]
        # By outcome and kind: the knapsack's items, and the order in which they are packed.
        stays = self.survival[then][:, kinds] / self.survival[time, kinds]
        reward = self.reward[then][:, kinds] * stays
        steps = np.where(reward > 0, self.steps[then][:, kinds], 1)
        density = np.log(np.maximum(reward / steps, 1e-300)).round(10)
        order = np.lexsort((-steps, -density))
        # By outcome and run: the knapsacks.
        left = np.repeat((self.end - then[:, None]).clip(0) * (1 + TIE), len(counts), axis=1)
        packed, outcomes = np.zeros_like(left), np.arange(len(then))
        for item in order.T:
            have = (counts.T[kinds[item]] - (kinds[item] == started)[:, None]).clip(0)
            size = steps[outcomes, item, None]
            taken = np.minimum(have, np.floor(left / size).clip(0))
            packed += taken * reward[outcomes, item, None]
            left -= taken * size
        worth = np.repeat(self.reward[time][:, None], len(counts), axis=1)
        np.add.at(worth, started, self.mass[possible, None] * packed)
        return worth.T


def _afford(cells: int) -> None:
    afford(cells, MOST_CELLS, "The look-ahead of ENS", "numbers", "another --policy")
