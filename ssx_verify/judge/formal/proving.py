"""What the formal proofs do to verdicts."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from textwrap import shorten

from ssx_verify.claims.claims import Claim
from ssx_verify.claims.results import Evidence, Outcome
from ssx_verify.judge.formal.auditing import audit
from ssx_verify.judge.formal.building import Update, build
from ssx_verify.judge.formal.installation import WHAT_WORKS
from ssx_verify.judge.formal.statements import SOURCES, statements_of

LONGEST_FAULT = 600  # characters; Coq's errors can fill pages


@dataclass(frozen=True)
class Proofs:
    """What Coq said in this run."""

    version: str
    faults: dict[str, str]  # for each statement that was checked; "" if it is proved

    def applied(self, claim: Claim, outcome: Outcome) -> Outcome:
        """The outcome of the claim's search, with that of its proof."""
        named = statements_of(claim)
        if not named:
            return outcome
        for statement in named:
            if fault := self.faults[statement.name]:
                said = shorten(fault, LONGEST_FAULT)
                told = f"the formal proof fails, under Coq {self.version}. {WHAT_WORKS} {said}"
                verdict = outcome.verdict if outcome.witness else "inconclusive"
                return replace(outcome, verdict=verdict, trouble="crash", reason=told)
        theorems = " and ".join(statement.theorem for statement in named)
        if outcome.witness:
            told = (
                f"Coq accepts {theorems}, yet the search found a counterexample. So the formal "
                f"statement, the claim or the reference is wrong.\n{outcome.witness!r}"
            )
            return Outcome(evidence=outcome.evidence, trouble="crash", reason=told)
        scope = (
            f"Coq checked {theorems}, which cover{'s' * (len(named) == 1)} the whole family, "
            "with nothing admitted and no axiom beyond classical logic."
        )
        return replace(
            outcome,
            verdict="proved" if outcome.verdict == "supported" else outcome.verdict,
            evidence=[*outcome.evidence, Evidence("formal", scope, 0)],
        )


def check_proofs(
    claims: Iterable[Claim], jobs: int | None = None, update: Update = lambda *_: None
) -> Proofs:
    """Have Coq check the theorems that these claims name, and only what those need."""
    named = list(dict.fromkeys(s for claim in claims for s in statements_of(claim)))
    with build(SOURCES, jobs) as coq:
        faults = audit(coq, named, update)
    return Proofs(coq.version, {s.name: faults.get(s.name, "") for s in named})
