"""Many runs of the decision process at once, as arrays with a row for each run."""

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from functools import cached_property
from math import lcm

import numpy as np
from numpy.typing import NDArray

from reference.process import Started
from ssx_verify.compute.engines.float_lp import (
    Floats,
    Ints,
    log_survival_per_step,
    masses,
    require_machine_numbers,
)
from ssx_verify.compute.engines.plan import identical
from ssx_verify.compute.supported import SIMULATION, require_support
from ssx_verify.model.distribution import Distribution
from ssx_verify.model.instance import Instance
from ssx_verify.model.work import afford, afford_so_far

Flags = NDArray[np.bool_]

WAIT = -1
NEVER = 2**62
SCORING, TRAINING = 0, 1  # streams of random numbers that share nothing

MOST_RUNS = 10_000_000
MOST_WORK = 50_000_000_000  # in array cells; about two minutes
CELLS_PER_CALL = 10_000  # what a trip through Python costs beside a cell
CELLS_PER_BATCH = 2_000_000
PILOT_RUNS = 8
PILOT_WORK = 200_000_000  # enough to meet a policy's mistake before its cost is held against it


class Arrays:
    """What every batch of runs needs of an instance. A kind is a group of identical options."""

    def __init__(self, instance: Instance) -> None:
        require_support(SIMULATION, instance)
        require_machine_numbers(instance)
        self.instance, options = instance, instance.options
        self.groups = [list(members) for members in identical(instance.options)]
        self.kinds = [options[group[0]] for group in self.groups]
        self.kind_of = np.empty(len(options), dtype=np.int64)
        for kind, group in enumerate(self.groups):
            self.kind_of[group] = kind
        self.release = np.array([option.release for option in options])
        self.deadline = np.array([option.deadline or NEVER for option in options])
        # Weights are counted in whole units, so that three times 0.1 fits in 0.3.
        exact = [Fraction(0)] * (len(options) + 1)
        if instance.capacity is not None:
            exact = [instance.capacity, *(option.weight for option in options)]
        self.unit = Fraction(1, lcm(*{number.denominator for number in exact}))
        units = [int(number / self.unit) for number in exact]
        counted = np.array(units, dtype=np.int64 if sum(units) < NEVER else object)
        self.capacity, self.weight = counted[:1], counted[1:]

    @cached_property
    def _first_values(self) -> Floats:
        return np.array([float(kind.value) for kind in self.kinds])

    @cached_property
    def _changing(self) -> list[int]:
        return [k for k, kind in enumerate(self.kinds) if kind.value_from]

    def values(self, time: int) -> Floats:
        """v(t) for each kind."""
        values = self._first_values.copy()
        values[self._changing] = [float(self.kinds[k].value_at(time)) for k in self._changing]
        return values


class Player(ABC):
    """A policy that decides for many runs at once."""

    @abstractmethod
    def choose(self, runs: "Runs", time: int, asked: Ints) -> Ints:
        """An option or WAIT for each of the `asked` runs, in all of which a DM is free."""

    @abstractmethod
    def resume(self, runs: "Runs", time: int, waiting: Ints) -> Ints | int:
        """When to ask the `waiting` runs again, which may be NEVER."""


def _draw(distribution: Distribution, shape: tuple[int, int], random: np.random.Generator) -> Ints:
    times, mass = masses(distribution)
    beyond = NEVER if distribution.leftover else distribution.last
    drawn = np.append(times, beyond)[
        np.searchsorted(np.cumsum(mass), random.random(shape), "right")
    ]
    if decay := -log_survival_per_step(distribution):
        steps = random.exponential(size=shape).clip(max=decay * NEVER / 2) / decay
        return np.where(drawn == NEVER, distribution.last + 1 + steps.astype(np.int64), drawn)
    return drawn


class Runs:
    """Every expiry and service time is drawn up front, from `entropy` alone, so policies that are
    given the same entropy meet the same luck."""

    def __init__(self, arrays: Arrays, count: int, entropy: tuple[int, ...], of: int = 0) -> None:
        self.arrays, self.work, self.overhead = arrays, 0, 0
        self.share = max(of, count) // count  # how many batches like this one the whole job is
        self.random = np.random.default_rng(entropy)
        options = len(arrays.instance)
        self.expiry, self.service = np.empty((2, count, options), dtype=np.int64)
        for kind, group in zip(arrays.kinds, arrays.groups, strict=True):
            self.expiry[:, group] = _draw(kind.expiry, (count, len(group)), self.random)
            self.service[:, group] = _draw(kind.service, (count, len(group)), self.random)
        self.pool = np.ones((count, options), dtype=bool)  # neither started nor given up
        self.room = np.repeat(arrays.capacity, count)
        self.earned = np.zeros(count)
        self.starts: list[tuple[int, Ints, Ints]] = []  # a time, some runs, and what each started
        self._histories: dict[int, Started] = defaultdict(tuple)
        makers = min(arrays.instance.decision_makers, options)
        self.free_at, self.serving = np.ones((2, count, makers), dtype=np.int64)

    def remaining(self, time: int, rows: Ints) -> Flags:
        return self.pool[rows] & (self.expiry[rows] > time)

    def fits(self, rows: Ints) -> Flags:
        fits: Flags = self.arrays.weight <= self.room[rows, None]
        return fits

    def history(self, row: int) -> Started:
        """What one run has started so far."""
        for time, rows, options in self.starts:
            for started_in, option in zip(rows.tolist(), options.tolist(), strict=True):
                self._histories[started_in] += ((option, time),)
        self.starts.clear()
        return self._histories[row]

    def spend(self, cells: int) -> None:
        """Count work that grows with the number of runs."""
        self.work += cells
        work = self.work * (self.share if self.work > PILOT_WORK else 1) + self.overhead
        afford_so_far(work, MOST_WORK, "The simulation", "steps", "fewer --runs")

    def play(self, player: Player) -> Floats:
        """What each run earns. An overweight run earns nothing, as in Section 3.4."""
        clock = np.ones(len(self.earned), dtype=np.int64)  # when each run is next asked
        while (time := int(clock.min())) < NEVER:
            asked = np.flatnonzero(clock == time)
            self.overhead += CELLS_PER_CALL
            self.spend(len(clock))
            choice = player.choose(self, time, asked)
            waits = choice == WAIT
            if waits.any():
                clock[asked[waits]] = player.resume(self, time, asked[waits])
            if not waits.all():
                clock[asked[~waits]] = self._start(time, asked[~waits], choice[~waits])
        return np.where(self.room >= 0, self.earned, 0)

    def _start(self, time: int, rows: Ints, options: Ints) -> Ints:
        """Start the options, and return when each run next has a DM free."""
        arrays, ends = self.arrays, time + self.service[rows, options]
        on_time = ends <= arrays.deadline[options]
        self.earned[rows] += arrays.values(time)[arrays.kind_of[options]] * on_time
        self.pool[rows, options] = False
        self.starts.append((time, rows, options))
        self.room[rows] -= arrays.weight[options]
        maker = self.free_at[rows].argmin(axis=1)
        self.free_at[rows, maker], self.serving[rows, maker] = ends, options
        free_at: Ints = self.free_at[rows].min(axis=1).clip(time)
        return free_at


def _afford(work: int) -> None:
    afford(work, MOST_WORK, "The simulation", "steps", "fewer --runs")


def afford_runs(instance: Instance, count: int) -> None:
    afford(count, MOST_RUNS, "The simulation", "runs")
    _afford(20 * count * len(instance))


def earnings(arrays: Arrays, player: Player, count: int, entropy: tuple[int, ...]) -> Floats:
    """What the player earns in each of `count` runs. The first few tell what the rest will cost."""
    afford_runs(arrays.instance, count)
    earned, sizes = [], list(_batches(count, len(arrays.instance)))
    _afford(4 * CELLS_PER_CALL * len(arrays.kinds) * len(sizes))
    for index, size in enumerate(sizes):
        runs = Runs(arrays, size, (SCORING, index, *entropy), of=count)
        earned.append(runs.play(player))
        if index == 0:
            _afford(runs.work * runs.share)
    return np.concatenate(earned)


def _batches(count: int, options: int) -> Iterator[int]:
    size = PILOT_RUNS
    while count > 0:
        yield min(size, count)
        count, size = count - size, max(1, CELLS_PER_BATCH // max(options, 100))
