"""Matplotlib figures as inline SVG, the same each time. Nothing here touches pyplot."""

from __future__ import annotations

import hashlib
import re
from contextlib import AbstractContextManager
from io import StringIO
from typing import TYPE_CHECKING, Any

from markupsafe import Markup

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# As in templates/style.css.
TEXT_COLOUR, MUTED, RULE = "#1c2330", "#5a6474", "#d9dde4"
RED, AMBER, GREEN, BLUE = "#b3261e", "#9a5b00", "#1b6e3c", "#1f5fa8"

_WRITING = {"svg.hashsalt": "ssx", "svg.fonttype": "none", "svg.image_inline": True}
_LOOK = {
    "font.size": 9,
    "text.color": TEXT_COLOUR,
    "text.parse_math": False,  # a dollar sign in a name stays one
    "axes.edgecolor": MUTED,
    "axes.labelcolor": MUTED,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "xtick.color": MUTED,
    "ytick.color": MUTED,
    "grid.color": RULE,
    "legend.frameon": False,
}


def style() -> AbstractContextManager[Any]:
    """The report's look, whatever a matplotlibrc says. Build a figure and call `svg` inside it."""
    import matplotlib

    defaults = {key: v for key, v in matplotlib.rcParamsDefault.items() if key != "backend"}
    settings: Any = defaults | _LOOK
    return matplotlib.rc_context(settings)


def svg(figure: Figure) -> Markup:
    """The figure as an element whose ids clash with those of no other figure."""
    import matplotlib

    stream = StringIO()
    metadata = dict.fromkeys(("Creator", "Date", "Format", "Type"))
    with matplotlib.rc_context(_WRITING):  # type: ignore[arg-type]
        figure.savefig(stream, format="svg", metadata=metadata, transparent=True)
    text = stream.getvalue()
    # Matplotlib's own style sheet says "*", which would reach the whole page.
    text = re.sub(r"<style.*?</style>", "", text[text.index("<svg") :], flags=re.DOTALL)
    prefix = "f" + hashlib.sha256(text.encode()).hexdigest()[:8]

    def renamed(tag: re.Match[str]) -> str:
        bare = re.sub(r' ?font-family: [^;"]*;?', "", tag[0])  # so that text takes the page's font
        return re.sub(r'( id="|href="#|url\(#)', rf"\g<1>{prefix}-", bare)

    text = re.sub(r"<[^>]*>", renamed, text)
    return Markup(text.replace("<svg", '<svg class="plot" role="img"', 1))
