"""What a run found, claim by claim and worst first, beyond the paper's statements and points."""

from collections.abc import Sequence
from typing import NamedTuple

from proofs_checks.numbered_statements import STATEMENTS
from ssx_verify.claims.claims import Claim
from ssx_verify.claims.results import Outcome, Result
from ssx_verify.judge.standing import STANDINGS, Standing, standings
from ssx_verify.show.conclusions import holds, ledger_results
from ssx_verify.show.prose import first_sentence

# For each standing, a heading and a tone of the stylesheet.
LOOKS = {
    "false": ("False as stated", "red"),
    "unrepaired": ("Proof broken, with no repair in this run", "red"),
    "faulty-step": ("Faulty steps of proofs", "amber"),
    "repaired": ("No counterexample, and its proof can be repaired", "amber"),
    "proved-anew": ("True, by another proof that Coq checked", "green"),
    "reading": ("False on one reading of the text", "amber"),
    "slip": ("Slips of the pen", "grey"),
    "answered": ("Open questions, answered: no", "blue"),
    "unsettled": ("Not settled by this run", "grey"),
    "stands": ("No fault found", "green"),
}


class Entry(NamedTuple):
    result: Result
    standing: Standing

    @property
    def claim(self) -> Claim:
        return self.result.claim

    @property
    def outcome(self) -> Outcome:
        return self.result.outcome

    @property
    def refuted(self) -> bool:
        return self.result.verdict == "refuted"

    @property
    def finding(self) -> str:
        """What goes wrong, in a sentence; for a claim that is not refuted, its title."""
        told = self.claim.sections.get("Goes wrong") if self.refuted else None
        return first_sentence(told) if told else self.claim.marked_title

    @property
    def repair(self) -> str:
        """The first sentence of the repair, if the claim is refuted and offers one."""
        return first_sentence(self.claim.sections.get("Repair", "")) if self.refuted else ""


class Group(NamedTuple):
    heading: str
    tone: str
    entries: list[Entry]


def entries(results: Sequence[Result]) -> dict[str, Entry]:
    standing = standings(results)
    return {result.claim.id: Entry(result, standing[result.claim.id]) for result in results}


def grouped(listed: Sequence[Entry]) -> list[Group]:
    """By standing, worst first."""
    members = {key: [e for e in listed if e.standing.key == key] for key in STANDINGS}
    return [Group(*LOOKS[key], found) for key, found in members.items() if found]


def findings(listed: Sequence[Entry]) -> list[Group]:
    """What the user must hear of. A step that merely inherits a fault is left out."""
    of_paper = ledger_results(entry.result for entry in listed)
    main = {entry.claim.id for entry in main_results(listed)}

    def notable(entry: Entry) -> bool:
        if of_paper.get(entry.claim.id) is entry.result:  # a refutation is among the points
            undecided = entry.standing.key == "unsettled" and not entry.result.one_instance
            return undecided or entry.outcome.trouble is not None
        if entry.result.one_instance:  # to hold on one instance says little, either way
            return entry.refuted or entry.outcome.trouble is not None
        if entry.standing.key in ("repaired", "unrepaired", "proved-anew"):
            return entry.claim.id in main
        return entry.standing.key != "stands"

    return grouped([entry for entry in listed if notable(entry)])


def main_results(listed: Sequence[Entry]) -> list[Entry]:
    """What is stated for its own sake: theorems, and examples that are no part of another."""
    used = {id for entry in listed for id in entry.claim.uses}
    return [
        entry
        for entry in listed
        if entry.claim.kind == "theorem"
        or (entry.claim.kind == "example" and entry.claim.id not in used)
    ]


def survivors(listed: Sequence[Entry]) -> list[Group]:
    """The results that hold and are no numbered statement, and the questions that stay open."""
    of_paper = ledger_results(entry.result for entry in listed)
    numbered = {id for statement in STATEMENTS.values() for id in statement.own_claims}
    still_open = [e for e in listed if e.standing.key == "stands" and e.claim.expect == "open"]
    results = [e for e in main_results(listed) if e.claim.expect == "holds"]
    users = [e for e in results if e.claim.id not in of_paper and e.standing.key == "stands"]
    ledgers = [e for e in results if e.claim.id in of_paper and holds(e.result)]
    elsewhere = [
        e for e in ledgers if not (e.claim.ours or e.claim.repairs or e.claim.id in numbered)
    ]
    groups = [
        Group(*LOOKS["stands"], users),
        Group("Other statements of the paper with no counterexample", "green", elsewhere),
        Group("This project's own results", "green", [e for e in ledgers if e.claim.ours]),
        Group("Still open: no counterexample, and no proof", "grey", still_open),
    ]
    return [group for group in groups if group.entries]
