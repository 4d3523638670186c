"""Blocks as Markdown, in which no text can turn into markup."""

import re
from collections.abc import Iterable, Sequence

from ssx_verify.layout.blocks import Block, Fold, Table, Tree
from ssx_verify.layout.text import tree_lines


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
            body = (_row(cells) for cells in (*rows, total) if cells)
            return "\n".join([_row(header), "|---" * len(header) + "|", *body])
        case Tree():
            drawn = "\n".join(tree_lines(block))
            fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", drawn))])
            return f"{fence}text\n{drawn}\n{fence}"
        case Fold(title, blocks):
            return f"*{escaped(title)}.*\n\n{as_markdown(blocks)}"
    return escaped(block)


def _row(cells: Sequence[str]) -> str:
    return f"| {' | '.join(map(escaped, cells))} |"
