"""Does the float LP solve realistic tables? python -m benchmarks.float_lp [COUNT [FIRST_SEED]]

Each seed invents a table of language models, and takes the instance of one row of Tables 1-3.
An LP counts as solved when its feasible x is within a relative 1e-6 of its dual bound.
"""

import sys
import time

import numpy as np

from ssx_verify.compute.engines.float_lp import float_lp
from ssx_verify.experiments import active_search
from ssx_verify.experiments.models import COUNT, Model
from ssx_verify.experiments.printed_tables import TABLES
from ssx_verify.model.errors import LimitError

# Accuracy in percent, dollars a million tokens, tokens a second, and latency in seconds.
RANGES = [(25, 92), (0.02, 150), (10, 2000), (0.2, 300)]


def realistic_instance(seed, most_models=COUNT):
    random = np.random.default_rng(seed)
    count = int(np.exp(random.uniform(np.log(2), np.log(most_models + 1))))
    figures = np.exp(random.uniform(*np.log(RANGES).T, size=(count, 4))).round(2)
    models = [Model(str(index), *row) for index, row in enumerate(figures.tolist())]
    table = int(random.choice([1, 2, 3], p=[0.6, 0.2, 0.2]))  # Table 1 has the tiniest survivals
    return active_search.instance(models, table, random.choice(list(TABLES[table])), seed)


def main(count=1000, first=0):
    began, failures, widest = time.process_time(), 0, 0.0
    for seed in range(first, first + count):
        try:
            found = float_lp(realistic_instance(seed))
            widest = max(widest, 1 - found.value / found.bound if found.bound else 0)
        except LimitError as error:
            failures += 1
            print(f"seed {seed}: {error}", flush=True)
        if seed % 100 == 99:
            print(f"up to seed {seed}: {failures} failed", file=sys.stderr)
    seconds = time.process_time() - began
    print(f"{failures} of {count} failed; the widest gap is {widest:.1e}; {seconds:.0f} CPU s")
    return failures


if __name__ == "__main__":
    sys.exit(bool(main(*map(int, sys.argv[1:]))))
