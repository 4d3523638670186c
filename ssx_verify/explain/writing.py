"""A formula written out: in symbols, in numbers, or as Python."""

import re
from collections.abc import Callable, Iterable
from fractions import Fraction
from numbers import Rational
from textwrap import indent
from typing import Any

from reference.model import Starts
from ssx_verify.claims.numbers import Constant, ExpSum, exact, exp, near
from ssx_verify.explain.formulas import Formula, Operation
from ssx_verify.layout import words
from ssx_verify.model import fields
from ssx_verify.model.instance import Instance
from ssx_verify.model.rationals import approximate

LONGEST_LITERAL = 13_000  # bits; Python reads no whole number of over 4,300 digits
LONGEST_CONSTANT = 60  # characters
WIDTH = 100

# How tightly a piece of text binds.
SUM, PRODUCT, POWER, ATOM = range(4)
Term = tuple[str, int]
_BINDS = {"+": SUM, "-": SUM, "*": PRODUCT, "/": PRODUCT, "**": POWER}


class NoCode(Exception):
    """The public names cannot say this, or not at a readable length."""


def written(formula: Formula, leaf: Callable[[Any], Term], python: bool = False) -> str:
    """`leaf` writes whatever is no operation."""

    def inner(part: Formula, least: int) -> str:
        text, binds = whole(part)
        return text if binds >= least else f"({text})"

    def whole(part: Formula) -> Term:
        if not isinstance(part, Operation):
            return leaf(part)
        sign, first, last = part.sign, part.operands[0], part.operands[-1]
        if sign == "abs":
            return ("abs({})" if python else "|{}|").format(inner(first, SUM)), ATOM
        if len(part.operands) == 1:
            return f"-{inner(first, POWER)}", SUM
        # A fraction beside a division gets brackets, which 1/2 / 3 would leave in doubt.
        text, binds = whole(first)
        left, right = {
            "+": (SUM, SUM),
            "-": (SUM, PRODUCT),
            "*": (PRODUCT, PRODUCT),
            "/": (POWER if re.search(r"\S/\d+$", text) else PRODUCT, POWER),
            "**": (ATOM, ATOM),
        }[sign]
        joint = f" {sign} " if python else {"*": words.TIMES, "**": "^"}.get(sign, f" {sign} ")
        return (text if binds >= left else f"({text})") + joint + inner(last, right), _BINDS[sign]

    return inner(formula, SUM)


def number_text(number: Any) -> Term:
    if isinstance(number, Rational):
        text = words.operand(Fraction(number))
        return text, SUM if text[0] == "-" else PRODUCT if "/" in text else ATOM
    if isinstance(number, ExpSum) and isinstance(
        share := _share_of_1_minus_1_over_e(number), Fraction
    ):
        if share == 1:
            return "1 - 1/e", SUM
        if share.numerator == 1:
            return f"(1 - 1/e)/{words.operand(share.denominator)}", PRODUCT
        return f"{words.operand(share)}{words.TIMES}(1 - 1/e)", PRODUCT if share > 0 else SUM
    text = repr(number)
    return (text, SUM) if len(text) <= LONGEST_CONSTANT else (approximate(near(exact(number))), SUM)


def _share_of_1_minus_1_over_e(number: ExpSum) -> Fraction | None:
    share = number.terms[-1][1]
    return share if number == share * (1 - exp(-1)) else None


def number_code(number: Any) -> Term:
    if isinstance(number, Rational):
        if number.denominator == 1:
            digits = fraction_code(number).removeprefix("Fraction(").removesuffix(")")
            return digits, SUM if digits.startswith("-") else ATOM
        return fraction_code(number), ATOM
    if isinstance(number, ExpSum):
        if isinstance(share := _share_of_1_minus_1_over_e(number), Fraction):
            return f"{number_code(share)[0]} * (1 - ssx.exp(-1))", PRODUCT
        terms = (f"{fraction_code(c)} * ssx.exp({fraction_code(q)})" for q, c in number.terms)
        return " + ".join(terms), SUM
    expression = number.expression if isinstance(number, Constant) else number
    return f"sympy.sympify({str(expression)!r})", ATOM


def fraction_code(number: Any) -> str:
    top, bottom = int(number.numerator), int(number.denominator)
    if max(top.bit_length(), bottom.bit_length()) > LONGEST_LITERAL:
        raise NoCode
    return f"Fraction({top})" if bottom == 1 else f"Fraction({top}, {bottom})"


def copied(number: Any) -> str:
    """Any exact number as Python, however long."""
    if not isinstance(number, Fraction):
        return number_code(number)[0]
    try:
        return fraction_code(number)
    except NoCode:  # Python reads hexadecimal numbers of any length
        return f"Fraction({number.numerator:#x}, {number.denominator:#x})"


def bracketed(opening: str, entries: Iterable[str], closing: str, used: int = 20) -> str:
    """On one line if that fits, and otherwise with an entry to a line."""
    entries = list(entries)
    line = opening + ", ".join(entries) + closing
    if used + len(line) <= WIDTH and "\n" not in line:
        return line
    return "\n".join([opening, *(indent(f"{entry},", "    ") for entry in entries), closing])


def starts_code(starts: Starts) -> str:
    return bracketed("{", (f"{s}: {fraction_code(p)}" for s, p in sorted(starts.items())), "}")


def instance_code(instance: Instance) -> str:
    def keywords(entries: dict[str, Any]) -> list[str]:
        return [f"{key}={entry!a}" for key, entry in entries.items()]

    made = (f"ssx.Option({', '.join(keywords(fields.option_fields(o)))})" for o in instance.options)
    closing = ", ".join(["]", *keywords(fields.instance_fields(instance))]) + ")"
    return bracketed("ssx.Instance([", made, closing)
