"""Exact tables, with hundreds of entries packed side by side into each of GMP's integers.

Entries are whole and never negative, so adding two integers, or multiplying one by a weight, does
so in every lane at once. A row is a list of such *chunks*, each small enough for the cache. The
first kinds, the *inner* ones, number the lanes of a chunk; the others number the chunks.
"""

from fractions import Fraction
from math import prod
from typing import Any

from gmpy2 import mpz

from ssx_verify.compute.engines.plan import Plan
from ssx_verify.compute.engines.sweep import Start
from ssx_verify.compute.engines.whole_numbers import Scale, cleared

Chunk = Any  # an mpz
PackedValues = list[list[Chunk]]

CHUNK_BITS = 2**17
_ZERO = mpz(0)


class Packed:
    def __init__(self, plan: Plan) -> None:
        self.plan, self.scale = plan, Scale(plan)
        # A start is worked out in all lanes before the impossible ones are masked. Those count one
        # factor and one reward too many, and must not spill over. The top bit serves `_larger`.
        self.lane = self.scale.bits + max(scaled.bits for scaled in self.scale.kinds) + 2
        self.inner = sum([columns * self.lane <= CHUNK_BITS for columns in plan.columns[1:]])
        self.lanes = plan.columns[self.inner]
        self._masks: dict[tuple[int, int], Chunk] = {}
        self._tops: dict[int, Chunk] = {}

    def _chunks(self, alive: int) -> int:
        return self.plan.columns[max(alive, self.inner)] // self.lanes

    def _repeated(self, pattern: Chunk, period: int, lanes: int) -> Chunk:
        """The pattern at every `period` lanes."""
        while period < lanes:
            pattern |= pattern << period * self.lane
            period *= 2
        return pattern & _ones(lanes * self.lane)

    def _pairs(self, kind: int, chunks: int, least: int = 0) -> list[tuple[int, int]]:
        """Each chunk with `least` or more copies of the kind, and the chunk with one copy more.

        The last come first, so that a pass in place reads only what it has yet to change.
        """
        if kind < self.inner:
            return [(chunk, chunk) for chunk in range(chunks)]
        _, copies, _, _, stride = self.plan.kinds[kind]
        step = stride // self.lanes
        backwards = reversed(range(chunks))
        return [(c, c + step) for c in backwards if least <= c // step % (copies + 1) < copies]

    def _lift(self, chunk: Chunk, kind: int, least: int = 0) -> Chunk:
        """The same within a chunk: move each such lane to the lane with one copy more."""
        if kind >= self.inner:
            return chunk
        _, copies, _, _, stride = self.plan.kinds[kind]
        shift = stride * self.lane
        if (kind, least) not in self._masks:
            pattern = _ones(copies * shift) - _ones(least * shift)
            self._masks[kind, least] = self._repeated(pattern, stride * (copies + 1), self.lanes)
        return (chunk & self._masks[kind, least]) << shift

    def _larger(self, left: Chunk, right: Chunk, tops: Chunk) -> Chunk:
        """The maximum in each lane. A lane's top bit outlives a subtraction if left >= right."""
        excess = (left | tops) - right
        ahead = excess & tops
        return right + (excess & (ahead - (ahead >> (self.lane - 1))))

    def _unit(self, time: int, alive: int) -> list[Chunk]:
        """The row in which every entry stands for 1 / value_unit."""
        row = [mpz(1)]
        for k in range(alive):
            _, copies, _, _, stride = self.plan.kinds[k]
            factor, last = self.scale.kinds[k].factor(time), row[:]
            for _ in range(copies):
                if k < self.inner:
                    last = [last[0] * factor << stride * self.lane]
                    row[0] += last[0]
                else:
                    last = [chunk * factor for chunk in last]
                    row += last
        return row

    def _reward(self, kind: int, time: int) -> int:
        """The weight of the unit row in a start, but for the kind's survival."""
        multiple = self.scale.value_unit * self.scale.kinds[kind].service_unit
        return cleared(self.plan.kinds[kind].option.reward(time), multiple)

    def settled(self, time: int, alive: int) -> PackedValues:
        unit = self._unit(time, alive)
        row = [_ZERO] * len(unit)
        for k in range(alive):
            reward = self._reward(k, time) * self.scale.kinds[k].survival(time)
            for least in range(self.plan.kinds[k].copies):
                for without, within in self._pairs(k, len(unit), least):
                    row[within] += self._lift(unit[without] * reward, k, least)
        return [row[:] for _ in range(self.plan.rows)]

    def expire(self, table: PackedValues, now: int, then: int, alive: int) -> PackedValues:
        chunks = self._chunks(alive)
        for row in table:
            row += [_ZERO] * (chunks - len(row))
        for k, scaled in enumerate(self.scale.kinds[:alive]):
            if goes := (scaled.survival(now) - scaled.survival(then)) * scaled.service_unit:
                # One copy at a time, as in Pascal's triangle: together, a binomial expectation.
                for least in range(self.plan.kinds[k].copies):
                    for without, within in self._pairs(k, chunks, least):
                        for row in table:
                            row[within] += self._lift(row[without], k, least) * goes
        return table

    def decide(
        self, now: int, alive: int, starts: list[Start], wait: PackedValues | None
    ) -> PackedValues:
        plan, unit, chunks = self.plan, self._unit(now, alive), self._chunks(alive)
        lanes = plan.columns[min(alive, self.inner)]
        if lanes not in self._tops:
            self._tops[lanes] = self._repeated(mpz(1) << (self.lane - 1), 1, lanes)
        tops, full = self._tops[lanes], _ones(lanes * self.lane)
        best = [row[:] for row in wait or [[_ZERO] * chunks] * plan.rows]

        def clear(kind: int) -> None:
            """Zero the states in which the kind can be started."""
            others = ~self._lift(full, kind)
            for _, within in self._pairs(kind, chunks):
                for row in plan.moves[kind]:
                    best[row][within] &= others

        if wait and not plan.idle:
            for k, _ in starts:
                clear(k)
        for k, tables in starts:
            if plan.rank:
                clear(k)
            scaled = self.scale.kinds[k]
            survival = scaled.survival(now)
            reward = self._reward(k, now) * survival
            terms = [(m * survival, t) for m, t in zip(scaled.masses, tables, strict=True) if t]
            for without, within in self._pairs(k, chunks):
                earned = unit[without] * reward
                for row, after in plan.moves[k].items():
                    worth = earned
                    for mass, table in terms:
                        worth = worth + table[after][without] * mass
                    best[row][within] = self._larger(self._lift(worth, k), best[row][within], tops)
        return best

    def release(self, table: PackedValues) -> None:
        pass

    def value(self, table: PackedValues) -> Fraction:
        kinds = zip(self.scale.kinds, self.plan.kinds, strict=True)
        unit = prod(scaled.factor(1) ** kind.copies for scaled, kind in kinds)
        entry = table[-1][-1] >> (self.lanes - 1) * self.lane
        return Fraction(int(entry), unit * self.scale.value_unit)


def _ones(bits: int) -> Chunk:
    return (mpz(1) << bits) - 1
