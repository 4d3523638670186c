"""ssx-verify search: the instance on which one value is the smallest share of another."""

import argparse
import warnings
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from ssx_verify.cli.arguments import add_seed, add_workers, whole_number
from ssx_verify.files.console import print_json, print_table, progress, say

if TYPE_CHECKING:
    from ssx_verify.finding.worst_case import WorstCase

SUMMARY = "look for the instance with the lowest ratio of two values"
EXAMPLE = "ssx-verify search algorithm1/lp --options 4 --seconds 30"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "ratio",
        metavar="A/B",
        help="each of A and B is a name that `solve --only` takes, such as optimum, lp, greedy or "
        "algorithm1, or a policy of your own as FILE.py:name",
    )
    parser.add_argument(
        "--options",
        type=whole_number(1),
        default=4,
        metavar="N",
        help="at most N options (default 4)",
    )
    parser.add_argument(
        "--seconds", default="30", metavar="S", help="how long to search (default 30)"
    )
    parser.add_argument(
        "--iid", action="store_true", help="all options share one service distribution"
    )
    parser.add_argument(
        "--latest",
        type=whole_number(2),
        default=40,
        metavar="T",
        help="the largest service or expiry time (default 40)",
    )
    parser.add_argument("--deadlines", action="store_true", help="options may have deadlines")
    parser.add_argument("--releases", action="store_true", help="options may have release times")
    parser.add_argument(
        "--capacity",
        choices=("knapsack", "cardinality"),
        help="add a knapsack or a cardinality constraint",
    )
    parser.add_argument(
        "--values", choices=("falling", "varying"), default="fixed", help="values change with time"
    )
    parser.add_argument(
        "--decision-makers",
        type=whole_number(1),
        default=1,
        metavar="M",
        help="up to M decision-makers (default 1)",
    )
    parser.add_argument(
        "--out",
        metavar="FILE",
        help="save the instance with the lowest ratio so far in this JSON file",
    )
    add_seed(parser)
    add_workers(parser)


def _document(case: "WorstCase") -> dict[str, Any]:
    from ssx_verify.files.documents import FORMAT
    from ssx_verify.files.instances import instance_document, number_document, x_document

    return {
        "format": FORMAT,
        "name": case.name,
        "ratio": number_document(case.ratio),
        "instance": instance_document(case.instance),
        "x": x_document(case.x),
        **({"confirmed_by": list(case.confirmed_by)} if case.confirmed_by else {}),
    }


def _show(case: "WorstCase", uses_x: bool) -> None:
    from ssx_verify.claims.results import confirmation
    from ssx_verify.model.fields import instance_caption, instance_rows

    say(str(case))
    for header, *rows in [instance_rows(case.instance)] + [case.x_rows()] * uses_x:
        say()
        print_table(header, rows)
    say()
    for line in filter(None, (instance_caption(case.instance), confirmation(case.confirmed_by))):
        say(line)
    say("The ratio is exact" + ", on this optimal x" * uses_x + ". A lower one may exist.")


def run(arguments: argparse.Namespace) -> int:
    from ssx_verify.files.documents import to_json
    from ssx_verify.files.output import is_stream, write_file
    from ssx_verify.finding.worst_case.driver import BASE_MODEL, Search
    from ssx_verify.finding.worst_case.ratio import Ratio, split, term
    from ssx_verify.model.errors import Note
    from ssx_verify.model.rationals import approximate

    ratio = Ratio(*map(term, split(arguments.ratio)))
    settings = {
        key: vars(arguments)[key] for key in ("options", "seconds", "iid", "seed", "latest")
    }
    family = replace(
        BASE_MODEL,
        deadlines="some" if arguments.deadlines else False,
        releases=arguments.releases,
        capacity=arguments.capacity,
        values=arguments.values,
        decision_makers=arguments.decision_makers,
    )
    search = Search(ratio, over=family, **settings)
    saved = None
    # A file is kept up to date. A pipe cannot be rewritten, so it gets only the final case.
    save_as_found = arguments.out is not None and not is_stream(arguments.out)

    def save(case: "WorstCase") -> None:
        nonlocal saved
        if arguments.out is not None and case is not saved:
            write_file(arguments.out, to_json(_document(case)))
            saved = case

    def report(gone: float) -> None:
        if search.best:
            if save_as_found:
                save(search.best)
            update(gone, f"{approximate(search.best.ratio)} after {search.evaluations:,} instances")

    try:
        with progress("search", search.seconds) as update:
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
        _show(best, ratio.uses_x)
    return code
