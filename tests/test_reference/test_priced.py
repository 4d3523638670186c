"""The priced policy, against its definition written out again, and on every sample path."""

from fractions import Fraction

import pytest
from hypothesis import given

import ssx_verify as ssx
from reference.algorithm1 import algorithm1
from reference.beyond import priced
from ssx_verify.compute.engines.merged_run import merged_run
from tests.support import brute_force
from tests.support.instances import examples
from tests.support.seeded_instances import seeded_instance
from tests.test_reference.test_rounding import with_an_x

HALF = Fraction(1, 2)


def by_definition(instance, x):
    """The surpluses, with one term for each pair of offers."""
    options, room, dms = instance.options, instance.capacity, instance.decision_makers

    def surpluses(kept, hinders):
        found = {}
        for t, j in sorted(((t, j) for j, t in x if kept(options[j].weight)), reverse=True):
            o = options[j]
            price = sum(
                s * (hinders(o, u - t) + (i == j) / o.survival(t)) for (i, u), s in found.items()
            )
            found[j, t] = x[j, t] * max(o.reward(t) - price, 0)
        return {start: s for start, s in found.items() if s}

    if room is None:
        return surpluses(lambda w: True, lambda o, d: o.service.tail(d) / dms)
    if room and room % 1 == 0 and {o.weight for o in options} == {1}:
        return surpluses(lambda w: True, lambda o, d: o.service.tail(d) / dms + 1 / room)
    light = surpluses(
        lambda w: 2 * w <= room, lambda o, d: o.service.tail(d) / dms + 2 * o.weight / (room or 1)
    )
    heavy = surpluses(lambda w: w <= room < 2 * w, lambda o, d: 1)
    return heavy if sum(heavy.values()) > sum(light.values()) else light


def on_every_sample_path(instance, x, offers):
    options, last = instance.options, max((t for _, t in x), default=1)
    paths = [(*world, {}, {}) for world in brute_force.worlds(instance, last + 2)]
    for t, j in sorted((t, j) for j, t in offers):
        coin, before, paths = x[j, t] / options[j].survival(t), paths, []
        for services, expiries, chance, _, taken in before:
            busy = sum(began + services[i] > t for i, began in taken.items())
            weight = sum(options[i].weight for i in (*taken, j))
            fits = instance.capacity is None or weight <= instance.capacity
            can = busy < instance.decision_makers and expiries[j] > t and j not in taken and fits
            paths.append((services, expiries, chance * (1 - coin * can), {}, taken))
            paths += [(services, expiries, chance * coin, {}, taken | {j: t})] * can
    return brute_force.value_of_paths(instance, paths)


@examples(40)
@given(with_an_x(most_decision_makers=2))
def test_against_the_definition_on_every_sample_path(case):
    instance, x = case
    surpluses = by_definition(instance, x)
    assert priced.best_form(instance, x).surpluses == surpluses
    tree, merged = algorithm1(instance, x, priced.PRICED), merged_run(instance, x, priced.PRICED)
    assert tree.value == merged.value == on_every_sample_path(instance, x, surpluses)
    assert tree.offers == merged.offers


@pytest.mark.parametrize("capacity", [0, 1, 2, Fraction(3, 2)])
def test_the_form_for_unit_weights(capacity):
    instance = seeded_instance(2).replace(capacity=capacity)
    x = ssx.lp(instance).x
    assert priced.best_form(instance, x).surpluses == by_definition(instance, x)


def test_a_third_is_tight_if_values_may_rise():
    """The later offer's surplus of 1 prices the first at 1 for the DM, and 1 for the option."""
    d = Fraction(1, 1000)
    instance = ssx.Instance([ssx.Option(2, 2, "never", value_from={2: 1 / d})])
    x = {(0, 1): 1 - d, (0, 2): d}
    assert priced.best_form(instance, x) == ({(0, 2): 0, (0, 1): 2}, {(0, 2): 1})
    assert ssx.value(instance, "priced", x=x) == 1


@pytest.mark.parametrize("length", [2, 5, 12])
def test_the_hardest_family_known_for_fixed_values(length):
    s = 1 - (1 - Fraction(1, length)) ** length
    instance = ssx.Instance([ssx.Option(s, length, 2), ssx.Option(1, 1, length + 1)])
    solution = ssx.lp(instance)
    assert (solution.value, solution.unique) == (1 + s * (1 - Fraction(1, length)), True)
    assert ssx.value(instance, "priced") == s


def test_an_exact_tie_is_no_surplus_in_floats_either():
    """Ten later offers price the first at exactly its value. In floats they sum to a hair less."""
    later = [ssx.Option(1, 1, "never")] * 10
    instance = ssx.Instance([ssx.Option(1, 11, "never"), *later])
    x = {(0, 1): HALF} | {(j, j + 1): Fraction(1, 10) for j in range(1, 11)}
    assert ssx.value(instance, "priced", x=x) == 1
    assert (0, 1) not in merged_run(instance, x, priced.PRICED, float).offers


def test_it_earns_its_third_on_hundreds_of_options():
    kinds = [ssx.Option(v, {1: 0.5, v + 2: 0.5}, {"geometric": f"1/{40 * v}"}) for v in (1, 2, 5)]
    instance = ssx.Instance(kinds * 100)
    estimate, bound = ssx.simulate(instance, "priced", runs=50), ssx.lp(instance, exact=False).value
    assert bound / 3 < estimate.low < estimate.high < bound
    assert estimate.coins_cut == 0
