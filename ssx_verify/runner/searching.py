"""Two seeded searches for a violation. Both are budgeted in evaluations, never in seconds."""

from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from random import Random
from tempfile import TemporaryDirectory
from typing import Any, TypeVar

import hypothesis
from hypothesis import configuration

from ssx_verify.results import Case
from ssx_verify.runner import drawing
from ssx_verify.runner.building import build_case
from ssx_verify.runner.judging import LOOSE, VACUOUS, Tally

T = TypeVar("T")

MOST_ROUNDS = 12
SHRINK_DRAWS = 150
SCOUTS = 40
PATIENCE = 60
TAILS = 3  # tries at turning a violating draft into a strict case

_SETTINGS = hypothesis.settings(
    backend="hypothesis",
    database=None,
    deadline=None,
    derandomize=False,
    phases=[hypothesis.Phase.generate, hypothesis.Phase.target, hypothesis.Phase.shrink],
    print_blob=False,
    report_multiple_bugs=False,
    suppress_health_check=list(hypothesis.HealthCheck),
    verbosity=hypothesis.Verbosity.quiet,
)


class _Violated(Exception):
    """Makes Hypothesis shrink."""


class _Leave(BaseException):
    """Ends a run of Hypothesis at once, with no shrinking."""


def by_hypothesis(tally: Tally, goal: int, random: Random) -> int:
    """Draw until `goal` distinct instances met the premises, and return how many did."""
    subjects: set[object] = set()
    errors: list[BaseException] = []
    draws_left = SHRINK_DRAWS

    def probe(case: Case) -> None:
        nonlocal draws_left
        try:
            distance = tally.measure(case)
        except (Exception, SystemExit) as error:
            errors.append(error)
            raise _Leave from None
        if distance != VACUOUS:
            subjects.add(case.instance or tuple(case.parameters.values()))
        draws_left -= bool(tally.violations)
        if not draws_left or (len(subjects) >= goal and not tally.violations):
            raise _Leave
        if distance < 0:
            raise _Violated
        hypothesis.target(-distance)

    with _private_storage():
        for _ in range(MOST_ROUNDS):
            # Hypothesis starts to follow target() half way through its examples.
            settings = hypothesis.settings(_SETTINGS, max_examples=goal + 10)
            test = _given(drawing.cases(tally.claim.over))(probe)
            with suppress(_Violated, _Leave):
                hypothesis.seed(random.getrandbits(64))(settings(test))()
            if errors:
                raise errors[0]
            if tally.violations or len(subjects) >= goal:
                break
    return len(subjects)


def _given(cases: hypothesis.strategies.SearchStrategy[Case]) -> Any:
    """`hypothesis.given`, which refuses to be called on a thread that is in a user's own @given
    test. Only the decorator is made on another thread; the search runs on the caller's."""
    with ThreadPoolExecutor(1) as thread:
        return thread.submit(hypothesis.given, cases).result()


@contextmanager
def _private_storage() -> Iterator[None]:
    """Even with no database, Hypothesis would leave a folder where the user works."""
    storage: Any = configuration.storage_directory(intent_to_write=False)
    with TemporaryDirectory() as folder:
        configuration.set_hypothesis_home_dir(folder)
        try:
            yield
        finally:
            configuration.set_hypothesis_home_dir(getattr(storage, "path", storage))


Genome = dict[str, int]  # the index chosen at each of the builder's labels


def by_climbing(tally: Tally, evaluations: int, random: Random) -> None:
    """Start from the best of a few random cases, and redraw a choice or two while that helps."""
    family, encore = tally.claim.over, evaluations // 5

    def build(inherited: Genome, draft: bool) -> tuple[Case, Genome]:
        genome: Genome = {}

        def pick(label: str, choices: Sequence[T], /) -> T:
            index = inherited.get(label, len(choices))
            genome[label] = index if 0 <= index < len(choices) else random.randrange(len(choices))
            return choices[genome[label]]

        return build_case(family, pick, draft), genome

    def grow(inherited: Genome) -> tuple[float, Genome]:
        nonlocal evaluations
        # With a weak violation in hand, a better one is worth only part of the budget.
        evaluations = min(evaluations, encore) - 1 if tally.excused else evaluations - 1
        if evaluations < 0 or tally.violations:
            raise _Leave
        # A draft is several times quicker to judge than a case of a strict family.
        case, genome = build(inherited, draft=True)
        distance = tally.measure(case)
        if distance == LOOSE and family.strict:
            distance = min(tally.measure(build(genome, draft=False)[0]) for _ in range(TAILS))
        return distance, genome

    with suppress(_Leave):
        while True:
            best, genome = min((grow({}) for _ in range(SCOUTS)), key=lambda found: found[0])
            failures = 0
            while failures < PATIENCE and genome and best < 1:  # at 1 there is no slope
                changed = dict(genome)
                for label in random.choices(list(genome), k=random.choice((1, 2, 3))):
                    changed[label] = random.choice((-1, genome[label] - 1, genome[label] + 1))
                distance, changed = grow(changed)
                # A gain that merely shaves a tiny slack is no reason to stay.
                failures = 0 if distance < best * 0.99 and best > 0.002 else failures + 1
                if distance <= best:
                    best, genome = distance, changed
