"""The problem of Section 1.1, with its extensions. Time starts at 1; options count from 0."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, fields
from fractions import Fraction
from functools import cached_property
from typing import Any

from reference import display, distribution
from reference.distribution import ZERO, Distribution, Written
from reference.errors import InputError
from reference.rationals import Number, nonnegative, printable, quote, whole


@dataclass(frozen=True, init=False, repr=False)
class Option:
    """One option: its value v_j, service time S_j and expiry time E_j.

    It can be started at t if `release` <= t < E_j, and pays if t + S_j <= `deadline`.
    `value_from` maps a time to the value of a start from that time on.
    """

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
            service=distribution.service(service),
            expiry=distribution.expiry(expiry),
            name=name,
            deadline=None if deadline is None else whole(deadline, "deadline", 1),
            weight=nonnegative(weight, "weight"),
            release=whole(release, "release", 1),
            value_from=tuple(distribution.by_time(dict(value_from), "value_from", 2).items()),
        )

    def survival(self, time: int) -> Fraction:
        """p_j(t) = Pr(E_j > t)."""
        return self.expiry.tail(time)

    def value_at(self, time: int) -> Fraction:
        """v_j(t), whatever the deadline."""
        for start, value in reversed(self.value_from):
            if start <= time:
                return value
        return self.value

    def pay(self, time: int, service: int) -> Fraction:
        """What a start at `time` earns if it takes that long."""
        in_time = self.deadline is None or time + service <= self.deadline
        return self.value_at(time) if in_time else ZERO

    def reward(self, time: int) -> Fraction:
        """What a start at `time` earns in expectation."""
        if self.deadline is None:
            return self.value_at(time)
        if time >= self.deadline:
            return ZERO
        return printable(self.value_at(time) * (1 - self.service.tail(self.deadline - time)))

    @property
    def last_change(self) -> int:
        """The time of the release or of the last change of value, whichever is later."""
        return max(self.release, self.value_from[-1][0] if self.value_from else 1)

    def __repr__(self) -> str:
        arguments = ", ".join(f"{k}={v!r}" for k, v in display.option_fields(self).items())
        return f"Option({arguments})"


@dataclass(frozen=True, init=False, repr=False)
class Instance:
    """The options, a `capacity` W on the total weight started, and the number of DMs."""

    options: tuple[Option, ...]
    capacity: Fraction | None
    decision_makers: int

    def __init__(
        self, options: Iterable[Option], capacity: Number | None = None, *, decision_makers: int = 1
    ) -> None:
        listed = tuple(options) if isinstance(options, Iterable) else ()
        if not listed:
            raise InputError("options: expected a list of at least one option")
        for index, option in enumerate(listed):
            if not isinstance(option, Option):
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

    @cached_property
    def longest_service(self) -> int:
        """The paper's T."""
        return max(option.service.last for option in self.options)

    @cached_property
    def settles_at(self) -> int:
        """From this time on, no expiry hazard, reward or release changes."""
        return max(max(o.expiry.last, o.deadline or 1, o.last_change) for o in self.options)

    @property
    def iid(self) -> bool:
        """Whether all options share one service distribution."""
        return all(option.service == self.options[0].service for option in self.options)

    def reward(self, option: int, time: int) -> Fraction:
        return self.options[option].reward(time)

    @cached_property
    def _hash(self) -> int:
        # Instances key every cache, and a Fraction is slow to hash. Names are left out, since
        # this number travels with a pickle and the hash of text differs between processes.
        return hash(tuple((o.value, o.service, o.expiry, o.deadline or 0) for o in self.options))

    def __hash__(self) -> int:
        return self._hash

    def __repr__(self) -> str:
        extras = "".join(f", {k}={v!r}" for k, v in display.instance_fields(self).items())
        return "Instance([\n" + "".join(f"    {o!r},\n" for o in self.options) + f"]{extras})"

    def _repr_html_(self) -> str:
        return display.html_table(display.instance_rows(self), display.instance_caption(self))


OPTION_FIELDS = tuple(field.name for field in fields(Option))
