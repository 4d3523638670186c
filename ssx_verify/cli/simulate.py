"""`ssx-verify simulate`: a Monte Carlo estimate of one policy's value."""

import argparse
from dataclasses import asdict

from ssx_verify.cli.arguments import add_seed, whole_number
from ssx_verify.cli.terminal import print_json, print_table

SUMMARY = "estimate a policy's value by Monte Carlo, with a 95 percent interval"
EXAMPLE = "ssx-verify simulate instance.json --policy greedy --runs 100000"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="an instance, or a witness that holds one")
    parser.add_argument(
        "--policy",
        required=True,
        metavar="NAME",
        help="simalg, simalg_half, conset, safe, greedy, greedy_raw, ens, algorithm1, attenuated, "
        "optimum, or your own as FILE.py:function",
    )
    parser.add_argument(
        "--runs", type=whole_number(2), default=10_000, metavar="N", help="(default 10000)"
    )
    add_seed(parser)


def run(arguments: argparse.Namespace) -> int:
    import sys
    from contextlib import redirect_stdout

    from reference.errors import InputError
    from ssx_verify.files.documents import at
    from ssx_verify.files.instances import load
    from ssx_verify.files.modules import explain, load_function
    from ssx_verify.simulation import simulate

    instance, name = load(arguments.file), arguments.policy
    theirs = ":" in name or name.endswith(".py")
    policy = load_function(name) if theirs else name
    with at(arguments.file), redirect_stdout(sys.stderr):
        try:
            found = simulate(instance, policy, runs=arguments.runs, seed=arguments.seed)
        except (Exception, SystemExit) as error:
            if not theirs or isinstance(error, InputError | MemoryError):
                raise
            raise InputError(explain(error, name.rpartition(":")[0])) from None
    if arguments.json:
        print_json({"policy": name, "seed": arguments.seed, **asdict(found)})
    else:
        header, row = found._rows()
        print_table(["policy", *header], [[name, *row]])
    return 0
