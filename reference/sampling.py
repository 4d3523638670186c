"""Algorithm 1 with sampled coins (Appendix C): each f_{j,t} is estimated from independent runs."""

from fractions import Fraction
from math import ceil
from random import Random

from reference.distribution import ONE, ZERO
from reference.model import Instance, Starts
from reference.rounding import Offer, Rounding, with_estimates
from reference.work import spend


def sample_size(x: Starts, eps: Fraction) -> int:
    """With so many runs each, all estimates are within 1 +- eps, except with probability eps."""
    return ceil(len(x) / eps**4)


def on_estimates(eps: Fraction, f_bar: Starts) -> Rounding:
    """The modified algorithm of Theorem C.1, on a table of estimates."""
    return with_estimates(eps, lambda offer: f_bar[offer.option, offer.time])


def estimates(instance: Instance, x: Starts, eps: Fraction, samples: int, random: Random) -> Starts:
    """f-bar for each (j, t) in x, in order of time: the runs use the estimates before t.

    So each estimates the modified algorithm's own f. Floats flip the coins of these runs.
    """
    options = instance.options
    found: Starts = {}
    modified = on_estimates(eps, found)
    order = [(j, t) for t, offered in modified.offered(instance, x).items() for j in offered]
    survival = {(j, t): float(options[j].survival(t)) for j, t in order}
    services = [
        list(zip(*((s, float(p)) for s, p in o.service.table), strict=True)) for o in options
    ]
    coins: list[tuple[int, int, float]] = []

    def reaches(option: int, time: int) -> bool:
        """One run with the option alive: is it unconsidered, and the DM free, at that time?"""
        # The options in the pool. Each is alive at t if its number is under p_j(t).
        pool = {j: 0.0 if j == option else random.random() for j in range(len(options))}
        free_at = started = 0
        for j, t, coin in coins:
            offered = t < time and (free_at <= t or started == t) and j in pool
            if offered and pool[j] < survival[j, t] and random.random() < coin:
                del pool[j]
                if started != t:
                    started, free_at = t, t + random.choices(*services[j])[0]
        return option in pool and free_at <= time

    for j, t in order:
        spend(samples * (len(options) + len(coins)) // 10)
        # An estimate of 0 would leave the coin undefined.
        found[j, t] = Fraction(max(1, sum(reaches(j, t) for _ in range(samples))), samples)
        offer = Offer(j, t, x[j, t], options[j].survival(t), f=found[j, t], g=ZERO)  # g is unused
        coins.append((j, t, float(min(modified.coin(offer), ONE))))
    return found
