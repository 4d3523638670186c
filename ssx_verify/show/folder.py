"""The output folder of `check`."""

import json
import warnings
from contextlib import suppress
from hashlib import sha256
from itertools import count
from pathlib import Path
from typing import Any

from ssx_verify.claims.results import Report
from ssx_verify.files.documents import to_json
from ssx_verify.files.output import encode, is_stream, write_folder
from ssx_verify.files.text import FilePath
from ssx_verify.files.witnesses import witness_document
from ssx_verify.model.errors import Note
from ssx_verify.show.document import notebook_path, report_document, witness_path
from ssx_verify.show.html import report_page
from ssx_verify.show.notebooks import replay_notebook
from ssx_verify.show.review import review

# What was last written here, with a digest of each. It is how stale files are told from a user's.
MANIFEST = ".written.json"


def write_report(report: Report, folder: FilePath) -> dict[str, Any]:
    """Write everything, remove what an earlier run wrote and nobody has changed since, and
    return the report's JSON."""
    files = {}
    for result in report.results:
        if result.witness:
            files[witness_path(result)] = to_json(witness_document(result.witness))
            files[notebook_path(result)] = replay_notebook(result, report)
    document = report_document(report)
    files |= {"report.html": report_page(report, folder), "report.json": to_json(document)}
    files["review.md"] = review(report)
    digests = {name: _digest(encode(text)) for name, text in files.items()}
    root = Path(folder)
    present = _present(root)
    ours = _untouched(root, present)
    theirs = [
        name
        for name in present
        if name in files and name not in ours and present[name] != digests[name]
    ]
    kept = {name: _free_name(root, name) for name in theirs}
    stale = [name for name in ours if name not in files]
    write_folder(folder, files | {MANIFEST: to_json(digests)}, stale, kept)
    for name, other in kept.items():
        warnings.warn(
            f"{root / name} was not as we wrote it; it is kept as {other}", Note, stacklevel=2
        )
    return document


def _digest(content: bytes) -> str:
    return sha256(content).hexdigest()


def _present(root: Path) -> dict[str, str]:
    """The digest of each file that has the kind of name that we write."""
    digests = {}
    for pattern in (
        "report.json",
        "report.html",
        "review.md",
        "witnesses/*.json",
        "notebooks/*.ipynb",
    ):
        for path in root.glob(pattern):
            if is_stream(path):  # reading a pipe would wait for ever
                continue
            with suppress(OSError):
                digests[path.relative_to(root).as_posix()] = _digest(path.read_bytes())
    return digests


def _untouched(root: Path, present: dict[str, str]) -> list[str]:
    try:
        written = json.loads((root / MANIFEST).read_bytes())
        return [name for name, digest in present.items() if written.get(name) == digest]
    except (OSError, ValueError, AttributeError, RecursionError):
        return []


def _free_name(root: Path, name: str) -> str:
    stem, suffix = name.rsplit(".", 1)
    names = (f"{stem}.kept{number or ''}.{suffix}" for number in count())
    return next(other for other in names if not (root / other).exists())
