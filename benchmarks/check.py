"""What the ledger costs, with one job as the peer of two. Run `python benchmarks/check.py`."""

import json
import os
import subprocess
import sys
import time
from tempfile import TemporaryDirectory


def measure(*flags: str) -> tuple[float, float, int]:
    """Wall seconds, the largest process's peak MiB, and the instances judged."""
    with TemporaryDirectory() as folder:
        command = [sys.executable, "-m", "ssx_verify", "check", "--json", "--out", folder, *flags]
        began = time.perf_counter()
        process = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
        report = json.loads(process.stdout.read())
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"check {' '.join(flags)}: a verdict is not as expected")
    judged = sum(claim["instances"] for claim in report["claims"])
    return time.perf_counter() - began, usage.ru_maxrss / 1024, judged


if __name__ == "__main__":
    print("| effort | instances | two jobs | speed-up over one | instances a second | memory |")
    print("|---|---|---|---|---|---|")
    for effort in ("quick", "standard"):
        two, memory, judged = measure("--effort", effort, "--jobs", "2")
        one, _, _ = measure("--effort", effort, "--jobs", "1")
        cells = [effort, f"{judged:,}", f"{two:.0f} s", f"{one / two:.1f}", f"{judged / two:.0f}"]
        print(f"| {' | '.join(cells)} | {memory:.0f} MiB |", flush=True)
