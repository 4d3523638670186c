"""`ssx.search`: a stream of descents, of which the best confirmed result is kept."""

import pickle
import sys
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from dataclasses import replace
from fractions import Fraction
from itertools import count, islice
from math import ceil, inf
from random import Random
from time import monotonic
from typing import Any

from reference.rounding import Rounding
from ssx_verify.claims.cases import Case
from ssx_verify.claims.claims import Claim
from ssx_verify.claims.family import MOST_OPTIONS, Family
from ssx_verify.compute import policies
from ssx_verify.compute.workers import run_tasks
from ssx_verify.files.documents import suggest
from ssx_verify.finding.descent import Descended, Descent, WorstCase, descend
from ssx_verify.finding.grid import settings
from ssx_verify.finding.landscape import Found, best_few
from ssx_verify.finding.points import usual_recipes
from ssx_verify.finding.ratios import BASE_MODEL, Quotient, ratio_of
from ssx_verify.finding.space import LATEST_TIME, Candidate, Space
from ssx_verify.model.errors import InputError, Note
from ssx_verify.model.instance import Instance
from ssx_verify.model.rationals import nonnegative, quote, whole
from ssx_verify.model.work import afford

OPTIONS, LATEST, SECONDS = 4, 40, 30
# A search allows each of these numbers of options in turn, and keeps what it found with fewer.
SIZES = (*range(1, 13), 16, 20, 25, 30, 40, 50, 75, 100, 200, MOST_OPTIONS)
DESCENTS = {"quick": (1, 40_000), "standard": (2, 200_000), "deep": (10, 400_000)}  # and their work
FIRST_WORK = 10_000  # for each size, in a search against the clock
LONGEST_DESCENT = 2.0  # seconds: all that Ctrl-C can lose, and the pace of the progress bar
FIRST_TRIES = 10  # descents that may run past the clock while nothing is confirmed


class Search:
    """After Ctrl-C, `best` still holds what it has confirmed."""

    def __init__(
        self,
        quotient: Quotient,
        *,
        over: Family | None = None,
        options: int | None = None,
        seconds: float | None = None,
        effort: str | None = None,
        start: Any = (),
        iid: bool = False,
        seed: int = 0,
        latest: int | None = None,
    ) -> None:
        if effort is not None and seconds is not None:
            raise InputError("give an effort or a number of seconds, not both")
        if effort not in (None, *DESCENTS):
            raise InputError(f"effort: unknown {quote(effort)}; {suggest(str(effort), DESCENTS)}")
        seconds = SECONDS if seconds is None else seconds
        self.seconds = (
            inf if effort else float(min(nonnegative(seconds, "seconds"), Fraction(10**9)))
        )
        self.quotient, self.effort, self.seed = quotient, effort, whole(seed, "seed", 0)
        self.starts = _cases_of(start)
        instances = [case.instance for case in self.starts if case.instance]
        self.space = _space_for(quotient, over, options, iid, latest, instances)
        self.best: WorstCase | None = None
        self.evaluations = 0
        self._kept: list[Found[Candidate]] = []

    def _descent(self, size: int, number: int, work: float, seconds: float = inf) -> Descent:
        kept = tuple(found for found in self._kept if found.point.size <= size)
        to_beat = self.best.nearly if self.best else inf
        # A claim's own `where` and `make` may not pickle, so a worker takes them from the claim.
        own, family = vars(self.quotient.usual_family), vars(self.space.family)
        unsent = {name: None for name in ("where", "make") if family[name] is own[name]}
        space = self.space.narrowed(search_options=size, **unsent)
        seed = f"{self.seed}/{size}/{number}"
        return Descent(self.quotient, space, seed, work, seconds, kept, to_beat)

    def _add(self, outcome: Descended) -> None:
        self._kept = best_few([*self._kept, *outcome.kept])
        self.evaluations += outcome.evaluations
        if (found := outcome.confirmed) and (self.best is None or found.nearly < self.best.nearly):
            self.best = found

    def _try_starts(self) -> None:
        family = self.space.family
        for index, case in enumerate(self.starts):
            assert case.instance
            given = Candidate.of(case)
            others = islice(
                usual_recipes(case.instance, family), 20 if len(case.instance) < 7 else 1
            )
            candidates = tuple(
                given._replace(recipe=recipe, parameters=tuple(parameters.items()))
                for recipe in (given.recipe, *others)
                for parameters in islice(settings(family.parameters), 50)
            )
            outcome = descend(Descent(self.quotient, self.space, "", work=0, given=candidates))
            if not outcome.confirmed:
                note = f"start {index + 1} is left out: it has no ratio, or is too large"
                warnings.warn(note, Note, stacklevel=1)
            self._add(outcome)

    def _sizes(self) -> list[int]:
        allowed = self.space.options
        sizes = [allowed[0], *(size for size in SIZES if size in allowed[1:])]
        return sizes if self.space.family.instance else [OPTIONS]

    def _by_effort(self, effort: str) -> Iterator[tuple[Descent, float]]:
        """What is done for one size does not depend on the sizes after it. So allowing more
        options never gives a worse result."""
        many, work = DESCENTS[effort]
        plan = [(n, k) for n in self._sizes() for k in range(ceil(many * min(n / OPTIONS, 1) ** 2))]
        for done, (size, number) in enumerate(plan, 1):
            yield self._descent(size, number, work), done / len(plan)

    def _by_the_clock(self) -> Iterator[tuple[Descent, float]]:
        """A little work on each size; then half the time on the largest, and half on any."""
        began, sizes, random = monotonic(), self._sizes(), Random(self.seed)
        for number in count():
            left = self.seconds - (monotonic() - began)
            if left <= 0 and (self.best or number >= FIRST_TRIES):
                return
            if number < len(sizes):
                size, work, seconds = sizes[number], float(FIRST_WORK), LONGEST_DESCENT
            else:
                size = random.choice((self.space.options[-1], *random.choices(sizes, sizes)))
                work, seconds = inf, min(LONGEST_DESCENT, 0.25 * (number + 1 - len(sizes)))
            seconds = max(0.05, min(left, seconds))
            yield (
                self._descent(size, number, work, seconds),
                1 - (left - seconds) / (self.seconds or 1),
            )

    def run(
        self, jobs: int | None, scheduler: str | None, report: Callable[[float], None]
    ) -> WorstCase:
        """After each descent, `report` hears the share of the search that is done."""
        if self.effort and scheduler is not None:
            raise InputError("with an effort, a search runs in one process; give seconds instead")
        self._try_starts()
        shares: list[float] = []

        def descents() -> Iterator[Descent]:
            for descent, share in (
                self._by_effort(self.effort) if self.effort else self._by_the_clock()
            ):
                shares.append(min(share, 1))
                yield descent

        jobs = 1 if self.effort else jobs  # each descent builds on all those before it
        with closing(run_tasks(descend, descents(), jobs=jobs, scheduler=scheduler)) as outcomes:
            for done, (_, outcome) in enumerate(outcomes):
                self._add(outcome)
                report(shares[done])
        if self.best is None:
            raise InputError(
                f"{self.quotient.name} has no ratio on any case tried: the denominator was 0 or "
                "less, it compared only for equality, a premise failed, or a limit was reached"
            )
        return self.best


def _cases_of(start: Any) -> list[Case]:
    """Each is an instance, or a result or witness that holds one and perhaps its x."""
    is_list = isinstance(start, Iterable) and not isinstance(start, str)
    cases = []
    for given in start if is_list else [start]:
        instance = getattr(given, "instance", given)
        if not isinstance(instance, Instance):
            raise InputError(f"start: expected instances, got {quote(given)}; see ssx.load")
        cases.append(Case(instance, getattr(given, "x", None)))
    return cases


def _space_for(
    quotient: Quotient,
    over: Family | None,
    options: int | None,
    iid: bool,
    latest: int | None,
    starts: list[Instance],
) -> Space:
    """A bound that is not given is widened to hold the starting instances."""
    if over is not None and not (isinstance(over, Family) and over.instance):
        raise InputError(f"over: expected a Family of instances, got {quote(over)}")
    over = over or quotient.usual_family
    if over is BASE_MODEL and any(o.expiry.leftover for each in starts for o in each.options):
        over = replace(over, expiry="any")
    times = [max(o.service.last, o.expiry.last) for each in starts for o in each.options]
    latest = max([LATEST, *times]) if latest is None else whole(latest, "latest", 2)
    options = max([OPTIONS, *map(len, starts)]) if options is None else whole(options, "options", 1)
    afford(latest, LATEST_TIME, "This search", "times", f"--latest {LATEST_TIME}")
    afford(options, MOST_OPTIONS, "This search", "options", f"--options {MOST_OPTIONS}")
    family = replace(quotient.family(over), search_options=options, iid=over.iid or bool(iid))
    if starts and not family.instance:
        raise InputError(f"start: {quotient.name} takes no instance")
    if max(times, default=0) > latest or any(len(each) > options for each in starts):
        raise InputError(
            f"start: it must have at most {options} options, and no time past {latest}"
        )
    for index, instance in enumerate(starts):
        if premise := family.unmet(family.made(instance)):
            raise InputError(f"start {index + 1} is outside the family, which needs {premise}")
    return Space(family, latest)


def _refuse_unsendable(given: object, advice: str) -> None:
    """A new process imports a function by name, which it cannot do from a notebook."""
    function = given.coin if isinstance(given, Rounding) else given
    is_local = getattr(function, "__module__", "") == "__main__"
    try:
        pickle.dumps(given)
        if not is_local or hasattr(sys.modules["__main__"], "__file__"):
            return
    except (pickle.PicklingError, AttributeError, TypeError):
        pass
    raise InputError(f"other processes cannot import this {advice}")


def search(
    numerator: policies.Given | Claim,
    denominator: policies.Given | None = None,
    *,
    over: Family | None = None,
    options: int | None = None,
    seconds: float | None = None,
    effort: str | None = None,
    start: Any = (),
    iid: bool = False,
    seed: int = 0,
    latest: int | None = None,
    jobs: int | None = 1,
    scheduler: str | None = None,
) -> WorstCase:
    """The lowest `ratio` found, with its `instance` and `x`, confirmed exactly.

    Each side is a policy's name, a function, a Rounding or FILE.py:name. One claim may stand for
    both: its ratio is the side that should be larger over the other. Instances are of the family
    `over`, with at most `options` options (4) and no time past `latest` (40); with `iid` they share
    one service distribution. Those in `start` are tried first.

    It runs for `seconds` (30), or for an `effort`, with which the seed fixes the result. An
    interrupt returns the best so far.
    """
    quotient = ratio_of(numerator, denominator)
    bounds: dict[str, Any] = {"over": over, "options": options, "iid": iid, "latest": latest}
    running = Search(quotient, seconds=seconds, effort=effort, start=start, seed=seed, **bounds)
    if jobs != 1 and scheduler is None and not effort:
        for given in quotient.given:
            _refuse_unsendable(given, 'policy or claim; use jobs=1 or "FILE.py:name"')
        for function in (over.where, over.make) if over else ():
            _refuse_unsendable(function, "family's function; use jobs=1")
    try:
        return running.run(jobs, scheduler, lambda _: None)
    except KeyboardInterrupt:
        if running.best is None:
            raise
        return running.best


def propose(ratio: str, family: Family, seed: int, work: int) -> list[Case]:
    """A few cases of the family with a low ratio, lowest first. The arguments fix the answer."""
    quotient = ratio_of(ratio)
    # The caller applies `make`, so it must get instances that have not been through it.
    space = Space(quotient.family(replace(family, make=None)))
    outcome = descend(Descent(quotient, space, str(seed), work, to_beat=-inf))
    return [case for found in outcome.kept if (case := space.case(found.point))]
