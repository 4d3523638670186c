"""The report as the terminal shows it, in 80 columns. Only a command may be longer."""

import re
import textwrap
from collections import Counter
from collections.abc import Collection, Iterator, Sequence

from proofs_checks.numbered_statements import Statement
from ssx_verify.claims.cases import Case
from ssx_verify.claims.claims import Claim
from ssx_verify.claims.plain import plain_text
from ssx_verify.claims.results import Finding, Report, Result
from ssx_verify.files.console import Cell, plain, print_table, say, shell_command
from ssx_verify.judge.formal.statements import statements_of
from ssx_verify.layout.blocks import Block, Table
from ssx_verify.layout.text import WIDTH, as_text
from ssx_verify.layout.words import UNBROKEN, unbroken
from ssx_verify.model.rationals import write
from ssx_verify.show import exhibits
from ssx_verify.show.bottom_line import bottom_line
from ssx_verify.show.conclusions import MEANINGS, PROOF_COMMAND, Row, holds, ledger_results, rows_of
from ssx_verify.show.document import witness_path
from ssx_verify.show.prose import counted, listed
from ssx_verify.show.users_files import home

_STYLES = {"proved": "bold green", "no counterexample": "green", "false": "red"}
_TROUBLES = {"crash": "crashed", "limit": "stopped by a limit", "mistake": "it has a mistake"}
_EXPECTED = {"holds": "expected to hold", "false": "expected to be false", "open": "a question"}
MOST_IN_FULL = 5  # of more named claims than this, only the unexpected show their counterexample


def print_report(
    report: Report,
    folder: str,
    ids: Collection[str] = (),
    statements: Sequence[Statement] = (),
    every_claim: bool = False,
) -> None:
    """`ids` and `statements` are what the command line named. They are shown in more detail."""
    say(paragraph(" ".join(bottom_line(report))))
    if rows := rows_of(report.results):
        _print_statements(rows)
    for row in rows:
        asked_for = every_claim or row.statement in statements
        if asked_for or row.conclusion == "false":
            _print_in_full(row, row.faults_with_caveats if asked_for else [])
    judged = ledger_results(report.results)
    named = {*ids, *(id for statement in statements for id in statement.stated_by.split())}
    chosen = [r for r in report.results if r.claim.id in named or judged.get(r.claim.id) is not r]
    steps = {id for statement in statements for id in statement.own_claims}
    shown = [
        result
        for result in report.results
        if every_claim
        or result in chosen
        or result.claim.id in steps
        or not result.as_expected
        or result.outcome.trouble
        or ((report.instance is not None or not rows) and result.witness)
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
    wrapped = textwrap.fill(
        unbroken(whole),
        WIDTH,
        initial_indent=" " * indent,
        subsequent_indent=" " * (indent + hanging),
        break_long_words=False,
        break_on_hyphens=False,
    )
    return wrapped.replace(UNBROKEN, " ")


def _print_statements(rows: Sequence[Row]) -> None:
    def cells(row: Row) -> list[Cell]:
        conclusion = (row.conclusion, _STYLES.get(row.conclusion, "yellow"))
        return [row.paper, conclusion, row.proof_in_brief, row.in_coq]

    say()
    print_table(["statement", "conclusion", "printed proof", "Coq"], list(map(cells, rows)))
    say()
    for conclusion, count in Counter(row.conclusion for row in rows).most_common():
        say(paragraph(f"{count} {conclusion}: {MEANINGS[conclusion]}.", hanging=2))
    if formal := [row for row in rows if row.in_coq]:
        checked = all(row.coq_checked for row in formal)
        told = "This run checked it." if checked else f"`{PROOF_COMMAND}` checks it."
        say(paragraph(f"Coq: how much of the statement has a machine proof. {told}", hanging=2))
    if any(fault.caveat for row in rows for fault in row.faults):
        told = "Some faults need a chosen LP solution, or have another caveat: see review.md."
        say(paragraph(told, hanging=2))


def _print_in_full(row: Row, faults: Sequence[Result]) -> None:
    say("\n" + paragraph(f"{row.paper}: {row.conclusion}. {row.grounds}", hanging=2))
    told = {"It says": row.statement.says, "Change": " ".join(row.changes), "Caveat": row.caveats}
    on_faults = [(f"Caveat ({r.claim.paper})", r.caveat) for r in faults]
    for heading, text in [*told.items(), *on_faults]:
        if text:
            say(paragraph(f"{heading}: {plain_text(text)}", indent=2, hanging=2))


def claim_heading(claim: Claim) -> str:
    """The place in the paper comes first."""
    return f"{claim.paper} [{claim.id}]" if claim.paper else claim.id


def print_claims(claims: Sequence[Claim], statements: Sequence[Statement]) -> None:
    """What `ssx-verify claims` shows."""
    for statement in statements:
        say(paragraph(f"{statement.paper}: {plain_text(statement.says)}", hanging=2) + "\n")
    for claim in claims:
        proof = ", with a proof in Coq" * bool(statements_of(claim))
        say(paragraph(f"{claim_heading(claim)}: {_EXPECTED[claim.expect]}{proof}", hanging=2))
        say(paragraph(claim.title, indent=4))
    if any(map(statements_of, claims)):
        say(f"\n`{PROOF_COMMAND}` checks the proofs in Coq.")


def _print_claim(result: Result, in_full: bool, report: Report, folder: str) -> None:
    claim, outcome = result.claim, result.outcome
    notes: list[str] = [result.verdict]
    if result.instances and result.verdict == "supported":
        notes[0] += f" on {counted(result.instances, 'instance')}"
    if outcome.trouble:
        notes.append(_TROUBLES[outcome.trouble])
    if not result.as_expected:
        notes.append(f"UNEXPECTED ({_EXPECTED[claim.expect]})")
    say(paragraph(f"{claim_heading(claim)}: {', '.join(notes)}", hanging=2))
    unchecked_proof = bool(statements_of(claim)) and holds(result) and not result.formally_proved
    details = [
        claim.title if in_full and claim.title != claim.id else "",
        "" if outcome.trouble else outcome.reason,  # trouble is named on standard error
        outcome.reach if in_full or outcome.still_falling or not claim.in_ledger else "",
        result.caveat_line,
        f"It has a proof in Coq, which `{PROOF_COMMAND}` checks." * unchecked_proof,
    ]
    for line in "\n".join(filter(None, details)).splitlines():
        say(paragraph(line, indent=4))
    if in_full and result.witness:
        say("\n" + as_text(_counterexample(result.witness), indent=4) + "\n")
        if outcome.confirmation:
            say(paragraph(outcome.confirmation, indent=4))
        say(f"    {replay_command(result, folder, report.files)}\n")


def _counterexample(found: Finding) -> Iterator[Block]:
    instance = found.instance
    if instance is not None:
        header, *rows = ([plain(cell) for cell in row] for row in exhibits.table(instance))
        yield Table(header, [row if row[1:] else ["..."] * len(header) for row in rows])
        if len(instance) > exhibits.MOST_OPTIONS:
            yield f"There are {len(instance):,} options in all."
    yield from exhibits.settings(Case(instance, None, found.parameters))
    if instance is not None and found.x:
        starts = sorted(found.x.items())
        entries = [[plain(instance.name(j)), str(t), write(amount)] for (j, t), amount in starts]
        more = [["..."] * 3] * (len(entries) > exhibits.MOST_STARTS)
        yield Table(["option", "time", "x"], entries[: exhibits.MOST_STARTS] + more)
    yield found.sentence


def _print_closing(report: Report, folder: str, left_out: int) -> None:
    tally = Counter(result.verdict for result in report.results)
    counts = listed([f"{count} {verdict}" for verdict, count in sorted(tally.items())])
    surprises = [result.claim.id for result in report.results if not result.as_expected]
    sentences = [f"{counted(len(report.results), 'claim')}: {counts}."]
    if tally["supported"]:
        sentences.append('"Supported" means that a search found no counterexample.')
    if surprises:
        sentences.append(f"Not as expected: {', '.join(surprises)}.")
    elif not tally["inconclusive"]:
        sentences.append("Every verdict is as expected.")
    if left_out:
        sentences.append("Add --all to list every claim.")
    say("\n" + paragraph(" ".join(sentences)))
    say(f"The full report is {folder}/report.html")
    say(f"A draft review is {folder}/review.md")


def replay_command(result: Result, folder: str, files: tuple[str, ...]) -> str:
    own = [] if result.claim.in_ledger else [home(result.claim, files)]
    return shell_command(["ssx-verify", "replay", f"{folder}/{witness_path(result)}", *own])
