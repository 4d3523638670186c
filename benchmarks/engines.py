"""The engines beside their peers, as Markdown tables: python benchmarks/engines.py [SECTION ...]

The sections are sizes, peers, growth and rounding. Storm needs `pip install ".[storm]"`.
"""

import resource
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from importlib.util import find_spec
from math import isclose
from multiprocessing import get_context
from typing import Any

from engines_support import family, plain_numpy, storm, three_classes

import ssx_verify as ssx
from reference import optimum
from reference.model import Instance
from ssx_verify.engines import routes
from ssx_verify.engines.plan import Plan
from ssx_verify.exports.prism import to_prism
from ssx_verify.workers import usable_cores

Rows = Iterator[list[str]]
Clock = Callable[[], float]


def timed(
    job: Callable[[], Any], clock: Clock = time.process_time, runs: int = 1
) -> tuple[Any, float]:
    """The result, and the least time of some runs."""
    times = []
    for _ in range(runs):
        began = clock()
        result = job()
        times.append(clock() - began)
    return result, min(times)


def engine(instance: Instance, exact: bool = True, idle: bool = False) -> Any:
    """What `ssx.optimum` does, less its cache."""
    return routes.to_optimum(instance, idle, exact)()


def seconds(duration: float) -> str:
    return f"{duration:.3g} s" if duration >= 1 else f"{1000 * duration:.3g} ms"


def race(
    title: str,
    peer_name: str,
    ours: Callable[[Instance], Any],
    peer: Callable[[Instance], Any],
    makers: Iterable[Callable[[], Instance]],
    clock: Clock = time.process_time,
    runs: int = 1,
) -> list[str]:
    """Mean times over the instances. Each side gets its own copy; `clock` and `runs` are ours."""
    own_times, peer_times = [], []
    for make in makers:
        own, own_time = timed(partial(ours, make()), clock, runs)
        other, peer_time = timed(partial(peer, make()))
        if own != other and not (isinstance(own, float) and isclose(own, other, rel_tol=1e-12)):
            sys.exit(f"{title}: {own} differs from {other}")
        own_times.append(own_time)
        peer_times.append(peer_time)
    own_mean, peer_mean = (sum(times) / len(times) for times in (own_times, peer_times))
    return [title, seconds(own_mean), peer_name, seconds(peer_mean), f"{peer_mean / own_mean:.1f}"]


def peers() -> Rows:
    def seeds(n: int, count: int) -> list[Callable[[], Instance]]:
        return [partial(family, n, seed) for seed in range(count)]

    def by_storm(instance: Instance) -> Any:
        return storm(to_prism(instance))

    def by_numpy(instance: Instance) -> Any:
        return routes.by_numpy(Plan(instance))

    yield ["optimum", "engine", "peer", "its time", "ratio"]
    for n in (2, 3, 5):
        yield race(f"exact, n = {n}", "the reference", engine, optimum.optimum, seeds(n, 50))
    if find_spec("stormpy"):
        yield race("exact, n = 10", "Storm, exact", engine, by_storm, seeds(10, 3))
    routes.by_numba(Plan(family(3)))  # loads the compiled code
    floats = partial(engine, exact=False)
    for name, peer in (("plain NumPy", plain_numpy), ("our own NumPy route", by_numpy)):
        # The peer has one thread, so its CPU time is its wall time on a quiet machine.
        title = f"float, n = 20, wall time on {usable_cores()} cores"
        yield race(title, name, floats, peer, seeds(20, 2), time.perf_counter, runs=9)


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
    routes.by_numba(Plan(family(3)))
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
