"""The search, from Python and from the command line. Targets are budgeted in work."""

import json
import signal
import subprocess
import sys
from fractions import Fraction

import pytest

import ssx_verify as ssx
from reference import lp, optimum, policies
from ssx_verify.cli import main
from ssx_verify.compute.policies import NAMED
from ssx_verify.files.instances import instance_from, x_from
from ssx_verify.finding import lowest
from ssx_verify.finding.lowest import propose
from ssx_verify.finding.ratios import split

POLICIES = """
def last_first(instance, time, available):
    print("thinking")
    return max(available)

def broken(instance, time, available):
    return 1 / 0

def asleep(instance, time, available):
    return None
"""


@pytest.fixture
def mine(tmp_path):
    (tmp_path / "mine.py").write_text(POLICIES)
    return tmp_path / "mine.py"


@pytest.mark.parametrize(
    ("name", "iid", "target"),
    [
        ("optimum/lp", False, "0.52"),
        ("algorithm1/lp", False, "0.42"),
        ("greedy/optimum", True, "0.505"),
    ],
)
def test_it_finds_bad_instances_from_scratch(name, iid, target):
    found = ssx.search(name, iid=iid, effort="quick")
    assert found.ratio <= Fraction(target)
    assert ssx.Family((1, 4), iid=iid, expiry="finite").unmet(found.instance) is None
    assert lp.is_optimal(found.instance, found.x)


def test_proposals_depend_on_the_seed_alone():
    def proposed(seed):
        return propose("conset/optimum", ssx.Family(), seed=seed, work=10_000)

    assert proposed(1) == proposed(1) != proposed(2)


@pytest.mark.parametrize("name", NAMED)
def test_every_named_policy_is_a_side(name):
    found = ssx.search(name, "lp", options=2, seconds=0, latest=4)
    assert found.ratio == ssx.value(found.instance, name, x=found.x) / lp.lp(found.instance).value
    assert found.x[0, 99] == 0


def test_a_rounding_is_a_side():
    always = ssx.Rounding(lambda offer: 1)
    found = ssx.search(always, "lp", options=2, seconds=0, latest=4)
    assert (
        found.ratio
        == ssx.run(found.instance, always, x=found.x).value / ssx.lp(found.instance).value
    )


def test_a_family_bounds_the_search():
    def even(instance):
        return len(instance) % 2 == 0

    family = ssx.Family(deadlines=True, capacity="knapsack", where=even)
    found = ssx.search("greedy", "optimum", over=family, seconds=0.2)
    assert family.unmet(found.instance) is None
    with pytest.raises(ssx.InputError, match="family's function; use jobs=1"):
        ssx.search("greedy", "optimum", over=family, jobs=2)


def test_flags_choose_the_extensions(capsys):
    flags = ["--capacity", "cardinality", "--releases", "--seconds", "0", "--jobs", "1", "--json"]
    assert main(["search", "greedy/optimum_idle", *flags]) == 0
    assert instance_from(json.loads(capsys.readouterr().out)["instance"]).capacity >= 1


def test_a_result_is_exact_and_shows_itself():
    found = ssx.search("algorithm1", "lp", options=3, seconds=0.3, latest=6)
    assert lp.is_optimal(found.instance, found.x)
    earned = ssx.run(found.instance, "algorithm1", x=found.x).value
    assert found.ratio == earned / lp.lp(found.instance).value
    assert f"algorithm1/lp = {found.ratio}" in found._repr_html_()


def test_a_function_is_a_side():
    def last_first(instance, time, available):
        return max(available)

    found = ssx.search(last_first, "optimum", seconds=0)
    earned = policies.value(found.instance, last_first)
    assert found.ratio == earned / optimum.optimum(found.instance)
    with pytest.raises(ssx.InputError, match="use jobs=1"):
        ssx.search(last_first, "optimum", jobs=2)


def test_an_interrupt_returns_the_best_so_far(monkeypatch):
    outcomes = []

    def once(task, descend=lowest.descend):
        if outcomes:
            raise KeyboardInterrupt
        outcomes.append(descend(task))
        return outcomes[0]

    monkeypatch.setattr(lowest, "descend", once)
    assert ssx.search("greedy", "optimum", seconds=600) == outcomes[0].confirmed


@pytest.mark.parametrize(
    ("text", "sides"),
    [
        ("a/b.py:f/optimum", ("a/b.py:f", "optimum")),
        ("lp//a/b.py:f", ("lp", "/a/b.py:f")),
        ("C:/a.py:f/lp/b.py:g", ("C:/a.py:f", "lp/b.py:g")),
        ("a/b.py:my-claim", None),
        ("/a/b.py:my-claim", None),
    ],
)
def test_paths_may_hold_slashes(text, sides):
    assert split(text) == sides


def test_a_policy_file_is_searched_in_processes(mine, tmp_path, capfd):
    out = tmp_path / "best.json"
    flags = ["--seconds", "1", "--jobs", "2", "--latest", "5", "--json", "--out", str(out)]
    assert main(["search", f"{mine}:last_first/optimum", *flags]) == 0
    document = json.loads(capfd.readouterr().out)
    assert document == json.loads(out.read_text())
    instance = ssx.load(out)
    earned = policies.value(instance, lambda _, time, available: max(available))
    assert Fraction(document["ratio"]) == earned / optimum.optimum(instance)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("optimum", "expected a ratio such as"),
        ("optimun/lp", 'did you mean "optimum"?'),
        ("lp-uper-bound", 'did you mean "lp-upper-bound"?'),
        ("{mine}", "as FILE.py:ID"),
        ("{mine}:last_first", "or a claim's id"),
        ("greedy/lp --seconds 1 --effort quick", "not both"),
        ("greedy/lp --effort quick --scheduler nowhere", "runs in one process"),
        ("greedy/lp --start {mine}", "mine.py"),
        ("greedy/lp --seconds nan", "seconds: expected a finite number"),
        ("greedy/lp --seconds -1", "seconds: must not be negative"),
        ("greedy/lp --options 1000000000", "Try --options 500"),
        ("greedy/lp --latest 100000", "Try --latest 10000"),
        ("algorithm1/lp --decision-makers 2", "for one decision-maker only"),
        ("greedy/lp --out {mine}/best.json", "cannot write there"),
        ("{mine}:last_frist/lp", 'did you mean "last_first"?'),
        ("{mine}:broken/lp", "mine.py:7: ZeroDivisionError"),
        ("lp/{mine}:asleep --seconds 0", "the denominator was 0"),
    ],
)
def test_bad_input_is_one_message(arguments, message, mine, capsys):
    words = [word.format(mine=mine) for word in arguments.split()]
    assert main(["search", *words, "--jobs", "1"]) == 2
    out, err = capsys.readouterr()
    assert not out
    assert message in err


@pytest.mark.skipif(sys.platform == "win32", reason="needs SIGINT")
def test_ctrl_c_prints_the_best_so_far():
    command = [sys.executable, "-m", "ssx_verify", "search", "algorithm1/lp", "--json"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen([*command, "--seconds", "600", "--jobs", "2"], **pipes) as run:
        assert run.stderr.readline().startswith("search:")
        run.send_signal(signal.SIGINT)
        out, err = run.communicate(timeout=120)
    document = json.loads(out)
    assert lp.is_optimal(instance_from(document["instance"]), x_from(document["x"]))
    assert run.returncode == 130
    assert "Traceback" not in err
