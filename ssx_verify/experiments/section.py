"""A titled table of text, which the terminal, the page and notebooks all show."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ssx_verify.model.display import html_table


class TitledTable(NamedTuple):
    """`table` is set on a section that stands for one of the paper's tables."""

    title: str
    note: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    table: int | None = None

    def html(self) -> str:
        return html_table([self.header, *self.rows], f"{self.title}. {self.note}")


def rows_left_out(reasons: Mapping[str, int]) -> str:
    listed = "; ".join(f"{reason}: {count:,}" for reason, count in reasons.items())
    return f"Rows left out: {sum(reasons.values()):,}{f' ({listed})' if listed else ''}."
