"""The priced policy, which earns a third of x and needs no probability of its own run.

An offer is a pair (j, t) with x_{j,t} > 0. Its price is the surplus that a start there may take
from later offers, and its surplus is x_{j,t} times what its reward leaves over the price. Pricing a
reusable resource is a known technique (Rusmevichientong, Sumida and Topaloglu).
"""

from collections import defaultdict
from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

from reference.distribution import ONE, ZERO
from reference.model import Instance, Option, Starts
from reference.rounding import Offer, Rounding
from reference.work import spend


class Pricing(NamedTuple):
    """What the backward pass finds."""

    prices: Starts
    surpluses: Starts  # of the offers whose reward exceeds their price

    @property
    def total_surplus(self) -> Fraction:
        return sum(self.surpluses.values(), ZERO)


def backward_pass(
    instance: Instance,
    x: Starts,
    share_of_dms: Fraction,
    share_of_room: Callable[[Option], Fraction],
) -> Pricing:
    """A start takes a share of the DMs while it lasts, a share of the room, and its own option."""
    form, later = Pricing({}, {}), ZERO
    later_at: dict[int, Fraction] = defaultdict(Fraction)  # by time
    later_of: dict[int, Fraction] = defaultdict(Fraction)  # by option
    for t, j in sorted(((t, j) for j, t in x), reverse=True):
        option = instance.options[j]
        in_service = [u for u in later_at if u - t < option.service.last]
        spend((2 + len(in_service)) * (1 + (later.as_integer_ratio()[1].bit_length() // 2000) ** 2))
        price = form.prices[j, t] = (
            share_of_dms * sum(option.service.tail(u - t) * later_at[u] for u in in_service)
            + share_of_room(option) * later
            + (later_of[j] and later_of[j] / option.survival(t))
        )
        if option.reward(t) > price:
            surplus = form.surpluses[j, t] = x[j, t] * (option.reward(t) - price)
            later += surplus
            later_at[t] += surplus
            later_of[j] += surplus
    return form


def plain_form(instance: Instance, x: Starts, share_of_room: Fraction = ZERO) -> Pricing:
    """With at most k starts, each takes 1/k of the room."""
    return backward_pass(instance, x, ONE / instance.decision_makers, lambda _: share_of_room)


def light_form(instance: Instance, x: Starts, capacity: Fraction) -> Pricing:
    """An option of at most half the capacity fits until half of that is used."""
    half, share_of_dms = capacity / 2, ONE / instance.decision_makers
    light = {(j, t): a for (j, t), a in x.items() if instance.options[j].weight <= half}
    return backward_pass(instance, light, share_of_dms, lambda o: o.weight and o.weight / half)


def heavy_form(instance: Instance, x: Starts, capacity: Fraction) -> Pricing:
    """Of the options that take more than half the capacity, one start shuts out all others."""
    weights = [option.weight for option in instance.options]
    heavy = {(j, t): a for (j, t), a in x.items() if capacity / 2 < weights[j] <= capacity}
    return backward_pass(instance, heavy, ZERO, lambda _: ONE)


def best_form(instance: Instance, x: Starts) -> Pricing:
    """The form that suits the instance's constraint."""
    capacity = instance.capacity
    if capacity is None:
        return plain_form(instance, x)
    if capacity and capacity.denominator == 1 and all(o.weight == 1 for o in instance.options):
        return plain_form(instance, x, 1 / capacity)
    forms = light_form(instance, x, capacity), heavy_form(instance, x, capacity)
    return max(forms, key=lambda form: form.total_surplus)


def full_coin(offer: Offer) -> Fraction:
    return offer.x / offer.survival


class PricedRounding(Rounding):
    """It passes over the offers that have no surplus."""

    def offered(self, instance: Instance, x: Starts) -> dict[int, list[int]]:
        return super().offered(instance, best_form(instance, x).surpluses)


PRICED = PricedRounding(full_coin, reconsider=True, order="index", skip=True)
