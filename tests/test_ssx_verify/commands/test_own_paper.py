"""A user's own paper, from the command line."""

from pathlib import Path

import pytest
from markdown_it import MarkdownIt

from tests.support.command_line import ssx_verify

NAMES = ("Theorem 1", "Lemma 2", "Theorem 1.1", "Main result")
PAPER = f'ssx.Paper("A follow-up", "A. Author", dict.fromkeys({NAMES}, "It holds."))'


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def claim(id, true=True, **declared):
    declared |= {} if true else {"expect": "false"}
    over = "ssx.Family(instance=False, complete=True)"
    return f"@ssx.claim({id!r}, {over}, **{declared!r})\ndef f(): yield ssx.equal(1, {int(true)})\n"


def write(*claims, paper=PAPER, name="mine.py"):
    # The paper may come after its claims.
    Path(name).write_text(f"import ssx_verify as ssx\n{''.join(claims)}PAPER = {paper}\n")


def check(*names):
    return ssx_verify("check", "mine.py", *names, "--jobs", 1, "--json")


def rows(ran):
    return {row["paper"]: row for row in ran.json["statements"]}


CHAIN = (
    claim("top", paper="Theorem 1", uses="lemma"),
    claim("lemma", paper="lemma  2"),
    claim("step", False, paper="the proof of Lemma 2", kind="step"),
    claim("mended", paper="proof of Lemma 2", kind="step", repairs="step"),
    claim("part", False, paper="Theorem 1.1(a)"),
    claim("rest", paper="Theorem 1.1(b)"),
)


def test_a_paper_gets_its_conclusions_inherited_faults_and_review():
    write(*CHAIN)
    ran = check()
    assert (ran.code, "note" in ran.err) == (0, False)
    assert [(name, r["conclusion"], r["faults"]) for name, r in rows(ran).items()] == [
        ("Theorem 1", "proved", ["step"]),
        ("Lemma 2", "proved", ["step"]),
        ("Theorem 1.1", "false", []),
        ("Main result", "not checked", []),
    ]
    assert rows(ran)["Theorem 1"]["proof"].endswith("inherits 1 faulty step from Lemma 2")
    assert ran.json["bottom_line"].startswith("False: Theorem 1.1 in part. Proved: Theorem 1 and")
    review, page = (Path("ssx-report", name).read_text() for name in ("review.md", "report.html"))
    assert review.startswith('# Report on "A follow-up"\n\nBy A. Author.')
    assert "**1. The proof of Lemma 2.**" in review
    assert "Sequential Selection" not in review + page


@pytest.mark.parametrize("names", [["Theorem 1"], ["theorem", "1"], ["Thm. 1"]])
def test_a_statement_selects_within_the_paper(names):
    write(*CHAIN)
    assert [c["id"] for c in check(*names).json["claims"]] == ["top", "lemma", "step", "mended"]


def test_a_cycle_and_a_step_that_is_missing_are_no_pass():
    write(claim("a", paper="Theorem 1", uses="b"), claim("b", paper="Main result", uses="a gone"))
    ran = check("Main", "result")
    assert rows(ran)["Theorem 1"]["proof"] == "not checked in full"
    assert "mine.py:4: b uses 'gone', which is no claim of the paper" in ran.err


@pytest.mark.parametrize("place", ["Theroem 1", "Theorem 1, second half"])
def test_a_place_that_is_nearly_a_statement_gets_a_note(place):
    others = claim("b", paper="Section 2"), claim("c", paper="Theorem 1, mended", repairs="a")
    write(claim("a", False, paper=place), *others)
    (note,) = (line for line in check().err.splitlines() if "note" in line)
    assert f'a stands at {place!r}, which is no statement; is it "Theorem 1"?' in note


def test_a_claim_from_elsewhere_bears_on_no_statement():
    write(claim("a", paper="Theorem 1"))
    write(claim("b", False, paper="Theorem 1"), paper="None", name="other.py")
    ran = check("other.py", "guarantee-constant")
    assert (rows(ran)["Theorem 1"]["conclusion"], len(ran.json["claims"])) == ("proved", 3)
    assert rows(ran)["Theorem 1.1"]["claims"] == []
    write(claim("b", False, paper="Theorem 1"), name="other.py")
    assert rows(check("other.py"))["Theorem 1"]["conclusion"] == "false"


@pytest.mark.parametrize(
    ("paper", "names", "message"),
    [
        ("ssx.Paper(3)", [], "mine.py:4: Paper: the title must be some text"),
        ("ssx.Paper('T', ['A', 'B'])", [], "authors must be one string"),
        ("ssx.Paper('T', statements=['Theorem 1'])", [], "statements must look like"),
        ("ssx.Paper('T', statements={1: 'a'})", [], "got 1: 'a'"),
        ("ssx.Paper('T', statements={'Lemma 1': 'a', 'lemma 1': 'b'})", [], "name one statement"),
        ("ssx.Paper('T'); OTHER = ssx.Paper('U')", [], "the files hold both 'T' and 'U'"),
        (PAPER, ["Theorem 3.1"], "the paper has no 'Theorem 3.1'; it has Theorem 1, Lemma 2"),
        (PAPER, ["Lemma 2"], "no claim stands at 'Lemma 2'"),
        (PAPER, ["Main reslt"], 'did you mean "Main result"'),
    ],
)
def test_a_mistake_is_one_clear_error(paper, names, message):
    write(claim("a", paper="Theorem 1"), paper=paper)
    ran = check(*names)
    assert (ran.code, ran.out, len(ran.err.splitlines())) == (2, "", 1)
    assert message in ran.err


def test_a_papers_text_stays_text():
    text = "<img src=x> [a](b) $c$ | *d*"
    paper = f"ssx.Paper({text!r}, {text!r}, {{{text!r}: {text!r}, 'B': 'b'}})"
    write(claim("a", False, paper=text), claim("b", paper="B", uses="a"), paper=paper)
    assert rows(check())[text]["says"] == text
    review = MarkdownIt().enable("table").render(Path("ssx-report/review.md").read_text())
    for page in (review, Path("ssx-report/report.html").read_text()):
        assert page.count("&lt;img src=x&gt; [a](b) $c$ | *d*") == page.count("[a](b)") >= 6
        assert "<img" not in page
