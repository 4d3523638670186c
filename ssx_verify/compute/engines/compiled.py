"""Float tables over subsets, swept by compiled loops on every core.

For plans with one row and one copy of each kind. A table is its offset in one flat pool.
"""

from collections.abc import Callable
from concurrent.futures import Executor

import numpy as np

from ssx_verify.compute.engines import kernels
from ssx_verify.compute.engines.floats import Weights
from ssx_verify.compute.engines.kernels import BLOCK, LINE, Array
from ssx_verify.compute.engines.plan import Plan
from ssx_verify.compute.engines.sweep import Start

STAGGER = 17 * LINE  # between tables, lest their blocks compete for the same lines of the cache
PASSES_AT_ONCE = 5  # so that a group of 2^5 blocks stays in the second-level cache
LEAST_SHARED = 32  # a thread is worth waking for this many blocks


class Compiled:
    def __init__(self, plan: Plan, threads: Executor, cores: int) -> None:
        self.plan, self.weights = plan, Weights(plan)
        self._threads, self._cores = threads, cores
        slot = self._width(len(plan.kinds)) + STAGGER
        self._pool = np.zeros(plan.tables_at_once * slot + LINE)
        aligned = -self._pool.ctypes.data // self._pool.itemsize % LINE
        self._free = [aligned + index * slot for index in range(plan.tables_at_once)]
        tables = [kind.option.expiry.table for kind in plan.kinds]
        self._safe_until = [table[0][0] if table else 0 for table in tables]
        self._widths: dict[int, int] = {}

    def _width(self, alive: int) -> int:
        # A short table fills a whole block, in which the bits of expired options change nothing.
        return max(BLOCK, self.plan.columns[alive])

    def _take(self, alive: int) -> int:
        slot = self._free.pop()
        self._widths[slot] = self._width(alive)
        return slot

    def _share(
        self, kernel: Callable[..., None], pieces: Array, blocks: int, *given: object
    ) -> None:
        """Run the kernel on the pieces, which have `blocks` blocks in all."""
        own, *others = np.array_split(pieces, max(1, min(self._cores, blocks // LEAST_SHARED)))
        futures = [self._threads.submit(kernel, self._pool, *given, part) for part in others]
        kernel(self._pool, *given, own)
        for future, part in zip(futures, others, strict=True):
            # On a busy machine, a thread that has yet to start is not worth the wait.
            if future.cancel():
                kernel(self._pool, *given, part)
            else:
                future.result()

    def _reachable(self, alive: int, time: int, starts: int) -> Array:
        """The blocks that can occur after at most so many starts: an option that cannot have
        expired by `time` is missing only if it was started."""
        blocks = np.arange(self._width(alive) // BLOCK)
        safe = sum(2**k for k in range(alive) if time < self._safe_until[k])
        return blocks[np.bitwise_count(~blocks & safe // BLOCK) <= min(starts, 64)]

    def settled(self, time: int, alive: int) -> int:
        slot = self._take(alive)
        table = self._pool[slot:]
        for k in range(self._widths[slot].bit_length() - 1):
            reward = self.weights.reward(k, time) if k < alive else 0.0
            np.add(table[: 2**k], reward, out=table[2**k : 2 ** (k + 1)])
        return slot

    def expire(self, table: int, now: int, then: int, alive: int) -> int:
        entries, narrow, width = self._pool[table:], self._widths[table], self._width(alive)
        # The options beyond the narrow table surely expire, so their entries are copies.
        entries[narrow:width].reshape(-1, narrow)[:] = entries[:narrow]
        self._widths[table] = width
        passes = [p for p in self.weights.expiries(now, then, alive) if 2 ** p[0] < narrow]
        blocks = self._reachable(alive, then, now)
        for first in range(0, len(passes), PASSES_AT_ONCE):
            kinds, stays, goes = map(np.array, zip(*passes[first:][:PASSES_AT_ONCE], strict=True))
            bits, corners = 2**kinds, [0]
            for bit in bits[bits >= BLOCK]:
                corners += [corner + bit for corner in corners]
            given = table, bits, stays, goes, np.array(corners)
            groups = blocks[blocks & corners[-1] // BLOCK == 0]
            self._share(kernels.expire, groups, len(blocks), *given)
        return table

    def decide(self, now: int, alive: int, starts: list[Start], wait: int | None) -> int:
        out, blocks = self._take(alive), self._reachable(alive, now, now - 1)
        bits, rewards, terms = [], [], []
        for k, tables in starts:
            own = [
                (t, m) for t, m in zip(tables, self.weights.masses[k], strict=True) if t is not None
            ]
            lines = max(1, -(-len(own) // 3))
            # Padding has no weight, and reads a table that is in the cache anyway.
            terms += own + [(own[0][0] if own else out, 0.0)] * (3 * lines - len(own))
            bits += [2**k] * lines
            rewards += [-1.0] * (lines - 1) + [self.weights.reward(k, now)]
        self._share(
            kernels.decide,
            blocks,
            len(blocks),
            out,
            -1 if wait is None else wait,
            0 if self.plan.idle else sum(2**k for k, _ in starts),
            0.0 if self.plan.rank else 1.0,
            np.array(bits, np.int64),
            np.array(rewards, np.float64),
            np.array([slot for slot, _ in terms], np.int64).reshape(-1, 3),
            np.array([mass for _, mass in terms], np.float64).reshape(-1, 3),
        )
        return out

    def release(self, table: int) -> None:
        self._free.append(table)

    def value(self, table: int) -> float:
        return float(self._pool[table + self.plan.columns[-1] - 1])
