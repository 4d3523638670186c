"""Random sketches, and random changes to one. No move knows of any particular instance."""

import math
from collections.abc import Callable
from functools import partial
from random import Random

from ssx_verify.worst_case.sketch import TABLES, Part, Sketch, Space, Table, rounded

MOST_TIMES = 4  # in one table

Parts = list[Part]


class Moves:
    """`favours` says whether the ratio depends on x, so that tastes are worth having."""

    def __init__(self, space: Space, favours: bool, random: Random) -> None:
        self.space, self.favours, self.random = space, favours, random
        self.tables = TABLES if favours else TABLES[:2]
        odds: dict[Callable[[Parts, int], None], int] = {
            self.add_option: 1,
            self.copy_option: 2,
            self.drop_option: 2,
            self.reorder: 1,
            self.copy_trait: 3,
            self.change_value: 3,
            self.move_time: 5,
            self.add_time: 2,
            self.drop_time: 3,
            self.reweigh: 3,
            self.stretch: 3,
        }
        self.bag = [move for move, count in odds.items() for _ in range(count)]

    def fresh(self) -> Sketch:
        count = self.random.randint(min(2, self.space.options), self.space.options)
        # Times drawn evenly are seldom equal, so they come in more orders.
        draw = self.random.choice((self._time, partial(self.random.randint, 1, self.space.latest)))
        return self._legal([self._part(draw) for _ in range(count)], 0)

    def neighbour(self, sketch: Sketch) -> Sketch:
        while True:
            parts = list(sketch)
            j = self.random.randrange(len(parts))
            self.random.choice(self.bag)(parts, j)
            sketch = self._legal(parts, min(j, len(parts) - 1))
            if self.random.random() < 0.6:  # some valleys take several moves to cross
                return sketch

    def _legal(self, parts: Parts, changed: int) -> Sketch:
        """Times within bounds, numbers whole, and under `iid` the changed service for all."""

        def tidy(table: Table, least: int) -> Table:
            within = {min(max(time, least), self.space.latest): weight for time, weight in table}
            return tuple(sorted(within.items()))

        shared = parts[changed].service if self.space.iid else ()
        return rounded(
            tuple(
                Part(p.value, tidy(shared or p.service, 1), tidy(p.expiry, 2), tidy(p.favoured, 1))
                for p in parts
            )
        )

    def _time(self) -> int:
        """Mostly early, at times as late as allowed."""
        return round(math.pow(self.space.latest, self.random.random() ** 2))

    def _landmark(self, parts: Parts) -> int:
        """A time next to one in use: what matters is which of two times comes first."""
        if self.random.random() < 0.3:
            return self._time()
        part = self.random.choice(parts)
        return self.random.choice(part.service + part.expiry)[0] + self.random.randint(-1, 1)

    def _part(self, draw: Callable[[], int]) -> Part:
        def table(offset: int, *lengths: int) -> Table:
            entries = range(self.random.choice(lengths))
            return tuple((draw() + offset, self.random.randint(1, 4)) for _ in entries)

        favoured = table(0, 1) if self.favours else ()
        return Part(self.random.randint(1, 4), table(0, 1, 1, 2), table(1, 1, 2, 2, 3), favoured)

    def _factor(self) -> float:
        return self.random.lognormvariate(0, self.random.choice((0.15, 0.7, 2.8)))

    def _edit(self, parts: Parts, j: int, change: Callable[[Table, int], Table]) -> None:
        """Replace one entry of one of j's tables, and perhaps of every table equal to it."""
        name = self.random.choice(self.tables)
        old: Table = getattr(parts[j], name) or ((1, 1),)
        new = change(old, self.random.randrange(len(old)))
        together = self.random.random() < 0.3
        if len(new) <= MOST_TIMES and (new or name == "favoured"):
            for i, part in enumerate(parts):
                if i == j or (together and getattr(part, name) == old):
                    parts[i] = part._replace(**{name: new})  # type: ignore[arg-type]

    def add_option(self, parts: Parts, j: int) -> None:
        new = self._part(self._time)
        if self.space.iid:
            new = new._replace(service=parts[j].service)
        parts[j : j + (len(parts) == self.space.options)] = [new]

    def copy_option(self, parts: Parts, j: int) -> None:
        parts[j : j + (len(parts) == self.space.options)] = [self.random.choice(parts)]

    def drop_option(self, parts: Parts, j: int) -> None:
        if len(parts) > 1:
            del parts[j]

    def reorder(self, parts: Parts, j: int) -> None:
        parts.insert(self.random.randrange(len(parts)), parts.pop(j))

    def copy_trait(self, parts: Parts, j: int) -> None:
        name = self.random.choice(("value", *self.tables))
        parts[j] = parts[j]._replace(**{name: getattr(self.random.choice(parts), name)})

    def change_value(self, parts: Parts, j: int) -> None:
        parts[j] = parts[j]._replace(value=parts[j].value * self._factor())

    def move_time(self, parts: Parts, j: int) -> None:
        def change(table: Table, k: int) -> Table:
            time, weight = table[k]
            moved = self.random.choice((time - 1, time + 1, self._landmark(parts)))
            return (*table[:k], *table[k + 1 :], (moved, weight))

        self._edit(parts, j, change)

    def add_time(self, parts: Parts, j: int) -> None:
        self._edit(parts, j, lambda t, k: (*t, (self._landmark(parts), t[k][1] * self._factor())))

    def drop_time(self, parts: Parts, j: int) -> None:
        self._edit(parts, j, lambda t, k: t[:k] + t[k + 1 :])

    def reweigh(self, parts: Parts, j: int) -> None:
        self._edit(
            parts, j, lambda t, k: (*t[:k], (t[k][0], t[k][1] * self._factor()), *t[k + 1 :])
        )

    def stretch(self, parts: Parts, j: int) -> None:
        """Shift every time from some moment on, which keeps their order and their gaps."""
        pivot = self.random.choice(parts[j].service + parts[j].expiry)[0]
        room = self.space.latest - max(t for p in parts for t, _ in p.service + p.expiry)
        shift = self.random.choice((-1, 1)) * self._time()

        def shifted(table: Table) -> Table:
            return tuple((t + min(shift, room) * (t >= pivot), weight) for t, weight in table)

        parts[:] = [Part(p.value, *map(shifted, (p.service, p.expiry, p.favoured))) for p in parts]
