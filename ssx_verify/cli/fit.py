"""`ssx-verify fit`: service and expiry distributions from a call log."""

import argparse
import shutil
import textwrap
from typing import TYPE_CHECKING

from ssx_verify.cli.arguments import whole_number
from ssx_verify.files.console import print_json, print_table, say

if TYPE_CHECKING:
    from ssx_verify.experiments.section import TitledTable

SUMMARY = "fit service and expiry distributions, class by class, to a call log"
EXAMPLE = "ssx-verify fit january.txt --against february.txt"


def assignment(text: str) -> tuple[str, str]:
    """An argparse type for NAME=VALUE."""
    name, equals, value = text.partition("=")
    if not (name.strip() and equals and value.strip()):
        raise argparse.ArgumentTypeError("expected two parts with = between them")
    return name.strip(), value.strip()


def word_and_meaning(text: str) -> tuple[str, str]:
    """An argparse type for WORD=MEANING. With no word, it is about empty cells."""
    word, equals, meaning = text.rpartition("=")
    if not equals:
        raise argparse.ArgumentTypeError("expected WORD=MEANING, such as Voicemail=hung-up")
    return word.strip(), meaning.strip()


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
        "--sheet", metavar="NAME", help="the sheet to read, if several have the columns"
    )
    parser.add_argument(
        "--outcome",
        type=word_and_meaning,
        action="append",
        default=[],
        metavar="WORD=MEANING",
        help="what a word in the outcome column means: served, hung-up or ignore",
    )
    parser.add_argument(
        "--patience",
        choices=("hung-up", "kaplan-meier"),
        help="estimate how long callers will wait from those who hung up (the default), "
        "or from all callers by Kaplan-Meier",
    )


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "log", metavar="LOG", help="a table (text or .xlsx) with one row for each call"
    )
    parser.add_argument(
        "--step", type=whole_number(1), default=20, metavar="SECONDS", help="(default 20)"
    )
    parser.add_argument(
        "--against", metavar="LOG", help="fit this log too, and give the RMSEs between the fits"
    )
    add_table_arguments(parser, "class, wait, service and outcome")


def show(section: "TitledTable") -> None:
    width = min(shutil.get_terminal_size().columns, 100)
    say(f"{section.title}\n{textwrap.fill(section.note, width)}\n")
    print_table(section.header, section.rows)
    say()


def run(arguments: argparse.Namespace) -> int:
    from ssx_verify.experiments import fits
    from ssx_verify.experiments.entry import fit

    def fit_log(path: str) -> fits.Fit:
        return fit(
            path,
            step=arguments.step,
            patience=arguments.patience or "hung-up",
            columns=dict(arguments.column),
            outcomes=dict(arguments.outcome),
            sheet=arguments.sheet,
        )

    found = fit_log(arguments.log)
    drift = None if arguments.against is None else fits.drift(found, fit_log(arguments.against))
    if arguments.json:
        print_json(fits.fit_document(found) | ({} if drift is None else {"rmse": drift}))
        return 0
    show(fits.fit_section(found))
    if drift is not None:
        show(fits.drift_section(drift, f"Against {arguments.against}"))
    say("--json gives the distributions, ready to paste into an instance.")
    return 0
