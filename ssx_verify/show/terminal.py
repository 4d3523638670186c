"""The report as the terminal shows it, in 80 columns. Only a command may be longer."""

import re
from collections import Counter
from collections.abc import Collection, Sequence

from ssx_verify.claims.claims import Claim
from ssx_verify.claims.ledger import Ledger
from ssx_verify.claims.results import Report, Result
from ssx_verify.explain.sheet import given_blocks
from ssx_verify.files.console import plain, print_table, say, shell_command
from ssx_verify.judge.assessment import PROOF_COMMAND, Assessment
from ssx_verify.judge.conclusions import MEANINGS, StatementResult, conclusion_of
from ssx_verify.judge.formal.statements import statements_of
from ssx_verify.layout.text import WIDTH, as_text, wrapped
from ssx_verify.layout.words import UNBROKEN, counted, listed
from ssx_verify.show.document import witness_path
from ssx_verify.show.users_files import home

_STYLES = {"proved": "bold green", "no counterexample": "green", "false": "red"}
_TROUBLES = {"crash": "crashed", "limit": "stopped by a limit", "mistake": "it has a mistake"}
_EXPECTED = {"holds": "expected to hold", "false": "expected to be false", "open": "a question"}
MOST_IN_FULL = 5  # of more named claims than this, only the unexpected show their counterexample


def print_report(
    report: Report,
    folder: str,
    ids: Collection[str] = (),
    statements: Sequence[str] = (),
    every_claim: bool = False,
) -> None:
    """`ids` and `statements` are what the command line named. They are shown in more detail."""
    assessment = Assessment(report)
    for sentence in assessment.bottom_line:
        say(paragraph(assessment.paper.plain(sentence), hanging=2))
    if assessment.shown:
        _print_statements(assessment)
    for row in assessment.shown:
        is_news = row.conclusion == "false" and not assessment.is_whole
        if every_claim or is_news or row.name in statements:
            _print_in_full(row, assessment)
    stating = (r.claim.id for name in statements for r in assessment.statements[name].stating)
    named = {*ids, *stating}
    chosen = [r for r in report.results if r.claim.id in named or r.claim.needs_file]
    steps = {id for name in statements for id in report.ledger.own_claims(name)}
    shown = [
        result
        for result in report.results
        if every_claim
        or result in chosen
        or result.claim.id in steps
        or not result.as_expected
        or result.outcome.trouble
        or ((report.instance is not None or not assessment.shown) and result.witness)
    ]
    if shown:
        say()
    for result in shown:
        in_full = not result.as_expected or (result in chosen and len(chosen) <= MOST_IN_FULL)
        _print_claim(result, in_full, report, folder)
    _print_closing(report, folder, left_out=len(report.results) - len(shown))


def paragraph(text: str, indent: int = 0, hanging: int = 0) -> str:
    """Wrapped between words alone, so that an id can be searched for. A command stays whole."""
    whole = re.sub(r"`[^`]+`", lambda command: command[0].replace(" ", UNBROKEN), plain(text))
    return "\n".join(" " * indent + line for line in wrapped(whole, WIDTH - indent, " " * hanging))


def _print_statements(assessment: Assessment) -> None:
    rows = [row for group in assessment.groups.values() for row in group]
    extent = {"": "", "proof of a part": "part"}
    cells = [[r.name, r.label, r.proof_in_brief, extent.get(r.in_coq, "yes")] for r in rows]
    say()
    formal = [row for row in rows if row.in_coq]
    header = ["statement", "conclusion", "printed proof", *["Coq"] * bool(formal)]
    print_table(header, [row[: len(header)] for row in cells], _STYLES)
    say()
    notes = assessment.limits
    counts = Counter(row.conclusion for row in rows)
    notes += [f"{count} {name}: {MEANINGS[name]}." for name, count in counts.most_common()]
    notes += [f"{row.name}: {row.reason}" for row in rows if row.reason]
    if formal:
        unchecked = f"This run did not check those; `{PROOF_COMMAND}` does."
        checked = all(row.checked_by_coq for row in formal)
        told = "This run checked those." if checked else unchecked
        notes.append(f"Coq: whether the proof or the counterexample is written in Coq. {told}")
    if any(row.caveats or any(fault.caveat for fault in row.faults) for row in rows):
        notes.append("Some of these have a caveat: see review.md.")
    for note in notes:
        say(paragraph(assessment.paper.plain(note), hanging=2))


def _print_in_full(row: StatementResult, assessment: Assessment) -> None:
    lines = [f"It says: {row.statement.says}", f"Printed proof: {row.proof}."]
    lines += [f"Fix: {change}" for change in assessment.changes(row.name)]
    lines += [f"Caveat: {row.caveats}"] * bool(row.caveats)
    say("\n" + paragraph(assessment.paper.plain(f"{row.name}: {row.label}. {row.grounds}"), 0, 2))
    for line in lines:
        say(paragraph(assessment.paper.plain(line), indent=2, hanging=2))


def claim_heading(claim: Claim) -> str:
    """The place in the paper comes first."""
    return f"{claim.paper} [{claim.id}]" if claim.paper else claim.id


def print_claims(claims: Sequence[Claim], ledger: Ledger, statements: Sequence[str]) -> None:
    """What `ssx-verify claims` shows."""
    for name in statements:
        says = ledger.paper.plain(ledger.statements[name].says)
        say(paragraph(f"{name}: {says}", hanging=2) + "\n")
    for claim in claims:
        formal = f", with a {_in_coq(claim)} in Coq" * bool(statements_of(claim))
        say(paragraph(f"{claim_heading(claim)}: {_EXPECTED[claim.expect]}{formal}", hanging=2))
        say(paragraph(claim.title, indent=4))
    if any(map(statements_of, claims)):
        say(f"\n`{PROOF_COMMAND}` checks what is in Coq.")


def _in_coq(claim: Claim) -> str:
    return "counterexample" if claim.expect == "false" else "proof"


def _print_claim(result: Result, in_full: bool, report: Report, folder: str) -> None:
    claim, outcome = result.claim, result.outcome
    notes: list[str] = [conclusion_of(result)]
    if result.instances and result.verdict == "supported" and not result.one_instance:
        notes[0] = f"no counterexample in {counted(result.instances, 'instance')}"
    if result.checked_by_coq:
        notes.append(f"Coq checked a {_in_coq(claim)}")
    if outcome.trouble:
        notes.append(_TROUBLES[outcome.trouble])
    if not result.as_expected:
        notes.append(f"UNEXPECTED ({_EXPECTED[claim.expect]})")
    say(paragraph(f"{claim_heading(claim)}: {', '.join(notes)}", hanging=2))
    unchecked = bool(statements_of(claim)) and "coq" not in report.versions
    details = [
        claim.title if in_full and claim.title != claim.id else "",
        "" if outcome.trouble else outcome.reason,  # trouble is named on standard error
        outcome.reach if in_full or outcome.still_falling or claim.needs_file else "",
        result.caveat_line,
        f"It has a {_in_coq(claim)} in Coq, which `{PROOF_COMMAND}` checks." * unchecked,
    ]
    for line in "\n".join(filter(None, details)).splitlines():
        say(paragraph(line, indent=4))
    if in_full and result.witness:
        blocks = [*given_blocks(result.witness.shown), result.witness.sentence]
        say("\n" + as_text(blocks, indent=4) + "\n")
        if outcome.confirmation:
            say(paragraph(outcome.confirmation, indent=4))
        say(f"    {replay_command(result, folder, report.files)}\n")


def _print_closing(report: Report, folder: str, left_out: int) -> None:
    tally = Counter(map(conclusion_of, report.results))
    counts = listed([f"{tally[name]} {name}" for name in MEANINGS if tally[name]])
    surprises = [result.claim.id for result in report.results if not result.as_expected]
    sentences = [f"{counted(len(report.results), 'claim')}: {counts}."]
    if surprises:
        sentences.append(f"Not as expected: {', '.join(surprises)}.")
    elif not tally["not settled"]:
        sentences.append("Every verdict is as expected.")
    if left_out:
        sentences.append("Add --all to list every claim.")
    say("\n" + paragraph(" ".join(sentences)))
    say(f"The full report is {folder}/report.html")
    say(f"A draft review is {folder}/review.md")


def replay_command(result: Result, folder: str, files: tuple[str, ...]) -> str:
    own = [home(result.claim, files)] if result.claim.needs_file else []
    return shell_command(["ssx-verify", "replay", f"{folder}/{witness_path(result)}", *own])
