"""Plant each fault in a copy of the source, and judge its claim there in a new process."""

import multiprocessing
import shutil
import sys
import tomllib
from pathlib import Path
from tempfile import TemporaryDirectory

HERE = Path(__file__).parent
FAULTS = tomllib.loads((HERE / "faults.toml").read_text())["fault"]


def outcome(fault):
    """(whether it is caught, how). A crash is no catch: the mathematics must notice."""
    with TemporaryDirectory() as copy:
        for package in ("reference", "proofs_checks"):
            shutil.copytree(HERE.parents[1] / package, Path(copy, package))
        path = Path(copy, fault["file"])
        before, after = path.read_text().split(fault["old"])
        path.write_text(before + fault["new"] + after)
        sys.path.insert(0, copy)

        import ssx_verify as ssx

        result = ssx.check(fault["claim"], effort="quick")
        assert sys.modules["reference"].__file__.startswith(copy)
    if result.outcome.trouble:
        return False, f"{result.outcome.trouble}: {result.outcome.reason}"
    if result.verdict == "inconclusive":
        return True, "a supporting step fails"
    return not result.as_expected, "refuted" if result.witness else "not refuted"


def outcomes():
    method = "forkserver" if sys.platform == "linux" else "spawn"
    context = multiprocessing.get_context(method)
    context.set_forkserver_preload(["hypothesis", "sympy"])
    with context.Pool(maxtasksperchild=1) as pool:
        yield from zip(FAULTS, pool.imap(outcome, FAULTS), strict=True)
