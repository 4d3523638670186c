"""What a fault costs: each claim's standing, read from the graph of `uses` and `repairs`."""

from collections.abc import Sequence
from typing import NamedTuple

from ssx_verify.claims.results import Result

# Worst first.
STANDINGS = {
    "false": "false as stated",
    "unrepaired": "no counterexample, but its proof has a faulty step with no repair in this run",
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
    affects: tuple[str, ...]  # if it is refuted: the theorems whose proofs use it


def standings(results: Sequence[Result]) -> dict[str, Standing]:
    """Only what was judged in this run counts."""
    by_id = {result.claim.id: result for result in results}
    refuted = {id for id, result in by_id.items() if result.verdict == "refuted"}
    sound = [r.claim for r in results if r.verdict in ("proved", "supported")]
    faults = {id: [i for i in by_id if i in refuted & _used_by(id, by_id)] for id in by_id}

    def menders(ids: Sequence[str]) -> tuple[str, ...]:
        return tuple(claim.id for claim in sound if set(claim.repairs) & set(ids))

    def standing(id: str, result: Result) -> Standing:
        if id in refuted:
            key = _OF_REFUTED.get(result.claim.kind, "false")
            users = (i for i, r in by_id.items() if id in faults[i] and r.claim.kind == "theorem")
            return Standing(key, tuple(faults[id]), menders([id]), tuple(users))
        if result.verdict == "inconclusive" or result.claim.expect == "false":
            key = "unsettled"
        elif faults[id] and result.formally_proved:
            key = "proved-anew"
        elif faults[id]:
            key = "repaired" if all(menders([fault]) for fault in faults[id]) else "unrepaired"
        else:
            key = "stands"
        return Standing(key, tuple(faults[id]), menders(faults[id]), ())

    return {id: standing(id, result) for id, result in by_id.items()}


def _used_by(id: str, by_id: dict[str, Result]) -> set[str]:
    used: set[str] = set()
    unread = [id]
    while unread:
        new = {other for other in by_id[unread.pop()].claim.uses if other in by_id} - used
        used |= new
        unread += new
    return used - {id}
