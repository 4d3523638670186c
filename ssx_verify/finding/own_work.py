"""The work of a claim's own code, which charges no meter by itself.

A claim may loop over all orders of its options, and would then run away as instances grow. A clock
could stop it, but the report would differ from run to run. So its lines are counted, by a trace
function. That is slow, so it is done once for each size, and now and then again; the other cases
of the size are charged that count.

A count must not depend on what the process did before. So the lines of libraries, which keep
caches, are left out; the claim's own caches start empty; and garbage is not collected meanwhile.
"""

import gc
import sys
from collections.abc import Callable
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
FEW_STEPS = 100  # a count this low also serves for smaller cases


class OwnWork:
    def __init__(self, claim: Claim, judge: Callable[[Case], Judgement]) -> None:
        self._judge, self._folder = judge, Path(claim.file).resolve().parent
        self._steps: dict[tuple[int, int], int] = {}  # by the size of the case
        self._uncounted, self._recount_after = 0, RECOUNT_AFTER
        self._is_own: dict[str, bool] = {claim.file: True}  # or a file beside it
        for held in list(claim.function.__globals__.values()):
            if type(held).__module__ == "functools" and hasattr(held, "cache_clear"):
                code = getattr(held.__wrapped__, "__code__", None)
                if code and self._owns(code.co_filename):
                    held.cache_clear()

    def _owns(self, file: str) -> bool:
        if file not in self._is_own:
            self._is_own[file] = file.endswith(".py") and Path(file).parent == self._folder
        return self._is_own[file]

    def judge(self, case: Case) -> Judgement:
        """Call the claim, and charge the running meters for its own lines."""
        if case.instance is None:
            return self._judge(case)
        count = len(case.instance)
        options, bits = size = min(count, 12 + count // 4), latest_time(case.instance).bit_length()
        larger = (n for (o, b), n in self._steps.items() if o >= options and b >= bits)
        known = self._steps.get(size, next((n for n in larger if n < FEW_STEPS), None))
        self._uncounted += 1
        if known is not None and self._uncounted < self._recount_after:
            spend(known)
            return self._judge(case)
        found, steps = self._counted(case, known)
        if found.comparisons or steps > FEW_STEPS:  # or a failed premise may have ended it early
            self._steps[size] = steps
        if known is not None:
            self._uncounted = 0
        spend(steps)
        return found

    def _counted(self, case: Case, known: int | None) -> tuple[Judgement, int]:
        lines, most = 0, room_left() * LINES_PER_STEP
        is_own = self._is_own  # looked up first, since every call of the process comes here

        def on_line(frame: FrameType, event: str, argument: object) -> Any:
            nonlocal lines
            lines += 1
            if lines > most and event == "line":
                spend(int(room_left()))  # this much was done, and only the rest is refused
                spend(1)  # which raises
            return on_line

        def on_call(frame: FrameType, event: str, argument: object) -> Any:
            file = frame.f_code.co_filename
            return on_line if is_own.get(file, True) and self._owns(file) else None

        previous, was_collecting = sys.gettrace(), gc.isenabled()
        gc.disable()
        sys.settrace(on_call)
        try:
            with metered(inf) as ours:
                return self._judge(case), lines // LINES_PER_STEP
        finally:
            sys.settrace(previous)
            if known is not None and lines / LINES_PER_STEP > 4 * (known + FEW_STEPS + ours.spent):
                self._recount_after = 0  # the size does not decide its work, so count every call
            if was_collecting:
                gc.enable()
