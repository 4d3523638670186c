"""The look-ahead heuristic ENS of the paper's last appendix, as a policy.

At time t the budget b is B - t. The look-ahead ignores a capacity, as it does in the paper.
"""

from fractions import Fraction

from reference.distribution import ZERO
from reference.lp import horizon
from reference.model import Instance, Option
from reference.work import spend


def budget(instance: Instance) -> int:
    """B: the last deadline or, if some option has none, the end of the LP's horizon."""
    return horizon(instance) + any(option.deadline is None for option in instance.options)


def _item(option: Option, now: int, then: int, end: int) -> tuple[Fraction, Fraction]:
    """r_k and w_k, for a start at `then` of an option that is alive `now`."""
    in_time = [(s, p) for s, p in option.service.table if then + s <= (option.deadline or end)]
    stays = option.survival(then) / option.survival(now)
    reward = option.value_at(then) * sum(p for _, p in in_time) * stays
    return reward, sum((s * p for s, p in in_time), ZERO)


def look_ahead(instance: Instance, others: list[int], now: int, then: int) -> Fraction:
    """K, whose knapsack the paper solves "approximately": here, by packing whatever still fits,
    in order of reward per step. Of two equally dense items the longer goes first."""
    end = budget(instance)
    spend(3 * len(others))
    items = [_item(instance.options[k], now, then, end) for k in others]
    left, packed = Fraction(end - then), ZERO
    for _, steps, reward in sorted(((r / w, w, r) for r, w in items if r), reverse=True):
        if steps <= left:
            left, packed = left - steps, packed + reward
    return packed


def ens(instance: Instance, time: int, available: tuple[int, ...]) -> int:
    """The highest V_j; ties go to the lowest index."""

    def worth(j: int) -> Fraction:
        others = [k for k in available if k != j]
        return instance.reward(j, time) + sum(
            mass * look_ahead(instance, others, time, time + service)
            for service, mass in instance.options[j].service.table
        )

    return max(available, key=worth)
