"""One conclusion for each numbered statement of a paper. Only what this run judged counts."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from ssx_verify.claims.ledger import Ledger
from ssx_verify.claims.paper import Statement
from ssx_verify.claims.results import Result
from ssx_verify.judge.standing import repairs_of
from ssx_verify.layout.words import counted, listed

Conclusion = Literal[
    "false", "not settled", "proved", "no counterexample", "holds here", "not checked"
]
MEANINGS: dict[Conclusion, str] = {
    "false": "an instance meets its assumptions and breaks it, in exact arithmetic",
    "not settled": "this run neither showed it false nor bore it out",
    "proved": "a machine checked a proof of it, for all instances, in this run",
    "no counterexample": "a search in exact arithmetic found none. This is evidence, not a proof",
    "holds here": "it holds on the given instance, which says nothing of any other",
    "not checked": "this run left out some or all of it",
}


def conclusion_of(result: Result) -> Conclusion:
    """A claim's verdict, in the words that people read."""
    if result.verdict == "refuted":
        return "false"
    if result.verdict == "supported" and result.one_instance:
        return "holds here"
    if not result.holds:
        return "not settled"
    return "proved" if result.verdict == "proved" else "no counterexample"


@dataclass(frozen=True, eq=False)
class StatementResult:
    name: str
    ledger: Ledger
    judged: Mapping[str, Result]  # the run's results on the ledger's claims

    @property
    def statement(self) -> Statement:
        return self.ledger.statements[self.name]

    def among(self, ids: Iterable[str]) -> list[Result]:
        return [self.judged[id] for id in ids if id in self.judged]

    @cached_property
    def stating(self) -> list[Result]:
        return self.among(self.statement.stated_by.split())

    @property
    def results(self) -> list[Result]:
        """All that bears on it: what states it, the steps of its proof, and their repairs."""
        ids = [id for id in self.ledger.all_claims(self.name) if id in self.judged]
        mending = (id for id, r in self.judged.items() if set(r.claim.repairs) & set(ids))
        return self.among(dict.fromkeys([*ids, *mending]))

    @property
    def refuted(self) -> list[Result]:
        return [result for result in self.stating if result.verdict == "refuted"]

    @cached_property
    def conclusion(self) -> Conclusion:
        if self.refuted:
            return "not settled" if self.statement.existence else "false"
        found = set(map(conclusion_of, self.stating))
        if not found or len(self.stating) < len(self.statement.stated_by.split()):
            found.add("not checked")
        weakest_first: list[Conclusion] = ["not settled", "not checked", "holds here"]
        weakest_first += ["no counterexample", "proved"]
        return next(conclusion for conclusion in weakest_first if conclusion in found)

    @property
    def holds(self) -> bool:
        return self.conclusion in ("proved", "no counterexample")

    @property
    def limit(self) -> str:
        return self.statement.limit if self.holds else ""

    @property
    def label(self) -> str:
        """Whoever shows the star must show `limit` beside it."""
        parts = len(self.statement.stated_by.split())
        in_part = self.conclusion == "false" and len(self.refuted) < parts
        return self.conclusion + "*" * bool(self.limit) + " in part" * in_part

    @property
    def in_coq(self) -> Literal["", "proof", "proof of a part", "counterexample"]:
        """What Coq has to offer on it, checked in this run or not."""
        if self.conclusion == "false":
            return "counterexample" if any(r.claim.formal for r in self.refuted) else ""
        if not (self.holds and any(result.claim.formal for result in self.stating)):
            return ""
        whole = all(r.claim.formal or r.verdict == "proved" for r in self.stating)
        return "proof" if whole else "proof of a part"

    @property
    def checked_by_coq(self) -> bool:
        formal = [result for result in self.refuted or self.stating if result.claim.formal]
        return bool(self.in_coq) and all(result.checked_by_coq for result in formal)

    @property
    def reason(self) -> str:
        """Why it is not settled."""
        if self.conclusion != "not settled":
            return ""
        if self.refuted:
            return "It claims only that something exists, and the one that its proof builds fails."
        return "A claim that states it decided nothing, or is known to fail elsewhere."

    @property
    def grounds(self) -> str:
        """What to add to the conclusion."""
        told = [self.reason]
        if self.label == "false in part":
            places = [result.claim.paper or result.claim.id for result in self.refuted]
            told.append(f"The false part: {listed(places)}.")
        if self.conclusion == "false" and self.is_repaired(self.refuted):
            told.append("It can be repaired.")
        if self.checked_by_coq:
            told.append(f"Coq checked a {self.in_coq}.")
        elif self.in_coq:
            told.append(f"Coq has a {self.in_coq}, which was not rechecked for this report.")
        return " ".join(filter(None, [*told, self.limit]))

    @property
    def caveats(self) -> str:
        told = [self.statement.note, *(r.caveat for r in self.refuted or self.stating)]
        return " ".join(dict.fromkeys(filter(None, told)))

    @cached_property
    def faults(self) -> list[Result]:
        """The refuted steps of its printed proof, and of the proofs that this one cites."""
        stated = self.statement.stated_by.split()
        steps = self.among(id for id in self.ledger.all_claims(self.name) if id not in stated)
        return [r for r in steps if r.witness and r.claim.kind not in ("reading", "question")]

    @property
    def own_faults(self) -> list[Result]:
        return [r for r in self.faults if r.claim.id in self.ledger.own_claims(self.name)]

    @property
    def is_flagged(self) -> bool:
        """Whether its own proof has a fault that is no slip, though it is not false itself."""
        return self.conclusion != "false" and any(r.claim.kind != "slip" for r in self.own_faults)

    def is_repaired(self, faults: Sequence[Result]) -> bool:
        return all(repairs_of([fault.claim.id], self.judged.values()) for fault in faults)

    @property
    def inherits_from(self) -> list[str]:
        """The results that it cites, at any depth, and that have a fault of their own."""
        ids = {fault.claim.id for fault in self.faults} - set(self.ledger.own_claims(self.name))
        sources = []
        for cited in self.ledger.cited(self.name):
            if ids & set(self.ledger.own_claims(cited)):
                sources.append(cited)
                ids -= set(self.ledger.own_claims(cited))
        return sources

    @property
    def own_proof(self) -> str:
        """Whether the printed proof stands, apart from what it inherits."""
        if self.statement.missing_proof and not self.own_faults:
            return self.statement.missing_proof
        if self.refuted:
            return "fails"
        ids = self.ledger.all_claims(self.name)
        settled = [r for r in self.among(ids) if r.witness or (r.holds and not r.one_instance)]
        if self.own_faults:
            return self._count(self.own_faults) + " so far" * (len(settled) < len(ids))
        if not (self.statement.steps or self.statement.cites):
            return "no step checked"
        if len(settled) < len(ids):
            return "not checked in full"
        return "no fault of its own" if self.faults else "no fault found"

    @property
    def proof(self) -> str:
        inherited = [fault for fault in self.faults if fault not in self.own_faults]
        if self.refuted or not inherited:
            return self.own_proof
        sources = listed(self.inherits_from)
        return f"{self.own_proof}; inherits {self._count(inherited)} from {sources}"

    @property
    def proof_in_brief(self) -> str:
        """For a narrow column."""
        if self.own_proof == "no fault of its own":
            only_slips = all(fault.claim.kind == "slip" for fault in self.faults)
            noun = "slip" if only_slips else "faulty step"
            return f"inherits {noun}s" if self.faults[1:] else f"inherits a {noun}"
        return self.own_proof.replace(" and ", ", ")

    def _count(self, faults: Sequence[Result]) -> str:
        """Such as "2 faulty steps and 1 slip". The claims of one point are one fault."""
        points = self.ledger.paper.review.points
        point_of = {id: point.false for point in points for id in point.false.split()}
        kinds = {point_of.get(r.claim.id, r.claim.id): r.claim.kind for r in faults}
        slips = list(kinds.values()).count("slip")
        numbers = {"faulty step": len(kinds) - slips, "slip": slips}
        return listed([counted(number, noun) for noun, number in numbers.items() if number])
