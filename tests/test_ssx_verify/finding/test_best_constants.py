"""`search` on a claim, from starting instances, and for an effort."""

import json
from fractions import Fraction

import pytest
import sympy

import ssx_verify as ssx
from ssx_verify.cli import main
from ssx_verify.finding import lowest

CLAIMS = """
import ssx_verify as ssx

@ssx.claim("a-third", over=ssx.Family(iid=True, where=lambda i: True, parameters={"k": [4, 3]}))
def third(instance, k):
    yield ssx.at_most(ssx.optimum(instance) / k, ssx.value(instance, "greedy"))

@ssx.claim("broken")
def broken(instance):
    yield ssx.at_least(1 / 0, 1)
"""
# Greedy takes the first option, and so loses all the others.
TRAP = ssx.Instance([ssx.Option(1, 60, 2), *[ssx.Option(1, 1, 50)] * 9])


@pytest.fixture(autouse=True)
def little_work(monkeypatch):
    monkeypatch.setitem(lowest.DESCENTS, "quick", (1, 8_000))


@pytest.fixture
def claims(tmp_path):
    (tmp_path / "ideas.py").write_text(CLAIMS)
    return tmp_path / "ideas.py"


def search(function, family=None, **keywords):
    return ssx.search(ssx.claim("mine", family)(function), effort="quick", **keywords)


def test_the_ratio_is_the_least_of_the_comparisons_that_have_one():
    def several(instance):
        yield ssx.equal(1, 2)
        yield ssx.at_least(-5, 0)
        yield ssx.at_least(-5, -1)
        yield ssx.at_least(9, 2)
        yield ssx.at_most(len(instance), 6)

    found = search(several, options=3)
    assert (found.name, found.ratio, len(found.instance)) == ("mine", 2, 3)


def test_a_ratio_may_be_irrational_or_negative():
    found = search(lambda instance: [ssx.at_least(1, 1 - ssx.exp(-len(instance)))], options=2)
    assert sympy.simplify(found.ratio - 1 / (1 - sympy.exp(-2))) == 0
    assert "1.15652" in str(found)
    assert search(lambda instance: [ssx.at_least(1 - len(instance), 2)], options=3).ratio == -1


def test_a_claim_with_no_ratio_is_refused():
    with pytest.raises(ssx.InputError, match="mine has no ratio"):
        search(lambda instance: [ssx.equal(1, 1), ssx.at_least(1, 0)], options=1)


def test_a_claim_with_no_instance_is_searched_over_its_parameters():
    family = ssx.Family(instance=False, parameters={"n": range(1, 30)})
    found = search(lambda n: [ssx.at_least(n * n + 49, n)], family)
    assert (found.ratio, found.parameters, found.instance) == (14, {"n": 7}, None)
    assert "with n = 7" in found._repr_html_()


def test_a_tie_in_one_comparison_does_not_hide_the_slope_of_another():
    def tied(instance):
        yield ssx.at_least(1, 1)
        yield ssx.at_least(20, instance.longest_service + len(instance))

    assert search(tied).ratio < 1


def test_the_seed_fixes_the_result_and_more_options_never_do_worse():
    def found(options, **keywords):
        return ssx.search("conset", "lp", options=options, effort="quick", seed=1, **keywords)

    results = [found(options) for options in (2, 3, 4, 5)]
    assert [r.ratio for r in results] == sorted((r.ratio for r in results), reverse=True)
    assert found(3, jobs=2) == results[1]


def test_a_start_widens_the_bounds_and_is_never_lost():
    assert ssx.search("greedy", "optimum", start=[TRAP], seconds=0).ratio <= Fraction(1, 9)


def test_a_start_brings_its_x():
    instance = ssx.Instance([ssx.Option(1, 1, 2)] * 2)
    x = {(0, 1): Fraction(123, 1000), (1, 1): Fraction(877, 1000)}

    def needle(instance, x):
        yield ssx.at_least(2 - (x[0, 1] == Fraction(123, 1000)), 1)

    earlier = lowest.WorstCase("other", 1, instance, x)
    assert search(needle, ssx.Family(x="optimal"), start=[earlier], options=2).ratio == 1


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"start": [TRAP], "options": 3}, "at most 3 options"),
        ({"start": [TRAP], "iid": True}, "start 1 is outside the family, which needs i.i.d."),
        ({"start": "a.json"}, "start: expected instances"),
        ({"effort": "quik"}, 'did you mean "quick"'),
    ],
)
def test_bad_arguments(keywords, message):
    with pytest.raises(ssx.InputError, match=message):
        ssx.search("greedy", "optimum", **keywords)


def test_the_command_takes_a_claim_of_a_file_and_its_own_result_as_a_start(claims, capfd):
    out = claims.with_name("best.json")
    pair = ssx.Instance([ssx.Option(1, 1, 3), ssx.Option(1, 1, 2)])
    ssx.save(pair, out)
    for flags in (["--effort", "quick"], ["--seconds", "0.2", "--jobs", "2"]):
        words = [f"{claims}:a-third", "--start", str(out), "--out", str(out), "--json", *flags]
        assert main(["search", *words]) == 0
        document = json.loads(capfd.readouterr().out)
        assert (document["ratio"], document["parameters"]) == ("3/2", {"k": "3"})


def test_a_unique_x_is_the_only_optimum_of_its_instance():
    met = []

    def noting(instance, x):
        met.append((instance, x))
        yield ssx.at_least(ssx.algorithm1(instance, x), ssx.lp(instance).value / 4)

    claim = ssx.claim("mine", ssx.Family(x="unique"))(noting)
    ssx.search(claim, options=2, effort="quick")
    assert len(met) > 10
    assert all(ssx.lp(i).unique and x == ssx.lp(i).x for i, x in met[:40])
    tied = ssx.Instance([ssx.Option(1, 1, 2)] * 2)
    assert "one optimal x" in ssx.check(claim, instance=tied).outcome.reason


def test_the_command_takes_an_id_of_the_ledger(capsys):
    assert main(["search", "lp-upper-bound", "--options", "1", "--effort", "quick"]) == 0
    assert capsys.readouterr().out.startswith("lp-upper-bound = 1 ")


def test_an_error_in_the_claim_is_named_at_its_line(claims):
    with pytest.raises(ssx.InputError, match=r"ideas.py:10: ZeroDivisionError"):
        ssx.search(f"{claims}:broken", effort="quick")


def test_a_claim_whose_own_code_runs_away_is_stopped():
    def exponential(instance):
        steps = 0
        for _ in range(30 ** len(instance)):
            steps += 1
        yield ssx.at_least(1, steps)

    assert len(search(exponential, options=9).instance) <= 3
