"""A tree as inline SVG. It grows downwards and indents, so that it is never wide."""

from html import escape
from math import ceil
from unicodedata import east_asian_width

from ssx_verify.layout.blocks import Line, Tree
from ssx_verify.layout.text import wrapped

# In pixels.
FONT, LINE, PADDING, GAP = 12, 16, 6, 7
STEM = 10  # from a box's left edge to the line that its branches leave
WIDEST, NARROWEST_BOX = 430, 200
_CHARACTER = 7.25  # the font has a fixed width, so a box fits its text in any browser
_TONES = {"plain": "", "strong": ' font-weight="600"', "quiet": ' opacity=".72"'}


def picture(tree: Tree) -> str:
    shapes: list[str] = []
    right, bottom = _draw(tree, 1, 1, shapes)
    width, height = right + 1, bottom + 1
    # On a narrow screen it shrinks by a quarter at most, and then scrolls.
    size = f"display:block;width:100%;max-width:{width}px;min-width:{3 * width // 4}px;height:auto"
    return (
        f'<svg viewBox="0 0 {width} {height}" width="{width}" height="{height}" style="{size}" '
        f'role="group" aria-label="A decision tree" font-size="{FONT}" fill="currentColor" '
        f'font-family="Menlo, Consolas, monospace">{"".join(shapes)}</svg>'
    )


def _draw(tree: Tree, left: int, top: int, shapes: list[str]) -> tuple[int, int]:
    """Add the box and all below it. Return how far right and how far down they reach."""
    characters = int((max(WIDEST - left, NARROWEST_BOX) - 2 * PADDING) / _CHARACTER)
    lines = [Line(part, tone) for text, tone in tree.lines for part in wrapped(text, characters)]
    width = max(_width(line.text) for line in lines) + 2 * PADDING
    height = LINE * len(lines) + PADDING
    colour = "#2f7fd0" if len(tree.lines) > 1 else "#888888"
    shapes.append(
        f'<rect x="{left}" y="{top}" width="{width}" height="{height}" rx="5" '
        f'fill="{colour}" fill-opacity=".1" stroke="{colour}"/>'
    )
    for row, (text, tone) in enumerate(lines, 1):
        shapes.append(_text(text, left + PADDING, top + LINE * row - 1, _TONES[tone]))

    right, bottom, stem = left + width, top + height, left + STEM
    indent = max((_width(child.edge) for child in tree.children), default=0) + 2 * PADDING
    fork = bottom
    for child in tree.children:
        level = bottom + GAP + LINE
        shapes.append(f'<path d="M{stem} {fork}V{level}h{indent}" fill="none" stroke="#888"/>')
        shapes.append(_text(child.edge, stem + PADDING, level - 4, ""))
        reach, bottom = _draw(child, stem + indent, bottom + GAP, shapes)
        right, fork = max(right, reach), level
    return right, bottom


def _width(text: str) -> int:
    columns = sum(2 if east_asian_width(character) in "WF" else 1 for character in text)
    return ceil(_CHARACTER * columns)


def _text(text: str, x: int, y: int, attributes: str) -> str:
    # An element of its own keeps a notebook from reading $...$ as mathematics.
    safe = escape(text).replace("$", "<tspan>$</tspan>")
    return f'<text x="{x}" y="{y}"{attributes}>{safe}</text>'
