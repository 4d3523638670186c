"""`ssx-verify reproduce`: the paper's tables, computed again."""

import argparse
from pathlib import Path

from ssx_verify.cli.arguments import add_seed, whole_number
from ssx_verify.cli.fit import add_table_arguments, assignment, show
from ssx_verify.files.console import complain, print_json, progress, say

SUMMARY = "run the paper's experiments again, and show the results beside its tables"
EXAMPLE = "ssx-verify reproduce call-center --out results"

_FILE_FLAGS = {"call-center": "log", "active-search": "models"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "experiment",
        choices=list(_FILE_FLAGS),
        help="the call center of Table 4, or the active search of Tables 1-3",
    )
    parser.add_argument(
        "--log", metavar="FILE", help="a call log (default: the paper's, of January 1999)"
    )
    parser.add_argument(
        "--models", metavar="FILE", help="a table of language models (default: a synthetic one)"
    )
    parser.add_argument("--out", metavar="DIR", help="also write a page, CSV and JSON there")
    add_table_arguments(
        parser, "class, wait, service and outcome, or name, accuracy, cost, speed and latency"
    )
    parser.add_argument(
        "--labels",
        choices=("paper", "data"),
        help="which class is the priority one, worth 8: class 0 as in the paper (default), "
        "or class 2 as in the data",
    )
    parser.add_argument(
        "--value",
        type=assignment,
        action="append",
        default=[],
        metavar="CLASS=N",
        help="what a caller of this class is worth",
    )
    parser.add_argument(
        "--runs",
        type=whole_number(2),
        default=100,
        metavar="N",
        help="simulated runs per instance (default 100)",
    )
    parser.add_argument(
        "--jobs", type=whole_number(1), metavar="N", help="processes (default: one per core)"
    )
    add_seed(parser)


def run(arguments: argparse.Namespace) -> int:
    from ssx_verify.experiments import describe
    from ssx_verify.experiments.entry import reproduce
    from ssx_verify.files.documents import to_json
    from ssx_verify.files.output import ensure_writable, write_folder
    from ssx_verify.model.errors import InputError

    for experiment, flag in _FILE_FLAGS.items():
        if experiment != arguments.experiment and getattr(arguments, flag) is not None:
            raise InputError(f"--{flag} belongs to {experiment}")
    if arguments.out:
        ensure_writable(arguments.out)
    with progress(arguments.experiment, 1) as update:
        result = reproduce(
            arguments.experiment,
            getattr(arguments, _FILE_FLAGS[arguments.experiment]),
            runs=arguments.runs,
            seed=arguments.seed,
            jobs=arguments.jobs,
            columns=dict(arguments.column),
            outcomes=dict(arguments.outcome),
            sheet=arguments.sheet,
            patience=arguments.patience,
            labels=arguments.labels,
            values=dict(arguments.value),
            progress=update,
        )
    stem = f"{arguments.experiment}-results"
    if arguments.out:
        from ssx_verify.experiments.page import page

        written = {"html": page(result), "csv": result.csv(), "json": to_json(result.document())}
        write_folder(arguments.out, {f"{stem}.{kind}": text for kind, text in written.items()})
    for failure in result.failed:
        complain("error", failure)
    code = 2 if result.failed else 0
    if arguments.json:
        print_json(result.document())
        return code
    say(f"{describe.introduction(result)}\n")
    for section in describe.sections(result):
        show(section)
    if arguments.out:
        say(f"Wrote {Path(arguments.out) / stem}.html, .csv and .json")
    return code
