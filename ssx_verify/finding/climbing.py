"""The search for a low score: many short climbs, each of which pays for the work it causes.

A climb starts at the best of a few random candidates, and moves to a neighbour whenever the
progress is worth the neighbour's cost. Work is dear at first, so the climb finds its shape while
the instance is small. When it stalls, work gets cheaper and the instance may grow.
"""

from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress
from math import exp, inf, log, log2
from operator import attrgetter
from random import Random

from ssx_verify.finding.edits import one_step_further, tidier
from ssx_verify.finding.moves import Moves
from ssx_verify.finding.readings import (
    SMALL_WORK,
    WORK_OF_A_MOVE,
    Found,
    Measure,
    Reader,
    Reading,
    SearchOver,
)
from ssx_verify.finding.scouting import Scouts
from ssx_verify.finding.space import Candidate, Space

Edits = Callable[[Space, Candidate], Iterator[Candidate]]

PRICES = (0.25, 0.08, 0.025)  # the progress that twice the work must bring, in each round
HEATS = (0.3, 0.3, 1.0, 1.5)  # how far uphill a climb goes at times, as a share of the price
GROWTHS = (0.15, 0.25, 0.5)  # the share of a climb's moves that scale numbers together
AMBITIONS = (0.0, 0.1, 0.5, 0.5)  # with no goal: how far below the lowest score a climb aims
CLOSE = 0.01  # nearer to the goal than this, progress no longer counts in proportion
NEAR = log(6)  # a progress: six times as much of the way is gone as is left
PATIENCE = range(6, 100)  # a round ends after so many failures: the fewest, if they are costly
PATIENCE_IN_WORK = range(12_000, 120_000)  # and the most of this, if it is near the goal
PATIENCE_OF_A_SWEEP = 40_000  # in work
GROWTH_IN_WORK = 6  # a neighbour may cost so many times what the climb's candidate costs
BITS_PER_DOUBLING = 80  # so many more bits in a candidate's numbers count as twice the work
BITS_OF_A_NUMBER = 4  # besides its digits
FIRST_SCOUTS = 12  # to learn the usual score
WORTH_TIDYING = 600  # the work of a candidate; and again each time that it has tripled
SHAKES = (3_000, 8_000, 25_000)  # the work of a random walk from a dead end
KEPT = 6


def best_few(found: list[Found]) -> list[Found]:
    """One for each level of the score, or the list would fill with copies of one instance."""
    worst_first = sorted(found, key=lambda entry: entry.reading, reverse=True)
    levels = {f"{entry.reading.score:.2g}": entry for entry in worst_first}
    return list(reversed(levels.values()))[:KEPT]


def _level(reading: Reading) -> str:
    return f"{reading.score:.3g}"


class Climber:
    """It tries to get the score below `goal`; with no goal, below the lowest so far.

    `kept` holds the best that its climbs have met. Some climbs set out from those again.
    """

    def __init__(
        self, space: Space, measure: Measure, random: Random, goal: float | None, most_work: int
    ) -> None:
        self.random, self.moves = random, Moves(space, random)
        self.reader = Reader(measure, most_work)
        self.scouts = Scouts(self.reader, self.moves)
        self.kept: list[Found] = []
        self._has_goal, self._goal, self._ambition = goal is not None, goal or 0.0, 0.0
        self._usual = inf  # a score that most random candidates reach
        self._heat, self._growth = HEATS[0], GROWTHS[0]
        self._dead_ends: Counter[str] = Counter()  # how many rounds have ended on each score

    @property
    def overhead(self) -> int:
        """The work of the moves, which the measure does not see."""
        return self.reader.overhead

    def run(self, is_over: Callable[[], bool]) -> None:
        self.reader.is_over = is_over
        with suppress(SearchOver):
            for _ in range(FIRST_SCOUTS):
                self.keep(self.scouts.scout())
            self._usual = self.scouts.usual_score()
            self._aim()
            if self.kept and self._has_goal and self._progress(self.kept[0].reading) > -inf:
                self._climb(self.kept[0])  # the best small case, if there is time for no other
            while True:
                self._heat, self._growth = self.random.choice(HEATS), self.random.choice(GROWTHS)
                self._ambition = 0 if self._has_goal else self.random.choice(AMBITIONS)
                self._aim()
                self._usual = self.scouts.usual_score()
                hopeful = [found for found in self.kept if self._progress(found.reading) > -inf]
                # Where random starts seldom show a slope, these climbs get most of the work.
                if hopeful and self.random.random() < (0.2 if self._has_goal else 0.4):
                    odds = [self._odds(rank, f.reading) for rank, f in enumerate(hopeful, 1)]
                    self._climb(self._shaken(*self.random.choices(hopeful, odds)))
                elif start := self.scouts.explore() or self._random_start():
                    self._climb(start)

    def improve(self, candidate: Candidate, allowed: int, is_over: Callable[[], bool]) -> None:
        """Climb from this candidate alone, which may cost the `allowed` work."""
        self.reader.is_over = is_over
        with suppress(SearchOver):
            start = self.reader.read(candidate, allowed)
            self._usual, self._best_of_climb = start.reading.score + 1, start
            for price in PRICES[1:] if start.reading.score < inf else ():
                start, _ = self._round(start, price)

    def keep(self, found: Found) -> None:
        if found.reading.score < inf and not self.scouts.says_nothing(found.reading):
            self.kept = best_few([*self.kept, found])

    def _odds(self, rank: int, reading: Reading) -> float:
        """Of setting out from one that is kept: the better, cheaper and less tried, the higher."""
        return 1 / (rank * (reading.work + SMALL_WORK) * (1 + self._dead_ends[_level(reading)]))

    def _aim(self) -> None:
        if not self._has_goal:
            lowest = min(self.reader.lowest, *(found.reading.score for found in self.kept), inf)
            self._goal = lowest - self._ambition

    def _random_start(self) -> Found | None:
        """The best of a few random candidates, unless all have the usual score."""
        scouts = [self.scouts.scout() for _ in range(self.random.choice((4, 10, 25)))]
        best = min(scouts, key=lambda found: self._height(found, PRICES[0]))
        if self._height(best, PRICES[0]) == inf:
            best = self._wander(min(scouts, key=lambda found: found.reading.score == inf))
        return best if self._height(best, PRICES[0]) < inf else None

    def _shaken(self, here: Found) -> Found:
        """The more often climbs have ended here, the likelier a random walk away, among candidates
        that show some progress. Those may be too rare for a random draw to find another."""
        if self.random.random() * self._dead_ends[_level(here.reading)] < 1:
            return here
        last_step = self.reader.work + self.overhead + self.random.choice(SHAKES)
        allowed = 2 * here.reading.work
        while self.reader.work + self.overhead < last_step:
            there = self.reader.read(self.moves.neighbour(here.candidate), allowed)
            here = there if self._progress(there.reading) > -inf else here
        return here

    def _wander(self, here: Found) -> Found:
        """With no slope, a walk finds what random draws miss: large cases, or rare premises."""
        for _ in range(self.random.choice((0, 0, 0, 10, 40)) if here.reading.score < inf else 0):
            there = self.reader.read(
                self.moves.neighbour(here.candidate, growth=0.3), self.reader.small_work
            )
            if self._height(there, PRICES[0]) < inf:
                return there
            here = there if there.reading.score < inf else here
        return here

    def _progress(self, reading: Reading) -> float:
        """The logarithm of the way gone over the way left. A tiny first gain counts, as a last."""
        gone, left = self._usual - reading.score, reading.score - self._goal
        if not 0 < gone < inf or self.scouts.says_nothing(reading):
            return -inf
        return log(gone) - (log(left + CLOSE) if left > 0 else log(CLOSE) + left / CLOSE)

    def _height(self, found: Found, price: float) -> float:
        """What a climb lowers."""
        if (progress := self._progress(found.reading)) == -inf:
            return inf
        numbers = self.moves.numbers(found.candidate).values()
        bits = sum(BITS_OF_A_NUMBER + (a.numerator * a.denominator).bit_length() for a in numbers)
        burden = log2(found.reading.work + WORK_OF_A_MOVE) + bits / BITS_PER_DOUBLING
        return price * burden - progress

    def _climb(self, start: Found) -> None:
        """Only its best is kept, or `kept` would fill with the stages of one climb."""
        self._best_of_climb = start
        try:
            self._rounds(start)
        finally:
            self.keep(self._best_of_climb)

    def _rounds(self, here: Found) -> None:
        for price, next_price in zip(PRICES, (*PRICES[1:], 0), strict=True):
            self._aim()
            here, too_dear = self._round(here, price)
            is_better = sum(found.reading.score <= here.reading.score for found in self.kept) < 2
            if is_better and not self._dead_ends[_level(here.reading)]:
                here = self._swept(here, price, tidier)
                here = self._swept(here, next_price or price, one_step_further)
            self._dead_ends[_level(here.reading)] += 1
            is_new = self._dead_ends[_level(here.reading)] <= len(PRICES)
            cheaper = min([here, *too_dear], key=lambda found: self._height(found, next_price))
            if not (is_new and cheaper is not here) and self.random.random() > 0.15:
                return
            here = cheaper

    def _round(self, here: Found, price: float) -> tuple[Found, list[Found]]:
        """Move until stalled. Give the best, and what scored lower but was not worth its price."""
        best, trail, too_dear = here, [here.candidate], []
        height = lowest = self._height(here, price)
        failures, work_before, just_gained = 0, self.reader.work, False
        tidy_at = WORTH_TIDYING
        while self._is_patient(failures, self.reader.work - work_before, best.reading):
            candidate = self._next(trail, just_gained, here.reading.work)
            there = self._read_beside(here, candidate)
            new_height, failures = self._height(there, price), failures + 1
            just_gained = there.reading.score < here.reading.score and new_height < height
            # Going a little uphill at times gets a climb out of a dip.
            if new_height < height + price * self._heat * self.random.expovariate(1):
                if there.reading.work > tidy_at:
                    there = self._swept(there, price, tidier)
                    new_height = self._height(there, price)
                    tidy_at = max(3 * there.reading.work, WORTH_TIDYING)
                here, height = there, new_height
                trail.append(there.candidate)
            elif there.reading.score < best.reading.score:
                too_dear.append(there)
            if height < lowest:
                if height < lowest - price / 3:
                    failures, work_before = 0, self.reader.work
                best, lowest = here, height
                self._best_of_climb = min(self._best_of_climb, best, key=attrgetter("reading"))
        return best, [found for found in too_dear if found.reading.score < best.reading.score]

    def _swept(self, here: Found, price: float, edits: Edits) -> Found:
        """Try each edit in turn, and again while it pays. Random moves may never meet it."""
        space = self.moves.space
        tried, listed, work_before = 0, list(edits(space, here.candidate)), self.reader.work
        while tried < len(listed) and self.reader.work - work_before < PATIENCE_OF_A_SWEEP:
            there = self._read_beside(here, listed[tried])
            if self._height(there, price) < self._height(here, price):
                here, work_before = there, self.reader.work
                listed = list(edits(space, here.candidate))
                self._best_of_climb = min(self._best_of_climb, here, key=attrgetter("reading"))
            else:
                tried += 1
        return here

    def _read_beside(self, here: Found, neighbour: Candidate) -> Found:
        allowed = self.reader.small_work + GROWTH_IN_WORK * here.reading.work
        is_near = self._has_goal and self._progress(here.reading) > NEAR
        return self.reader.read(neighbour, allowed, is_near)

    def _is_patient(self, failures: int, wasted: int, best: Reading) -> bool:
        promise = exp(min(self._progress(best), 10))
        allowed = min(PATIENCE_IN_WORK.start * (1 + promise), PATIENCE_IN_WORK.stop)
        allowed = min(allowed, 4 * self.reader.most_work)  # a short search cannot wait as long
        if self._heat < 1:  # a hot climb may still find a way on
            allowed /= 1 + self._dead_ends[_level(best)]
        return failures < PATIENCE.start or (failures < PATIENCE.stop and wasted < allowed)

    def _next(self, trail: list[Candidate], just_gained: bool, work: int) -> Candidate:
        """Go on in a direction that has paid, or try a move. A costly case mostly tries to grow."""
        here, growth = trail[-1], self._growth if work < SMALL_WORK else GROWTHS[-1]
        if just_gained or self.random.random() < growth / 3:
            before = trail[-2] if just_gained else self.random.choice(trail[-8:])
            if (onward := self.moves.onward(before, here)) != here:
                return onward
        return self.moves.neighbour(here, growth)
