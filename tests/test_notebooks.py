"""The committed notebooks run, and are what `python notebooks/build.py` would write today."""

import re

import nbformat
import pytest

from notebooks import build
from proofs_checks.ledger import CLAIMS
from ssx_verify.show.cells import NotebookCell, notebook
from tests.support.made_up_results import expected_run

STALE = "out of date: run `python notebooks/build.py`"
NUMBER = re.compile(r"-?\d+\.\d+")


def read(name):
    return nbformat.read(build.ROOT / name, as_version=4)


def cells(name):
    return [NotebookCell(cell.cell_type, cell.source) for cell in read(name).cells]


def printed(made, skipping=None):
    kept = (cell for cell in made.cells if not (skipping and skipping in cell.source))
    outputs = (output for cell in kept for output in cell.get("outputs", ()))
    return [
        text for o in outputs for text in ([o.text] if "text" in o else sorted(o.data.values()))
    ]


@pytest.fixture(scope="module")
def kernel(tmp_path_factory):
    with build.kernel(tmp_path_factory.mktemp("elsewhere")) as manager:
        yield manager


def test_there_is_a_notebook_for_each_false_claim_and_no_other():
    assert build.committed() == sorted(build.sources()), STALE
    false = {f"notebooks/replays/{id}.ipynb" for id, c in CLAIMS.items() if c.expect == "false"}
    assert false <= set(build.committed())


def test_the_findings_are_current():
    committed = (build.ROOT / "docs/findings.md").read_text("utf-8")
    assert committed == build.findings(expected_run(proofs=True)), STALE


@pytest.mark.parametrize("name", build.committed())
def test_a_notebook_runs_and_is_current(name, kernel):
    committed = read(name)
    nbformat.validate(committed)
    assert cells(name) == build.sources()[name], STALE
    assert [c.id for c in committed.cells] == [c.id for c in notebook(cells(name)).cells]
    # Which of its several smallest witnesses is found depends on the version of Hypothesis.
    skipping = "witness.instance" if "bolder-coin" in name else None
    now, then = (printed(n, skipping) for n in (build.executed(cells(name), kernel), committed))
    assert then
    assert not any(re.search(r"\.py:\d+: ", text) for text in then), "a warning shows a path"
    if "call-center" in name:
        # Its estimates rest on a float LP, whose vertex may differ between platforms.
        figures = [list(map(float, NUMBER.findall(" ".join(texts)))) for texts in (now, then)]
        assert figures[0] == pytest.approx(figures[1], abs=0.05, rel=0.01), STALE
        now, then = ([NUMBER.sub("#", text) for text in texts] for texts in (now, then))
    assert now == then, STALE


def test_a_replay_runs_in_a_fresh_kernel_and_leaves_nothing_behind(tmp_path):
    name = "notebooks/replays/idling-never-helps.ipynb"
    with build.kernel(tmp_path) as cold:
        assert printed(build.executed(cells(name), cold)) == printed(read(name))
    assert list(tmp_path.iterdir()) == []
