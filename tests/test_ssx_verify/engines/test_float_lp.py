from fractions import Fraction

import pytest

from benchmarks.float_lp import realistic_instance
from reference import lp
from ssx_verify.compute.engines import float_lp as engine
from ssx_verify.compute.engines.float_lp import float_lp
from ssx_verify.experiments import active_search
from ssx_verify.experiments.models import Model
from ssx_verify.model.errors import InputError, LimitError
from ssx_verify.model.instance import Instance, Option
from tests.support.seeded_instances import seeded_instance


def assert_matches_reference(instance, **keywords):
    found, exact = float_lp(instance, **keywords), float(lp.lp(instance).value)
    assert found.value == pytest.approx(exact, rel=1e-8)
    assert exact * (1 - 1e-12) <= found.bound <= exact * (1 + 1e-6)
    x = {start: Fraction(amount) * (1 - Fraction(1, 10**11)) for start, amount in found.x.items()}
    assert lp.is_feasible(instance, x)
    assert float(lp.earned(instance, x)) == pytest.approx(exact, rel=1e-8)


@pytest.mark.parametrize("seed", range(40))
def test_value_and_x_match_the_exact_lp(seed):
    instance = seeded_instance(seed, decision_makers=1 + (seed % 3 == 0))
    assert_matches_reference(instance, evenly=seed % 4 < 2)


def test_times_left_out_are_not_needed():
    late = Option(1, 2, "never", value_from={40: 5})
    assert_matches_reference(Instance([Option(2, {1: 0.9, 12: 0.1}, "never")] * 6 + [late]))


def test_the_bound_notices_a_needed_time_that_was_left_out(monkeypatch):
    monkeypatch.setattr(engine, "last_useful_start", lambda *_: 2)
    with pytest.raises(LimitError, match=r"lies in \[2, "):
        float_lp(Instance([Option(1, 1, "never")] * 5))


@pytest.mark.parametrize(
    "instance",
    [
        Instance([Option("1e14", 3, {2: 1 - Fraction(1, 10**14), 9: "1e-14"}), Option(1, 2, 6)]),
        Instance([Option("1e20", 1, 3, weight="1e20"), Option(1, 1, 3, weight="1e-20")], 1),
        Instance([Option(1, 1, "never")] * 5),
        Instance([Option("1e-30", 2, 4), Option("3e-30", 1, 2)]),
        Instance([Option(1, 10**9, 4), Option(2, {1: 0.5, 10**12: 0.5}, 3)]),
        Instance([Option(1, 2, 10**9 + 3, release=10**9), Option(2, 1, 3)]),
        Instance([Option(1, 1, {"geometric": 1 - Fraction(1, 10**30)})] * 3),
        Instance([Option(1, 1, 3), Option(2, 1, 3, weight=0)], 0),
        Instance([Option(0, 1, 3), Option(1, 5, 3, deadline=2), Option(1, 1, 2, release=4)]),
    ],
)
def test_badly_scaled_and_empty_programs(instance):
    assert_matches_reference(instance)


@pytest.mark.parametrize("makers", [29, 30, 31, 40, 10**30])
def test_as_many_decision_makers_as_options_or_more(makers):
    instance = Instance([Option(1, 5, "never")] * 30, decision_makers=makers)
    assert float_lp(instance).value == pytest.approx(30)


def test_a_table_whose_survivals_span_many_magnitudes():
    models = [Model("a", 90, 15, 20, 60), Model("b", 88, 3, 200, 1), Model("c", 86, 0.5, 20, 0.5)]
    found = float_lp(active_search.instance(models, 1, "VR2-3"))
    assert found.value == pytest.approx(152.578633, rel=1e-6)


@pytest.mark.parametrize("seed", [98, 123, 124])
def test_tables_whose_lps_have_nearly_singular_bases(seed):
    found = float_lp(realistic_instance(seed))
    assert found.value == pytest.approx(found.bound, rel=1e-6)


@pytest.mark.parametrize("seed", range(8))
def test_realistic_tables(seed):
    instance = realistic_instance(seed, most_models=4)
    found = float_lp(instance)
    x = {start: Fraction(amount) * (1 - Fraction(1, 10**11)) for start, amount in found.x.items()}
    assert lp.is_feasible(instance, x)
    assert float(lp.earned(instance, x)) == pytest.approx(found.bound, rel=1e-6)


@pytest.mark.parametrize(("of_x", "of_prices"), [(0, 0), (0.5, 1), (1, 2)])
def test_a_wrong_answer_from_highs_is_refused(monkeypatch, of_x, of_prices):
    solve = engine._GrowingLP.add

    def spoiled(program, columns):
        y, prices = solve(program, columns)
        return of_x * y, of_prices * prices

    monkeypatch.setattr(engine._GrowingLP, "add", spoiled)
    with pytest.raises(LimitError, match="Floating point cannot solve"):
        float_lp(Instance([Option(3, 2, 2), Option(2, 1, 3), Option(2, 1, 3)]))


def test_identical_options_are_filled_in_turn_or_evenly():
    instance = Instance([Option(1, 1, 3, name=name) for name in "ab"])
    assert float_lp(instance).x == pytest.approx({(0, 1): 1, (1, 2): 1})
    assert float_lp(instance, evenly=True).x == pytest.approx(
        {(j, t): 0.5 for j in (0, 1) for t in (1, 2)}
    )


def test_refusals():
    with pytest.raises(LimitError, match="columns"):
        float_lp(Instance([Option(1, 10**9, "never")]))
    with pytest.raises(LimitError, match="steps"):
        float_lp(Instance([Option(1, 2, "never")] * 100_000))
    with pytest.raises(InputError, match="too large for floating point"):
        float_lp(Instance([Option("1e400", 1, 2)]))
