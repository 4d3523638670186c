"""What makes a claim `proved`, and what does not. Most tests stand a tiny development in for the
real one, so that they take a second each."""

import os
import re
import shlex
import shutil
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest

import ssx_verify as ssx
from proofs_checks import PAPER
from proofs_checks.ledger import CLAIMS
from ssx_verify.claims.results import Outcome
from ssx_verify.judge.checking import claims_of_file
from ssx_verify.judge.formal import __main__ as make_proofs
from ssx_verify.judge.formal import statements
from ssx_verify.judge.formal.auditing import audit
from ssx_verify.judge.formal.building import build
from ssx_verify.judge.formal.installation import PACKAGES
from ssx_verify.judge.formal.proving import Proofs, check_proofs
from ssx_verify.model.errors import Note
from tests.support.command_line import ssx_verify
from tests.support.coq import SOURCES, needs_built, needs_coq  # noqa: F401

HALF, BOUND = "greedy-iid-half", "lp-upper-bound"
STATEMENTS = """\
Definition greedy_iid_half : Prop := forall n, n + 0 = n.
Definition lp_upper_bound : Prop := 1 <= 2.
"""
HONEST = "Lemma lemma : forall n, n + 0 = n. Proof. auto. Qed."
THEOREMS = """\
From SSX Require Import Statements Lemmas.
Definition greedy_iid_half_holds := lemma.
Theorem lp_upper_bound_holds : lp_upper_bound. Proof. repeat constructor. Qed.
"""


@pytest.fixture
def tiny(needs_coq, tmp_path, monkeypatch):  # noqa: F811
    folder = tmp_path / "sources"
    (folder / "proofs").mkdir(parents=True)
    (folder / "Statements.v").write_text(STATEMENTS)
    (folder / "Theorems.v").write_text(THEOREMS)
    (folder / "proofs/Lemmas.v").write_text(HONEST)
    monkeypatch.setitem(vars(PAPER), "proofs", folder)
    for id, claim in CLAIMS.items():
        monkeypatch.setattr(claim, "formal", claim.formal if id in (HALF, BOUND) else ())
    monkeypatch.setenv("SSX_VERIFY_CACHE", str(tmp_path / "cache"))
    return folder


def outcomes(*ids):
    """What the proofs make of searches that found nothing."""
    proofs = check_proofs([CLAIMS[id] for id in ids])
    return [proofs.applied(CLAIMS[id], Outcome("supported")) for id in ids]


def verdict(id):
    return outcomes(id)[0].verdict


def compiled():
    """The files on which coqc ran, in a check that must succeed."""
    seen = set()
    proofs = check_proofs([CLAIMS[HALF]], 1, lambda _, text: seen.add(text))
    assert proofs.faults == {CLAIMS[HALF]: ""}
    return {text for text in seen if text.endswith(".v")}


def check(tmp_path, *arguments):
    return ssx_verify("check", *arguments, "--effort", "quick", "--jobs", 1, "--out", tmp_path)


@pytest.mark.parametrize(
    ("lemmas", "told"),
    [
        ("Lemma lemma : forall n, n + 0 = n. Admitted.", "Lemmas.lemma"),
        (
            "Axiom cheat : False. Lemma lemma n : n + 0 = n. Proof. case cheat. Qed.",
            "Lemmas.cheat",
        ),
        (
            "Axiom propositional_extensionality : False.\n"
            "Lemma lemma n : n + 0 = n. Proof. case propositional_extensionality. Qed.",
            "Lemmas.propositional_extensionality",
        ),
        (
            "Unset Guard Checking. Fixpoint lemma (n : nat) : n + 0 = n := lemma n.",
            "assumed to be guarded",
        ),
        ("Lemma lemma : forall n, n < 4 -> n + 0 = n. Proof. auto. Qed.", "expected to have type"),
        (
            "Definition greedy_iid_half := True. Lemma lemma : greedy_iid_half. exact I. Qed.",
            "expected to have type",
        ),
    ],
    ids=["admitted", "axiom", "allowed name", "no guard", "weakened", "another statement"],
)
def test_a_planted_fault_proves_nothing_and_spares_the_other_theorem(tiny, lemmas, told):
    (tiny / "proofs/Lemmas.v").write_text(lemmas)
    spoilt, spared = outcomes(HALF, BOUND)
    assert (spoilt.verdict, spoilt.trouble, spoilt.evidence) == ("inconclusive", "crash", [])
    assert told in spoilt.reason
    assert spared.verdict == "proved"


def test_a_proof_that_stops_compiling_is_loud_whatever_was_built_before(tiny, tmp_path):
    assert verdict(HALF) == "proved"
    (tiny / "proofs/Lemmas.v").write_text(HONEST.replace("auto", "reflexivity"))
    ran = check(tmp_path / "out", HALF, "--proofs", "--json")
    assert (ran.code, ran.json["claims"][0]["verdict"]) == (3, "inconclusive")
    assert 'File "./proofs/Lemmas.v", line 1' in ran.err


def test_a_missing_file_of_theorems_proves_nothing(tiny):
    (tiny / "Theorems.v").unlink()
    assert verdict(HALF) == "inconclusive"


def test_only_what_is_needed_and_has_changed_is_compiled(tiny):
    (tiny / "Unused.v").write_text("not Coq")
    assert compiled() == {"Statements.v", "proofs/Lemmas.v", "Theorems.v"}
    assert compiled() == set()
    (tiny / "proofs/Lemmas.v").write_text(f"{HONEST} Definition more := 0.")
    assert compiled() == {"proofs/Lemmas.v", "Theorems.v"}
    assert {path.suffix for path in tiny.rglob("*")} == {"", ".v"}


def test_a_damaged_cache_is_built_again(tiny, tmp_path):
    everything = compiled()
    cut, swapped, other = sorted((tmp_path / "cache/coq").iterdir())
    cut.write_bytes(cut.read_bytes()[:-1])
    swapped.write_bytes(other.read_bytes())
    other.write_bytes(b"")
    assert compiled() == everything
    assert compiled() == set()


def test_a_cache_that_cannot_be_written_costs_only_time(tiny, tmp_path):
    (tmp_path / "cache").write_text("a file, where the folder should be")
    with pytest.warns(Note, match="is not kept") as notes:
        assert verdict(HALF) == "proved"
    assert len(notes) == 1


def test_an_interrupted_build_is_taken_up_where_it_stopped(tiny):
    def interrupt(_, text):
        if text == "Theorems.v":
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        check_proofs([CLAIMS[HALF]], 1, interrupt)
    assert compiled() == {"Theorems.v"}


def test_two_runs_at_once_share_the_cache(tiny):
    with ThreadPoolExecutor() as pool:
        assert list(pool.map(verdict, [HALF, BOUND])) == ["proved", "proved"]
    assert compiled() == set()


def test_make_proofs_checks_every_file_and_statement(tiny, capsys):
    assert make_proofs.main() == 0
    assert "coqchk accepts all 3 files" in capsys.readouterr().out
    (tiny / "Examples.v").write_text("Fact wrong : 1 = 2. Proof. reflexivity. Qed.")
    assert make_proofs.main() == 1
    (tiny / "Examples.v").unlink()
    (tiny / "proofs/Lemmas.v").write_text("Lemma lemma : forall n, n + 0 = n. Admitted.")
    assert make_proofs.main() == 1
    assert "greedy_iid_half: It rests on unproved assumptions" in capsys.readouterr().err


def test_without_mathcomp_it_says_what_to_install(tiny, tmp_path):
    (tiny / "proofs/Lemmas.v").write_text("From mathcomp Require Import not_installed.")
    ran = check(tmp_path / "out", HALF, "--proofs")
    assert ran.code == 2
    assert "not_installed" in ran.err
    assert PACKAGES in ran.err


def test_without_coq_it_says_what_to_install(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    ran = check(tmp_path, HALF, "--proofs")
    assert (ran.code, ran.out) == (2, "")
    assert f"apt-get install {PACKAGES}" in ran.err
    assert not (tmp_path / "report.json").exists()


def fake_programs(folder, monkeypatch, **scripts):
    """Leave only these on the PATH."""
    folder.mkdir()
    for name, script in scripts.items():
        (folder / name).write_text(f"#!/bin/sh\nPATH={shlex.quote(os.environ['PATH'])}\n{script}\n")
        (folder / name).chmod(0o755)
    monkeypatch.setenv("PATH", str(folder))


def test_rocq_is_used_where_coqc_is_missing(tiny, tmp_path, monkeypatch):
    rocq = """case $1 in compile) old=coqc;; dep) old=coqdep;; check) old=coqchk;; esac
shift; exec $old "$@" """
    fake_programs(tmp_path / "bin", monkeypatch, rocq=rocq)
    assert make_proofs.main() == 0


def test_an_unsupported_version_may_try_and_is_blamed_if_it_fails(tiny, tmp_path, monkeypatch):
    coqc = '[ "$1" = --print-version ] && echo 8.9.1 4.05 || exec coqc "$@"'
    fake_programs(tmp_path / "bin", monkeypatch, coqc=coqc, coqdep='exec coqdep "$@"')
    assert verdict(HALF) == "proved"
    (tiny / "proofs/Lemmas.v").write_text(HONEST.replace("auto", "newer_tactic"))
    ran = check(tmp_path / "out", HALF, "--proofs")
    assert ran.code == 2
    for words in ("Coq 8.9.1 is not supported", "Coq 8.16 with", "Coq 8.20 with", "newer_tactic"):
        assert words in " ".join(ran.err.split())


@pytest.mark.parametrize("stop", [signal.SIGTERM, signal.SIGINT])
def test_a_signal_leaves_no_coqc_and_no_folder(needs_coq, tmp_path, stop):  # noqa: F811
    (tmp_path / "sources").mkdir()
    (tmp_path / "sources/Endless.v").write_text("Goal True. do 10000 do 100000 idtac. Abort.")
    (tmp_path / "scratch").mkdir()
    script = """
import pathlib, signal
from ssx_verify.judge.formal.building import build
signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job ignores it
with build(pathlib.Path("sources")) as coq:
    coq.compile(["Endless"], lambda *_: print("started", flush=True))
"""
    with subprocess.Popen(
        [sys.executable, "-c", script],
        cwd=tmp_path,
        env=os.environ | {"TMPDIR": str(tmp_path / "scratch")},
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        start_new_session=True,
    ) as process:
        assert process.stdout.readline() == b"started\n"
        process.send_signal(stop)  # to Python alone, where a terminal would signal coqc too
    with pytest.raises(ProcessLookupError):
        os.killpg(process.pid, signal.SIGKILL)
    assert list((tmp_path / "scratch").iterdir()) == []


def users_paper(file, proofs):
    """Its one claim is "mine"."""
    file.write_text(f"""
import pathlib, ssx_verify as ssx
PAPER = ssx.Paper("Mine", proofs=pathlib.Path({str(proofs)!r}))

@ssx.claim("mine", formal="greedy_iid_half")
def mine(instance):
    yield ssx.at_least(len(instance), 1)
""")
    return file


def test_under_pytest_the_option_does_what_the_flag_does(tiny, tmp_path):
    file = users_paper(tmp_path / "test_mine.py", tiny)
    line = [sys.executable, "-m", "pytest", "-v", "--ssx-effort=quick", "--ssx-proofs", file]

    def run():
        return subprocess.run(line, cwd=tmp_path, capture_output=True, text=True).stdout

    assert "PASSED (proved)" in run()
    (tiny / "proofs/Lemmas.v").write_text("Lemma lemma : forall n, n + 0 = n. Admitted.")
    failed = run()
    for words in ("1 failed", "Lemmas.lemma", "--seed 0 --proofs"):
        assert words in failed


def test_a_counterexample_to_a_proved_claim_is_a_crash(tiny, tmp_path, monkeypatch):
    def wrong(instance):
        yield ssx.at_least(len(instance), 2)

    wrong.__module__ = CLAIMS[HALF].function.__module__  # which says whose paper it is
    monkeypatch.setattr(CLAIMS[HALF], "function", wrong)
    result = ssx.check(HALF, effort="quick", proofs=True)
    assert (result.verdict, result.outcome.trouble) == ("inconclusive", "crash")
    assert "yet the search found a counterexample" in result.outcome.reason
    assert not result.as_expected


def test_a_proof_does_not_hide_a_search_that_crashed():
    crashed = Outcome(trouble="crash", reason="why")
    outcome = Proofs("8.16.1", {CLAIMS[HALF]: ""}).applied(CLAIMS[HALF], crashed)
    assert (outcome.verdict, outcome.trouble, outcome.reason) == ("inconclusive", "crash", "why")


def test_a_users_claim_cannot_borrow_a_theorem():
    with pytest.raises(ssx.InputError, match="only a claim of the ledger"):
        ssx.claim("mine", formal="greedy_iid_half")(lambda instance: [])
    wider = replace(CLAIMS[HALF], over=ssx.Family())
    assert statements.statements_of(wider) == []
    proofs = Proofs("8.16.1", {CLAIMS[HALF]: ""})
    assert proofs.applied(wider, Outcome("supported")) == Outcome("supported")


def test_a_users_paper_brings_its_own_proofs(tiny, tmp_path):
    """Its statement has the name of one of ours, and only its own proof counts."""
    own = shutil.copytree(tiny, tmp_path / "own")
    (tiny / "proofs/Lemmas.v").write_text("Lemma lemma : forall n, n + 0 = n. Admitted.")
    (mine,) = claims_of_file(users_paper(tmp_path / "mine.py", own))
    faults = check_proofs([mine, CLAIMS[HALF]]).faults
    assert (faults[mine], "Lemmas.lemma" in faults[CLAIMS[HALF]]) == ("", True)


def test_proofs_do_not_go_with_one_instance():
    with pytest.raises(ssx.InputError, match="whole family"):
        ssx.check(HALF, instance=ssx.Instance([ssx.Option(1, 1, 2)]), proofs=True)


def test_without_the_flag_the_report_says_how_to_check_the_proof(tmp_path):
    ran = check(tmp_path, "deadline-greedy-iid")
    assert "no counterexample" in ran.out
    assert "--proofs`" in ran.out
    page = re.sub(r"<.*?>", "", (tmp_path / "report.html").read_text())
    for shown in (
        "ssx-verify check deadline-greedy-iid --proofs",
        "(** Theorem 1.3. ",
        "Definition greedy_iid_half : Prop := forall",
        "Definition greedy_gets_half",
    ):
        assert shown in page
    listed = ssx_verify("claims", HALF, "idling-never-helps", "--json").json
    assert [claim["formal"] for claim in listed] == [
        {"statements": ["greedy_iid_half"], "command": "ssx-verify check greedy-iid-half --proofs"},
        None,
    ]


@pytest.mark.usefixtures("needs_coq")
def test_the_real_proofs(tmp_path):
    needs_built("Theorems", "ImprovementTheorems")
    ids = [HALF, "greedy-maximum-includes-selected", "algorithm1-better-guarantee"]
    ran = check(tmp_path / "out", *ids, "--proofs", "--json")
    half, slip, better = ran.json["claims"]
    assert (ran.code, slip["verdict"]) == (0, "refuted")
    assert (half["verdict"], half["standing"]) == ("proved", "proved-anew")
    assert (better["verdict"], better["evidence"][-1]["kind"]) == ("proved", "formal")
    assert min(half["instances"], better["instances"]) > 10
    assert "coq" in ran.json["versions"]
    assert "which this run did not check" not in (tmp_path / "out/report.html").read_text()

    planted = shutil.copytree(SOURCES, tmp_path / "planted")
    theorems = (planted / "Theorems.v").read_text()
    (planted / "Theorems.v").write_text(
        theorems.replace("Proof. exact greedy_iid_half_proof. Qed.", "Admitted.", 1)
    )
    with build(planted) as coq:
        faults = audit(coq, statements.statements_of(CLAIMS[HALF]), {})
    assert "unproved assumptions: Theorems.greedy_iid_half_holds" in faults["greedy_iid_half"]
