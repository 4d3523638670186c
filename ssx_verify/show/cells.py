"""Notebooks that come out the same each time, and Python source for their cells."""

import json
from collections.abc import Iterable
from dataclasses import dataclass, field
from hashlib import sha256
from typing import Any, Literal

import nbformat

from ssx_verify.explain.writing import bracketed

_METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python"},
}


@dataclass(frozen=True)
class NotebookCell:
    """`output` is known without running the code: the text that it prints, or what it shows."""

    kind: Literal["markdown", "code"]
    source: str
    output: Any = field(default="", compare=False)


def markdown(*paragraphs: str) -> NotebookCell:
    return NotebookCell("markdown", "\n\n".join(filter(None, paragraphs)))


def code(*lines: str, output: Any = "") -> NotebookCell:
    return NotebookCell("code", "\n".join(lines), output)


def notebook(cells: Iterable[NotebookCell]) -> nbformat.NotebookNode:
    """nbformat would draw each cell's id at random."""
    v4: Any = nbformat.v4
    make = {"markdown": v4.new_markdown_cell, "code": v4.new_code_cell}
    made = []
    for index, cell in enumerate(cells):
        id = sha256(ascii((index, cell.source)).encode()).hexdigest()[:10]
        made.append(make[cell.kind](cell.source, id=id))
        if not isinstance(cell.output, str):
            forms = {"text/plain": repr(cell.output), "text/html": cell.output._repr_html_()}
            made[-1].outputs = [v4.new_output("display_data", forms)]
        elif cell.output:
            made[-1].outputs = [v4.new_output("stream", text=f"{cell.output}\n")]
    document: nbformat.NotebookNode = v4.new_notebook(cells=made, metadata=_METADATA)
    return document


def notebook_text(made: nbformat.NotebookNode) -> str:
    v4: Any = nbformat.v4
    return f"{v4.writes(made)}\n"


def literal(document: Any) -> str:
    """A JSON document as Python, with an entry to a line wherever one line is too short."""
    if isinstance(document, dict):
        return bracketed("{", (f"{literal(k)}: {literal(v)}" for k, v in document.items()), "}", 12)
    if isinstance(document, list):
        return bracketed("[", map(literal, document), "]")
    is_plain = isinstance(document, str) and document.isprintable()
    return json.dumps(document, ensure_ascii=False) if is_plain else ascii(document)


def quoted(source: str) -> str:
    """A file's text as one string literal, in which it still reads as the file does."""
    spelt = (
        c if c in "\n\t" or (c.isprintable() and c != "\\") else ascii(c)[1:-1] for c in source
    )
    return "'''\\\n" + "".join(spelt).replace("'''", r"\'\'\'").removesuffix("\n") + "\n'''"
