"""The engines beside their peers, as Markdown tables: python benchmarks/engines.py [SECTION ...]

The sections are sizes, peers, growth and rounding. Storm needs `pip install ".[storm]"`.
"""

import resource
import sys
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from importlib.util import find_spec
from math import isclose
from multiprocessing import get_context
from typing import Any

from engines_support import family, plain_numpy, storm, three_classes

import ssx_verify as ssx
from reference import optimum
from ssx_verify.compute import by_engines
from ssx_verify.compute.engines.plan import Plan
from ssx_verify.compute.engines.sweeps import NUMBA, NUMPY
from ssx_verify.compute.exports.prism import to_prism
from ssx_verify.compute.workers import usable_cores
from ssx_verify.model.instance import Instance

Rows = Iterator[list[str]]


def timed(job: Callable[[], Any]) -> tuple[Any, float]:
    """The result, and the CPU time of all threads."""
    began = time.process_time()
    return job(), time.process_time() - began


def engine(instance: Instance, exact: bool = True, idle: bool = False) -> Any:
    """What `ssx.optimum` does, less its cache."""
    return by_engines.optimum(instance, idle, exact).run()


def seconds(duration: float) -> str:
    return f"{duration:.3g} s" if duration >= 1 else f"{1000 * duration:.3g} ms"


def race(
    n: int, exact: bool, name: str, peer: Callable[[Instance], Any], seeds: int, runs: int
) -> list[str]:
    """Mean times over the seeds, with the engine's best of some runs on fresh instances.

    Every peer has one thread, so its CPU time is its wall time on a quiet machine.
    """
    peer_time = cpu = wall = 0.0
    for seed in range(seeds):
        expected, duration = timed(partial(peer, family(n, seed)))
        peer_time += duration / seeds
        tries = []
        for _ in range(runs):
            instance, began = family(n, seed), time.perf_counter()
            found, duration = timed(partial(engine, instance, exact))
            tries.append((duration, time.perf_counter() - began))
            if found != expected and (exact or not isclose(found, expected, rel_tol=1e-12)):
                sys.exit(f"n = {n}, seed {seed}: {name} gives {expected}, and the engine {found}")
        cpu += min(duration for duration, _ in tries) / seeds
        wall += min(duration for _, duration in tries) / seeds
    title = f"{'exact' if exact else 'float'}, n = {n}"
    ratios = f"{peer_time / cpu:.1f}", "" if exact else f"{peer_time / wall:.1f}"
    return [title, name, seconds(peer_time), seconds(cpu), *ratios]


def peers() -> Rows:
    by_wall = f"by wall time, {usable_cores()} cores"
    yield ["optimum", "peer", "peer's CPU time", "engine's", "ratio", by_wall]
    for n in (2, 3, 5):
        yield race(n, True, "the reference", optimum.optimum, seeds=50, runs=1)
    if find_spec("stormpy"):
        yield race(10, True, "Storm, exact", lambda i: storm(to_prism(i)), seeds=3, runs=1)
    NUMBA.run(Plan(family(3)))  # loads the compiled code
    yield race(20, False, "the sweep in plain NumPy", plain_numpy, seeds=2, runs=7)
    yield race(20, False, "our NumPy route", lambda i: NUMPY.run(Plan(i)), seeds=2, runs=7)


def _measured(instance: Instance, only: str | None, exact: bool) -> list[str]:
    _, duration = timed(partial(ssx.solve, instance, only=only, exact=exact))
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return [seconds(duration), f"{peak / (2**20 if sys.platform == 'darwin' else 2**10):.0f} MiB"]


def sizes() -> Rows:
    yield ["`solve`, in a fresh process", "CPU time", "peak memory"]
    for title, *job in [
        ("exact optimum, n = 18", family(18), "optimum", True),
        ("the same, all may last", family(18, lasting=True), "optimum", True),
        ("float optimum, n = 24", family(24), "optimum", False),
        ("the same, all may last", family(24, lasting=True), "optimum", False),
        ("all seven values, float, n = 24", family(24), None, False),
        ("float optimum, n = 50 in three classes", three_classes(50), "optimum", False),
        ("exact optimum, n = 50 in three classes", three_classes(50), "optimum", True),
        ("all seven values, float, n = 50 in three classes", three_classes(50), None, False),
    ]:
        with ProcessPoolExecutor(1, get_context("spawn")) as process:
            yield [title, *process.submit(_measured, *job).result()]


def growth() -> Rows:
    NUMBA.run(Plan(family(3)))
    yield ["n", "last expiry", "may wait", "exact", "float"]
    by_size = [(n, 2 * n + 1, False) for n in range(8, 23, 2)]
    for n, horizon, idle in by_size + [(14, horizon, True) for horizon in (30, 120, 480, 1920)]:
        instance = family(n, horizon=horizon)
        exact = seconds(timed(partial(engine, instance, True, idle))[1]) if n <= 20 else ""
        rough = seconds(timed(partial(engine, instance, False, idle))[1])
        yield [str(n), str(horizon), "yes" if idle else "no", exact, rough]


def rounding() -> Rows:
    yield ["n", "exact Algorithm 1 finishes", "most digits", "slowest finish", "slowest refusal"]

    def attempt(instance: Instance) -> Any:
        try:
            return ssx.algorithm1(instance)
        except ssx.LimitError:
            return None

    for n in (10, 12, 14, 18):
        tries = [timed(partial(attempt, family(n, seed))) for seed in range(6)]
        done = [(value, duration) for value, duration in tries if value is not None]
        refused = [duration for value, duration in tries if value is None]
        digits = max(value.denominator.bit_length() * 30103 // 100000 for value, _ in done)
        slowest = seconds(max(duration for _, duration in done))
        refusal = seconds(max(refused)) if refused else ""
        yield [str(n), f"{len(done)} of {len(tries)}", f"{digits:,}", slowest, refusal]


if __name__ == "__main__":
    sections = {section.__name__: section for section in (sizes, peers, growth, rounding)}
    if unknown := set(sys.argv[1:]) - set(sections):
        sys.exit(f"unknown section {min(unknown)!r}; there are: {', '.join(sections)}")
    # Sizes go first: a new process inherits the peak memory of this one.
    for name in (name for name in sections if name in (sys.argv[1:] or sections)):
        for index, row in enumerate(sections[name]()):
            print(
                f"| {' | '.join(row)} |" + ("" if index else "\n|" + "---|" * len(row)), flush=True
            )
        print()
