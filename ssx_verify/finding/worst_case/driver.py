"""A search is a stream of descents, of which the best confirmed result is kept."""

import pickle
import sys
from collections.abc import Callable, Iterator
from contextlib import closing
from dataclasses import replace
from fractions import Fraction
from itertools import count
from math import inf
from time import monotonic
from typing import Literal

from reference.rounding import Rounding
from ssx_verify.claims.cases import Case
from ssx_verify.claims.family import MOST_OPTIONS, Family
from ssx_verify.compute import policies
from ssx_verify.compute.workers import run_tasks
from ssx_verify.finding.climbing import best_few
from ssx_verify.finding.readings import Found
from ssx_verify.finding.space import LATEST_TIME, Space
from ssx_verify.finding.worst_case.descent import Descent, Outcome, descend
from ssx_verify.finding.worst_case.ratio import Ratio, WorstCase, split, term
from ssx_verify.model.errors import InputError
from ssx_verify.model.instance import Instance, Option
from ssx_verify.model.rationals import nonnegative, quote, whole
from ssx_verify.model.work import afford

LATEST = 40
LONGEST_DESCENT = 2.0  # seconds: all that Ctrl-C can lose, and the pace of the progress bar
FIRST_TRIES = 10  # descents that may run past the clock while nothing is confirmed
BASE_MODEL = Family(expiry="finite")


def space_for(ratio: Ratio, family: Family, latest: int) -> Space:
    """The family's instances, with an optimal x if the ratio follows one."""
    several = Instance([Option(1, 1, 2)], decision_makers=family.decision_makers)
    for defined in ratio.definitions:
        policies.require_defined_on(several, defined)
    x: Literal["optimal"] | None = "optimal" if ratio.uses_x else None
    return Space(replace(family, x=x, parameters={}, strict=False), latest)


def _bounded(over: Family, options: int, iid: bool) -> Family:
    if not isinstance(over, Family) or not over.instance:
        raise InputError(f"over: expected a Family of instances, got {quote(over)}")
    options = whole(options, "options", 1)
    afford(options, MOST_OPTIONS, "This search", "options", f"--options {MOST_OPTIONS}")
    return replace(over, search_options=options, iid=over.iid or bool(iid))


class Search:
    """A search against the clock. After Ctrl-C, `best` still holds what it has confirmed."""

    def __init__(
        self,
        ratio: Ratio,
        *,
        over: Family,
        options: int,
        seconds: float,
        iid: bool,
        seed: int,
        latest: int,
    ) -> None:
        latest = whole(latest, "latest", 2)
        afford(latest, LATEST_TIME, "This search", "times", f"--latest {LATEST_TIME}")
        self.ratio, self.seed = ratio, whole(seed, "seed", 0)
        self.space = space_for(ratio, _bounded(over, options, iid), latest)
        self.seconds = float(min(nonnegative(seconds, "seconds"), Fraction(10**9)))
        self.best: WorstCase | None = None
        self.evaluations = 0
        self._kept: list[Found] = []

    def _descent(self, number: int, seconds: float) -> Descent:
        to_beat = float(self.best.ratio) if self.best else inf
        seed = f"{self.seed}/{number}"
        return Descent(self.ratio, self.space, seed, inf, seconds, tuple(self._kept), to_beat)

    def _add(self, outcome: Outcome) -> None:
        self._kept = best_few([*self._kept, *outcome.kept])
        self.evaluations += outcome.evaluations
        if (found := outcome.confirmed) and (self.best is None or found.ratio < self.best.ratio):
            self.best = found

    def run(
        self, jobs: int | None, scheduler: str | None, report: Callable[[float], None]
    ) -> WorstCase:
        """`report` hears the seconds gone, after each descent."""
        began = monotonic()

        def descents() -> Iterator[Descent]:
            for number in count():
                left = self.seconds - (monotonic() - began)
                if left <= 0 and (self.best or number >= FIRST_TRIES):
                    return
                # The first are short, so that there is a result to keep almost at once.
                seconds = max(0.05, min(left, LONGEST_DESCENT, 0.25 * (number + 1)))
                yield self._descent(number, seconds)

        with closing(run_tasks(descend, descents(), jobs=jobs, scheduler=scheduler)) as outcomes:
            for _, outcome in outcomes:
                self._add(outcome)
                report(min(monotonic() - began, self.seconds))
        if self.best is None:
            raise InputError(
                f"{self.ratio.name}: on every instance tried, the denominator was 0, "
                "a premise failed, or the exact values were over the limit"
            )
        return self.best


def _refuse_unsendable(given: object, advice: str) -> None:
    """A new process imports a function by name, which it cannot do from a notebook."""
    try:
        pickle.dumps(given)
    except (pickle.PicklingError, AttributeError, TypeError):
        pass
    else:
        function = given.coin if isinstance(given, Rounding) else given
        if getattr(function, "__module__", "") != "__main__" or hasattr(
            sys.modules["__main__"], "__file__"
        ):
            return
    raise InputError(f"other processes cannot import this {advice}")


def search(
    numerator: policies.Given,
    denominator: policies.Given,
    *,
    over: Family = BASE_MODEL,
    options: int = 4,
    seconds: float = 30,
    iid: bool = False,
    seed: int = 0,
    latest: int = LATEST,
    jobs: int | None = 1,
    scheduler: str | None = None,
) -> WorstCase:
    """The lowest ratio found in `seconds`, with its `instance` and `x`, confirmed exactly.

    Each side is a policy's name, a function, a Rounding or FILE.py:name. Instances are of the
    family `over`, with at most `options` options and no time past `latest`; with `iid` they share
    one service distribution. An interrupt returns the best so far.
    """
    ratio = Ratio(term(numerator), term(denominator))
    running = Search(
        ratio, over=over, options=options, seconds=seconds, iid=iid, seed=seed, latest=latest
    )
    if jobs != 1 and scheduler is None:
        for given in ratio.terms:
            _refuse_unsendable(given, 'policy; use jobs=1 or "FILE.py:function"')
        for function in (over.where, over.make):
            _refuse_unsendable(function, "family's function; use jobs=1")
    try:
        return running.run(jobs, scheduler, lambda _: None)
    except KeyboardInterrupt:
        if running.best is None:
            raise
        return running.best


def propose(ratio: str, family: Family, seed: int, work: int) -> list[Case]:
    """A few cases of the family with a low ratio, lowest first. The arguments fix the answer."""
    sides = Ratio(*map(term, split(ratio)))
    # The caller applies `make`, so it must get instances that have not been through it.
    space = space_for(sides, replace(family, make=None), LATEST_TIME)
    outcome = descend(Descent(sides, space, str(seed), work, to_beat=-inf))
    return [case for _, candidate in outcome.kept if (case := space.case(candidate))]
