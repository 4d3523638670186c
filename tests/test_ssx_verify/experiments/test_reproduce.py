import csv
import json
from dataclasses import replace

import pytest

from reference import lp, optimum, policies
from ssx_verify.cli import main
from ssx_verify.compute.engines.float_lp import float_lp
from ssx_verify.compute.simulation.players import Estimate
from ssx_verify.experiments import active_search, call_center, conclusions, scoring
from ssx_verify.experiments.printed_tables import TABLES
from ssx_verify.experiments.scoring import ScoredRow, Simulation, score
from ssx_verify.model.errors import LimitError
from ssx_verify.model.instance import Instance, Option
from tests.support.call_logs import LOG


@pytest.fixture(autouse=True)
def _small_tables(monkeypatch):
    """The full tables take minutes; benchmarks/experiments.py runs them."""
    rows = {1: ["VR1-1", "VR2-1", "VR3-1"], 2: ["VR1-40"], 3: ["VR1-9"], 4: ["Call-10"]}
    monkeypatch.setattr(active_search, "TABLES", rows)
    monkeypatch.setattr(active_search, "CARDINALITY_DEADLINE", 30)
    monkeypatch.setattr(call_center, "TABLES", rows)
    monkeypatch.setattr(call_center, "INSTANCES", 2)


def reproduce(capsys, *words):
    code = main(["reproduce", *map(str, words), "--jobs", "1"])
    return code, *capsys.readouterr()


def printed_rows():
    def shares(figures):
        return {p: Estimate(*[float(r)] * 3, float(v), 100) for p, (r, v) in figures.items()}

    return [
        ScoredRow(t, n, "", 1, shares(f)) for t, rows in TABLES.items() for n, f in rows.items()
    ]


def test_a_row_is_the_mean_share_of_the_lp():
    callers = [Option(8, {1: 0.5, 3: 0.5}, {2: 0.5, 4: 0.5}), Option(1, 1, 3)]
    instances = [Instance(callers * 2), Instance([callers[0]] * 3)]
    tasks = [Simulation(4, "Call-10", i, (0,), 20_000, ("greedy", "optimum")) for i in instances]
    (row,), _ = score(tasks)
    best = sum(optimum.optimum(i, idle=True) / lp.lp(i).value for i in instances) / 2
    greedy = sum(policies.value(i, policies.greedy) / lp.lp(i).value for i in instances) / 2
    assert row.shares["optimum"].mean == pytest.approx(float(best))
    assert row.shares["greedy"].mean == pytest.approx(float(greedy), abs=0.01)
    assert score(tasks, jobs=2) == ([row], [])


def test_a_row_that_fails_is_named_and_the_others_finish(capsys, monkeypatch, tmp_path):
    def failing_on_a_capacity(instance, evenly):
        if instance.capacity:
            raise LimitError("too hard")
        return float_lp(instance, evenly=evenly)

    monkeypatch.setattr(scoring, "float_lp", failing_on_a_capacity)
    models = tmp_path / "models.csv"
    models.write_text("model,gpqa,cost,speed,latency\na,90,15,200,1\nb,80,3,250,2\n")
    code, out, err = reproduce(
        capsys, "active-search", "--models", models, "--runs", 2, "--out", tmp_path
    )
    assert code == 2
    assert "Table 3, VR1-9 is left out: too hard" in err
    assert "too hard" in out
    assert "too hard" in (tmp_path / "active-search-results.html").read_text()
    document = json.loads((tmp_path / "active-search-results.json").read_text())
    assert document["failed"] == [{"table": 3, "instance": "VR1-9", "reason": "too hard"}]
    assert [row["table"] for row in document["rows"]] == [1, 1, 1, 2]
    assert {table for c in document["conclusions"] for table in c["tables"]} == {1, 2}


def test_a_row_is_not_averaged_over_part_of_its_instances():
    easy, hard = Instance([Option(1, 1, 2)]), Instance([Option(1, 10**9, "never")])
    named = [("Call-10", easy), ("Call-10", hard), ("Call-20", easy)]
    tasks = [Simulation(4, name, instance, (0,), 2, ("greedy",)) for name, instance in named]
    (row,), (failure,) = score(tasks)
    assert (row.name, failure.instance) == ("Call-20", "Call-10")
    with pytest.raises(LimitError, match="no row could be computed"):
        score(tasks[:2])


def test_the_printed_tables_meet_the_papers_conclusions():
    judged = conclusions.judge(printed_rows())
    assert [c["agrees"] for c in judged] == [True] * len(conclusions.CONCLUSIONS)
    assert judged[0]["paper"] == pytest.approx(0.673 - 0.488)


def test_flat_tables_miss_the_conclusions_about_differences():
    flat = Estimate(0.85, 0.85, 0.85, 0, 100)
    judged = conclusions.judge(
        [replace(r, shares=dict.fromkeys(r.shares, flat)) for r in printed_rows()]
    )
    differing = {c["statement"] for c in judged if not c["agrees"]}
    assert {"Safe beats SimAlg and ConSet", "ENS gains from deadlines"} <= differing
    assert not any("steady" in statement for statement in differing)


@pytest.mark.parametrize(("ratio", "matches"), [(0.72, True), (0.74, False)])
def test_a_match_allows_for_the_papers_sampling_error(ratio, matches):
    # Printed: 0.685 with variance 0.048, so 1.96 standard errors are 0.043.
    row = ScoredRow(4, "Call-10", "", 1, {"greedy": Estimate(ratio, ratio, ratio, 0, 100)})
    assert row.matches("greedy") is matches


def test_the_call_center_needs_no_file(capsys, tmp_path):
    code, out, _ = reproduce(capsys, "call-center", "--json", "--out", tmp_path)
    document = json.loads(out)
    (row,) = document["rows"]
    greedy = row["policies"]["greedy"]
    assert (code, row["instance"], greedy["paper"]) == (0, "Call-10", 0.685)
    assert greedy["low"] < greedy["ratio"] < greedy["high"]
    assert greedy["ratio"] == pytest.approx(row["policies"]["optimum"]["ratio"], abs=0.08)
    assert len(document["variants"]) == 3
    assert document["assumptions"][""] == []
    assert "tail rule" in document["assumptions"]["kaplan-meier patience"][0]
    assert json.loads((tmp_path / "call-center-results.json").read_text()) == document
    lines = list(csv.DictReader((tmp_path / "call-center-results.csv").read_text().splitlines()))
    assert (lines[3]["policy"], float(lines[3]["ratio"])) == ("greedy", greedy["ratio"])
    page = (tmp_path / "call-center-results.html").read_text(encoding="utf-8")
    assert all(
        words in page for words in ("<svg", "Mandelbaum", "tail rule", f"{greedy['ratio']:.3f}")
    )


def test_a_users_log_and_values(capsys, tmp_path):
    log = tmp_path / "log.csv"
    log.write_text(LOG.replace("\n2,", "\n<gold>,").replace("9999", "50"))
    code, _, err = reproduce(capsys, "call-center", "--log", log)
    assert (code, "class '<gold>' has no value" in err) == (2, True)
    code, out, _ = reproduce(
        capsys, "call-center", "--log", log, "--value", "<gold>=3/2", "--out", tmp_path
    )
    assert (code, "<gold> is worth 3/2" in out, "a phantom call: 1" in out) == (0, True, True)
    assert "<gold>" not in (tmp_path / "call-center-results.html").read_text(encoding="utf-8")


def test_a_log_with_its_own_words_and_a_tail(capsys, tmp_path):
    (log := tmp_path / "log.csv").write_text(LOG.replace("HANG", "gone").replace("9999", "50"))
    flags = ["--outcome", "gone=hung-up", "--patience", "kaplan-meier", "--runs", 2]
    code, out, err = reproduce(capsys, "call-center", "--log", log, *flags)
    assert (code, err.count("placed 37.5%"), "37.5%" in out) == (0, 1, True)


def test_synthetic_models_are_labelled_everywhere(capsys, tmp_path):
    code, out, _ = reproduce(capsys, "active-search", "--runs", 10, "--out", tmp_path)
    assert code == 0
    assert all("synthetic" in line for line in out.splitlines() if line.startswith("Table"))
    assert ["synthetic" in path.read_text("utf-8") for path in tmp_path.iterdir()] == [True] * 3


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["call-center", "--models", "m.csv"], "belongs to active-search"),
        (["active-search", "--labels", "data"], "belong to call-center"),
        (["call-center", "--value", "7=1"], "no class '7'"),
        (["call-center", "--value", "0=-1"], "class '0': value: must not be negative"),
        (["call-center", "--runs", 10**9], "over the limit"),
        (["call-center", "--log", "missing.txt"], "missing.txt: cannot read it"),
    ],
)
def test_refusals(capsys, words, message):
    code, out, err = reproduce(capsys, *words)
    assert (code, out) == (2, "")
    assert message in err
