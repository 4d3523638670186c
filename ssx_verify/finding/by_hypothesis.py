"""Hypothesis as the one who makes the choices of `drawing`."""

import sys
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from random import Random
from tempfile import TemporaryDirectory
from typing import Any, TypeVar
from unittest.mock import patch

import hypothesis
from hypothesis import configuration
from hypothesis import strategies as st

from ssx_verify.finding import drawing
from ssx_verify.finding.space import Candidate, Space

T = TypeVar("T")

MOST_RUNS = 3
# Hypothesis mixes in constants from whatever modules are imported, but none below this size.
# Drawing only such small integers keeps a seed meaningful from one program to the next.
_SMALL = 100
_INDEX = {size: st.integers(0, size - 1) for size in range(2, _SMALL + 1)}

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


def picker(draw: st.DrawFn) -> drawing.Pick:
    def pick(choices: Sequence[T], /) -> T:
        while len(choices) > _SMALL:
            half = len(choices) // 2
            choices = choices[half:] if draw(st.booleans()) else choices[:half]
        return choices[draw(_INDEX[len(choices)])] if len(choices) > 1 else choices[0]

    return pick


@st.composite
def candidates(draw: st.DrawFn, space: Space) -> Candidate:
    return drawing.draw(space, picker(draw))


def explore(
    space: Space,
    score: Callable[[Candidate], float],
    is_over: Callable[[], bool],
    examples: int,
    random: Random,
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
    with _private_storage(), _no_scan_for_constants(), suppress(_Leave):
        for _ in range(MOST_RUNS):
            test = _given(candidates(space))(probe)
            hypothesis.seed(random.getrandbits(64))(settings(test))()
    if errors:
        raise errors[0]


def _given(cases: st.SearchStrategy[Candidate]) -> Any:
    """`hypothesis.given`, which refuses to be called on a thread that is in a user's own @given
    test. Only the decorator is made on another thread; the search runs on the caller's."""
    with ThreadPoolExecutor(1) as thread:
        return thread.submit(hypothesis.given, cases).result()


def _no_scan_for_constants() -> AbstractContextManager[object]:
    """Hypothesis would parse every local module, for over a second, to find numbers that we never
    draw. It has no setting for this, so where its internals differ, the scan stays."""
    providers = sys.modules.get("hypothesis.internal.conjecture.providers")
    known = getattr(providers, "_local_constants", None)
    if known is None or not hasattr(providers, "_get_local_constants"):
        return nullcontext()
    return patch.object(providers, "_get_local_constants", lambda: known)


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
