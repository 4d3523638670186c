"""How strong and how costly the search is, beside plain Hypothesis.

    python benchmarks/search.py                  every row: several hours
    python benchmarks/search.py tuning costs     those rows alone

The table goes to standard output, and each trial to standard error. A trial is a process of its
own, and they run one at a time. On each claim, plain Hypothesis gets the CPU time that this search
took there, or this search's mean over the row if that is more.
"""

import argparse
import json
import os
import subprocess
import sys
import time
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from statistics import mean, median
from tempfile import TemporaryDirectory
from typing import Any

from ssx_verify.claims.ledger import builtin_ledger
from ssx_verify.judge.checking import claims_of_file

HERE = Path(__file__).resolve().parent
CONJECTURES = HERE / "conjectures"
SEARCHES = ("this", "hypothesis")
EFFORTS = ("quick", "standard", "deep")
MOST_CPU_SECONDS = {"quick": 60, "standard": 180, "deep": 900}  # then a trial counts as a miss
RATIOS = (
    ("optimum", "lp", False),
    ("algorithm1", "lp", False),
    ("greedy", "optimum", True),
    ("optimum", "optimum_idle", False),
)

Trial = dict[str, Any]
Rows = Iterator[tuple[str, dict[str, str]]]  # a title, and a cell for each search


@dataclass
class Bench:
    searches: list[str]  # those that are measured
    settings: argparse.Namespace

    def efforts(self, *usual: str) -> list[str]:
        return [effort for effort in usual if effort in self.settings.efforts]

    @property
    def versions(self) -> list[str]:
        return [search for search in self.searches if search != "hypothesis"]

    def python(self, *arguments: str, folder: str) -> subprocess.Popen[bytes]:
        environment = os.environ | {"PYTHONPATH": str(HERE.parent)}
        command = [sys.executable, *arguments]
        return subprocess.Popen(command, stdout=subprocess.PIPE, env=environment, cwd=folder)

    def trial(self, search: str, **job: Any) -> Trial:
        job |= {"search": search}
        with TemporaryDirectory() as folder:
            process = self.python(str(HERE / "search_trial.py"), json.dumps(job), folder=folder)
            output, _ = process.communicate()
        if process.returncode:
            raise SystemExit(f"this trial failed: {job}")
        found: Trial = json.loads(output)
        print(search, job.get("id", ""), job.get("effort", ""), found, file=sys.stderr, flush=True)
        return found

    def judge(self, ids: list[str], effort: str, **job: Any) -> dict[str, list[Trial]]:
        """Each search's trials of these claims."""
        seconds = MOST_CPU_SECONDS[effort]
        trials = {
            search: [self.trial(search, id=id, effort=effort, seconds=seconds, **job) for id in ids]
            for search in self.versions
        }
        if "hypothesis" in self.searches:
            spent = [t["seconds"] for t in trials.get("this", [])] or [self.settings.seconds] * len(
                ids
            )
            trials["hypothesis"] = [
                self.trial("hypothesis", id=id, seconds=max(own, mean(spent)), **job)
                for id, own in zip(ids, spent, strict=True)
            ]
        return trials

    def judge_file(self, file: Path, effort: str, seed: int) -> dict[str, list[Trial]]:
        ids = [claim.id for claim in claims_of_file(file)]
        return self.judge(ids, effort, file=str(file.resolve()), seed=seed)


def count(trials: list[Trial], verdict: str) -> int:
    return sum(trial["verdict"] == verdict for trial in trials)


def refuted(trials: list[Trial]) -> str:
    seconds = mean(trial["seconds"] for trial in trials)
    others = [f", {n} {v}" for v in ("inconclusive", "stopped") if (n := count(trials, v))]
    return f"{count(trials, 'refuted')} of {len(trials)} ({seconds:.1f} s each{''.join(others)})"


def conjectures(bench: Bench, file: Path) -> Rows:
    for seed in range(bench.settings.seed, bench.settings.seed + min(bench.settings.seeds, 3)):
        trials = bench.judge_file(file, "standard", seed)
        title = f"false conjectures of `{file.name}` refuted, standard, `--fresh`, seed {seed}"
        yield title, {search: refuted(found) for search, found in trials.items()}


def blind(bench: Bench) -> Rows:
    ids = [
        c.id for c in builtin_ledger().claims.values() if c.expect == "false" and c.over.instance
    ]
    for effort in bench.efforts("standard", "deep"):
        for seed in range(bench.settings.seeds if effort == "standard" else 1):
            trials = bench.judge(ids, effort, seed=bench.settings.seed + seed)
            title = (
                f"the ledger's refutations, `--blind`, {effort}, seed {bench.settings.seed + seed}"
            )
            yield title, {search: refuted(found) for search, found in trials.items()}


def costs(bench: Bench) -> Rows:
    versions = Bench(bench.versions, bench.settings)
    for effort in bench.efforts(*EFFORTS):
        cells = {}
        judged = versions.judge_file(CONJECTURES / "true_claims.py", effort, bench.settings.seed)
        for search, trials in judged.items():
            if count(trials, "refuted"):
                raise SystemExit(f"{search} refuted a true claim")
            seconds = [trial["seconds"] for trial in trials]
            supported = f"{count(trials, 'supported')} of {len(trials)} supported"
            cells[search] = (
                f"median {median(seconds):.1f} s, most {max(seconds):.1f} s; {supported}"
            )
        yield f"CPU for a user's claim that holds, {effort}", cells


def ledger(bench: Bench) -> Rows:
    def measure(search: str, effort: str) -> str:
        flags = ("--effort", effort, "--jobs", str(bench.settings.jobs), "--json")
        with TemporaryDirectory() as folder:
            began = time.perf_counter()
            process = bench.python("-m", "ssx_verify", "check", *flags, folder=folder)
            output = process.stdout.read()
            _, status, usage = os.wait4(process.pid, 0)
        if status:
            raise SystemExit(f"{search}: at {effort}, a verdict of the ledger is not as expected")
        claims = json.loads(output)["claims"]
        return (
            f"{usage.ru_utime + usage.ru_stime:.0f} s of CPU, "
            f"{time.perf_counter() - began:.0f} s in all, "
            f"{usage.ru_maxrss / 1024:.0f} MiB in the largest process; "
            f"{len(claims)} claims, {sum(claim['instances'] for claim in claims):,} instances"
        )

    for effort in bench.efforts("quick", "standard"):
        cells = {search: measure(search, effort) for search in bench.versions}
        yield f"the ledger at {effort}, {bench.settings.jobs} jobs", cells


def lowest(bench: Bench, search: str, seed: int, **job: Any) -> Fraction:
    return Fraction(bench.trial(search, seconds=bench.settings.seconds, seed=seed, **job)["ratio"])


def records(bench: Bench) -> Rows:
    seeds = range(bench.settings.seed, bench.settings.seed + bench.settings.seeds)
    for *sides, iid in RATIOS:
        cells = {}
        for search in bench.versions:
            found = [lowest(bench, search, seed, sides=sides, iid=iid, options=4) for seed in seeds]
            cells[search] = f"{float(min(found)):.4f} to {float(max(found)):.4f}"
        name = "/".join(sides) + " --iid" * iid
        yield f"lowest `{name}` in {bench.settings.seconds:g} s, over {len(seeds)} seeds", cells


def by_size(bench: Bench) -> Rows:
    for n in range(1, 9):
        cells = {}
        for search in bench.versions:
            found = lowest(
                bench, search, bench.settings.seed, sides=("algorithm1", "lp"), iid=False, options=n
            )
            is_lemma = found == 1 - (1 - Fraction(1, 2 * n)) ** n
            cells[search] = f"{float(found):.5f}" + ", exactly Lemma 3.6's" * is_lemma
        yield f"lowest `algorithm1/lp` with {n} options", cells


ROWS = {
    "tuning": lambda bench: conjectures(bench, CONJECTURES / "tuning.py"),
    "held-out": lambda bench: conjectures(bench, CONJECTURES / "held_out.py"),
    "independent": lambda bench: conjectures(bench, CONJECTURES / "independent.py"),
    "unseen": lambda bench: conjectures(bench, CONJECTURES / "unseen.py"),
    "blind": blind,
    "costs": costs,
    "ledger": ledger,
    "records": records,
    "by-size": by_size,
}


def read_settings() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument(
        "rows",
        nargs="*",
        metavar="ROW",
        help=f"{', '.join(ROWS)}, or a FILE.py of false conjectures",
    )
    parser.add_argument("--only", nargs="+", choices=SEARCHES, default=SEARCHES)
    parser.add_argument(
        "--efforts", nargs="+", choices=EFFORTS, default=EFFORTS, help="for blind, costs and ledger"
    )
    parser.add_argument("--seed", type=int, default=0, help="the first seed")
    parser.add_argument("--seeds", type=int, default=5, help="at most 3 for conjectures")
    parser.add_argument("--jobs", type=int, default=2, help="for the ledger")
    parser.add_argument(
        "--seconds",
        type=float,
        default=10,
        help="for a record, and for Hypothesis when this search is left out",
    )
    settings = parser.parse_args()
    for row in settings.rows:
        if row not in ROWS and not Path(row).is_file():
            parser.error(f"{row} is neither a row nor a file")
    return settings


def main() -> None:
    settings = read_settings()
    searches = [search for search in SEARCHES if search in settings.only]
    bench = Bench(searches, settings)
    print(f"| | {' | '.join(searches)} |\n|---{'|---' * len(searches)}|", flush=True)
    for row in settings.rows or ROWS:
        for title, cells in ROWS[row](bench) if row in ROWS else conjectures(bench, Path(row)):
            print(f"| {title} | {' | '.join(cells.get(s, '') for s in searches)} |", flush=True)


if __name__ == "__main__":
    main()
