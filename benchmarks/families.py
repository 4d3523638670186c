"""`hard_family` on ratios whose hard families are known, and on others.

python -m benchmarks.families [--seeds N] [--effort E] [--unseen] [--only 0 3]

Each form is held, at k that this file picks, to values that are computed afresh by `ssx.value`.
"""

import argparse
from collections import Counter
from time import process_time
from typing import Any

import sympy

import ssx_verify as ssx
from benchmarks.unseen_ratios import RATIOS
from ssx_verify.model.work import metered


def earliest_expiry_first(instance: Any, time: int, available: tuple[int, ...]) -> int:
    return min(available, key=lambda j: instance.options[j].expiry.mean())


def most_at_risk_first(instance: Any, time: int, available: tuple[int, ...]) -> int:
    options = instance.options
    return min(available, key=lambda j: options[j].survival(time + 1) / options[j].survival(time))


# The sides, the family, and the limit of the hardest family known.
KNOWN: list[tuple[tuple[Any, ...], Any, Any]] = [
    (("greedy", "optimum"), ssx.Family(iid=True), sympy.S.Half),
    (("greedy", "optimum"), None, 0),
    (("greedy_by_ratio", "optimum"), None, 0),
    (("optimum_idle", "lp"), None, sympy.S.Half),
    (("algorithm1", "lp"), None, 1 - sympy.exp(-sympy.S.Half)),
    (("safe", "lp"), None, 0),
    (("conset", "lp"), None, 0),
    (("optimum", "clairvoyant"), None, 0),
    (("ens", "optimum"), None, 0),
    ((earliest_expiry_first, "optimum"), None, 0),
    ((most_at_risk_first, "optimum"), None, 0),
]


def is_false(found: Any, sides: tuple[Any, ...]) -> bool:
    """Whether the form misses a value, or the limit is far from the form at a very large k."""
    if found.ratio is None:
        return False
    for k in (found.holds_from + step for step in (0, 1, 2, 17, 42, 77)):
        try:
            with metered(100_000):
                instance, x = found.instance(k), found.x(k)
                above, below = (ssx.value(instance, side, x=x) for side in sides)
        except ssx.LimitError:
            break
        if not ssx.equal(above / below, found.ratio.subs(found.k, k)).holds:
            return True
    branch = found.ratio.args[0][0] if found.ratio.is_Piecewise else found.ratio
    far = branch.subs(found.k, sympy.Float(10**60, 400)).evalf(30)
    return not isinstance(found.limit, float) and bool(abs(far - found.limit) > 0.01)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, nargs="+", default=range(10))
    parser.add_argument("--effort", default="standard")
    parser.add_argument("--unseen", action="store_true")
    parser.add_argument("--only", type=int, nargs="+")
    given = parser.parse_args()
    unseen = [(row[:2], row[2], None) for row in RATIOS.values()]
    rows, counts = unseen if given.unseen else KNOWN, Counter[str]()
    for seed in given.seeds:
        for sides, over, best in (rows[n] for n in given.only or range(len(rows))):
            began = process_time()
            found = ssx.hard_family(*sides, over=over, effort=given.effort, seed=seed)
            spent, plain = process_time() - began, float(found._plain.nearly)  # type: ignore[union-attr]
            goal = plain if best is None else float(best)
            reached = found.ratio is not None and float(found.limit) <= goal + 1e-9
            false = is_false(found, sides)
            counts.update(runs=1, reached=reached, false=false, slow=spent > 60)
            counts.update(proved=reached and found.status == "proved")
            mark = "FALSE" if false else "reached" if reached else "MISSED"
            print(
                f"{mark:8}{found.name}, seed {seed}: {found.ratio} -> {found.limit}, "
                f"{found.status}; plain search {plain:.4f}; {spent:.0f} s",
                flush=True,
            )
    print(dict(counts))


if __name__ == "__main__":
    main()
