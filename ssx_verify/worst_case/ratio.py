"""The two sides of a ratio, each as a quick estimate and as the reference's exact value."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from math import inf
from operator import methodcaller
from typing import Any, NamedTuple

from reference import algorithms, display, lp, optimum, policies, rounding
from reference.distribution import ZERO
from reference.errors import InputError, LimitError, afford
from reference.model import Instance
from reference.policies import Policy, Starts
from reference.rationals import approximate, quote, write
from reference.repeatable import ORDINARY, SEARCHING, scrutiny
from ssx_verify.engines.switch import reference_only
from ssx_verify.files.documents import suggest
from ssx_verify.files.modules import explain, load_function, load_module
from ssx_verify.files.text import read_text
from ssx_verify.worst_case.estimates import Estimates
from ssx_verify.worst_case.sketch import Sketch, exact_instance, exact_x

MOST_DIGITS = 2000


class Side(NamedTuple):
    estimate: Callable[[Estimates], float]
    exact: Callable[[Instance, Starts], Fraction]
    uses_x: bool = False


def _short(chance: Fraction) -> Fraction:
    """A coin divides by what earlier coins made, so its digits can double at each step."""
    digits = chance.denominator.bit_length() * 3 // 10
    afford(digits, MOST_DIGITS, "Confirming this candidate", "digits")
    return chance


def _algorithm1(instance: Instance, x: Starts) -> Fraction:
    return algorithms.with_estimates(instance, x, ZERO, lambda offer: _short(offer.f)).value


def _attenuated(instance: Instance, x: Starts) -> Fraction:
    watched = rounding.Rounding(lambda o: o.x / (2 * _short(o.g)), lambda j, t: j, reconsider=True)
    return rounding.run(instance, x, watched).value


def _safe(instance: Instance, x: Starts) -> Fraction:
    return policies.value(instance, algorithms.safe(x), last_start=max(t for _, t in x))


SIDES = {
    "optimum": Side(Estimates.recursion, lambda i, x: optimum.optimum(i)),
    "optimum_idle": Side(
        methodcaller("recursion", idle=True), lambda i, x: optimum.optimum(i, True)
    ),
    "lp": Side(lambda estimates: estimates.lp.value, lambda i, x: lp.lp(i).value),
    "algorithm1": Side(Estimates.algorithm1, _algorithm1, True),
    "greedy": Side(
        methodcaller("recursion", greedy=True), lambda i, x: policies.value(i, policies.greedy)
    ),
    "attenuated": Side(Estimates.attenuated, _attenuated, True),
    "conset": Side(Estimates.conset, lambda i, x: algorithms.conset(i, x).value, True),
    "safe": Side(Estimates.safe, _safe, True),
}


@dataclass(frozen=True)
class PolicyFile:
    """A function in a user's file. The text travels along, for workers on other machines."""

    path: str
    source: str
    function: str

    def value(self, instance: Instance) -> Fraction:
        try:
            policy = getattr(load_module(self.path, self.source), self.function)
            return policies.value(instance, policy)
        except (Exception, SystemExit) as error:
            raise InputError(f"{explain(error, self.path)}, on {instance}") from None


Term = str | PolicyFile | Policy  # a side, in a form that can be sent to a worker


def term(given: object) -> Term:
    """A name in SIDES, a policy, or FILE.py:function."""
    if callable(given) or (isinstance(given, str) and given in SIDES):
        return given
    if isinstance(given, str) and ":" in given:
        load_function(given)
        path, _, function = given.rpartition(":")
        return PolicyFile(path, read_text(path), function)
    raise InputError(
        f"unknown value {quote(given)} (a policy of your own is FILE.py:function); "
        + suggest(str(given), SIDES)
    )


def split(text: str) -> tuple[str, str]:
    """The two sides of "A/B". A file's path may hold slashes too."""
    if match := re.fullmatch(r"(.+?:\w+)/(.+)", text) or re.fullmatch(r"([^/]+)/(.+)", text):
        return match[1], match[2]
    raise InputError(f"expected a ratio such as optimum/lp, got {quote(text)}")


def _side(given: Term) -> Side:
    if isinstance(given, str):
        return SIDES[given]
    value = given.value if isinstance(given, PolicyFile) else partial(policies.value, policy=given)
    return Side(lambda e: float(value(exact_instance(e.sketch))), lambda i, x: value(i))


def _name(given: Term) -> str:
    if isinstance(given, PolicyFile):
        return given.function
    return given if isinstance(given, str) else getattr(given, "__name__", "policy")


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
        instance = display.html_table(display.instance_rows(self.instance), str(self))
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
        except FloatingPointError:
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
            ratio = self.exact(instance, x)
        except LimitError:
            return None
        return None if ratio is None else WorstCase(self.name, ratio, instance, x)
