"""Claims under pytest, run in a process of their own as a user runs them."""

import subprocess
import sys
from functools import partial
from pathlib import Path
from shlex import quote
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import ssx_verify as ssx

CLAIMS = """
import pytest
import ssx_verify as ssx

pytestmark = pytest.mark.whole_file
ONCE, SLOW = ssx.Family(instance=False), True
def true(): yield ssx.equal(1, 1)
def false(): yield ssx.equal(1, 2)

@pytest.mark.skip
@ssx.claim("skip-above", ONCE)
def _(): yield from false()

@ssx.claim("skip-below", ONCE)
@pytest.mark.skip(reason="later")
def _(): yield from false()

@pytest.mark.skipif(True, reason="later")
@pytest.mark.mine
@ssx.claim("skipif-true", ONCE)
def _(): yield from false()

@pytest.mark.skipif("not SLOW")
@ssx.claim("skipif-false", ONCE)
@pytest.mark.mine
def test_named_like_a_test(): yield from true()

@pytest.mark.xfail
@ssx.claim("xfail-above", ONCE)
def _(): yield from false()

@ssx.claim("xfail-strict", ONCE)
@pytest.mark.xfail(strict=True)
def _(): yield from true()

@pytest.mark.usefixtures("tmp_path")
@ssx.claim("known-false", ONCE, expect="false")
def _(): yield from false()

@ssx.claim("open-refuted", ONCE, expect="open")
def _(): yield from false()

@ssx.claim("open-vacuous", ONCE, expect="open")
def _(): yield from ()

@ssx.claim("mistaken", ONCE)
def _(): yield ssx.equal(0.1, 1)
"""


def run_pytest(folder, *flags):
    """The terminal's text, and the JUnit file's test cases by name."""
    (folder / "mine.py").write_text(CLAIMS)
    (folder / "pytest.ini").write_text("[pytest]\nmarkers =\n  mine\n  whole_file")
    command = [sys.executable, "-m", "pytest", "mine.py", "--junitxml=junit.xml", *flags]
    ran = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
    cases = ElementTree.parse(folder / "junit.xml").iter("testcase")
    return ran.stdout, {case.get("name"): case for case in cases}


@pytest.fixture(scope="module")
def verbose(tmp_path_factory):
    return run_pytest(tmp_path_factory.mktemp("claims"), "-v")


@pytest.mark.parametrize(
    ("claim", "shown", "verdict"),
    [
        ("skip-above", "SKIPPED", None),
        ("skip-below", "SKIPPED (later)", None),
        ("skipif-true", "SKIPPED (later)", None),
        ("skipif-false", "PASSED (supported)", "supported"),
        ("xfail-above", "XFAIL", "refuted"),
        ("xfail-strict", "FAILED", "supported"),
        ("known-false", "PASSED (refuted)", "refuted"),
        ("open-refuted", "PASSED (refuted)", "refuted"),
        ("open-vacuous", "PASSED (inconclusive)", "inconclusive"),
        ("mistaken", "FAILED", "inconclusive"),
    ],
)
def test_marks_act_and_the_verdict_is_reported(verbose, claim, shown, verdict):
    terminal, cases = verbose
    assert f"mine.py::{claim} {shown}" in terminal
    properties = {p.get("name"): p.get("value") for p in cases[claim].iter("property")}
    assert properties.get("verdict") == verdict


def test_a_mark_that_cannot_act_gets_a_warning(verbose):
    assert "known-false: a claim ignores usefixtures" in verbose[0]


def test_marks_select_claims(tmp_path):
    _, cases = run_pytest(tmp_path, "-m", "mine and whole_file")
    assert set(cases) == {"skipif-true", "skipif-false"}


@pytest.mark.parametrize("flags", [["-q"], ["-n1"]])
def test_open_claims_are_summed_up(tmp_path, flags):
    terminal, _ = run_pytest(tmp_path, "-k", "open-", *flags)
    summary = terminal.partition("verdicts on open claims")[2]
    for shown in ("open-refuted: refuted", "should equal", "open-vacuous: inconclusive"):
        assert shown in summary
    assert "2 passed" in summary


def test_check_finds_the_same_inside_a_hypothesis_test():
    @ssx.claim("some-option")
    def claim(instance):
        yield ssx.at_least(len(instance), 1)

    outside = ssx.check(claim, effort="quick")
    assert "hypothesis" in [evidence.kind for evidence in outside.outcome.evidence]

    @settings(deadline=None, max_examples=2, database=None)
    @given(st.booleans())
    def inside(_):
        result = ssx.check(claim, effort="quick")
        assert (result.verdict, result.instances) == ("supported", outside.instances)

    inside()


@pytest.mark.skipif(sys.platform == "win32", reason="uses a POSIX shell")
def test_the_suggested_commands_find_the_modules_that_pytest_does(tmp_path):
    files = {
        "pytest.ini": "[pytest]\npythonpath = 'my src'",
        "my src/bounds.py": "ONE = 1",
        "tests/__init__.py": "",
        "tests/helpers.py": "TWO = 2",
        "tests/test_mine.py": (
            "import ssx_verify as ssx\nfrom bounds import ONE\nfrom .helpers import TWO\n"
            "@ssx.claim('mine', ssx.Family(instance=False))\ndef _(): yield ssx.equal(ONE, TWO)"
        ),
    }
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text)
    run = partial(subprocess.run, cwd=tmp_path, capture_output=True, text=True, check=False)
    lines = run([sys.executable, "-m", "pytest"]).stdout.splitlines()
    check, replay = [line for line in lines if line.startswith("  PYTHONPATH=")][:2]
    inherited = f"PYTHONPATH={quote(str(Path(ssx.__file__).parents[1]))}:"
    script = f"{check}; {replay}".replace("PYTHONPATH=", inherited)
    ran = run(
        script.replace(" ssx-verify ", f" {quote(sys.executable)} -m ssx_verify "), shell=True
    )
    assert "Confirmed: this refutes the claim." in ran.stdout, ran.stderr
