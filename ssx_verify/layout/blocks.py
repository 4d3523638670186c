"""The parts of an explanation. All their text is plain: whoever lays them out escapes it."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple


@dataclass
class Table:
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    total: Sequence[str] = ()  # a last row that sums up the others


class Line(NamedTuple):
    text: str
    tone: Literal["plain", "strong", "quiet"] = "plain"


@dataclass
class Tree:
    """A box of lines. `edge` labels the branch that leads to it."""

    lines: list[Line]
    edge: str = ""
    children: list["Tree"] = field(default_factory=list)


@dataclass
class Fold:
    """Detail that a page shows only on request."""

    title: str
    blocks: Sequence["Block"]


Block = str | Table | Tree | Fold  # a str is a paragraph


def document(block: Block) -> dict[str, Any]:
    """The block as JSON."""
    match block:
        case Table(header, rows, total):
            return {"header": list(header), "rows": [list(row) for row in (*rows, total) if row]}
        case Tree(lines, edge, children):
            below = [document(child) for child in children]
            return {"edge": edge, "lines": [line.text for line in lines], "children": below}
        case Fold(title, blocks):
            return {"title": title, "blocks": [document(inner) for inner in blocks]}
    return {"text": block}
