"""What a policy earns on an instance, over many runs."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.special import stdtrit

from reference import policies as paper
from reference.ens import ens
from reference.rounding import Rounding
from ssx_verify.compute import policies
from ssx_verify.compute.asking import Asker
from ssx_verify.compute.decisions import OptimalPolicy
from ssx_verify.compute.engines.float_lp import Floats, FloatStarts
from ssx_verify.compute.simulation.choosers import GreedyPlayer, OneRunAtATime
from ssx_verify.compute.simulation.ens import EnsPlayer
from ssx_verify.compute.simulation.rounding import RoundingPlayer, SafePlayer
from ssx_verify.compute.simulation.runs import Arrays, Player, afford_runs, earnings
from ssx_verify.model import display


@dataclass(frozen=True)
class Estimate:
    """The `mean` over `runs` runs, and its 95% interval from `low` to `high`.

    Of the policy's `coins`, `coins_cut` came out above 1 and were cut to 1.
    """

    mean: float
    low: float
    high: float
    variance: float
    runs: int
    coins_cut: int = 0
    coins: int = 0

    def _rows(self) -> list[list[str]]:
        cells = {
            "mean": f"{self.mean:.6g}",
            "95% interval": f"{self.low:.6g} to {self.high:.6g}",
            "runs": f"{self.runs:,}",
        }
        if self.coins:
            cells["coins cut to 1"] = f"{self.coins_cut:,} of {self.coins:,}"
        return [list(cells), list(cells.values())]

    def _repr_html_(self) -> str:
        return display.html_table(self._rows())


def summarise(sample: Floats, coins_cut: int = 0, coins: int = 0) -> Estimate:
    """The mean of independent draws, with Student's interval."""
    count, mean, variance = len(sample), float(sample.mean()), float(sample.var(ddof=1))
    margin = float(stdtrit(count - 1, 0.975) * np.sqrt(variance / count))
    return Estimate(mean, mean - margin, mean + margin, variance, count, coins_cut, coins)


def estimate(
    arrays: Arrays,
    policy: policies.Given,
    x: Callable[[], FloatStarts],
    runs: int,
    entropy: tuple[int, ...],
) -> Estimate:
    """Simulate the policy. `x` is called only if the policy follows the LP."""
    afford_runs(arrays.instance, runs)
    player = _player(arrays, policy, x, runs, entropy)
    cut = player.cut() if isinstance(player, RoundingPlayer) else (0, 0)
    return summarise(earnings(arrays, player, runs, entropy), *cut)


def _player(
    arrays: Arrays,
    policy: policies.Given,
    x: Callable[[], FloatStarts],
    runs: int,
    entropy: tuple[int, ...],
) -> Player:
    instance, defined = arrays.instance, policies.definition(policy)
    policies.require_defined_on(instance, defined)
    match defined:
        case policies.Bound():
            raise policies.no_run(defined)
        case Rounding():
            return RoundingPlayer(arrays, x(), defined, runs, entropy)
        case policies.Safe():
            return SafePlayer(arrays, x())
        case paper.Greedy():
            return GreedyPlayer(defined.score)
        case policies.Optimum(idle):
            defined = OptimalPolicy(instance, idle)
    return (
        EnsPlayer(arrays)
        if defined is ens
        else OneRunAtATime(Asker(instance, defined, exact=False))
    )
