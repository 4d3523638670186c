"""The stages of a search, in order, and the budget of each."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import islice
from math import prod
from random import Random
from typing import NamedTuple

from ssx_verify.claims.cases import Case
from ssx_verify.claims.claims import Claim
from ssx_verify.claims.family import Parameter
from ssx_verify.claims.results import Evidence
from ssx_verify.compute.premises import unmet_premise
from ssx_verify.files.witnesses import stored_witness, stored_witnesses
from ssx_verify.finding.climbing import Climber
from ssx_verify.finding.grid import largest_grid, settings
from ssx_verify.finding.readings import Found, Measure, Reading
from ssx_verify.finding.space import Candidate, Space
from ssx_verify.finding.tally import Progress, Tally
from ssx_verify.model.errors import LimitError


class Effort(NamedTuple):
    """Work is counted in the steps of `ssx_verify.model.work`."""

    grid: int  # cases on the exhaustive grid, at most
    drawn: int  # distinct instances from Hypothesis
    small_work: int  # for those two together, at most
    climbing_work: int


EFFORTS = {
    "quick": Effort(grid=60, drawn=100, small_work=70_000, climbing_work=70_000),
    "standard": Effort(grid=460, drawn=100, small_work=300_000, climbing_work=1_800_000),
    "deep": Effort(grid=2_000, drawn=1_000, small_work=2_000_000, climbing_work=15_000_000),
}
# The ledger has some sixty searched claims that should hold, and all share one run.
LEDGER_EFFORTS = {
    "quick": Effort(grid=90, drawn=20, small_work=100_000, climbing_work=21_000),
    "standard": Effort(grid=460, drawn=50, small_work=300_000, climbing_work=350_000),
    "deep": Effort(grid=2_000, drawn=1_000, small_work=2_000_000, climbing_work=6_000_000),
}
SHORT_SERVICE_IN_LEDGER = 4  # Hypothesis draws none longer, which keeps the LPs small; climbs do
LONGER_IF_FALSE = 4
WORK_OF_ONE_CASE = 100_000  # of a small one, at most
FEW_INSTANCES = 10
MANY_OPTIONS = 60  # if the tightest case has so many, some climbs try another score
SEVERAL_OPTIONS = 6  # and if it has the fewest, some climbs keep to so many or more
WORK_OF_A_DRAW = 250  # Hypothesis's own
FEW_SETTINGS = {"quick": 500, "standard": 1_250, "deep": 5_000}  # of parameters: all are tried

Stages = Iterator[Evidence]


def budget_of(claim: Claim, effort: str, blind: bool) -> Effort:
    expect = "holds" if blind else claim.expect
    budget = (LEDGER_EFFORTS if claim.in_ledger and expect == "holds" else EFFORTS)[effort]
    factor = LONGER_IF_FALSE if expect == "false" else 1
    return budget._replace(climbing_work=factor * budget.climbing_work)


def try_cases(tally: Tally, cases: Iterable[Case]) -> int:
    """Judge given cases up to the first violation, and count the new instances among them."""
    before = len(tally.seen)
    for case in cases:
        try:
            if tally.measure(case).score < 0:
                break
        except LimitError as error:  # after one case is too large, so are the rest
            tally.limits.append(error)
            break
    return len(tally.seen) - before


def full_search(
    tally: Tally, effort: str, seed: int, fresh: bool, blind: bool, progress: Progress | None
) -> Stages:
    """Each stage runs when its evidence is asked for."""
    claim, family = tally.claim, tally.claim.over
    if not family.instance and not family.parameters:
        if count := try_cases(tally, [Case()]):
            yield Evidence("direct", f"{tally.comparisons} exact comparisons.", count)
        return
    if not fresh and (stored := stored_witness(claim)):
        case = stored.case_for(claim)
        if not unmet_premise(claim, case):
            yield Evidence("stored", "Recomputed in exact arithmetic.", try_cases(tally, [case]))
    if not family.instance and prod(map(len, family.parameters.values())) <= FEW_SETTINGS[effort]:
        count = try_cases(tally, (Case(parameters=p) for p in settings(family.parameters)))
        ranges = (f"{name}: {_some(values)}" for name, values in family.parameters.items())
        yield Evidence("range", f"Every combination of {'; '.join(ranges)}.", count)
        return

    search = _Search(tally, budget_of(claim, effort, blind), Random(f"{seed} {claim.id}"))
    if progress:
        tally.on_call = lambda: progress(search.share_spent(), f"{len(tally.seen):,} instances")
    if family.instance:
        yield from search.on_the_grid()
    yield search.by_hypothesis()
    if family.instance and not claim.in_ledger and not fresh:
        scope = "The stored counterexamples and worst known instances that meet the premises."
        yield Evidence("known", scope, search.starting_from(_known_hard()))
    if family.instance and claim.ratio and effort == "deep" and not blind:
        count = search.starting_from(search.lowest_of_ratio(claim.ratio))
        yield Evidence("worst-case", f"The lowest {claim.ratio} that a search found.", count)
    yield search.by_climbing()


class _Search:
    """The stages that are budgeted in work."""

    def __init__(self, tally: Tally, budget: Effort, random: Random) -> None:
        self.tally, self.budget, self.random = tally, budget, random
        self.climber = self._climber(tally.attempt)
        self.last_step, self._share = budget.small_work + budget.climbing_work, 0.0

    def _climber(self, measure: Measure, space: Space | None = None) -> Climber:
        most_work = max(self.budget.climbing_work // 80, 5_000)
        return Climber(space or self.tally.space, measure, self.random, goal=0, most_work=most_work)

    def _size_of_best(self) -> int | None:
        return self.climber.kept[0].candidate.size if self.climber.kept else None

    def _has_only_grown(self) -> bool:
        return (self._size_of_best() or 0) >= MANY_OPTIONS

    def _has_only_shrunk(self) -> bool:
        """A bound that loosens with the number of options draws every climb down to the fewest."""
        options = self.tally.space.options
        return self._size_of_best() == options[0] < SEVERAL_OPTIONS < options[-1]

    def _is_misled(self) -> bool:
        return self._has_only_grown() or self._has_only_shrunk()

    def _second_climber(self) -> Climber:
        """One that cannot be misled as the first has been."""
        if self._has_only_grown():
            return self._climber(self._margin)
        space = self.tally.space
        family = replace(space.family, options=(SEVERAL_OPTIONS, space.options[-1]))
        return self._climber(self.tally.attempt, replace(space, family=family))

    def _margin(self, candidate: Candidate, allowed: int) -> Reading:
        """Options that add to both sides shrink the slack of a bound such as A >= B - 3, and bring
        no violation nearer. This score does not reward them."""
        reading = self.tally.attempt(candidate, allowed)
        return reading._replace(score=reading.margin)

    def share_spent(self) -> float:
        self._share = max(self._share, min(1, self.tally.work / self.last_step))
        return self._share

    def _try(self, candidate: Candidate, is_promised: bool) -> float:
        """A small case, from which a climb may start. If one that is promised is left out, or any
        while too few have been judged, the report says so."""
        matters = is_promised or len(self.tally.seen) < FEW_INSTANCES
        allowed = WORK_OF_ONE_CASE if matters else self.budget.small_work // 25
        reading = self.tally.attempt(candidate, allowed, report_limit=matters)
        self.climber.keep(Found(reading, candidate))
        return reading.score

    def on_the_grid(self) -> Stages:
        tally, grid = self.tally, largest_grid(self.tally.claim.over, self.budget.grid)
        if grid is None:
            return
        before, scope = len(tally.seen), grid.scope
        for tried, candidate in enumerate(grid.candidates()):
            if tally.work > self.budget.small_work * 2 // 3:
                scope = f"Ran out of budget after {tried} of {grid.count} cases. Planned: {scope}"
                break
            if self._try(candidate, is_promised=True) < 0:
                scope = f"Stopped at the first counterexample. Planned: {scope}"
                break
        yield Evidence("grid", scope, len(tally.seen) - before)

    def by_hypothesis(self) -> Evidence:
        from ssx_verify.finding import by_hypothesis

        tally, family, before = self.tally, self.tally.claim.over, len(self.tally.seen)

        def score(candidate: Candidate) -> float:
            tally.work += WORK_OF_A_DRAW
            return self._try(candidate, is_promised=False)

        def is_over() -> bool:
            enough = len(tally.seen) - before >= self.budget.drawn
            return bool(tally.violations) or enough or tally.work > self.budget.small_work

        space = tally.space
        if tally.claim.in_ledger and not family.search_service:
            space = replace(space, family=replace(family, search_service=SHORT_SERVICE_IN_LEDGER))
        by_hypothesis.explore(space, score, is_over, self.budget.drawn, self.random)
        scope = "Combinations of the listed parameters."
        if family.instance:
            x = f", on {family.x} x: vertices of the LP, and mixtures of them" if family.x else ""
            scope = f"Small instances with at most {family.sizes[-1]} options{x}."
        return Evidence(
            "hypothesis",
            f"{scope} Drawn at random, favouring near failures.",
            len(tally.seen) - before,
        )

    def starting_from(self, cases: Iterable[Case]) -> int:
        """Try those of a size that the family searches, and count the new instances."""
        tally, before = self.tally, len(self.tally.seen)
        last_step = tally.work + self.budget.small_work
        for case in (case for case in cases if case.instance and tally.space.holds(case.instance)):
            for parameters in islice(settings(tally.claim.over.parameters), 10):
                if not tally.violations and tally.work < last_step:
                    candidate = Candidate.of(Case(case.instance, case.x, parameters))
                    reading = tally.attempt(candidate, self.budget.small_work // 4)
                    self.climber.keep(Found(reading, candidate))
        return len(tally.seen) - before

    def lowest_of_ratio(self, ratio: str) -> list[Case]:
        from ssx_verify.finding.worst_case import propose

        seed, work = self.random.getrandbits(32), self.budget.small_work
        return propose(ratio, self.tally.claim.over, seed, work)

    def by_climbing(self) -> Evidence:
        tally, climber, before = self.tally, self.climber, len(self.tally.seen)
        self.last_step = tally.work + self.budget.climbing_work

        def left() -> int:
            return self.last_step - tally.work - sum(each.overhead for each in climbers)

        def is_over(share: float = 1) -> bool:
            if tally.excused:  # with a weak violation in hand, a better one is worth less
                self.last_step = min(self.last_step, tally.work + self.budget.climbing_work // 4)
            return bool(tally.violations) or left() < (1 - share) * self.budget.climbing_work

        climbers = [climber]
        climber.run(lambda: is_over() or (is_over(0.3) and self._is_misled()))
        if self._is_misled():
            climbers.append(second := self._second_climber())
            half_of_the_rest = 1 - left() / self.budget.climbing_work / 2
            second.run(lambda: is_over(half_of_the_rest))
            climber.run(is_over)
        scope = "Local search from random instances, toward those on which the claim nearly fails."
        return Evidence("climb", scope, len(tally.seen) - before)


def _known_hard() -> list[Case]:
    """For users' claims alone: the ledger's search must find its faults by itself."""
    from ssx_verify.finding.worst_case import records

    stored = [witness.case for witness in stored_witnesses()]
    return stored + [Case(record.instance, record.x) for record in records()]


def _some(values: Iterable[Parameter]) -> str:
    texts = list(map(str, values))
    return ", ".join(texts if len(texts) <= 8 else [*texts[:3], "...", texts[-1]])
