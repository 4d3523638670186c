"""The two sides of a ratio, each as a quick estimate and as the reference's exact value."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from math import inf
from operator import methodcaller
from typing import Any, NamedTuple

from reference import lp
from reference.model import Instance, Starts
from reference.rounding import Rounding
from reference.support import display, fields, work
from reference.support.asking import Policy
from reference.support.errors import InputError, LimitError
from reference.support.rationals import approximate, quote, write
from reference.support.repeatable import ORDINARY, SEARCHING, scrutiny
from reference.support.switch import reference_only
from ssx_verify import policies
from ssx_verify.files.modules import explain, load_module
from ssx_verify.files.text import read_text
from ssx_verify.values import value_of
from ssx_verify.worst_case.estimates import Estimates
from ssx_verify.worst_case.sketch import Sketch, exact_instance, exact_x

MOST_STEPS_TO_CONFIRM = 300_000


class Side(NamedTuple):
    estimate: Callable[[Estimates], float]
    exact: Callable[[Instance, Starts], Fraction]
    uses_x: bool = False


ESTIMATES: dict[str, Callable[[Estimates], float]] = {
    "optimum": Estimates.recursion,
    "optimum_idle": methodcaller("recursion", idle=True),
    "lp": lambda estimates: estimates.lp.value,
    "algorithm1": Estimates.algorithm1,
    "greedy": methodcaller("recursion", greedy=True),
    "attenuated": Estimates.attenuated,
    "conset": Estimates.conset,
    "safe": Estimates.safe,
}


@dataclass(frozen=True)
class PolicyFile:
    """A function in a user's file. The text travels along, for workers on other machines."""

    path: str
    source: str
    function: str

    def definition(self) -> Any:
        return getattr(load_module(self.path, self.source), self.function)

    def value(self, instance: Instance, x: Starts) -> Fraction:
        try:
            return value_of(instance, self.definition(), x)
        except LimitError:
            raise
        except (Exception, SystemExit) as error:
            raise InputError(f"{explain(error, self.path)}, on {instance}") from None


Term = str | PolicyFile | Policy | Rounding  # a side, in a form that can be sent to a worker


def term(given: Any) -> Term:
    """A policy's name, a function, a Rounding, or FILE.py:name."""
    policies.definition(given)
    if policies.names_a_file(given):
        path, _, function = given.rpartition(":")
        return PolicyFile(path, read_text(path), function)
    checked: Term = given
    return checked


def split(text: str) -> tuple[str, str]:
    """The two sides of "A/B". A file's path may hold slashes too."""
    if match := re.fullmatch(r"(.+?:\w+)/(.+)", text) or re.fullmatch(r"([^/]+)/(.+)", text):
        return match[1], match[2]
    raise InputError(f"expected a ratio such as optimum/lp, got {quote(text)}")


def _side(given: Term) -> Side:
    defined = given.definition() if isinstance(given, PolicyFile) else policies.definition(given)
    uses_x = policies.uses_x(defined)

    def exact(instance: Instance, x: Starts) -> Fraction:
        if isinstance(given, PolicyFile):
            return given.value(instance, x)
        return value_of(instance, defined, x)

    def estimate(estimates: Estimates) -> float:
        instance = exact_instance(estimates.sketch)
        return float(exact(instance, exact_x(estimates.sketch, instance) if uses_x else {}))

    return Side(
        ESTIMATES.get(given, estimate) if isinstance(given, str) else estimate, exact, uses_x
    )


def _name(given: Term) -> str:
    return given.function if isinstance(given, PolicyFile) else policies.name_of(given)


@dataclass(frozen=True)
class WorstCase:
    """The `ratio` of the two values in `name` on an `instance`, with an optimal `x`. All exact."""

    name: str
    ratio: Fraction
    instance: Instance
    x: Starts

    def __str__(self) -> str:
        return f"{self.name} = {write(self.ratio)} ({approximate(self.ratio)})"

    def x_rows(self) -> list[list[str]]:
        rows = [[self.instance.name(j), str(t), write(share)] for (j, t), share in self.x.items()]
        return [["option", "time", "x"], *rows]

    def _repr_html_(self) -> str:
        instance = display.html_table(fields.instance_rows(self.instance), str(self))
        return instance + display.html_table(self.x_rows(), "an optimal x")


class Ratio:
    def __init__(self, numerator: Term, denominator: Term) -> None:
        self.terms = numerator, denominator
        self.name = f"{_name(numerator)}/{_name(denominator)}"
        self.sides = _side(numerator), _side(denominator)
        self.uses_x = any(side.uses_x for side in self.sides)

    def __reduce__(self) -> Any:
        return Ratio, self.terms

    def estimate(self, sketch: Sketch) -> float:
        """Infinite where the ratio is undefined, or floats cannot tell."""
        estimates = Estimates(sketch)
        try:
            with scrutiny(SEARCHING):
                above, below = (side.estimate(estimates) for side in self.sides)
        except (FloatingPointError, LimitError):
            return inf
        return above / below if below > 0 else inf

    def exact(self, instance: Instance, x: Starts) -> Fraction | None:
        with reference_only(), scrutiny(ORDINARY):
            above, below = (side.exact(instance, x) for side in self.sides)
        return above / below if below else None

    def confirm(self, sketch: Sketch) -> WorstCase | None:
        """What the reference makes of the sketch; None if that is undefined or over a limit."""
        instance = exact_instance(sketch)
        try:
            x = exact_x(sketch, instance) if self.uses_x else lp.lp(instance).x
            with work.metered(MOST_STEPS_TO_CONFIRM):
                ratio = self.exact(instance, x)
        except LimitError:
            return None
        return None if ratio is None else WorstCase(self.name, ratio, instance, x)
