"""The worst-case search: what it reaches from scratch, beside random sampling and the reference.

Run `python benchmarks/search.py`. Budgets are in evaluations, so the ratios found repeat.
"""

import argparse
from fractions import Fraction
from random import Random
from time import process_time

from ssx_verify.worst_case import propose
from ssx_verify.worst_case.moves import Moves
from ssx_verify.worst_case.ratio import Ratio, split
from ssx_verify.worst_case.sketch import Space

RATIOS = (
    ("optimum/lp", False),
    ("algorithm1/lp", False),
    ("greedy/optimum", True),
    ("optimum/optimum_idle", False),
)
COMPARED = 100  # sketches that both the floats and the reference evaluate


def searched(name: str, options: int, iid: bool, seed: int, evaluations: int) -> Fraction:
    instance, x = propose(name, options=options, iid=iid, seed=seed, evaluations=evaluations)[0]
    return Ratio(*split(name)).exact(instance, x or {}) or Fraction(0)


def row(name: str, iid: bool, seeds: int, evaluations: int) -> str:
    began = process_time()
    found = [float(searched(name, 4, iid, seed, evaluations)) for seed in range(seeds)]
    seconds = (process_time() - began) / seeds

    ratio = Ratio(*split(name))
    moves = Moves(Space(4, 40, iid), ratio.uses_x, Random(0))
    sketches = [moves.fresh() for _ in range(evaluations)]
    sampled = min(map(ratio.estimate, sketches))

    costs = []
    for evaluate in (ratio.estimate, ratio.confirm):
        began = process_time()
        for sketch in sketches[:COMPARED]:
            evaluate(sketch)
        costs.append(process_time() - began)
    return (
        f"| `{name}{' --iid' * iid}` | {min(found):.4f} | {max(found):.4f} | {seconds:.1f} "
        f"| {sampled:.4f} | {costs[1] / costs[0]:.0f} times |"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=8)
    parser.add_argument("--evaluations", type=int, default=8000)
    parser.add_argument("--by-size", action="store_true", help="Algorithm 1 for each n instead")
    arguments = parser.parse_args()
    if arguments.by_size:
        print("| n | lowest `algorithm1/lp` | equal to 1 - (1 - 1/2n)^n |\n|---|---|---|")
        for n in range(1, 9):
            lowest = searched("algorithm1/lp", n, False, 0, 2 * arguments.evaluations)
            equal = lowest == 1 - (1 - Fraction(1, 2 * n)) ** n
            print(f"| {n} | {float(lowest):.5f} | {'yes' if equal else 'no'} |", flush=True)
        return
    print("| ratio | best seed | worst seed | CPU seconds a seed | random sampling ", end="")
    print("| floats' speed against the reference |\n|---|---|---|---|---|---|")
    for name, iid in RATIOS:
        print(row(name, iid, arguments.seeds, arguments.evaluations), flush=True)


if __name__ == "__main__":
    main()
