"""Algorithm 1 and the attenuated policy: the reference's own run, on faster numbers.

The run only adds, multiplies and divides, so an x of floats or of GMP's rationals carries its type
through. It is the numbers that cost: each coin is divided by a sum over earlier coins, so their
length grows by a factor with each offer, to 100,000 digits with as few as twelve options.
"""

import warnings
from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import Any

from gmpy2 import mpq

from reference import algorithms
from reference.errors import LimitError, Note, afford
from reference.model import Instance
from reference.policies import earned
from reference.rounding import Offer, Rounding, run
from ssx_verify.engines.switch import engines_on

X = Mapping[tuple[int, int], Any]  # all Fractions, or all floats

MOST_WORK = 15_000_000  # several seconds


def algorithm1(instance: Instance, x: X, exact: bool, raw: bool = False) -> Fraction | float:
    if not engines_on.get():
        return algorithms.algorithm1(instance, dict(x), raw=raw).value
    rank = algorithms.highest_raw_value if raw else algorithms.highest_reward
    return _value(instance, x, exact, "Algorithm 1", algorithms.printed_coin, rank(instance))


def attenuated(instance: Instance, x: X, exact: bool) -> Fraction | float:
    if not engines_on.get():
        return algorithms.attenuated(instance, dict(x)).value
    name = "the attenuated policy"
    try:
        return _value(instance, x, exact, name, lambda o: o.x / (2 * o.g), lambda j, t: j, True)
    except LimitError:
        if instance.capacity is not None:
            raise
    message = "attenuated: too long to run; this is half of what x earns, as its proof shows"
    warnings.warn(message, Note, stacklevel=3)
    return earned(instance, dict(x)) / 2


def _value(
    instance: Instance,
    x: X,
    exact: bool,
    name: str,
    coin: Callable[[Offer], Any],
    rank: Callable[[int, int], Fraction | int],
    reconsider: bool = False,
) -> Fraction | float:
    number, guard = (mpq, _Budget(instance, x, name, coin)) if exact else (float, _tolerant(coin))
    converted: dict[tuple[int, int], Any] = {
        start: number(amount) for start, amount in x.items() if number(amount)
    }
    value = run(instance, converted, Rounding(guard, rank, reconsider)).value
    return Fraction(int(value.numerator), int(value.denominator)) if exact else float(value)


def _tolerant(coin: Callable[[Offer], Any]) -> Callable[[Offer], Any]:
    """Rounding error can leave a negligible x on an offer that is never reached."""
    return lambda offer: coin(offer) if offer.g > 0 and offer.survival * offer.f > 0 else 0.0


class _Budget:
    """A coin that stops the run once its digits, carried through the offers left, are too many.

    Cancellation makes their number unpredictable before the run; but it grows so fast that a
    hopeless run is stopped within seconds.
    """

    def __init__(self, instance: Instance, x: X, name: str, coin: Callable[[Offer], Any]) -> None:
        self.name, self.coin = name, coin
        first, last = dict(sorted(x, reverse=True)), dict(sorted(x))
        # The run tells states apart by the options that are between two of their offers.
        branches = max(len(option.service.table) for option in instance.options)
        self.states = {
            time: branches * 2 ** min(12, sum(first[j] <= time < last[j] for j in first))
            for time in {time for _, time in x}
        }
        self.left = sum(self.states[time] for _, time in x)
        self.spent = self.words = 0

    def __call__(self, offer: Offer) -> Any:
        chance = self.coin(offer)
        self.words = max(self.words, chance.denominator.bit_length() // 64)
        per_state = int(self.words**1.5)
        job = f"The exact value of {self.name} on this x"
        instead = "--float, --only without it, or simulate"
        afford(self.spent + self.left * per_state, MOST_WORK, job, instead=instead)
        self.spent += self.states[offer.time] * per_state
        self.left -= self.states[offer.time]
        return chance
