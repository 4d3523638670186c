"""The fields of an option and of an instance: how each is read, written and shown.

To extend the model, see docs/architecture.md. The defaults are those of `reference.model`.
"""

from collections.abc import Callable, Mapping
from dataclasses import fields
from fractions import Fraction
from typing import Any, NamedTuple

from reference import model
from ssx_verify.model import parsing
from ssx_verify.model.display import describe
from ssx_verify.model.errors import InputError
from ssx_verify.model.rationals import nonnegative, quote, whole, write


class Field(NamedTuple):
    read: Callable[[Any, str], Any]  # from what a user gave, and the field's name for an error
    write: Callable[[Any], Any]  # as JSON that `read` takes back
    cell: Callable[[Any], str] | None = None  # an option's entry in this column of a table
    shown_with: str | None = None  # the field whose use brings the column, if not this one


def _text(given: object, place: str) -> str:
    if not isinstance(given, str):
        raise InputError(f"{place}: expected text, got {quote(given)}")
    return given


def _positive(given: object, place: str) -> int:
    return whole(given, place, 1)


def _changes(given: object, place: str) -> tuple[tuple[int, Fraction], ...]:
    if not isinstance(given, Mapping | tuple):
        raise InputError(f"{place}: expected a table from times to values")
    return tuple(parsing.by_time(dict(given), place, 2).items())


def _number(number: Fraction) -> int | str:
    # Whole numbers stay plain while every JSON reader can hold them.
    return int(number) if number.denominator == 1 and number < 2**53 else write(number)


def _values(option: model.Option) -> str:
    changes = [f"{write(value)} from time {time}" for time, value in option.value_from]
    return ", ".join([write(option.value), *changes])


OPTION_FIELDS = {
    "name": Field(_text, str),
    "value": Field(nonnegative, _number, _values),
    "service": Field(
        lambda given, _: parsing.service(given),
        lambda service: service.written(),
        lambda option: describe(option.service),
    ),
    "expiry": Field(
        lambda given, _: parsing.expiry(given),
        lambda expiry: expiry.written(),
        lambda option: describe(option.expiry),
    ),
    "deadline": Field(_positive, int, lambda option: str(option.deadline or "none")),
    "weight": Field(nonnegative, _number, lambda option: write(option.weight), "capacity"),
    "release": Field(_positive, int, lambda option: str(option.release)),
    "value_from": Field(_changes, lambda changes: {write(t): write(v) for t, v in changes}),
}
INSTANCE_FIELDS = {  # besides the options
    "capacity": Field(nonnegative, _number),
    "decision_makers": Field(_positive, int),
}
DEFAULTS = {field.name: field.default for field in fields(model.Option) + fields(model.Instance)}
BASIC_FIELDS = frozenset({"name", "value", "service", "expiry"})  # any other is an extension


def read(table: dict[str, Field], given: Mapping[str, Any]) -> dict[str, Any]:
    """Each field of the table, checked. One that was left at its default needs no check."""
    found = {}
    for name, field in table.items():
        entry = given[name]
        found[name] = entry if entry is DEFAULTS[name] else field.read(entry, name)
    return found


def in_use(table: dict[str, Field], holder: object) -> dict[str, Any]:
    """The fields that differ from their defaults."""
    entries = ((name, getattr(holder, name)) for name in table)
    return {name: entry for name, entry in entries if entry != DEFAULTS[name]}


def option_fields(option: model.Option) -> dict[str, Any]:
    """The arguments that rebuild the option, defaults left out. They are valid JSON too."""
    return {k: OPTION_FIELDS[k].write(v) for k, v in in_use(OPTION_FIELDS, option).items()}


def instance_fields(instance: model.Instance) -> dict[str, Any]:
    """The same for what an instance holds besides its options."""
    return {k: INSTANCE_FIELDS[k].write(v) for k, v in in_use(INSTANCE_FIELDS, instance).items()}


def instance_rows(instance: Any) -> list[list[str]]:
    """A header and a row for each option, with only the columns that the instance uses."""
    used = BASIC_FIELDS | instance.extensions
    columns = {
        name: field.cell
        for name, field in OPTION_FIELDS.items()
        if field.cell and (field.shown_with or name) in used
    }
    return [["option", *columns]] + [
        [instance.name(index), *(cell(option) for cell in columns.values())]
        for index, option in enumerate(instance.options)
    ]


def instance_caption(instance: model.Instance) -> str:
    return ", ".join(f"{k.replace('_', ' ')} {v}" for k, v in instance_fields(instance).items())
