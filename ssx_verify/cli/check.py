"""`ssx-verify check`: the main job."""

from __future__ import annotations

import argparse
from typing import TYPE_CHECKING

from ssx_verify.cli.arguments import add_seed, add_workers
from ssx_verify.console import complain, print_json, progress

if TYPE_CHECKING:
    from ssx_verify.results import Result

SUMMARY = "judge the paper's claims, or your own, and write the report"
EXAMPLE = "ssx-verify check lp-upper-bound my_claims.py --effort quick"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "claims", nargs="*", metavar="ID|FILE.py", help="what to judge (default: the whole ledger)"
    )
    parser.add_argument(
        "--effort",
        choices=("quick", "standard", "deep"),
        default="standard",
        help="how hard to search (default standard)",
    )
    add_seed(parser)
    add_workers(parser)
    parser.add_argument("--fresh", action="store_true", help="search without the stored witnesses")
    parser.add_argument(
        "--instance", metavar="FILE", help="judge the claims that apply, on this instance alone"
    )
    parser.add_argument(
        "--out", default="ssx-report", metavar="DIR", help="where to write (default ssx-report)"
    )


def run(arguments: argparse.Namespace) -> int:
    from ssx_verify.files.instances import load
    from ssx_verify.files.output import ensure_writable
    from ssx_verify.runner.checking import check_all, select

    claims, files = select(arguments.claims)
    instance = None if arguments.instance is None else load(arguments.instance)
    if instance is not None and not arguments.claims:
        claims = [c for c in claims if c.over.instance and not c.over.unmet(instance)]
    ensure_writable(arguments.out)
    finished: list[Result] = []
    with progress("checking", len(claims)) as update:

        def done(result: Result) -> None:
            finished.append(result)
            update(len(finished), f"{result.claim.id}: {result.verdict}")

        report = check_all(
            claims,
            effort=arguments.effort,
            seed=arguments.seed,
            fresh=arguments.fresh,
            instance=instance,
            files=files,
            jobs=arguments.jobs,
            scheduler=arguments.scheduler,
            done=done,
        )

    from ssx_verify.reports.folder import write_report
    from ssx_verify.reports.terminal import print_report

    document = write_report(report, arguments.out)
    if arguments.json:
        print_json(document)
    else:
        print_report(report, arguments.out.rstrip("/"))
    return _finish(report.results, arguments.instance)


def _finish(results: list[Result], instance_file: str | None) -> int:
    """Name each trouble, and give the exit code of the gravest."""
    troubled = [result for result in results if result.outcome.trouble]
    limited = [result for result in troubled if result.outcome.trouble == "limit"]
    for result in troubled:
        if result not in limited:
            kind = "crash" if result.outcome.trouble == "crash" else "error"
            complain(kind, f"{result.outcome.reason}\n(in the claim {result.claim.id})")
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
