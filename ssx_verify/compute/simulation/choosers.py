"""Policies that look at what is available: greedy, and any policy or rule of the reference."""

from abc import abstractmethod
from collections.abc import Callable
from fractions import Fraction
from itertools import accumulate

import numpy as np

from reference.process import STOP, Action, State
from ssx_verify.compute.asking import Asker
from ssx_verify.compute.engines.float_lp import Ints
from ssx_verify.compute.simulation.runs import CELLS_PER_CALL, NEVER, WAIT, Flags, Player, Runs
from ssx_verify.model.instance import Option


class Chooser(Player):
    """Asked whenever an option is available, until none that remains can pay."""

    @abstractmethod
    def pick(self, runs: Runs, time: int, asked: Ints, available: Flags) -> Ints:
        """An option or WAIT for each asked run. Each has an option available."""

    def choose(self, runs: Runs, time: int, asked: Ints) -> Ints:
        usable = _usable(runs, time, asked)
        runs.spend(usable.size)
        available = usable & (runs.arrays.release <= time)
        live = available.any(axis=1)
        choice = np.full(len(asked), WAIT)
        if live.any():
            choice[live] = self.pick(runs, time, asked[live], available[live])
        return choice

    def resume(self, runs: Runs, time: int, waiting: Ints) -> Ints:
        soonest = np.where(_usable(runs, time, waiting), runs.arrays.release.clip(time + 1), NEVER)
        return np.asarray(soonest.min(axis=1))


def _usable(runs: Runs, time: int, rows: Ints) -> Flags:
    """What remains and fits, released or not; nothing in a run with nothing left to earn."""
    usable = runs.remaining(time, rows) & runs.fits(rows)
    return np.asarray(usable & (usable & (time < runs.arrays.deadline)).any(axis=1, keepdims=True))


class GreedyPlayer(Chooser):
    """The highest `score(option, time)`, compared exactly; ties go to the lowest index."""

    def __init__(self, score: Callable[[Option, int], Fraction]) -> None:
        self.score = score
        self.ranks: dict[int, Ints] = {}

    def pick(self, runs: Runs, time: int, asked: Ints, available: Flags) -> Ints:
        arrays = runs.arrays
        if time not in self.ranks:
            scores = np.array([self.score(kind, time) for kind in arrays.kinds], dtype=object)
            runs.overhead += CELLS_PER_CALL * len(scores) // 4
            self.ranks[time] = np.unique(scores, return_inverse=True)[1]
        return np.asarray(np.where(available, self.ranks[time][arrays.kind_of], -1).argmax(axis=1))


class OneRunAtATime(Chooser):
    """Asks a policy anew in every run, since a user's policy may be random itself."""

    def __init__(self, rule: Asker) -> None:
        self.rule = rule

    def pick(self, runs: Runs, time: int, asked: Ints, available: Flags) -> Ints:
        runs.spend(CELLS_PER_CALL * len(asked) + 100 * available.size)
        actions: list[Action] = []
        rows = zip(asked, runs.remaining(time, asked), runs.random.random(len(asked)), strict=True)
        for row, remaining, luck in rows:
            lottery = self.rule(_state(runs, time, row, remaining, self.rule.remembers))
            shares = zip(lottery, accumulate(map(float, lottery.values())), strict=True)
            actions.append(next((a for a, upto in shares if luck < upto), next(iter(lottery))))
        stopped = asked[[action is STOP for action in actions]]
        runs.pool[stopped] = False
        return np.array([action if isinstance(action, int) else WAIT for action in actions])


def _state(runs: Runs, time: int, row: int, remaining: Flags, remembers: bool) -> State:
    arrays = runs.arrays
    room = None if arrays.instance.capacity is None else int(runs.room[row]) * arrays.unit
    makers = zip(runs.serving[row].tolist(), runs.free_at[row].tolist(), strict=True)
    running = sorted((j, end - int(runs.service[row, j])) for j, end in makers if end > time)
    history = runs.history(row) if remembers else None
    return State(time, tuple(remaining.nonzero()[0].tolist()), room, tuple(running), history)
