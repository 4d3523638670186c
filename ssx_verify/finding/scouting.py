"""Random candidates: they show which scores are usual, and where a climb may start."""

from bisect import insort
from collections import Counter
from math import inf

from ssx_verify.finding.moves import Moves
from ssx_verify.finding.readings import SMALL_WORK, Found, Gain, Reader, Reading

CROWDS, CROWDS_IF_STUCK = 0.15, 0.75  # the share of the scouts that have many options
LONG_WAIT = 250_000  # work without a gain, before the search counts as stuck


class Scouts:
    def __init__(self, reader: Reader, moves: Moves) -> None:
        self.reader, self.moves, self.random = reader, moves, moves.random
        self._scores: list[float] = []  # in order
        self._ties = 0
        self._crowds_fit = float(moves.space.family.instance)  # the share of late ones judged
        self._explored: Counter[Gain] = Counter()  # the work on exploring, since each gain

    def usual_score(self) -> float:
        """What most random candidates reach; or often a level at which many of them lie.

        Climbs toward such a level end on it, at some trivial instance.
        """
        scores = self._scores
        if not scores:
            return inf
        many = max(3, len(scores) // 12)
        levels = (low for low, high in zip(scores, scores[many:], strict=False) if low == high != 0)
        usual = scores[len(scores) * 3 // 4]
        return min(usual, next(levels, inf)) if self.random.random() < 0.7 else usual

    def says_nothing(self, reading: Reading) -> bool:
        """Where the two sides are often equal, a tie is no sign of a violation nearby."""
        return reading.tie and 10 * self._ties >= len(self._scores)

    def _is_stuck(self) -> bool:
        """Whether no climb has done better than a random draw, or none has gained for long."""
        is_flat = bool(self._scores) and self.reader.lowest >= self._scores[0]
        return is_flat or self.reader.work > LONG_WAIT + 2 * self.reader.last_gain.work

    def _is_due(self) -> bool:
        gain = self.reader.last_gain
        return 2 * self._explored[gain] < self.reader.work - gain.work

    def explore(self) -> Found | None:
        """Where climbs are stuck, half the work goes to other cases, until one scores lower."""
        reader, lowest = self.reader, self.reader.lowest
        while self._is_stuck() and self._is_due():
            before = reader.work + reader.overhead
            if reader.variety and self.random.random() < 0.5:
                unusual = self.moves.neighbour(reader.variety.pick(self.random), growth=0.1)
                found = reader.read(unusual, 2 * reader.small_work)
            else:
                found = self.scout(CROWDS_IF_STUCK)
            self._explored[reader.last_gain] += reader.work + reader.overhead - before
            if found.reading.score < lowest:
                return found
        return None

    def scout(self, crowds: float = CROWDS) -> Found:
        """A random candidate, and with the chance `crowds` one of many options."""
        is_crowd = self.random.random() < crowds * self._crowds_fit
        found = self._crowd() if is_crowd else self._small_or_grown()
        if found.reading.score < inf:
            insort(self._scores, found.reading.score)
            self._ties += found.reading.tie
        return found

    def _crowd(self) -> Found:
        found = self.reader.read(self.moves.crowd(), self.reader.small_work)
        self._crowds_fit = 0.8 * self._crowds_fit + (0.02 if found.reading.stopped else 0.2)
        return found

    def _small_or_grown(self) -> Found:
        candidate, allowed = self.moves.fresh(), self.reader.small_work
        while self.random.random() < 0.45:
            candidate = self.moves.neighbour(candidate, growth=0.7)
        while self.random.random() < 0.15:
            allowed *= 3
        found = self.reader.read(candidate, allowed)
        change = 1.2 if found.reading.stopped else 0.92
        self.reader.small_work = max(SMALL_WORK, int(self.reader.small_work * change))
        return found
