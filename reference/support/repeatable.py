"""The test that a user's function depends on its arguments alone.

An exact value asks a policy each question once and trusts the answer. That is wrong for a policy
that draws random numbers or keeps state, so the questions are put again, in other orders.
"""

from collections.abc import Callable, Hashable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from random import Random
from typing import NamedTuple, TypeVar

from reference.support.errors import LimitError, PolicyError

Question = TypeVar("Question", bound=Hashable)


class Scrutiny(NamedTuple):
    """Every question is put again in each of `rounds`, or in fewer if that passes `questions`."""

    rounds: int
    questions: int


SEARCHING = Scrutiny(rounds=2, questions=0)  # a search calls the policy on many instances anyway
ORDINARY = Scrutiny(rounds=200, questions=1_000)
CONFIRMING = Scrutiny(rounds=5_000, questions=20_000)

_scrutiny: ContextVar[Scrutiny] = ContextVar("scrutiny", default=ORDINARY)


@contextmanager
def scrutiny(level: Scrutiny) -> Iterator[None]:
    token = _scrutiny.set(level)
    try:
        yield
    finally:
        _scrutiny.reset(token)


def whereabouts(function: object) -> str:
    """Such as "mine.py:12: last_first"."""
    function = getattr(function, "func", function)  # inside a functools.partial
    name = getattr(function, "__name__", type(function).__name__)
    for candidate in (function, type(function).__call__):
        if code := getattr(candidate, "__code__", None):
            return f"{code.co_filename}:{code.co_firstlineno}: {name}"
    return name


def require_repeatable(
    function: object,
    ask: Callable[[Question], object],
    answers: Mapping[Question, object],
    describe: Callable[[Question], str],
    advice: str,
    share: int = 1,
) -> None:
    """Raise a PolicyError at the function's line unless `ask` gives each of the answers again.

    It puts one in `share` of the usual number of questions.
    """
    level, shuffler = _scrutiny.get(), Random(0)
    questions = list(reversed(list(answers)))
    rounds = min(
        level.rounds, max(SEARCHING.rounds, level.questions // share // max(1, len(questions)))
    )
    for _ in range(rounds):
        for question in questions:
            try:
                same = ask(question) == answers[question]
            except LimitError:
                raise
            except Exception:  # it answered before, so an error now is another answer
                same = False
            if not same:
                raise PolicyError(
                    f"{whereabouts(function)}: it answers differently when asked again "
                    f"{describe(question)}, so it has no exact value. It must depend on its "
                    f"arguments alone: {advice}"
                )
        shuffler.shuffle(questions)
