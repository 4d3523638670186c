"""One seeded stretch of the search for a low ratio: climb, simplify, confirm."""

from dataclasses import dataclass, field
from fractions import Fraction
from math import inf, log
from random import Random
from time import monotonic
from typing import Any, NamedTuple

from reference.model import Starts
from ssx_verify.claims.cases import Case
from ssx_verify.claims.family import Family, Parameter
from ssx_verify.claims.judging import Judgement
from ssx_verify.claims.numbers import exact, near
from ssx_verify.compute.premises import unmet_by_x
from ssx_verify.finding.climbing import SMALL_WORK, Climber
from ssx_verify.finding.edits import CandidateMoves
from ssx_verify.finding.evaluator import Evaluator
from ssx_verify.finding.landscape import Found, Reading
from ssx_verify.finding.points import Recipe, follow
from ssx_verify.finding.ratios import Quotient, all_sides
from ssx_verify.finding.shrinking import shrink
from ssx_verify.finding.space import Candidate, Space
from ssx_verify.model import display, fields
from ssx_verify.model.context import Purpose, reference_only, using
from ssx_verify.model.errors import LimitError
from ssx_verify.model.instance import Instance
from ssx_verify.model.rationals import approximate, write
from ssx_verify.model.starts import SparseStarts
from ssx_verify.model.work import metered

SHRINKING_WORK = 12_000
MOST_WORK = 1_000_000  # to confirm a case, or to judge one that the user gave


@dataclass(frozen=True)
class WorstCase:
    """The `ratio` that `name` has on an `instance`, with this `x` and these `parameters`.

    All are exact. The ratio is a Fraction, or a SymPy number if it is irrational. The instance is
    None for a claim that takes none.
    """

    name: str
    ratio: Any
    instance: Any
    x: Starts
    confirmed_by: tuple[str, ...] = ()  # fast exact routes that stood in for the reference
    parameters: dict[str, Parameter] = field(default_factory=dict)

    @property
    def nearly(self) -> Fraction:
        return near(exact(self.ratio))

    def __str__(self) -> str:
        written = write(self.ratio) if isinstance(self.ratio, Fraction) else self.ratio
        settings = "".join(f", with {line}" for line in Case(parameters=self.parameters).lines())
        return f"{self.name} = {written} ({approximate(self.nearly)}){settings}"

    def x_rows(self) -> list[list[str]]:
        rows = [[self.instance.name(j), str(t), write(share)] for (j, t), share in self.x.items()]
        return [["option", "time", "x"], *rows]

    def _repr_html_(self) -> str:
        rows = fields.instance_rows(self.instance) if self.instance else [[]]
        x = display.html_table(self.x_rows(), "x") if self.x else ""
        return display.html_table(rows, str(self)) + x


class Descent(NamedTuple):
    """It ends when its work or its seconds are spent. Without seconds, the seed fixes it."""

    quotient: Quotient
    space: Space
    seed: str
    work: float = inf
    seconds: float = inf
    kept: tuple[Found[Candidate], ...] = ()  # from earlier descents
    to_beat: Fraction | float = inf  # only a lower ratio is worth the reference's time
    given: tuple[Candidate, ...] = ()  # these are tried first


class Descended(NamedTuple):
    kept: list[Found[Candidate]]
    confirmed: WorstCase | None
    evaluations: int


class _Lowest(Evaluator):
    def __init__(self, task: Descent) -> None:
        super().__init__(task.space, task.quotient.metered_judge())
        self.ratio = task.to_beat
        self.best: tuple[Found[Candidate], Case] | None = None
        self.has_tie = task.to_beat == 1

    def score(self, judgement: Judgement, case: Case, candidate: Candidate) -> float:
        ratios = [ratio for ratio, _ in all_sides(judgement)]
        if not ratios:
            return inf
        # With a tie in hand, only the comparisons that do not tie can show the way past it.
        score = _logarithm(next((r for r in ratios if r != 1 or not self.has_tie), ratios[0]))
        if ratios[0] < self.ratio:
            self.ratio, self.best = ratios[0], (Found(Reading(score, SMALL_WORK), candidate), case)
        return score


def _logarithm(ratio: Fraction) -> float:
    """It goes on falling where the ratio is 0 or negative."""
    if ratio <= 0:
        return -1000 - _logarithm(1 - ratio)
    return max(-1000, log(ratio.numerator) - log(ratio.denominator))


def descend(task: Descent) -> Descended:
    family = task.quotient.family(task.space.family)
    task = task._replace(space=Space(family, task.space.latest))
    lowest, random, deadline = _Lowest(task), Random(task.seed), monotonic() + task.seconds
    moves, spent = CandidateMoves(task.space, random), 0
    most_work = int(min(task.work / 40, 50_000))  # for one candidate, so that many get a turn
    climber = Climber(moves, lowest.attempt, random, None, most_work)
    climber.kept = list(task.kept)
    for candidate in task.given:
        climber.keep(Found(lowest.attempt(candidate, MOST_WORK), candidate))

    def is_over(work: int) -> bool:
        return work >= task.work or monotonic() > deadline

    if lowest.has_tie:  # first look for anything below 1, as `check` would
        past = Climber(moves, lowest.attempt, random, 0, most_work)
        past.run(lambda: is_over(past.spent) or lowest.ratio < 1)
        spent = past.spent
        if lowest.best:
            climber.keep(lowest.best[0])
    climber.run(lambda: is_over(spent + climber.spent))
    if not lowest.best:
        return Descended(climber.kept, None, lowest.calls)
    (found, case), ratio = lowest.best, lowest.ratio
    candidate, simpler = shrink(lowest, found.point, case, found.score, SHRINKING_WORK)
    climber.keep(Found(lowest.attempt(candidate, MOST_WORK), candidate))
    confirmed = confirm(task.quotient, family, simpler)
    if not confirmed or confirmed.nearly > ratio:  # shrinking compares rounded scores
        confirmed = confirm(task.quotient, family, case)
    return Descended(climber.kept, confirmed, lowest.calls)


def confirm(quotient: Quotient, family: Family, case: Case) -> WorstCase | None:
    """What the reference makes of the case; None if that is no ratio, or over a limit."""
    instance: Instance | None = case.instance
    try:
        with metered(MOST_WORK):
            x = follow(Recipe("in turn"), instance) if instance and case.x is None else case.x
            with reference_only() as stand_ins, using(purpose=Purpose.CONFIRMING):
                ratio = quotient.of(case)
                fault = instance and case.x is not None and unmet_by_x(family, instance, case.x)
    except LimitError:
        return None
    if fault:
        raise RuntimeError(f"the reference does not confirm a case: {fault}\n{instance!r}")
    if ratio is None:
        return None
    number = ratio if isinstance(ratio, Fraction) else ratio._sympy_()
    routes = tuple(sorted(stand_ins))
    return WorstCase(
        quotient.name, number, instance, SparseStarts(x or {}), routes, case.parameters
    )
