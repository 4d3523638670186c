"""A paper's words, for a page or for Markdown.

If the paper is `typeset`, LaTeX stands between dollar signs and ids between backticks. Any other
text has no markup, and gains none.
"""

import re
import textwrap
from collections.abc import Callable, Mapping
from functools import cache
from html import unescape
from xml.etree.ElementTree import Element, tostring

from markupsafe import Markup, escape

_MARKED = re.compile(r"(\$[^$]+\$|`[^`]+`)")
_PUNCTUATED = re.compile(r"<math>(?:(?!</math>).)*</math>[.,;:)]+")
_BREAK_AFTER = {*"=<>+,", "≤", "≥", "≠", "→", "\N{MINUS SIGN}"}
_UNBROKEN = 6  # a line breaks only with more symbols than this on either side
_NUMBER = r"\w\.\d+"
_SEVERAL = re.compile(rf"(\w+)s ({_NUMBER}(?:(?:, | and | to ){_NUMBER})+)")
# A name in a program's notation: a letter or a Greek word, with any subscript and exponent.
_GROUP = r"(?:\([^()]*\)|\w+)"
_SYMBOL = re.compile(
    rf"(?<![\w'.])(exp\([^()]*\)|(?:eps|tau|alpha|gamma|ALG|[b-zB-HJ-Z])'?"
    rf"(?:\[[^]]*\]|_{_GROUP})?(?:\^{_GROUP})?)(?!\w|\.\w)"
)


def with_formulas(text: str) -> str:
    """A comparison's words, marked up: "x[i, tau]/2" becomes "$x_{i, \\tau}$/2"."""

    def formula(match: re.Match[str]) -> str:
        latex = re.sub(r"^exp\(", "e^(", match[0])
        latex = re.sub(r"^([a-z])\[(.*)\]", r"\1_(\2)", latex)
        latex = re.sub(r"([_^])(?:\(([^()]*)\)|(\w+))", r"\1{\2\3}", latex)
        latex = re.sub(r"(eps|tau|alpha|gamma)(?![a-z])", r"\\\1 ", latex)
        return "$" + latex.replace(r"\eps", r"\epsilon").strip() + "$"

    for sign, typeset in {"<=": "≤", ">=": "≥", " - ": " \N{MINUS SIGN} ", "*e": " e"}.items():
        text = text.replace(sign, typeset)
    return _SYMBOL.sub(formula, text)


def _convert(
    text: str, words: Callable[[str], str], math: Callable[[str], str], code: Callable[[str], str]
) -> str:
    def piece(index: int, part: str) -> str:
        return {"$": math, "`": code}[part[0]](part[1:-1]) if index % 2 else words(part)

    return "".join(piece(index, part) for index, part in enumerate(_MARKED.split(text)))


def linked(text: str, anchors: Mapping[str, str]) -> Markup:
    """Plain text in which each of these statements is a link, in "Lemmas 1.1 and 1.2" too."""

    def link(name: str, shown: str) -> str:
        return f'<a href="#{anchors[name]}">{shown}</a>' if name in anchors else shown

    def several(match: re.Match[str]) -> str:
        return re.sub(_NUMBER, lambda number: link(f"{match[1]} {number[0]}", number[0]), match[0])

    names = "|".join(map(re.escape, sorted(anchors, key=len, reverse=True))) or "(?!)"
    parts = re.split(rf"(?<!\w)({names})(?!\w|\.\d)", text)
    pieces = (
        link(part, escape(part)) if index % 2 else _SEVERAL.sub(several, str(escape(part)))
        for index, part in enumerate(parts)
    )
    return Markup("".join(pieces))


def ledger_html(text: str, statements: Mapping[str, str], ids: Mapping[str, object]) -> Markup:
    """With typeset mathematics, and links to these statements and claims."""

    def code(name: str) -> Markup:
        shape = '<a href="#{0}"><code>{0}</code></a>' if name in ids else "<code>{0}</code>"
        return Markup(shape).format(name)

    # A browser would break the line between a formula and its comma.
    html = _convert(text, lambda words: linked(words, statements), mathml, code)
    return Markup(_PUNCTUATED.sub(r'<span class="unbroken">\g<0></span>', html))


@cache
def mathml(latex: str) -> Markup:
    """The formula in pieces, since a browser never breaks a line inside a <math> element."""
    from latex2mathml.converter import convert_to_element

    (row,) = convert_to_element(latex)
    for element in row.iter():
        # The converter leaves entities in its text, and does not escape what \text{} holds.
        element.text = element.text and unescape(element.text)
        if element.text in ("/", "|") and element.tag == "mo":
            element.attrib |= {"lspace": "0", "rspace": "0"}
        elif element.tag == "msup" and unescape(element[1].text or "") == "\N{PRIME}":
            element.tag = "mrow"  # the glyph is raised already
        elif element.text == "Pr":
            element.attrib |= {"lspace": "0.1em", "rspace": "0"}
    pieces = [Element("math")]
    for index, element in enumerate(row, 1):
        pieces[-1].append(element)
        shorter = min(len(list(pieces[-1].iter())), sum(len(list(e.iter())) for e in row[index:]))
        if element.text in _BREAK_AFTER and shorter > _UNBROKEN:
            element.set("form", "infix")
            pieces.append(Element("math"))
    written = (tostring(piece, "unicode", short_empty_elements=False) for piece in pieces)
    return Markup("<wbr>".join(written))


def ledger_markdown(text: str, math: str = "${}$") -> str:
    """`math` is how the reader's Markdown marks a formula."""
    return _convert(
        text,
        words=lambda words: re.sub(r"([\\*_<\[\]])", r"\\\1", words),
        math=lambda latex: math.format(re.sub(r"<(?=\S)", "< ", latex.strip())),
        code="`{}`".format,
    )


def fenced(*lines: str) -> str:
    """Anyone's text as a block of Markdown in which nothing is a link, a tag or a formula."""
    text = "\n".join(textwrap.fill(line, 90, break_on_hyphens=False) for line in lines)
    fence = "`" * max([3, *(len(run) + 1 for run in re.findall(r"`+", text))])
    return f"{fence}text\n{text}\n{fence}"
