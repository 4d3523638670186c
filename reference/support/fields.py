"""The fields of an option and of an instance: checked on the way in, and shown on the way out."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, fields
from fractions import Fraction
from functools import cached_property
from typing import Any, Generic, TypeVar

from reference.distribution import Distribution
from reference.support import parsing
from reference.support.display import describe, html_table
from reference.support.errors import InputError
from reference.support.parsing import Written
from reference.support.rationals import Number, nonnegative, quote, whole, write


@dataclass(frozen=True, init=False, repr=False)
class OptionFields:
    value: Fraction
    service: Distribution
    expiry: Distribution
    name: str | None
    deadline: int | None
    weight: Fraction
    release: int
    value_from: tuple[tuple[int, Fraction], ...]

    def __init__(
        self,
        value: Number,
        service: Written,
        expiry: Written,
        *,
        name: str | None = None,
        deadline: int | None = None,
        weight: Number = 1,
        release: int = 1,
        value_from: Mapping[Any, Number] | tuple[tuple[int, Fraction], ...] = (),
    ) -> None:
        if name is not None and not isinstance(name, str):
            raise InputError(f"name: expected text, got {quote(name)}")
        if not isinstance(value_from, Mapping | tuple):
            raise InputError("value_from: expected a table from times to values")
        self.__dict__.update(
            value=nonnegative(value, "value"),
            service=parsing.service(service),
            expiry=parsing.expiry(expiry),
            name=name,
            deadline=None if deadline is None else whole(deadline, "deadline", 1),
            weight=nonnegative(weight, "weight"),
            release=whole(release, "release", 1),
            value_from=tuple(parsing.by_time(dict(value_from), "value_from", 2).items()),
        )

    @cached_property
    def _hash(self) -> int:
        # Options key every cache, and a Fraction is slow to hash. The name and None are left out,
        # since this number travels with a pickle and their hashes differ between processes.
        extensions = self.deadline or 0, self.weight, self.release, self.value_from
        return hash((self.value, self.service, self.expiry, *extensions))

    def __hash__(self) -> int:
        return self._hash

    def __repr__(self) -> str:
        arguments = ", ".join(f"{k}={v!r}" for k, v in option_fields(self).items())
        return f"Option({arguments})"


OPTION_FIELDS = tuple(field.name for field in fields(OptionFields))

AnyOption = TypeVar("AnyOption", bound=OptionFields)


@dataclass(frozen=True, init=False, repr=False)
class InstanceFields(Generic[AnyOption]):
    options: tuple[AnyOption, ...]
    capacity: Fraction | None
    decision_makers: int

    def __init__(
        self,
        options: Iterable[AnyOption],
        capacity: Number | None = None,
        *,
        decision_makers: int = 1,
    ) -> None:
        listed = tuple(options) if isinstance(options, Iterable) else ()
        if not listed:
            raise InputError("options: expected a list of at least one option")
        for index, option in enumerate(listed):
            if not isinstance(option, OptionFields):
                raise InputError(f"options[{index}]: expected an Option, got {quote(option)}")
        self.__dict__.update(
            options=listed,
            capacity=None if capacity is None else nonnegative(capacity, "capacity"),
            decision_makers=whole(decision_makers, "decision_makers", 1),
        )

    def __len__(self) -> int:
        return len(self.options)

    def name(self, index: int) -> str:
        return self.options[index].name or str(index + 1)

    def index(self, option: int) -> int:
        """The same number, if there is such an option."""
        if option not in range(len(self.options)):
            raise InputError(
                f"there is no option {quote(option)}; they count from 0 to {len(self) - 1}"
            )
        return option

    @cached_property
    def _hash(self) -> int:
        return hash((self.options, self.capacity or 0, self.decision_makers))

    def __hash__(self) -> int:
        return self._hash

    def __repr__(self) -> str:
        extras = "".join(f", {k}={v!r}" for k, v in instance_fields(self).items())
        return "Instance([\n" + "".join(f"    {o!r},\n" for o in self.options) + f"]{extras})"

    def _repr_html_(self) -> str:
        return html_table(instance_rows(self), instance_caption(self))


def require_instance(instance: object) -> None:
    if not isinstance(instance, InstanceFields):
        raise InputError(
            f"expected an Instance, got {quote(instance)}; "
            "make one with ssx.load(path) or ssx.Instance([ssx.Option(...), ...])"
        )


def _written(number: Fraction) -> int | str:
    # Whole numbers stay plain while every JSON reader can hold them.
    return int(number) if number.denominator == 1 and number < 2**53 else write(number)


def option_fields(option: OptionFields) -> dict[str, Any]:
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


def instance_fields(instance: InstanceFields[Any]) -> dict[str, Any]:
    """The same for what an instance holds besides its options."""
    entries: dict[str, Any] = {}
    if instance.capacity is not None:
        entries["capacity"] = _written(instance.capacity)
    if instance.decision_makers > 1:
        entries["decision_makers"] = instance.decision_makers
    return entries


def _values(option: OptionFields) -> str:
    changes = [f"{write(value)} from time {time}" for time, value in option.value_from]
    return ", ".join([write(option.value), *changes])


def instance_rows(instance: InstanceFields[Any]) -> list[list[str]]:
    """A header and a row for each option, with only the columns that the instance uses."""
    columns: dict[str, Callable[[OptionFields], str]] = {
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


def instance_caption(instance: InstanceFields[Any]) -> str:
    return ", ".join(f"{k.replace('_', ' ')} {v}" for k, v in instance_fields(instance).items())
