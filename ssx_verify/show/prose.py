"""A claim's words, for a page or for Markdown.

In the ledger, LaTeX stands between dollar signs and ids between backticks. Anyone else's text
has no markup, and gains none.
"""

import re
import textwrap
from collections.abc import Callable, Container, Iterable, Iterator, Sequence
from functools import cache
from html import unescape
from xml.etree.ElementTree import Element, tostring

from markupsafe import Markup, escape

_MARKED = re.compile(r"(\$[^$]+\$|`[^`]+`)")
_ID = r"`[a-z0-9]+(?:-[a-z0-9]+)+`"
_SENTENCE_END = re.compile(r"\$[^$]+\$|\b(?:Eqs?|al|e\.g|i\.e|i\.i\.d)\.|([.?!])(?= [^a-z])")
_PUNCTUATED = re.compile(r"<math>(?:(?!</math>).)*</math>[.,;:)]+")
_BREAK_AFTER = {*"=<>+,", "≤", "≥", "≠", "→", "\N{MINUS SIGN}"}
_UNBROKEN = 6  # a line breaks only with more symbols than this on either side


def first_sentence(text: str) -> str:
    return next((text[: end.end()] for end in _SENTENCE_END.finditer(text) if end[1]), text)


def sentences(text: str) -> Iterator[str]:
    while text:
        yield (first := first_sentence(text))
        text = text.removeprefix(first).lstrip()


def new_sentences(texts: Iterable[str], after: str = "") -> str:
    """The texts in a row, less each sentence that is repeated or stands in `after`."""
    distinct = dict.fromkeys(sentence for text in texts for sentence in sentences(text))
    return " ".join(sentence for sentence in distinct if sentence not in after)


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"


def listed(items: Sequence[str], joint: str = "and") -> str:
    """Such as "1, 2 and 3"."""
    return f"{', '.join(items[:-1])} {joint} {items[-1]}" if len(items) > 1 else "".join(items)


def without_ids(text: str) -> str:
    """For a reader who has only the paper. A pointer goes, and any other id gives way to words."""
    text = re.sub(rf" \((?:see )?{_ID}\)|[:;,] see {_ID}(?: and {_ID})*(?=\.)", "", text)
    return re.sub(_ID, "a related check", text)


def _convert(
    text: str, words: Callable[[str], str], math: Callable[[str], str], code: Callable[[str], str]
) -> str:
    def piece(index: int, part: str) -> str:
        return {"$": math, "`": code}[part[0]](part[1:-1]) if index % 2 else words(part)

    return "".join(piece(index, part) for index, part in enumerate(_MARKED.split(text)))


def ledger_html(text: str, linked: Container[str] = ()) -> Markup:
    """With typeset mathematics, and a link for each id in `linked`."""

    def code(name: str) -> Markup:
        shape = '<a href="#{0}"><code>{0}</code></a>' if name in linked else "<code>{0}</code>"
        return Markup(shape).format(name)

    # A browser would break the line between a formula and its comma.
    html = _convert(text, escape, mathml, code)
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


def ledger_markdown(text: str, math: str = "${}$", code: Callable[[str], str] | None = None) -> str:
    """`math` is how the reader's Markdown marks a formula, and `code` may turn an id to a link."""
    return _convert(
        text,
        words=lambda words: re.sub(r"([\\*_<\[\]])", r"\\\1", words),
        math=lambda latex: math.format(re.sub(r"<(?=\S)", "< ", latex.strip())),
        code=code or "`{}`".format,
    )


def fenced(*lines: str) -> str:
    """Anyone's text as a block of Markdown in which nothing is a link, a tag or a formula."""
    text = "\n".join(textwrap.fill(line, 90, break_on_hyphens=False) for line in lines)
    fence = "`" * max([3, *(len(run) + 1 for run in re.findall(r"`+", text))])
    return f"{fence}text\n{text}\n{fence}"
