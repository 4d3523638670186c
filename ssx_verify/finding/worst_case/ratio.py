"""The two sides of a ratio, by the engines to steer, and by the reference to confirm."""

import re
from dataclasses import dataclass
from fractions import Fraction
from math import inf
from typing import Any

from reference.model import Starts
from reference.policies import Policy
from reference.rounding import Rounding
from ssx_verify.claims.cases import Case
from ssx_verify.claims.family import Family
from ssx_verify.compute import policies
from ssx_verify.compute.premises import unmet_by_x
from ssx_verify.compute.values import value_of
from ssx_verify.files.modules import explain, load_module
from ssx_verify.files.text import read_text
from ssx_verify.finding import points
from ssx_verify.model import display, fields, work
from ssx_verify.model.context import Purpose, reference_only, using
from ssx_verify.model.errors import InputError, LimitError
from ssx_verify.model.instance import Instance
from ssx_verify.model.rationals import approximate, quote, write
from ssx_verify.model.starts import SparseStarts

MOST_STEPS_TO_CONFIRM = 1_000_000
LARGEST_RATIO = 10**300
_OPTIMAL_X = Family(x="optimal")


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


def _definition(given: Term) -> policies.Definition:
    return policies.definition(given.definition() if isinstance(given, PolicyFile) else given)


def _name(given: Term) -> str:
    return given.function if isinstance(given, PolicyFile) else policies.name_of(given)


@dataclass(frozen=True)
class WorstCase:
    """The `ratio` of the two values in `name` on an `instance`, with an optimal `x`. All exact."""

    name: str
    ratio: Fraction
    instance: Instance
    x: Starts
    confirmed_by: tuple[str, ...] = ()  # fast exact routes that stood in for the reference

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
        self.definitions = _definition(numerator), _definition(denominator)
        self.uses_x = any(map(policies.uses_x, self.definitions))

    def __reduce__(self) -> Any:
        return Ratio, self.terms

    def of(self, instance: Instance, x: Starts | None) -> Fraction | None:
        """None if the denominator is 0."""
        above, below = (
            given.value(instance, x or {})
            if isinstance(given, PolicyFile)
            else value_of(instance, defined, x or {})
            for given, defined in zip(self.terms, self.definitions, strict=True)
        )
        return above / below if below else None

    def estimate(self, case: Case) -> float:
        """Infinite where the ratio is undefined."""
        assert case.instance
        with using(purpose=Purpose.SEARCHING):
            ratio = self.of(case.instance, case.x)
        return inf if ratio is None or ratio > LARGEST_RATIO else float(ratio)

    def confirm(self, case: Case) -> WorstCase | None:
        """What the reference makes of the case; None if that is undefined or over a limit."""
        instance = case.instance
        assert instance
        try:
            with work.metered(MOST_STEPS_TO_CONFIRM):
                x = points.follow(points.Recipe("in turn"), instance) if case.x is None else case.x
                with reference_only() as stand_ins, using(purpose=Purpose.CONFIRMING):
                    ratio = self.of(instance, x)
                    fault = unmet_by_x(_OPTIMAL_X, instance, x)
        except LimitError:
            return None
        if fault:
            raise RuntimeError(f"the reference does not confirm a case: {fault}\n{instance!r}")
        if ratio is None:
            return None
        return WorstCase(self.name, ratio, instance, SparseStarts(x), tuple(sorted(stand_ins)))
