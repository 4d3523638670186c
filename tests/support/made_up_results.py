"""Results written down by hand, so that what shows them is tested apart from any search."""

from ssx_verify.claims import claim
from ssx_verify.claims.results import Outcome, Report, Result


def made_up(id, verdict, doc=None, outcome=(), **declared):
    def function(instance):
        yield from ()

    function.__doc__ = doc
    return Result(claim(id, **declared)(function), Outcome(verdict, **dict(outcome)))


def report_of(results, **fields):
    return Report(list(results), 0, "quick", False, {"ssx-verify": "1"}, **fields)
