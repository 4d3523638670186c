"""`ssx-verify claims`: what there is to check."""

import argparse

from ssx_verify.console import print_json, print_table

SUMMARY = "list the claims of the ledger, or of your own files"
EXAMPLE = "ssx-verify claims --json"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("claims", nargs="*", metavar="ID|FILE.py", help="list just these")


def run(arguments: argparse.Namespace) -> int:
    from ssx_verify.reports.document import claim_document
    from ssx_verify.runner.checking import select

    claims, _ = select(arguments.claims)
    if arguments.json:
        print_json([claim_document(claim) for claim in claims])
    else:
        rows = [[claim.id, claim.paper, claim.expect, claim.title] for claim in claims]
        print_table(["claim", "paper", "expected", "says"], rows)
    return 0
