"""The pytest plugin: one test item a claim.

Pytest loads this in every project that installs ssx-verify, so it imports nothing of ours until
it meets a claim.
"""

from __future__ import annotations

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pytest

if TYPE_CHECKING:
    from proofs_checks.vocabulary.claims import Claim
    from ssx_verify.runner.results import Result

_COLLECTED = pytest.StashKey[bool]()


def pytest_addoption(parser: pytest.Parser) -> None:
    add = parser.getgroup("ssx-verify").addoption
    efforts = ("quick", "standard", "deep")
    add("--ssx-effort", choices=efforts, default="standard", help="how hard to search each claim")
    add("--ssx-seed", type=int, default=0, metavar="N", help="the seed of that search")
    add("--ssx-fresh", action="store_true", help="search without the stored witnesses")


def pytest_collect_file(file_path: Path, parent: pytest.Collector) -> pytest.Module | None:
    """The ledger's files are not named like tests. Pytest itself takes a file that is named."""
    in_ledger = file_path.parent.name == "proofs_checks" and file_path.suffix == ".py"
    if in_ledger and file_path.with_name("ledger.py").exists():
        named = parent.session.isinitpath(file_path)
        if not named and file_path.stem not in ("__init__", "ledger"):
            return pytest.Module.from_parent(parent, path=file_path)
    return None


@pytest.hookimpl(tryfirst=True)
def pytest_pycollect_makeitem(collector: pytest.Collector, name: str, obj: object) -> Any:
    claims = sys.modules.get("proofs_checks.vocabulary.claims")
    if claims is None or not isinstance(collector, pytest.Module):
        return None
    if type(obj) is not claims.Claim and name != claims.MODULE_LIST:
        return None
    if collector.stash.get(_COLLECTED, False):
        return []
    collector.stash[_COLLECTED] = True
    try:
        found = claims.claims_in(collector.obj)
    except claims.InputError as error:
        raise collector.CollectError(str(error)) from None
    return [ClaimItem.from_parent(collector, name=claim.id, claim=claim) for claim in found]


class ClaimItem(pytest.Item):
    """Passes when the verdict is the expected one: a false claim, by being refuted."""

    def __init__(self, *, claim: Claim, **keywords: Any) -> None:
        super().__init__(**keywords)
        self.claim = claim

    def runtest(self) -> None:
        from reference.errors import InputError
        from ssx_verify.runner.checking import check

        option = self.config.option
        try:
            result = check(
                self.claim, effort=option.ssx_effort, seed=option.ssx_seed, fresh=option.ssx_fresh
            )
        except InputError as error:
            raise pytest.fail.Exception(str(error), pytrace=False) from None
        if not result.as_expected:
            pytest.fail(self._explain(result), pytrace=False)

    def _explain(self, result: Result) -> str:
        from shlex import join

        from ssx_verify.cli.terminal import plain

        option = self.config.option
        own = [] if self.claim.in_ledger else [str(self.path)]
        again = [*(own or [self.claim.id]), "--effort", option.ssx_effort]
        again += ["--seed", str(option.ssx_seed), *["--fresh"] * option.ssx_fresh]
        lines = [repr(result), "", "To get the report, with any witness and its notebook:"]
        lines.append(f"  {join(['ssx-verify', 'check', *again])}")
        if result.witness:
            witness = f"ssx-report/witnesses/{self.claim.id}.json"
            lines += ["Then, to replay it:", f"  {join(['ssx-verify', 'replay', witness, *own])}"]
        return plain("\n".join(lines))

    def reportinfo(self) -> tuple[Path, int, str]:
        return self.path, self.claim.function.__code__.co_firstlineno - 1, self.claim.id
