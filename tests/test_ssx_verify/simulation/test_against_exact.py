"""Each simulated policy is held to its exact value in the reference."""

from fractions import Fraction
from math import sqrt

import numpy as np
import pytest

import ssx_verify as ssx
from reference import ens, lp, optimum, policies
from ssx_verify.compute import vertices
from ssx_verify.compute.simulation import simulate
from ssx_verify.compute.simulation.ens import EnsPlayer
from ssx_verify.compute.simulation.runs import Arrays, Runs
from ssx_verify.model.instance import Instance, Option
from tests.support.seeded_instances import seeded_instance

BOLD = ssx.Rounding(lambda offer: Fraction(3, 5) * offer.x / offer.g, order=lambda i, j, t: j)
PLAIN = ssx.Rounding(lambda offer: offer.x / offer.survival, skip=True)
FOLLOWERS = ["simalg", "simalg_half", "conset", "algorithm1", "attenuated", "priced", "safe"]
FOLLOWERS += [BOLD, PLAIN]
CHOOSERS = ["greedy", "greedy_raw", "greedy_by_ratio", "ens"]


def assert_close(found, exact):
    assert abs(found.mean - exact) <= 4.2 * sqrt(found.variance / found.runs) + 1e-9


def dithering(instance, time, available, room):
    if time < 3:
        return {None: Fraction(1, 3), available[-1]: Fraction(2, 3)}
    return available[0] if room is None or room > 1 else available[-1]


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.parametrize("name", FOLLOWERS)
def test_policies_that_follow_x(name, seed):
    instance = seeded_instance(seed)
    # A mixture offers several options at once, which a vertex seldom does.
    ends = [
        lp.lp(instance).x,
        vertices.vertex(instance, lambda j, t: (j + t) % 3, optimal=False),
    ]
    x = {start: sum(v.get(start, 0) for v in ends) / 2 for start in ends[0] | ends[1]}
    found = simulate(instance, name, x=x, runs=8_000, seed=seed)
    assert_close(found, ssx.value(instance, name, x=x))


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("policy", ["attenuated", "priced", BOLD, PLAIN])
def test_roundings_with_several_decision_makers(policy, seed):
    instance = seeded_instance(seed, decision_makers=2)
    assert_close(simulate(instance, policy, runs=8_000), ssx.value(instance, policy))


@pytest.mark.parametrize("seed", range(4))
def test_a_policy_that_remembers_and_stops(seed):
    def twice(instance, time, available, history):
        return ssx.STOP if len(history) == 2 else available[-1 if history == ((0, 1),) else 0]

    instance = seeded_instance(seed, decision_makers=1 + seed % 2)
    assert_close(simulate(instance, twice, runs=1_000), ssx.value(instance, twice))


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("name", CHOOSERS)
def test_policies_that_choose(name, seed):
    instance = seeded_instance(seed, decision_makers=1 + (seed % 3 == 0))
    assert_close(simulate(instance, name, seed=seed), ssx.value(instance, name))


@pytest.mark.parametrize("seed", range(6))
def test_the_optimum_and_a_users_policy(seed):
    instance = seeded_instance(seed, decision_makers=1 + (seed % 3 == 0))
    assert_close(simulate(instance, "optimum", runs=1_000), optimum.optimum(instance))
    assert_close(simulate(instance, dithering, runs=1_000), ssx.value(instance, dithering))


@pytest.mark.parametrize("seed", range(12))
def test_ens_makes_the_references_choices(seed):
    options = [o for k in (0, 12) for o in seeded_instance(seed + k).options]
    if seed % 3:  # a tight budget, so that the knapsack binds
        options = [Option(o.value, o.service, o.expiry, deadline=6 + seed % 4) for o in options]
    arrays, random = Arrays(Instance(options)), np.random.default_rng(seed)
    for time in (1, 2, 4):
        available = (random.random((12, len(options))) < 0.8) & [
            o.survival(time) > 0 for o in options
        ]
        available = available[available.any(axis=1)]
        picked = EnsPlayer(arrays).pick(Runs(arrays, 1, (0,)), time, None, available)
        sets = [tuple(np.flatnonzero(row).tolist()) for row in available]
        assert picked.tolist() == [ens.ens(arrays.instance, time, s) for s in sets]


def test_ens_by_hand():
    # Budget 4. V = 5 + 0 for the long option, and 3 + 3 for either short one.
    instance = Instance([Option(v, s, "never", deadline=5) for v, s in [(5, 4), (3, 2), (3, 2)]])
    assert ens.look_ahead(instance, [0, 2], 1, 3) == 3
    assert ens.ens(instance, 1, (0, 1, 2)) == 1
    assert simulate(instance, "ens").mean == 6
    assert simulate(instance, "greedy").mean == 5


def test_cut_coins_are_those_of_the_reference():
    instance = Instance([Option(2, {1: 0.5, 3: 0.5}, 5), Option(1, 2, {2: 0.5, 6: 0.5})] * 2)
    coins = ssx.run(instance, "simalg").coins.values()
    found = simulate(instance, "simalg")
    assert found.coins == len(coins)
    assert 0 < sum(c > 1.02 for c in coins) <= found.coins_cut <= sum(c > 0.98 for c in coins)
    assert simulate(instance, "algorithm1").coins_cut == 0


def test_intervals_cover_95_percent():
    instance = seeded_instance(0)
    exact = policies.value(instance, policies.greedy)
    found = [simulate(instance, "greedy", runs=100, seed=seed) for seed in range(300)]
    assert 0.91 <= np.mean([f.low <= exact <= f.high for f in found]) <= 0.985
