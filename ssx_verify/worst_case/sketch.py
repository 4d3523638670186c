"""A point of the search: an instance, and a choice among its optimal x.

Only some x are optimal, and which ones jumps as the instance moves. So a sketch holds no x. It
holds tastes, each of which picks a vertex of the optimal face, and the weights that mix them.
"""

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial
from math import gcd
from typing import Any, NamedTuple

from reference.distribution import ZERO
from reference.model import Instance, Option, Starts
from reference.support import vertices

Table = tuple[tuple[int, float], ...]  # (time, weight), in order of time

FINEST = 1000  # values and weights lie between 1 and this
TABLES = ("service", "expiry", "favoured")


class Part(NamedTuple):
    """One option. Each time in `favoured` is a taste for starting it then."""

    value: float
    service: Table
    expiry: Table
    favoured: Table


# Numbers are whole, except while the optimiser moves them.
Sketch = tuple[Part, ...]


class Space(NamedTuple):
    """Where the search may go. No service or expiry time is past `latest`."""

    options: int
    latest: int
    iid: bool


def taste(favourite: int, moment: int, option: Any, time: Any) -> Any:
    """How much a taste for (favourite, moment) likes each start; also for arrays of starts.

    The scatter makes ties rare, so floats and the reference nearly always pick the same vertex.
    """
    scatter = (37 * option + 11 * time * time + 23 * option * time + 5 * moment) % 97
    return (option == favourite) * (100_000 // (1 + abs(time - moment))) + scatter


def mixture(sketch: Sketch) -> list[tuple[tuple[int, int], float]]:
    """Each taste, as (favourite, moment), with its weight."""
    tastes = [((j, t), weight) for j, part in enumerate(sketch) for t, weight in part.favoured]
    return tastes or [((0, 1), 1)]


def size(sketch: Sketch) -> float:
    """Roughly the ink that the sketch takes. Of two equal ratios, the smaller sketch wins."""
    ink = 0.0
    for part in sketch:
        ink += 4 + part.value**0.25
        for time, weight in (*part.service, *part.expiry, *part.favoured):
            ink += 2 + time**0.25 + weight**0.25
    return ink


def _whole(numbers: list[float], top: int) -> list[int]:
    """Whole numbers up to `top` in lowest terms, in about the same proportions."""
    largest = max(numbers, default=1)
    scale = 1 if largest <= top and all(a == int(a) for a in numbers) else top / largest
    whole = [max(1, round(number * scale)) for number in numbers]
    common = gcd(*whole)
    return [number // common for number in whole]


def rounded(sketch: Sketch, top: int = FINEST) -> Sketch:
    """The nearest sketch whose numbers are whole and at most `top`."""

    def weighted(table: Table, weights: Iterator[int]) -> Table:
        return tuple((time, next(weights)) for time, _ in table)

    def alone(table: Table) -> Table:
        return weighted(table, iter(_whole([weight for _, weight in table], top)))

    values = _whole([part.value for part in sketch], top)
    shares = iter(_whole([weight for part in sketch for _, weight in part.favoured], top))
    return tuple(
        Part(value, alone(part.service), alone(part.expiry), weighted(part.favoured, shares))
        for value, part in zip(values, sketch, strict=True)
    )


def knobs(sketch: Sketch) -> tuple[list[float], Callable[[list[float]], Sketch]]:
    """The numbers that an optimiser may turn, and the sketch for any setting of them.

    Equal values share a knob, and so do equal tables: bad instances live on such ties.
    """
    values = list(dict.fromkeys(part.value for part in sketch))
    tables = [
        table
        for table in dict.fromkeys(t for part in sketch for t in (part.service, part.expiry))
        if len(table) > 1
    ]
    start = values + [weight for table in tables for _, weight in table]
    start += [weight for part in sketch for _, weight in part.favoured]

    def turned(setting: list[float]) -> Sketch:
        numbers = iter(setting)

        def refill(table: Table) -> Table:
            return tuple((time, next(numbers)) for time, _ in table)

        value = {old: next(numbers) for old in values}
        new = {old: refill(old) for old in tables}
        return tuple(
            Part(
                value[part.value],
                new.get(part.service, part.service),
                new.get(part.expiry, part.expiry),
                refill(part.favoured),
            )
            for part in sketch
        )

    return start, turned


def exact_instance(sketch: Sketch) -> Instance:
    def chances(table: Table) -> dict[int, Fraction]:
        total = sum(Fraction(weight) for _, weight in table)
        return {time: Fraction(weight) / total for time, weight in table}

    return Instance(
        Option(Fraction(p.value), chances(p.service), chances(p.expiry)) for p in sketch
    )


def exact_x(sketch: Sketch, instance: Instance) -> Starts:
    """The sketch's mixture of the reference's optimal vertices, which is itself optimal."""
    tastes = mixture(sketch)
    total = sum(Fraction(weight) for _, weight in tastes)
    x: Starts = {}
    for liked, weight in tastes:
        for start, amount in vertices.vertex(instance, partial(taste, *liked)).items():
            x[start] = x.get(start, ZERO) + amount * Fraction(weight) / total
    return dict(sorted(x.items()))
