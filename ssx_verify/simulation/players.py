"""The policies by name, and what one earns on an instance."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.special import stdtrit

from reference import display, optimum
from reference.distribution import ONE
from reference.errors import InputError
from reference.model import Option
from reference.policies import Policy, as_rule, greedy
from reference.rationals import quote
from ssx_verify.engines.float_lp import Floats, FloatStarts
from ssx_verify.files.documents import suggest
from ssx_verify.simulation.choosers import Greedy, Ruled
from ssx_verify.simulation.ens import Ens
from ssx_verify.simulation.rounding import Coin, Flipper, Safe
from ssx_verify.simulation.runs import Arrays, Player, afford_runs, earnings

COINS = {
    "simalg": Coin("f", 1),
    "simalg_half": Coin("f", 1 / 2),
    "conset": Coin("unused", 1),
    "algorithm1": Coin("f", 1 / 2, reconsider=False, skip=False),
    "attenuated": Coin("g", 1 / 2, skip=False),
}
NAMES = (*COINS, "safe", "greedy", "greedy_raw", "ens", "optimum")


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
    policy: str | Policy,
    x: Callable[[], FloatStarts],
    runs: int,
    entropy: tuple[int, ...],
) -> Estimate:
    """Simulate the policy. `x` is called only if the policy follows the LP."""
    afford_runs(arrays.instance, runs)
    player = _player(arrays, policy, x, runs, entropy)
    cut = player.cut() if isinstance(player, Flipper) else (0, 0)
    return summarise(earnings(arrays, player, runs, entropy), *cut)


def _player(
    arrays: Arrays,
    policy: str | Policy,
    x: Callable[[], FloatStarts],
    runs: int,
    entropy: tuple[int, ...],
) -> Player:
    if policy is greedy or policy == "greedy":
        return Greedy(Option.reward)
    if not isinstance(policy, str):
        return Ruled(as_rule(arrays.instance, policy))
    if policy in COINS:
        return Flipper(arrays, x(), COINS[policy], runs, entropy)
    match policy:
        case "safe":
            return Safe(arrays, x())
        case "greedy_raw":
            return Greedy(Option.value_at)
        case "ens":
            return Ens(arrays)
        case "optimum":
            solution = optimum.solve(arrays.instance)
            return Ruled(lambda state: {solution.action(state): ONE})
    raise InputError(f"unknown policy {quote(policy)}; {suggest(policy, NAMES)}")
