"""A refutation as a notebook that holds its witness."""

import nbformat

from ssx_verify.files.witnesses import witness_document
from ssx_verify.runner.results import Report, Result


def replay_notebook(result: Result, report: Report) -> str:
    assert result.witness is not None
    witness = witness_document(result.claim, result.witness)
    source = f"import ssx_verify as ssx\n\nssx.replay({witness!r})"
    cell = nbformat.v4.new_code_cell(source, id="replay")  # type: ignore[no-untyped-call]
    notebook = nbformat.v4.new_notebook(cells=[cell])  # type: ignore[no-untyped-call]
    return str(nbformat.writes(notebook))  # type: ignore[no-untyped-call]
