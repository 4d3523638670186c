"""Blocks as HTML, for the report and for notebooks."""

from collections.abc import Iterable

from ssx_verify.layout.blocks import Block, Fold, Table, Tree
from ssx_verify.layout.pictures import picture
from ssx_verify.layout.words import unbroken
from ssx_verify.model.display import html_table, html_text

# It names no colour but a half-transparent grey, so that it suits a dark notebook too.
STYLE = """\
.ssx-working { text-align: left; overflow-wrap: anywhere; }
.ssx-working p { margin: .35em 0; }
.ssx-working .steps { columns: 30em; column-gap: 2.5em; }
.ssx-working section { padding: .5em 0; break-inside: avoid; }
.ssx-working .title { font-weight: 600; break-after: avoid; }
.ssx-working .wide { overflow-x: auto; }
.ssx-working table { margin: .3em 0; font-size: inherit; table-layout: auto; }
.ssx-working .wide :is(th, td) { padding: .15em .9em .15em 0; text-align: left; \
vertical-align: top; overflow-wrap: normal; }
.ssx-working tfoot { font-weight: 600; }
.ssx-working summary { cursor: pointer; }
.ssx-working details > div { padding-left: .8em; border-left: 2px solid #8884; }
.ssx-working .conclusion { padding: .3em .8em; background: #8882; break-inside: avoid; }
"""


def as_html(blocks: Iterable[Block]) -> str:
    return "".join(map(_block, blocks))


def _block(block: Block) -> str:
    match block:
        case Table(header, rows, total):
            cells = [list(map(unbroken, row)) for row in (header, *rows)]
            return f'<div class="wide">{html_table(cells, total=total)}</div>'
        case Tree():
            return f'<div class="wide">{picture(block)}</div>'
        case Fold(title, blocks):
            summary = f"<summary>{html_text(title)}</summary>"
            return f"<details>{summary}<div>{as_html(blocks)}</div></details>"
    return f"<p>{html_text(unbroken(block))}</p>"
