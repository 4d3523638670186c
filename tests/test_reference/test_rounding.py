from dataclasses import replace
from fractions import Fraction
from math import inf
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from reference import coupling, lp, optimum, sampling
from reference.algorithm1 import algorithm1
from reference.beyond.attenuated import ATTENUATED
from reference.rounding import ALGORITHM1, CONSET, SIMALG, Rounding, with_estimates
from ssx_verify.compute import vertices
from ssx_verify.compute.engines.merged_run import merged_run
from ssx_verify.compute.summary import summary_of
from ssx_verify.model.instance import Instance, Option
from ssx_verify.model.work import metered
from tests.support import brute_force
from tests.support.instances import examples, instances


@st.composite
def with_an_x(draw, most_decision_makers=1):
    """An instance, and the first five entries of a mixture of two vertices."""
    instance = draw(instances(3, most_decision_makers))
    x = {}
    for share in (Fraction(1, 3), Fraction(2, 3)):
        random = Random(draw(st.integers(0, 9)))
        vertex = vertices.vertex(instance, lambda j, t, r=random: r.randrange(9), optimal=False)
        for start, amount in vertex.items():
            x[start] = x.get(start, 0) + share * amount
    return instance, {start: x[start] for start in sorted(x, key=lambda s: s[1])[:5]}


roundings = st.builds(
    Rounding,
    st.sampled_from([r.coin for r in (ALGORITHM1, SIMALG, CONSET, ATTENUATED)]),
    reconsider=st.booleans(),
    skip=st.booleans(),
    order=st.sampled_from(["reward", "value", "index", lambda instance, j, t: (j + t) % 3]),
)


@examples(30)
@given(with_an_x())
def test_algorithm1_against_every_coin_and_sample_path(case):
    instance, x = case
    coins, paths = brute_force.algorithm1_paths(instance, x)
    run = summary_of(algorithm1(instance, x))
    assert run.coins == coins
    assert run.value == brute_force.value_of_paths(instance, paths)
    for j, t in x:
        assert run.considered[j, t] == sum(p for _, _, p, seen, _ in paths if seen.get(j) == t)
        assert run.selected[j, t] == sum(p for _, _, p, _, taken in paths if taken.get(j) == t)
        free = (
            p for s, _, p, _, taken in paths if all(not b < t < b + s[i] for i, b in taken.items())
        )
        assert run.free(t) == sum(free)


@examples(15)
@given(with_an_x())
def test_conditioning_on_survival_against_every_sample_path(case):
    instance, x = case
    _, paths = brute_force.algorithm1_paths(instance, x)
    run = algorithm1(instance, x)
    for j, option in enumerate(instance.options):
        for i, t in (start for start in x if option.survival(start[1] + 1)):
            both = sum(p for _, e, p, _, taken in paths if taken.get(i) == t and e[j] > t + 1)
            given_alive = run.probability(
                lambda path, i=i, t=t: path.selected(i, t),
                given=lambda path, j=j, t=t: path.alive(j, t + 1),
            )
            assert given_alive * option.survival(t + 1) == both


@examples(30)
@given(with_an_x(most_decision_makers=3))
def test_the_attenuated_policy_against_every_sample_path(case):
    instance, x = case
    coins, paths = brute_force.attenuated_paths(instance, x)
    run = algorithm1(instance, x, ATTENUATED)
    assert (run.coins, run.value) == (coins, brute_force.value_of_paths(instance, paths))


@examples(150)
@given(with_an_x(most_decision_makers=2), roundings)
def test_merging_states_changes_nothing(case, rounding):
    instance, x = case
    try:
        tree = summary_of(algorithm1(instance, x, rounding))
    except ZeroDivisionError:
        with pytest.raises(ZeroDivisionError):
            merged_run(instance, x, rounding)
        return
    merged = merged_run(instance, x, rounding)
    assert replace(merged, free=None) == replace(tree, free=None)
    assert [merged.free(t) for t in range(1, 12)] == [tree.free(t) for t in range(1, 12)]
    assert merged_run(instance, x, rounding, float).value == pytest.approx(tree.value)


def test_an_overweight_run_earns_nothing_unless_it_skips():
    # Each is selected with probability 1/4, independently, and only one fits.
    instance = Instance([Option(1, 1, "never")] * 2, capacity=1)
    x = {(0, 1): Fraction(1, 2), (1, 2): Fraction(1, 2)}
    run = summary_of(algorithm1(instance, x))
    assert (run.value, run.overweight) == (Fraction(6, 16), Fraction(1, 16))
    assert algorithm1(instance, x, replace(ALGORITHM1, skip=True)).value == Fraction(7, 16)


def test_the_simulation_estimates_the_runs_own_f():
    lasting = {2: "1/2", "never": "1/2"}
    instance = Instance([Option(1, 1, lasting), Option(1, 2, {"geometric": "1/2"})])
    x, eps = lp.lp(instance).x, Fraction(1, 10)
    found = sampling.estimates(instance, x, eps, 10_000, Random(0))
    run = algorithm1(instance, x, with_estimates(eps, lambda o: found[o.option, o.time]))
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


def test_a_run_is_charged_for_long_numbers_in_each_of_its_states():
    # Distinct weights make a state for each set of options, and the long odds make its chance long.
    def steps(odds):
        stays = Fraction(odds, odds + 1)
        expiry = {2: 1 - stays, "never": stays}
        instance = Instance([Option(1, 1, expiry, weight=2**j) for j in range(8)], capacity=255)
        with metered(inf) as meter:
            merged_run(instance, {(j, j + 2): stays for j in range(8)}, ALGORITHM1)
        return meter.spent

    assert steps(10**2_000) > 20 * steps(10)
