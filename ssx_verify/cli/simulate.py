"""`ssx-verify simulate`: a Monte Carlo estimate of one policy's value."""

import argparse
from dataclasses import asdict

from ssx_verify.cli.arguments import add_instance_file, add_seed, whole_number
from ssx_verify.compute.policies import NAMED, Bound, definition, names_a_file
from ssx_verify.files.console import print_json, print_table

SUMMARY = "estimate a policy's value by Monte Carlo, with a 95 percent interval"
EXAMPLE = "ssx-verify simulate instance.json --policy greedy --runs 100000"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    names = [name for name, defined in NAMED.items() if not isinstance(defined, Bound)]
    add_instance_file(parser)
    parser.add_argument(
        "--policy",
        required=True,
        metavar="NAME",
        help=f"{', '.join(names)}; or your own as FILE.py:name",
    )
    parser.add_argument(
        "--runs", type=whole_number(2), default=10_000, metavar="N", help="(default 10000)"
    )
    add_seed(parser)


def run(arguments: argparse.Namespace) -> int:
    from ssx_verify.compute.simulation import simulate
    from ssx_verify.files.documents import at
    from ssx_verify.files.instances import load
    from ssx_verify.files.modules import blaming_files

    instance, name = load(arguments.file), arguments.policy
    with blaming_files([name]):
        if names_a_file(name):
            definition(name)  # a mistake in that file is not one of the instance's
        with at(arguments.file):
            found = simulate(instance, name, runs=arguments.runs, seed=arguments.seed)
    if arguments.json:
        print_json({"policy": name, "seed": arguments.seed, **asdict(found)})
    else:
        header, row = found._rows()
        print_table(["policy", *header], [[name, *row]])
    return 0
