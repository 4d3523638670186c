"""Instances as people read them."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from html import escape
from typing import TYPE_CHECKING, Any

from reference.rationals import write

if TYPE_CHECKING:
    from reference.distribution import Distribution
    from reference.model import Instance, Option


def _written(number: Fraction) -> int | str:
    # Whole numbers stay plain while every JSON reader can hold them.
    return int(number) if number.denominator == 1 and number < 2**53 else write(number)


def option_fields(option: Option) -> dict[str, Any]:
    """The arguments that rebuild the option, defaults left out. They are valid JSON too."""
    entries = {
        "name": option.name,
        "value": _written(option.value),
        "service": option.service.written(),
        "expiry": option.expiry.written(),
        "deadline": option.deadline,
        "weight": None if option.weight == 1 else _written(option.weight),
        "release": None if option.release == 1 else option.release,
        "value_from": {write(time): write(value) for time, value in option.value_from} or None,
    }
    return {key: entry for key, entry in entries.items() if entry is not None}


def instance_fields(instance: Instance) -> dict[str, Any]:
    """The same for what an instance holds besides its options."""
    entries: dict[str, Any] = {}
    if instance.capacity is not None:
        entries["capacity"] = _written(instance.capacity)
    if instance.decision_makers > 1:
        entries["decision_makers"] = instance.decision_makers
    return entries


def describe(distribution: Distribution) -> str:
    """Such as "2 (1/4), never (3/4)": each time, then its probability."""
    parts = [(write(time), mass) for time, mass in distribution.table if mass]
    if distribution.hazard:
        tail = f"{write(distribution.hazard)} a step after {distribution.last}"
        parts.append((tail, distribution.leftover))
    elif distribution.leftover:
        parts.append(("never", distribution.leftover))
    return ", ".join(text if mass == 1 else f"{text} ({write(mass)})" for text, mass in parts)


def _values(option: Option) -> str:
    changes = [f"{write(value)} from time {time}" for time, value in option.value_from]
    return ", ".join([write(option.value), *changes])


def instance_rows(instance: Instance) -> list[list[str]]:
    """A header and a row for each option, with only the columns that the instance uses."""
    columns: dict[str, Callable[[Option], str]] = {
        "value": _values,
        "service": lambda option: describe(option.service),
        "expiry": lambda option: describe(option.expiry),
    }
    if any(option.deadline for option in instance.options):
        columns["deadline"] = lambda option: str(option.deadline or "none")
    if any(option.release > 1 for option in instance.options):
        columns["release"] = lambda option: str(option.release)
    if instance.capacity is not None:
        columns["weight"] = lambda option: write(option.weight)
    return [["option", *columns]] + [
        [instance.name(index), *(cell(option) for cell in columns.values())]
        for index, option in enumerate(instance.options)
    ]


def instance_caption(instance: Instance) -> str:
    return ", ".join(f"{k.replace('_', ' ')} {v}" for k, v in instance_fields(instance).items())


def html_table(rows: Sequence[Sequence[str]], caption: str = "") -> str:
    """The first row is the header. Cells stay text: a span keeps a notebook from pairing
    two dollar signs as mathematics."""

    def text(cell: str) -> str:
        return escape(cell).replace("$", "<span>$</span>")

    def line(row: Sequence[str], tag: str) -> str:
        cells = "".join(f'<{tag} style="text-align:left">{text(cell)}</{tag}>' for cell in row)
        return f"<tr>{cells}</tr>"

    title = f"<caption>{text(caption)}</caption>" if caption else ""
    body = "".join(line(row, "td") for row in rows[1:])
    return f"<table>{title}<thead>{line(rows[0], 'th')}</thead><tbody>{body}</tbody></table>"
