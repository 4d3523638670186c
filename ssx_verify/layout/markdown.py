"""Blocks as Markdown, in which no text can turn into markup."""

import re
from collections.abc import Iterable

from ssx_verify.layout.blocks import Block, Fold, Table, Tree
from ssx_verify.layout.text import tree_lines
from ssx_verify.model.display import Rows


def escaped(text: str) -> str:
    """One line that reads as it is written, wherever it stands."""
    inline = re.sub(r"[\\`*_<>|$&~]|(?<=\])[(:\[]", r"\\\g<0>", " ".join(text.split()))
    return re.sub(r"^(\d*)([#+=-]|(?<=\d)[.)](?= ))", r"\1\\\2", inline)


def as_markdown(blocks: Iterable[Block], folds: bool = True) -> str:
    """Without `folds`, what a page would fold away is left out."""
    return "\n\n".join(_block(b) for b in blocks if folds or not isinstance(b, Fold))


def _block(block: Block) -> str:
    match block:
        case Table(header, rows, total):
            return markdown_table(
                [list(map(escaped, row)) for row in (header, *rows, total) if row]
            )
        case Tree():
            drawn = "\n".join(tree_lines(block))
            fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", drawn))])
            return f"{fence}text\n{drawn}\n{fence}"
        case Fold(title, blocks):
            return f"*{escaped(title)}.*\n\n{as_markdown(blocks)}"
    return escaped(block)


def markdown_table(rows: Rows) -> str:
    """The first row is the header. The cells are Markdown already."""
    cells = ([re.sub(r"(?<!\\)\|", r"\\|", cell) for cell in row] for row in rows)
    header, *body = (f"| {' | '.join(row)} |" for row in cells)
    return "\n".join([header, "|---" * len(rows[0]) + "|", *body])
