"""Instances and LP solutions, to and from JSON."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from reference.model import Starts
from ssx_verify.files.documents import at, read_json, table_of
from ssx_verify.files.text import FilePath
from ssx_verify.model import fields
from ssx_verify.model.errors import InputError
from ssx_verify.model.fields import INSTANCE_FIELDS, OPTION_FIELDS
from ssx_verify.model.instance import Instance, Option
from ssx_verify.model.rationals import nonnegative, quote, whole, write
from ssx_verify.model.work import afford, afford_so_far

MOST_OPTIONS = 100_000
LATEST_TIME = 10**15

_REQUIRED = ("value", "service", "expiry")
_OPTIONAL = (*(name for name in OPTION_FIELDS if name not in _REQUIRED), "count")


def load(path: FilePath) -> Instance:
    """The instance in a JSON file: an instance file, or a witness or search result holding one."""
    document = read_json(path)
    with at(path):
        return instance_in(document)


def instance_in(document: Any) -> Instance:
    if isinstance(document, dict) and "instance" in document and "options" not in document:
        table_of(document, (), (*document, "format"))
        with at("instance"):
            return instance_from(document["instance"])
    return instance_from(document)


def instance_from(document: Any) -> Instance:
    top = table_of(document, ("options",), (*INSTANCE_FIELDS, "format"))
    if not isinstance(top["options"], list):
        raise InputError(f"options: expected a list, got {quote(top['options'])}")
    options: list[Option] = []
    for index, entry in enumerate(top["options"]):
        with at(f"options[{index}]"):
            fields = table_of(entry, _REQUIRED, _OPTIONAL)
            count = whole(fields.pop("count", 1), "count", 1)
            afford_so_far(len(options) + count, MOST_OPTIONS, "count: the instance", "options")
            option = Option(**fields)
            latest = max(option.service.last, option.expiry.last, option.last_change)
            afford(max(latest, option.deadline or 1), LATEST_TIME, "its latest time")
            options += [option] * count
    return Instance(options, **{name: top[name] for name in INSTANCE_FIELDS if name in top})


def instance_document(instance: Instance) -> dict[str, Any]:
    options = [fields.option_fields(option) for option in instance.options]
    return {"options": options, **fields.instance_fields(instance)}


def x_from(document: Any) -> Starts:
    if not isinstance(document, list):
        raise InputError(f"x: expected a list, got {quote(document)}")
    x: Starts = {}
    for index, entry in enumerate(document):
        with at(f"x[{index}]"):
            fields = table_of(entry, ("option", "time", "x"), ())
            start = whole(fields["option"], "option", 0), whole(fields["time"], "time", 1)
            if start in x:
                raise InputError("this option and time are given twice")
            x[start] = nonnegative(fields["x"], "x")
    return {start: amount for start, amount in sorted(x.items()) if amount}


def x_document(x: Mapping[tuple[int, int], Fraction | float]) -> list[dict[str, Any]]:
    return [{"option": j, "time": t, "x": number_document(a)} for (j, t), a in sorted(x.items())]


def number_document(number: Fraction | float) -> str | float:
    """An exact number as text such as "7/4", and a float as itself."""
    return number if isinstance(number, float) else write(number)
