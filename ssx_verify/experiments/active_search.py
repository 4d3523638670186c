"""The instances of Tables 1-3, in which the options are language models and a step is a second."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from math import ceil, floor

import numpy as np

from ssx_verify.compute.engines.float_lp import Floats
from ssx_verify.experiments.models import TOKENS, Model
from ssx_verify.experiments.printed_tables import POLICIES, TABLES
from ssx_verify.experiments.scoring import OTHER_POLICIES, Simulation
from ssx_verify.model.instance import Instance, Option

SIGMA_TOKENS, SIGMA_LATENCY = 1, 0.5
Q_MIN, Q_MAX = 0.1, 0.95
SIGMAS_KEPT = 4
NOISE = 0.05  # of the mean value, in VR2
COPIES, CARDINALITY_DEADLINE = 10, 400


def gaussian(mean: float, sigma: float) -> Floats:
    """A mass function, indexed by time, on the positive whole numbers within 4 sigma."""
    reach = SIGMAS_KEPT * sigma
    times = np.arange(max(1, ceil(mean - reach)), floor(mean + reach) + 1)
    weights = np.exp(-(((times - mean) / sigma) ** 2) / 2)
    return np.append(np.zeros(times[0]), weights / weights.sum())


def service(model: Model) -> dict[int, Fraction]:
    """Time for the tokens plus latency, to nine decimals."""
    tokens = gaussian(TOKENS / model.speed, SIGMA_TOKENS)
    parts = np.round(np.convolve(tokens, gaussian(model.latency, SIGMA_LATENCY)) * 10**9)
    return {t: Fraction(int(part), int(parts.sum())) for t, part in enumerate(parts) if part}


def departures(models: Sequence[Model]) -> Floats:
    """The q_j: log costs, stretched from Q_MIN to Q_MAX. Equal costs all get the middle."""
    costs = np.log([model.cost for model in models])
    scores = (costs - costs.min()) / np.ptp(costs) if np.ptp(costs) else np.full(len(costs), 0.5)
    return np.asarray(Q_MIN + (Q_MAX - Q_MIN) * scores)


def options(models: Sequence[Model], regime: str, deadline: int | None, seed: int) -> list[Option]:
    """One option for each model: under S1 with no deadline, and under S2 over the deadline."""
    services, q = [service(model) for model in models], departures(models)
    values = np.array([model.accuracy for model in models])
    if regime == "VR2":
        times = np.array([float(sum(t * p for t, p in table.items())) for table in services])
        noise = np.random.default_rng((seed, 2)).normal(0, NOISE, len(models))
        values = values.mean() * (times / times.mean() + noise).clip(0.01)
    elif regime == "VR3":
        q = np.sort(q)[values.argsort(kind="stable").argsort()]
    hazards = q if deadline is None else 1 - (1 - q) ** (1 / deadline)
    return [
        Option(f"{v:.9g}", table, {"geometric": f"{h:.9g}"}, name=model.name, deadline=deadline)
        for model, v, table, h in zip(models, values, services, hazards, strict=True)
    ]


def instance(models: Sequence[Model], table: int, row: str, seed: int = 0) -> Instance:
    """A row's name is its regime, and then its copies, deadline or cardinality."""
    regime, number = row.split("-")[0], int(row.split("-")[1])
    copies, deadline, capacity = {
        1: (number, None, None),
        2: (COPIES, number, None),
        3: (COPIES, CARDINALITY_DEADLINE, number),
    }[table]
    kinds = options(models, regime, deadline, seed)
    return Instance([option for option in kinds for _ in range(copies)], capacity)


def tasks(models: Sequence[Model], runs: int, seed: int) -> Iterator[Simulation]:
    for table in (1, 2, 3):
        # Without a deadline, the two greedies are one.
        second_greedy = ("greedy_raw",) if table > 1 else ()
        policies = (*POLICIES, *OTHER_POLICIES, *second_greedy)
        for index, row in enumerate(TABLES[table]):
            built = instance(models, table, row, seed)
            yield Simulation(table, row, built, (seed, table, index), runs, policies)
