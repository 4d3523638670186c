"""Write the notebooks, with their outputs, and docs/findings.md: python notebooks/build.py

The tour and the call center are written in sources/. The rest comes from the claims.
The findings are the review from a run with proofs, so this needs Coq.
"""

import os
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from jupyter_core.utils import run_sync
from nbclient import NotebookClient
from nbformat import NotebookNode

from proofs_checks.ledger import CLAIMS
from ssx_verify.claims.results import Report, Result
from ssx_verify.files.output import write_folder
from ssx_verify.judge.checking import check_all, replay_stored
from ssx_verify.judge.formal.proving import check_proofs
from ssx_verify.show.cells import NotebookCell, code, markdown, notebook, notebook_text
from ssx_verify.show.notebooks import replay_cells
from ssx_verify.show.review import review

ROOT = Path(__file__).resolve().parent.parent


@cache
def refutations() -> list[Result]:
    return [result for claim in CLAIMS.values() if (result := replay_stored(claim))]


def sources() -> dict[str, list[NotebookCell]]:
    """The cells of each notebook, by its path from the root."""
    written = sorted(ROOT.glob("notebooks/sources/*.md"))
    return {f"notebooks/{path.stem}.ipynb": _cells(path) for path in written} | {
        f"notebooks/replays/{result.claim.id}.ipynb": list(replay_cells(result))
        for result in refutations()
    }


def _cells(path: Path) -> list[NotebookCell]:
    pieces = re.split(r"(?ms)^```python\n(.*?)^```$", path.read_text("utf-8"))
    return [(code if i % 2 else markdown)(p.strip()) for i, p in enumerate(pieces) if p.strip()]


def committed() -> list[str]:
    paths = [*ROOT.glob("notebooks/*.ipynb"), *ROOT.glob("notebooks/replays/*.ipynb")]
    return sorted(path.relative_to(ROOT).as_posix() for path in paths)


@contextmanager
def kernel(folder: Path) -> Iterator[AsyncKernelManager]:
    """This environment's own Python, in `folder`, whatever kernels and profiles are installed."""
    with TemporaryDirectory() as private:
        manager = AsyncKernelManager(
            kernel_spec_manager=KernelSpecManager(kernel_dirs=[]),
            connection_file=str(Path(private, "kernel.json")),
            transport="ipc" if os.name == "posix" else "tcp",
        )
        run_sync(manager.start_kernel)(cwd=str(folder), env=os.environ | {"IPYTHONDIR": private})
        try:
            yield manager
        finally:
            run_sync(manager.shutdown_kernel)(now=True)


def executed(cells: Iterable[NotebookCell], manager: AsyncKernelManager) -> NotebookNode:
    """The notebook with its outputs, as a fresh kernel would give them, and no trace of the run."""
    cells = list(cells)
    run = notebook([code("get_ipython().reset()"), *cells])
    client = NotebookClient(run, manager, timeout=600, record_timing=False, coalesce_streams=True)
    try:
        client.execute()
    finally:
        if client.kc:
            client.kc.stop_channels()
    made, count = notebook(cells), 0
    for cell, ran in zip(made.cells, run.cells[1:], strict=True):
        if cell.cell_type == "code":
            count += 1
            cell.update(execution_count=count, outputs=ran.outputs)
            for output in cell.outputs:
                if "execution_count" in output:
                    output.execution_count = count
    return made


def findings(report: Report) -> str:
    """The review, for GitHub: within backticks it leaves a formula's backslashes alone."""
    text = review(report, notebooks="../notebooks/replays", math="$`{}`$")
    return f"<!-- Written by `python notebooks/build.py`, from proofs_checks/. -->\n\n{text}"


def main() -> None:
    claims = list(CLAIMS.values())
    report = check_all(claims, effort="quick", proofs=check_proofs(claims), jobs=None)
    if surprises := [repr(result) for result in report.results if not result.as_expected]:
        raise SystemExit("\n".join(surprises))
    files = {"docs/findings.md": findings(report)}
    with TemporaryDirectory() as folder, kernel(Path(folder)) as manager:
        for name, cells in sources().items():
            print(name)
            files[name] = notebook_text(executed(cells, manager))
    stale = [n for n in committed() if n.startswith("notebooks/replays/") and n not in files]
    write_folder(ROOT, files, stale)


if __name__ == "__main__":
    main()
