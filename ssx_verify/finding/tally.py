"""What many calls of one claim have shown."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from fractions import Fraction
from math import inf
from typing import NamedTuple

from ssx_verify.claims.cases import Case
from ssx_verify.claims.claims import Claim
from ssx_verify.claims.comparisons import Decided, Ratio
from ssx_verify.claims.family import is_strict
from ssx_verify.claims.judging import Judgement, judge
from ssx_verify.claims.numbers import near
from ssx_verify.claims.results import Finding
from ssx_verify.finding.drawing import SLIGHT
from ssx_verify.finding.own_work import OwnWork
from ssx_verify.finding.readings import Reading
from ssx_verify.finding.space import Candidate, Space, groups_of, made_strict
from ssx_verify.finding.trends import SlackBySize, log_ratio
from ssx_verify.finding.variety import profile_of
from ssx_verify.model.context import Purpose, using
from ssx_verify.model.errors import LimitError
from ssx_verify.model.instance import Instance
from ssx_verify.model.work import metered

EXCUSED = 1e-9  # the score of a violation that is set aside: better than any case that holds
WORK_OF_A_CALL = 25

Progress = Callable[[float, str], None]  # the share of the budget that is spent, and a few words


class Violation(NamedTuple):
    finding: Finding
    candidate: Candidate


@dataclass
class Tally:
    claim: Claim
    hints: bool = False  # follow a Steer, and set a violation aside if it has an excuse
    work: int = 0
    calls: int = 0
    comparisons: int = 0
    seen: set[Hashable] = field(default_factory=set)  # the instances with a comparison
    violations: list[Violation] = field(default_factory=list)
    excused: list[Violation] = field(default_factory=list)
    tightest: Finding | None = None
    by_size: SlackBySize = field(default_factory=SlackBySize)
    decided: dict[Decided, None] = field(default_factory=dict)
    ratios: list[Ratio] = field(default_factory=list)
    limits: list[LimitError] = field(default_factory=list)  # those that a case was left out for
    current: Case | None = None  # set while the claim runs, so that a crash can show its input
    on_call: Callable[[], None] = lambda: None
    _readings: dict[Hashable, Reading] = field(default_factory=dict)
    _values: list[Fraction] = field(default_factory=list)  # that the current call asked for

    def __post_init__(self) -> None:
        self.space = Space(self.claim.over)
        self._own_work = OwnWork(self.claim)

    def attempt(self, candidate: Candidate, allowed: int, report_limit: bool = False) -> Reading:
        """Build the candidate's case and judge it, unless that takes more work than allowed."""
        reading, overhead = Reading(inf, 0), self._own_work.overhead
        with metered(allowed, "One case of this claim") as meter:
            try:
                if case := self.space.case(candidate):
                    building = meter.spent
                    reading = self.measure(case, candidate)
                    reading = reading._replace(work=building + reading.work)
            except LimitError as error:
                self.limits += [error] * report_limit
                reading = reading._replace(stopped=True)
            except (RecursionError, OverflowError):  # the claim's own code cannot go this far
                if report_limit:
                    raise
            except Exception:
                if not self.violations:  # after one, an error only ends a try at shrinking it
                    if self.current is None and candidate.groups:  # `make` or `where` failed
                        self.current = Case(candidate.instance())
                    raise
        self.current = None
        self.work += meter.done + WORK_OF_A_CALL + self._own_work.overhead - overhead
        self.on_call()
        if reading.score == EXCUSED:
            self._try_strict_versions(candidate, allowed)
        return reading if reading.work else reading._replace(work=meter.done + WORK_OF_A_CALL)

    def _try_strict_versions(self, candidate: Candidate, allowed: int) -> None:
        for chance in SLIGHT if self.claim.over.strict else ():
            if not self.violations and (strict := made_strict(candidate, chance)) != candidate:
                self.attempt(strict, 4 * allowed)

    def measure(self, case: Case, candidate: Candidate | None = None) -> Reading:
        """Judge the case, unless it was judged before. A negative score is a violation."""
        instance, parameters = case.instance, tuple(case.parameters.items())
        # Hashes, since a long search meets too many instances to keep.
        shared = (instance.capacity, instance.decision_makers) if instance else ()
        subject = hash((groups_of(instance), shared)) if instance else parameters
        key = subject, hash(frozenset((case.x or {}).items())), parameters
        if key not in self._readings:
            self.calls, self.current = self.calls + 1, case
            self._values.clear()
            listener = None if self.claim.in_ledger else self._hear
            with using(purpose=Purpose.SEARCHING, listener=listener), metered(inf) as meter:
                found = self._own_work.charged(case, lambda: judge(self.claim, case))
            self.current = None
            score = self._record(found, case, candidate or Candidate.of(case), subject)
            work, profile = meter.spent + WORK_OF_A_CALL, profile_of(self._values)
            margin = _margin(found, instance) if instance and EXCUSED < score < inf else score
            self._readings[key] = Reading(score, work, score == 0, margin=margin, profile=profile)
        return self._readings[key]

    def _hear(self, event: object, result: object) -> object:
        if isinstance(result, Fraction):
            self._values.append(result)
        return result

    def _record(
        self, found: Judgement, case: Case, candidate: Candidate, subject: Hashable
    ) -> float:
        self.comparisons += len(found.comparisons)
        self.decided |= dict.fromkeys(found.decided)
        self.ratios += found.ratios
        if (comparison := found.tightest) is None:
            return inf
        self.seen.add(subject)
        finding = Finding(case, comparison)
        if comparison.holds:
            self.tightest = min(self.tightest or finding, finding, key=_pressure)
            if case.instance and (comparison.left or comparison.right):
                self.by_size.note(case.instance, comparison.slack)
            return _score(found, self.hints)
        is_loose = self.claim.over.strict and case.instance and not is_strict(case.instance)
        if self.hints and (found.excused or is_loose):
            self.excused.append(Violation(finding, candidate))
            return EXCUSED
        self.violations.append(Violation(finding, candidate))
        return -1.0

    def settle(self) -> None:
        """With no better violation, those with an excuse stand: they meet every premise too."""
        if self.excused and not self.violations:
            self.violations, self.hints = self.excused, False
            self._readings.clear()


def _pressure(finding: Finding) -> tuple[bool, Fraction, int]:
    """Of equally tight cases, one with two or three options says most."""
    distance = abs(len(finding.instance or ()) - 3)
    return not (finding.left or finding.right), finding.comparison.slack, distance


def _score(found: Judgement, steered: bool) -> float:
    """How far the case is from a violation, if it is none."""
    if steered and found.steers:
        return log_ratio(max(min(found.steers), Fraction(1, 10**6)))
    if not any(c.left or c.right for c in found.comparisons):
        return inf
    # A tie counts only where there is nothing else: most are trivial, and give no slope.
    return log_ratio(min((c.slack for c in found.comparisons if c.slack), default=Fraction(0)))


def _margin(found: Judgement, instance: Instance) -> float:
    """The room in the tightest comparison, in units of the highest value."""
    tightest, highest = found.tightest, max(g.option.value for g in groups_of(instance))
    if tightest is None or not highest:
        return inf
    return float(min(abs(near(tightest.left - tightest.right)) / highest, Fraction(10**9)))
