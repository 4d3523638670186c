"""The search for a family, at an effort that is cut down further."""

import json

import pytest

import ssx_verify as ssx
from ssx_verify.claims.cases import Case
from ssx_verify.finding import lowest
from ssx_verify.finding.families import hunting
from tests.support.command_line import ssx_verify


@pytest.fixture(autouse=True)
def _little_effort(monkeypatch):
    monkeypatch.setitem(hunting.EFFORTS, "quick", (2, 25_000))
    monkeypatch.setitem(lowest.DESCENTS, "quick", (1, 3_000))
    monkeypatch.setattr(hunting, "WORK_OF_POLISHING", 15_000)


def test_the_command_writes_claims_that_check_accepts(tmp_path):
    file = tmp_path / "family.py"
    ran = ssx_verify(
        "hard-family", "greedy_by_ratio/optimum", "--effort", "quick", "--out", file, "--json"
    )
    found = json.loads(ran.out)
    assert (found["limit"], found["status"]) == ("0", "proved")
    assert "ssx_verify." not in file.read_text()  # only public names
    checked = ssx_verify("check", file, "--jobs", 1, "--out", tmp_path / "report")
    assert checked.code == 0
    assert "limit: proved" in checked.out
    file.write_text(file.read_text().replace("FORM.subs(K, k)", "FORM.subs(K, k + 1)"))
    assert ssx_verify("check", file, "--jobs", 1, "--out", tmp_path / "report").code == 1


IDEAS = """
import ssx_verify as ssx

def twice(instance):
    return instance.replace(options=instance.options * 2)

@ssx.claim("share", over=ssx.Family(x="optimal", parameters={"c": ["half", 0.25]}))
def share(instance, x, c):
    value = ssx.algorithm1(instance, x) + x[0, 999]
    yield ssx.at_least(value, ssx.exp(-1) * ssx.lp(instance).value)

@ssx.claim("made", over=ssx.Family(make=twice, options=(1, 4)))
def made(instance):
    yield ssx.at_most(ssx.optimum(instance), 3 * ssx.value(instance, "greedy"))

def last(instance, time, available):
    return available[-1]
"""


@pytest.mark.parametrize("ratio", ["ideas.py:share", "ideas.py:made", "ideas.py:last/lp"])
def test_the_claims_for_a_ratio_of_your_own_use_only_public_names(ratio, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "ideas.py").write_text(IDEAS)
    assert ssx_verify("hard-family", ratio, "--effort", "quick", "--out", "family.py").code == 0
    assert "ssx_verify." not in (tmp_path / "family.py").read_text()
    checked = ssx_verify("check", "family.py", "--jobs", 1)
    assert checked.code == 0
    assert "No counterexample: closed-form" in checked.out


def test_the_ratio_of_a_claim_on_one_instance():
    @ssx.claim("share", over=ssx.Family(parameters={"c": [2, 3]}))
    def share(instance, c):
        yield ssx.equal(1, 1)
        yield ssx.at_most(ssx.optimum(instance) * (c - 2), c * ssx.value(instance, "greedy"))

    trap = ssx.Instance([ssx.Option(1, 1, 3), ssx.Option(1, 1, 2)])  # greedy earns 1 of 2
    assert ssx.ratio(share, trap, parameters={"c": 3}) == 1.5
    for parameters, problem in (({"c": 2}, "has no ratio"), ({}, "takes an instance, c")):
        with pytest.raises(ssx.InputError, match=problem):
            ssx.ratio(share, trap, parameters=parameters)


def test_premises_hold_at_every_k():
    over = ssx.Family(where=lambda instance: len(instance) <= 40, iid=True)
    found = ssx.hard_family("greedy", "optimum", over=over, effort="quick")
    assert found.limit == pytest.approx(0.5)
    assert over.unmet(found.instance(100)) is None
    assert found.x(100) is None


def test_it_says_first_if_plain_search_does_better(monkeypatch):
    tie = hunting.lifted(Case(ssx.Instance([ssx.Option(1, 1, 2)])), None, keeps_x=False)
    monkeypatch.setattr(hunting.Hunt, "_polished", lambda *_: tie)
    found = ssx.hard_family("greedy", "optimum", effort="quick", options=2)
    assert repr(found).startswith("Plain search does better")
