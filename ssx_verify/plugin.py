"""The pytest plugin: each claim is one test item, which takes marks and reports its verdict.

Pytest loads this in every project that installs ssx-verify, so it imports nothing of ours until
it meets a claim.
"""

from __future__ import annotations

import sys
from collections.abc import Generator
from dataclasses import replace
from pathlib import Path
from types import FunctionType
from typing import TYPE_CHECKING, Any

import pytest

if TYPE_CHECKING:
    from ssx_verify.claims.claims import Claim
    from ssx_verify.claims.results import Result
    from ssx_verify.judge.formal.proving import Proofs
    from ssx_verify.model.errors import InputError

_COLLECTED = pytest.StashKey[bool]()
_PROOFS: pytest.StashKey[Proofs | InputError] = pytest.StashKey()
_MARKS_FOR_FUNCTIONS_ONLY = ("parametrize", "usefixtures")


def pytest_addoption(parser: pytest.Parser) -> None:
    add = parser.getgroup("ssx-verify").addoption
    efforts = ("quick", "standard", "deep")
    add("--ssx-effort", choices=efforts, default="standard", help="how hard to search each claim")
    add("--ssx-seed", type=int, default=0, metavar="N", help="the random seed of the search")
    add(
        "--ssx-fresh",
        action="store_true",
        help="ignore the stored counterexamples, and search anew",
    )
    add("--ssx-proofs", action="store_true", help="have Coq check the formal proofs too")


@pytest.hookimpl(tryfirst=True)
def pytest_pycollect_makeitem(collector: pytest.Collector, name: str, obj: object) -> Any:
    claims = sys.modules.get("ssx_verify.claims.claims")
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


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item: pytest.Item) -> Generator[None, Any, Any]:
    """Put the verdict on the report, which is all that reaches the terminal under xdist."""
    report = yield
    if isinstance(item, ClaimItem) and item.result and report.when == "call":
        report.ssx_verdict = item.result.verdict
        if item.claim.expect == "open":
            report.ssx_open_claim = item.explain(item.result)
    return report


@pytest.hookimpl(tryfirst=True)
def pytest_report_teststatus(report: pytest.TestReport) -> tuple[str, str, str] | None:
    if hasattr(report, "ssx_verdict") and report.passed and not hasattr(report, "wasxfail"):
        return "passed", ".", f"PASSED ({report.ssx_verdict})"
    return None


def pytest_terminal_summary(terminalreporter: Any) -> None:
    """An open claim passes whatever its verdict, so a dot alone would hide a refutation."""
    passed = terminalreporter.stats.get("passed", [])
    texts = [report.ssx_open_claim for report in passed if hasattr(report, "ssx_open_claim")]
    if texts:
        terminalreporter.section("verdicts on open claims")
        for text in sorted(texts):
            terminalreporter.line(text)


def _proofs(session: pytest.Session) -> Proofs:
    """Coq is asked once, about all the claims that were selected."""
    from ssx_verify.judge.formal.proving import check_proofs
    from ssx_verify.model.errors import InputError

    if _PROOFS not in session.stash:
        claims = [item.claim for item in session.items if isinstance(item, ClaimItem)]
        try:
            session.stash[_PROOFS] = check_proofs(claims)
        except InputError as error:
            session.stash[_PROOFS] = error
    if isinstance(answer := session.stash[_PROOFS], InputError):
        raise answer
    return answer


class ClaimItem(pytest.Item):
    """Passes when the verdict is the expected one: a false claim, by being refuted."""

    def __init__(self, *, claim: Claim, **keywords: Any) -> None:
        super().__init__(**keywords)
        self.claim = claim
        self.result: Result | None = None
        # A mark written below @claim is on the function, and one written above it on the claim.
        for marked in (claim.function, claim):
            for mark in getattr(marked, "pytestmark", []):
                self.own_markers.append(mark)
                self.keywords[mark.name] = mark
                if mark.name in _MARKS_FOR_FUNCTIONS_ONLY:
                    self.warn(pytest.PytestWarning(f"{claim.id}: a claim ignores {mark.name}"))

    @property
    def obj(self) -> FunctionType:
        """Pytest evaluates a condition such as skipif("SLOW") in this function's globals."""
        return self.claim.function

    def runtest(self) -> None:
        from ssx_verify.judge.checking import check
        from ssx_verify.model.errors import InputError

        option = self.config.option
        try:
            proofs = _proofs(self.session) if option.ssx_proofs else None
            result = check(
                self.claim, effort=option.ssx_effort, seed=option.ssx_seed, fresh=option.ssx_fresh
            )
        except InputError as error:
            self._record("inconclusive", str(error))
            raise pytest.fail.Exception(str(error), pytrace=False) from None
        if proofs:
            result = replace(result, outcome=proofs.applied(self.claim, result.outcome))
        self.result = result
        self._record(result.verdict, repr(result))
        if not result.as_expected:
            pytest.fail(self.explain(result), pytrace=False)

    def _record(self, verdict: str, details: str) -> None:
        """Pytest writes these to the JUnit file, as the test case's properties."""
        properties = {"verdict": verdict, "expected": self.claim.expect, "details": details}
        self.user_properties.extend(properties.items())

    def explain(self, result: Result) -> str:
        """The result and, unless it is an open claim that held, the commands that show more."""
        from ssx_verify.files.console import plain, shell_command

        if result.as_expected and result.verdict in ("proved", "supported"):
            return plain(result.headline)
        option = self.config.option
        own = [str(self.path)] if self.claim.needs_file else []
        again = [*(own or [self.claim.id]), "--effort", option.ssx_effort]
        again += ["--seed", str(option.ssx_seed)]
        again += ["--fresh"] * option.ssx_fresh + ["--proofs"] * option.ssx_proofs
        folders = self._import_folders() if own else []
        lines = [repr(result), "", "To get the report, with any witness and its notebook:"]
        lines.append(f"  {shell_command(['ssx-verify', 'check', *again], folders)}")
        if result.witness:
            witness = f"ssx-report/witnesses/{self.claim.id}.json"
            replay = shell_command(["ssx-verify", "replay", witness, *own], folders)
            lines += ["Then, to replay it:", f"  {replay}"]
        return plain("\n".join(lines))

    def _import_folders(self) -> list[str]:
        """Where the project's modules are found under pytest, and would not be without it."""
        configured = {Path(folder).resolve() for folder in self.config.getini("pythonpath")}
        folders = dict.fromkeys(Path(folder).resolve() for folder in sys.path)
        return [
            str(folder)
            for folder in folders
            if folder in configured or folder.is_relative_to(self.config.rootpath.resolve())
            if folder != self.path.parent and not folder.is_relative_to(Path(sys.prefix).resolve())
        ]

    def reportinfo(self) -> tuple[Path, int, str]:
        return self.path, self.claim.function.__code__.co_firstlineno - 1, self.claim.id
