"""Numbers, options and lists, as a sentence holds them."""

import re
from collections.abc import Iterable, Sequence
from fractions import Fraction

from reference.model import Instance
from ssx_verify.model.display import short

TIMES = " \N{MULTIPLICATION SIGN} "
UNBROKEN = "\N{NO-BREAK SPACE}"
LONGEST_NAME = 24
LONGEST_LIST = 8


def cut(text: str, most: int) -> str:
    return text if len(text) <= most else text[: most - 1] + "…"


def unbroken(text: str) -> str:
    """No line will end inside "option 2", "time 3", "(1 - 1/e)", or just after an equals sign."""
    spaces = r"(?<=\boption) (?=\d)|(?<=\btime) (?=\d)|(?<=[=≈]) |(?<=\(1) (?=-)|(?<=\(1 -) "
    return re.sub(spaces, UNBROKEN, text)


def name(instance: Instance, option: int) -> str:
    return cut(instance.name(option), LONGEST_NAME)


def capitalised(text: str) -> str:
    """Unlike str.capitalize, this leaves the rest alone."""
    return text[:1].upper() + text[1:]


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"


def listed(items: Sequence[str], joint: str = "and", most: int = LONGEST_LIST) -> str:
    """Such as "1, 2 and 3", or "1, 2 and 7 more"."""
    if len(items) > most:
        items = [*items[: most - 1], f"{len(items) - most + 1} more"]
    return f"{', '.join(items[:-1])} {joint} {items[-1]}" if len(items) > 1 else "".join(items)


def options(instance: Instance, indices: Iterable[int]) -> str:
    """Such as "no option", "option 2" or "options 1 and 3"."""
    names = [name(instance, j) for j in indices]
    return f"option{'s' * (len(names) > 1)} {listed(names)}" if names else "no option"


def equals(expression: str, number: Fraction | int) -> str:
    """Such as "1/2 + 1/3 = 5/6"; or the number alone, where that is all there is to say."""
    result = short(number)
    if expression in ("", result):
        return result
    return f"{expression} {result}" if result.startswith("≈") else f"{expression} = {result}"


def operand(number: Fraction | int) -> str:
    """The number inside an expression, whose result says whether it was rounded."""
    return short(number).removeprefix("≈ ")


def product(factors: Iterable[Fraction | int]) -> str:
    return TIMES.join(map(operand, factors))
