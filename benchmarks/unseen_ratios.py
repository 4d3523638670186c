"""Twenty ratios for `hard_family`, model-written without sight of the finder or its results."""

from fractions import Fraction

import ssx_verify as ssx


def shortest_first(instance, time, available):
    return min(available, key=lambda j: instance.options[j].service.mean())


def longest_first(instance, time, available):
    return max(available, key=lambda j: instance.options[j].service.mean())


def uniformly(instance, time, available):
    return {j: Fraction(1, len(available)) for j in available}


def by_share_of_value(instance, time, available):
    worth = {j: instance.reward(j, time) for j in available}
    total = sum(worth.values())
    return {j: share / total for j, share in worth.items()} if total else available[0]


def value_at_risk(instance, time, available):
    def at_risk(j):
        option = instance.options[j]
        return option.value * (1 - option.survival(time + 1) / option.survival(time))

    return max(available, key=at_risk)


def greedy_or_ratio(instance, time, available):
    by_value = max(available, key=lambda j: instance.reward(j, time))
    by_ratio = max(
        available, key=lambda j: instance.reward(j, time) / instance.options[j].service.mean()
    )
    if by_value == by_ratio:
        return by_value
    return {by_value: Fraction(1, 2), by_ratio: Fraction(1, 2)}


def densest_first(instance, time, available):
    return max(
        available,
        key=lambda j: instance.reward(j, time) / (instance.options[j].weight or Fraction(1, 10**9)),
    )


def earliest_deadline(instance, time, available):
    return min(available, key=lambda j: instance.options[j].deadline or 10**9)


def coin_of(share):
    return ssx.Rounding(lambda offer: share * offer.x / (offer.survival * offer.f))


def unit_services(instance):
    return all(option.service.last == 1 for option in instance.options)


def equal_values(instance):
    return len({option.value for option in instance.options}) == 1


ANY, IID = ssx.Family(), ssx.Family(iid=True)
BLIND_COIN = ssx.Rounding(lambda offer: offer.x / (2 * offer.survival))
FULL_COIN = ssx.Rounding(lambda offer: offer.x / offer.survival, reconsider=True, order="index")

# name -> (the value above, the value below, the family)
RATIOS = {
    "shortest first": (shortest_first, "optimum", ANY),
    "longest first, equal values": (longest_first, "optimum", ssx.Family(where=equal_values)),
    "uniform choice, i.i.d.": (uniformly, "optimum", IID),
    "choice by share of value": (by_share_of_value, "optimum", ANY),
    "value at risk, unit services": (value_at_risk, "optimum", ssx.Family(where=unit_services)),
    "a coin between two greedy rules": (greedy_or_ratio, "optimum", ANY),
    "greedy against the LP, i.i.d.": ("greedy", "lp", IID),
    "greedy against the ratio rule": ("greedy", "greedy_by_ratio", ANY),
    "the ratio rule against greedy": ("greedy_by_ratio", "greedy", ANY),
    "greedy, releases, i.i.d.": ("greedy", "optimum_idle", ssx.Family(iid=True, releases=True)),
    "raw greedy, deadlines": ("greedy_raw", "optimum", ssx.Family(iid=True, deadlines=True)),
    "earliest deadline first": (earliest_deadline, "optimum", ssx.Family(deadlines=True)),
    "densest first, knapsack": (densest_first, "optimum", ssx.Family(capacity="knapsack")),
    "greedy, falling values": ("greedy", "optimum", ssx.Family(iid=True, values="falling")),
    "no waiting, varying values": ("optimum", "optimum_idle", ssx.Family(values="varying")),
    "a coin of 2/5": (coin_of(Fraction(2, 5)), "lp", ANY),
    "a coin without f": (BLIND_COIN, "lp", ANY),
    "the full coin, in index order": (FULL_COIN, "lp", ANY),
    "SimAlg": ("simalg", "lp", ANY),
    "the optimum against the LP, unit services": ("optimum", "lp", ssx.Family(where=unit_services)),
}
