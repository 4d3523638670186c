"""A policy at work on an instance, with all that a working may ask of it."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

from reference.model import Starts
from reference.paths import Path, Run
from reference.policies import safe
from reference.process import Action
from reference.rounding import ALGORITHM1, Offer, Rounding
from ssx_verify.compute import literal, policies, runs
from ssx_verify.compute.asking import Asker
from ssx_verify.compute.decisions import optimal_policy
from ssx_verify.compute.engines.merged_run import merged_run
from ssx_verify.compute.limits import MOST_OPTIONS_ON_TREE
from ssx_verify.compute.summary import Summary
from ssx_verify.explain.formulas import Formula, Symbol, traced
from ssx_verify.layout import words
from ssx_verify.model.errors import LimitError
from ssx_verify.model.instance import Instance

FEW_OFFERS = 4  # up to here, what each coin was computed from gets a step
FEW_PATHS = 2000
TITLES = {
    "algorithm1": "Algorithm 1",
    "algorithm1_raw": "Algorithm 1, ranking by raw value",
    "attenuated": "the attenuated policy",
    "conset": "ConSet",
    "greedy_by_ratio": "greedy by reward per step",
    "greedy_raw": "greedy by raw value",
    "optimum": "the optimal policy",
    "optimum_idle": "the optimal policy with waiting",
    "priced": "the priced policy",
    "safe": "Safe",
    "simalg": "SimAlg",
    "simalg_half": "SimAlg with the factor 1/2",
}
SYMBOLS = {"x": "x", "survival": "p", "f": "f", "g": "g", "used": "u"}


@dataclass(frozen=True, eq=False)
class Play:
    """A policy, with all that fixes its run."""

    instance: Instance
    policy: policies.Definition
    x: Starts | None
    trace: Callable[..., Formula]  # calls a function, and gives the formula of its result
    horizon: int | None = None

    @cached_property
    def run(self) -> Run | None:
        """The tree of outcomes, unless it is too large."""
        if len({j for j, _ in self.x or ()}) <= MOST_OPTIONS_ON_TREE:
            with suppress(LimitError):
                policy = self.name or self.policy
                return runs.run(self.instance, policy, x=self.x, horizon=self.horizon)  # type: ignore[arg-type]
        return None

    @property
    def paths(self) -> list[Path]:
        if self.run is None:
            raise LimitError("The run has too many paths to list.")
        return self.run.paths

    @property
    def few_paths(self) -> list[Path]:
        """The paths, if they are quick to merge; and otherwise none."""
        return self.run.paths if self.run and len(self.run.paths) <= FEW_PATHS else []

    @property
    def rounding(self) -> Rounding:
        assert isinstance(self.policy, Rounding)
        return self.policy

    @cached_property
    def summary(self) -> Summary:
        return merged_run(self.instance, self.x or {}, self.rounding)

    @cached_property
    def name(self) -> str | None:
        """The name that `ssx.run` takes, if it has one."""
        return next((name for name, known in policies.NAMED.items() if known == self.policy), None)

    @property
    def title(self) -> str:
        if self.name:
            return TITLES.get(self.name, self.name)
        if isinstance(self.policy, Rounding):
            changed = "another coin" if self.policy.coin is not ALGORITHM1.coin else "other rules"
            return f"Algorithm 1 with {changed}"
        name = policies.name_of(self.policy)
        return "the claim's policy" if name == "policy" else f"the policy {words.cut(name, 40)}"

    def coin_formula(self, offer: Offer) -> Formula:
        symbols = {
            field: traced(Symbol(getattr(offer, field), letter, f"offer.{field}"))
            for field, letter in SYMBOLS.items()
        }
        return self.trace(self.rounding.coin, offer._replace(**symbols))  # type: ignore[arg-type]


def asker(play: Play) -> Asker:
    policy = safe(play.x or {}) if isinstance(play.policy, policies.Safe) else play.policy
    if isinstance(policy, policies.Optimum):
        policy = optimal_policy(play.instance, idle=policy.idle)
    assert callable(policy)
    return Asker(play.instance, policy, play.horizon)


def decisions(play: Play) -> dict[tuple[Any, ...], dict[Action, Fraction]]:
    """What the policy answers to each question that it is asked."""
    rule = asker(play)
    literal.visits(play.instance, rule, remembers=rule.remembers)
    return {question: dict(lottery) for question, lottery in rule.answers.items()}
