"""Plant a fault in the source as a new process imports it, and let the claims look for it."""

import multiprocessing
import sys
import time
import tomllib
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import wraps
from importlib.machinery import SourceFileLoader
from importlib.util import spec_from_file_location
from pathlib import Path
from typing import NamedTuple

HERE = Path(__file__).parent
ROOT = HERE.parents[1]
# Loaded once for all processes. None of them may import this project.
LIBRARIES = ["gmpy2", "numpy", "scipy.optimize", "sympy", "sympy.physics.units", "hypothesis"]


@dataclass(frozen=True)
class Fault:
    """`old`, which stands once in `file`, becomes `new`. Each claim must then get `verdict`."""

    kind: str  # "fault" or "twin"
    name: str
    file: str
    old: str
    new: str
    claims: Sequence[str]
    verdict: str = "refuted"

    def source(self):
        parts = (ROOT / self.file).read_text(encoding="utf-8").split(self.old)
        if len(parts) != 2:
            raise ValueError(f"{self.name}: {self.file} has {self.old!r} {len(parts) - 1} times")
        return self.new.join(parts)


FAULTS = [
    Fault(kind, **entry)
    for kind in ("fault", "twin")
    for entry in tomllib.loads((HERE / f"{kind}s.toml").read_text(encoding="utf-8"))[kind]
]


class Trial(NamedTuple):
    """What one claim made of one fault."""

    fault: Fault
    claim: str
    verdict: str
    detail: str
    seconds: float  # of CPU

    @property
    def caught(self):
        return self.verdict == self.fault.verdict


class FaultyImporter(SourceFileLoader):
    """Imports one module with the fault in it. Nothing is written, not even bytecode."""

    def __init__(self, fault):
        super().__init__(fault.file.removesuffix(".py").replace("/", "."), str(ROOT / fault.file))
        self.source = fault.source()

    def find_spec(self, name, path=None, target=None):
        return spec_from_file_location(name, self.path, loader=self) if name == self.name else None

    def get_code(self, name):
        return compile(self.source, self.path, "exec")


class Violation(BaseException):
    """Ends a search at once, since shrinking the counterexample would cost more than finding it."""


def judge(id):
    """The verdict of `ssx.check` at CI's effort, and a line about it. A crash is no verdict."""
    import ssx_verify as ssx
    from proofs_checks.ledger import CLAIMS
    from ssx_verify.claims.cases import Case
    from ssx_verify.claims.comparisons import Comparison
    from ssx_verify.claims.results import Finding

    claim = CLAIMS[id]

    @wraps(claim.function)
    def until_violated(instance=None, x=None, **parameters):
        arguments = [] if instance is None else [instance]
        steps = list(claim(*arguments, **({} if x is None else {"x": x}), **parameters))
        for step in steps:
            if isinstance(step, Comparison) and not step.holds:
                raise Violation(Finding(Case(instance, x, parameters), step))
        yield from steps

    try:
        try:
            result = ssx.check(replace(claim, function=until_violated), effort="quick")
        except Violation as violation:
            result = ssx.replay(violation.args[0], claim)  # checks the premises, and confirms it
    except ssx.InputError as error:
        return "mistake", str(error)
    if result.witness:
        broken = result.witness.comparison
        return result.verdict, f"{broken.sides[0]} {broken.relation} {broken.sides[1]}"
    return result.outcome.trouble or result.verdict, result.outcome.reason


def _plant_and_judge(fault):
    importer = FaultyImporter(fault)
    assert importer.name not in sys.modules, "the module was imported before the fault was planted"
    sys.meta_path.insert(0, importer)
    trials = []
    for id in fault.claims:
        began = time.process_time()
        trials.append(Trial(fault, id, *judge(id), time.process_time() - began))
    return trials


def trials(faults, jobs=None):
    """Each fault against each of its claims, in order. Every fault gets a process of its own."""
    context = multiprocessing.get_context("forkserver" if sys.platform == "linux" else "spawn")
    context.set_forkserver_preload(LIBRARIES)
    with context.Pool(jobs, maxtasksperchild=1) as pool:
        for found in pool.imap(_plant_and_judge, faults):
            yield from found
