"""One seeded descent: anneal the structure, polish the numbers, round them, confirm."""

from contextlib import suppress
from math import inf, log
from random import Random
from time import monotonic
from typing import Any, NamedTuple

import numpy as np

from ssx_verify.worst_case.moves import Moves
from ssx_verify.worst_case.ratio import Ratio, WorstCase
from ssx_verify.worst_case.sketch import FINEST, Sketch, Space, knobs, rounded, size

HOT, COLD = 0.03, 0.0003  # a step uphill by this share of the ratio is taken one time in e
INK = 1e-6  # what a unit of `size` costs, as a share of the ratio
FLAT = 1000 * INK  # costs this close may differ in size alone
ROUNDINGS = (1, 2, 3, 4, 5, 6, 8, 10, 12, 20, 50, 100, FINEST)


class Descent(NamedTuple):
    """From `start`, or from scratch. Without `seconds`, the seed fixes the outcome."""

    ratio: Ratio
    space: Space
    seed: str
    evaluations: int
    seconds: float = inf
    start: Sketch | None = None
    to_beat: float = inf  # only a lower cost is worth the reference's time


class Outcome(NamedTuple):
    cost: float
    sketch: Sketch
    confirmed: WorstCase | None
    evaluations: int


def cost_of(ratio: float, sketch: Sketch) -> float:
    """Logarithms put a ratio near 0 and one near 1 on the same footing."""
    return log(max(ratio, 1e-12)) + INK * size(sketch)


class _Judge:
    """Costs sketches, remembers the best, and knows how much of the budget is spent."""

    def __init__(self, task: Descent, first: Sketch) -> None:
        self.task, self.began, self.asked = task, monotonic(), 0
        self.seen: dict[Sketch, float] = {}
        self.best = (inf, first)

    def cost(self, sketch: Sketch) -> float:
        self.asked += 1
        if sketch not in self.seen:
            self.seen[sketch] = cost_of(self.task.ratio.estimate(sketch), sketch)
        return self.seen[sketch]

    def consider(self, sketch: Sketch) -> float:
        """As `cost`, for a sketch in whole numbers, which may become the result."""
        self.best = min(self.best, (cost := self.cost(sketch), sketch))
        return cost

    def spent(self) -> float:
        elapsed = monotonic() - self.began
        return max(self.asked / self.task.evaluations, elapsed / self.task.seconds)


def _scout(judge: _Judge, moves: Moves, until: float, if_flat: float) -> None:
    """Try unrelated sketches. A ratio that is the same almost everywhere has no slope to follow."""
    highest = judge.consider(judge.best[1])
    while judge.spent() < (if_flat if highest - judge.best[0] < FLAT else until):
        highest = max(highest, judge.consider(moves.fresh()))


def _anneal(judge: _Judge, moves: Moves, heat: float, until: float) -> None:
    began, sketch = judge.spent(), judge.best[1]
    cost = judge.consider(sketch)
    while (spent := judge.spent()) < until:
        temperature = heat * (COLD / heat) ** ((spent - began) / (until - began))
        new = judge.consider(candidate := moves.neighbour(sketch))
        if new <= cost + temperature * moves.random.expovariate(1):
            sketch, cost = candidate, new


def _polish(judge: _Judge, until: float) -> None:
    """Nelder-Mead on the logarithms of values and weights: the ratio has kinks and jumps."""
    from scipy.optimize import minimize

    start, turned = knobs(judge.best[1])
    lowest = judge.best

    def objective(logarithms: Any) -> float:
        nonlocal lowest
        if judge.spent() >= until:
            raise TimeoutError
        sketch = turned(np.exp(logarithms).tolist())
        lowest = min(lowest, (cost := judge.cost(sketch), sketch))
        return min(cost, 1e9)

    origin = np.log(start)
    simplex = np.vstack([origin, origin + 0.4 * np.eye(len(start))])
    settings = {"initial_simplex": simplex, "adaptive": True, "xatol": 1e-2, "fatol": 1e-6}
    bounds = [(-1, log(FINEST) + 1)] * len(start)
    with suppress(TimeoutError):
        minimize(objective, origin, method="Nelder-Mead", bounds=bounds, options=settings)
    _round(judge, lowest[1])


def _round(judge: _Judge, sketch: Sketch) -> None:
    for top in ROUNDINGS:
        judge.consider(rounded(sketch, top))


def descend(task: Descent) -> Outcome:
    moves = Moves(task.space, task.ratio.uses_x, Random(task.seed))
    judge = _Judge(task, task.start or moves.fresh())
    if task.start is None:
        _scout(judge, moves, until=0.03, if_flat=0.5)
    _anneal(judge, moves, HOT * moves.random.random() + COLD, until=0.65)
    _polish(judge, until=0.85)
    _anneal(judge, moves, COLD, until=1)
    _round(judge, judge.best[1])
    cost, sketch = judge.best
    confirmed = None
    if cost < task.to_beat:
        confirmed = task.ratio.confirm(sketch)
        # Floats may have taken a near tie for a tie. The exact ratio is the one that counts.
        cost = cost_of(float(confirmed.ratio), sketch) if confirmed else inf
    return Outcome(cost, sketch, confirmed, len(judge.seen))
