"""One conclusion for each numbered statement of the paper. Only what this run judged counts."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from proofs_checks.numbered_statements import STATEMENTS, Statement
from proofs_checks.remarks import REMARKS, Remark
from proofs_checks.review_points import POINTS
from ssx_verify.claims.results import Result
from ssx_verify.show.prose import counted, listed, new_sentences

Conclusion = Literal[
    "proved", "no counterexample", "false", "holds here", "not settled", "not checked"
]
MEANINGS: dict[Conclusion, str] = {
    "proved": "a machine checked a proof of it, for all instances, in this run",
    "no counterexample": "a search in exact arithmetic found none. This is evidence, not a proof",
    "false": "an instance meets its assumptions and breaks it, in exact arithmetic",
    "holds here": "it holds on the given instance, which says nothing of any other",
    "not settled": "its checks decided nothing, went amiss, or refuted only its proof's algorithm",
    "not checked": "this run left out some or all of it",
}
GROUPS = ("The main theorems", "False as printed", "The other statements")
PROOF_COMMAND = "ssx-verify check --proofs"


def ledger_results(results: Iterable[Result]) -> dict[str, Result]:
    """By id. A user's claim says nothing of the paper, whatever id it takes."""
    candidates = [result for result in results if result.claim.in_ledger]
    if not candidates:
        return {}
    from proofs_checks.ledger import CLAIMS

    return {r.claim.id: r for r in candidates if CLAIMS.get(r.claim.id) is r.claim}


def holds(result: Result) -> bool:
    """Whether it was searched or proved, and is not known to be false on a case that was missed."""
    passed = result.verdict in ("proved", "supported") and not result.outcome.trouble
    return passed and not result.one_instance and result.claim.expect != "false"


def repairs_of(faults: Iterable[Result], judged: Mapping[str, Result]) -> list[Result]:
    """The claims that mend these, and hold."""
    ids = {fault.claim.id for fault in faults}
    return [r for r in judged.values() if holds(r) and ids & set(r.claim.repairs)]


def remarks_of(judged: Mapping[str, Result]) -> list[Remark]:
    return [remark for remark in REMARKS if remark.about in judged and holds(judged[remark.about])]


def in_a_sentence(place: str) -> str:
    return re.sub("^[Pp]roof", "the proof", place)


def _once_each(faults: Iterable[Result]) -> list[Result]:
    """The claims of one point are one fault, for which the first of them here stands."""
    point_of = {id: point.claims for point in POINTS for id in point.claims.split()}
    first: dict[str, Result] = {}
    for fault in faults:
        first.setdefault(point_of.get(fault.claim.id, fault.claim.id), fault)
    return list(first.values())


def _counts(faults: Sequence[Result]) -> list[str]:
    slips = sum(fault.claim.kind == "slip" for fault in faults)
    kinds = {"faulty step": len(faults) - slips, "slip": slips}
    return [counted(number, noun) for noun, number in kinds.items() if number]


@dataclass(frozen=True)
class Row:
    statement: Statement
    judged: Mapping[str, Result]  # the whole run

    def _among(self, ids: Iterable[str]) -> list[Result]:
        return [self.judged[id] for id in ids if id in self.judged]

    @property
    def paper(self) -> str:
        return self.statement.paper

    @property
    def stating(self) -> list[Result]:
        return self._among(self.statement.stated_by.split())

    @property
    def results(self) -> list[Result]:
        """All that bears on it: what states it, the steps of its proof, and their repairs."""
        found = self._among(self.statement.all_claims)
        ids = {result.claim.id for result in found}
        mending = (r for id, r in self.judged.items() if id not in ids and ids & {*r.claim.repairs})
        return [*found, *mending]

    @property
    def counterexamples(self) -> list[Result]:
        """Those to the statement itself."""
        refuted = [result for result in self.stating if result.verdict == "refuted"]
        return [] if self.statement.existence else refuted

    @property
    def candidate_fails(self) -> bool:
        """Whether it says that something exists, and the one that its proof offers is refuted."""
        return self.statement.existence and any(r.verdict == "refuted" for r in self.stating)

    @property
    def conclusion(self) -> Conclusion:
        stating = self.stating
        if self.counterexamples:
            return "false"
        here = [r for r in stating if r.one_instance and r.verdict == "supported"]
        if len(here) + sum(map(holds, stating)) < len(stating):
            return "not settled"
        if len(stating) < len(self.statement.stated_by.split()):
            return "not checked"
        if here:
            return "holds here"
        decided = all(result.verdict == "proved" for result in stating)
        return "proved" if decided and not self.statement.untested else "no counterexample"

    @property
    def group(self) -> str:
        main, false, other = GROUPS
        return main if self.statement.main else false if self.conclusion == "false" else other

    @property
    def false_in_part(self) -> bool:
        """Whether it is false, and has another part that was not refuted."""
        return 0 < len(self.counterexamples) < len(self.statement.stated_by.split())

    @property
    def survives(self) -> bool:
        return self.conclusion in ("proved", "no counterexample")

    @property
    def by_our_algorithm(self) -> bool:
        return self.survives and any(result.claim.ours for result in self.stating)

    @property
    def in_coq(self) -> Literal["", "part", "whole"]:
        """How much of a surviving statement has a proof in Coq, checked in this run or not."""
        formal = [bool(result.claim.formal) for result in self.stating]
        if not (self.survives and any(formal)):
            return ""
        return "whole" if all(formal) and not self.statement.untested else "part"

    @property
    def coq_checked(self) -> bool:
        return bool(self.in_coq) and all(r.formally_proved for r in self.stating if r.claim.formal)

    @property
    def grounds(self) -> str:
        """What to add to the conclusion, in a sentence or two."""
        if self.conclusion == "false":
            parts = [result.claim.paper for result in self.counterexamples]
            in_part = f"Only this part: {listed(parts)}." * self.false_in_part
            mended = "We found no counterexample to a repaired form."
            return f"{in_part} {mended * self.is_repaired(self.counterexamples)}".strip()
        if self.candidate_fails:
            return "The algorithm in its proof fails, but it says only that some algorithm exists."
        sentences = ["An algorithm of ours attains its ratio."] * self.by_our_algorithm
        if self.in_coq:
            whole = self.in_coq == "whole"
            if self.coq_checked:
                sentences.append(f"Coq proved {'it' if whole else 'a part'} in this run.")
            else:
                exists = "It has" if whole else "A part has"
                sentences.append(f"{exists} a proof in Coq, which `--proofs` checks.")
        if self.survives and self.statement.untested:
            sentences.append(f"Not checked: {self.statement.untested}.")
        return " ".join(sentences)

    @property
    def faults(self) -> list[Result]:
        """The refuted steps of its printed proof, and of the proofs that this one cites."""
        steps = self._among(self._steps)
        return [r for r in steps if r.witness and r.claim.kind not in ("reading", "question")]

    @property
    def _steps(self) -> list[str]:
        return [
            id for id in self.statement.all_claims if id not in self.statement.stated_by.split()
        ]

    @property
    def faulty_steps(self) -> list[Result]:
        return _once_each(fault for fault in self.faults if fault.claim.kind != "slip")

    @property
    def slips(self) -> list[Result]:
        return _once_each(fault for fault in self.faults if fault.claim.kind == "slip")

    def own(self, faults: Iterable[Result]) -> list[Result]:
        """Those that it does not inherit from a result that it cites."""
        return [fault for fault in faults if fault.claim.id in self.statement.own_claims]

    @property
    def _inherited(self) -> list[Result]:
        if self.counterexamples:
            return []
        faults = [*self.faulty_steps, *self.slips]
        return [fault for fault in faults if fault.claim.id not in self.statement.own_claims]

    def is_repaired(self, faults: Sequence[Result]) -> bool:
        return all(repairs_of([fault], self.judged) for fault in faults)

    @property
    def proof_checked(self) -> bool:
        """Whether the run settled every step of the printed proof, one way or the other."""
        ids = self.statement.all_claims
        settled = [r for r in self._among(ids) if r.witness or holds(r)]
        return len(settled) == len(ids)

    @property
    def own_proof(self) -> str:
        """Whether the printed proof stands, apart from what it inherits."""
        if not self.statement.has_proof:
            return "none given"
        if self.counterexamples or self.candidate_fails:
            return "fails"
        if counts := _counts(self.own([*self.faulty_steps, *self.slips])):
            return ", ".join(counts) + " so far" * (not self.proof_checked)
        if not (self.proof_checked and self.survives):
            return "not checked in full"
        if self.statement.unargued:
            return f"none given for {self.statement.unargued}"
        return "no fault of its own" if self._inherited else "no fault found"

    @property
    def inheritance(self) -> str:
        """Such as "inherits 2 slips from Proposition D.1"."""
        ids = {fault.claim.id for fault in self._inherited}
        sources = []
        for cited in self.statement.all_cited:
            sources += [cited.paper] * bool(ids & set(cited.own_claims))
            ids -= set(cited.own_claims)
        counts = listed(_counts(self._inherited))
        return counts and f"inherits {counts} from {listed(sources)}"

    @property
    def proof(self) -> str:
        return "; ".join(filter(None, [self.own_proof, self.inheritance]))

    @property
    def proof_in_brief(self) -> str:
        """For a narrow column."""
        if not self._inherited:
            return self.own_proof
        inherits = f"inherits {len(self._inherited)}"
        if own := self.own([*self.faulty_steps, *self.slips]):
            return f"{counted(len(own), 'fault')}{' so far' * (not self.proof_checked)}; {inherits}"
        if not self.proof_checked:
            return f"{self.own_proof}; {inherits}"
        return f"inherits {', '.join(_counts(self._inherited))}"

    @property
    def _own_refutations(self) -> list[Result]:
        own = self._among(self.statement.own_claims)
        return [result for result in own if result.witness and result.claim.kind != "question"]

    @property
    def changes(self) -> list[str]:
        """What the authors must do. A fault in a result that it cites is spelt out in that row."""
        own = {result.claim.id for result in self._own_refutations}
        cited = {fault.claim.id for fault in self.faults} - own
        if not self.faulty_steps:  # a slip or two are as quickly said as named
            own, cited = own | cited, set()
        changes = [point.change for point in POINTS if own & set(point.claims.split())]
        about = [r for r in remarks_of(self.judged) if r.statement == self.paper]
        changes += [remark.change for remark in about]
        places = (point.paper for point in POINTS if cited & set(point.claims.split()))
        if named := list(dict.fromkeys(map(in_a_sentence, places))):
            changes.append(f"Correct what it relies on: {listed(named)}.")
        known = {id for point in POINTS for id in point.claims.split()}
        if new := [self.judged[id].claim.paper for id in sorted((own | cited) - known)]:
            changes.append(f"Look into the unexpected counterexample to: {'; '.join(new)}.")
        return changes

    @property
    def caveats(self) -> str:
        """Those of the conclusion."""
        note = self.statement.note if self.survives else ""
        return new_sentences([note, *(result.caveat for result in self.stating)])

    @property
    def faults_with_caveats(self) -> list[Result]:
        """Those of its own proof. A fault in a result that it cites has its caveat in that row."""
        return [r for r in self._own_refutations if r.caveat and r.claim.id in self._steps]


def all_rows(results: Iterable[Result]) -> list[Row]:
    judged = ledger_results(results)
    return [Row(statement, judged) for statement in STATEMENTS.values()]


def rows_of(results: Iterable[Result]) -> list[Row]:
    """The statements of which this run has something to say, by group."""
    rows = [
        row
        for row in all_rows(results)
        if row.conclusion != "not checked"
        or any(fault.claim.id in row.statement.own_claims for fault in row.faults)
    ]
    return sorted(rows, key=lambda row: GROUPS.index(row.group))
