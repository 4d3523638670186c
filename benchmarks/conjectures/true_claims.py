"""True claims, many of them tight. A search that refutes one has a bug."""

from dataclasses import replace
from fractions import Fraction

import ssx_verify as ssx

EXTENDED = ssx.Family(deadlines="some", releases=True, values="varying")


def only(instance, options):
    return replace(instance, options=tuple(options))


def objective(instance, x):
    return sum(instance.reward(j, t) * amount for (j, t), amount in x.items())


@ssx.claim("lp-bounds-the-optimum", over=replace(EXTENDED, decision_makers=3))
def lp_bounds_the_optimum(instance):
    """A policy's start probabilities are a feasible x (Theorem 3.1). Tight with one option."""
    yield ssx.at_most(ssx.optimum(instance, idle=True), ssx.lp(instance).value)


@ssx.claim("optimum-gets-half-the-lp", over=ssx.Family(deadlines="some"))
def optimum_gets_half_the_lp(instance):
    """The attenuated policy earns that much. Tight as services grow long."""
    yield ssx.at_least(ssx.optimum(instance, idle=True), ssx.lp(instance).value / 2)


@ssx.claim("attenuation-earns-half-of-x", over=ssx.Family(x="feasible"))
def attenuation_earns_half_of_x(instance, x):
    """It starts j at t with probability exactly x[j, t] / 2."""
    yield ssx.equal(ssx.attenuated(instance, x), Fraction(1, 2) * objective(instance, x))


@ssx.claim("algorithm1-meets-its-bound", over=ssx.Family(x="optimal"))
def algorithm1_meets_its_bound(instance, x):
    """The paper's main theorem."""
    yield ssx.at_least(ssx.algorithm1(instance, x), (1 - ssx.exp(-1)) / 2 * ssx.lp(instance).value)


@ssx.claim("algorithm1-gets-at-most-half-of-x", over=ssx.Family(x="feasible"))
def algorithm1_gets_at_most_half_of_x(instance, x):
    """It considers j at t with probability x[j, t] / 2. Tight with one option."""
    yield ssx.at_most(ssx.algorithm1(instance, x), Fraction(1, 2) * objective(instance, x))


@ssx.claim("iid-greedy-gets-half", over=ssx.Family(iid=True))
def iid_greedy_gets_half(instance):
    """The paper's theorem on greedy. Tight as two values approach each other."""
    yield ssx.at_least(ssx.value(instance, ssx.greedy), ssx.optimum(instance) / 2)


@ssx.claim("greedy-gets-one-nth")
def greedy_gets_one_nth(instance):
    """It earns the highest value, and nobody earns more than n of those. Tight for equal values."""
    yield ssx.at_least(len(instance) * ssx.value(instance, ssx.greedy), ssx.optimum(instance))


@ssx.claim("waiting-never-hurts", over=EXTENDED)
def waiting_never_hurts(instance):
    """A policy that may wait need not."""
    yield ssx.at_least(ssx.optimum(instance, idle=True), ssx.optimum(instance))


@ssx.claim("foresight-never-hurts")
def foresight_never_hurts(instance):
    """Who knows every draw can copy any policy. Tight when nothing is random."""
    foresight = ssx.solve(instance, only="clairvoyant").clairvoyant
    yield ssx.at_least(foresight, ssx.optimum(instance, idle=True))


@ssx.claim("no-policy-beats-the-optimum", over=ssx.Family(capacity="knapsack"))
def no_policy_beats_the_optimum(instance):
    """The optimum is a maximum over policies, and a random choice is one."""

    def at_random(instance, time, available):
        return {j: Fraction(1, len(available)) for j in available}

    yield ssx.at_most(ssx.value(instance, at_random), ssx.optimum(instance))


@ssx.claim("another-option-never-hurts", over=replace(EXTENDED, options=(2, None)))
def another_option_never_hurts(instance):
    """A policy that may wait can ignore it."""
    fewer = only(instance, instance.options[1:])
    yield ssx.at_least(ssx.optimum(instance, idle=True), ssx.optimum(fewer, idle=True))


@ssx.claim("optimum-is-subadditive", over=ssx.Family(options=(2, None)))
def optimum_is_subadditive(instance):
    """A policy for one part can imagine the other part, and wait while that is served."""
    parts = instance.options[::2], instance.options[1::2]
    apart = sum(ssx.optimum(only(instance, part), idle=True) for part in parts)
    yield ssx.at_most(ssx.optimum(instance, idle=True), apart)


@ssx.claim("order-does-not-matter", over=ssx.Family(capacity="cardinality", deadlines="some"))
def order_does_not_matter(instance):
    """Nothing in the process depends on an option's index."""
    yield ssx.equal(ssx.optimum(only(instance, instance.options[::-1])), ssx.optimum(instance))


@ssx.claim("lp-scales-with-values", over=ssx.Family(parameters={"factor": [0.001, 3, 10**9]}))
def lp_scales_with_values(instance, factor):
    """Values stand in the objective alone."""
    scaled = only(instance, (replace(o, value=factor * o.value) for o in instance.options))
    yield ssx.equal(ssx.lp(scaled).value, factor * ssx.lp(instance).value)


@ssx.claim("m-servers-gain-at-most-m-fold", over=ssx.Family(decision_makers=4))
def m_servers_gain_at_most_m_fold(instance):
    """x / m is feasible for one decision-maker. Tight when m options all expire at once."""
    alone = ssx.lp(replace(instance, decision_makers=1)).value
    yield ssx.at_most(ssx.lp(instance).value, instance.decision_makers * alone)
