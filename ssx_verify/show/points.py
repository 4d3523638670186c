"""The points that a referee would raise after this run. The page and the review list the same."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from proofs_checks.remarks import Remark
from proofs_checks.review_points import POINTS, Point, Weight
from ssx_verify.claims.results import Result
from ssx_verify.show.conclusions import ledger_results, remarks_of, repairs_of

HEADINGS: dict[Weight, str] = {
    "major": "Major points",
    "minor": "Minor points",
    "typo": "Typos and small slips",
    "question": "Open questions, answered",
}
_WEIGHT_OF_KIND: dict[str, Weight] = {"slip": "typo", "reading": "minor", "question": "question"}


class Raised(NamedTuple):
    """A point, with the counterexamples that this run has for it."""

    point: Point
    refuted: list[Result]  # the first leads
    repairs: list[Result]  # of the first: the claims that mend it, and hold in this run
    unconfirmed: bool  # whether there are such claims, but this run confirmed none


class Section(NamedTuple):
    weight: Weight
    raised: list[Raised]
    remarks: list[Remark]

    @property
    def heading(self) -> str:
        return HEADINGS[self.weight]

    @property
    def size(self) -> int:
        return len(self.raised) + len(self.remarks)

    @property
    def criticisms(self) -> "Section":
        """The part of it that finds fault with the paper."""
        faults = self.raised if self.weight != "question" else []
        raised = [item for item in faults if item.point.criticism]
        return Section(self.weight, raised, [r for r in self.remarks if r.criticism])


def sections(results: Sequence[Result]) -> list[Section]:
    """Of the paper's claims, gravest first."""
    raised, remarks = list(_raised(results)), remarks_of(ledger_results(results))
    made = (
        Section(
            weight,
            [item for item in raised if item.point.weight == weight],
            [remark for remark in remarks if weight == ("major" if remark.major else "minor")],
        )
        for weight in HEADINGS
    )
    return [section for section in made if section.size]


def on_its_own(result: Result) -> Point:
    claim = result.claim
    return Point(claim.paper, _WEIGHT_OF_KIND.get(claim.kind, "major"), claim.id, change="")


def _raised(results: Sequence[Result]) -> Iterator[Raised]:
    judged = ledger_results(results)
    refuted = {id: result for id, result in judged.items() if result.witness}
    known = {id for point in POINTS for id in point.claims.split()}
    for point in [*(on_its_own(r) for id, r in refuted.items() if id not in known), *POINTS]:
        ids = point.claims.split()
        if found := [refuted[id] for id in ids if id in refuted]:
            if ids[0] not in refuted:  # the point's own words are about a claim that is not here
                point = on_its_own(found[0])._replace(change=point.change)
            repairs = repairs_of(found[:1], judged)
            yield Raised(point, found, repairs, not repairs and _has_a_repair(found[0]))


def _has_a_repair(result: Result) -> bool:
    from proofs_checks.ledger import CLAIMS

    return any(result.claim.id in claim.repairs for claim in CLAIMS.values())
