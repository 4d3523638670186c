"""What the experiments cost: python -m benchmarks.experiments [lp] [simulate] [log] [tables]"""

import json
import os
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from scipy import sparse
from scipy.optimize import linprog

from reference.lp import horizon
from reference.policies import greedy
from ssx_verify.compute.engines.float_lp import float_lp, rewards, tails
from ssx_verify.compute.simulation import simulate
from ssx_verify.experiments import active_search, call_center, fits
from ssx_verify.experiments.models import synthetic_models

JANUARY_ROWS = 31_599


def timed(function):
    began = time.process_time()
    return function(), time.process_time() - began


def literal_lp(instance):
    """The LP as the paper writes it, with no capacity, as the arguments of linprog."""
    last, gains, own, loads = horizon(instance), [], [], []
    for option in instance.options:
        times = np.array(option.start_times(last))
        ages = np.arange(min(option.service.last, last))
        load = sparse.diags_array(
            list(tails(option.service, ages)), offsets=-ages, shape=(last, last)
        )
        gains.append(rewards(option, times))
        own.append([1 / tails(option.expiry, times)])
        loads.append(load.tocsc()[:, times - 1])
    matrix = sparse.vstack(
        [sparse.block_diag([sparse.csr_array(row) for row in own]), sparse.hstack(loads)]
    )
    return -np.concatenate(gains), matrix, np.ones(matrix.shape[0])


def lp():
    instance = active_search.instance(synthetic_models(0), 2, "VR1-600")
    ours, fast = timed(lambda: float_lp(instance))
    program = literal_lp(instance)
    peer, slow = timed(lambda: linprog(*program))
    print("| LP, 260 options, 600 steps | CPU s | ratio | value | bound |\n|---|---|---|---|---|")
    print(f"| `float_lp` | {fast:.1f} | 1 | {ours.value:.6f} | {ours.bound:.6f} |")
    print(f"| literal, in `linprog` | {slow:.1f} | {slow / fast:.0f} | {-peer.fun:.6f} | |")


def simulation():
    instance = call_center.instance(fits.shipped(), call_center.LABELS["paper"], 50, 0)
    ours, fast = timed(lambda: simulate(instance, "greedy"))
    peer, slow = timed(lambda: simulate(instance, lambda *state: greedy(*state)))
    print("| Greedy, 50 callers, 10,000 runs | CPU s | ratio | mean |\n|---|---|---|---|")
    print(f"| by name | {fast:.2f} | 1 | {ours.mean:.4f} |")
    print(f"| as a Python function | {slow:.2f} | {slow / fast:.0f} | {peer.mean:.4f} |")


def command(*words):
    """The JSON, wall and CPU seconds, and the peak MiB of the largest process (on Linux)."""
    began = time.perf_counter()
    arguments = [sys.executable, "-m", "ssx_verify", *map(str, words), "--json"]
    with subprocess.Popen(arguments, stdout=subprocess.PIPE) as child:
        output = child.stdout.read()
        *_, usage = os.wait4(child.pid, 0)
    wall = time.perf_counter() - began
    return json.loads(output), wall, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def log():
    """Made-up rows, as wide as the bank's."""
    random, base = np.random.default_rng(0), None
    print("| `fit`, rows | MB | CPU s | ratio | peak MiB |\n|---|---|---|---|---|")
    for rows in (JANUARY_ROWS, 10 * JANUARY_ROWS):
        header = "priority\tq_time\toutcome\tser_time" + "".join(f"\tother{k}" for k in range(13))
        columns = (
            random.integers(3, size=rows),
            random.geometric(1 / 60, rows),
            random.choice(["AGENT", "HANG"], rows, p=[0.9, 0.1]),
            random.geometric(1 / 180, rows),
        )
        lines = ("\t".join(map(str, row)) + "\t00:00" * 13 for row in zip(*columns, strict=True))
        with TemporaryDirectory() as folder:
            path = Path(folder, "log.txt")
            size = path.write_text("\n".join([header, *lines]))
            found, _, cpu, peak = command("fit", path)
        base = base or cpu
        print(
            f"| {found['calls']:,} | {size / 1e6:.0f} | {cpu:.1f} | {cpu / base:.1f} | {peak:.0f} |"
        )


def tables():
    print("| `reproduce`, 2 jobs | rows | wall s | CPU s | peak MiB |\n|---|---|---|---|---|")
    for experiment in ("call-center", "active-search"):
        found, wall, cpu, peak = command("reproduce", experiment, "--jobs", 2)
        print(f"| `{experiment}` | {len(found['rows'])} | {wall:.0f} | {cpu:.0f} | {peak:.0f} |")


if __name__ == "__main__":
    # Commands go first: a child's peak memory counts what it inherits from this process.
    parts = {"tables": tables, "log": log, "simulate": simulation, "lp": lp}
    for name in sys.argv[1:] or parts:
        parts[name]()
        print(flush=True)
