"""Float tables as NumPy arrays. Nothing is compiled, so a small job starts at once."""

from functools import lru_cache
from math import exp, expm1, log, log1p

import numpy as np
from numpy.typing import NDArray

from reference.distribution import ZERO
from ssx_verify.compute.engines.plan import Plan
from ssx_verify.compute.engines.sweep import Start
from ssx_verify.model.distribution import Distribution
from ssx_verify.model.rationals import to_float

Array = NDArray[np.float64]


def _odds(expiry: Distribution, now: int, then: int) -> tuple[float, float]:
    """The chances that an option alive `now` stays until `then`, and that it goes.

    Both keep their digits when tiny, also where p_j(t) itself is too small for a float.
    """
    stays, goes = 1.0, 0.0
    if any(now < time <= then for time, _ in expiry.table):
        share = expiry.tail(min(then, expiry.last)) / expiry.tail(now)
        stays, goes = float(share), float(1 - share)
    if expiry.hazard and (steps := then - max(now, expiry.last)) > 0:
        hazard = expiry.hazard
        decay = steps * (log1p(-hazard) if hazard < 0.5 else log(max(float(1 - hazard), 1e-300)))
        return stays * exp(decay), goes - stays * expm1(decay)
    return stays, goes


class Weights:
    """A plan's probabilities and rewards as floats."""

    def __init__(self, plan: Plan) -> None:
        self.options = [kind.option for kind in plan.kinds]
        self.masses = [[float(mass) for _, mass in o.service.table] for o in self.options]
        self.expiries = lru_cache(maxsize=256)(self._expiries)
        # No entry exceeds this total, so none can overflow unnoticed.
        peaks = (
            k.copies * max([k.option.value, *dict(k.option.value_from).values()])
            for k in plan.kinds
        )
        to_float(sum(peaks, ZERO))

    def _expiries(self, now: int, then: int, alive: int) -> list[tuple[int, float, float]]:
        """(kind, stays, goes) for each kind that may expire in between."""
        odds = [(k, *_odds(self.options[k].expiry, now, then)) for k in range(alive)]
        return [(k, stays, goes) for k, stays, goes in odds if goes]

    def reward(self, kind: int, time: int) -> float:
        return float(self.options[kind].reward(time))


def _binomial(copies: int, stays: float, goes: float) -> Array:
    """Entry (i, k) is the chance that k of i copies stay."""
    matrix = np.zeros((copies + 1, copies + 1))
    matrix[0, 0] = 1
    for i in range(copies):
        matrix[i + 1, : i + 2] = np.convolve(matrix[i, : i + 1], (goes, stays))
    return matrix


class FloatTables:
    def __init__(self, plan: Plan) -> None:
        self.plan, self.weights = plan, Weights(plan)
        self._binomial = lru_cache(maxsize=len(plan.kinds) + 1)(_binomial)
        # A kind fits in the last rows. One row needs no index, which would copy it.
        self._moves = [
            (
                slice(plan.rows - len(move), None),
                list(move.values()) if plan.rows > 1 else slice(len(move)),
            )
            for move in plan.moves
        ]

    def _blank(self, alive: int) -> Array:
        return np.zeros((self.plan.rows, self.plan.columns[alive]))

    def _by_copies(self, table: Array, kind: int) -> Array:
        """A view whose third axis counts the copies of the kind."""
        _, copies, _, _, stride = self.plan.kinds[kind]
        return table.reshape(len(table), -1, copies + 1, stride)

    def settled(self, time: int, alive: int) -> Array:
        table = self._blank(alive)
        for k in range(alive):
            view = self._by_copies(table, k)
            view += np.arange(view.shape[2])[:, None] * self.weights.reward(k, time)
        return table

    def expire(self, table: Array, now: int, then: int, alive: int) -> Array:
        if table.shape[1] < self.plan.columns[alive]:
            narrow, table = table, self._blank(alive)
            table[:, : narrow.shape[1]] = narrow
        for k, stays, goes in self.weights.expiries(now, then, alive):
            view, copies = self._by_copies(table, k), self.plan.kinds[k].copies
            if copies == 1:
                view[:, :, 1] *= stays
                view[:, :, 1] += view[:, :, 0] * goes
            else:
                view[...] = self._binomial(copies, stays, goes) @ view
        return table

    def decide(self, now: int, alive: int, starts: list[Start], wait: Array | None) -> Array:
        best = self._blank(alive) if wait is None else wait.copy()
        if wait is not None and not self.plan.idle:
            for k, _ in starts:
                self._by_copies(best, k)[self._moves[k][0], :, 1:] = 0
        for k, tables in starts:
            fits, leads_to = self._moves[k]
            entries = self._by_copies(best, k)[fits, :, 1:]
            worth = np.full(entries.shape, self.weights.reward(k, now))
            for mass, table in zip(self.weights.masses[k], tables, strict=True):
                if table is not None:
                    worth += self._by_copies(table, k)[leads_to, :, :-1] * mass
            if self.plan.rank:
                entries[...] = worth
            else:
                np.maximum(entries, worth, out=entries)
        return best

    def release(self, table: Array) -> None:
        pass

    def value(self, table: Array) -> float:
        return float(table[-1, -1])
