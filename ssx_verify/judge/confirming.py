"""The step that decides a refutation. What it imports is all the code that a sceptic must read."""

from typing import NamedTuple

from ssx_verify.claims.cases import Case
from ssx_verify.claims.claims import Claim
from ssx_verify.claims.comparisons import Comparison
from ssx_verify.claims.judging import judge
from ssx_verify.compute.premises import unmet_premise
from ssx_verify.model.context import Purpose, reference_only, using


class Confirmation(NamedTuple):
    unmet_premise: str | None
    broken: Comparison | None  # None if every comparison holds
    stand_ins: list[str]  # the exact engines used, where the case was too large for the reference


def confirm(claim: Claim, case: Case) -> Confirmation:
    """Check the premises and call the claim again, on the reference alone if that can finish."""
    with reference_only() as stand_ins, using(purpose=Purpose.CONFIRMING, listener=None):
        premise = unmet_premise(claim, case)
        tightest = judge(claim, case).tightest
    broken = None if tightest is None or tightest.holds else tightest
    return Confirmation(premise, broken, sorted(stand_ins))
