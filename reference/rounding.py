"""Algorithm 1 and its relatives, as data: a coin, and three choices. `algorithm1` runs them."""

from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass
from fractions import Fraction
from typing import Literal, NamedTuple

from reference.distribution import ZERO
from reference.model import Instance, Starts


class Offer(NamedTuple):
    """What the coin for option j at time t may depend on."""

    option: int
    time: int
    x: Fraction
    survival: Fraction  # p_j(t)
    f: Fraction  # f_{j,t}: Pr(j is still in the pool and the DM is free at t, given j alive)
    g: Fraction  # Pr(j is alive and in the pool, and the DM is free and not taken by a better j')
    used: Fraction = ZERO  # the sum of x_{j,tau} / p_j(tau) over tau < t


@dataclass(frozen=True)
class Rounding:
    """Algorithm 1 with another coin. Its f is that of its own run.

    reconsider   an option that was considered and not selected stays in the pool
    order        which considered option is best: the highest "reward", the highest "value" whatever
                 the deadline, the lowest "index", or the highest order(instance, option, time)
    skip         pass over an option that does not fit; otherwise an overweight run earns nothing
    """

    coin: Callable[[Offer], Fraction | int]
    _: KW_ONLY
    reconsider: bool = False
    order: Literal["reward", "value", "index"] | Callable[[Instance, int, int], Fraction | int] = (
        "reward"
    )
    skip: bool = False

    def coin_at(self, offer: Offer) -> Fraction | None:
        """The probability of heads; None if it divides by zero at an offer that no run reaches."""
        try:
            return Fraction(self.coin(offer))
        except ZeroDivisionError:
            if offer.g:
                raise
            return None

    def offered(self, instance: Instance, x: Starts) -> dict[int, list[int]]:
        """For each time, the options with x_{j,t} > 0, best first. Ties go to the lowest index."""
        score = ORDERS[self.order] if isinstance(self.order, str) else self.order
        offered: dict[int, list[int]] = {}
        for t, _, j in sorted((t, -score(instance, j, t), j) for j, t in x):
            offered.setdefault(t, []).append(j)
        return offered


ORDERS: dict[str, Callable[[Instance, int, int], Fraction | int]] = {
    "reward": Instance.reward,
    "value": lambda instance, j, t: instance.options[j].value_at(t),
    "index": lambda instance, j, t: -j,
}


def printed_coin(offer: Offer) -> Fraction:
    """Line 8 of Algorithm 1."""
    return offer.x / (2 * offer.survival * offer.f)


def coin_without_half(offer: Offer) -> Fraction:
    return 2 * printed_coin(offer)


def conset_coin(offer: Offer) -> Fraction:
    return offer.x / (offer.survival * (1 - offer.used))


ALGORITHM1 = Rounding(printed_coin)
ALGORITHM1_RAW = Rounding(printed_coin, order="value")  # as printed; it differs under deadlines

# Section 5. The printed figures for SimAlg are out of reach with the 1/2, so both are kept.
SIMALG = Rounding(coin_without_half, reconsider=True, skip=True)
SIMALG_HALF = Rounding(printed_coin, reconsider=True, skip=True)
CONSET = Rounding(conset_coin, reconsider=True, skip=True)


def with_estimates(eps: Fraction, estimate: Callable[[Offer], Fraction]) -> Rounding:
    """The modified algorithm of Theorem C.1, where `estimate` gives f-bar."""
    return Rounding(lambda offer: (1 - eps) ** 2 * printed_coin(offer._replace(f=estimate(offer))))
