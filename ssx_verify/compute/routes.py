"""What the two backends have in common: each answers a question with a route to the value."""

from collections.abc import Callable
from fractions import Fraction
from importlib import import_module
from typing import Generic, NamedTuple, Protocol, TypeVar, cast

from reference.model import Starts
from reference.policies import Greedy
from reference.rounding import Rounding
from ssx_verify.compute.summary import Summary
from ssx_verify.model.context import current
from ssx_verify.model.instance import Instance

Value = TypeVar("Value", covariant=True)
Found = TypeVar("Found")

LITERAL = "the reference"


class Route(NamedTuple, Generic[Value]):
    """A long one has not run yet, so a caller who needs several is refused before any starts."""

    name: str  # LITERAL, or that of an engine
    run: Callable[[], Value]

    def take(self) -> Value:
        if self.name != LITERAL and (stand_ins := current().stand_ins) is not None:
            stand_ins.add(self.name)
        return self.run()


def already(name: str, value: Found) -> Route[Found]:
    return Route(name, lambda: value)


class Backend(Protocol):
    """`by_reference` or `by_engines`. The context says which is in use."""

    HAS_FLOATS: bool  # without them, a float is rounded from an exact value

    def optimum(self, instance: Instance, idle: bool, exact: bool) -> Route[Fraction | float]: ...
    def greedy(
        self, instance: Instance, policy: Greedy, exact: bool
    ) -> Route[Fraction | float]: ...
    def clairvoyant(self, instance: Instance) -> Route[Fraction]: ...
    def lp_value(self, instance: Instance) -> Route[Fraction]: ...
    def summary(self, instance: Instance, x: Starts, rounding: Rounding) -> Route[Summary]: ...


def backend() -> Backend:
    """It is imported on first use, so that confirming a small case loads no engine."""
    return cast(Backend, import_module(f"ssx_verify.compute.by_{current().backend}"))
