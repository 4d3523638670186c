"""Symbolic steps: those that a user might write, and generated ones against a numerical oracle.

python -m benchmarks.symbolic [COUNT [FIRST_SEED]]
"""

import sys
from collections import Counter
from time import process_time

import ssx_verify as ssx
from tests.support.generated_steps import tally
from tests.support.symbolic_steps import FALSE, TRUE, Undecided, lines, parsed


def verdict(line: str) -> str:
    name, arguments = parsed(line)
    try:
        return "refuted" if hasattr(getattr(ssx.symbolic, name)(*arguments), "holds") else "proved"
    except Undecided:
        return "inconclusive"


def main(count: int = 10_000, first: int = 0) -> int:
    true, false = (Counter(map(verdict, lines(text))) for text in (TRUE, FALSE))
    print(f"true steps: {dict(true)}\nfalse steps: {dict(false)}", flush=True)
    counts, wrong = tally(range(first, first + count))
    for (name, outcome), number in sorted(counts.items()):
        print(f"{name:10} {outcome:18} {number:6}")
    print(*wrong, f"wrong: {len(wrong)}; CPU: {process_time():.0f} s", sep="\n")
    return int(bool(wrong or true["refuted"] or false["proved"]))


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
