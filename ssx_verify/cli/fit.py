"""`ssx-verify fit`: service and expiry distributions from a call log."""

import argparse
import shutil
import textwrap
from typing import TYPE_CHECKING

from ssx_verify.cli.arguments import whole_number
from ssx_verify.cli.terminal import print_json, print_table, say

if TYPE_CHECKING:
    from ssx_verify.experiments.describe import Section

SUMMARY = "fit service and expiry distributions, class by class, to a call log"
EXAMPLE = "ssx-verify fit january.txt --against february.txt"


def assignment(text: str) -> tuple[str, str]:
    """An argparse type for NAME=VALUE."""
    name, equals, value = text.partition("=")
    if not (name.strip() and equals and value.strip()):
        raise argparse.ArgumentTypeError("expected two parts with = between them")
    return name.strip(), value.strip()


def add_table_arguments(parser: argparse.ArgumentParser, roles: str) -> None:
    parser.add_argument(
        "--column",
        type=assignment,
        action="append",
        default=[],
        metavar="ROLE=HEADER",
        help=f"read ROLE from the column HEADER; the roles are {roles}",
    )
    parser.add_argument(
        "--patience",
        choices=("hung-up", "kaplan-meier"),
        help="estimate it from callers who hung up (the default), or from all, by Kaplan-Meier",
    )


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("log", metavar="LOG", help="a table with one row for each call")
    parser.add_argument(
        "--step", type=whole_number(1), default=20, metavar="SECONDS", help="(default 20)"
    )
    parser.add_argument("--against", metavar="LOG", help="give the RMSEs against this log's fit")
    add_table_arguments(parser, "class, wait, service and outcome")


def show(section: "Section") -> None:
    width = min(shutil.get_terminal_size().columns, 100)
    say(f"{section.title}\n{textwrap.fill(section.note, width)}\n")
    print_table(section.header, section.rows)
    say()


def run(arguments: argparse.Namespace) -> int:
    from ssx_verify.experiments import calls, describe
    from ssx_verify.experiments.entry import fit

    patience, columns = arguments.patience or "hung-up", dict(arguments.column)
    found, *other = (
        fit(path, step=arguments.step, patience=patience, columns=columns)
        for path in (arguments.log, arguments.against)
        if path is not None
    )
    drift = calls.drift(found, other[0]) if other else []
    if arguments.json:
        print_json(calls.fit_document(found) | ({"rmse": drift} if other else {}))
        return 0
    show(describe.classes(found))
    if other:
        show(describe.drift(drift, f"Against {arguments.against}"))
    say("--json gives the distributions, ready to paste into an instance.")
    return 0
