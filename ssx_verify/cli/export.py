"""`ssx-verify export`: an instance as a model that another tool can solve."""

import argparse

from ssx_verify.cli.arguments import add_instance_file
from ssx_verify.files.console import complain, print_json, write

SUMMARY = "write the MDP for Storm or PRISM, or the LP for HiGHS and other solvers"
EXAMPLE = "ssx-verify export instance.json --to prism --out instance.prism"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_instance_file(parser)
    parser.add_argument("--to", choices=("prism", "lp"), required=True, help="the format")
    parser.add_argument(
        "--idle", action="store_true", help="let the decision-maker wait, as in optimum_idle"
    )
    parser.add_argument("--out", metavar="FILE", help="write here instead of standard output")


def run(arguments: argparse.Namespace) -> int:
    from os.path import realpath

    from ssx_verify.compute.exports.cplex_lp import objective_note, to_lp
    from ssx_verify.compute.exports.prism import PROPERTY, to_prism
    from ssx_verify.files.documents import at
    from ssx_verify.files.instances import load
    from ssx_verify.files.output import write_file
    from ssx_verify.model.errors import InputError

    prism, out = arguments.to == "prism", arguments.out
    if arguments.idle and not prism:
        raise InputError("--idle goes with --to prism; the LP is the same with and without waiting")
    instance = load(arguments.file)
    if out is not None and realpath(out) == realpath(arguments.file):
        raise InputError(f"{out}: --out would overwrite the instance; name another file")
    with at(arguments.file):
        model, exponent = (to_prism(instance, arguments.idle), 0) if prism else to_lp(instance)
    if exponent:
        complain("note", objective_note(exponent))
    if out is not None:
        write_file(out, model)
    if arguments.json:
        document = {"to": arguments.to, "model": model, "property": PROPERTY if prism else None}
        print_json(document | {"objective_exponent": exponent})
    elif out is None:
        write(model)
    return 0
