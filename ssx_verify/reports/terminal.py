"""The report as the terminal shows it."""

from collections import Counter
from shlex import join
from textwrap import indent

from ssx_verify.console import Cell, print_table, say
from ssx_verify.formal.statements import statements_of
from ssx_verify.reports.document import witness_path
from ssx_verify.reports.users_files import home
from ssx_verify.results import MEANINGS, Report, Result
from ssx_verify.runner.standing import STANDINGS, standings

_STYLES = {"proved": "bold green", "supported": "green", "refuted": "red", "inconclusive": "yellow"}
_SHOWN_IN_FULL = 5


def print_report(report: Report, folder: str) -> None:
    results, standing = report.results, standings(report.results)

    def row(result: Result) -> list[Cell]:
        key = standing[result.claim.id].key
        remark = "" if key == "stands" or result.one_instance else STANDINGS[key]
        if result.outcome.trouble:
            remark = {"crash": "crashed", "limit": "stopped by a limit"}.get(
                result.outcome.trouble, "a mistake in the claim"
            )
        elif result.outcome.still_falling and not remark:
            remark = "the slack was still falling"
        expected = result.claim.expect
        return [
            result.claim.id,
            result.claim.paper,
            (result.verdict, _STYLES[result.verdict]),
            expected if result.as_expected else (f"{expected} (UNEXPECTED)", "bold red"),
            f"{result.instances:,}" if result.instances else "",
            remark,
        ]

    header = ["claim", "paper", "verdict", "expected", "instances", "standing"]
    print_table(header, [row(result) for result in results])
    say()
    for verdict, count in sorted(Counter(result.verdict for result in results).items()):
        say(f"{count:>4} {verdict}: {MEANINGS[verdict]}")
    provable = sum(bool(statements_of(result.claim)) for result in results)
    if provable and "coq" not in report.versions:
        have = "has" if provable == 1 else "have"
        say(f"{provable:>4} {have} a proof in Coq, which `ssx-verify check --proofs` checks")
    for result in results:
        if result.witness and (len(results) <= _SHOWN_IN_FULL or not result.as_expected):
            say(f"\n{result.claim.id} is refuted:\n{indent(repr(result.witness), '  ')}")
            if result.outcome.confirmation:
                say(f"  {result.outcome.confirmation}")
            say(f"  {replay_command(result, folder, report.files)}")
        elif result.outcome.reason and not result.outcome.trouble:
            say(f"\n{result.claim.id}: {result.outcome.reason}")
        if result.outcome.reach and (len(results) <= _SHOWN_IN_FULL or not result.claim.in_ledger):
            say(f"\n{result.claim.id}: {result.outcome.reach}")
    if qualified := [result for result in results if result.caveat]:
        say()
        for result in qualified:
            say(f"{result.claim.id}. {result.caveat_line}")
    surprises = [result.claim.id for result in results if not result.as_expected]
    unjudged = sum(result.verdict == "inconclusive" for result in results)
    if surprises:
        say(f"\nNot as expected: {', '.join(surprises)}")
    else:
        say(
            f"\nNo surprise, but {unjudged} not judged."
            if unjudged
            else "\nEvery verdict is as expected."
        )
    say(f"The full report is {folder}/report.html")


def replay_command(result: Result, folder: str, files: tuple[str, ...]) -> str:
    own = [] if result.claim.in_ledger else [home(result.claim, files)]
    return join(["ssx-verify", "replay", f"{folder}/{witness_path(result)}", *own])
