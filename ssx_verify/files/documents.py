"""JSON as this product reads it: decimals stay exact, and no mistake passes in silence."""

import json
import re
import warnings
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from decimal import Decimal
from difflib import get_close_matches
from typing import Any

from ssx_verify.files.text import FilePath, read_text
from ssx_verify.model.errors import InputError, LimitError, Note
from ssx_verify.model.rationals import quote, whole

FORMAT = 1
MOST_BYTES = 50_000_000
MOST_DEPTH = 50

# A string (with its colon, if it is a key) or a bracket. An unclosed string runs to the end.
_TOKEN = re.compile(r'("(?:[^"\\]++|\\.)*+"?)(\s*+:)?|[\[\]{}]', re.DOTALL)


@contextmanager
def at(place: object) -> Iterator[None]:
    """Put `place` in front of any error or note from the block."""
    with warnings.catch_warnings(record=True) as notes:
        warnings.simplefilter("always", Note)
        try:
            yield
        except LimitError as error:
            raise LimitError(f"{place}: {error.problem}", error.remedies) from None
        except InputError as error:
            raise type(error)(f"{place}: {error}") from None
    for note in notes:
        warnings.warn(f"{place}: {note.message}", note.category, stacklevel=3)


def read_json(path: FilePath) -> Any:
    text = read_text(path, MOST_BYTES)
    with at(path):
        return parse_json(text)


def parse_json(text: str) -> Any:
    """Decimals come back as Decimal. NaN and Infinity do too, to be refused where they stand."""
    try:
        _check_structure(text)
        return json.loads(text, parse_float=_number, parse_int=_number, parse_constant=Decimal)
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise InputError(f"{place}: {_cause(text, error)}") from None


def _cause(text: str, error: json.JSONDecodeError) -> str:
    here = text[error.pos : error.pos + 1]
    if here in ("]", "}") and text[: error.pos].rstrip().endswith(","):
        return "JSON allows no comma before a closing bracket"
    hints = {"/": "allows no comments", "#": "allows no comments", "`": "has no code fence"}
    hints |= dict.fromkeys("'\u2018\u201c", 'needs plain double quotes, "')
    return f"JSON {hints[here]}" if here in hints else error.msg


def _number(text: str) -> int | Decimal | str:
    if len(text) < 19 and text.lstrip("-").isdigit():
        return int(text)
    try:
        return Decimal(text)
    except ArithmeticError:  # an exponent too large even for Decimal
        return text


def _check_structure(text: str) -> None:
    """The json module overflows on deep nesting, and keeps the last of two equal keys."""
    open_brackets: list[set[str]] = []
    for token in _TOKEN.finditer(text):
        if token[0] in ("[", "{"):
            open_brackets.append(set())
            if len(open_brackets) > MOST_DEPTH:
                message = f"brackets are nested more than {MOST_DEPTH} deep"
                raise json.JSONDecodeError(message, text, token.start())
        elif token[0] in ("]", "}"):
            del open_brackets[-1:]
        elif token[2] and open_brackets:
            key = json.decoder.scanstring(text, token.start() + 1)[0]  # type: ignore[attr-defined]
            if key in open_brackets[-1]:
                message = f"the key {quote(key)} is given twice"
                raise json.JSONDecodeError(message, text, token.start())
            open_brackets[-1].add(key)


def suggest(word: str, known: Collection[str]) -> str:
    """The end of a message about an unknown word: the closest known one, or a few of them."""
    if guess := get_close_matches(word.strip().lower()[:100], list(known), n=1):
        return f'did you mean "{guess[0]}"?'
    return f"expected one of {', '.join(known)}" if len(known) <= 15 else "nothing like it is known"


def table_of(document: Any, required: Collection[str], optional: Collection[str]) -> dict[str, Any]:
    """The document, once it is known to be an object with just these keys."""
    if not isinstance(document, Mapping):
        raise InputError(f"expected an object in braces, got {quote(document)}")
    if "format" in optional and whole(document.get("format", FORMAT), "format", 1) > FORMAT:
        raise InputError(
            f"format: {quote(document['format'])} is newer than this release reads ({FORMAT}); "
            "upgrade ssx-verify"
        )
    known = [*required, *optional]
    for key in document:
        if key not in known:
            raise InputError(f"unknown key {quote(key)}; {suggest(str(key), known)}")
    for key in required:
        if key not in document:
            raise InputError(f'the key "{key}" is missing')
    return dict(document)


def to_json(document: Any) -> str:
    return json.dumps(document, indent=2, allow_nan=False) + "\n"
