"""ssx-verify hard-family: a family on which a ratio is low, with its closed form and its limit."""

import argparse

from ssx_verify.cli import search
from ssx_verify.cli.arguments import add_seed
from ssx_verify.files.console import print_json, progress, say

SUMMARY = "look for a family of instances with a low ratio, its closed form and its limit"
EXAMPLE = "ssx-verify hard-family greedy/optimum --out family.py"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    search.add_ratio(parser, options="any number", default="as standard effort takes")
    parser.add_argument("--out", metavar="FILE.py", help="write the family as claims for `check`")
    add_seed(parser)


def run(arguments: argparse.Namespace) -> int:
    from ssx_verify.files.documents import FORMAT
    from ssx_verify.files.output import write_file
    from ssx_verify.finding.families import hunted
    from ssx_verify.finding.families.result import as_claims
    from ssx_verify.finding.ratios import ratio_of

    quotient = ratio_of(arguments.ratio)
    names = ("options", "seconds", "effort", "iid", "seed")
    with progress("hard-family", 1) as update:
        found = hunted(
            quotient,
            lambda share: update(share, "climbing"),
            over=search.family_of(arguments, quotient.usual_family),
            start=[search.case_in(path) for path in arguments.start],
            **{name: vars(arguments)[name] for name in names},
        )
    if arguments.json:
        print_json(
            {
                "format": FORMAT,
                "name": found.name,
                "ratio": None if found.ratio is None else str(found.ratio),
                "limit": found.limit if isinstance(found.limit, float) else str(found.limit),
                "status": found.status,
                "holds_from": found.holds_from,
                "text": repr(found),
            }
        )
    else:
        say(repr(found))
    if arguments.out is not None:
        write_file(arguments.out, as_claims(found))
    return 0
