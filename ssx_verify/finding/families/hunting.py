"""The search for a family: climb among patterns, then close the best few and choose one."""

from bisect import insort
from collections.abc import Callable, Iterator
from contextlib import suppress
from fractions import Fraction
from functools import cache, partial
from math import exp, inf, log
from random import Random
from time import monotonic

from reference.work import spend
from ssx_verify.claims.cases import Case
from ssx_verify.claims.family import Family
from ssx_verify.claims.numbers import near
from ssx_verify.finding.climbing import Climber
from ssx_verify.finding.families.closing import Closed, closed
from ssx_verify.finding.families.members import WORK_OF_A_MEMBER, Members
from ssx_verify.finding.families.moves import PatternMoves
from ssx_verify.finding.families.patterns import NoMember, Pattern, filled, formulas, shared_evenly
from ssx_verify.finding.families.terms import lifted
from ssx_verify.finding.landscape import Found, Reading
from ssx_verify.finding.lowest import Search
from ssx_verify.model.errors import InputError, LimitError
from ssx_verify.model.work import metered

# How many climbers, and the work of each.
EFFORTS = {"quick": (2, 150_000), "standard": (4, 400_000), "deep": (12, 1_200_000)}
FLOOR = 0.03  # added to a ratio, so that the race toward 0 ends and the simplest family wins
# The k at which a climb looks, and those by which its results are compared.
CLIMBING_KS, CHOOSING_KS, INDEXED_KS = (4, 10), (6, 12, 24, 48, 96), (2, 4, 8)
WORK_OF_A_LOOK, WORK_OF_POLISHING, FINALISTS = 6_000, 80_000, 3
LARGEST = Fraction(1000)  # ratio that is told apart from others
SAME = 0.002  # two estimates of a limit that are this close may be the same


class Hunt:
    def __init__(self, search: Search, over: Family, report: Callable[[float], None]) -> None:
        self.report = report
        self.search, self.quotient, self.over = search, search.quotient, over
        self.random = Random(search.seed)
        self.moves = PatternMoves(self.over, self.random)
        self.spent, self._judge = 0, self.quotient.metered_judge()
        self._seen: list[float] = []
        self._limits: dict[Pattern, float] = {}
        self.polished, self.close = cache(self._polished), cache(self._close)

    def case(self, pattern: Pattern, k: int) -> Case:
        instance = pattern.instance(k)
        spend(10 + 8 * len(pattern.groups) + len(instance))
        instance, x = self.over.made(instance), None
        if self.over.x:
            is_planned = pattern.has_x and not self.over.make
            x = filled(pattern, instance, k) if is_planned else shared_evenly(instance)
        return Case(instance, x, dict(pattern.parameters))

    def members(self, pattern: Pattern, allowed: int) -> Members:
        case = partial(self.case, pattern)
        return Members(self.quotient, self.over, case, allowed, judge=self._judge)

    def reading(self, pattern: Pattern, _: int = 0) -> Reading:
        """The ratio at the larger of two k, less half the fall that an error of 1/k implies."""
        low, high = INDEXED_KS[:2] if _is_indexed(pattern) else CLIMBING_KS
        members, ratio = self.members(pattern, WORK_OF_A_LOOK), inf
        with metered(inf) as meter:
            if members.has(low):
                ratio = first = _float(members, low)
                if self._is_hopeful(first) and _grows(pattern) and members.has(high):
                    ratio = _float(members, high)
                    ratio -= max(first - ratio, 0) * low / (high - low) / 2
                elif high in members.lacking:
                    ratio = inf
        self.spent += meter.done
        # The climb's patience and prices are set for single instances, which cost far less.
        return Reading(log(max(ratio, 0) + FLOOR), meter.done // 6)

    def _is_hopeful(self, ratio: float) -> bool:
        """Whether it is in the lower half of those seen at a small k. A larger k costs far more."""
        insort(self._seen, ratio)
        return ratio != 1 and ratio <= self._seen[len(self._seen) // 2]

    def limit(self, pattern: Pattern) -> float:
        """A closer estimate: that of the function (a k + b)/(k + c) through three values."""
        if pattern not in self._limits:
            members, ks = self.members(pattern, 3 * WORK_OF_A_LOOK), []
            for k in INDEXED_KS if _is_indexed(pattern) else CHOOSING_KS:
                with metered(inf) as meter:
                    ks += [k] if members.has(k) else []
                self.spent += meter.done
                if len(ks) >= 3 and meter.done > WORK_OF_A_LOOK // 8:
                    break
            is_family = ks and max(members.lacking, default=0) < ks[0]
            points = [(k, _float(members, k)) for k in ks[-3:]]
            self._limits[pattern] = max(_tends_to(points), 0) if is_family else inf
        return self._limits[pattern]

    def rank(self, pattern: Pattern) -> float:
        return self.limit(pattern) + SAME * self.moves.length(pattern) / 40

    def _polished(self, pattern: Pattern, ceiling: float = inf) -> Pattern:
        """Edit by edit: simpler while the limit stays, or with k for a constant if it falls."""
        last = self.spent + WORK_OF_POLISHING
        while True:
            most = log(exp(self.reading(pattern).score) + 0.2)  # a simpler one may get there later
            simpler = sorted(self.moves.tidier(pattern), key=self.moves.length)
            for edit in dict.fromkeys([*self.moves.extensions(pattern), *simpler]):
                if self.spent > last:
                    return pattern
                is_close = self.reading(edit).score < most and self.limit(edit) <= ceiling
                if is_close and self.rank(edit) < self.rank(pattern):
                    pattern = edit
                    break
            else:
                return pattern

    def climbs(self, starts: list[Pattern]) -> Iterator[list[Pattern]]:
        """After each climber, the best patterns so far."""
        many, work = EFFORTS[self.search.effort or "standard"]
        found: list[Found[Pattern]] = []

        def is_over() -> bool:
            return self.spent + climber.spent > last if self.search.effort else monotonic() > end

        for number in range(many):
            climber = Climber(self.moves, self.reading, self.random)
            # The first sets out from plain search's instance, and the last from the best so far.
            for start in {many - 1: [f.point for f in found], 0: starts}.get(number, []):
                climber.keep(Found(self.reading(start), start))
            last, end = self.spent + work, monotonic() + 2 * self.search.seconds / many
            climber.run(is_over)
            found += climber.kept[:3]
            self.report((number + 1) / (many + 1))
            yield sorted(dict.fromkeys([*(f.point for f in found), *starts[1:]]), key=self.rank)

    def _close(self, pattern: Pattern) -> Closed | None:
        members = self.members(pattern, WORK_OF_A_MEMBER)
        with suppress(NoMember):  # a premise may hold only while k is small
            large = self.over.where and pattern.instance(30 if _is_indexed(pattern) else 500)
            with suppress(LimitError), metered(members.allowed):
                if large and self.over.unmet(self.over.made(large)):
                    return None
        # The climb's blocks are cut down to the room that is left, so they are no formulas for x.
        bare = tuple(group._replace(starts=()) for group in pattern.groups)
        found = closed(members, pattern._replace(groups=bare))
        return found if found and found.limit is not None else None

    def closed_finalists(self, patterns: list[Pattern]) -> list[Closed]:
        """The best few, polished. One that cannot beat a proved one is not worth closing."""
        results: list[Closed] = []
        finalists = dict.fromkeys(map(self.polished, patterns[:FINALISTS]))
        for pattern in sorted(finalists, key=self.rank):
            proved = (float(found.limit) for found in results if found.status == "proved")
            if self.limit(pattern) + SAME < min(proved, default=inf):
                results += filter(None, [self.close(pattern)])
        return results

    def run(self) -> Closed:
        plain = self.search.run(1, None, lambda _: None)
        case = Case(plain.instance, plain.x, plain.parameters)
        as_it_is, ceiling = lifted(case, None, bool(self.over.x)), float(plain.nearly) + 1e-9
        starts = [
            lifted(given, k, self.over.x == "feasible")
            for given in (case, *self.search.starts)
            for k in (None, 5, 10, 20, 40)
        ]
        for patterns in self.climbs([as_it_is, *starts]):
            if self.quotient.definitions and self.limit(patterns[0]) < SAME:
                results = self.closed_finalists(patterns)
                if zeros := [f for f in results if f.ratio is not None and f.limit == 0]:
                    return min(zeros, key=_merit)  # no ratio of two values is lower
        results = self.closed_finalists(patterns)
        # Plain search's instance is a family too, if a dull one.
        if not any(found.ratio is not None and float(found.limit) <= ceiling for found in results):
            results += filter(None, [self.close(self.polished(as_it_is, ceiling))])
        if not results:
            raise InputError(f"{self.quotient.name}: no family was found that lasts for every k")
        return min(results, key=lambda found: (float(found.limit) > ceiling, _merit(found)))


def _merit(found: Closed) -> float:
    """The limit; a form is worth a little, and so are a proof and a short pattern."""
    doubt = {"proved": 0, "confirmed": SAME / 2, "numeric": 10 * SAME}[found.status]
    return float(found.limit) + doubt + SAME * len(list(formulas(found.pattern))) / 100


def _float(members: Members, k: int) -> float:
    return float(max(-LARGEST, min(near(members.ratio(k)), LARGEST)))


def _grows(pattern: Pattern) -> bool:
    return any(number.of_k or number.has_index for _, number in formulas(pattern))


def _is_indexed(pattern: Pattern) -> bool:
    return any(group.is_indexed for group in pattern.groups)


def _tends_to(points: list[tuple[int, float]]) -> float:
    if len(points) < 3:
        return points[-1][1]
    (a, first), (b, second), (c, last) = points
    if not (second - last) * (first - second) > 0 or not abs(second - last) < abs(first - second):
        return last  # the values do not settle, so nothing is read into them
    return second + (c - a) / ((c - b) / (last - second) - (b - a) / (second - first))
