"""Blocks as HTML, for the report and for notebooks."""

from collections.abc import Iterable, Sequence

from ssx_verify.layout.blocks import Block, Fold, Table, Tree
from ssx_verify.layout.pictures import picture
from ssx_verify.layout.words import unbroken
from ssx_verify.model.display import html_text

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
.ssx-working .wide .long { min-width: 12em; }
.ssx-working tfoot { font-weight: 600; }
.ssx-working summary { cursor: pointer; }
.ssx-working details > div { padding-left: .8em; border-left: 2px solid #8884; }
.ssx-working .conclusion { padding: .3em .8em; background: #8882; break-inside: avoid; }
"""
LONG = 36  # characters of a cell that would sooner scroll than be squeezed


def as_html(blocks: Iterable[Block]) -> str:
    return "".join(map(_block, blocks))


def _block(block: Block) -> str:
    match block:
        case Table(header, rows, total):
            body = "".join(_row(cells, "td") for cells in rows)
            foot = f"<tfoot>{_row(total, 'td')}</tfoot>" if total else ""
            table = f"<thead>{_row(header, 'th')}</thead><tbody>{body}</tbody>{foot}"
            return f'<div class="wide"><table>{table}</table></div>'
        case Tree():
            return f'<div class="wide">{picture(block)}</div>'
        case Fold(title, blocks):
            summary = f"<summary>{html_text(title)}</summary>"
            return f"<details>{summary}<div>{as_html(blocks)}</div></details>"
    return f"<p>{html_text(unbroken(block))}</p>"


def _row(cells: Sequence[str], tag: str) -> str:
    def cell(text: str) -> str:
        opening = f'{tag} class="long"' if len(text) > LONG else tag
        return f"<{opening}>{html_text(unbroken(text))}</{tag}>"

    return f"<tr>{''.join(map(cell, cells))}</tr>"
