"""Markdown in which no text can turn into markup."""

import re

from ssx_verify.model.display import Rows


def escaped(text: str) -> str:
    """One line that reads as it is written, wherever it stands."""
    inline = re.sub(r"[\\`*_<>|$&~]|(?<=\])[(:\[]", r"\\\g<0>", " ".join(text.split()))
    return re.sub(r"^(\d*)([#+=-]|(?<=\d)[.)](?= ))", r"\1\\\2", inline)


def markdown_table(rows: Rows) -> str:
    """The first row is the header. The cells are Markdown already."""
    cells = ([re.sub(r"(?<!\\)\|", r"\\|", cell) for cell in row] for row in rows)
    header, *body = (f"| {' | '.join(row)} |" for row in cells)
    return "\n".join([header, "|---" * len(rows[0]) + "|", *body])
