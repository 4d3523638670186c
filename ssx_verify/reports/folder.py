"""The output folder of `check`."""

import json
from hashlib import sha256
from pathlib import Path
from typing import Any

from ssx_verify.files.documents import to_json
from ssx_verify.files.output import write_folder
from ssx_verify.files.text import FilePath
from ssx_verify.files.witnesses import witness_document
from ssx_verify.reports.document import notebook_path, report_document, witness_path
from ssx_verify.reports.html import report_page
from ssx_verify.reports.notebooks import replay_notebook
from ssx_verify.runner.results import Report

# What was last written here, with a digest of each. It is how stale files are told from a user's.
MANIFEST = ".written.json"


def write_report(report: Report, folder: FilePath) -> dict[str, Any]:
    """Write everything, remove what an earlier run wrote and nobody has changed since, and
    return the report's JSON."""
    files = {}
    for result in report.results:
        if result.witness:
            witness = witness_document(result.claim, result.witness, result.outcome.mixture)
            files[witness_path(result)] = to_json(witness)
            files[notebook_path(result)] = replay_notebook(result, report)
    digests = {
        name: _digest(text.encode("utf-8", "backslashreplace")) for name, text in files.items()
    }
    document = report_document(report)
    files |= {"report.html": report_page(report, folder), "report.json": to_json(document)}
    stale = [name for name in _untouched(Path(folder)) if name not in files]
    write_folder(folder, files | {MANIFEST: to_json(digests)}, stale)
    return document


def _digest(content: bytes) -> str:
    return sha256(content).hexdigest()


def _untouched(folder: Path) -> list[str]:
    try:
        written = json.loads((folder / MANIFEST).read_bytes())
        present = [*folder.glob("witnesses/*.json"), *folder.glob("notebooks/*.ipynb")]
        names = (path.relative_to(folder).as_posix() for path in present)
        return [
            n for n in names if n in written and written[n] == _digest((folder / n).read_bytes())
        ]
    except (OSError, ValueError, TypeError, RecursionError):
        return []
