"""Distributions and tables, as people read them."""

from collections.abc import Sequence
from fractions import Fraction
from html import escape

from reference.distribution import Distribution
from ssx_verify.model.rationals import approximate, write


def describe(distribution: Distribution) -> str:
    """Such as "2 (1/4), never (3/4)": each time, then its probability."""
    parts = [(write(time), mass) for time, mass in distribution.table if mass]
    if distribution.hazard:
        tail = f"{write(distribution.hazard)} a step after {distribution.last}"
        parts.append((tail, distribution.leftover))
    elif distribution.leftover:
        parts.append(("never", distribution.leftover))
    return ", ".join(text if mass == 1 else f"{text} ({write(mass)})" for text, mass in parts)


def short(number: Fraction | int) -> str:
    """The number in full if that is easy to read, and otherwise its leading digits."""
    if max(abs(number.numerator), number.denominator) < 10**9:
        return write(number)
    return f"≈ {approximate(number)}"


def html_text(text: str) -> str:
    """Text that stays text. A span keeps a notebook from reading $...$ as mathematics."""
    return escape(text).replace("$", "<span>$</span>")


def html_table(rows: Sequence[Sequence[str]], caption: str = "") -> str:
    """The first row is the header."""

    def line(row: Sequence[str], tag: str) -> str:
        cells = "".join(f'<{tag} style="text-align:left">{html_text(cell)}</{tag}>' for cell in row)
        return f"<tr>{cells}</tr>"

    title = f"<caption>{html_text(caption)}</caption>" if caption else ""
    body = "".join(line(row, "td") for row in rows[1:])
    return f"<table>{title}<thead>{line(rows[0], 'th')}</thead><tbody>{body}</tbody></table>"


def text_table(rows: Sequence[Sequence[str]]) -> str:
    """The same table in aligned columns."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)
