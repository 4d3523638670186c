"""Hypothesis as the one who makes the choices of `drawing`."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import lru_cache
from typing import TypeVar

import hypothesis
from hypothesis import strategies as st

from ssx_verify.finding import drawing
from ssx_verify.finding.space import Candidate, Space

T = TypeVar("T")

_BIT = st.booleans()

# Every setting that matters is named, so that no profile of the user's changes a report.
_SETTINGS = hypothesis.settings(
    backend="hypothesis",
    database=None,
    deadline=None,
    derandomize=False,
    phases=[hypothesis.Phase.generate],
    suppress_health_check=list(hypothesis.HealthCheck),
    verbosity=hypothesis.Verbosity.quiet,
)


@st.composite
def _candidates(draw: st.DrawFn, space: Space) -> Candidate:
    """It draws only booleans. Into any other draw Hypothesis mixes constants that it finds in the
    imported modules, and a seed would then mean something else in each program. It would also
    leave a folder .hypothesis behind, even if the draw is small."""

    def pick(choices: Sequence[T], /) -> T:
        while half := len(choices) // 2:
            choices = choices[half:] if draw(_BIT) else choices[:half]
        return choices[0]

    return drawing.draw(space, pick)


@lru_cache(32)
def _store(key: object) -> list[Candidate]:
    return []


def examples(space: Space, count: int, seed: int) -> list[Candidate]:
    """Claims of one family get the same, and so share the values that are remembered."""
    drawn = _store((repr(replace(space.family, where=None, make=None, strict=False)), count, seed))
    if not drawn:
        # On its own thread, since `given` refuses to be called inside a user's own @given test.
        with ThreadPoolExecutor(1) as thread:
            given = thread.submit(hypothesis.given, _candidates(space)).result()
        collected: dict[Candidate, None] = {}

        def collect(candidate: Candidate) -> None:
            collected[candidate] = None

        hypothesis.seed(seed)(hypothesis.settings(_SETTINGS, max_examples=count)(given(collect)))()
        drawn += collected
    return drawn
