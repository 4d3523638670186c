"""The paper's instances and constructions, as functions of their parameters."""

from collections.abc import Sequence
from fractions import Fraction

from reference.distribution import ONE
from reference.model import Starts
from ssx_verify import Instance, Option
from ssx_verify.model.distribution import Distribution


def greedy_iid(eps: Fraction) -> Instance:
    """Example 1.1."""
    return Instance([Option(1 + eps, service=1, expiry=3), Option(1, service=1, expiry=2)])


def greedy_by_value(n: int, eps: Fraction) -> Instance:
    """Example 1.2."""
    short = Option(1, service=1, expiry=n + 1)
    return Instance([Option(1 + eps, service=n, expiry=n + 2), *[short] * (n - 1)])


def greedy_by_ratio(k: int, eps: Fraction) -> Instance:
    """Example 1.3."""
    return Instance([Option(1 + eps, service=1, expiry=k + 3), Option(k, service=k, expiry=2)])


def algorithm1_tight(n: int) -> tuple[Instance, Starts]:
    """Lemma 3.6, with its x."""
    instance = Instance([Option(1, service=1, expiry=2)] * n)
    return instance, {(j, 1): Fraction(1, n) for j in range(n)}


def lp_gap(types: int, copies: int) -> tuple[Instance, Starts]:
    """Lemma 3.7 with m = `types` and n/m = `copies`, and its x."""
    share = Fraction(1, copies)
    lengths = [2**k for k in range(types) for _ in range(copies)]
    options = [Option(1, service=s, expiry={2: 1 - share, s + 2: share}) for s in lengths]
    return Instance(options), dict.fromkeys(enumerate(lengths), share)


def from_knapsack(values: Sequence[Fraction], sizes: Sequence[int], budget: int) -> Instance:
    """Appendix A: an item of size c is gone at every time past `budget` - c."""
    items = zip(values, sizes, strict=True)
    return Instance(Option(value, service=size, expiry=budget - size + 1) for value, size in items)


def clairvoyant_gap(n: int) -> Instance:
    """Example A.1."""
    return Instance([Option(1, service={1: Fraction(1, 2), n: Fraction(1, 2)}, expiry=n)] * n)


def longer_lives(instance: Instance, eps: Fraction) -> Instance:
    """Appendix B.2, for finite expiries: E' = max(E, G), where Pr(G > t) = eps^t."""

    def extended(expiry: Distribution) -> Distribution:
        gone = {t: (ONE - expiry.tail(t)) * (1 - eps**t) for t in range(1, expiry.last + 1)}
        table = tuple((t, gone[t] - gone[t - 1]) for t in gone if t > 1 and gone[t])
        return Distribution(table, hazard=1 - eps)

    options = [option.replace(expiry=extended(option.expiry)) for option in instance.options]
    return instance.replace(options=options)
