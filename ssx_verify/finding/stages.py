"""The stages of the search for a counterexample, in order, and the budget of each."""

from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from math import prod
from random import Random
from typing import NamedTuple

from ssx_verify.claims.cases import Case
from ssx_verify.claims.claims import Claim
from ssx_verify.claims.family import Parameter
from ssx_verify.claims.results import Evidence
from ssx_verify.compute.premises import unmet_premise
from ssx_verify.files.witnesses import stored_witness
from ssx_verify.finding.climbing import SMALL_WORK, Climber
from ssx_verify.finding.edits import CandidateMoves
from ssx_verify.finding.grid import largest_grid, settings
from ssx_verify.finding.known import hard_cases
from ssx_verify.finding.landscape import Found
from ssx_verify.finding.lowest import propose
from ssx_verify.finding.space import Candidate, Space
from ssx_verify.finding.tally import Tally
from ssx_verify.model.errors import LimitError


class Effort(NamedTuple):
    """Work is counted in the steps of `ssx_verify.model.work`."""

    drawn: int  # examples from Hypothesis
    grid: int  # cases on the exhaustive grid, at most
    settings: int  # with no instance: up to so many combinations of parameters, all are tried
    small_work: int  # for each of Hypothesis and the grid, at most
    climbing_work: int


EFFORTS = {
    "quick": Effort(drawn=40, grid=60, settings=500, small_work=12_000, climbing_work=60_000),
    "standard": Effort(200, 460, 1_250, 150_000, 1_800_000),
    "deep": Effort(1_000, 2_000, 5_000, 1_000_000, 15_000_000),
}
LONGER_IF_FALSE = 4
WORK_OF_ONE_CASE = 100_000  # of a promised one, at most
FEW_INSTANCES = 10
MANY_OPTIONS, SEVERAL_OPTIONS = 60, 6

Stages = Iterator[Evidence]
Progress = Callable[[float, str], None]  # the share of the budget that is spent, and a few words


def budget_of(claim: Claim, effort: str, blind: bool) -> Effort:
    expect = "holds" if blind else claim.expect
    factor = {"holds": claim.source.search_share, "open": 1, "false": LONGER_IF_FALSE}[expect]
    return EFFORTS[effort]._replace(climbing_work=int(factor * EFFORTS[effort].climbing_work))


def try_cases(tally: Tally, cases: Iterable[Case]) -> int:
    """Judge given cases up to the first violation, and count the new instances among them."""
    before = len(tally.seen)
    for case in cases:
        try:
            if tally.measure(case, Candidate.of(case)).score < 0:
                break
        except LimitError as error:  # after one case is too large, so are the rest
            tally.limits.append(error)
            break
    return len(tally.seen) - before


def full_search(
    tally: Tally, effort: str, seed: int, fresh: bool, blind: bool, progress: Progress | None
) -> Stages:
    """Each stage runs when its evidence is asked for."""
    claim, family, budget = tally.claim, tally.claim.over, budget_of(tally.claim, effort, blind)
    if not family.instance and not family.parameters:
        if count := try_cases(tally, [Case()]):
            yield Evidence("direct", f"{tally.comparisons} exact comparisons.", count)
        return
    if not fresh and (stored := stored_witness(claim)):
        case = stored.case_for(claim)
        if not unmet_premise(claim, case):
            yield Evidence("stored", "Recomputed in exact arithmetic.", try_cases(tally, [case]))
    if not family.instance and prod(map(len, family.parameters.values())) <= budget.settings:
        count = try_cases(tally, (Case(parameters=p) for p in settings(family.parameters)))
        ranges = (f"{name}: {_some(values)}" for name, values in family.parameters.items())
        yield Evidence("range", f"Every combination of {'; '.join(ranges)}.", count)
        return

    search = _Search(tally, budget, seed)
    if progress:
        tally.on_call = lambda: progress(search.share_spent(), f"{len(tally.seen):,} instances")
    yield search.by_hypothesis()
    if family.instance:
        yield from search.on_the_grid()
    if family.instance and not fresh:
        scope = "The stored counterexamples and worst known instances that meet the premises."
        yield Evidence("known", scope, search.starting_from(hard_cases()))
    if family.instance and claim.ratio and effort == "deep" and not blind:
        count = search.starting_from(propose(claim.ratio, family, seed, 2 * budget.small_work))
        yield Evidence("worst-case", f"The lowest {claim.ratio} that a search found.", count)
    yield search.by_climbing()


class _Search:
    """The stages that are budgeted in work. The best cases of the first ones start the climb."""

    def __init__(self, tally: Tally, budget: Effort, seed: int) -> None:
        self.tally, self.budget, self.seed = tally, budget, seed
        self.random = Random(f"{seed} {tally.claim.id}")
        self.climber = self._climber(tally.space)

    def _climber(self, space: Space) -> Climber[Candidate]:
        most_work = max(self.budget.climbing_work // 80, 5_000)
        moves = CandidateMoves(space, self.random)
        return Climber(moves, self.tally.attempt, self.random, goal=0, most_work=most_work)

    def share_spent(self) -> float:
        return min(1, self.tally.work / (self.budget.small_work + self.budget.climbing_work))

    def _try(self, candidate: Candidate, on_the_grid: bool = False) -> float:
        """If a case of the grid is left out, or one of the very first, the report says so."""
        promised = on_the_grid or len(self.tally.seen) < FEW_INSTANCES
        allowed = WORK_OF_ONE_CASE if promised else self.budget.small_work // 12 + SMALL_WORK
        reading = self.tally.attempt(candidate, allowed, promised)
        if not on_the_grid:
            self.climber.sampled(Found(reading, candidate))
        self.climber.keep(Found(reading, candidate))
        return reading.score

    def by_hypothesis(self) -> Evidence:
        from ssx_verify.finding import by_hypothesis  # Hypothesis is slow to import

        tally, family, before = self.tally, self.tally.claim.over, len(self.tally.seen)
        last_step = tally.work + self.budget.small_work

        for candidate in by_hypothesis.examples(tally.space, self.budget.drawn, self.seed):
            if self._try(candidate) < 0 or tally.work > last_step:
                break
        scope = "Combinations of the listed parameters."
        if family.instance:
            x = f", on {family.x} x: vertices of the LP, and mixtures of them"
            x = x if family.x in ("optimal", "feasible") else ""
            scope = f"Small instances with at most {family.sizes[-1]} options{x}."
        scope += " Drawn at random."
        return Evidence("hypothesis", scope, len(tally.seen) - before)

    def on_the_grid(self) -> Stages:
        tally, grid = self.tally, largest_grid(self.tally.claim.over, self.budget.grid)
        if grid is None:
            return
        before, scope, last_step = len(tally.seen), grid.scope, tally.work + self.budget.small_work
        for tried, candidate in enumerate(grid.candidates()):
            if tally.work > last_step:
                scope = f"Ran out of budget after {tried} of {grid.count} cases. Planned: {scope}"
                break
            if self._try(candidate, on_the_grid=True) < 0:
                scope = f"Stopped at the first counterexample. Planned: {scope}"
                break
        yield Evidence("grid", scope, len(tally.seen) - before)

    def starting_from(self, cases: Iterable[Case]) -> int:
        """Try those of a size that the family searches, and count the new instances."""
        tally, before = self.tally, len(self.tally.seen)
        last_step = tally.work + self.budget.climbing_work // 5
        fitting = [case for case in cases if case.instance and tally.space.holds(case.instance)]
        for parameters in islice(settings(tally.claim.over.parameters), 10):
            for case in fitting:
                if not tally.violations and tally.work < last_step:
                    candidate = Candidate.of(Case(case.instance, case.x, parameters))
                    reading = tally.attempt(candidate, self.budget.climbing_work // 10)
                    self.climber.keep(Found(reading, candidate))
        return len(tally.seen) - before

    def by_climbing(self) -> Evidence:
        tally, first, before = self.tally, self.climber, len(self.tally.seen)
        work, options = self.budget.climbing_work, tally.space.options

        def is_over(climber: Climber[Candidate], allowed: float) -> bool:
            # With an excused violation in hand, a better one is worth less.
            return bool(tally.violations) or climber.spent > allowed / (2 if tally.excused else 1)

        def has_only_grown() -> bool:
            """Options that add to both sides shrink the slack of a bound such as A >= B - 3, and
            bring no violation nearer. The difference of the sides does not reward them."""
            return bool(first.kept) and first.kept[0].point.size >= MANY_OPTIONS

        def has_only_shrunk() -> bool:
            """A bound that loosens with the number of options draws every climb to the fewest."""
            fewest = bool(first.kept) and first.kept[0].point.size == options[0]
            return fewest and options[0] < SEVERAL_OPTIONS < options[-1]

        def is_misled() -> bool:
            return first.spent > 0.3 * work and (has_only_grown() or has_only_shrunk())

        first.run(lambda: is_over(first, work) or is_misled())
        if is_misled():
            several = tally.space.narrowed(options=(min(SEVERAL_OPTIONS, options[-1]), options[-1]))
            second = self._climber(tally.space if has_only_grown() else several)
            tally.score_by_difference(has_only_grown())
            second.run(lambda: is_over(second, (work - first.spent) / 2))
            tally.score_by_difference(False)
            work -= second.spent
        first.run(lambda: is_over(first, work))
        scope = "Local search from random instances, toward those on which the claim nearly fails."
        return Evidence("climb", scope, len(tally.seen) - before)


def _some(values: Iterable[Parameter]) -> str:
    texts = list(map(str, values))
    return ", ".join(texts if len(texts) <= 8 else [*texts[:3], "...", texts[-1]])
