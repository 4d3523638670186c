"""Algorithm 1 and its relatives, each as a choice of coin and order for `rounding.run`."""

from collections.abc import Callable
from fractions import Fraction

from reference.distribution import ONE, ZERO
from reference.model import Instance
from reference.policies import Choice, Policy, Starts
from reference.rounding import Offer, Rounding, Run, run

HALF = Fraction(1, 2)


def highest_reward(instance: Instance) -> Callable[[int, int], Fraction]:
    return lambda j, t: -instance.reward(j, t)


def highest_raw_value(instance: Instance) -> Callable[[int, int], Fraction]:
    return lambda j, t: -instance.options[j].value_at(t)


def printed_coin(offer: Offer) -> Fraction:
    """Line 8 of Algorithm 1."""
    return offer.x / (2 * offer.survival * offer.f)


def algorithm1(
    instance: Instance, x: Starts, *, raw: bool = False, skip: bool = False, remember: bool = False
) -> Run:
    """Algorithm 1 with exact f. It ranks by reward, or with `raw` by v_j as printed."""
    rank = highest_raw_value(instance) if raw else highest_reward(instance)
    return run(instance, x, Rounding(printed_coin, rank, skip=skip), remember=remember)


def given_alive(instance: Instance, x: Starts, coins: Starts, option: int, remember: bool) -> Run:
    """Algorithm 1's run with these coins, conditioned on one option's being alive."""
    fixed = Rounding(lambda offer: coins[offer.option, offer.time], highest_reward(instance))
    return run(instance, x, fixed, remember=remember, alive=option)


def with_estimates(
    instance: Instance, x: Starts, eps: Fraction, estimate: Callable[[Offer], Fraction]
) -> Run:
    """The modified algorithm of Theorem C.1, where `estimate` gives f-bar."""

    def coin(offer: Offer) -> Fraction:
        return (1 - eps) ** 2 * printed_coin(offer._replace(f=estimate(offer)))

    return run(instance, x, Rounding(coin, highest_reward(instance)))


def attenuated(instance: Instance, x: Starts, *, skip: bool = False) -> Run:
    """Offer the options in index order, and take j at t with probability exactly x_{j,t}/2.

    This policy is this project's, not the paper's.
    """
    rounding = Rounding(lambda o: o.x / (2 * o.g), lambda j, t: j, reconsider=True, skip=skip)
    return run(instance, x, rounding)


def simalg(instance: Instance, x: Starts, factor: Fraction = HALF) -> Run:
    """SimAlg of Section 5 with exact f: Algorithm 1, where only a selected option leaves the pool.

    `factor` stands for the 1/2 in the coin. What does not fit is skipped.
    """

    def coin(offer: Offer) -> Fraction:
        return factor * offer.x / (offer.survival * offer.f) if offer.f else ONE

    return run(instance, x, Rounding(coin, highest_reward(instance), reconsider=True, skip=True))


def conset(instance: Instance, x: Starts) -> Run:
    """ConSet of Section 5, which reconsiders options and skips what does not fit."""

    def coin(offer: Offer) -> Fraction:
        survival = instance.options[offer.option].survival
        earlier = [(t, a) for (j, t), a in x.items() if j == offer.option and t < offer.time]
        return offer.x / (offer.survival * (1 - sum(a / survival(t) for t, a in earlier)))

    return run(instance, x, Rounding(coin, highest_reward(instance), reconsider=True, skip=True))


def safe(x: Starts) -> Policy:
    """Safe of Section 5: draw an available option in proportion to x; wait if those x are all 0.

    It waits for ever after the last time in x, so value it with that time as `last_start`.
    """

    def policy(instance: Instance, time: int, available: tuple[int, ...]) -> Choice:
        shares = {j: x[j, time] for j in available if (j, time) in x}
        total = sum(shares.values(), ZERO)
        return {j: share / total for j, share in shares.items()} if shares else None

    return policy
