"""Policies that follow an x of the LP. `reference.algorithms` defines each of them."""

from bisect import bisect_right
from collections import defaultdict
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from reference.errors import InputError
from ssx_verify.engines.float_lp import FloatStarts, Ints, tails
from ssx_verify.simulation.runs import (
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


class Offer(NamedTuple):
    option: int
    x: float
    y: float  # x / p_j(t)
    unused: float  # 1, less the option's earlier y


@dataclass(frozen=True)
class Coin:
    """Heads has probability `factor` y / `divisor`, where f and g are given that j is alive."""

    divisor: Literal["f", "g", "unused"]
    factor: float
    reconsider: bool = True
    skip: bool = True  # pass over what does not fit, and so never forfeit the run


class _Follower(Player):
    """Acts only at the times at which x offers an option."""

    def __init__(self, arrays: Arrays, x: FloatStarts) -> None:
        if arrays.instance.decision_makers > 1:
            raise InputError("the paper rounds the LP for one decision-maker only")
        starts = defaultdict(list)
        for j, t in sorted(x):
            starts[j].append(t)
        self.offers: dict[int, list[Offer]] = defaultdict(list)
        for j, times in starts.items():
            survival, unused = tails(arrays.instance.options[j].expiry, np.array(times)), 1.0
            for t, alive in zip(times, survival.tolist(), strict=True):
                if x[j, t] and alive:
                    self.offers[t].append(Offer(j, x[j, t], x[j, t] / alive, unused))
                    unused -= x[j, t] / alive
        self.times = [*sorted(self.offers), NEVER]

    def resume(self, runs: Runs, time: int, waiting: Ints) -> int:
        return self.times[bisect_right(self.times, time)]


class Safe(_Follower):
    """Draws an available option in proportion to x, and waits if those x are all 0."""

    def choose(self, runs: Runs, time: int, asked: Ints) -> Ints:
        if time not in self.offers:
            return np.full(len(asked), WAIT)
        options = np.array([offer.option for offer in self.offers[time]])
        cells = np.ix_(asked, options)
        available = runs.pool[cells] & (runs.expiry[cells] > time)
        available &= runs.arrays.weight[options] <= runs.room[asked, None]
        runs.spend(4 * available.size)
        upto = np.cumsum(available * [offer.x for offer in self.offers[time]], axis=1)
        drawn = (upto > runs.random.random((len(asked), 1)) * upto[:, -1:]).argmax(axis=1)
        return np.where(available.any(axis=1), options[drawn], WAIT)


class Flipper(_Follower):
    """Flips a coin for each offer, and starts the first option whose coin shows heads.

    A coin that needs f or g is set in training runs, which are never scored. These all advance
    together, so each estimate is made under the coins that were set before it.
    """

    def __init__(
        self, arrays: Arrays, x: FloatStarts, coin: Coin, runs: int, entropy: tuple[int, ...]
    ) -> None:
        super().__init__(arrays, x)
        self.coin, self.training = coin, True
        self.coins: FloatStarts = {}
        if coin.divisor != "g":
            for t, offers in self.offers.items():
                offers.sort(key=lambda offer: -arrays.instance.reward(offer.option, t))
        if coin.divisor == "unused":
            self.coins = {
                (offer.option, t): offer.y / max(offer.unused, offer.y)
                for t, offers in self.offers.items()
                for offer in offers
            }
        else:
            # Ten times the scored runs, so that the coins' error is small beside the interval.
            most = max(MOST_TRAINING_CELLS // len(arrays.instance), 100)
            count = min(max(10 * runs, LEAST_TRAINING_RUNS), most)
            Runs(arrays, count, (TRAINING, 0, *entropy)).play(self)
        self.training = False

    def _heads(self, option: int, time: int) -> float:
        """As computed, so perhaps over 1; infinite if no training run was free at that time."""
        return self.coins.get((option, time), np.inf)

    def cut(self) -> tuple[int, int]:
        """How many coins had to be cut to 1, and how many there are."""
        coins = [self._heads(o.option, t) for t, offers in self.offers.items() for o in offers]
        return sum(coin > 1 + 1e-9 for coin in coins), len(coins)

    def choose(self, runs: Runs, time: int, asked: Ints) -> Ints:
        choice = np.full(len(asked), WAIT)
        for offer in self.offers.get(time, ()):
            j = offer.option
            runs.overhead += CELLS_PER_CALL
            runs.spend(8 * len(asked))
            waiting = runs.pool[asked, j] & (runs.expiry[asked, j] > time)
            if self.training:
                reached = choice == WAIT if self.coin.divisor == "g" else np.True_
                self._learn(runs, time, offer, asked[runs.pool[asked, j] & reached])
            heads: Flags = waiting & (runs.random.random(len(asked)) < self._heads(j, time))
            if self.coin.skip:
                heads &= runs.arrays.weight[j] <= runs.room[asked]
            if not self.coin.reconsider:
                runs.pool[asked[heads], j] = False
            choice[heads & (choice == WAIT)] = j
        return choice

    def _learn(self, runs: Runs, time: int, offer: Offer, reached: Ints) -> None:
        alive = runs.expiry[:, offer.option] > time
        # One more run, the average of them all, serves an option that is rarely alive.
        estimate = (alive[reached].sum() + len(reached) / len(alive)) / (alive.sum() + 1)
        if estimate:
            self.coins[offer.option, time] = self.coin.factor * offer.y / float(estimate)
