"""The test that a user's function depends on its arguments alone.

An exact value asks a policy each question once and trusts the answer. That is wrong for a policy
that draws random numbers or keeps state, so the questions are put again, in other orders.
"""

from collections.abc import Callable, Hashable, Mapping
from random import Random
from typing import TypeVar

from ssx_verify.model.context import Purpose, current
from ssx_verify.model.errors import LimitError, PolicyError

Question = TypeVar("Question", bound=Hashable)

# Every question is put again in so many rounds, or in fewer if that passes so many questions.
ROUNDS_AND_QUESTIONS = {
    Purpose.ASKING: (200, 1_000),
    Purpose.CHECKING: (200, 1_000),
    Purpose.SEARCHING: (1, 0),  # it calls the function on many instances anyway
    Purpose.CONFIRMING: (5_000, 20_000),
}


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
    most_rounds, most_questions = ROUNDS_AND_QUESTIONS[current().purpose]
    questions = list(reversed(list(answers)))
    affordable = most_questions // share // max(1, len(questions))
    for number in range(min(most_rounds, max(2, affordable))):
        if number:
            Random(number).shuffle(questions)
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
