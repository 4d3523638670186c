"""`ssx-verify claims`: what there is to check."""

import argparse

from ssx_verify.console import print_json, print_table, say

SUMMARY = "list the claims about the paper, or those in your own files"
EXAMPLE = "ssx-verify claims --json"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("claims", nargs="*", metavar="ID|FILE.py", help="list just these")


def run(arguments: argparse.Namespace) -> int:
    from ssx_verify.formal.statements import statements_of
    from ssx_verify.reports.document import claim_document
    from ssx_verify.runner.checking import select

    claims, _ = select(arguments.claims)
    if arguments.json:
        print_json([claim_document(claim) for claim in claims])
    else:
        rows = [[c.id, c.paper, c.expect, "Coq" * bool(statements_of(c)), c.title] for c in claims]
        print_table(["claim", "paper", "expected", "proof", "says"], rows)
        if any(map(statements_of, claims)):
            say("\n`ssx-verify check --proofs` checks the proofs in Coq.")
    return 0
