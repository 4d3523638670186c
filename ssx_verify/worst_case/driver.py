"""A search is a stream of descents, of which the best confirmed result is kept."""

import pickle
import sys
from collections.abc import Callable, Iterator
from contextlib import closing
from fractions import Fraction
from itertools import count
from math import inf
from random import Random
from time import monotonic

from reference.model import Instance, Starts
from reference.support.asking import Policy
from reference.support.errors import InputError, afford
from reference.support.rationals import nonnegative, whole
from ssx_verify.workers import run_tasks
from ssx_verify.worst_case.descent import Descent, Outcome, descend
from ssx_verify.worst_case.ratio import Ratio, Term, WorstCase, split, term
from ssx_verify.worst_case.sketch import Space

LATEST = 40
EVALUATIONS = 2000  # in one descent
LONGEST_DESCENT = 2.0  # seconds: all that Ctrl-C can lose, and the pace of the progress bar
FIRST_TRIES = 10  # descents that may run past the clock while nothing is confirmed
KEPT = 4  # outcomes that later descents may continue


def _space(options: int, latest: int, iid: bool) -> Space:
    space = Space(whole(options, "options", 1), whole(latest, "latest", 2), bool(iid))
    # Every candidate of note goes to the reference, which lists subsets and pivots exactly.
    afford(2 ** min(space.options, 1000), 2**8, "This search", "sets of options", "--options 8")
    afford(space.latest, 200, "This search", "rows in each LP", "--latest 200")
    return space


class _Pool:
    """The best outcomes so far. Every other descent continues one; the rest start afresh."""

    def __init__(self, ratio: Ratio, space: Space, seed: int) -> None:
        self.ratio, self.space, self.seed = ratio, space, whole(seed, "seed", 0)
        self.kept: list[Outcome] = []
        self.best: Outcome | None = None

    def descent(self, number: int, evaluations: int, seconds: float = inf) -> Descent:
        seed, start = f"{self.seed}/{number}", None
        if number % 2 and self.kept:
            start = self.kept[int(len(self.kept) * Random(seed).random() ** 2)].sketch
        to_beat = self.best.cost if self.best else inf
        return Descent(self.ratio, self.space, seed, evaluations, seconds, start, to_beat)

    def add(self, outcome: Outcome) -> None:
        if outcome.confirmed and (self.best is None or outcome.cost < self.best.cost):
            self.best = outcome
        # One outcome per level of the ratio, or the pool fills with copies of one instance.
        ranked = sorted([*self.kept, outcome], key=lambda kept: kept.cost, reverse=True)
        self.kept = [*{round(kept.cost, 3): kept for kept in ranked}.values()][::-1][:KEPT]


class Search:
    """A search against the clock. After Ctrl-C, `best` still holds what it has confirmed."""

    def __init__(
        self, ratio: Ratio, *, options: int, seconds: float, iid: bool, seed: int, latest: int
    ) -> None:
        self._pool = _Pool(ratio, _space(options, latest, iid), seed)
        self.seconds = float(min(nonnegative(seconds, "seconds"), Fraction(10**9)))
        self.evaluations = 0

    @property
    def best(self) -> WorstCase | None:
        return self._pool.best.confirmed if self._pool.best else None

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
                yield self._pool.descent(number, EVALUATIONS, seconds)

        with closing(run_tasks(descend, descents(), jobs=jobs, scheduler=scheduler)) as outcomes:
            for _, outcome in outcomes:
                self._pool.add(outcome)
                self.evaluations += outcome.evaluations
                report(min(monotonic() - began, self.seconds))
        if self.best is None:
            raise InputError(
                f"{self._pool.ratio.name}: on every instance tried, the denominator was 0 "
                "or the exact values were over the limit"
            )
        return self.best


def _refuse_unsendable(given: Term) -> None:
    """A new process imports a function by name, which it cannot do from a notebook."""
    try:
        pickle.dumps(given)
    except (pickle.PicklingError, AttributeError, TypeError):
        pass
    else:
        if getattr(given, "__module__", "") != "__main__" or hasattr(
            sys.modules["__main__"], "__file__"
        ):
            return
    raise InputError('other processes cannot import this policy; use jobs=1 or "FILE.py:function"')


def search(
    numerator: str | Policy,
    denominator: str | Policy,
    *,
    options: int = 4,
    seconds: float = 30,
    iid: bool = False,
    seed: int = 0,
    latest: int = LATEST,
    jobs: int | None = 1,
    scheduler: str | None = None,
) -> WorstCase:
    """The lowest ratio found in `seconds`, with its `instance` and `x`, confirmed exactly.

    Each side is a policy, or one of "optimum", "optimum_idle", "lp", "algorithm1", "greedy",
    "attenuated", "conset" and "safe". Instances have at most `options` options and no time past
    `latest`; with `iid` they share one service distribution. An interrupt returns the best so far.
    """
    ratio = Ratio(term(numerator), term(denominator))
    if jobs != 1 and scheduler is None:
        for given in ratio.terms:
            _refuse_unsendable(given)
    running = Search(ratio, options=options, seconds=seconds, iid=iid, seed=seed, latest=latest)
    try:
        return running.run(jobs, scheduler, lambda _: None)
    except KeyboardInterrupt:
        if running.best is None:
            raise
        return running.best


def propose(
    ratio: str, *, options: int, iid: bool, seed: int, evaluations: int
) -> list[tuple[Instance, Starts | None]]:
    """A few instances with a low ratio, lowest first. The arguments fix the answer: no clock.

    Each comes with an exactly optimal x, or with None if the ratio does not depend on x.
    """
    pool = _Pool(Ratio(*map(term, split(ratio))), _space(options, LATEST, iid), seed)
    descents = -(-whole(evaluations, "evaluations", 1) // EVALUATIONS)
    for number in range(descents):
        pool.add(descend(pool.descent(number, evaluations // descents)._replace(to_beat=-inf)))
    found = filter(None, (pool.ratio.confirm(outcome.sketch) for outcome in pool.kept))
    return [
        (case.instance, case.x if pool.ratio.uses_x else None)
        for case in sorted(found, key=lambda case: case.ratio)
    ]
