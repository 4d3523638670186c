"""The public values: what they equal, what they refuse, and the switch."""

import pickle
import subprocess
import sys
from fractions import Fraction
from unittest.mock import patch

import pytest
from hypothesis import given

import ssx_verify as ssx
from benchmarks.engines_support import family, three_classes
from ssx_verify import Instance, Option
from ssx_verify.compute import by_engines
from ssx_verify.compute.engines import merged_run
from ssx_verify.compute.solving import NAMES
from ssx_verify.model.context import reference_only
from ssx_verify.model.errors import Note
from tests.support.instances import examples, instances

WAITS = Instance([Option(2, 4, 3), Option(3, 11, 3), Option(2, 9, {2: "2/5", 7: "3/5"})])
ALL_BUT_CLAIRVOYANT = [name for name in NAMES if name != "clairvoyant"]


def test_values_worked_by_hand():
    gap = Instance([Option(1, 1, 8), Option(1, 7, 2)])
    assert (ssx.optimum(gap), ssx.lp(gap).value) == (1, Fraction(13, 7))
    assert ssx.optimum(WAITS) == Fraction(16, 5)
    assert ssx.optimum(WAITS, idle=True) == ssx.lp(WAITS).value == Fraction(18, 5)
    assert ssx.optimum(WAITS, exact=False) == 3.2
    assert ssx.value(WAITS, ssx.greedy) == 3
    assert ssx.value(WAITS, lambda instance, time, available: available[0]) == Fraction(16, 5)


@pytest.mark.filterwarnings("ignore:.*one decision-maker")
@examples(60)
@given(instances(3, most_decision_makers=2))
def test_solve_gives_what_the_reference_alone_gives(instance):
    with reference_only():
        expected = ssx.solve(instance, only=ALL_BUT_CLAIRVOYANT)
    exact = ssx.solve(instance, only=ALL_BUT_CLAIRVOYANT)
    assert exact == expected
    assert type(exact.optimum.numerator) is type((exact.algorithm1 or Fraction()).numerator) is int
    for name, found in ssx.solve(instance, only=ALL_BUT_CLAIRVOYANT, exact=False).items():
        assert found == (expected[name] and pytest.approx(expected[name], rel=1e-11))
        assert isinstance(found, float | dict | None)


def test_the_reference_backend_reads_no_engine_and_no_cached_answer_of_one():
    instance = Instance([Option(7, 2, 3), Option(11, 30, 2), Option(1, 1, 2), Option(2, 1, 2)])
    with patch.object(by_engines.sparse, "within", return_value=Fraction(-1)):
        assert ssx.optimum(instance) == ssx.value(instance, ssx.greedy) == -1
        with reference_only(), patch.object(by_engines, "merged_run", None):
            assert ssx.optimum(instance) == ssx.value(instance, ssx.greedy) == 11
            assert ssx.solve(instance).optimum == ssx.solve(instance, exact=False).greedy == 11
        assert ssx.optimum(instance) == -1


def test_rounding_takes_any_feasible_x():
    x = {(0, 1): "1/4", (1, 1): 0.5, (2, 3): 0}
    starts = {(0, 1): Fraction(1, 4), (1, 1): Fraction(1, 2)}
    assert ssx.algorithm1(WAITS, x) == ssx.run(WAITS, "algorithm1", x=starts).value
    assert ssx.attenuated(WAITS, x) == 1
    assert ssx.algorithm1(WAITS, {}) == 0


@pytest.mark.parametrize(
    ("x", "cause"),
    [
        ({(3, 1): 1}, "no option 3"),
        ({(0, 3): 1}, "cannot start option 0 at time 3, when it .* has surely expired"),
        ({(0, 99): 1}, "at time 99, past its horizon of"),
        ({(2, 2): 1}, "x/p over option 2's times is 5/3"),
        ({(0, 1): 1, (1, 2): "1/2"}, "load at time 2 is 3/2"),
        ({(0, 1): -1}, "negative"),
        ([1], "expected {"),
    ],
)
def test_an_infeasible_x_is_refused_with_its_cause(x, cause):
    with pytest.raises(ssx.InputError, match=cause):
        ssx.algorithm1(WAITS, x)


@pytest.mark.parametrize("name", ["optimum", "lp", "algorithm1", "attenuated", "solve"])
def test_a_path_is_not_an_instance(name):
    with pytest.raises(ssx.InputError, match=r"expected an Instance.*ssx\.load"):
        getattr(ssx, name)("instance.json")


def test_a_result_reads_as_attributes_a_mapping_and_a_table():
    values = ssx.solve(WAITS, only="optimum, clairvoyant")
    assert dict(values) == {"optimum": Fraction(16, 5), "clairvoyant": values.clairvoyant}
    assert pickle.loads(pickle.dumps(values)) == values
    assert "optimum=16/5" in repr(values)
    assert ">16/5<" in values._repr_html_()
    with pytest.raises(AttributeError, match="optimum, clairvoyant"):
        _ = values.lp


def distinct(n, expiry):
    return Instance([Option(j + 1, {1: "1/2", 2: "1/2"}, expiry) for j in range(n)])


GEOMETRIC = {"geometric": "1/10"}


@pytest.mark.parametrize(
    ("instance", "only", "advice"),
    [
        (distinct(60, GEOMETRIC), "optimum", "--only lp"),
        (distinct(60, GEOMETRIC), "greedy", "simulate"),
        (distinct(500, 9), "optimum", "simulate"),
        (family(25), "optimum", "--float"),
        (Instance([Option(1, 10**9, GEOMETRIC)] * 2), "optimum", "--float"),
        (Instance([Option(1, 10**9, GEOMETRIC)] * 2), "lp", "--float"),
        (Instance([Option(1, 10**9, GEOMETRIC)] * 3, decision_makers=2), "greedy", "simulate"),
        (Instance([Option(1, 1, GEOMETRIC, release=10**9)]), "lp", "--float"),
        (Instance([Option(1, 1, GEOMETRIC)] * 100_000), "optimum", "simulate"),
    ],
)
def test_what_cannot_finish_is_refused_with_what_would(instance, only, advice):
    with pytest.raises(ssx.LimitError, match=advice):
        ssx.solve(instance, only=only)


@pytest.mark.parametrize(("n", "exact"), [(18, True), (24, False)])
def test_the_default_limits_admit_the_benchmark_sizes(n, exact):
    assert callable(by_engines.optimum(family(n, lasting=True), True, exact).run)


def test_few_reachable_states_are_solved_where_the_tables_are_too_long():
    assert ssx.optimum(distinct(12, 10**9), idle=True) == sum(range(1, 13))


def test_the_limit_can_be_raised():
    with ssx.limit(1000):
        assert callable(by_engines.optimum(family(25), False, True).run)


def test_greedy_follows_many_options_forwards_when_little_is_random():
    instance = Instance([Option(j + 1, 1, 11) for j in range(60)])
    assert ssx.value(instance, ssx.greedy) == sum(range(51, 61))


def test_a_run_whose_numbers_explode_is_stopped():
    instance = family(10)
    with patch.object(merged_run, "MOST_WORD_STEPS", 100):
        with pytest.raises(ssx.LimitError, match="--float, or --only without it, or simulate"):
            ssx.algorithm1(instance)
        with pytest.warns(Note, match="which it provably earns"):
            by_proof = ssx.attenuated(instance)
    assert by_proof == ssx.attenuated(instance)


def test_fifty_options_in_three_classes_keep_the_proven_order():
    values = ssx.solve(three_classes(50), exact=False)
    assert values.greedy <= values.optimum <= values.optimum_idle * (1 + 1e-12) <= values.lp
    assert 0.316 * values.lp <= values.algorithm1 <= values.lp / 2 * (1 + 1e-9)
    assert values.attenuated == pytest.approx(values.lp / 2)


def test_a_value_beyond_floats_is_named():
    with pytest.raises(ssx.InputError, match="too large for floating point"):
        ssx.optimum(Instance([Option("1e400", 1, 2)]), exact=False)


def test_a_small_job_loads_no_compiler():
    script = (
        "import sys, ssx_verify as ssx\n"
        "options = [ssx.Option(j, {1: 0.5, 2: 0.5}, {'geometric': 0.1}) for j in range(12)]\n"
        "ssx.optimum(ssx.Instance(options), exact=False)\n"
        "sys.exit('numba' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0
