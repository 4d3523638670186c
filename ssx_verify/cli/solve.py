"""`ssx-verify solve`: the values of one instance."""

import argparse

from ssx_verify.cli.arguments import add_instance_file
from ssx_verify.compute.policies import NAMED
from ssx_verify.files.console import print_json, print_table, say

SUMMARY = "compute the optimum, the LP and the policies' values for one instance"
EXAMPLE = "ssx-verify solve instance.json --only optimum,lp"

WIDEST_CELL = 50  # a longer fraction gets a line of its own


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_instance_file(parser)
    parser.add_argument(
        "--only",
        metavar="A,B",
        help=f"compute just these, of: x, {', '.join(NAMED)}; or your own as FILE.py:name",
    )
    parser.add_argument(
        "--float", action="store_true", help="use floating point, which handles larger instances"
    )


def run(arguments: argparse.Namespace) -> int:
    from ssx_verify.compute.solving import solve, value_rows
    from ssx_verify.files.documents import at
    from ssx_verify.files.instances import load, number_document, x_document
    from ssx_verify.files.modules import blaming_files

    instance = load(arguments.file)
    with blaming_files((arguments.only or "").split(",")), at(arguments.file):
        values = solve(instance, only=arguments.only, exact=not arguments.float)
    if arguments.json:
        print_json(
            {
                name: x_document(v) if name == "x" else None if v is None else number_document(v)
                for name, v in values.items()
            }
        )
        return 0
    header, *rows = value_rows(values, longest=WIDEST_CELL)
    if rows:
        print_table(header, rows)
    for name, _, *full in rows:
        if full == [""] and values[name] is not None:
            say(f"\n{name} is exactly {number_document(values[name])}")
    if "x" in values:
        if rows:
            say()
        starts = sorted(values["x"].items(), key=lambda entry: entry[0][::-1])
        cells = [[str(t), instance.name(j), str(number_document(x))] for (j, t), x in starts]
        print_table(["time", "option", "x"], cells)
    return 0
