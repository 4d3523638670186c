import subprocess
import sys

from tests.faults.planting import FAULTS, HERE


def test_every_planted_fault_is_caught():
    command = [sys.executable, "-m", "tests.faults"]
    ran = subprocess.run(command, cwd=HERE.parents[1], capture_output=True, text=True, check=False)
    assert f"{len(FAULTS)} of {len(FAULTS)} faults are caught" in ran.stdout, (
        ran.stdout + ran.stderr
    )
    assert len(FAULTS) >= 25
