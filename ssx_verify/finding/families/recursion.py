"""The process of Section 1.1 on a family, for all large k at once.

It covers one decision-maker and no indexed group. A group of k copies stands as one option with a
count. Whatever is not covered raises, and the form then stays a guess.
"""

from collections.abc import Callable, Iterator
from itertools import product
from math import prod
from typing import Any

from reference import model
from reference.distribution import ONE, ZERO, Distribution
from reference.process import STOP
from ssx_verify.claims.numbers import Undecided
from ssx_verify.finding.families.large import Large
from ssx_verify.finding.families.patterns import WORDS, Pattern

Number = Any  # a Fraction, or a Large
Counts = tuple[Number, ...]  # how many of each option are left
Span = tuple[int, Number, Number]  # an option, and its times from the first up to before the last
Move = tuple[Any, Number]  # an action, and how many times in a row
MOST_STATES, MOST_DECISIONS = 3000, 16


def require(condition: object, what: str) -> None:
    if not condition:
        raise Undecided(f"the proof needs {what}")


class _Option(model.Option):
    def __eq__(self, other: object) -> bool:
        require(isinstance(other, _Option), "no comparison with an option from elsewhere")
        return super().__eq__(other)

    __hash__ = model.Option.__hash__


def _option(arguments: dict[str, Any]) -> model.Option:
    for name in ("service", "expiry"):
        table = arguments[name]
        rows = tuple(sorted((t, p) for t, p in table.items() if t not in WORDS and p))
        require(all(t >= 1 + (name == "expiry") and p > 0 for t, p in rows), "a distribution")
        # A row of probability 0 would mark where the tail begins.
        require("geometric" not in table or all(table.values()), "a plain tail")
        arguments[name] = Distribution(rows, table.get("geometric", ZERO))
        require(0 <= arguments[name].leftover <= (name == "expiry"), "a distribution")
    arguments["value_from"] = tuple(sorted(arguments.get("value_from", {}).items()))
    return _Option(**arguments)


class LargeInstance:
    """The family at a k that stands for all."""

    def __init__(self, pattern: Pattern, k: Large) -> None:
        require(pattern.decision_makers == 1, "one decision-maker")
        self.options: list[model.Option] = []
        self.x: dict[Span, Number] = {}
        counts: list[Number] = []
        for group in pattern.groups:
            count = group.count(k)
            require(not group.is_indexed and count > 0, "copies")
            for each in [count] if isinstance(count, Large) else [ONE] * int(count):
                for first, length, amount in ([part(k) for part in b] for b in group.starts):
                    require(length > 0 and amount > 0, "a positive x")
                    self.x[len(counts), first, first + length] = amount
                self.options.append(_option(group.arguments(k) | {"name": group.name}))
                counts.append(each)
        self.counts: Counts = tuple(counts)
        self.has_copies = any(isinstance(count, Large) for count in counts)
        self.instance = model.Instance(
            tuple(self.options), pattern.capacity and pattern.capacity(k)
        )
        require(all(o.value >= 0 and o.weight >= 0 for o in self.options), "no negative number")

    def cuts(self) -> list[Number]:
        """The times at which a survival, a reward, a release or x changes."""
        times = [ONE, *(end for _, *ends in self.x for end in ends)]
        for o in self.options:
            require(not o.expiry.hazard, "no geometric expiry")
            times += [o.release, *(t for t, _ in (*o.expiry.table, *o.value_from))]
            times += [o.deadline + 1 - s for s, _ in (*o.service.table, (0, 0)) if o.deadline]
        return sorted({time for time in times if time >= 1})

    def next_cut(self, now: Number) -> Number | None:
        return next((cut for cut in self.cuts() if cut > now), None)

    def survivors(self, left: Counts, now: Number, then: Number) -> Iterator[tuple[Counts, Number]]:
        fates = []
        for option, count in zip(self.options, left, strict=True):
            stays = option.survival(then) / option.survival(now) if count else ONE
            require(stays in (0, 1) or count == 1, "copies that expire together")
            fates.append([fate for fate in ((count, stays), (ZERO, 1 - stays)) if fate[1]])
        for fate in product(*fates):
            yield tuple(count for count, _ in fate), prod(chance for _, chance in fate)

    def recursion(self, choices: Callable[..., list[dict[Move, Number]]]) -> Number:
        """V(1, all), by the best lottery among choices(now, available, left, room)."""

        def after(
            now: Number, then: Number | None, left: Counts, room: Number, depth: int
        ) -> Number:
            fates = () if then is None else self.survivors(left, now, then)
            return sum((p * worth(then, alive, room, depth + 1) for alive, p in fates), ZERO)

        def gain(move: Move, now: Number, left: Counts, room: Number, depth: int) -> Number:
            j, times = move
            if j is None or j is STOP:
                return after(now, now + times if j is None and times else None, left, room, depth)
            option, rest = self.options[j], (*left[:j], left[j] - times, *left[j + 1 :])
            room = None if room is None else room - times * option.weight
            later = (
                p * after(now, now + times * s, rest, room, depth) for s, p in option.service.table
            )
            return times * option.reward(now) + sum(later)

        def worth(now: Number, left: Counts, room: Number, depth: int) -> Number:
            if (now, left, room) not in known:
                require(
                    len(known) < MOST_STATES and depth < MOST_DECISIONS + len(left), "fewer steps"
                )
                fit = [
                    j
                    for j, o in enumerate(self.options)
                    if left[j] and (room is None or o.weight <= room)
                ]
                available = tuple(j for j in fit if self.options[j].release <= now)
                lotteries = (
                    choices(now, available, left, room)
                    if available
                    else [self.wait(now)]
                    if fit
                    else []
                )
                gains = (
                    sum(p * gain(move, now, left, room, depth) for move, p in lottery.items())
                    for lottery in lotteries
                )
                known[now, left, room] = max(gains, default=ZERO)
            return known[now, left, room]

        known: dict[Any, Number] = {}
        return worth(ONE, self.counts, self.instance.capacity, 0)

    def wait(self, now: Number) -> dict[Move, Number]:
        """Until something changes. A shorter wait shows nothing, so it could as well come later."""
        return {(None, (self.next_cut(now) or now) - now): ONE}

    def in_a_row(self, j: int, now: Number, left: Counts, room: Number) -> Number:
        """How many copies can be started one after another, before anything changes."""
        option = self.options[j]
        if left[j] == 1 or not option.service.is_sure:
            return ONE
        most = [left[j], *([room // option.weight] if room is not None and option.weight else [])]
        cut = self.next_cut(now)
        if cut is not None and now + (min(most) - 1) * option.service.last >= cut:
            return (cut - now - 1) // option.service.last + 1
        return min(most)
