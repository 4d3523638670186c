"""The benchmark family, and the peers. The tests use them too."""

from fractions import Fraction
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

import numpy as np

from ssx_verify.compute.exports.prism import PROPERTY
from ssx_verify.model.instance import Instance, Option


def family(n: int, seed: int = 0, *, horizon: int = 0, lasting: bool = False) -> Instance:
    """Values 1-20, service on {1, 2, 3}, and expiry on six random points: times up to `horizon`
    (by default 2n + 1) or never. With `lasting`, never is a seventh point of every option, which
    is harder: no table ever shrinks."""
    random, times = Random(seed), list(range(2, (horizon or 2 * n + 1) + 1))

    def table(points: list[int] | list[int | str]) -> dict[int | str, Fraction]:
        weights = [random.randint(1, 5) for _ in points]
        return {p: Fraction(w, sum(weights)) for p, w in zip(points, weights, strict=True)}

    def expiries() -> list[int | str]:
        points: list[int | str] = [*times] if lasting else [*times, "never"]
        return random.sample(points, min(6, len(times))) + ["never"] * lasting

    return Instance(
        [Option(random.randint(1, 20), table([1, 2, 3]), table(expiries())) for _ in range(n)]
    )


def three_classes(n: int, seed: int = 0) -> Instance:
    kinds = family(3, seed, horizon=2 * n + 1, lasting=True).options
    return Instance([kinds[3 * j // n] for j in range(n)])


def plain_numpy(instance: Instance) -> float:
    """The optimum of a member of the family by the same sweep, written as plainly as NumPy allows.

    It passes over a table only for an option whose survival changed, and stops once none does.
    """
    options, end = instance.options, instance.settles_at

    def halves(table: np.ndarray, j: int) -> np.ndarray:
        return table.reshape(-1, 2, 2**j).swapaxes(0, 1)

    tables = {end: np.zeros(2 ** len(options))}
    for j, option in enumerate(options):
        halves(tables[end], j)[1] += float(option.value)
    for now in reversed(range(1, end)):
        tables = {then: table for then, table in tables.items() if then <= now + 3}
        best = np.zeros(2 ** len(options))
        for j, option in enumerate(options):
            if (before := option.survival(now)) != (after := option.survival(now + 1)):
                stays = float(after / before)
                for table in tables.values():
                    without, within = halves(table, j)
                    within[:] = stays * within + (1 - stays) * without
        for j, option in enumerate(options):
            if option.survival(now):
                worth = float(option.value) + sum(
                    float(mass) * halves(tables[min(now + service, end)], j)[0]
                    for service, mass in option.service.table
                )
                np.maximum(halves(best, j)[1], worth, out=halves(best, j)[1])
        tables[now] = best
    return float(tables[1][-1])


def storm(model: str) -> Fraction:
    """The value of a PRISM model in Storm's exact mode."""
    import stormpy

    with TemporaryDirectory() as folder:
        path = Path(folder, "model.prism")
        path.write_text(model)
        program = stormpy.parse_prism_program(str(path))
    (query,) = stormpy.parse_properties(PROPERTY, program)
    built = stormpy.build_model[stormpy.Rational](program, [query])
    result = stormpy.model_checking(built, query, only_initial_states=True)
    return Fraction(str(result.get_value(built.initial_states[0])))
