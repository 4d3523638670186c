"""`run`: every outcome of a policy on an instance, to ask exact probabilities of."""

from collections import defaultdict
from dataclasses import dataclass
from fractions import Fraction

from reference import paths
from reference.algorithm1 import algorithm1
from reference.model import Instance, Starts
from reference.policies import safe
from reference.rounding import Rounding
from reference.support.answers import require_repeatable_rounding
from reference.support.asking import held_to_the_rules
from reference.support.display import html_table, short, text_table
from reference.support.errors import LimitError
from reference.support.fields import require_instance
from reference.support.following import follow
from reference.support.observing import observed
from reference.support.rationals import whole
from ssx_verify import policies
from ssx_verify.decisions import optimal_policy
from ssx_verify.values import GivenStarts, feasible_x

MOST_ROWS_SHOWN = 60


@dataclass(repr=False)
class Run(paths.Run):
    """A policy's tree of outcomes: its `value`, and the `probability` or `mean` of anything.

    A Rounding also has `offers` and `coins`, by (option, time). A coin over 1 is flipped as 1.
    """

    name: str = "policy"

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
        return f"{self._caption()}\n{text_table(self._rows())}"

    def _repr_html_(self) -> str:
        return html_table(self._rows(), self._caption())


def _coin(coin: Fraction | None) -> str:
    if coin is None:
        return "undefined"
    return short(coin) + (" (over 1)" if coin > 1 else "")


@observed("run")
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
        tree = algorithm1(instance, starts, defined)
        require_repeatable_rounding(instance, defined, tree.offers, tree.coins)
    else:
        if isinstance(defined, policies.Optimum):
            defined = optimal_policy(instance, idle=defined.idle)
        chooser = safe(starts) if isinstance(defined, policies.Safe) else defined
        with held_to_the_rules(instance, chooser, horizon) as rule:
            tree = follow(instance, rule)
    return Run(instance, tree.paths, tree.offers, tree.coins, policies.name_of(policy))
