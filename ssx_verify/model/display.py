"""Distributions and tables, as people read them."""

from collections.abc import Sequence
from fractions import Fraction
from html import escape

from reference.distribution import Distribution
from ssx_verify.model.rationals import approximate, write

Rows = Sequence[Sequence[str]]
LONG_CELL = 36  # characters of a cell that would sooner scroll than be squeezed


def describe(distribution: Distribution) -> str:
    """Such as "2 (1/4), never (3/4)": each time, then its probability."""
    parts = [(write(time), mass) for time, mass in distribution.table if mass]
    if distribution.hazard:
        tail = f"{write(distribution.hazard)} a step after {distribution.last}"
        parts.append((tail, distribution.leftover))
    elif distribution.leftover:
        parts.append(("never", distribution.leftover))
    return ", ".join(text if mass == 1 else f"{text} ({write(mass)})" for text, mass in parts)


def short(number: Fraction | int, most: int = 9, digits: int = 6) -> str:
    """The number in full if neither of its parts has more than `most` digits; or else rounded."""
    if max(abs(number.numerator), number.denominator) < 10**most:
        return write(number)
    return f"≈ {approximate(number, digits)}"


def html_text(text: str) -> str:
    """Text that stays text. A span keeps a notebook from reading $...$ as mathematics."""
    return escape(text).replace("$", "<span>$</span>")


def html_table(rows: Rows, caption: str = "", total: Sequence[str] = ()) -> str:
    """The first row is the header. A row of one cell spans the table."""

    def line(row: Sequence[str], tag: str) -> str:
        span = f' colspan="{len(rows[0])}"' * (len(row) == 1 < len(rows[0]))
        cells = (
            f'<{tag}{span} style="text-align:left{";min-width:12em" * (len(cell) > LONG_CELL)}">'
            f"{html_text(cell)}</{tag}>"
            for cell in row
        )
        return f"<tr>{''.join(cells)}</tr>"

    title = f"<caption>{html_text(caption)}</caption>" if caption else ""
    body = "".join(line(row, "td") for row in rows[1:])
    foot = f"<tfoot>{line(total, 'td')}</tfoot>" if total else ""
    return f"<table>{title}<thead>{line(rows[0], 'th')}</thead><tbody>{body}</tbody>{foot}</table>"
