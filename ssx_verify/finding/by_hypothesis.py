"""Hypothesis as the one who makes the choices of `drawing`."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from typing import TypeVar

import hypothesis
from hypothesis import strategies as st

from ssx_verify.finding import drawing
from ssx_verify.finding.space import Candidate, Space

T = TypeVar("T")

MOST_RUNS = 3  # one run may repeat itself, or miss the premises
_BIT = st.booleans()

# Every setting that matters is named, so that no profile of the user's changes a report.
_SETTINGS = hypothesis.settings(
    backend="hypothesis",
    database=None,
    deadline=None,
    derandomize=False,
    phases=[hypothesis.Phase.generate, hypothesis.Phase.target],
    print_blob=False,
    report_multiple_bugs=False,
    suppress_health_check=list(hypothesis.HealthCheck),
    verbosity=hypothesis.Verbosity.quiet,
)


class _Leave(BaseException):
    """Ends a run of Hypothesis at once."""


@st.composite
def _candidates(draw: st.DrawFn, space: Space) -> Candidate:
    """It draws only booleans. Into any other draw Hypothesis mixes constants that it finds in the
    imported modules, and a seed would then mean something else in each program."""

    def pick(choices: Sequence[T], /) -> T:
        while half := len(choices) // 2:
            choices = choices[half:] if draw(_BIT) else choices[:half]
        return choices[0]

    return drawing.draw(space, pick)


def explore(
    space: Space,
    score: Callable[[Candidate], float],
    is_over: Callable[[], bool],
    examples: int,
    seed: int,
) -> None:
    """Score candidates, steering toward low scores, until the search is over."""
    errors: list[BaseException] = []

    def probe(candidate: Candidate) -> None:
        try:
            hypothesis.target(-min(score(candidate), 1000))
        except (Exception, SystemExit) as error:
            errors.append(error)
        if errors or is_over():
            raise _Leave

    # Hypothesis starts to follow target() half way through its examples.
    settings = hypothesis.settings(_SETTINGS, max_examples=examples + 10)
    # On its own thread, since `given` refuses to be called inside a user's own @given test.
    with ThreadPoolExecutor(1) as thread:
        given = thread.submit(hypothesis.given, _candidates(space)).result()
    with suppress(_Leave):
        for run in range(MOST_RUNS):
            hypothesis.seed(f"{seed}/{run}")(settings(given(probe)))()
    if errors:
        raise errors[0]
