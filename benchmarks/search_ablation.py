"""What each of the climb's heuristics adds: the same climbs, with one switched off.

    python benchmarks/search_ablation.py                     every heuristic
    python benchmarks/search_ablation.py tidier --seeds 1    that one, beside the whole climb

The climb alone is run on the false conjectures of tuning.py. A row gives how many it refutes within
the work allowed, and the work that it needs as a multiple of the whole climb's. That is a geometric
mean, in which a miss counts as twice the allowance, with its 95% interval. Work is counted in
steps, so the table is the same on any machine.
"""

import argparse
from contextlib import nullcontext
from itertools import product
from math import exp, inf, log, sqrt
from multiprocessing import Pool
from pathlib import Path
from random import Random
from statistics import mean, stdev
from unittest.mock import patch

from ssx_verify.finding import climbing, drawing, edits, evaluator
from ssx_verify.finding.climbing import Climber
from ssx_verify.finding.edits import CandidateMoves
from ssx_verify.finding.landscape import Moves
from ssx_verify.finding.tally import Tally
from ssx_verify.judge.checking import claims_of_file

CLAIMS = claims_of_file(Path(__file__).resolve().parent / "conjectures" / "tuning.py")
WITHOUT = {
    "nothing": nullcontext(),
    **{
        move: patch.object(CandidateMoves, move, getattr(Moves, move))
        for move in ("leap", "tidier")
    },
    "price": patch.object(climbing, "PRICES", (0.001,)),
    "length": patch.object(climbing, "BITS_PER_DOUBLING", inf),
    "restarts": patch.object(Climber, "_earlier_best", lambda _: None),
    "niches": patch.object(evaluator, "niche_of", lambda *_: None),
    "crowds": patch.object(edits, "CrowdStyle", drawing.Style),
}


def work_to_refute(without: str, number: int, seed: int, allowed: int) -> int:
    claim = CLAIMS[number]
    tally, random = Tally(claim), Random(f"{seed} {claim.id}")
    with WITHOUT[without]:
        climber = Climber(CandidateMoves(tally.space, random), tally.attempt, random, 0, 22_500)
        climber.run(lambda: bool(tally.violations) or climber.spent > allowed)
    return min(climber.spent, allowed) if tally.violations else 2 * allowed


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("heuristics", nargs="*", help=", ".join(WITHOUT))
    parser.add_argument("--seed", type=int, default=0, help="the first seed")
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--work", type=int, default=400_000, help="allowed for each claim")
    parser.add_argument("--jobs", type=int, default=1)
    settings = parser.parse_args()
    seeds = range(settings.seed, settings.seed + settings.seeds)
    print("| without | refuted | work | interval |\n|---|---|---|---|")
    whole: list[int] = []
    for name in dict.fromkeys(["nothing", *(settings.heuristics or WITHOUT)]):
        with Pool(settings.jobs) as pool:
            trials = product([name], range(len(CLAIMS)), seeds, [settings.work])
            works = pool.starmap(work_to_refute, trials, chunksize=1)
        whole = whole or works
        changes = [log(work / usual) for work, usual in zip(works, whole, strict=True)]
        middle, margin = mean(changes), 2 * stdev(changes) / sqrt(len(changes))
        refuted = f"{sum(work <= settings.work for work in works)} of {len(works)}"
        interval = f"{exp(middle - margin):.2f} to {exp(middle + margin):.2f}"
        print(f"| {name} | {refuted} | {exp(middle):.2f} | {interval} |", flush=True)


if __name__ == "__main__":
    main()
