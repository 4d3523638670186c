"""`run`: every outcome of a policy on an instance, to ask exact probabilities of."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from reference import paths
from reference.model import Starts
from reference.paths import Event, ImpossibleCondition, Path
from reference.rounding import Rounding
from ssx_verify.compute import literal, policies
from ssx_verify.compute.asking import held_to_the_rules
from ssx_verify.compute.limits import MOST_TREE_STEPS
from ssx_verify.compute.values import GivenStarts, feasible_x
from ssx_verify.layout.blocks import Table
from ssx_verify.layout.text import as_text
from ssx_verify.model import answers
from ssx_verify.model.display import html_table, short
from ssx_verify.model.errors import InputError, LimitError
from ssx_verify.model.instance import Instance, require_instance
from ssx_verify.model.listening import MeanAsked, ProbabilityAsked, RunAsked, RunValueAsked, heard
from ssx_verify.model.rationals import printable, whole
from ssx_verify.model.repeatable import whereabouts
from ssx_verify.model.rounding import require_repeatable_rounding
from ssx_verify.model.work import metered

MOST_ROWS_SHOWN = 60


@dataclass(repr=False)
class Run(paths.Run):
    """A policy's tree of outcomes: its `value`, and the `probability` or `mean` of anything.

    A Rounding also has `offers` and `coins`, by (option, time). A coin over 1 is flipped as 1.
    """

    instance: Instance
    name: str = "policy"

    @property
    @heard(RunValueAsked)
    def value(self) -> Fraction:
        return printable(super().value)

    @heard(ProbabilityAsked)
    def probability(self, event: Event, given: Event | None = None) -> Fraction:
        """Pr(event | given)."""
        return _answer(super().probability, _checked(event, answers.truth), given)

    @heard(MeanAsked)
    def mean(
        self, quantity: Callable[[Path], Fraction | int], given: Event | None = None
    ) -> Fraction:
        """E[quantity | given]."""
        return _answer(super().mean, _checked(quantity, answers.number), given)

    @property
    def well_defined(self) -> bool:
        """Whether every coin is a probability."""
        return len(self.coins) == len(self.offers) and all(c <= 1 for c in self.coins.values())

    def _rows(self) -> list[list[str]]:
        selected: Starts = defaultdict(Fraction)
        for path in self.paths:
            for j, t, _ in path.starts:
                selected[j, t] += path.chance
        header = [
            "time",
            "option",
            "index",
            *["x", "survival", "f", "g", "coin"] * bool(self.offers),
        ]
        rows = [[*header, "Pr(selected)"]]
        for j, t in list(self.offers) or sorted(selected, key=lambda start: start[::-1]):
            cells = [str(t), self.instance.name(j), str(j)]
            if offer := self.offers.get((j, t)):
                cells += map(short, (offer.x, offer.survival, offer.f, offer.g))
                cells.append(_coin(self.coins.get((j, t))))
            rows.append([*cells, short(selected[j, t])])
        if len(rows) > MOST_ROWS_SHOWN:
            more = [f"{len(rows) - MOST_ROWS_SHOWN} more", *[""] * len(header)]
            return [*rows[:MOST_ROWS_SHOWN], more]
        return rows

    def _caption(self) -> str:
        count = f"{len(self.paths):,} path{'s' * (len(self.paths) > 1)}"
        warning = "" if self.well_defined else " Not well defined: a coin is over 1 or undefined."
        return f"{self.name} earns {short(self.value)}, over {count}.{warning}"

    def __repr__(self) -> str:
        header, *rows = self._rows()
        return f"{self._caption()}\n{as_text([Table(header, rows)])}"

    def _repr_html_(self) -> str:
        return html_table(self._rows(), self._caption())


def _checked(function: Event, check: Callable[[object, object], Any]) -> Callable[[Path], Any]:
    return lambda path: check(function, function(path))


@metered(10 * MOST_TREE_STEPS, "This question about the run", "one about fewer expiries")
def _answer(question: Callable[..., Fraction], about: Event, given: Event | None) -> Fraction:
    try:
        return printable(question(about, None if given is None else _checked(given, answers.truth)))
    except ImpossibleCondition:
        raise InputError(
            f"{whereabouts(given)}: the condition has probability 0, so nothing is defined given it"
        ) from None


def _coin(coin: Fraction | None) -> str:
    if coin is None:
        return "undefined"
    return short(coin) + (" (over 1)" if coin > 1 else "")


@heard(RunAsked)
def run(
    instance: Instance,
    policy: policies.Given,
    *,
    x: GivenStarts | None = None,
    horizon: int | None = None,
) -> Run:
    """Every outcome of the policy. It takes the same arguments as `value`."""
    require_instance(instance)
    horizon = None if horizon is None else whole(horizon, "horizon", 0)
    defined = policies.definition(policy)
    policies.require_defined_on(instance, defined)
    if isinstance(defined, policies.Bound):
        raise policies.no_run(defined)
    try:
        starts = feasible_x(instance, x) if policies.uses_x(defined) or x is not None else {}
    except LimitError as error:
        raise error.advising("ssx.simulate for an estimate") from None
    if isinstance(defined, Rounding):
        tree = literal.algorithm1(instance, starts, defined)
        require_repeatable_rounding(instance, defined, tree.offers, tree.coins)
    else:
        if isinstance(defined, policies.Optimum):
            from ssx_verify.compute.decisions import optimal_policy

            defined = optimal_policy(instance, idle=defined.idle)
        with held_to_the_rules(instance, defined, starts, horizon) as rule:
            tree = literal.follow(instance, rule)
    coins = {start: printable(coin) for start, coin in tree.coins.items()}
    return Run(instance, tree.paths, tree.offers, coins, policies.name_of(policy))
