"""One call of a claim."""

import inspect
from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from math import inf, log, log1p
from typing import Any

from proofs_checks.vocabulary.claims import Claim
from proofs_checks.vocabulary.comparisons import Comparison, Decided, Excuse, Ratio, Steer
from proofs_checks.vocabulary.numbers import near
from reference.model import Instance
from reference.support.errors import InputError, afford_so_far
from reference.support.rationals import quote, typed_floats_only
from reference.support.starts import SparseStarts
from reference.support.work import spend
from ssx_verify.engines.relaxation import value_first
from ssx_verify.results import Case
from ssx_verify.searching.space import groups_of, unmet_by_x

MOST_COMPARISONS = 200_000


@dataclass
class Judgement:
    comparisons: list[Comparison] = field(default_factory=list)
    decided: list[Decided] = field(default_factory=list)
    ratios: list[Ratio] = field(default_factory=list)
    steers: list[Fraction] = field(default_factory=list)
    excused: bool = False

    @cached_property
    def tightest(self) -> Comparison | None:
        """The comparison with the least slack; 0 against 0 only if there is no other."""
        return min(self.comparisons, key=lambda c: (not (c.left or c.right), c.slack), default=None)

    def score(self, steered: bool) -> float:
        """How far the case is from a violation, if it is none."""
        if steered and self.steers:
            return log_ratio(max(min(self.steers), Fraction(1, 10**6)))
        if not any(c.left or c.right for c in self.comparisons):
            return inf
        # A tie counts only where there is nothing else: most are trivial, and give no slope.
        return log_ratio(min((c.slack for c in self.comparisons if c.slack), default=Fraction(0)))

    def margin(self, instance: Instance) -> float:
        """The room in the tightest comparison, in units of the highest value."""
        tightest, highest = self.tightest, max(g.option.value for g in groups_of(instance))
        if tightest is None or not highest:
            return inf
        return float(min(abs(near(tightest.left - tightest.right)) / highest, Fraction(10**9)))


def log_ratio(slack: Fraction) -> float:
    """The logarithm of the larger side over the smaller, which tells 1/100 from 1/1000."""
    return -log1p(-slack) if slack < Fraction(1, 2) else -log(max(float(1 - slack), 1e-15))


def judge(claim: Claim, case: Case) -> Judgement:
    """Call the claim, and sort what it yields."""
    arguments = [] if case.instance is None else [case.instance]
    x = {} if case.x is None else {"x": SparseStarts(case.x)}
    token = typed_floats_only.set(True)
    try:
        with value_first():
            return _sort(claim, claim(*arguments, **x, **case.parameters))
    finally:
        typed_floats_only.reset(token)


def _to_the_end(claim: Claim, steps: Any) -> Iterator[object]:
    if not (inspect.isgenerator(steps) or isinstance(steps, list)):
        raise InputError(
            f"{claim.place}: {claim.id} yields nothing; write `yield ssx.at_least(left, right)`"
        )
    if (yield from steps) is not None:
        raise InputError(f"{claim.place}: {claim.id} returns a value, which is ignored; yield it")


def _sort(claim: Claim, steps: object) -> Judgement:
    found = Judgement()
    for count, step in enumerate(_to_the_end(claim, steps), 1):
        if isinstance(step, Comparison):
            found.comparisons.append(step)
            spend(3 if isinstance(step.left, Fraction) and isinstance(step.right, Fraction) else 15)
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
                f"{place}: {claim.id} yields {quote(step)}, which is not a comparison; "
                "yield ssx.at_least(left, right), ssx.at_most or ssx.equal"
            )
        afford_so_far(count, MOST_COMPARISONS, "One call of this claim", "comparisons")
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
        if case.x is not None:
            return unmet_by_x(family, case.instance, case.x)
    return None
