"""The notebook of a user's claim. Those of the ledger are run by tests/test_notebooks.py."""

import shutil
import subprocess
import sys

import nbformat
import pytest
from markdown_it import MarkdownIt

from ssx_verify.judge.checking import check_all
from ssx_verify.judge.selection import select
from ssx_verify.show.notebooks import replay_notebook

THEIRS = r'''
import ssx_verify as ssx
from their_policies import last_first

QUOTES = "\'\'\' \\ é"

for share in (2,):

    @ssx.claim("gets-half", over=ssx.Family(options=2), paper="<i>x</i>")
    def _(instance):
        """<script>alert(1)</script> costs $1 or $2, [a](b) ``` *so*.

        Repair: # ![c](d) ````
        """
        yield ssx.at_least(ssx.value(instance, last_first), ssx.optimum(instance) / share)


if __name__ == "__main__":
    raise SystemExit("the main block ran")
'''.replace(r"\'\'\'", "'''")


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    folder = tmp_path_factory.mktemp("theirs")
    (folder / "their claims.py").write_text(THEIRS, "utf-8")
    (folder / "their_policies.py").write_text("last_first = lambda _, t, available: max(available)")
    claims, files, _, _ = select([str(folder / "their claims.py")])
    report = check_all(claims, files=files, effort="quick")
    text = replay_notebook(report.results[0], report)
    assert replay_notebook(report.results[0], report) == text
    assert str(folder) not in text
    shutil.rmtree(folder)
    return nbformat.reads(text, as_version=4)


def run(notebook, folder, edit=str):
    program = edit("\n".join(cell.source for cell in notebook.cells if cell.cell_type == "code"))
    return subprocess.run(
        [sys.executable, "-c", program], cwd=folder, capture_output=True, text=True, check=False
    )


def test_it_runs_after_the_users_files_are_gone(written, tmp_path):
    nbformat.validate(written)
    done = run(written, tmp_path)
    assert done.returncode == 0, done.stderr
    assert "but should be at least" in done.stdout
    assert list(tmp_path.iterdir()) == []


def test_it_fails_once_the_claim_is_mended(written, tmp_path):
    done = run(written, tmp_path, lambda program: program.replace("/ share", "* 0"))
    assert "AssertionError" in done.stderr


def test_users_text_stays_text(written):
    text = "\n\n".join(cell.source for cell in written.cells if cell.cell_type == "markdown")
    blocks = MarkdownIt().parse(text)
    fenced = "".join(block.content for block in blocks if block.type == "fence")
    assert "<script>alert(1)</script> costs $1 or $2, [a](b) ``` *so*." in fenced
    assert "# ![c](d) ````" in fenced
    assert not set("$<![") & {
        c for b in blocks for t in b.children or () if t.type != "code_inline" for c in t.content
    }


def test_it_opens_with_its_outputs_and_says_how_to_get_the_tool(written, tmp_path):
    outputs = [output for cell in written.cells for output in cell.get("outputs", ())]
    saved = "".join(output.text for output in outputs if output.output_type == "stream")
    assert saved == run(written, tmp_path).stdout
    assert "The optimum without waiting" in outputs[-1].data["text/html"]
    assert "pip install ." in written.cells[1].source
