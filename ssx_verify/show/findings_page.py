"""A page of the manual: the review in full, from the stored witnesses. No search."""

from collections.abc import Sequence

from proofs_checks.ledger import CLAIMS
from ssx_verify.claims.claims import Claim
from ssx_verify.claims.results import Outcome, Report, Result
from ssx_verify.files.witnesses import stored_witness
from ssx_verify.judge.checking import replay_loaded
from ssx_verify.show.conclusions import Row, rows_of
from ssx_verify.show.findings import entries, survivors
from ssx_verify.show.points import Raised, sections
from ssx_verify.show.prose import ledger_markdown
from ssx_verify.show.review import PAPER, Writer, markdown_table

_OPENING = f"""\
# Findings

<!-- Written by `python notebooks/build.py`. Edit the claims in proofs_checks/, not this page. -->

What the checks find in Xu, Ghuge and Perez-Salazar, "{PAPER}"
(arXiv:2406.15691). Each counterexample is recomputed when this page is written. For everything else
it gives the verdict that the tests require: no counterexample in a search, which is evidence and no
proof. `make report` runs the searches, and writes a shorter form of this page as `review.md`."""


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
    results = list((assumed | {result.claim.id: result for result in refutations}).values())
    writer = _InFull()
    blocks = [_OPENING, *writer.summary(Report(results, 0, "quick", False, {}))]
    header = ["Statement", "Conclusion", "Printed proof", "What must change"]
    blocks += ["## The paper's statements"]
    blocks += [markdown_table(header, [writer.row(row) for row in rows_of(results)])]
    blocks += writer.points(sections(results))
    for group in survivors(list(entries(results).values())):
        claims = (writer.holding(e.claim) for e in group.entries if e.claim.id not in writer.stated)
        blocks += [f"## {group.heading}", "\n".join(f"- {claim}" for claim in claims)]
    return "\n\n".join(blocks) + "\n"


class _InFull(Writer):
    """Every counterexample, with a link to its notebook, and the statement of every repair."""

    def __init__(self) -> None:
        super().__init__()
        self.stated: set[str] = set()  # one claim may repair several points, and is stated once

    def words(self, text: str) -> str:
        # Within backticks, Markdown leaves a formula's underscores and backslashes alone.
        return ledger_markdown(text, math="$`{}`$")

    def row(self, row: Row) -> list[str]:
        return [
            f"**{row.paper}.** {self.words(row.statement.says)}",
            f"**{row.conclusion.capitalize()}.** {row.grounds}".strip(),
            row.proof,
            f"{self.words(' '.join(row.changes))} {self.caveat(row.caveats)}".strip(),
        ]

    def point(self, item: Raised) -> list[str]:
        paragraphs = []
        for result in item.refuted:
            claim, leads = result.claim, result is item.refuted[0]
            place = "" if leads else f"The same fault ({self.place(claim)}). "
            found = self.counterexample(result, item.point if leads else None)
            replay = f"[The working](../notebooks/replays/{claim.id}.ipynb)."
            paragraphs.append(place + self.claimed(claim, claim.statement))
            paragraphs.append(" ".join(filter(None, [found, self.caveat(result.caveat), replay])))
        new = [repair.claim for repair in item.repairs if repair.claim.id not in self.stated]
        self.stated |= {claim.id for claim in new}
        fix = self.fix(item.point.fix or item.refuted[0].claim.sections.get("Repair", ""))
        return [*paragraphs, fix, *(f"*Repaired:* {self.holding(claim)}" for claim in new)]

    def holding(self, claim: Claim) -> str:
        argument = claim.sections.get("Argument", "")
        told = [f"{self.place(claim)} (`{claim.id}`).", self.title(claim)]
        told += [self.words(claim.statement), argument and f"*Argument:* {self.words(argument)}"]
        told += ["It has a proof in Coq." * bool(claim.formal), self.caveat(claim.caveat)]
        return " ".join(filter(None, told))
