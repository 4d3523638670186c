"""Policies that follow an x of the LP: Safe, and any Rounding."""

from bisect import bisect_right
from collections import defaultdict
from fractions import Fraction
from typing import Any

import numpy as np

from reference.distribution import ONE, ZERO
from reference.rounding import Offer, Rounding
from ssx_verify.compute.engines.float_lp import FloatStarts, Ints, tails
from ssx_verify.compute.engines.merged_run import offers_by_time
from ssx_verify.compute.simulation.runs import (
    CELLS_PER_CALL,
    NEVER,
    TRAINING,
    WAIT,
    Arrays,
    Flags,
    Player,
    Runs,
)

LEAST_TRAINING_RUNS = 2_000
MOST_TRAINING_CELLS = 4_000_000


class _Follower(Player):
    """Acts only at the times at which x offers an option."""

    def __init__(self, arrays: Arrays, x: FloatStarts) -> None:
        starts = defaultdict(list)
        for j, t in sorted(x):
            starts[j].append(t)
        # Their f and g are left at 1, until training runs estimate them.
        self.offers: dict[int, list[Offer]] = defaultdict(list)
        for j, times in starts.items():
            survivals, used = tails(arrays.instance.options[j].expiry, np.array(times)), 0.0
            for t, alive in zip(times, survivals.tolist(), strict=True):
                if x[j, t] and alive:
                    amount, survival = Fraction(x[j, t]), Fraction(alive)
                    # An x in floats may pass the option's row by a hair.
                    before = max(ZERO, min(Fraction(used), 1 - amount / survival))
                    self.offers[t].append(Offer(j, t, amount, survival, ONE, ONE, before))
                    used += x[j, t] / alive
        self.times = [*sorted(self.offers), NEVER]

    def resume(self, runs: Runs, time: int, waiting: Ints) -> int:
        return self.times[bisect_right(self.times, time)]


class SafePlayer(_Follower):
    """Draws an available option in proportion to x, and waits if those x are all 0."""

    def choose(self, runs: Runs, time: int, asked: Ints) -> Ints:
        if time not in self.offers:
            return np.full(len(asked), WAIT)
        options = np.array([offer.option for offer in self.offers[time]])
        cells = np.ix_(asked, options)
        available = runs.pool[cells] & (runs.expiry[cells] > time)
        available &= runs.arrays.weight[options] <= runs.room[asked, None]
        runs.spend(4 * available.size)
        upto = np.cumsum(available * [float(offer.x) for offer in self.offers[time]], axis=1)
        drawn = (upto > runs.random.random((len(asked), 1)) * upto[:, -1:]).argmax(axis=1)
        return np.where(available.any(axis=1), options[drawn], WAIT)


class _WithoutEstimates(Offer):
    """An offer that tells whether a coin reads f or g, by failing if it does."""

    @property
    def f(self) -> Any:
        raise LookupError

    g = f


class RoundingPlayer(_Follower):
    """Flips a coin for each offer, and starts the best options whose coins show heads.

    A coin that needs f or g is set in training runs, which are never scored. These all advance
    together, so each estimate is made under the coins that were set before it.
    """

    def __init__(
        self,
        arrays: Arrays,
        x: FloatStarts,
        rounding: Rounding,
        runs: int,
        entropy: tuple[int, ...],
    ) -> None:
        super().__init__(arrays, x)
        self.rounding, self.training = rounding, False
        offers = {(o.option, t): o for t, listed in self.offers.items() for o in listed}
        order = offers_by_time(arrays.instance, {start: x[start] for start in offers}, rounding)
        self.offers = {t: [offers[j, t] for j in options] for t, options in order.items()}
        self.flipped: tuple[Runs, int] | None = None  # the runs and the time of `to_start`
        self.to_start: Ints = np.full((0, 0), WAIT)
        self.coins: FloatStarts = {}
        try:
            for offer in offers.values():
                self._set_coin(_WithoutEstimates(*offer[:4], None, None, offer.used))  # type: ignore[arg-type]
        except Exception:  # an error that has another cause comes back in training
            self.coins, self.training = {}, True
        if self.training:
            # Ten times the scored runs, so that the coins' error is small beside the interval.
            most = max(MOST_TRAINING_CELLS // len(arrays.instance), 100)
            count = min(max(10 * runs, LEAST_TRAINING_RUNS), most)
            Runs(arrays, count, (TRAINING, 0, *entropy)).play(self)
            self.training = False

    def _set_coin(self, offer: Offer) -> None:
        if (coin := self.rounding.coin_at(offer)) is not None:
            self.coins[offer.option, offer.time] = float(min(coin, Fraction(2)))

    def _heads(self, option: int, time: int) -> float:
        """Perhaps over 1; infinite if no training run was free at that time."""
        return self.coins.get((option, time), np.inf)

    def cut(self) -> tuple[int, int]:
        """How many coins had to be cut to 1, and how many there are."""
        coins = [self._heads(o.option, t) for t, offers in self.offers.items() for o in offers]
        return sum(coin > 1 + 1e-9 for coin in coins), len(coins)

    def choose(self, runs: Runs, time: int, asked: Ints) -> Ints:
        # A run with several free DMs is asked again at the same time, and flips only once.
        if self.flipped != (runs, time):
            if self.to_start.shape != runs.free_at.shape:
                self.to_start = np.full(runs.free_at.shape, WAIT)
            self.flipped, self.to_start[asked] = (runs, time), self._flip(runs, time, asked)
        queued = self.to_start[asked]
        self.to_start[asked, :-1], self.to_start[asked, -1] = queued[:, 1:], WAIT
        return queued[:, 0]

    def _flip(self, runs: Runs, time: int, asked: Ints) -> Ints:
        """A row for each asked run: the options that it starts, best first, and then WAIT."""
        chosen = np.full((len(asked), runs.free_at.shape[1]), WAIT)
        free, count = (runs.free_at[asked] <= time).sum(axis=1), np.zeros(len(asked), dtype=int)
        room = runs.room[asked]
        for offer in self.offers.get(time, ()):
            j = offer.option
            runs.overhead += CELLS_PER_CALL
            runs.spend(8 * len(asked))
            in_pool, has_place = runs.pool[asked, j], count < free
            if self.training:
                self._learn(runs, offer, asked[in_pool], asked[in_pool & has_place])
            waiting = in_pool & (runs.expiry[asked, j] > time)
            heads: Flags = waiting & (runs.random.random(len(asked)) < self._heads(j, time))
            if not self.rounding.reconsider:
                runs.pool[asked[heads], j] = False
            starts = heads & has_place
            if self.rounding.skip:
                starts &= runs.arrays.weight[j] <= room
                room[starts] -= runs.arrays.weight[j]
            chosen[starts, count[starts]] = j
            count += starts
        return chosen

    def _learn(self, runs: Runs, offer: Offer, in_pool: Ints, reached: Ints) -> None:
        alive = runs.expiry[:, offer.option] > offer.time

        def given_alive(rows: Ints) -> Fraction:
            # One more run, the average of them all, serves an option that is rarely alive.
            return Fraction((alive[rows].sum() + len(rows) / len(alive)) / (alive.sum() + 1))

        f, g = given_alive(in_pool), given_alive(reached) * offer.survival
        self._set_coin(offer._replace(f=f, g=g))
