"""The search for a low score: many short climbs, each of which pays for the work that it causes.

A climb starts at the best of a few random points, or at a good one of an earlier climb. It moves
to a neighbour if the progress is worth the neighbour's cost. Work is dear at first, so the climb
finds its shape while the point is small. When it stalls, work gets cheaper and the point may grow.

Nothing here knows what a point is, or what is measured.
"""

from bisect import insort
from collections import Counter
from collections.abc import Callable, Hashable
from contextlib import suppress
from math import exp, inf, log, log2
from random import Random
from typing import Generic

from ssx_verify.finding.landscape import Found, Moves, Point, Reading, best_few

PRICES = (0.25, 0.08, 0.025)  # the progress that twice the work must bring, in each round
AMBITIONS = (0.0, 0.1, 0.5, 0.5)  # with no goal: how far below the lowest score a climb aims
CLOSE = 0.01  # nearer to the goal than this, progress no longer counts in proportion
FAILURES = range(6, 100)  # a round ends after so many: the fewest, if they are costly
PATIENCE = 12_000  # the work that a round may waste; up to ten times more near the goal
SMALL_WORK = 1_000  # any point may cost this much
WORK_OF_A_MOVE = 40
WORTH_TIDYING = 600  # the work of a point; and again each time that it has tripled
BITS_PER_DOUBLING = 80  # a point that is so much longer to write counts as twice the work
DEAD_ENDS = 6  # once so many climbs have ended on the lowest score, half the work is to explore
LONG_WAIT = 250_000  # work, before crowded points are explored
LEAPS = 16  # the best of so many starts a climb


class SearchOver(Exception):
    """Ends a search from within."""


def _level(score: float) -> str:
    return f"{score:.3g}"


class Climber(Generic[Point]):
    """It tries to get the score below `goal`; with no goal, below the lowest so far.

    `measure` gets a point and the most work that it may spend, which is about `most_work` at the
    most. `kept` holds the best that the climbs have met, and `spent` is all their work.
    """

    def __init__(
        self,
        moves: Moves[Point],
        measure: Callable[[Point, int], Reading],
        random: Random,
        goal: float | None = None,
        most_work: int = 50_000,
    ) -> None:
        self.moves, self.random = moves, random
        self.kept: list[Found[Point]] = []
        self.spent = 0
        self._measure, self._most_work, self._small_work = measure, most_work, SMALL_WORK
        self._is_over: Callable[[], bool] = lambda: False
        self._has_goal, self._goal, self._ambition = goal is not None, goal or 0.0, 0.0
        self._readings: dict[int, Reading] = {}
        self._random_scores: list[float] = []  # in order
        self._usual = inf  # progress is counted from this score
        self._lowest, self._last_gain = inf, 0  # and the work that had been spent by then
        self._dead_ends: Counter[str] = Counter()  # how many rounds have ended on each score
        self._niches: dict[Hashable, Found[Point]] = {}
        self._visits: Counter[Hashable] = Counter()  # the work spent on each niche
        self._explored = 0
        # After a leap, a climb may not slide back to the score that it left, or to a shorter point.
        self._left: float | None = None
        self._shortest = 0.0

    def run(self, is_over: Callable[[], bool]) -> None:
        self._is_over = is_over
        with suppress(SearchOver):
            for _ in range(12 - len(self._random_scores)):
                self.keep(self._scout())
            self._usual = self._usual_score()
            self._aim()
            if self.kept and self._progress(self.kept[0]) > -inf:
                self._climb(self.kept[0])
            while True:
                self._ambition, self._usual = self.random.choice(AMBITIONS), self._usual_score()
                self._aim()
                self._shortest, self._left = 0, None
                start = self._earlier_best() or self._explore() or self._random_start()
                if self._progress(start) > -inf:
                    self._climb(start)

    def improve(self, point: Point, allowed: int, is_over: Callable[[], bool]) -> None:
        """Climb from this point alone, which may cost the `allowed` work."""
        self._is_over = is_over
        with suppress(SearchOver):
            here = self._read(point, allowed)
            self._usual, self._best_of_climb = here.score + 1, here
            for price in PRICES[1:] if here.score < inf else ():
                here, _ = self._round(here, price)

    def sampled(self, found: Found[Point]) -> None:
        """Learn from a random point which scores are usual."""
        if found.score < inf:
            insort(self._random_scores, found.score)

    def keep(self, found: Found[Point]) -> None:
        if found.score < inf and not self._is_common_tie(found):
            self.kept = best_few([*self.kept, found])

    # What a point is worth

    def _read(self, point: Point, allowed: int) -> Found[Point]:
        if self._is_over():
            raise SearchOver
        self.spent += WORK_OF_A_MOVE
        key = hash(point)  # a long search meets too many points to keep them
        if key in self._readings:
            return Found(self._readings[key], point)
        found = Found(reading := self._measure(point, allowed), point)
        self.spent += reading.work
        if reading.score < inf:
            self._readings[key] = reading
        if reading.score + abs(reading.score) / 100 < self._lowest:
            self._last_gain, self._explored = self.spent, 0
        self._lowest = min(self._lowest, reading.score)
        # A newcomer takes the niche unless it costs much more, so that the holder drifts.
        holder = self._niches.get(reading.niche)
        if reading.niche and (not holder or reading.work < 1.3 * holder.reading.work):
            self._niches[reading.niche] = found
        return found

    def _read_beside(self, here: Found[Point], neighbour: Point) -> Found[Point]:
        allowed = self._small_work + min(6 * here.reading.work, self._most_work)
        return self._read(neighbour, allowed)

    def _ended_on(self, score: float) -> int:
        """How many rounds have ended on about this score."""
        return self._dead_ends[_level(score)]

    def _aim(self) -> None:
        if not self._has_goal:
            self._goal = min([self._lowest, *(found.score for found in self.kept)]) - self._ambition

    def _usual_score(self) -> float:
        """What most random points reach; or often a level at which many of them lie, since climbs
        toward such a level end on it, at some trivial point."""
        scores = self._random_scores or [inf]
        many = max(3, len(scores) // 12)
        levels = (low for low, high in zip(scores, scores[many:], strict=False) if low == high != 0)
        usual = scores[len(scores) * 3 // 4]
        return min(usual, next(levels, inf)) if self.random.random() < 0.7 else usual

    def _is_common_tie(self, found: Found[Point]) -> bool:
        """Where the two sides are often equal, a tie is no sign of a violation nearby."""
        scores = self._random_scores
        return self._has_goal and found.score == 0 and 10 * scores.count(0) >= len(scores)

    def _progress(self, found: Found[Point]) -> float:
        """The logarithm of the way gone over the way left, so that a tiny first gain counts, and
        so does a tiny last one."""
        gone, left = self._usual - found.score, found.score - self._goal
        if not 0 < gone < inf or self._is_common_tie(found):
            return -inf
        return log(gone) - (log(left + CLOSE) if left > 0 else log(CLOSE) + left / CLOSE)

    def _height(self, found: Found[Point], price: float) -> float:
        """What a climb lowers: the point's cost at this price, less its progress."""
        if (progress := self._progress(found)) == -inf or found.score == self._left:
            return inf
        if (length := self.moves.length(found.point)) < self._shortest:
            return inf
        cost = log2(found.reading.work + WORK_OF_A_MOVE) + length / BITS_PER_DOUBLING
        return price * cost - progress

    # Where a climb starts

    def _scout(self) -> Found[Point]:
        """A random point. If many of them are too costly, the allowance of all points grows."""
        allowed = self._small_work
        while self.random.random() < 0.15:
            allowed *= 3
        found = self._read(self.moves.fresh(), min(allowed, max(self._most_work, self._small_work)))
        change = 1.2 if found.reading.stopped else 0.92
        self._small_work = max(SMALL_WORK, int(self._small_work * change))
        self.sampled(found)
        return found

    def _random_start(self) -> Found[Point]:
        scouts = [self._scout() for _ in range(self.random.choice((4, 10, 25)))]
        return min(scouts, key=lambda found: self._height(found, PRICES[0]))

    def _earlier_best(self) -> Found[Point] | None:
        """At times one that is kept: the better, cheaper and less tried, the likelier. The more
        often climbs have ended on it, the likelier a leap away from it."""
        hopeful = [found for found in self.kept if self._progress(found) > -inf]
        if not hopeful or self.random.random() > (0.2 if self._has_goal else 0.4):
            return None
        odds = [
            1 / (rank * (found.reading.work + SMALL_WORK) * (1 + self._ended_on(found.score)))
            for rank, found in enumerate(hopeful, 1)
        ]
        (here,) = self.random.choices(hopeful, odds)
        if self.random.random() * self._ended_on(here.score) < 1:
            return here
        leaps = [self._read_beside(here, self.moves.leap(here.point)) for _ in range(LEAPS)]
        new = [found for found in leaps if found.score != here.score]
        there = min(new, key=lambda found: found.score, default=here)
        self._shortest = (self.moves.length(here.point) + self.moves.length(there.point)) * 0.55
        self._shortest, self._left = min(self._shortest, self.moves.length(there.point)), here.score
        return there

    def _explore(self) -> Found[Point] | None:
        """If no climb has beaten a random point, or many have ended on the lowest score, the score
        shows no way on. Work then goes to the niches, and later to crowded points too, until one
        scores lower."""
        lowest = self._lowest
        is_flat = lowest >= min(self._random_scores[:1], default=-inf) > -inf
        ended = self._ended_on(lowest)
        share = max(ended / (ended + DEAD_ENDS), is_flat / 2) if self._niches else 0
        while self._explored < share * (self.spent - self._last_gain):
            before = self.spent
            niche = min(self.random.choices(list(self._niches), k=3), key=self._visits.__getitem__)
            is_crowded = self.spent > LONG_WAIT and self.random.random() < 0.5
            holder = self._niches[niche].point
            point = self.moves.crowded() if is_crowded else self.moves.neighbour(holder)
            found = self._read(point, 2 * self._small_work)
            self._visits[niche] += 0 if is_crowded else self.spent - before
            self._explored += self.spent - before
            if found.score < lowest:
                return found
        return None

    # One climb

    def _climb(self, here: Found[Point]) -> None:
        """Only its best is kept, or `kept` would fill with the stages of one climb."""
        self._best_of_climb = here
        try:
            for price, next_price in zip(PRICES, (*PRICES[1:], 0), strict=True):
                self._aim()
                here, too_dear = self._round(here, price)
                is_a_best = sum(found.score <= here.score for found in self.kept) < 2
                if is_a_best and not self._ended_on(here.score):
                    here = self._tidied(here, price)
                self._dead_ends[_level(here.score)] += 1
                is_new = self._ended_on(here.score) <= len(PRICES)
                cheaper = min([here, *too_dear], key=lambda found: self._height(found, next_price))
                if not (is_new and cheaper is not here) and self.random.random() > 0.15:
                    return
                here = cheaper
        finally:
            self.keep(self._best_of_climb)

    def _round(self, here: Found[Point], price: float) -> tuple[Found[Point], list[Found[Point]]]:
        """Move until stalled. Give the end, and what scored lower but was not worth its price."""
        too_dear, height = [], self._height(here, price)
        failures, work_before, tidy_at = 0, self.spent, WORTH_TIDYING
        while self._is_patient(failures, self.spent - work_before, here):
            there = self._read_beside(here, self.moves.neighbour(here.point))
            failures += 1
            if (new_height := self._height(there, price)) < height:
                if there.reading.work > tidy_at:
                    there = self._tidied(there, price)
                    new_height = self._height(there, price)
                    tidy_at = max(3 * there.reading.work, tidy_at)
                if new_height < height - price / 3:
                    failures, work_before = 0, self.spent
                here, height = there, new_height
                self._note(here)
            elif there.score < here.score:
                too_dear.append(there)
        return here, [found for found in too_dear if found.score < here.score]

    def _note(self, found: Found[Point]) -> None:
        self._best_of_climb = min(self._best_of_climb, found, key=lambda f: f.reading[:2])

    def _is_patient(self, failures: int, wasted: int, here: Found[Point]) -> bool:
        allowed = PATIENCE * min(1 + exp(min(self._progress(here), 10)), 10)
        allowed = min(allowed, 4 * self._most_work)  # a short search cannot wait as long
        allowed /= 1 + self._ended_on(here.score)
        return failures < FAILURES.start or (failures < FAILURES.stop and wasted < allowed)

    def _tidied(self, here: Found[Point], price: float) -> Found[Point]:
        """Try each way to shed a part, and again while it pays. Random moves may never meet it."""
        tried, listed, work_before = 0, list(self.moves.tidier(here.point)), self.spent
        while tried < len(listed) and self.spent - work_before < 3 * PATIENCE:
            there = self._read_beside(here, listed[tried])
            if self._height(there, price) < self._height(here, price):
                here, listed, work_before = there, list(self.moves.tidier(there.point)), self.spent
                self._note(here)
            else:
                tried += 1
        return here
