"""`ssx-verify replay`: recompute a witness."""

import argparse
import sys
from contextlib import redirect_stdout

from ssx_verify.files.console import complain, print_json, say, write
from ssx_verify.layout.text import as_text

SUMMARY = "recompute both sides of a saved counterexample, and show the working"
EXAMPLE = "ssx-verify replay ssx-report/witnesses/idling-never-helps.json"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("witness", metavar="WITNESS", help="a file from a report's witnesses/")
    parser.add_argument(
        "file", nargs="?", metavar="FILE.py", help="the file that defines the claim, if it is yours"
    )
    parser.add_argument(
        "--latex", action="store_true", help="print the working as LaTeX, to paste into a paper"
    )


def run(arguments: argparse.Namespace) -> int:
    from ssx_verify.files.documents import at
    from ssx_verify.files.witnesses import finding_document, load_witness
    from ssx_verify.judge.checking import replay_loaded

    witness = load_witness(arguments.witness)
    with at(arguments.witness), redirect_stdout(sys.stderr):
        result = replay_loaded(witness, arguments.file)
    outcome, confirmed = result.outcome, result.verdict == "refuted"
    finding = outcome.witness or outcome.tightest
    recomputed = finding_document(finding) if finding else {}
    sides = {key: recomputed[key] for key in ("left", "relation", "right") if finding}
    if any(str(witness.recorded.get(key, side)) != side for key, side in sides.items()):
        complain("note", f"{arguments.witness}: its stored numbers are not those recomputed here")
    reason = None if confirmed else outcome.reason or "the claim holds on this case"
    if arguments.json:
        stand_ins = {"confirmed_by": outcome.confirmed_by} if outcome.confirmed_by else {}
        print_json(
            {
                "claim": result.claim.id,
                "confirmed": confirmed,
                **sides,
                "reason": reason,
                **stand_ins,
                "working": outcome.working and outcome.working.document(),
                **({"latex": result.latex() if confirmed else None} if arguments.latex else {}),
            }
        )
    elif arguments.latex and confirmed:
        write(result.latex())
    elif arguments.latex:
        complain("not confirmed", reason)
    else:
        say(as_text([f"{result.claim.id}: {result.claim.title}"]))
        if confirmed and "Goes wrong" in result.claim.sections:
            say("\n" + as_text([result.claim.source.plain(result.claim.sections["Goes wrong"])]))
        if finding:
            say(f"\n{outcome.working or finding!r}\n")
        say("Confirmed: this refutes the claim." if confirmed else f"Not confirmed: {reason}")
        if outcome.confirmation:
            say(as_text([outcome.confirmation]))
        if result.caveat:
            say(as_text([result.caveat_line]))
    return 3 if outcome.trouble else 0 if confirmed else 1
