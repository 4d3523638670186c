"""Each arithmetic of the sweep, against the literal recursion."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from fractions import Fraction
from unittest.mock import patch

import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.engines_support import family, plain_numpy, three_classes
from reference import optimum, policies
from ssx_verify.compute.engines import compiled, jit, packed, sparse
from ssx_verify.compute.engines.plan import Plan
from ssx_verify.compute.engines.sweep import sweep
from ssx_verify.compute.engines.sweeps import NUMBA, NUMPY
from ssx_verify.model.instance import Instance, Option
from tests.support.instances import examples, instances


def exactly(plan, chunk_bits=packed.CHUNK_BITS):
    with patch.object(packed, "CHUNK_BITS", chunk_bits):
        return sweep(packed.Packed(plan))


def close_to(number):
    return pytest.approx(float(number), rel=1e-12, abs=0)


def assert_every_engine_gives(expected, instance, **goal):
    plan, subsets = Plan(instance, **goal), Plan(instance, merge=False, **goal)
    # Small chunks put every kind, or some, outside the lanes.
    assert [exactly(plan, bits) for bits in (0, 150, packed.CHUNK_BITS)] == [expected] * 3
    assert sparse.within(10**6, instance, plan.idle, plan.rank) == expected
    assert NUMPY.run(plan) == close_to(expected)
    if subsets.rows == 1 and all(subsets.moves):
        assert NUMBA.run(subsets) == close_to(expected)


@examples(120)
@given(instances(), st.booleans())
def test_the_optimum_is_the_references(instance, idle):
    assert_every_engine_gives(optimum.optimum(instance, idle), instance, idle=idle)


@examples(120)
@given(
    instances(5),
    st.sampled_from([policies.greedy, policies.greedy_by_raw_value, policies.greedy_by_ratio]),
)
def test_greedy_is_the_references(instance, policy):
    assert_every_engine_gives(policies.value(instance, policy), instance, rank=policy.score)


@examples(250)
@given(instances(4, most_decision_makers=3), st.booleans())
def test_reachable_states_serve_several_decision_makers(instance, idle):
    assert sparse.within(10**6, instance, idle, None) == optimum.optimum(instance, idle)
    greedy = policies.value(instance, policies.greedy)
    assert sparse.within(10**6, instance, False, Option.reward) == greedy


def test_two_decision_makers_wait_for_a_late_release_in_one_step():
    # Both must be free at time 5,000, so the long option, which may still run then, is left.
    late = Option(10, 1, 5_001, release=5_000)
    long, short = Option(3, {2: "1/2", 9_000: "1/2"}, 2), Option(1, 4_000, 2)
    instance = Instance([long, short, late, late], decision_makers=2)
    assert sparse.within(200, instance, True, None) == 21


def test_reachable_states_give_up_before_the_stack_or_the_steps_run_out():
    assert sparse.within(10**6, Instance([Option(1, 1, 600)] * 500), False, None) is None
    assert sparse.within(50, family(8), False, None) is None


def test_greedy_keeps_copies_apart_when_a_rival_ties_between_them():
    quick, slow = Option(1, 1, 4), Option(1, 5, 4)
    assert_every_engine_gives(2, Instance([quick, slow, quick]), rank=Option.reward)
    assert_every_engine_gives(3, Instance([quick, quick, slow]), rank=Option.reward)


def test_an_option_past_its_deadline_must_still_be_started():
    instance = Instance([Option(1, 5, "never", deadline=1), Option(1, 1, 4, release=2)])
    assert_every_engine_gives(0, instance)
    assert_every_engine_gives(1, instance, idle=True)


@pytest.mark.parametrize("goal", [{}, {"idle": True}, {"rank": Option.reward}])
def test_tables_of_many_blocks_agree_on_three_threads(goal):
    options = list(family(13, seed=1).options)
    wide = dict.fromkeys(range(1, 8), "1/7")
    options[0] = replace(options[0], service=wide, release=3, deadline=12)
    options[1] = replace(options[1], service=wide, expiry=2)
    options[2] = replace(options[2], service=wide, expiry="never", value_from={9: 30})
    options[3:9] = [replace(o, expiry={"geometric": "1/8"}, deadline=20) for o in options[3:9]]
    plan = Plan(Instance([replace(o, deadline=o.deadline or 18) for o in options]), **goal)
    expected = close_to(exactly(plan))
    assert NUMPY.run(plan) == expected
    with ThreadPoolExecutor(2) as threads, patch.object(compiled, "LEAST_SHARED", 1):
        assert sweep(compiled.Compiled(plan, threads, 3)) == expected


@pytest.mark.parametrize("seed", range(3))
def test_skipping_states_that_cannot_occur_changes_nothing(seed):
    instance = family(14, seed)
    assert NUMBA.run(Plan(instance)) == close_to(plain_numpy(instance))
    late = Plan(family(14, seed, horizon=60), idle=True)
    assert NUMBA.run(late) == close_to(NUMPY.run(late))


@pytest.mark.parametrize("idle", [False, True])
def test_counts_agree_with_subsets(idle):
    instance = three_classes(11)
    by_counts, by_subsets = Plan(instance, idle), Plan(instance, idle, merge=False)
    assert by_counts.columns[-1] == 5 * 5 * 4
    assert exactly(by_counts) == exactly(by_subsets)
    assert NUMPY.run(by_counts) == close_to(exactly(by_subsets))


def test_a_long_service_costs_only_the_times_that_occur():
    long = Option(2, {1: "1/2", 10**9: "1/2"}, {10**9: "1/3", "never": "2/3"})
    instance = Instance([long, replace(long, value=3), Option(1, 1, 3)])
    assert_every_engine_gives(optimum.optimum(instance), instance)


def test_floats_keep_their_digits_where_survival_underflows():
    # The second option is all but surely gone by its release; p_j(t) falls below 1e-400.
    fleeting = Option(1, 1, {"geometric": Fraction(10**20 - 1, 10**20)}, release=2)
    instance = Instance([Option(0, 1, 2), fleeting, Option(0, 25, "never", release=3)])
    assert_every_engine_gives(Fraction(1, 10**20), instance)


def test_compiling_needs_no_place_for_a_cache():
    # Numba has nowhere to cache a function with no file, as on a read-only install with no home.
    assert jit.jit(eval("lambda number: number + 1"))(1) == 2
