"""`ssx-verify solve`: the values of one instance."""

import argparse

from ssx_verify.cli.terminal import print_json, print_table

SUMMARY = "compute the optimum, the LP and the policies' values for one instance"
EXAMPLE = "ssx-verify solve instance.json --only optimum,lp"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="an instance, or a witness that holds one")
    parser.add_argument("--only", metavar="A,B", help="compute just these values")
    parser.add_argument("--float", action="store_true", help="use floating point: it goes further")


def run(arguments: argparse.Namespace) -> int:
    from ssx_verify.files.documents import at
    from ssx_verify.files.instances import load, number_document, x_document
    from ssx_verify.values import solve

    instance = load(arguments.file)
    with at(arguments.file):
        values = solve(instance, only=arguments.only, exact=not arguments.float)
    if arguments.json:
        print_json(
            {
                name: x_document(v) if name == "x" else None if v is None else number_document(v)
                for name, v in values.items()
            }
        )
    else:
        print_table(["", "value", "exactly"], values._rows())
    return 0
