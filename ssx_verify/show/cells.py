"""Notebooks that come out the same each time, and Python source for their cells."""

import json
from collections.abc import Iterable
from hashlib import sha256
from typing import Any, Literal, NamedTuple

import nbformat

_WIDTH = 100
_METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python"},
}


class Cell(NamedTuple):
    kind: Literal["markdown", "code"]
    source: str


def markdown(*paragraphs: str) -> Cell:
    return Cell("markdown", "\n\n".join(filter(None, paragraphs)))


def code(*lines: str) -> Cell:
    return Cell("code", "\n".join(lines))


def notebook(cells: Iterable[Cell]) -> nbformat.NotebookNode:
    """nbformat would draw each cell's id at random."""
    v4: Any = nbformat.v4
    make = {"markdown": v4.new_markdown_cell, "code": v4.new_code_cell}
    made = [
        make[kind](source, id=sha256(ascii((index, source)).encode()).hexdigest()[:10])
        for index, (kind, source) in enumerate(cells)
    ]
    document: nbformat.NotebookNode = v4.new_notebook(cells=made, metadata=_METADATA)
    return document


def notebook_text(made: nbformat.NotebookNode) -> str:
    v4: Any = nbformat.v4
    return f"{v4.writes(made)}\n"


def literal(document: Any, indent: int = 0, used: int = 0) -> str:
    """A JSON document as Python, with an entry to a line wherever one line is too short."""
    if isinstance(document, dict):
        opening, closing = "{}"
        items = [(f"{literal(key)}: ", value) for key, value in document.items()]
    elif isinstance(document, list):
        opening, closing = "[]"
        items = [("", value) for value in document]
    elif isinstance(document, str) and document.isprintable():
        return json.dumps(document, ensure_ascii=False)
    else:
        return ascii(document)
    inner = indent + 4
    entries = [key + literal(value, inner, len(key)) for key, value in items]
    line = opening + ", ".join(entries) + closing
    if "\n" not in line and indent + used + len(line) < _WIDTH:
        return line
    return "\n".join([opening, *(f"{' ' * inner}{e}," for e in entries), " " * indent + closing])


def quoted(source: str) -> str:
    """A file's text as one string literal, in which it still reads as the file does."""
    spelt = (
        c if c in "\n\t" or (c.isprintable() and c != "\\") else ascii(c)[1:-1] for c in source
    )
    return "'''\\\n" + "".join(spelt).replace("'''", r"\'\'\'").removesuffix("\n") + "\n'''"
