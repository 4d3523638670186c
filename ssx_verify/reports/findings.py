"""What a run found, worst first and in plain words. Every report tells it in this order."""

from collections.abc import Sequence
from typing import NamedTuple

from proofs_checks.vocabulary.claims import Claim
from ssx_verify.reports.prose import first_sentence
from ssx_verify.results import Outcome, Result
from ssx_verify.runner.standing import STANDINGS, Standing, standings

# For each standing, a heading and a tone of the stylesheet.
LOOKS = {
    "false": ("False as stated", "red"),
    "unrepaired": ("Proof broken, with no repair in this run", "red"),
    "faulty-step": ("Faulty steps of proofs", "amber"),
    "repaired": ("True as far as we can see, once repaired", "amber"),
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
        return first_sentence(told) if told else self.claim.title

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
    """The claims that a reviewer must hear of. A step that merely inherits a fault is left out."""
    main = {entry.claim.id for entry in main_results(listed)}

    def notable(entry: Entry) -> bool:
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
    """The results in which no fault was found, and the questions that stay open."""
    still_open = [e for e in listed if e.standing.key == "stands" and e.claim.expect == "open"]
    results = [
        e for e in main_results(listed) if e.standing.key == "stands" and e.claim.expect == "holds"
    ]
    groups = [
        Group(*LOOKS["stands"], [entry for entry in results if not entry.claim.ours]),
        Group("This project's own results", "green", [e for e in results if e.claim.ours]),
        Group("Still open: no counterexample, and no proof", "grey", still_open),
    ]
    return [group for group in groups if group.entries]
