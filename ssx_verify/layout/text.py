"""Blocks as text that fits 80 columns."""

import textwrap
from collections.abc import Iterable, Iterator, Sequence
from itertools import zip_longest

from ssx_verify.layout import words
from ssx_verify.layout.blocks import Block, Fold, Table, Tree

WIDTH = 80
NARROWEST = 30  # a deep tree stops indenting here


def as_text(blocks: Iterable[Block], indent: int = 0, width: int = WIDTH) -> str:
    """A fold is shown open, since a terminal cannot unfold it."""
    return "\n\n".join(_block(block, indent, width) for block in blocks)


def _block(block: Block, indent: int, width: int) -> str:
    room = width - indent
    match block:
        case Table():
            lines = list(_table(block, room))
        case Tree():
            lines = list(tree_lines(block, room))
        case Fold(title, blocks):
            return f"{_block(f'{title}:', indent, width)}\n\n{as_text(blocks, indent + 2, width)}"
        case _:
            lines = wrapped(block, room)
    return "\n".join((" " * indent + line).rstrip() for line in lines)


def wrapped(text: str, width: int, hanging: str = "") -> list[str]:
    """Lines of at most that width."""
    joined = words.unbroken(text)
    lines = textwrap.wrap(joined, width, subsequent_indent=hanging, break_on_hyphens=False)
    return [line.replace(words.UNBROKEN, " ") for line in lines]


def _table(table: Table, room: int) -> Iterator[str]:
    rows = [table.header, *table.rows, *filter(None, [table.total])]
    widths = [max(1, *map(len, column)) for column in zip(*rows, strict=True)]
    widths = [min(width, room) for width in widths]
    while sum(widths) + 2 * (len(widths) - 1) > room and max(widths) > 3:
        widths[widths.index(max(widths))] -= 1

    def row(cells: Sequence[str]) -> Iterator[str]:
        columns = (wrapped(c, w, " " * (w > 3)) for c, w in zip(cells, widths, strict=True))
        for pieces in zip_longest(*columns, fillvalue=""):
            yield "  ".join(map(str.ljust, pieces, widths))

    rule = "  ".join("-" * width for width in widths)
    yield from (*row(table.header), rule)
    for cells in table.rows:
        yield from row(cells)
    if table.total:
        yield from (rule, *row(table.total))


def tree_lines(tree: Tree, room: int = WIDTH) -> Iterator[str]:
    first, *others = (line.text for line in tree.lines)
    for text in (f"{tree.edge}: {first}" if tree.edge else first, *others):
        yield from wrapped(text, room, "  ")
    for child in tree.children:
        lead, below = "+- ", "   " if child is tree.children[-1] else "|  "
        if room <= NARROWEST:
            lead = below = ""
        for line in tree_lines(child, room - len(lead)):
            yield lead + line
            lead = below
