"""How the least slack changes as instances grow. A bound that fails late shows it here first."""

from collections import defaultdict
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from math import ceil, log, log1p

from ssx_verify.claims.results import Trend
from ssx_verify.finding.space import groups_of, latest_time
from ssx_verify.model.instance import Instance

WELL_TRIED = 20  # cases in a range of sizes; with fewer, finding nothing new there says little
A_FALL = 0.97  # the share of the room that is left, at most

# Each measure of size, with the factor from one range to the next and the largest that is small.
_MEASURES = {"options": (2, 4), "time": (2, 16), "spread": (10, 100)}


@dataclass
class _Range:
    largest: int = 0
    slack: Fraction = Fraction(2)
    cases: int = 0


class SlackBySize:
    def __init__(self) -> None:
        self._ranges = {measure: defaultdict[int, _Range](_Range) for measure in _MEASURES}

    def note(self, instance: Instance, slack: Fraction) -> None:
        sizes = len(instance), latest_time(instance), _spread(instance)
        for (measure, (factor, _)), size in zip(_MEASURES.items(), sizes, strict=True):
            seen = self._ranges[measure][ceil(log(size, factor) - 1e-9)]
            seen.largest, seen.slack = max(seen.largest, size), min(seen.slack, slack)
            seen.cases += 1

    def trends(self) -> list[Trend]:
        return [self._trend(measure) for measure, ranges in self._ranges.items() if ranges]

    def _trend(self, measure: str) -> Trend:
        points, telling, least = [], [], Fraction(2)
        for _, seen in sorted(self._ranges[measure].items()):
            if seen.cases >= WELL_TRIED or seen.slack < least:
                telling.append((seen.largest, log_ratio(min(least, seen.slack))))
            least = min(least, seen.slack)
            points.append((seen.largest, float(least)))
        falling_at = [
            size
            for (_, before), (size, room) in pairwise(telling[-3:])
            if room < A_FALL * before and size > _MEASURES[measure][1]
        ]
        return Trend(measure, points, falling_at[-1] if falling_at else None)


def _spread(instance: Instance) -> int:
    """The largest ratio of two values, or one over the least probability."""
    options = [group.option for group in groups_of(instance)]
    values = [v for o in options for v in (o.value, *dict(o.value_from).values()) if v]
    chances = [p for o in options for _, p in (*o.service.table, *o.expiry.table) if p]
    chances += [p for o in options for p in (o.expiry.leftover, o.expiry.hazard) if p]
    return ceil(max(1 / min(chances), max(values) / min(values) if values else 1))


def log_ratio(slack: Fraction) -> float:
    """The logarithm of the larger side over the smaller, which tells 1/100 from 1/1000."""
    return -log1p(-slack) if slack < Fraction(1, 2) else -log(max(float(1 - slack), 1e-15))
