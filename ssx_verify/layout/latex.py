r"""Blocks as LaTeX, to paste into a paper.

Blocks hold plain text. What reads as a formula there, such as "1/2 + x_(i,t) = 1", is set in math
mode. Every other character is escaped, so that no text can act as a command.
"""

import re
import unicodedata
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import groupby
from typing import Any

from ssx_verify.layout.blocks import Block, Fold, Table, Tree

PREAMBLE = r"% In the preamble: \usepackage{amsmath, amssymb, array, longtable}"
NARROW = 55  # characters of a row that fits any page without wrapping
MOST_LINES = 20  # a taller table may break across pages
LONGEST_WORD = 14  # a longer one may be broken
DEEPEST = 8  # a tree stops indenting here

_ESCAPED = {
    **{character: "\\" + character for character in "#$%&_{}"},
    **{character: f"{{{character}}}" for character in "[]*"},  # they could extend a row's end
    **{character: rf"\texttt{{\symbol{{{ord(character)}}}}}" for character in '\\~^<>|"'},
    "…": r"\dots{}",
    "ß": r"\ss{}",
    "ø": r"\o{}",
    "\N{RIGHT SINGLE QUOTATION MARK}": "'",
}
_ACCENTS = dict(zip("\u0300\u0301\u0302\u0303\u0308\u030a\u030c\u0327", "`'^~\"rvc", strict=True))
_SIGNS = {
    **{name: f"\\{name} " for name in ("tau", "Pr", "exp", "log", "max", "{", "}")},
    "sqrt": r"\operatorname{sqrt}",
    "eps": r"\varepsilon ",
    "\N{MULTIPLICATION SIGN}": r"\times ",
    "*": r"\cdot ",
    "≈": r"\approx ",
    "<=": r"\le ",
    ">=": r"\ge ",
    "…": r"\dots ",
}
_SIGN = "|".join(re.escape(sign) + "(?![A-Za-z])" * sign.isalpha() for sign in _SIGNS)
_FRACTION = r"(?<![\d./])(\d{1,9})/(\d{1,9})(?![\d.{^_])"
_OPERAND = r"\d+(?:\.\d+)?(?:e[-+]?\d+)?|[A-Za-z](?![A-Za-z])"
_FORMULA_WORD = re.compile(rf"(?:{_SIGN}|{_OPERAND}|[-+/=<>|()\[\],]|[_^](?=[\w(-]))++", re.ASCII)
# These look like formulas, and are none if they stand alone.
_NO_FORMULA = re.compile(r"[-(]*(\d+([.,]\d+)*|\([a-h]\))?[),]*")


class Tex(str):
    """LaTeX that the product wrote itself. It may stand wherever a block holds text."""


def formula(expression: Any) -> Tex:
    """A SymPy expression, or a number, within a line."""
    import sympy

    return Tex(f"${sympy.latex(sympy.sympify(expression, strict=True))}$")


def display(expression: Any) -> Tex:
    """The same on a line of its own."""
    return Tex(rf"\[ {formula(expression)[1:-1]} \]")


def joined(*parts: str) -> Tex:
    """Text and formulas as one paragraph."""
    return Tex("".join(part if isinstance(part, Tex) else _escaped(part) for part in parts))


def marked(text: str) -> Tex:
    """For the words of a paper that says that it has LaTeX between dollar signs."""
    parts = re.split(r"(\$[^$]+\$)", text)
    return joined(*(Tex(part) if index % 2 else part for index, part in enumerate(parts)))


def bold(text: str, names: Collection[str] = ()) -> Tex:
    return Tex(
        rf"\medskip{{\raggedright\bfseries\boldmath {typeset(text, names)}\par}}\nopagebreak"
    )


def piece(blocks: Iterable[Block], names: Collection[str] = ()) -> str:
    """`names` are users' words that stay text even where they look like formulas."""
    return "\n\n".join([PREAMBLE, *_paragraphs(blocks, names)]) + "\n"


def _paragraphs(blocks: Iterable[Block], names: Collection[str]) -> Iterator[str]:
    for block in blocks:
        match block:
            case Table():
                yield _table(block, names)
            case Tree():
                start = r"\begin{flushleft}\small\setlength{\parskip}{2pt}"
                yield "\n".join([start, *_tree(block, 0, names), r"\end{flushleft}"])
            case Fold(title, inner):
                yield rf"\smallskip\noindent\emph{{{typeset(title, names)}.}}\nopagebreak"
                yield from _paragraphs(inner, names)
            case Tex():
                yield block
            case _:
                yield rf"{{\smallskip\sloppy\noindent {typeset(block, names)}\par}}"


def _table(table: Table, names: Collection[str]) -> str:
    rows = [table.header, *table.rows, *filter(None, [table.total])]
    cells_by_column = list(zip(*rows, strict=True))
    columns, height = "l" * len(cells_by_column), len(rows)
    if sum(3 + max(map(_length, cells)) for cells in cells_by_column) > NARROW:
        weights = list(map(_width_wanted, cells_by_column))
        columns = "".join(
            rf">{{\raggedright\arraybackslash}}p{{\dimexpr{share:.3f}\linewidth-2\tabcolsep}}"
            for share in (0.99 * weight / sum(weights) for weight in weights)
        )
        height += sum(len(cell) for cells in rows for cell in cells) // NARROW

    def row(cells: Sequence[str]) -> str:
        return " & ".join(typeset(cell, names) for cell in cells) + r" \\"

    kind, repeated = ("longtable", r" \endhead") if height > MOST_LINES else ("tabular", "")
    lines = [r"\begin{center}\small\renewcommand{\arraystretch}{1.25}"]
    lines += [rf"\begin{{{kind}}}{{{columns}}}", rf"\hline {row(table.header)} \hline{repeated}"]
    lines += map(row, table.rows)
    lines += [rf"\hline {row(table.total)}"] if table.total else []
    return "\n".join([*lines, r"\hline", rf"\end{{{kind}}}", r"\end{center}"])


def _width_wanted(cells: Sequence[str]) -> float:
    """Room for the column's longest word, and a little more if its cells are long."""
    word = max(map(_length, " ".join(cells).split()), default=0)
    return 3 + min(word, LONGEST_WORD) + min(max(map(_length, cells)), 120) / 8


def _length(cell: str) -> int:
    """In characters, as it is set: a fraction is stacked, and a rare character is spelt out."""
    stacked = re.sub(_FRACTION, lambda parts: max(parts.groups(), key=len) + ".", cell)
    return len(stacked) + 7 * sum(character > "\u3000" for character in cell)


def _tree(tree: Tree, depth: int, names: Collection[str]) -> Iterator[str]:
    first, *others = (line.text for line in tree.lines)
    first = f"with probability {tree.edge}: {first}" if tree.edge else first
    text = r" \newline ".join(typeset(line, names) for line in (first, *others))
    indent = 1 + 1.5 * min(depth, DEEPEST)
    yield rf"\leftskip={indent}em \noindent\llap{{$\bullet$ }}{text}\par"
    for child in tree.children:
        yield from _tree(child, depth + 1, names)


def typeset(text: str, names: Collection[str] = ()) -> str:
    """The text with its formulas in math mode."""
    if isinstance(text, Tex):
        return text

    def is_formula(word: str) -> bool:
        own = any(name in word for name in names if len(name) > 1 and not name.isdigit())
        return (
            not own
            and word not in ("a", "A", "I")
            and bool(_FORMULA_WORD.fullmatch(word.rstrip(".;:")))
        )

    parts = []
    for mathematics, words in groupby(re.sub(r"\bPr\(", "Pr( ", text).split(), is_formula):
        run = " ".join(words)
        if not mathematics:
            parts.append(_escaped(run))
            continue
        # Punctuation ends a formula, except for a comma inside brackets.
        for body, stop in re.findall(r"(.*?)([.;:]+ |, (?![^(\[]*[)\]])|[.;:,]*$)", run)[:-1]:
            is_text = _NO_FORMULA.fullmatch(body)
            parts.append((_escaped(body) if is_text else f"${_math(body)}$") + stop.strip())
    whole = " ".join(parts).replace(r"\Pr ($ ", r"\Pr ($\allowbreak ")
    return re.sub(r"\b(option|time) (?=\$?\d)", r"\1~", whole)


def _math(text: str) -> str:
    """The text holds only what `_FORMULA_WORD` admits."""
    text = re.sub(r"\bx\[(\w+), (?:t=)?(\w+)\]", r"x_(\1,\2)", text.replace("Pr( ", "Pr("))
    text = re.sub(r"(?<=[\w)|]) (?=[\w(|])", "~", text)  # math mode would drop this space
    text = re.sub(_SIGN, lambda sign: _SIGNS[sign[0]], text)
    text = re.sub(r"(?<=\d)e\+?(-?\d+)", r"\\times 10^(\1)", text)
    text = re.sub(r"([_^])(?:\(([^()_^]{1,24})\)|(-?\d{1,9}\b|\\[a-z]+ |[A-Za-z]))?", _script, text)
    text = re.sub(_FRACTION, r"\\tfrac{\1}{\2}", text)
    text = re.sub(r"(?<![\w ])\(([a-dg-h])\)|(?<= )\(([a-h])\)", r"\\text{(\1\2)}", text)
    return re.sub(r"\d{8}(?=\d{7})|\d{8}~|/(?=\d{5})", r"\g<0>\\allowbreak ", text).replace(
        "~", r"\ "
    )


def _script(match: re.Match[str]) -> str:
    """A subscript or an exponent. The sign stays where what follows it is too involved to raise."""
    if not (argument := match[2] or match[3]):
        return rf"\text{{{_escaped(match[1])}}}"
    follows_another = re.search(r"[_^](\([^()]*\)|[-\w\\]+ ?)$", match.string[: match.start()])
    return f"{'{}' if follows_another else ''}{match[1]}{{{argument}}}"


def _escaped(text: str) -> str:
    """Any character that pdfLaTeX may lack is given by its code point."""

    def character(given: str) -> str:
        letter, *marks = list(unicodedata.normalize("NFD", given))
        if given in _ESCAPED or " " <= given <= "~":
            return _ESCAPED.get(given, given)
        if letter.isascii() and len(marks) == 1 and marks[0] in _ACCENTS:
            return rf"\{_ACCENTS[marks[0]]}{{{letter}}}"
        return " " if given.isspace() else f"(U+{ord(given):04X})"

    def word(match: re.Match[str]) -> str:
        characters = list(map(character, match[0]))
        is_long = len("".join(characters)) > LONGEST_WORD
        return (r"\allowbreak{}" if is_long else "").join(characters)

    return re.sub(r"\S+|\s", word, text).replace("--", "-{}-")
