"""What a fault costs: each claim's standing, read from the graph of `uses` and `repairs`."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ssx_verify.claims.ledger import reachable
from ssx_verify.claims.results import Result

# Worst first.
STANDINGS = {
    "false": "false as stated",
    "unrepaired": "no counterexample, but not every fault in its proof has a repair in this run",
    "faulty-step": "a faulty step of a proof",
    "repaired": "no counterexample, and each fault in its proof can be repaired",
    "proved-anew": "true: its proof has a faulty step, and Coq checked another proof",
    "reading": "false on one reading of the text",
    "slip": "a slip of the pen",
    "answered": "an open question, answered: no",
    "unsettled": "not settled by this run",
    "stands": "no fault found",
}
_OF_REFUTED = {"step": "faulty-step", "slip": "slip", "reading": "reading", "question": "answered"}


class Standing(NamedTuple):
    key: str  # of STANDINGS
    faults: tuple[str, ...]  # the refuted claims that its proof uses, at any depth
    repairs: tuple[str, ...]  # the claims that hold, and mend it or those faults


def repairs_of(ids: Iterable[str], results: Iterable[Result]) -> list[Result]:
    """The claims that mend any of these, and hold."""
    mended = set(ids)
    return [result for result in results if result.holds and mended & set(result.claim.repairs)]


def standings(results: Sequence[Result]) -> dict[str, Standing]:
    """Only what was judged in this run counts."""
    by_id = {result.claim.id: result for result in results}

    def faults_under(id: str) -> tuple[str, ...]:
        used = reachable([id], lambda user: (i for i in by_id[user].claim.uses if i in by_id))[1:]
        return tuple(i for i in by_id if i in used and by_id[i].verdict == "refuted")

    def menders(ids: Iterable[str]) -> tuple[str, ...]:
        return tuple(result.claim.id for result in repairs_of(ids, results))

    faults = {id: faults_under(id) for id in by_id}

    def standing(id: str, result: Result) -> Standing:
        if result.verdict == "refuted":
            key = _OF_REFUTED.get(result.claim.kind, "false")
            return Standing(key, faults[id], menders([id]))
        if result.verdict == "inconclusive" or result.claim.expect == "false":
            key = "unsettled"
        elif faults[id] and result.checked_by_coq:
            key = "proved-anew"
        elif faults[id]:
            key = "repaired" if all(menders([fault]) for fault in faults[id]) else "unrepaired"
        else:
            key = "stands"
        return Standing(key, faults[id], menders(faults[id]))

    return {id: standing(id, result) for id, result in by_id.items()}
