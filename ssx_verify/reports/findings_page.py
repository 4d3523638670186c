"""The findings as a page of the manual, from the claims and their stored witnesses. No search."""

from collections.abc import Iterator, Sequence

from proofs_checks.ledger import CLAIMS
from proofs_checks.remarks import REMARKS
from proofs_checks.vocabulary.claims import Claim
from ssx_verify.files.witnesses import stored_witness
from ssx_verify.reports import exhibits
from ssx_verify.reports.findings import Entry, entries, findings, survivors
from ssx_verify.reports.prose import fenced, ledger_markdown
from ssx_verify.results import Finding, Outcome, Result
from ssx_verify.runner.checking import replay_loaded

_OPENING = """\
# Findings

<!-- Written by `python notebooks/build.py`. Edit the claims in proofs_checks/, not this page. -->

What the checks find in Xu, Ghuge and Perez-Salazar, "Sequential Selection with Expirations"
(arXiv:2406.15691), worst first. Each counterexample here is recomputed in exact arithmetic when
the page is written. For the other claims it gives the verdict that the tests require: proved, or
no counterexample in a search, which is evidence and no proof. `make report` shows which, and the
scope of each search. `ssx-verify check --proofs` checks the proofs in Coq."""


def replayed(claim: Claim) -> Result | None:
    """The refutation that the claim's stored witness gives, if it has one."""
    witness = stored_witness(claim)
    if witness is None:
        return None
    result = replay_loaded(witness, claim)
    if result.verdict != "refuted":
        raise ValueError(f"the stored witness no longer refutes its claim: {result!r}")
    return Result(claim, result.outcome)


def findings_page(refutations: Sequence[Result]) -> str:
    """A claim with no refutation is taken to hold; if it should be false, it shows as unsettled."""
    assumed = {id: Result(claim, Outcome("supported")) for id, claim in CLAIMS.items()}
    by_id = entries(list((assumed | {r.claim.id: r for r in refutations}).values()))
    groups = findings(list(by_id.values()))
    refuted = [entry for group in groups for entry in group.entries if entry.refuted]
    repairs = list(dict.fromkeys(id for entry in refuted for id in entry.standing.repairs))
    page = _Page({*(entry.claim.id for entry in refuted), *repairs})
    blocks = [_OPENING]
    for group in [*groups, *survivors(list(by_id.values()))]:
        rows = [["Where", "Finding" if group.entries[0].refuted else "Statement", "Claim"]]
        blocks += [f"## {group.heading}", _table(rows + list(map(page.row, group.entries)))]
    blocks += ["## Remarks", *(f"*{r.paper}:* {page.words(r.text)}" for r in REMARKS)]
    blocks += ["## The counterexamples", *(b for entry in refuted for b in page.refutation(entry))]
    blocks += ["## The repairs", *(b for id in repairs for b in page.told(CLAIMS[id], "Argument"))]
    return "\n\n".join(blocks) + "\n"


class _Page:
    def __init__(self, headed: set[str]) -> None:
        self.headed = headed  # the ids that have a heading

    def link(self, id: str) -> str:
        return f"[`{id}`](#{id})" if id in self.headed else f"`{id}`"

    def words(self, text: str) -> str:
        # Within backticks, Markdown leaves a formula's underscores and backslashes alone.
        return ledger_markdown(text, math="$`{}`$", code=self.link)

    def place(self, claim: Claim) -> str:
        return self.words(claim.paper + " (this project's own)" * claim.ours)

    def row(self, entry: Entry) -> list[str]:
        proof = ["**Proved in Coq.**"] * bool(entry.claim.formal)
        finding = " ".join(
            [self.words(entry.finding), *proof, *self.section(entry.claim, "Caveat")]
        )
        return [self.place(entry.claim), finding, self.link(entry.claim.id)]

    def section(self, claim: Claim, heading: str) -> list[str]:
        text = claim.sections.get(heading)
        return [f"**{heading}.** {self.words(text)}"] if text else []

    def told(self, claim: Claim, heading: str) -> list[str]:
        statement = self.words(f"{claim.title} {claim.statement}".strip())
        return [
            f"### {claim.id}",
            f"*{self.place(claim)}:* {statement}",
            *self.section(claim, heading),
            *self.section(claim, "Caveat"),
        ]

    def refutation(self, entry: Entry) -> Iterator[str]:
        claim, standing, found = entry.claim, entry.standing, entry.result.witness
        assert found is not None
        yield from self.told(claim, "Goes wrong")
        yield from _counterexample(found)
        yield from self.section(claim, "Repair")
        places = dict.fromkeys(self.words(CLAIMS[id].paper) for id in standing.affects)
        related = {"Used in proving": places, "Repaired by": list(map(self.link, standing.repairs))}
        notes = [f"{how} {'; '.join(names)}." for how, names in related.items() if names]
        yield " ".join([*notes, f"[Replay it](../notebooks/replays/{claim.id}.ipynb)."])


def _counterexample(found: Finding) -> Iterator[str]:
    if found.instance is not None:
        yield _table(exhibits.table(found.instance))
    yield fenced(*exhibits.settings(found.shown), found.sentence)


def _table(rows: Sequence[Sequence[str]]) -> str:
    header, *body = ([cell.replace("|", r"\|") for cell in row] for row in rows)
    return "\n".join(f"| {' | '.join(row)} |" for row in [header, ["---"] * len(header), *body])
