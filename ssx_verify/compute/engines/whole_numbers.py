"""The scale on which an exact sweep needs no fractions.

A table holds V(t, R) times a factor for each option j in R: p_j(t), times the denominators of j's
two distributions. Conditioning on survival divides by p_j(t), which the factor cancels.
"""

from bisect import bisect_right
from fractions import Fraction
from itertools import accumulate
from math import lcm
from operator import sub

from ssx_verify.compute.engines.plan import Plan
from ssx_verify.model.instance import Option


def cleared(number: Fraction, multiple: int) -> int:
    """The product, where `multiple` is known to clear the denominator."""
    return number.numerator * (multiple // number.denominator)


def _values(option: Option) -> list[Fraction]:
    return [option.value, *(value for _, value in option.value_from)]


class Scaled:
    """One option's probabilities as whole numbers, for times up to `last`."""

    def __init__(self, option: Option, last: int) -> None:
        self.service_unit = lcm(*[mass.denominator for _, mass in option.service.table])
        self.masses = [cleared(mass, self.service_unit) for _, mass in option.service.table]
        expiry = option.expiry
        unit = lcm(*[mass.denominator for _, mass in expiry.table])
        self._times = [time for time, _ in expiry.table]
        self._tails = list(accumulate([unit, *[cleared(m, unit) for _, m in expiry.table]], sub))
        self._tail_from, self._hazard = expiry.last, expiry.hazard
        self._tail_steps = max(0, last - expiry.last) if expiry.hazard else 0
        # An upper bound on the length of a factor, which may be too long to compute.
        self.bits = (unit * self.service_unit - 1).bit_length()
        self.bits += self._tail_steps * (expiry.hazard.denominator - 1).bit_length()

    def survival(self, time: int) -> int:
        """p_j(t) times the denominator of the expiry."""
        tail: int = self._tails[bisect_right(self._times, time)]
        if self._tail_steps:
            goes, unit = self._hazard.as_integer_ratio()
            steps = max(0, time - self._tail_from)
            tail *= (unit - goes) ** steps * unit ** (self._tail_steps - steps)
        return tail

    def factor(self, time: int) -> int:
        return self.survival(time) * self.service_unit


class Scale:
    """Each kind's whole numbers, a `value_unit` that clears every value, and an entry's `bits`."""

    def __init__(self, plan: Plan) -> None:
        self.kinds = [Scaled(kind.option, plan.last) for kind in plan.kinds]
        values = [_values(kind.option) for kind in plan.kinds]
        self.value_unit = lcm(*[value.denominator for listed in values for value in listed])
        most = sum(
            kind.copies * max([cleared(value, self.value_unit) for value in listed])
            for kind, listed in zip(plan.kinds, values, strict=True)
        )
        self.bits = most.bit_length() + sum(
            kind.copies * scaled.bits for kind, scaled in zip(plan.kinds, self.kinds, strict=True)
        )
