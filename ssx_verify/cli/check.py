"""`ssx-verify check`: the main job."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout
from typing import TYPE_CHECKING

from ssx_verify.cli.arguments import add_seed, add_workers
from ssx_verify.files.console import complain, print_json, progress, say

if TYPE_CHECKING:
    from ssx_verify.claims.claims import Claim
    from ssx_verify.claims.results import Result
    from ssx_verify.compute.workers import Progress

SUMMARY = "judge the paper's claims, or your own, and write the report"
EXAMPLE = "ssx-verify check 'Theorem 3.10' my_claims.py --effort quick"
MOST_NAMED = 2  # of the claims that are running, in a line of progress


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "claims",
        nargs="*",
        metavar="WHAT",
        help='a statement such as "Theorem 3.10", an id, or a FILE.py (default: the whole paper)',
    )
    parser.add_argument("--all", action="store_true", help="print the verdict on every claim")
    parser.add_argument(
        "--effort",
        choices=("quick", "standard", "deep"),
        default="standard",
        help="how hard to search (default standard)",
    )
    add_seed(parser)
    add_workers(parser)
    parser.add_argument(
        "--fresh", action="store_true", help="ignore the stored counterexamples, and search anew"
    )
    parser.add_argument(
        "--blind",
        action="store_true",
        help="like --fresh, and hide from the search which claims are expected to be false",
    )
    scope = parser.add_mutually_exclusive_group()
    scope.add_argument("--proofs", action="store_true", help="have Coq check the formal proofs too")
    scope.add_argument(
        "--instance", metavar="FILE", help="judge the claims that apply, on this instance alone"
    )
    parser.add_argument(
        "--out", default="ssx-report", metavar="DIR", help="where to write (default ssx-report)"
    )


def run(arguments: argparse.Namespace) -> int:
    from ssx_verify.files.instances import load
    from ssx_verify.files.output import ensure_writable
    from ssx_verify.judge.checking import check_all
    from ssx_verify.judge.conclusions import conclusion_of
    from ssx_verify.judge.formal.proving import check_proofs
    from ssx_verify.judge.selection import select

    claims, files, ledger, statements = select(arguments.claims)
    instance = None if arguments.instance is None else load(arguments.instance)
    if instance is not None and not arguments.claims:
        claims = [c for c in claims if c.over.instance and not c.over.unmet(instance)]
    ensure_writable(arguments.out)
    proofs = None
    if arguments.proofs:
        with progress("proofs", 1) as update:
            proofs = check_proofs(claims, arguments.jobs, update)
    finished: list[Result] = []
    running: dict[str, Progress] = {}
    with _verdicts_on_interrupt(finished, len(claims), arguments.json):
        with progress("checking", len(claims)) as update:

            def show(*news: str) -> None:
                shares = sum(state.share for state in running.values())
                busy = [f"{id}: {state.text}" for id, state in running.items()]
                more = [f"and {len(busy) - MOST_NAMED} more"] * (len(busy) > MOST_NAMED)
                update(len(finished) + shares, "; ".join([*news, *busy[:MOST_NAMED], *more]))

            def watch(claim: Claim, state: Progress) -> None:
                running[claim.id] = state
                show()

            def done(result: Result) -> None:
                finished.append(result)
                running.pop(result.claim.id, None)
                show(f"{result.claim.id}: {conclusion_of(result)}")

            report = check_all(
                claims,
                effort=arguments.effort,
                seed=arguments.seed,
                fresh=arguments.fresh,
                blind=arguments.blind,
                instance=instance,
                files=files,
                ledger=ledger,
                proofs=proofs,
                jobs=arguments.jobs,
                scheduler=arguments.scheduler,
                done=done,
                watch=watch,
            )

        from ssx_verify.show.folder import write_report
        from ssx_verify.show.terminal import print_report

        document = write_report(report, arguments.out)
    if arguments.json:
        print_json(document)
    else:
        folder = arguments.out.rstrip("/")
        print_report(report, folder, arguments.claims, statements, every_claim=arguments.all)
    return _finish(report.results, arguments.instance)


@contextmanager
def _verdicts_on_interrupt(finished: list[Result], total: int, json: bool) -> Iterator[None]:
    """Ctrl-C writes no report, so a witness that is not stored already is shown in full."""
    try:
        yield
    except KeyboardInterrupt:
        # A program must not take a part for the whole JSON document.
        with redirect_stdout(sys.stderr if json else sys.stdout):
            say(f"Stopped after {len(finished)} of {total} claims.")
            for result in finished:
                known = result.as_expected and not (result.claim.needs_file or result.caveat)
                say(result.headline if known else repr(result))
        raise


def _finish(results: list[Result], instance_file: str | None) -> int:
    """Name each trouble, and give the exit code of the gravest."""
    troubled = [result for result in results if result.outcome.trouble]
    limited = [result for result in troubled if result.outcome.trouble == "limit"]
    sharing: dict[tuple[str, str], list[str]] = {}  # one broken lemma fails many proofs
    for result in troubled:
        if result not in limited:
            kind = "crash" if result.outcome.trouble == "crash" else "error"
            sharing.setdefault((kind, result.outcome.reason), []).append(result.claim.id)
    for (kind, reason), ids in sharing.items():
        complain(kind, f"{reason}\n(in the claim{'s' * (len(ids) > 1)} {', '.join(ids)})")
    if limited:
        place = f"{instance_file}: " if instance_file else ""
        others = f" and {len(limited) - 1} more" * (len(limited) > 1)
        first = limited[0]
        complain(
            "error", f"{place}a limit stopped {first.claim.id}{others}: {first.outcome.reason}"
        )
    troubles = {result.outcome.trouble for result in troubled}
    if troubles - {"limit"}:
        return 3 if "crash" in troubles else 2
    if any(not result.as_expected for result in results if result not in limited):
        return 1
    return 2 if limited else 0
