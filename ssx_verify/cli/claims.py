"""`ssx-verify claims`: what there is to check."""

import argparse

from ssx_verify.files.console import print_json

SUMMARY = "list the claims that test the paper, or those of your own files"
EXAMPLE = "ssx-verify claims 'Lemma 3.4'"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "claims",
        nargs="*",
        metavar="WHAT",
        help='a statement such as "Lemma 3.4", an id, or a FILE.py',
    )


def run(arguments: argparse.Namespace) -> int:
    from ssx_verify.judge.selection import select
    from ssx_verify.show.document import claim_document
    from ssx_verify.show.terminal import print_claims

    claims, _, ledger, statements = select(arguments.claims)
    if arguments.json:
        print_json([claim_document(claim) for claim in claims])
    else:
        print_claims(claims, ledger, statements)
    return 0
