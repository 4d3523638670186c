"""The report as one page, which needs no network."""

import os
import re
from base64 import b64encode
from hashlib import sha256
from pathlib import Path
from urllib.parse import quote_plus

from markupsafe import Markup, escape

from ssx_verify.claims.cases import Case
from ssx_verify.claims.paper import Paper
from ssx_verify.claims.results import EVIDENCE, Report, Result
from ssx_verify.files.console import shell_command
from ssx_verify.files.text import FilePath
from ssx_verify.judge.assessment import PROOF_COMMAND, Assessment, on_its_own
from ssx_verify.judge.conclusions import MEANINGS, conclusion_of
from ssx_verify.judge.formal.statements import statements_of
from ssx_verify.judge.standing import STANDINGS, standings
from ssx_verify.layout.html import STYLE
from ssx_verify.layout.words import capitalised, counted, cut
from ssx_verify.model.display import html_table
from ssx_verify.show import charts, document, exhibits, prose, users_files
from ssx_verify.show.graph import clusters
from ssx_verify.show.pages import render
from ssx_verify.show.review import HEADINGS
from ssx_verify.show.timeline import timeline

# Where Coq's sources define a name: a definition of any kind, or a field of a record.
_DEFINED = re.compile(r"(?m)^((?:Definition|Fixpoint|Record|Inductive|Variant) |  (?=\w+ : ))(\w+)")


def report_page(report: Report, folder: FilePath = ".") -> str:
    """`folder` is where the page will lie, so that its commands run from there."""
    found, by_id = Assessment(report), {result.claim.id: result for result in report.results}
    anchors = {row.name: f"statement:{quote_plus(row.name)}" for row in found.shown}

    def words(text: str, source: Paper = found.paper, links: bool = True) -> Markup:
        names = anchors if links and source is found.paper else {}
        if source.typeset:
            return prose.ledger_html(text, names, by_id if links else {})
        return prose.linked(text, names)

    def notation(text: str, source: Paper) -> Markup:
        return words(prose.with_formulas(text) if source.typeset else text, source, links=False)

    formal = {id: statements_of(result.claim) for id, result in by_id.items()}
    proved_in = [by_id[id].claim.source for id, named in formal.items() if named]
    sources, defined = _coq_sources(proved_in[0]) if proved_in else ({}, set())
    uses = {id: result.claim.uses for id, result in by_id.items()}
    script = render("report/report.js")
    return render(
        "report.html.j2",
        report=report,
        found=found,
        results=by_id,
        conclusions={id: conclusion_of(result) for id, result in by_id.items()},
        standing=standings(report.results),
        anchors=anchors,
        graph=clusters({row.name: row.statement.cites for row in found.shown} or uses),
        own_points=[on_its_own(result) for result in found.others if result.witness],
        parts=_parts(found),
        given=Case(report.instance),
        formal=formal,
        coq_sources=sources,
        coq=lambda text: _linked_coq(text, defined),
        words=words,
        notation=notation,
        replay_command=lambda result: _replay_command(result, report, folder),
        script=Markup(script),
        script_digest=b64encode(sha256(script.encode()).digest()).decode(),
        **_HELPERS,
    )


_HELPERS = {
    "capitalised": capitalised,
    "charts": charts,
    "conclusion_of": conclusion_of,
    "counted": counted,
    "cut": cut,
    "document": document,
    "exhibits": exhibits,
    "html_table": lambda rows: Markup(html_table(rows)),
    "mathml": prose.mathml,
    "timeline": timeline,
    "EVIDENCE": EVIDENCE,
    "HEADINGS": HEADINGS,
    "MEANINGS": MEANINGS,
    "PROOF_COMMAND": PROOF_COMMAND,
    "STANDINGS": STANDINGS,
    "WORKING_STYLE": Markup(STYLE),
}


def _parts(found: Assessment) -> dict[str, list[Result]]:
    """Other claims by file, then the paper's by its parts."""
    parts: dict[str, list[Result]] = {}
    for result in found.others:
        parts.setdefault(f"Claims in {Path(result.claim.file).name}", []).append(result)
    for title, claims in found.ledger.parts.items() if found.judged else ():
        parts.setdefault(title, []).extend(
            found.judged[claim.id] for claim in claims if claim.id in found.judged
        )
    return {title: members for title, members in parts.items() if members}


def _coq_sources(paper: Paper) -> tuple[dict[str, Markup], set[str]]:
    """Each file of definitions, with an anchor where it first defines a name; and those names."""
    defined: set[str] = set()

    def anchored(match: re.Match[str]) -> str:
        is_new = match[2] not in defined
        defined.add(match[2])
        return f'{match[1]}<b id="coq:{match[2]}">{match[2]}</b>' if is_new else match[0]

    paths = sorted(paper.proofs.glob("*.v")) if paper.proofs else []
    paths.sort(key=lambda path: (path.stem.endswith("Statements"), len(path.stem)))
    texts = {
        path.name: Markup(_DEFINED.sub(anchored, str(escape(path.read_text("utf-8")))))
        for path in paths
        if not path.stem.endswith(("Theorems", "Examples"))
    }
    return texts, defined


def _linked_coq(text: str, defined: set[str]) -> Markup:
    """Comments stay as they are, since their words are English."""
    parts = re.split(r"(?s)(\(\*.*?\*\)|Definition \w+|\w+)", text)
    link = Markup('<a href="#coq:{0}">{0}</a>')
    return Markup().join(link.format(part) if part in defined else part for part in parts)


def _replay_command(result: Result, report: Report, folder: FilePath) -> str:
    command = ["ssx-verify", "replay", document.witness_path(result)]
    if result.claim.needs_file:
        file = Path(users_files.home(result.claim, report.files)).resolve()
        try:
            command.append(os.path.relpath(file, Path(folder).resolve()))
        except ValueError:  # on another drive
            command.append(str(file))
    return shell_command(command)
