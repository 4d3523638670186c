"""All that a search learns of a candidate, and its account of the work."""

from collections.abc import Callable
from math import inf
from typing import NamedTuple

from ssx_verify.finding.space import Candidate
from ssx_verify.finding.variety import Profile, Variety

SMALL_WORK = 1_000  # any candidate may cost this much
MORE_IF_NEAR = 3
WORK_OF_A_MOVE = 40


class Reading(NamedTuple):
    """`score` is the logarithm of a ratio, and infinite where there is none."""

    score: float
    work: int
    tie: bool = False  # the two sides are equal
    stopped: bool = False  # it needed more work than it was allowed
    margin: float = inf  # the difference of the two sides, in units of the highest value
    profile: Profile = ()  # how the values behind the two sides compare, if that is known


class Found(NamedTuple):
    reading: Reading
    candidate: Candidate


class SearchOver(Exception):
    """Ends a search from within."""


# It gets a candidate, and the most work that it may spend on it.
Measure = Callable[[Candidate, int], Reading]


class Gain(NamedTuple):
    """The lowest score fell to `score`, by a hundredth or more, once `work` was spent."""

    work: int
    score: float


class Reader:
    """It measures each candidate once. None may cost over `most_work`, unless random ones do or
    the goal is near."""

    def __init__(self, measure: Measure, most_work: int) -> None:
        self._measure, self.most_work = measure, most_work
        self.small_work = SMALL_WORK  # more, for a measure that is costly on every candidate
        self.is_over: Callable[[], bool] = lambda: False
        self.work = self.overhead = 0  # the measure's, and the search's own
        self.lowest, self.last_gain = inf, Gain(0, inf)
        self.variety = Variety()
        self._readings: dict[int, Reading] = {}

    def read(self, candidate: Candidate, allowed: int, is_near: bool = False) -> Found:
        if self.is_over():
            raise SearchOver
        self.overhead += WORK_OF_A_MOVE
        # Only a hash is kept, since a long search meets too many candidates.
        key = hash((candidate, repr(candidate.parameters)))
        reading = self._readings.get(key)
        if reading is None:
            most = max(self.most_work * (MORE_IF_NEAR if is_near else 1), self.small_work)
            reading = self._measure(candidate, min(allowed, most))
            self.work, self.lowest = self.work + reading.work, min(self.lowest, reading.score)
            if reading.score < inf:
                self._readings[key] = reading
            if reading.profile:
                self.variety.note(candidate, reading.profile, reading.work)
            if reading.score + abs(reading.score) / 100 < self.last_gain.score:
                self.last_gain = Gain(self.work, reading.score)
        return Found(reading, candidate)
