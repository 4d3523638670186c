"""One call of a claim."""

import inspect
from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any

from reference.work import spend
from ssx_verify.claims.cases import Case
from ssx_verify.claims.claims import Claim
from ssx_verify.claims.comparisons import Comparison, Decided, Excuse, Ratio, Steer
from ssx_verify.model.context import using
from ssx_verify.model.errors import InputError
from ssx_verify.model.rationals import quote
from ssx_verify.model.starts import SparseStarts
from ssx_verify.model.work import afford_so_far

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


def judge(claim: Claim, case: Case) -> Judgement:
    """Call the claim, and sort what it yields."""
    arguments = [] if case.instance is None else [case.instance]
    x = {} if case.x is None else {"x": SparseStarts(case.x)}
    with using(in_claim=True):
        return _sort(claim, claim(*arguments, **x, **case.parameters))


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
