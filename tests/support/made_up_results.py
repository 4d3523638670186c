"""Results written down by hand, so that what shows them is tested apart from any search."""

from dataclasses import replace
from functools import cache

from ssx_verify.claims import claim
from ssx_verify.claims.ledger import builtin_ledger
from ssx_verify.claims.results import Evidence, Outcome, Report, Result
from ssx_verify.judge.checking import replay_stored


def made_up(id, verdict, doc=None, outcome=(), **declared):
    def function(instance):
        yield from ()

    function.__doc__ = doc
    return Result(claim(id, **declared)(function), Outcome(verdict, **dict(outcome)))


def report_of(results, **fields):
    return Report(list(results), 0, "quick", False, {"ssx-verify": "1"}, **fields)


replayed = cache(replay_stored)


def expected(id, proofs=False):
    """A false claim on its stored witness. Any other is taken to hold, and Coq to accept."""
    claim = builtin_ledger().claims[id]
    passed = Outcome("proved" if claim.over.complete else "supported")
    outcome = replayed(claim).outcome if replayed(claim) else passed
    if proofs and claim.formal:
        verdict = "refuted" if outcome.witness else "proved"
        outcome = replace(outcome, verdict=verdict, evidence=[Evidence("formal", "", 0)])
    return Result(claim, outcome)


def expected_run(changed=(), only=None, proofs=False):
    """The whole ledger, or some ids. `changed` gives other outcomes."""
    claims, changed = builtin_ledger().claims, dict(changed)
    return report_of(
        Result(claims[id], changed[id]) if id in changed else expected(id, proofs)
        for id in only or claims
    )
