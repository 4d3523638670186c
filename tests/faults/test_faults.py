import subprocess
import sys

import pytest

from proofs_checks.ledger import CLAIMS
from tests.faults.planting import FAULTS, ROOT


def python(*arguments):
    """In a process of its own, since the fork server must not have imported the project."""
    command = [sys.executable, *arguments]
    return subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=False)


def test_every_claim_that_should_hold_has_a_fault_or_a_twin():
    covered = {id for fault in FAULTS if fault.verdict == "refuted" for id in fault.claims}
    bare = [id for id, claim in CLAIMS.items() if claim.expect == "holds" and id not in covered]
    assert not bare, "list each in tests/faults/faults.toml or twins.toml"


@pytest.mark.parametrize("fault", FAULTS, ids=lambda fault: fault.name)
def test_a_fault_still_fits_the_source(fault):
    assert fault.new != fault.old
    definitions = (
        "reference/",
        "proofs_checks/examples.py",
        "ssx_verify/experiments/printed_tables.py",
    )
    assert fault.file.startswith({"fault": definitions, "twin": "proofs_checks/"}[fault.kind])
    compile(fault.source(), fault.file, "exec")
    for id in fault.claims:
        without_it = {"holds": "supported", "open": "supported", "false": "refuted"}
        assert fault.verdict != without_it[CLAIMS[id].expect]


def test_only_a_refutation_is_a_catch():
    script = """
from tests.faults.planting import Fault, trials

old = "(1 + eps, service=1, expiry=3)"
edits = [old.replace("eps", new) for new in ("2 * eps", "1 * eps", "undefined")]
file = "proofs_checks/examples.py"
faults = [Fault("fault", "", file, old, e, ["greedy-iid-tight"]) for e in edits]
for trial in trials(faults, jobs=1):
    print(trial.verdict, trial.caught)
"""
    ran = python("-c", script)
    assert ran.stdout.splitlines() == ["refuted True", "supported False", "crash False"], ran.stderr


def test_every_planted_fault_is_caught():
    ran = python("-m", "tests.faults")
    count = sum(len(fault.claims) for fault in FAULTS)
    assert f"{count} of {count} trials end in a catch" in ran.stdout, ran.stdout + ran.stderr
