"""The report as one page, which needs no network and runs no script."""

import os
from collections import Counter
from pathlib import Path

from markupsafe import Markup, escape

from ssx_verify.claims.cases import Case
from ssx_verify.claims.claims import Claim
from ssx_verify.claims.ledger import builtin_ledger
from ssx_verify.claims.results import EVIDENCE, MEANINGS, Report, Result
from ssx_verify.files.console import shell_command
from ssx_verify.files.text import FilePath
from ssx_verify.judge.formal.statements import spelt_out, statements_of
from ssx_verify.judge.standing import STANDINGS
from ssx_verify.layout.html import STYLE
from ssx_verify.show import charts, conclusions, exhibits, prose, users_files
from ssx_verify.show.bottom_line import bottom_line
from ssx_verify.show.document import notebook_path, proof_command, witness_path
from ssx_verify.show.findings import LOOKS, Entry, entries, findings, survivors
from ssx_verify.show.pages import render
from ssx_verify.show.points import sections
from ssx_verify.show.proofs import proof_trees
from ssx_verify.show.timeline import timeline


def report_page(report: Report, folder: FilePath = ".") -> str:
    """`folder` is where the page will lie, so that its commands run from there."""
    by_id = entries(report.results)
    listed = list(by_id.values())

    def words(claim: Claim, text: str) -> Markup:
        return prose.ledger_html(text, by_id) if claim.in_ledger else escape(text)

    return render(
        "report.html.j2",
        report=report,
        given=Case(report.instance),
        entries=by_id,
        audit=any(entry.claim.in_ledger for entry in listed),
        tally=Counter(result.verdict for result in report.results),
        bottom_line=bottom_line(report),
        rows=conclusions.rows_of(report.results),
        points=sections(report.results),
        findings=findings(listed),
        survivors=survivors(listed) if report.instance is None else [],
        partial=any(
            id not in by_id for e in listed if not e.result.formally_proved for id in e.claim.uses
        ),
        parts=_parts(listed),
        trees=proof_trees(by_id),
        formal={id: spelt_out(statements_of(entry.claim)) for id, entry in by_id.items()},
        proof_command=proof_command,
        words=words,
        ledger_words=lambda text: prose.ledger_html(text, by_id),
        CONCLUSIONS=conclusions.MEANINGS,
        PROOF_COMMAND=conclusions.PROOF_COMMAND,
        replay_command=lambda result: _replay_command(result, report, folder),
        witness_path=witness_path,
        notebook_path=notebook_path,
        mathml=prose.mathml,
        charts=charts,
        exhibits=exhibits,
        timeline=timeline,
        WORKING_STYLE=Markup(STYLE),
        EVIDENCE=EVIDENCE,
        LOOKS=LOOKS,
        MEANINGS=MEANINGS,
        STANDINGS=STANDINGS,
    )


def _parts(listed: list[Entry]) -> dict[str, list[Entry]]:
    """Users' claims by file, then the ledger's by part of the paper."""
    parts: dict[str, list[Entry]] = {}
    for entry in listed:
        if not entry.claim.in_ledger:
            parts.setdefault(f"Claims in {Path(entry.claim.file).name}", []).append(entry)
    if ledger := {entry.claim.id: entry for entry in listed if entry.claim.in_ledger}:
        for title, claims in builtin_ledger().parts.items():
            parts[title] = [ledger[claim.id] for claim in claims if claim.id in ledger]
    return {title: members for title, members in parts.items() if members}


def _replay_command(result: Result, report: Report, folder: FilePath) -> str:
    command = ["ssx-verify", "replay", witness_path(result)]
    if not result.claim.in_ledger:
        file = Path(users_files.home(result.claim, report.files)).resolve()
        try:
            command.append(os.path.relpath(file, Path(folder).resolve()))
        except ValueError:  # on another drive
            command.append(str(file))
    return shell_command(command)
