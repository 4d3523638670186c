"""What release 8c82473 wrote and computed still holds. Never edit the files in released/."""

import json
import re
from fractions import Fraction
from pathlib import Path

import nbformat
import pytest

import ssx_verify as ssx
from notebooks import build
from ssx_verify.files.instances import instance_from, x_from
from ssx_verify.show.cells import NotebookCell

FOLDER = Path(__file__).parent / "released"
# This witness stores no instance. The claim now builds one that has only one optimal x.
BUILT_BY_THE_CLAIM = {"cardinality-guarantee"}
EXACT_NUMBER = re.compile(r"^\d+(?:/\d+)?$|Fraction\(\d+, \d+\)", re.MULTILINE)


@pytest.mark.parametrize("stored", json.loads((FOLDER / "values.json").read_text()))
def test_every_value_and_the_x_of_the_lp_are_unchanged(stored):
    now = ssx.solve(instance_from(stored["instance"]), only=[*stored["values"], "x"])
    expected = {name: Fraction(number) for name, number in stored["values"].items()}
    assert dict(now) == expected | {"x": x_from(stored["x"])}


def exact_numbers(notebook):
    outputs = (output for cell in notebook.cells for output in cell.get("outputs", ()))
    texts = (o.get("text") or o.get("data", {}).get("text/plain", "") for o in outputs)
    return [number for text in texts for number in EXACT_NUMBER.findall(text)]


def test_its_notebooks_run_to_the_same_numbers(tmp_path):
    with build.kernel(tmp_path) as kernel:
        for path in sorted(FOLDER.glob("notebooks/*.ipynb")):
            stored = nbformat.read(path, as_version=4)
            cells = [NotebookCell(cell.cell_type, cell.source) for cell in stored.cells]
            now = build.executed(cells, kernel)  # its own assertions hold, or this raises
            if path.stem not in BUILT_BY_THE_CLAIM:
                assert exact_numbers(now) == exact_numbers(stored) != []
