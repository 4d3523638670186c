"""One call of a claim, and the tally of many."""

import inspect
from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from hashlib import blake2b
from typing import Any

from proofs_checks.vocabulary.claims import Claim
from proofs_checks.vocabulary.comparisons import Comparison, Decided, Excuse, Ratio, Steer
from proofs_checks.vocabulary.family import is_strict
from reference import lp
from reference.support.errors import InputError, LimitError, afford
from reference.support.rationals import quote, typed_floats_only
from reference.support.repeatable import SEARCHING, scrutiny
from ssx_verify.results import Case, Finding

MOST_COMPARISONS = 200_000
MOST_LIMITS = 10
VACUOUS = 2.0  # further from a violation than any comparison
LOOSE = 1e-9  # a violation, but not yet on a strict instance


@dataclass
class Judgement:
    comparisons: list[Comparison] = field(default_factory=list)
    decided: list[Decided] = field(default_factory=list)
    ratios: list[Ratio] = field(default_factory=list)
    steers: list[Fraction] = field(default_factory=list)
    excused: bool = False

    @property
    def tightest(self) -> Comparison | None:
        """The comparison with the least slack; 0 against 0 only if there is no other."""
        return min(self.comparisons, key=lambda c: (not (c.left or c.right), c.slack), default=None)

    @property
    def distance(self) -> float:
        """How far the case is from a violation, for steering: negative just when it is one."""
        slacks = [c.slack for c in self.comparisons if c.slack]
        if slacks and min(slacks) < 0:
            return min(float(min(slacks)), -1e-300)
        # Exact ties are left out: most are trivial, and they would draw the search onto a plateau.
        return min(1.0, max(0.0, float(min(self.steers or slacks, default=1))))


def judge(claim: Claim, case: Case) -> Judgement:
    """Call the claim, and sort what it yields."""
    arguments = [] if case.instance is None else [case.instance]
    x = {} if case.x is None else {"x": dict(case.x)}
    token = typed_floats_only.set(True)
    try:
        return _sort(claim, claim(*arguments, **x, **case.parameters))
    finally:
        typed_floats_only.reset(token)


def _to_the_end(claim: Claim, steps: Any) -> Iterator[object]:
    if not (inspect.isgenerator(steps) or isinstance(steps, list)):
        raise InputError(
            f"{claim.place}: {claim.id} yields nothing; write `yield ssx.at_least(left, right)`"
        )
    if (yield from steps) is not None:
        raise InputError(f"{claim.place}: {claim.id} returns a value, which nobody reads; yield it")


def _sort(claim: Claim, steps: object) -> Judgement:
    found = Judgement()
    for count, step in enumerate(_to_the_end(claim, steps), 1):
        if isinstance(step, Comparison):
            found.comparisons.append(step)
        elif isinstance(step, Decided):
            found.decided.append(step)
        elif isinstance(step, Ratio):
            found.ratios.append(step)
        elif isinstance(step, Steer):
            found.steers.append(step.distance)
        elif isinstance(step, Excuse):
            found.excused = True
        else:
            frame = getattr(steps, "gi_frame", None)
            place = f"{frame.f_code.co_filename}:{frame.f_lineno}" if frame else claim.place
            raise InputError(
                f"{place}: {claim.id} yields {quote(step)}, which is no comparison; "
                "yield ssx.at_least(left, right), ssx.at_most or ssx.equal"
            )
        afford(count, MOST_COMPARISONS, "One call of this claim", "comparisons")
    return found


def unmet_premise(claim: Claim, case: Case) -> str | None:
    """Why the case lies outside the claim's family, if it does."""
    family = claim.over
    if family.instance != (case.instance is not None):
        return f"the claim takes {'an' if family.instance else 'no'} instance"
    if bool(family.x) != (case.x is not None):
        return f"the claim takes {'an' if family.x else 'no'} x"
    if set(case.parameters) != set(family.parameters):
        return f"the claim's parameters are: {', '.join(family.parameters) or 'none'}"
    for name, value in case.parameters.items():
        if value not in family.parameters[name]:
            return f"{name} = {quote(value)} is not among the values that the claim lists"
    if case.instance is not None:
        if premise := family.unmet(case.instance):
            return f"the claim needs {premise}"
        if case.x is not None and not family.accepts(case.instance, case.x):
            lacking = "optimal" if lp.is_feasible(case.instance, case.x) else "feasible"
            return f"x is not {lacking} for the LP"
    return None


@dataclass
class Tally:
    """What the calls of one claim have shown so far."""

    claim: Claim
    choosy: bool = False  # set violations with an excuse aside
    calls: int = 0
    comparisons: int = 0
    seen: set[Hashable] = field(default_factory=set)  # the instances with a comparison
    violations: list[Finding] = field(default_factory=list)
    excused: list[Finding] = field(default_factory=list)
    tightest: Finding | None = None
    decided: dict[Decided, None] = field(default_factory=dict)
    ratios: list[Ratio] = field(default_factory=list)
    limits: list[LimitError] = field(default_factory=list)
    current: Case | None = None  # set while the claim runs, so that a crash can show its input
    _distances: dict[Hashable, float] = field(default_factory=dict)

    def measure(self, case: Case) -> float:
        """Judge the case, unless it was judged before. Negative means that it is a violation."""
        parameters = tuple(case.parameters.items())
        # A digest, since a long search meets too many instances to keep.
        subject = (
            blake2b(repr(case.instance).encode(), digest_size=16).digest()
            if case.instance
            else parameters
        )
        key = subject, frozenset((case.x or {}).items()), parameters
        if key not in self._distances:
            self._distances[key] = self._measure(case, subject)
        return self._distances[key]

    def _measure(self, case: Case, subject: Hashable) -> float:
        self.calls += 1
        self.current = case
        try:
            with scrutiny(SEARCHING):
                found = judge(self.claim, case)
        except LimitError as error:
            self.limits.append(error)
            if len(self.limits) > max(MOST_LIMITS, self.calls // 10) and not self.violations:
                raise
            found = Judgement()
        except Exception:
            if not self.violations:  # once there is one, an error only ends a try at shrinking it
                raise
            found = Judgement()
        self.current = None
        self.comparisons += len(found.comparisons)
        self.decided |= dict.fromkeys(found.decided)
        self.ratios += found.ratios
        if (comparison := found.tightest) is None:
            return VACUOUS
        self.seen.add(subject)
        finding = Finding(case, comparison)
        family, shunned = self.claim.over, self.choosy and found.excused
        loose = self.choosy and family.strict and case.instance and not is_strict(case.instance)
        if comparison.holds:
            self.tightest = min(self.tightest or finding, finding, key=_pressure)
        else:
            (self.excused if shunned or loose else self.violations).append(finding)
        return 1.0 if shunned else LOOSE if loose and not comparison.holds else found.distance

    def settle(self) -> None:
        """With no better violation, those with an excuse stand: they meet every premise too."""
        if self.excused and not self.violations:
            self.violations, self.choosy = self.excused, False
            self._distances.clear()


def _pressure(finding: Finding) -> tuple[bool, Fraction, int]:
    """Of equally tight cases, one with two or three options says more than one with a single."""
    size = min(len(finding.instance or ()), 3)
    return not (finding.left or finding.right), finding.comparison.slack, -size
