"""ssx-verify search: the instance on which one value is the smallest share of another."""

import argparse
import warnings
from dataclasses import replace
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from ssx_verify.cli.arguments import add_seed, add_workers, whole_number
from ssx_verify.files.console import print_json, print_table, progress, say

if TYPE_CHECKING:
    from ssx_verify.claims.cases import Case
    from ssx_verify.claims.family import Family
    from ssx_verify.finding.descent import WorstCase

SUMMARY = "look for the instance with the lowest ratio of two values, or of a claim's sides"
EXAMPLE = "ssx-verify search algorithm1/lp --options 4 --seconds 30"


def add_ratio(parser: argparse.ArgumentParser, options: str, default: str) -> None:
    """What `hard-family` takes too. The two texts say what holds without the flags."""
    parser.add_argument(
        "ratio",
        metavar="A/B",
        help="each of A and B is a name that `solve --only` takes, such as optimum, lp, greedy or "
        "algorithm1, or a policy of your own as FILE.py:name; or one claim, by its id or as "
        "FILE.py:ID",
    )
    parser.add_argument(
        "--options",
        type=whole_number(1),
        metavar="N",
        help=f"at most N options (default {options})",
    )
    parser.add_argument("--seconds", metavar="S", help=f"how long to search (default {default})")
    parser.add_argument(
        "--effort",
        choices=("quick", "standard", "deep"),
        help="how hard to search, in the place of --seconds; the seed then fixes the result",
    )
    parser.add_argument(
        "--start",
        action="append",
        default=[],
        metavar="FILE",
        help="try this instance, witness or earlier result first; may be repeated",
    )
    add_family_flags(parser)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_ratio(parser, options="4", default="30")
    parser.add_argument(
        "--latest",
        type=whole_number(2),
        metavar="T",
        help="the largest service or expiry time (default 40)",
    )
    parser.add_argument(
        "--out",
        metavar="FILE",
        help="save the instance with the lowest ratio so far in this JSON file",
    )
    add_seed(parser)
    add_workers(parser)


def add_family_flags(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--iid", action="store_true", help="all options share one service distribution"
    )
    parser.add_argument("--deadlines", action="store_true", help="options may have deadlines")
    parser.add_argument("--releases", action="store_true", help="options may have release times")
    parser.add_argument(
        "--capacity",
        choices=("knapsack", "cardinality"),
        help="add a knapsack or a cardinality constraint",
    )
    parser.add_argument("--values", choices=("falling", "varying"), help="values change with time")
    parser.add_argument(
        "--decision-makers",
        type=whole_number(1),
        metavar="M",
        help="up to M decision-makers (default 1)",
    )


def _document(case: "WorstCase") -> dict[str, Any]:
    from ssx_verify.files.documents import FORMAT
    from ssx_verify.files.instances import instance_document, number_document, x_document

    is_rational = isinstance(case.ratio, Fraction)
    parameters = {name: str(value) for name, value in case.parameters.items()}
    return {
        "format": FORMAT,
        "name": case.name,
        "ratio": number_document(case.ratio) if is_rational else str(case.ratio),
        **({} if is_rational else {"nearly": float(case.nearly)}),
        "instance": instance_document(case.instance) if case.instance else None,
        "x": x_document(case.x),
        **({"parameters": parameters} if parameters else {}),
        **({"confirmed_by": list(case.confirmed_by)} if case.confirmed_by else {}),
    }


def _show(case: "WorstCase", x: str | None) -> None:
    from ssx_verify.claims.results import confirmation
    from ssx_verify.model.fields import instance_caption, instance_rows

    say(str(case))
    tables = [instance_rows(case.instance)] if case.instance else []
    for header, *rows in tables + [case.x_rows()] * bool(x):
        say()
        print_table(header, rows)
    say()
    caption = instance_caption(case.instance) if case.instance else ""
    for line in filter(None, (caption, confirmation(case.confirmed_by))):
        say(line)
    say("The ratio is exact" + f", on this {x} x" * bool(x) + ". A lower one may exist.")


def family_of(arguments: argparse.Namespace, usual: "Family") -> "Family | None":
    """The usual family with the extensions that the flags ask for; None if they ask for none."""
    names = ("deadlines", "releases", "capacity", "values", "decision_makers")
    asked = {name: vars(arguments)[name] for name in names if vars(arguments)[name]}
    if arguments.deadlines:
        asked["deadlines"] = usual.deadlines or "some"
    return replace(usual, **asked) if asked else None


def case_in(path: str) -> "Case":
    """The instance in the file, with its x if the file is a witness or a result."""
    from ssx_verify.claims.cases import Case
    from ssx_verify.files.documents import at, read_json
    from ssx_verify.files.instances import instance_in, x_from

    document = read_json(path)
    with at(path):
        return Case(instance_in(document), x_from(document.get("x", [])))


def run(arguments: argparse.Namespace) -> int:
    from ssx_verify.files.documents import to_json
    from ssx_verify.files.output import is_stream, write_file
    from ssx_verify.finding.lowest import Search
    from ssx_verify.finding.ratios import ratio_of
    from ssx_verify.model.errors import Note
    from ssx_verify.model.rationals import approximate

    quotient = ratio_of(arguments.ratio)
    names = ("options", "seconds", "effort", "iid", "seed", "latest")
    search = Search(
        quotient,
        over=family_of(arguments, quotient.usual_family),
        start=[case_in(path) for path in arguments.start],
        **{name: vars(arguments)[name] for name in names},
    )
    saved = None
    # A file is kept up to date. A pipe cannot be rewritten, so it gets only the final case.
    save_as_found = arguments.out is not None and not is_stream(arguments.out)

    def save(case: "WorstCase") -> None:
        nonlocal saved
        if arguments.out is not None and case is not saved:
            write_file(arguments.out, to_json(_document(case)))
            saved = case

    def report(share: float) -> None:
        if search.best:
            if save_as_found:
                save(search.best)
            update(
                share, f"{approximate(search.best.nearly)} after {search.evaluations:,} instances"
            )

    try:
        with progress("search", 1) as update:
            best, code = search.run(arguments.jobs, arguments.scheduler, report), 0
    except KeyboardInterrupt:
        if search.best is None:
            raise
        best, code = search.best, 130
        warnings.warn("interrupted; this is the best so far", Note, stacklevel=1)
    save(best)
    if arguments.json:
        print_json(_document(best))
    else:
        _show(best, search.space.family.x)
    return code
