from fractions import Fraction
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from reference import algorithms, coupling, lp, optimum, sampling
from reference.errors import InputError
from reference.model import Instance, Option
from ssx_verify.runner import points
from tests.support import brute_force
from tests.support.instances import examples, instances


@st.composite
def rounded(draw):
    instance = draw(instances(most_options=3))
    first, second = (points.tasted(instance, draw(st.integers(0, 9)), False) for _ in range(2))
    mixed = points.mix(first, second, Fraction(1, 3))
    return instance, {start: mixed[start] for start in sorted(mixed, key=lambda s: s[1])[:5]}


@examples(30)
@given(rounded())
def test_algorithm1_against_every_coin_and_sample_path(case):
    instance, x = case
    coins, paths = brute_force.algorithm1_paths(instance, x)
    run = algorithms.algorithm1(instance, x)
    assert run.coins == coins
    assert run.value == brute_force.value_of_paths(instance, paths)
    for j, t in x:
        assert run.considered[j, t] == sum(p for _, _, p, seen, _ in paths if seen.get(j) == t)
        assert run.selected[j, t] == sum(p for _, _, p, _, taken in paths if taken.get(j) == t)
        free = (
            p for s, _, p, _, taken in paths if all(not b < t < b + s[i] for i, b in taken.items())
        )
        assert run.free(t) == sum(free)


@examples(30)
@given(rounded())
def test_conditioning_on_survival_against_every_sample_path(case):
    instance, x = case
    coins, paths = brute_force.algorithm1_paths(instance, x)
    for j, option in enumerate(instance.options):
        alive = algorithms.given_alive(instance, x, coins, j, remember=False)
        for i, t in x:
            both = sum(p for _, e, p, _, taken in paths if taken.get(i) == t and e[j] > t + 1)
            assert alive.selected[i, t] * option.survival(t + 1) == both


def test_an_overweight_run_earns_nothing_unless_it_skips():
    # Each is selected with probability 1/4, independently, and only one fits.
    instance = Instance([Option(1, 1, "never")] * 2, capacity=1)
    x = {(0, 1): Fraction(1, 2), (1, 2): Fraction(1, 2)}
    run = algorithms.algorithm1(instance, x)
    assert (run.value, run.overweight) == (Fraction(6, 16), Fraction(1, 16))
    assert algorithms.algorithm1(instance, x, skip=True).value == Fraction(7, 16)


def test_several_decision_makers_are_not_rounded():
    with pytest.raises(InputError, match="one decision-maker"):
        algorithms.algorithm1(Instance([Option(1, 1, 2)], decision_makers=2), {(0, 1): Fraction(1)})


def test_the_simulation_estimates_the_runs_own_f():
    lasting = {2: "1/2", "never": "1/2"}
    instance = Instance([Option(1, 1, lasting), Option(1, 2, {"geometric": "1/2"})])
    x, eps = lp.lp(instance).x, Fraction(1, 10)
    found = sampling.estimates(instance, x, eps, 10_000, Random(0))
    run = algorithms.with_estimates(instance, x, eps, lambda o: found[o.option, o.time])
    assert min(offer.f for offer in run.offers.values()) < 0.8
    for start, offer in run.offers.items():
        assert float(found[start]) == pytest.approx(float(offer.f), abs=0.02)


def test_the_hybrids_of_example_1_1_by_hand():
    instance = Instance([Option(3, 1, 3), Option(2, 1, 2)])
    ((path, chance),) = coupling.paths(instance, optimum.solve(instance, True).action).items()
    assert chance == 1
    assert [coupling.hybrid(instance, path, until) for until in (0, 1, 2)] == [
        [2, 3],
        [3, 0],
        [3, 0],
    ]
