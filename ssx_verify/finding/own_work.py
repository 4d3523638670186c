"""The work of a user's own code, which charges no meter by itself.

A claim may loop over all orders of its options, so its lines must be counted, or it would run away
as instances grow. Counting is slow. So it is done once for each size, and now and then again.
That count is charged for the other cases of the size.

A count must not depend on what the process did before. So the lines of libraries, which keep
caches, are left out; the user's own caches start empty; and garbage is not collected meanwhile.
"""

import gc
import sys
from collections.abc import Callable
from functools import _lru_cache_wrapper
from math import inf
from pathlib import Path
from types import FrameType
from typing import Any

from reference.work import spend
from ssx_verify.claims.cases import Case
from ssx_verify.claims.claims import Claim
from ssx_verify.claims.judging import Judgement
from ssx_verify.finding.space import latest_time
from ssx_verify.model.work import metered, room_left

LINES_PER_STEP = 2
RECOUNT_AFTER = 25  # calls, since the size alone need not decide the work
NEGLIGIBLE_STEPS = 100  # a count this low serves for every smaller size too
FEW_STEPS = 10  # and this low, for somewhat larger ones


Size = tuple[int, int]  # the options, coarsely if they are many; and the bits of the latest time


def _serves(counted: Size, steps: int, size: Size) -> bool:
    """Whether the count at one size can stand for another."""
    options, bits = counted
    if steps <= FEW_STEPS:
        options, bits = options * 3 // 2 if options > 12 else options, bits + 3
    return steps < NEGLIGIBLE_STEPS and options >= size[0] and bits >= size[1]


class OwnWork:
    def __init__(self, claim: Claim) -> None:
        self._claim = claim
        self._steps: dict[Size, int] = {}
        self.overhead = 0  # the work of counting, which about doubles a call's
        self._uncounted = 0
        self._folder = Path(claim.file).resolve().parent
        for held in list(claim.function.__globals__.values()):
            if isinstance(held, _lru_cache_wrapper) and not claim.in_ledger:
                code = getattr(held.__wrapped__, "__code__", None)
                if code and self._is_own(code.co_filename):
                    held.cache_clear()

    def _is_own(self, file: str) -> bool:
        """Whether it is the claim's file, or one beside it."""
        is_beside = file.endswith(".py") and Path(file).parent == self._folder
        return file == self._claim.file or is_beside

    def charged(self, case: Case, call: Callable[[], Judgement]) -> Judgement:
        if self._claim.in_ledger or case.instance is None:
            return call()
        options = len(case.instance)
        size = min(options, 12 + options // 4), latest_time(case.instance).bit_length()
        known = self._known(size)
        self._uncounted += 1
        if known is not None and self._uncounted < RECOUNT_AFTER:
            spend(known)
            return call()
        found, steps = self._counted(call)
        if known is not None:  # the calls since the last recount may have been as costly
            self.overhead += max(0, steps - known - NEGLIGIBLE_STEPS) * RECOUNT_AFTER // 2
            self._uncounted = 0
        # Where a premise fails, the claim may have stopped early.
        if found.comparisons or steps > NEGLIGIBLE_STEPS:
            self._steps[size] = steps
        spend(steps)
        return found

    def _known(self, size: Size) -> int | None:
        if size in self._steps:
            return self._steps[size]
        serving = (n for counted, n in self._steps.items() if _serves(counted, n, size))
        return min(serving, default=None)

    def _counted(self, call: Callable[[], Judgement]) -> tuple[Judgement, int]:
        lines, most = 0, room_left() * LINES_PER_STEP
        is_own: dict[str, bool] = {}

        def on_line(frame: FrameType, event: str, argument: object) -> Any:
            nonlocal lines
            lines += 1
            if lines > most and event == "line":
                spend(lines // LINES_PER_STEP + 1)  # which raises
            return on_line

        def on_call(frame: FrameType, event: str, argument: object) -> Any:
            file = frame.f_code.co_filename
            if file not in is_own:
                is_own[file] = self._is_own(file)
            return on_line if is_own[file] else None

        previous, was_collecting = sys.gettrace(), gc.isenabled()
        gc.disable()
        with metered(inf) as meter:
            sys.settrace(on_call)
            try:
                return call(), lines // LINES_PER_STEP
            finally:
                sys.settrace(previous)
                if was_collecting:
                    gc.enable()
                self.overhead += meter.done + lines // LINES_PER_STEP
