"""What many calls of one claim have shown."""

from collections.abc import Hashable
from fractions import Fraction
from functools import partial
from math import inf
from typing import NamedTuple

from ssx_verify.claims.cases import Case
from ssx_verify.claims.claims import Claim
from ssx_verify.claims.comparisons import Decided, Ratio
from ssx_verify.claims.family import is_strict
from ssx_verify.claims.judging import Judgement, judge
from ssx_verify.claims.numbers import near
from ssx_verify.claims.results import Finding
from ssx_verify.finding.evaluator import Evaluator
from ssx_verify.finding.landscape import Reading
from ssx_verify.finding.own_work import OwnWork
from ssx_verify.finding.space import SLIGHT, Candidate, Space, made_strict
from ssx_verify.finding.trends import SlackBySize, log_ratio

VIOLATED = -1.0  # the score of a violation
EXCUSED = 1e-9  # and of one that is set aside: lower than any case that holds


class Violation(NamedTuple):
    finding: Finding
    candidate: Candidate


class Tally(Evaluator):
    """With `hints`, it follows a Steer, and sets a violation aside if that has an excuse."""

    def __init__(self, claim: Claim, hints: bool = False) -> None:
        super().__init__(Space(claim.over), OwnWork(claim, partial(judge, claim)).judge)
        self.claim, self.hints = claim, hints
        self.comparisons = 0
        self.seen: set[Hashable] = set()  # the instances with a comparison
        self.violations: list[Violation] = []
        self.excused: list[Violation] = []
        self.tightest: Finding | None = None
        self.by_size = SlackBySize()
        self.decided: dict[Decided, None] = {}
        self.ratios: list[Ratio] = []
        self.by_difference = False

    def attempt(self, candidate: Candidate, allowed: int, promised: bool = False) -> Reading:
        try:
            reading = super().attempt(candidate, allowed, promised)
        except Exception:
            if not self.violations:  # after one, an error only ends a try at shrinking it
                raise
            return Reading(inf, allowed)
        # A violation that has an excuse may survive the loss of it.
        for chance in SLIGHT if reading.score == EXCUSED and self.claim.over.strict else ():
            if not self.violations and (strict := made_strict(candidate, chance)) != candidate:
                self.attempt(strict, 4 * allowed)
        return reading

    def score(self, judgement: Judgement, case: Case, candidate: Candidate) -> float:
        self.comparisons += len(judgement.comparisons)
        self.decided |= dict.fromkeys(judgement.decided)
        self.ratios += judgement.ratios
        if (comparison := judgement.tightest) is None:
            return inf
        self.seen.add(hash(case.instance) if case.instance else tuple(case.parameters.items()))
        finding = Finding(case, comparison)
        if comparison.holds:
            self.tightest = min(self.tightest or finding, finding, key=_tightness)
            if case.instance and (comparison.left or comparison.right):
                self.by_size.note(case.instance, comparison.slack)
            return self._distance(judgement, candidate)
        is_loose = self.claim.over.strict and case.instance and not is_strict(case.instance)
        is_excused = self.hints and (judgement.excused or is_loose)
        (self.excused if is_excused else self.violations).append(Violation(finding, candidate))
        return EXCUSED if is_excused else VIOLATED

    def _distance(self, judgement: Judgement, candidate: Candidate) -> float:
        """How far a case that holds is from a violation."""
        if self.hints and judgement.steers:
            return log_ratio(max(min(judgement.steers), Fraction(1, 10**6)))
        if not any(c.left or c.right for c in judgement.comparisons):
            return inf
        # A tie counts only where there is nothing else: most are trivial, and give no slope.
        slack_left = [comparison for comparison in judgement.comparisons if comparison.slack]
        if not slack_left:
            return 0.0
        closest = min(slack_left, key=lambda comparison: comparison.slack)
        if self.by_difference:
            highest = max(group.option.value for group in candidate.groups)
            return float(
                min(abs(near(closest.left - closest.right)) / (highest or 1), Fraction(10**9))
            )
        return log_ratio(closest.slack)

    def score_by_difference(self, wanted: bool) -> None:
        """Whether a case scores the difference of the sides, in units of its highest value."""
        if wanted != self.by_difference:
            self.by_difference = wanted
            self._readings.clear()

    def settle(self) -> None:
        """With no better violation, those with an excuse stand: they meet every premise too."""
        if self.excused and not self.violations:
            self.violations, self.hints = self.excused, False
            self._readings.clear()


def _tightness(finding: Finding) -> tuple[bool, Fraction, int]:
    """Of equally tight cases, one with about three options says most."""
    distance = abs(len(finding.instance or ()) - 3)
    return not (finding.left or finding.right), finding.comparison.slack, distance
