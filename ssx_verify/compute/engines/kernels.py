"""The inner loops of `compiled`, for Numba. A column's bits say which options remain.

All tables lie in one flat `pool`, and are worked on in blocks that fit the first-level cache. A
high bit pairs whole runs of entries. A low bit pairs neighbours, so there a mask keeps the loop
contiguous. Indices are unsigned, since a test for negative ones would stop a loop vectorising.
"""

from typing import Any

import numpy as np
from numba.extending import register_jitable
from numpy import uint64

from ssx_verify.compute.engines.jit import SETTINGS, jit

Array = Any

BLOCK = 1024
RUN = 64
LINE = 8  # entries in a cache line


@register_jitable(**SETTINGS)  # type: ignore[untyped-decorator]
def _aligned(size: int) -> Array:
    """Zeros that start at a cache line."""
    zeros = np.zeros(size + LINE)
    return zeros[LINE - np.int64(zeros.ctypes.data) // 8 % LINE :]


@register_jitable(**SETTINGS)  # type: ignore[untyped-decorator]
def _mix(pool: Array, tables: tuple[int, ...], weights: tuple[float, ...], column: int) -> Any:
    return (
        weights[0] * pool[uint64(tables[0] + column)]
        + weights[1] * pool[uint64(tables[1] + column)]
        + weights[2] * pool[uint64(tables[2] + column)]
    )


@jit
def expire(
    pool: Array, table: int, bits: Array, stays: Array, goes: Array, corners: Array, groups: Array
) -> None:
    """One pass for each bit, on these groups of blocks.

    A group is closed under the passes: its blocks lie at the offsets in `corners` from its first.
    """
    before = _aligned(RUN + BLOCK)
    for group in groups:
        for p, bit in enumerate(bits):
            stay, go = stays[p], goes[p]
            for corner in corners:
                at = table + group * BLOCK + corner
                if bit < RUN:
                    for i in range(BLOCK):
                        before[RUN + i] = pool[uint64(at + i)]
                    for i in range(BLOCK):
                        old = before[RUN + i]
                        new = stay * old + go * before[uint64(RUN - bit + i)]
                        pool[uint64(at + i)] = new if i & bit else old
                elif bit < BLOCK or corner & bit:
                    for run in range(0, BLOCK, RUN):
                        if (corner + run) & bit:
                            within, without = uint64(at + run), uint64(at + run - bit)
                            for i in range(RUN):
                                kept = stay * pool[within + uint64(i)]
                                pool[within + uint64(i)] = kept + go * pool[without + uint64(i)]


@jit
def decide(
    pool: Array,
    out: int,
    wait: int,
    blocking: int,
    keep: float,
    bits: Array,
    rewards: Array,
    tables: Array,
    masses: Array,
    blocks: Array,
) -> None:
    """Fill these blocks of the table at `out`.

    It begins as the table at `wait`, where no bit of `blocking` is set. Each line of `tables` and
    `masses` is three terms of a start. A start's last line has its reward, and the others have -1.
    With `keep` 1 the best start wins, and with 0 the last.
    """
    best, partial = _aligned(BLOCK + RUN), _aligned(BLOCK)
    for block in blocks:
        at = block * BLOCK
        for i in range(BLOCK):
            best[i] = 0.0
        if wait >= 0:
            for i in range(BLOCK):
                best[i] = 0.0 if (at + i) & blocking else pool[uint64(wait + at + i)]
        for line, bit in enumerate(bits):
            if bit >= BLOCK and not at & bit:
                continue
            reward, sources = rewards[line], (tables[line, 0], tables[line, 1], tables[line, 2])
            weights = masses[line, 0], masses[line, 1], masses[line, 2]
            source = at if bit < BLOCK else at - bit
            if reward < 0 or (line and rewards[line - 1] < 0):
                for i in range(BLOCK):
                    partial[i] += _mix(pool, sources, weights, source + i)
                if reward >= 0:
                    inner = bit % BLOCK
                    for i in range(BLOCK - inner):
                        old = best[uint64(i + inner)]
                        new = max(old * keep, reward + partial[i])
                        best[uint64(i + inner)] = old if i & inner else new
                    partial[:] = 0.0
            elif bit < RUN:
                for i in range(BLOCK):
                    old = best[uint64(i + bit)]
                    new = max(old * keep, reward + _mix(pool, sources, weights, at + i))
                    best[uint64(i + bit)] = old if i & bit else new
            else:
                for run in range(0, BLOCK, RUN):
                    if (at + run) & bit:
                        for i in range(RUN):
                            new = reward + _mix(pool, sources, weights, at + run - bit + i)
                            best[uint64(run + i)] = max(best[uint64(run + i)] * keep, new)
        for i in range(BLOCK):
            pool[uint64(out + at + i)] = best[i]
