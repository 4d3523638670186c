"""The claims that the ledger refutes with a family written down by hand, left to the search.

Each has the ledger's id after "searched-". A hidden constant is set to 1; the ledger's families
refute every constant.
"""

from dataclasses import replace

import ssx_verify as ssx
from proofs_checks.appendix_c_estimates import SMALL_EPS, estimated
from reference.rounding import ALGORITHM1
from ssx_verify.compute.values import summarise

GUARANTEE = (1 - ssx.exp(-1)) / 2
KNAPSACK = ssx.Family(capacity="knapsack", x="optimal")
CARDINALITY = ssx.Family(capacity="cardinality", x="optimal")


def tail(exponent):
    """e^-exponent. The cap keeps the number short, and only weakens each claim."""
    return ssx.exp(-min(exponent, 50))


def exponent(instance):
    heaviest = max(option.weight for option in instance.options)
    return instance.capacity**2 / (len(instance) * heaviest**2)


def earns_its_share(instance, x, policy, loss):
    bound = (1 - loss) * GUARANTEE * ssx.optimum(instance)
    return ssx.at_least(ssx.value(instance, policy, x=x), bound)


@ssx.claim("searched-deadline-guarantee-raw-ranking", over=ssx.Family(deadlines=True, x="optimal"))
def raw_ranking(instance, x):
    yield earns_its_share(instance, x, "algorithm1_raw", 0)


@ssx.claim("searched-knapsack-guarantee", over=KNAPSACK)
def knapsack(instance, x):
    yield earns_its_share(instance, x, "algorithm1", tail(exponent(instance)))


@ssx.claim("searched-capacity-guarantee-repaired", over=KNAPSACK)
def skipping(instance, x):
    yield earns_its_share(instance, x, replace(ALGORITHM1, skip=True), tail(exponent(instance)))


@ssx.claim("searched-knapsack-failure-probability", over=CARDINALITY)
def overflow(instance, x):
    yield ssx.at_most(summarise(instance, x).overweight, tail(exponent(instance)))


@ssx.claim("searched-cardinality-guarantee", over=CARDINALITY)
def cardinality(instance, x):
    yield earns_its_share(instance, x, "algorithm1", tail(instance.capacity))


@ssx.claim("searched-sampling-loss-original-f", over=replace(SMALL_EPS, x="optimal"))
def sampling_loss(instance, x, eps, errors):
    modified = estimated(instance, x, eps, errors, original=True)
    yield ssx.at_least(modified.value, (1 - 3 * eps) * ssx.algorithm1(instance, x))
