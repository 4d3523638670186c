"""An instance along time: when each option is alive, how long it serves, and where x starts it."""

from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from reference.model import Starts
from ssx_verify.layout.words import cut
from ssx_verify.model.display import short
from ssx_verify.model.distribution import Distribution
from ssx_verify.model.instance import Instance, Option
from ssx_verify.show.exhibits import shown_options

MOST_COLUMNS = 13


class Moment(NamedTuple):
    alive: float  # p_j(t), and 0 before the release
    busy: float  # the probability that a service from the option's first start still runs
    x: str
    deadline: bool


class Lane(NamedTuple):
    name: str
    cells: list[Moment]


class Timeline(NamedTuple):
    times: list[str]  # "" where the axis skips
    lanes: list[Lane | None]  # None where options are left out


def timeline(instance: Instance, x: Starts | None) -> Timeline:
    shown = shown_options(instance)
    starts = {
        j: {t: amount for (i, t), amount in (x or {}).items() if i == j}
        for j in shown
        if j is not None
    }
    columns = _columns({t for j in starts for t in _events(instance.options[j], starts[j])})

    def lane(j: int) -> Lane:
        cells = [_cell(instance.options[j], starts[j], time, skip) for time, skip in columns]
        return Lane(cut(instance.name(j), 10), cells)

    times = ["" if skip else _brief(time) for time, skip in columns]
    return Timeline(times, [None if j is None else lane(j) for j in shown])


def _events(option: Option, starts: dict[int, Fraction]) -> list[int]:
    first = min(starts, default=option.release)
    ends = (first + time for time, _ in option.service.table)
    expiries = (time for time, _ in option.expiry.table)
    return [1, option.release, option.deadline or 1, *starts, *ends, *expiries]


def _columns(events: set[int]) -> list[tuple[int, bool]]:
    """(time, whether it stands for a stretch that is skipped), from 1 to the last event."""
    times = sorted(events)
    if times[-1] <= MOST_COLUMNS:
        return [(time, False) for time in range(1, max(times[-1], 4) + 1)]
    columns = [(1, False)]
    for before, time in pairwise(times):
        if time > before + 1:
            columns.append((before + 1, time > before + 2))
        columns.append((time, False))
    if len(columns) <= MOST_COLUMNS:
        return columns
    *kept, (time, _) = columns[: MOST_COLUMNS - 1]
    return [*(kept[:-1] if kept[-1][1] else kept), (time, True), columns[-1]]


def _cell(option: Option, starts: dict[int, Fraction], time: int, skip: bool) -> Moment:
    elapsed = time - min(starts, default=option.release)
    return Moment(
        alive=_tail(option.expiry, time) if time >= option.release else 0,
        busy=_tail(option.service, elapsed) if elapsed >= 0 else 0,
        x=_brief(starts[time]) if time in starts and not skip else "",
        deadline=time == option.deadline and not skip,
    )


def _tail(distribution: Distribution, time: int) -> float:
    # In floats: the exact power of a geometric tail has no end at a time such as 2^44.
    beyond = min(max(time - distribution.last, 0), 10**18)
    known = distribution.tail(min(time, distribution.last))
    return float(known) * float(1 - distribution.hazard) ** beyond


def _brief(number: Fraction | int) -> str:
    """In about five characters."""
    most = 5 if number.denominator == 1 else 2
    return short(number, most, digits=2).removeprefix("≈ ").replace("e+", "e")
