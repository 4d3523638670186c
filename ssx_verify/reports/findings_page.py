"""The findings as a page of the manual, from the claims and their stored witnesses. No search."""

from collections.abc import Iterator, Sequence

from proofs_checks.ledger import CLAIMS
from proofs_checks.vocabulary.claims import Claim
from ssx_verify.files.witnesses import stored_witness
from ssx_verify.reports import exhibits
from ssx_verify.reports.findings import Entry, Group, entries, findings, survivors
from ssx_verify.reports.prose import ledger_markdown
from ssx_verify.runner.checking import replay_loaded
from ssx_verify.runner.results import Finding, Outcome, Result

_OPENING = """\
# Findings

<!-- Written by `python notebooks/build.py`. Edit the claims in proofs_checks/, not this page. -->

What the checks find in Xu, Ghuge and Perez-Salazar, "Sequential Selection with Expirations"
(arXiv:2406.15691), worst first. Each counterexample here is recomputed in exact arithmetic when
the page is written. For the other claims it gives the verdict that the tests require: proved, or
no counterexample in a search, which is evidence and no proof. `make report` shows which, and the
scope of each search."""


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
    """Every claim that is not among the refutations is taken to be as the ledger expects."""
    assumed = {id: Result(claim, Outcome("supported")) for id, claim in CLAIMS.items()}
    by_id = entries(list((assumed | {r.claim.id: r for r in refutations}).values()))
    groups = findings(list(by_id.values()))
    told = {entry.claim.id for group in groups for entry in group.entries}
    page = _Page(told)
    blocks = [_OPENING, page.index(groups)]
    for group in groups:
        blocks.append(f"## {group.heading}")
        blocks += (block for entry in group.entries for block in page.finding(entry))
    for group in survivors(list(by_id.values())):
        claims = (entry.claim for entry in group.entries)
        rows = [[page.words(c.paper), page.words(c.title), f"`{c.id}`"] for c in claims]
        blocks += [f"## {group.heading}", _table([["Where", "Statement", "Claim"], *rows])]
    return "\n\n".join(blocks) + "\n"


class _Page:
    def __init__(self, told: set[str]) -> None:
        self.told = told  # the ids that have a heading

    def link(self, id: str) -> str:
        return f"[`{id}`](#{id})" if id in self.told else f"`{id}`"

    def words(self, text: str) -> str:
        # Within backticks, Markdown leaves a formula's underscores and backslashes alone.
        return ledger_markdown(text, math="$`{}`$", code=self.link)

    def index(self, groups: Sequence[Group]) -> str:
        rows = [
            [group.heading, ", ".join(self.link(entry.claim.id) for entry in group.entries)]
            for group in groups
        ]
        return _table([["Standing", "Claims"], *rows])

    def finding(self, entry: Entry) -> Iterator[str]:
        claim, standing, found = entry.claim, entry.standing, entry.result.witness
        place = ", ".join(filter(None, [claim.paper, "this project's own" * claim.ours]))
        yield f"### {claim.id}"
        yield self.words(f"{place}: {claim.title} {claim.statement}".removeprefix(": ").strip())
        if found:
            if told := claim.sections.get("Goes wrong"):
                yield f"**Goes wrong.** {self.words(told)}"
            yield from _counterexample(found)
            if told := claim.sections.get("Repair"):
                yield f"**Repair.** {self.words(told)}"
        related = {
            "Its proof rests on": standing.faults,
            "Used in proving": standing.affects,
            "Repaired by": standing.repairs,
        }
        notes = [f"{k} {', '.join(map(self.link, ids))}." for k, ids in related.items() if ids]
        notes += [f"[Replay it](../notebooks/replays/{claim.id}.ipynb)."] * bool(found)
        yield " ".join(notes)


def _counterexample(found: Finding) -> Iterator[str]:
    if found.instance is not None:
        yield _table(exhibits.table(found.instance))
    lines = (
        f"- {ledger_markdown(line)}" for line in [*exhibits.settings(found.shown), found.sentence]
    )
    yield "\n".join(lines)


def _table(rows: Sequence[Sequence[str]]) -> str:
    header, *body = ([cell.replace("|", r"\|") for cell in row] for row in rows)
    return "\n".join(f"| {' | '.join(row)} |" for row in [header, ["---"] * len(header), *body])
