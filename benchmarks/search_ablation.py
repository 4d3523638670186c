"""What each of the climb's heuristics adds: the same climbs, with one switched off.

    python benchmarks/search_ablation.py                     every heuristic, on every tuning claim
    python benchmarks/search_ablation.py tidier --seeds 1    that one, beside the whole climb

A row gives how many false conjectures the climb alone refutes within the work allowed, and the
geometric mean of the work, in which a miss counts as twice the allowance. Work is counted in steps,
so the table is the same on any machine.
"""

import argparse
from contextlib import nullcontext
from math import inf
from pathlib import Path
from random import Random
from statistics import geometric_mean
from unittest.mock import patch

from ssx_verify.claims.claims import Claim
from ssx_verify.finding import climbing, edits, evaluator
from ssx_verify.finding.climbing import Climber, Moves
from ssx_verify.finding.edits import CandidateMoves
from ssx_verify.finding.tally import Tally
from ssx_verify.judge.checking import claims_of_file

TUNING = Path(__file__).resolve().parent / "conjectures" / "tuning.py"
WITHOUT = {
    "nothing": nullcontext(),
    **{
        move: patch.object(CandidateMoves, move, getattr(Moves, move))
        for move in ("larger", "leap", "tidier")
    },
    "price": patch.object(climbing, "PRICES", (0.001,)),
    "heat": patch.object(climbing, "HEATS", (0,)),
    "length": patch.object(climbing, "BITS_PER_DOUBLING", inf),
    "restarts": patch.object(Climber, "_earlier_best", lambda _: None),
    "niches": patch.object(evaluator, "niche_of", lambda *_: None),
    "crowds": patch.object(edits, "CrowdStyle", edits.Style),
    "spread": patch.object(edits, "SpreadOutStyle", edits.Style),
}


def work_to_refute(claim: Claim, seed: int, allowed: int) -> int:
    tally, random = Tally(claim), Random(f"{seed} {claim.id}")
    climber = Climber(CandidateMoves(tally.space, random), tally.attempt, random, 0, 22_500)
    climber.run(lambda: bool(tally.violations) or climber.spent > allowed)
    return climber.spent if tally.violations else 2 * allowed


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("heuristics", nargs="*", help=", ".join(WITHOUT))
    parser.add_argument("--claims", nargs="+", metavar="ID", help="these tuning claims alone")
    parser.add_argument("--seed", type=int, default=0, help="the first seed")
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--work", type=int, default=1_800_000, help="allowed for each claim")
    settings = parser.parse_args()
    claims = [c for c in claims_of_file(TUNING) if c.id in (settings.claims or [c.id])]
    seeds = range(settings.seed, settings.seed + settings.seeds)
    print("| without | refuted | mean work | each, in thousands |\n|---|---|---|---|")
    for name in dict.fromkeys(["nothing", *(settings.heuristics or WITHOUT)]):
        with WITHOUT[name]:
            works = [work_to_refute(c, seed, settings.work) for seed in seeds for c in claims]
        refuted = f"{sum(work < 2 * settings.work for work in works)} of {len(works)}"
        each = " ".join(str(work // 1000) for work in works)
        print(f"| {name} | {refuted} | {geometric_mean(works):,.0f} | {each} |", flush=True)


if __name__ == "__main__":
    main()
