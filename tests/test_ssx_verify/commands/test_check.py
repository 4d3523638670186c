import json
import os
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import pytest

from tests.support.command_line import ssx_verify

QUICK = ("--effort", "quick", "--jobs", "1")
DICE = "lambda i, t, a: a[int(__import__('random').random() * len(a))]"
MINE = '''
import ssx_verify as ssx

def last_first(instance, time, available):
    return max(available)

@ssx.claim("last-first-gets-half", over=ssx.Family(options=(2, 4), iid=True))
def last_first_gets_half(instance):
    """Serving the last option first earns half of the optimum."""
    print("chatter")
    yield ssx.at_least(ssx.value(instance, last_first), ssx.optimum(instance) / 2)
'''


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def files():
    return {path.as_posix() for path in Path().rglob("*") if path.is_file()}


def test_check_writes_the_files_of_the_contract_and_nothing_else():
    ran = ssx_verify("check", "greedy-iid-half", "idling-never-helps", *QUICK, "--json")
    assert ran.code == 0
    assert ran.json == json.loads(Path("ssx-report/report.json").read_text())
    assert (ran.json["format"], ran.json["seed"], ran.json["effort"]) == (1, 0, "quick")
    assert "hypothesis" in ran.json["versions"]
    true, false = ran.json["claims"]
    assert (true["verdict"], true["witness"], true["instances"] >= 100) == ("supported", None, True)
    assert (false["verdict"], false["expected"]) == ("refuted", "false")
    written = ["report.json", "report.html", "review.md", ".written.json"]
    written += [false["witness"], false["notebook"]]
    assert files() == {f"ssx-report/{name}" for name in written}


def test_claims_lists_the_ledger():
    listed = {claim["id"]: claim for claim in ssx_verify("claims", "--json").json}
    assert listed["lp-upper-bound"]["paper"] == "Theorem 3.1"
    assert listed["selection-given-alive"]["expected"] == "false"


def test_an_unknown_id_gets_a_suggestion():
    ran = ssx_verify("check", "lp-uper-bound")
    assert (ran.code, files()) == (2, set())
    assert 'did you mean "lp-upper-bound"' in ran.err


def test_a_users_claim_gets_a_witness_that_replays_only_with_its_file():
    Path("mine.py").write_text(MINE)
    ran = ssx_verify("check", "mine.py", *QUICK, "--json")
    (claim,) = ran.json["claims"]
    assert (ran.code, claim["verdict"], claim["expected"]) == (1, "refuted", "holds")
    path = f"ssx-report/{claim['witness']}"
    witness = json.loads(Path(path).read_text())
    assert len(witness["instance"]["options"]) == 2
    assert Fraction(witness["left"]) < Fraction(witness["right"])
    assert ssx_verify("replay", path, "mine.py", "--json").json["confirmed"] is True
    assert ssx_verify("replay", path).code == 2


def test_replay_trusts_no_stored_number():
    ssx_verify("check", "idling-never-helps", *QUICK)
    path = Path("ssx-report/witnesses/idling-never-helps.json")
    witness = json.loads(path.read_text())
    path.write_text(json.dumps(witness | {"left": "1", "right": "1"}))
    ran = ssx_verify("replay", path, "--json")
    assert (ran.code, ran.json["left"]) == (0, witness["left"])
    assert "stored numbers" in ran.err
    del witness["instance"]["options"][0]
    path.write_text(json.dumps(witness))
    ran = ssx_verify("replay", path, "--json")
    assert (ran.code, ran.json["confirmed"]) == (1, False)


@pytest.mark.parametrize(
    ("body", "code", "message"),
    [
        ("yield ssx.at_least(ssx.optimum(instance), 0.5)", 2, "mine.py:4: the float 0.5"),
        ("yield 1 < 2", 2, "mine.py:4: first yields True"),
        ("return None", 2, "mine.py:2: first yields nothing"),
        ("yield ssx.equal(ssx.value(instance, lambda *_: 9), 0)", 2, "mine.py:4: <lambda>"),
        ("yield ssx.equal(1, 1); return ssx.equal(0, 1)", 2, "mine.py:2: first returns a value"),
        ("yield ssx.equal(ssx.Option(1 / 3, 1, 2).value, 0)", 2, "mine.py:4: value: the float 0.3"),
        ("yield ssx.equal(ssx.value(instance, lambda a, b: 0), 0)", 2, "must take (instance, time"),
        (
            f"yield ssx.at_most(ssx.value(instance, {DICE}), ssx.optimum(instance))",
            2,
            "answers differently when asked again",
        ),
        ("yield 1 / 0", 3, "mine.py:4: ZeroDivisionError"),
        ("raise SystemExit(0)", 3, "mine.py:4: SystemExit"),
    ],
)
def test_a_mistake_is_named_at_its_line_and_the_others_finish(body, code, message):
    Path("mine.py").write_text(
        f"import ssx_verify as ssx\n@ssx.claim('first')\ndef f(instance):\n    {body}\n"
    )
    ran = ssx_verify("check", "mine.py", "guarantee-constant", *QUICK, "--json")
    assert ran.code == code
    assert message in ran.err
    assert "Traceback" not in ran.err
    assert [claim["verdict"] for claim in ran.json["claims"]] == ["inconclusive", "proved"]


def test_a_repeated_id_is_named_even_if_the_function_is_too():
    Path("mine.py").write_text(MINE + MINE)
    ran = ssx_verify("check", "mine.py")
    assert ran.code == 2
    assert "mine.py:18: the id 'last-first-gets-half' is repeated; see mine.py:7" in ran.err


def test_a_false_claim_that_is_not_refuted_is_unexpected():
    Path("mine.py").write_text(
        "import ssx_verify as ssx\n"
        "@ssx.claim('c', ssx.Family(instance=False), expect='false')\n"
        "def c(): yield ssx.equal(1, 1)\n"
    )
    assert ssx_verify("check", "mine.py").code == 1


def test_one_instance_meets_only_the_claims_that_apply():
    rows = [(2, 4, 3), (3, 11, 3), (2, 9, {2: "2/5", 7: "3/5"})]
    options = [{"value": v, "service": s, "expiry": e} for v, s, e in rows]
    Path("i.json").write_text(json.dumps({"options": options}))
    ran = ssx_verify("check", "--instance", "i.json", "--jobs", "1", "--json")
    judged = {claim["id"]: (claim["verdict"], claim["instances"]) for claim in ran.json["claims"]}
    assert ran.code == 0
    assert judged["idling-never-helps"] == ("refuted", 1)
    assert judged["lp-upper-bound"] == ("supported", 1)
    assert not {"greedy-iid-half", "deadline-guarantee", "lp-gap-half"} & set(judged)


def test_a_file_that_was_edited_is_kept_when_its_name_is_needed():
    notebook = Path("ssx-report/notebooks/greedy-truncation.ipynb")
    for notes in ("", "first", "second"):
        if notes:
            notebook.write_text(notes)
        ran = ssx_verify("check", "greedy-truncation", *QUICK)
        assert ("is kept as" in ran.err) == bool(notes)
    kept = sorted(notebook.parent.glob("*.kept*"))
    assert [path.read_text() for path in kept] == ["first", "second"]
    assert json.loads(notebook.read_text())["cells"]


def test_a_rerun_removes_only_its_own_untouched_files():
    ssx_verify("check", "greedy-truncation", *QUICK)
    mine, edited = (
        Path("ssx-report/witnesses/mine.json"),
        Path("ssx-report/notebooks/greedy-truncation.ipynb"),
    )
    mine.write_text("{}")
    edited.write_text("my notes")
    ssx_verify("check", "guarantee-constant", *QUICK)
    assert (mine.read_text(), edited.read_text()) == ("{}", "my notes")
    assert not Path("ssx-report/witnesses/greedy-truncation.json").exists()


@pytest.mark.parametrize(
    ("failure", "code"), [(OSError(28, "No space left"), 2), (KeyboardInterrupt(), 130)]
)
def test_a_full_disk_or_ctrl_c_leaves_the_last_report_whole(monkeypatch, failure, code):
    ssx_verify("check", "greedy-truncation", *QUICK)
    before = {name: Path(name).read_bytes() for name in files()}
    written = []

    def fail_on_the_third(descriptor):
        written.append(descriptor)
        if len(written) == 3:
            raise failure

    monkeypatch.setattr(os, "fsync", fail_on_the_third)
    assert ssx_verify("check", "expiry-tail-bound", *QUICK).code == code
    assert {name: Path(name).read_bytes() for name in files()} == before


def python(*arguments):
    return subprocess.run([sys.executable, *arguments], capture_output=True, text=True, check=False)


def test_pytest_gives_one_item_a_claim_and_shows_the_witness():
    Path("mine.py").write_text(
        MINE + "\n@ssx.claim('fine', ssx.Family(instance=False))\ndef f(): yield ssx.equal(1, 1)"
    )
    ran = python(
        "-m", "pytest", "mine.py", "--ssx-effort=quick", "--ssx-seed=3", "-p", "no:cacheprovider"
    )
    assert "1 failed, 1 passed" in ran.stdout
    for shown in ("Option(value=", "should be at least", "--seed 3", "ssx-verify replay"):
        assert shown in ran.stdout


def test_the_plugin_and_the_help_import_nothing_heavy():
    heavy = "{'numpy', 'scipy', 'sympy', 'hypothesis', 'proofs_checks', 'rich'}"
    script = "import sys, ssx_verify.plugin, ssx_verify.cli; ssx_verify.cli._parser(); "
    script += f"print({heavy} & set(sys.modules))"
    assert python("-c", script).stdout == "set()\n"


def test_a_module_that_shadows_the_reference_is_named():
    Path("reference.py").write_text("")
    ran = python("-m", "ssx_verify", "claims")
    assert ran.returncode == 2
    assert "reference.py hides the package" in ran.stderr
