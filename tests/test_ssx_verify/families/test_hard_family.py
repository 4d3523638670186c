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


def test_premises_hold_at_every_k():
    over = ssx.Family(where=lambda instance: len(instance) <= 40, iid=True)
    found = ssx.hard_family("greedy", "optimum", over=over, effort="quick")
    assert found.limit == pytest.approx(0.5)
    assert over.unmet(found.instance(100)) is None
    assert found.x(100) is None


def test_it_says_first_if_plain_search_does_better(monkeypatch):
    tie = hunting.lifted(Case(ssx.Instance([ssx.Option(1, 1, 2)])), None, keeps_x=False)
    monkeypatch.setattr(hunting.Hunt, "polished", lambda *_: tie)
    found = ssx.hard_family("greedy", "optimum", effort="quick", options=2)
    assert repr(found).startswith("Plain search does better")
