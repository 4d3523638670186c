"""What the formal proofs do to verdicts."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from textwrap import shorten

from ssx_verify.claims.claims import Claim
from ssx_verify.claims.results import Evidence, Outcome, Trouble
from ssx_verify.files.witnesses import stored_witness
from ssx_verify.judge.formal.auditing import audit
from ssx_verify.judge.formal.building import Update, build
from ssx_verify.judge.formal.installation import WHAT_WORKS, version
from ssx_verify.judge.formal.statements import statements_of
from ssx_verify.judge.formal.terms import witness_term

LONGEST_FAULT = 600  # characters; Coq's errors can fill pages
_NOTHING_ASSUMED = "with nothing admitted and no axiom beyond classical logic"


@dataclass(frozen=True)
class Proofs:
    """What Coq said in this run."""

    version: str
    faults: dict[Claim, str]  # for each claim that was checked; "" if Coq accepts its theorems

    def applied(self, claim: Claim, outcome: Outcome) -> Outcome:
        """The outcome of the claim's search, with that of its proof."""
        if claim not in self.faults:
            return outcome
        if fault := self.faults[claim]:
            said = shorten(fault, LONGEST_FAULT)
            told = f"the formal proof fails, under Coq {self.version}. {WHAT_WORKS} {said}"
            verdict = outcome.verdict if outcome.witness else "inconclusive"
            return replace(outcome, verdict=verdict, trouble="crash", reason=told)
        named = statements_of(claim)
        theorems = [statement.theorem for statement in named]
        if any(statement.refutes for statement in named):
            return _refuted(outcome, theorems, any(s.takes_witness for s in named))
        return _proved(outcome, theorems)


def _proved(outcome: Outcome, theorems: list[str]) -> Outcome:
    names = " and ".join(theorems)
    if outcome.witness:
        told = (
            f"Coq accepts {names}, yet the search found a counterexample. So the formal "
            f"statement, the claim or the reference is wrong.\n{outcome.witness!r}"
        )
        return Outcome(evidence=outcome.evidence, trouble="crash", reason=told)
    cover = "covers" if len(theorems) == 1 else "cover"
    scope = f"Coq checked {names}, which {cover} the whole family, {_NOTHING_ASSUMED}."
    return replace(
        outcome,
        verdict="proved" if outcome.verdict == "supported" else outcome.verdict,
        evidence=[*outcome.evidence, Evidence("formal", scope, 0)],
    )


def _refuted(outcome: Outcome, theorems: list[str], from_witness: bool) -> Outcome:
    names = " and ".join(theorems)
    source = "the stored witness" if from_witness else "a family of instances"
    scope = f"Coq refuted the claim by {source}, in {names}, {_NOTHING_ASSUMED}."
    outcome = replace(outcome, evidence=[*outcome.evidence, Evidence("formal", scope, 0)])
    if outcome.witness or outcome.trouble:
        return outcome
    # The verdict "refuted" needs a witness, and a search from nothing may miss it.
    told = f"this run found no counterexample, yet Coq accepts {names}, so there is one"
    trouble: Trouble | None = "crash" if outcome.verdict == "proved" else None
    return replace(outcome, verdict="inconclusive", trouble=trouble, reason=told)


def witness_terms(claims: Iterable[Claim]) -> dict[str, str]:
    """The stored witness for each statement of these claims that takes one."""
    terms = {}
    for claim in claims:
        for statement in statements_of(claim):
            witness = stored_witness(claim) if statement.takes_witness else None
            if witness and witness.case.instance:
                terms[statement.name] = witness_term(witness, witness.case.instance)
    return terms


def check_proofs(
    claims: Sequence[Claim], jobs: int | None = None, update: Update = lambda *_: None
) -> Proofs:
    """Have Coq check the theorems that these claims name, and only what those need."""
    proofs = Proofs(version(), {})
    formal = [claim for claim in claims if statements_of(claim)]
    for folder in dict.fromkeys(claim.source.proofs for claim in formal):
        own = [claim for claim in formal if claim.source.proofs == folder]
        named = list(dict.fromkeys(s for claim in own for s in statements_of(claim)))
        assert folder  # or the claim would have no statements
        with build(folder, jobs) as coq:
            faults = audit(coq, named, witness_terms(own), update)
        for claim in own:
            proofs.faults[claim] = next((faults[n] for n in claim.formal if n in faults), "")
    return proofs
