"""The values of a sketch in floats, tuned for a few options. They steer; they never decide.

A set of options is a bit mask, and a function of sets is a vector of length 2^n.
"""

from collections.abc import Callable
from functools import cache, cached_property

import numpy as np
from numpy.typing import NDArray

from ssx_verify.worst_case.simplex import TOLERANCE, Array, Tableau
from ssx_verify.worst_case.sketch import Sketch, mixture, taste


class _Sets:
    def __init__(self, n: int) -> None:
        masks, bits = np.arange(2**n), 1 << np.arange(n)[:, None]
        self.holds = (masks & bits) > 0  # [option, set]
        self.without = masks & ~bits
        self.within = ((masks[:, None] & masks) == masks[:, None]).astype(float)  # [subset, set]
        self.moebius = np.linalg.inv(self.within).round()


_sets = cache(_Sets)


def _halves(states: Array, option: int) -> tuple[Array, Array]:
    """Views of the sets without the option, and of the same sets with it."""
    split = states.reshape(-1, 2, 1 << option)
    return split[:, 0], split[:, 1]


class Estimates:
    """Arrays are indexed by [option, time]; column 0 is no time and stays unused."""

    def __init__(self, sketch: Sketch) -> None:
        self.sketch, self.n, self.sets = sketch, len(sketch), _sets(len(sketch))
        self.values = np.array([part.value for part in sketch], float)
        longest = max(part.service[-1][0] for part in sketch)
        self.last = max(part.expiry[-1][0] for part in sketch) - 1  # at which an option is alive
        self.horizon = min(self.last, self.n * longest)
        masses = np.zeros((2, self.n, max(longest, self.last) + 2))
        for j, part in enumerate(sketch):
            for kind, table in enumerate((part.service, part.expiry)):
                total = sum(weight for _, weight in table)
                for time, weight in table:
                    masses[kind, j, time] = weight / total
        self.service = masses[0, :, : longest + 1]
        self.busy, self.survival = masses[:, :, :0:-1].cumsum(axis=2)[:, :, ::-1]  # Pr(. > t)

    def recursion(self, *, idle: bool = False, greedy: bool = False) -> float:
        """V(1, all). In the Moebius basis, the mean over who survives is a product per set."""
        sets, last = self.sets, self.last
        all_alive = np.where(sets.holds[:, None], self.survival[:, :, None], 1).prod(axis=0)
        given_alive = 1 / np.where(all_alive > 0, all_alive, np.inf)
        gains = sets.holds * self.values[:, None]
        choices = (np.arange(self.n)[:, None] == gains.argmax(axis=0)) * sets.holds
        choices = choices if greedy else sets.holds
        afterwards = sets.without + (np.arange(self.n)[:, None] << self.n)
        span = self.service.shape[1]
        worth = np.zeros((last + span + 1, 2**self.n))
        for t in range(last, 0, -1) if idle else self._decision_times():
            later = (self.service @ worth[t : t + span] * given_alive[t]) @ sets.within
            best = ((gains + later.take(afterwards)) * choices).max(axis=0)
            if idle:
                best = np.maximum(best, (worth[t + 1] * given_alive[t]) @ sets.within)
            worth[t] = best @ sets.moebius * all_alive[t]
        return float(best[-1])

    def _decision_times(self) -> list[int]:
        """When a DM that never waits can be free, last first."""
        times = {1}
        for part in self.sketch:
            times |= {t + s for t in times for s, _ in part.service if t + s <= self.last}
        return sorted(times, reverse=True)

    @cached_property
    def _starts(self) -> tuple[NDArray[np.intp], NDArray[np.intp], Array]:
        """The option, the time and p_j(t) of each of the LP's variables."""
        option, before = np.nonzero(self.survival[:, 1 : self.horizon + 1])
        return option, before + 1, self.survival[option, before + 1]

    @cached_property
    def lp(self) -> Tableau:
        """In the variables y = x/p, which keep every entry at most 1."""
        option, time, alive = self._starts
        age = np.arange(1, self.horizon + 1)[:, None] - time
        loads = self.busy[option, age] * (age >= 0) * alive
        usages = np.arange(self.n)[:, None] == option
        return Tableau(np.vstack([usages, loads]), self.values[option] * alive)

    @cached_property
    def x(self) -> Array:
        option, time, alive = self._starts
        tastes = mixture(self.sketch)
        vertices = [self.lp.vertex(taste(*liked, option, time) * alive) for liked, _ in tastes]
        y = np.average(vertices, axis=0, weights=[weight for _, weight in tastes])
        x = np.zeros(self.survival.shape)
        x[option, time] = y * alive * (y > TOLERANCE**1.25)
        return x

    def _forwards(self, decide: Callable[[int, Array, Array], None]) -> float:
        """The value of a policy that acts where x does.

        `decide(t, free, taken)` moves probability from free[pool] to taken[option, pool].
        """
        span, earned = self.service.shape[1], 0.0
        states = np.zeros((self.horizon + span, 2**self.n))  # [when the DM is free, pool]
        states[1, -1], now = 1, 1
        for t in np.flatnonzero(self.x.any(axis=0)).tolist():
            for j in np.flatnonzero(self.survival[:, t] < self.survival[:, now]).tolist():
                gone, here = _halves(states, j)
                stays = self.survival[j, t] / self.survival[j, now]
                gone += here * (1 - stays)
                here *= stays
            free, taken = states[now : t + 1].sum(axis=0), np.zeros((self.n, 2**self.n))
            decide(t, free, taken)
            states[t] = free
            states[t : t + span] += self.service.T @ taken
            earned += self.values @ taken.sum(axis=1)
            now = t
        return float(earned)

    def _by_coins(
        self, coin: Callable[[int, int, float, float], float], order: list[int], reconsider: bool
    ) -> float:
        """As `reference.rounding.run`. `coin(j, t, pf, g)` gets p_j(t) f_{j,t}, and g."""

        def decide(t: int, free: Array, taken: Array) -> None:
            at_first = (self.sets.holds @ free).tolist()
            for j in order:
                if self.x[j, t] and at_first[j]:
                    here = _halves(free, j)[1]
                    heads = min(1, coin(j, t, at_first[j], here.sum()))
                    if not reconsider:
                        out, losers = _halves(taken, j)
                        out += losers * heads
                        losers *= 1 - heads
                    _halves(taken[j], j)[0][:] = here * heads
                    here *= 1 - heads

        return self._forwards(decide)

    def _by_value(self) -> list[int]:
        return sorted(range(self.n), key=lambda j: -self.sketch[j].value)

    def algorithm1(self) -> float:
        return self._by_coins(lambda j, t, pf, g: self.x[j, t] / (2 * pf), self._by_value(), False)

    def attenuated(self) -> float:
        return self._by_coins(lambda j, t, pf, g: self.x[j, t] / (2 * g), [*range(self.n)], True)

    def conset(self) -> float:
        y = self.x / np.where(self.survival > 0, self.survival, 1)
        coins = y / np.maximum(1 - y.cumsum(axis=1) + y, TOLERANCE**2)
        return self._by_coins(lambda j, t, pf, g: coins[j, t], self._by_value(), True)

    def safe(self) -> float:
        def decide(t: int, free: Array, taken: Array) -> None:
            shares = self.sets.holds * self.x[:, t, None]
            total = shares.sum(axis=0)
            chosen = shares * free / np.where(total > 0, total, 1)
            np.add.at(taken, (np.arange(self.n)[:, None], self.sets.without), chosen)
            free *= total == 0

        return self._forwards(decide)
