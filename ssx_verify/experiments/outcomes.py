"""What a call log's outcome column says: who was served, and who hung up."""

import re
from collections.abc import Mapping

from ssx_verify.files.columns import Columns
from ssx_verify.files.documents import suggest
from ssx_verify.files.headers import bare
from ssx_verify.model.errors import InputError
from ssx_verify.model.rationals import quote

SERVED, HUNG_UP, IGNORE, PHANTOM = "served", "hung-up", "ignore", "phantom"
MEANINGS = (SERVED, HUNG_UP, IGNORE)  # those that a user may give to a word
MOST_LISTED = 10

# Without case, spaces or punctuation.
_WORDS = {
    **dict.fromkeys(("agent", "served", "answered", "handled", "connected", "completed"), SERVED),
    **dict.fromkeys(("hang", "hangup", "hungup", "abandon", "abandoned", "missed"), HUNG_UP),
    **dict.fromkeys(("unanswered", "notanswered", "noanswer", "notserved"), HUNG_UP),
    "phantom": PHANTOM,
}
_YES = ("y", "yes", "t", "true", "1")
_NO = ("n", "no", "f", "false", "0")
# "Answered (Y/N)" and "is_abandoned" ask for the outcome. "Answered in 20 s" asks something else.
_QUESTION = re.compile(
    rf"(?:is|was)?(?:call|caller)?({'|'.join(_WORDS)})(?:call)?(?:flag|yn|yesno|tf|truefalse|10|01)?"
)


def read_outcomes(columns: Columns, given: Mapping[str, str]) -> list[str]:
    """Each row's meaning. The `given` meanings of words come before the usual ones."""
    for word, meaning in given.items():
        if meaning not in MEANINGS:
            advice = suggest(str(meaning), MEANINGS)
            raise InputError(f"--outcome {quote(word)}: unknown meaning {quote(meaning)}; {advice}")
    own = {_plain(str(word)): meaning for word, meaning in given.items()}
    answers = _answers(columns.headers["outcome"])
    cells = columns.cells["outcome"]
    meaning_of = {
        cell: own.get(_plain(cell)) or answers.get(_plain(cell)) or _WORDS.get(bare(cell), "")
        for cell in dict.fromkeys(cells)
    }
    if unknown := [cell for cell, meaning in meaning_of.items() if not meaning]:
        raise columns.refuse("outcome", unknown[0], _ask_for_meanings(unknown))
    return [meaning_of[cell] for cell in cells]


def _plain(word: str) -> str:
    """A spreadsheet may write the code 1 as 1.00."""
    return re.sub(r"^(\d+)[.,]0{1,2}$", r"\1", " ".join(word.casefold().split()))


def _answers(header: str) -> dict[str, str]:
    """What yes and no mean under this header, if it tells."""
    question = _QUESTION.fullmatch(bare(header))
    if not question or (yes := _WORDS[question[1]]) == PHANTOM:
        return {}
    no = HUNG_UP if yes == SERVED else SERVED
    return dict.fromkeys(_YES, yes) | dict.fromkeys(_NO, no)


def _ask_for_meanings(unknown: list[str]) -> str:
    first, *others = unknown
    cause = "is not a known outcome"
    if _plain(first) in (*_YES, *_NO):
        cause = "may mean served or hung up under this header"
    elif not first:
        cause = "is an empty outcome, as in a row of totals"
    also = f" Also unknown: {', '.join(map(quote, others[:MOST_LISTED]))}." if others else ""
    flags = ", ".join(quote(f"{first}={meaning}") for meaning in MEANINGS)
    return f"{cause}; give --outcome with one of {flags}.{also}"
