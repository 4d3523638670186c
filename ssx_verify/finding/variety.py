"""A cheap candidate for each way in which a claim's values can compare (as in MAP-Elites).

The better of two policies may stay at half the optimum while either alone falls far below. The
score shows no slope there, but the values that the claim asks for still differ.
"""

from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from math import log, log2
from random import Random

from ssx_verify.finding.space import Candidate

Profile = tuple[int, ...]

MOST_VALUES = 4
MOST_GROUPS = 6
SOME_WORK = 100  # below this, a candidate counts as no cheaper


def profile_of(values: list[Fraction]) -> Profile:
    """The ratio of each value to the next, roughly."""
    return tuple(_level(a / b) if a and b else 0 for a, b in pairwise(values[:MOST_VALUES]))


def _level(ratio: Fraction) -> int:
    """Fine steps up to a ratio of 2, and a few coarse ones beyond."""
    if ratio <= 1:
        return 0 if ratio == 1 else -_level(1 / ratio)
    size = log(min(ratio, Fraction(1000)))
    return 1 + int(8 * size) if size < 0.75 else 7 + int(log2(size / 0.75))


@dataclass
class _Entry:
    candidate: Candidate
    work: int
    uses: int = 0


class Variety:
    def __init__(self) -> None:
        self._entries: dict[tuple[Profile, int, int], _Entry] = {}

    def __bool__(self) -> bool:
        return bool(self._entries)

    def note(self, candidate: Candidate, profile: Profile, work: int) -> None:
        """A newcomer wins unless it costs much more, so that each entry drifts."""
        key = profile, min(len(candidate.groups), MOST_GROUPS), candidate.size.bit_length()
        entry = self._entries.setdefault(key, _Entry(candidate, work))
        if work < 1.3 * entry.work:
            entry.candidate, entry.work = candidate, work

    def pick(self, random: Random) -> Candidate:
        """Of three, the one that has had the least work."""
        three = random.choices(list(self._entries.values()), k=3)
        entry = min(three, key=lambda entry: (entry.uses + 1) * (entry.work + SOME_WORK))
        entry.uses += 1
        return entry.candidate
