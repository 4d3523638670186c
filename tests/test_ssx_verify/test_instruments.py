"""What a researcher reaches for: runs, roundings, policies that stop or remember, the optimum."""

import json
import random
from fractions import Fraction as F
from pathlib import Path

import pandas as pd
import pytest
from hypothesis import given
from scipy import stats

import ssx_verify as ssx
from ssx_verify import Instance, Option
from ssx_verify.compute.policies import NAMED
from ssx_verify.files.instances import instance_document
from tests.support.command_line import ssx_verify
from tests.support.instances import examples, instances

EXAMPLE_1_1 = Instance([Option(3, 1, 3), Option(2, 1, 2)])
WAITS = Instance([Option(2, 4, 3), Option(3, 11, 3), Option(2, 9, {2: "2/5", 7: "3/5"})])
TWO = Instance([Option(2, 2, "never"), Option(1, 1, {2: "1/2", 4: "1/2"})])
TWO_X = {(0, 1): F(1, 2), (1, 2): F(1, 2)}
POLICIES = [name for name in NAMED if name not in ("lp", "clairvoyant")]


def twice(instance, time, available, history):
    return ssx.STOP if len(history) == 2 else min(available)


def test_a_run_by_hand():
    # Option 0 starts at 1 with probability 1/4, and keeps the DM busy at 2. So f = 3/4 there.
    run = ssx.run(TWO, "algorithm1", x=TWO_X)
    assert run.coins == {(0, 1): F(1, 4), (1, 2): F(2, 3)}
    assert run.offers[1, 2].f == run.probability(lambda path: path.free(2)) == F(3, 4)
    assert run.value == run.mean(lambda path: path.earned) == F(3, 4)
    assert run.probability(lambda p: p.selected(1, 2), given=lambda p: p.alive(1, 3)) == F(1, 2)
    assert run.probability(lambda p: p.alive(1, 2), given=lambda p: p.considered(1, 2)) == 1
    assert run.mean(lambda p: p.earned, given=lambda p: not p.alive(1, 2)) == F(1, 2)
    assert run.well_defined
    assert "2/3" in run._repr_html_()
    assert "algorithm1 earns 3/4" in repr(run)


@pytest.mark.parametrize(
    ("ask", "cause"),
    [
        (lambda run: run.probability(lambda p: True, given=lambda p: p.alive(1, 4)), "ability 0"),
        (lambda run: run.probability(lambda p: p.alive(2, 1)), "there is no option 2"),
        (lambda run: run.probability(lambda p: p.alive), "True or False"),
        (lambda run: run.mean(lambda p: 0.5), "exact number"),
    ],
)
def test_a_bad_question_gets_one_clear_error(ask, cause):
    with pytest.raises(ssx.InputError, match=cause):
        ask(ssx.run(TWO, "algorithm1", x=TWO_X))


@examples(25)
@given(instances(3, most_decision_makers=2))
def test_the_tree_earns_what_value_says_for_every_policy(instance):
    lone = ["algorithm1", "algorithm1_raw", "simalg", "simalg_half", "conset", "safe"]
    for policy in [*POLICIES, twice]:
        if instance.decision_makers > 1 and policy in lone:
            with pytest.raises(ssx.InputError, match="one decision-maker"):
                ssx.run(instance, policy)
        else:
            assert ssx.run(instance, policy).value == ssx.value(instance, policy), policy


def test_one_set_of_names_everywhere():
    solved = ssx.solve(WAITS, only=list(NAMED))
    assert solved == {name: ssx.value(WAITS, name) for name in NAMED}
    for name in POLICIES:
        found = ssx.simulate(WAITS, name, runs=2_000)
        assert found.mean == pytest.approx(float(solved[name]), abs=0.15), name
    for entry in (ssx.run, ssx.simulate):
        with pytest.raises(ssx.InputError, match="a bound, not a policy"):
            entry(WAITS, "lp")
    with pytest.raises(ssx.InputError, match="conset"):
        ssx.value(WAITS, "conzet")


def test_a_rounding_in_a_file_goes_where_a_name_does(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("two.json").write_text(json.dumps(instance_document(TWO)))
    Path("mine.py").write_text(
        "import ssx_verify as ssx\n"
        "copy = ssx.Rounding(lambda o: o.x / (2 * o.survival * o.f))\n"
        "broken = ssx.Rounding(lambda o: o.y)\n"
    )
    assert ssx.value(TWO, "mine.py:copy") == ssx.algorithm1(TWO)
    solved = ssx_verify("solve", "two.json", "--only", "algorithm1,mine.py:copy", "--json")
    assert len(set(json.loads(solved.out).values())) == 1
    means = [
        json.loads(ssx_verify("simulate", "two.json", "--policy", name, "--json").out)["mean"]
        for name in ("algorithm1", "mine.py:copy")
    ]
    assert means[0] == means[1]
    for command, flag in (("solve", "--only"), ("simulate", "--policy")):
        ran = ssx_verify(command, "two.json", flag, "mine.py:broken")
        assert ran.code == 2
        assert "mine.py:3: AttributeError" in ran.err


def test_a_coin_over_1_is_shown_and_flipped_as_1():
    bold = ssx.Rounding(lambda offer: 2 * offer.x / (offer.survival * offer.f))
    run = ssx.run(TWO, bold, x={(0, 1): F(1, 4), (1, 2): F(1, 2)})
    assert run.coins == {(0, 1): F(1, 2), (1, 2): 4}
    assert not run.well_defined
    assert run.value == F(1, 2) * 2 + F(1, 4)
    assert "4 (over 1)" in repr(run)


@pytest.mark.parametrize("entry", [ssx.value, ssx.run])
@pytest.mark.parametrize(
    ("coin", "cause"),
    [
        (lambda offer: 0.6 * offer.x, "exact number"),
        (lambda offer: -offer.x, "negative"),
        (lambda offer: F(random.Random().randrange(2)), "answers differently"),
    ],
)
def test_a_bad_coin_is_named_at_its_line(entry, coin, cause):
    with pytest.raises(ssx.InputError, match=rf"test_instruments.py:\d+.*{cause}"):
        entry(TWO, ssx.Rounding(coin), x=TWO_X)


def test_a_policy_can_stop_and_remember():
    instance = Instance([Option(v, 1, "never") for v in (1, 2, 4)])
    assert ssx.value(instance, twice) == 3
    assert ssx.value(
        instance,
        lambda instance, time, available: (
            {0: F(1, 2), ssx.STOP: F(1, 2)} if time == 1 else ssx.STOP
        ),
    ) == F(1, 2)


def test_a_policy_that_forgets_its_return_is_told_so():
    def forgetful(instance, time, available):
        max(available)

    for entry in (ssx.value, ssx.run, ssx.simulate):
        with pytest.raises(ssx.InputError, match="forgetful: at time 1: it has no `return`"):
            entry(EXAMPLE_1_1, forgetful)


def test_the_optimal_policy_shows_why_it_beats_greedy():
    best = ssx.optimal_policy(EXAMPLE_1_1)
    assert best.worth(1, (0, 1)) == {0: 3, 1: 5}
    assert best(EXAMPLE_1_1, 1, (0, 1)) == 1
    assert "greedy: select option 1: 3" in repr(best)
    assert "select option 2: 2 + 3 = 5" in best._repr_html_()
    assert ssx.optimal_policy(WAITS, idle=True)(WAITS, 1, (0, 1, 2)) is None
    with pytest.raises(ssx.InputError, match="another instance"):
        ssx.value(WAITS, best)


@examples(30)
@given(instances(3, most_decision_makers=2))
def test_the_optimal_policy_earns_the_optimum(instance):
    for idle in (False, True):
        best = ssx.optimal_policy(instance, idle=idle)
        assert best.value == ssx.value(instance, best) == ssx.optimum(instance, idle=idle)
        assert repr(best).startswith("time 1")


def test_a_policy_may_follow_the_optimum_in_part():
    best = ssx.optimal_policy(WAITS)

    def late(instance, time, available):
        return None if time == 1 else best(instance, time, available)

    assert ssx.value(WAITS, late) == ssx.optimum(WAITS, idle=True)


def test_names_stay_text_in_displays():
    instance = Instance([Option(1, 1, 3, name="<script>$a$"), Option(2, 1, 3)])
    for shown in (ssx.optimal_policy(instance), ssx.run(instance, "greedy")):
        assert "<script>" not in shown._repr_html_()
        assert "$a$" not in shown._repr_html_()


def test_a_tree_that_is_too_large_is_refused_with_what_would_finish():
    many = Instance([Option(1, 1, 2)] * 40)
    x = {(j, 1): F(1, 40) for j in range(40)}
    with pytest.raises(ssx.LimitError, match=r"ssx\.value for its value alone"):
        ssx.run(many, "algorithm1", x=x)
    assert ssx.value(many, "algorithm1", x=x) == 1 - F(79, 80) ** 40


def test_further_rows_by_hand():
    # Both can start only at time 1, and share it.
    instance = Instance([Option(3, 1, 2), Option(1, 1, 2)])
    assert ssx.lp(instance, rows=[({(0, 1): 1}, F(1, 3))]).value == F(5, 3)
    at_least_half = ({(1, 1): -1}, "-1/2")
    solution = ssx.lp(instance, rows=[at_least_half])
    assert (solution.value, solution.x) == (2, {(0, 1): F(1, 2), (1, 1): F(1, 2)})
    assert ssx.lp(instance, rows=[at_least_half], exact=False).value == 2.0
    assert solution.x[0, 7] == ssx.lp(instance, exact=False).x[1, 1] == 0
    for rows, cause in [
        ([({(1, 1): -1}, -2)], "no feasible x"),
        ([({(2, 1): 1}, 1)], "no option 2"),
        ([{(0, 1): 1}], r"rows\[0\]: expected a pair"),
    ]:
        with pytest.raises(ssx.InputError, match=cause):
            ssx.lp(instance, rows=rows)


@pytest.mark.filterwarnings("ignore::ssx_verify.model.errors.Note")
def test_distributions_of_scipy_and_pandas():
    assert Option(1, stats.randint(1, 5), 2) == Option(1, dict.fromkeys(range(1, 5), "1/4"), 2)
    assert Option(1, pd.Series({1: 0.25, 3: 0.75}), 2) == Option(1, {1: "1/4", 3: "3/4"}, 2)
    assert Option(1, 1, stats.geom(0.25, loc=1)) == Option(1, 1, {"geometric": "1/4"})
    for unfit in (stats.norm(3), stats.poisson(3), pd.Series([3, 3, 5])):
        with pytest.raises(ssx.InputError, match="service"):
            Option(1, unfit, 2)
