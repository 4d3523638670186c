"""From a candidate to its score, within a limit of work. Both `check` and `search` use it."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable
from fractions import Fraction
from itertools import pairwise
from math import inf, log, log2

from ssx_verify.claims.cases import Case
from ssx_verify.claims.judging import Judgement
from ssx_verify.finding.landscape import Reading
from ssx_verify.finding.space import Candidate, Space
from ssx_verify.model.context import Purpose, using
from ssx_verify.model.errors import LimitError
from ssx_verify.model.work import metered

WORK_OF_A_CALL = 25


class Evaluator(ABC):
    """A subclass says what a judgement is worth, and keeps what it needs of it."""

    def __init__(self, space: Space, judge: Callable[[Case], Judgement]) -> None:
        self.space, self._judge = space, judge
        self.work = self.calls = 0
        self.limits: list[LimitError] = []  # those for which a promised case was left out
        self.case: Case | None = None  # the latest, so that a crash can show its input
        self.on_call: Callable[[], None] = lambda: None
        self._readings: dict[Hashable, Reading] = {}

    @abstractmethod
    def score(self, judgement: Judgement, case: Case, candidate: Candidate) -> float:
        """The lower, the better. It is asked once for each case."""

    def attempt(self, candidate: Candidate, allowed: int, promised: bool = False) -> Reading:
        """Build the candidate's case and judge it, unless that takes more work than allowed."""
        reading, self.case = Reading(inf, 0), None
        with metered(allowed, "One case of this claim") as meter:
            try:
                if case := self.space.case(candidate):
                    building = meter.spent
                    reading = self.measure(case, candidate)
                    reading = reading._replace(work=building + reading.work)
            except LimitError as error:
                self.limits += [error] * promised
                reading = reading._replace(stopped=True)
            except (RecursionError, OverflowError):  # the claim's own code cannot go this far
                if promised:
                    raise
            except Exception:
                if self.case is None and candidate.groups:  # `make` or `where` failed
                    self.case = Case(candidate.instance())
                raise
        self.work += meter.done + WORK_OF_A_CALL
        self.on_call()
        return reading if reading.work else reading._replace(work=meter.done + WORK_OF_A_CALL)

    def measure(self, case: Case, candidate: Candidate) -> Reading:
        """Judge the case, unless it was judged before."""
        # Hashes, since a long search meets too many instances to keep.
        x = frozenset((case.x or {}).items())
        key = hash(case.instance), hash(x), tuple(case.parameters.items())
        self.case = case
        if key not in self._readings:
            self.calls += 1
            values: list[Fraction] = []

            def hear(event: object, result: object) -> object:
                if isinstance(result, Fraction):
                    values.append(result)
                return result

            with using(purpose=Purpose.SEARCHING, listener=hear), metered(inf) as meter:
                judgement = self._judge(case)
            score, work = self.score(judgement, case, candidate), meter.spent + WORK_OF_A_CALL
            self._readings[key] = Reading(score, work, niche=niche_of(candidate, values))
        return self._readings[key]


def niche_of(candidate: Candidate, values: list[Fraction]) -> Hashable:
    """Roughly its size, and how the first values that the claim asked for compare.

    The better of two policies may stay at half the optimum while either alone falls far below.
    The score shows no slope there, but the niches differ.
    """
    ratios = tuple(_roughly(a / b) if a and b else 0 for a, b in pairwise(values[:4]))
    return ratios, min(len(candidate.groups), 6), candidate.size.bit_length()


def _roughly(ratio: Fraction) -> int:
    """Fine steps up to a ratio of 2, and a few coarse ones beyond."""
    if ratio <= 1:
        return 0 if ratio == 1 or ratio < 0 else -_roughly(1 / ratio)
    size = log(min(ratio, Fraction(1000)))
    return 1 + int(8 * size) if size < 0.75 else 7 + int(log2(size / 0.75))
