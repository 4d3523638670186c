"""One seeded stretch of the search for a low ratio: climb, simplify, confirm."""

from contextlib import suppress
from math import inf, log
from random import Random
from time import monotonic
from typing import NamedTuple

from ssx_verify.claims.cases import Case
from ssx_verify.finding import shrinking
from ssx_verify.finding.climbing import Climber
from ssx_verify.finding.readings import Found, Reading, SearchOver
from ssx_verify.finding.space import Candidate, Space
from ssx_verify.finding.worst_case.ratio import Ratio, WorstCase
from ssx_verify.model.errors import LimitError
from ssx_verify.model.work import metered

SHRINKING_WORK = 12_000
MOST_WORK = 50_000  # for one instance
LEAST_RATIO = 1e-300


class Descent(NamedTuple):
    """It ends when its work or its seconds are spent. Without seconds, the seed fixes it."""

    ratio: Ratio
    space: Space
    seed: str
    work: float = inf
    seconds: float = inf
    kept: tuple[Found, ...] = ()  # from earlier descents
    to_beat: float = inf  # only a lower ratio is worth the reference's time


class Outcome(NamedTuple):
    kept: list[Found]
    confirmed: WorstCase | None
    evaluations: int


class _Evaluator:
    def __init__(self, task: Descent) -> None:
        self.task, self.work, self.evaluations = task, 0, 0
        self.lowest: tuple[float, Candidate, Case] | None = None

    def evaluate(self, candidate: Candidate, allowed: int) -> tuple[float, Case | None, int]:
        """The ratio, its case, and the work that it took."""
        ratio, case = inf, None
        with metered(allowed) as meter, suppress(LimitError):
            if case := self.task.space.case(candidate):
                ratio = self.task.ratio.estimate(case)
        self.work += meter.done + 1
        self.evaluations += 1
        return ratio, case, meter.done + 1

    def measure(self, candidate: Candidate, allowed: int) -> Reading:
        ratio, case, work = self.evaluate(candidate, allowed)
        if case and ratio < (self.lowest[0] if self.lowest else inf):
            self.lowest = ratio, candidate, case
        return Reading(
            log(max(ratio, LEAST_RATIO)), work, stopped=case is not None and ratio == inf
        )

    def simplified(self, ratio: float, candidate: Candidate, case: Case) -> Case:
        """Of equal ratios, the shortest instance wins."""
        last_step = self.work + SHRINKING_WORK

        def as_low(edited: Candidate) -> Case | None:
            if self.work > last_step:
                raise SearchOver
            new, found, _ = self.evaluate(edited, SHRINKING_WORK)
            return found if new <= ratio else None

        return shrinking.shrink(self.task.space, candidate, case, as_low)[1]


def descend(task: Descent) -> Outcome:
    evaluator, deadline = _Evaluator(task), monotonic() + task.seconds
    random = Random(task.seed)
    climber = Climber(task.space, evaluator.measure, random, goal=None, most_work=MOST_WORK)
    climber.kept = list(task.kept)
    climber.run(lambda: evaluator.work + climber.overhead > task.work or monotonic() > deadline)
    confirmed = None
    if evaluator.lowest and evaluator.lowest[0] < task.to_beat:
        confirmed = task.ratio.confirm(evaluator.simplified(*evaluator.lowest))
    return Outcome(climber.kept, confirmed, evaluator.evaluations)
