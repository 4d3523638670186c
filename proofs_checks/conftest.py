"""The files of claims are not named like tests, so pytest must be told to collect them."""

from pathlib import Path

import pytest

from proofs_checks.paper import PAPER


def pytest_collect_file(file_path: Path, parent: pytest.Collector) -> pytest.Module | None:
    holds_claims = file_path.suffix == ".py" and PAPER.may_hold(f"proofs_checks.{file_path.stem}")
    # Pytest itself collects a file that is named on its command line.
    if holds_claims and not parent.session.isinitpath(file_path):
        return pytest.Module.from_parent(parent, path=file_path)
    return None
