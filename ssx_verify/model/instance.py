"""`ssx.Option` and `ssx.Instance`: the reference's, with their input checked and a way to print."""

import dataclasses
from collections.abc import Iterable, Mapping
from fractions import Fraction
from functools import cached_property
from typing import Any, TypeVar

from reference import model
from reference.distribution import ONE
from ssx_verify.model import fields
from ssx_verify.model.display import html_table
from ssx_verify.model.distribution import Distribution
from ssx_verify.model.errors import InputError
from ssx_verify.model.fields import BASIC_FIELDS, INSTANCE_FIELDS, OPTION_FIELDS
from ssx_verify.model.parsing import Written
from ssx_verify.model.rationals import Number, printable, quote

Changed = TypeVar("Changed", "Option", "Instance")


class Option(model.Option):
    """One option: its `value` v_j, its `service` time S_j and its `expiry` time E_j.

    It can be started at t if `release` <= t < E_j, and pays if t + S_j <= `deadline`. It takes
    `weight` of a capacity. `value_from` maps a time to the value of a start from that time on.
    """

    service: Distribution
    expiry: Distribution

    def __init__(
        self,
        value: Number,
        service: Written,
        expiry: Written,
        *,
        name: str | None = None,
        deadline: int | None = None,
        weight: Number = ONE,
        release: int = 1,
        value_from: Mapping[Any, Number] | tuple[tuple[int, Fraction], ...] = (),
    ) -> None:
        super().__init__(**fields.read(OPTION_FIELDS, locals()))

    def replace(self, **changes: Any) -> "Option":
        """A copy with these fields changed, and every other kept."""
        return _replaced(self, changes)

    def reward(self, time: int) -> Fraction:
        return printable(super().reward(time))

    @cached_property
    def unnamed(self) -> "Option":
        """Equal for options that no policy need tell apart."""
        return self if self.name is None else self.replace(name=None)

    @cached_property
    def extensions(self) -> frozenset[str]:
        return frozenset(fields.in_use(OPTION_FIELDS, self)) - BASIC_FIELDS

    @cached_property
    def _hash(self) -> int:
        # Options key every cache, and a Fraction is slow to hash. The name and None are left out,
        # since this number travels with a pickle and their hashes differ between processes.
        return hash(tuple(getattr(self, name) or 0 for name in OPTION_FIELDS if name != "name"))

    def __hash__(self) -> int:
        return self._hash

    def __repr__(self) -> str:
        arguments = ", ".join(f"{k}={v!r}" for k, v in fields.option_fields(self).items())
        return f"Option({arguments})"


class Instance(model.Instance):
    """The `options`, a `capacity` W on the total weight started, and the number of DMs."""

    options: tuple[Option, ...]

    def __init__(
        self, options: Iterable[Option], capacity: Number | None = None, *, decision_makers: int = 1
    ) -> None:
        listed = tuple(options) if isinstance(options, Iterable) else ()
        if not listed:
            raise InputError("options: expected a list of at least one option")
        for index, option in enumerate(listed):
            if not isinstance(option, Option):
                raise InputError(f"options[{index}]: expected an Option, got {quote(option)}")
        super().__init__(listed, **fields.read(INSTANCE_FIELDS, locals()))

    def replace(self, **changes: Any) -> "Instance":
        """A copy with these fields changed, and every other kept."""
        return _replaced(self, changes)

    def index(self, option: int) -> int:
        if option not in range(len(self.options)):
            raise InputError(
                f"there is no option {quote(option)}; they count from 0 to {len(self) - 1}"
            )
        return option

    @cached_property
    def extensions(self) -> frozenset[str]:
        """The fields beyond the basic problem that it uses, its options' included."""
        own = frozenset(fields.in_use(INSTANCE_FIELDS, self))
        return own.union(*(option.extensions for option in self.options))

    @cached_property
    def _hash(self) -> int:
        return hash((self.options, *(getattr(self, name) or 0 for name in INSTANCE_FIELDS)))

    def __hash__(self) -> int:
        return self._hash

    def __repr__(self) -> str:
        extras = "".join(f", {k}={v!r}" for k, v in fields.instance_fields(self).items())
        return "Instance([\n" + "".join(f"    {o!r},\n" for o in self.options) + f"]{extras})"

    def _repr_html_(self) -> str:
        return html_table(fields.instance_rows(self), fields.instance_caption(self))


def _replaced(original: Changed, changes: dict[str, Any]) -> Changed:
    known = [field.name for field in dataclasses.fields(original)]
    for name in changes:
        if name not in known:
            raise InputError(f"replace: no field {quote(name)}; there are: {', '.join(known)}")
    return dataclasses.replace(original, **changes)


def require_instance(instance: object) -> None:
    if not isinstance(instance, Instance):
        raise InputError(
            f"expected an Instance, got {quote(instance)}; "
            "make one with ssx.load(path) or ssx.Instance([ssx.Option(...), ...])"
        )
