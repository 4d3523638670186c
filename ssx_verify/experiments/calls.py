"""A call log: each caller's class, wait and service, read from a table."""

import re
import warnings
from collections import Counter
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from unicodedata import normalize

import numpy as np

from ssx_verify.compute.engines.float_lp import Floats, Ints
from ssx_verify.experiments.outcomes import HUNG_UP, IGNORE, PHANTOM, SERVED, read_outcomes
from ssx_verify.files.columns import Columns
from ssx_verify.files.console import shell_command
from ssx_verify.files.documents import at
from ssx_verify.files.headers import Role
from ssx_verify.files.numbers import MISSING
from ssx_verify.files.tables import read_table
from ssx_verify.files.text import FilePath
from ssx_verify.files.units import SECONDS_IN, unit_in
from ssx_verify.model.errors import InputError, Note
from ssx_verify.model.rationals import quote
from ssx_verify.model.work import afford

LONGEST_SECONDS = 1800  # a longer service or patience counts as this long
MOST_CLASSES = 100
ROLES = {
    "class": Role(("priority", "class"), ("topic", "type", "category", "segment", "skill", "tier")),
    "wait": Role(("q_time", "wait"), ("speed of answer", "queue", "delay", "ring", "hold")),
    "service": Role(("ser_time", "service"), ("talk", "handle", "duration", "length")),
    "outcome": Role(("outcome",), ("answered", "abandon", "status", "result", "disposition")),
}
_MAYBE_MINUTES = re.compile(r"(?<![a-z])(min|hr|hour)(?![a-z])", re.IGNORECASE)


@dataclass(frozen=True)
class Log:
    """The calls that count. Times are seconds; `service` is NaN for a caller who hung up."""

    names: list[str]
    class_of: Ints
    wait: Floats
    service: Floats
    left_out: Counter[str]


def read_log(
    path: FilePath,
    headers: Mapping[str, str] | None = None,
    outcomes: Mapping[str, str] | None = None,
    sheet: str | None = None,
) -> Log:
    """As in the paper's counts, phantom calls and hang-ups that never queued are left out."""
    columns = read_table(path, ROLES, headers, sheet)
    with at(path):
        times = columns.numbers({"wait": ["s"], "service": ["s"]})
        wait, service = (np.array(times[role], dtype=float) for role in ("wait", "service"))
        outcome = np.array(read_outcomes(columns, outcomes or {}), dtype=object)
        served, hung_up = outcome == SERVED, outcome == HUNG_UP
        kept = served | (hung_up & (wait != 0))
        names, class_of = _classes(columns)
        gaps = {
            "class": kept & (class_of < 0),
            "wait": kept & np.isnan(wait),
            "service": served & np.isnan(service),
        }
        for role, rows in gaps.items():
            if rows.any():
                raise _gap_error(columns, role, np.flatnonzero(rows).tolist(), hung_up[rows].all())
        if not kept.any():
            raise InputError("no call was served, or hung up after queueing")
        _note_doubtful_unit(columns, "wait", wait[kept])
        _note_doubtful_unit(columns, "service", service[served])
    left_out = columns.left_out + Counter(
        {
            "a phantom call": int((outcome == PHANTOM).sum()),
            "hung up without queueing": int((hung_up & ~kept).sum()),
            "an ignored outcome": int((outcome == IGNORE).sum()),
        }
    )
    return Log(names, class_of[kept], wait[kept], np.where(served, service, np.nan)[kept], left_out)


def _gap_error(columns: Columns, role: str, rows: list[int], all_hung_up: bool) -> InputError:
    """Such calls are not left out, since that would bend the fit: most are hang-ups."""
    cell = columns.cells[role][rows[0]]
    cause = f"{quote(cell)} marks a missing cell" if cell else "the cell is empty"
    cause += f", but the fit needs it (calls like this: {len(rows):,})"
    if all_hung_up:
        words = dict.fromkeys(columns.cells["outcome"][row] for row in rows)
        flags = [part for word in words for part in ("--outcome", f"{word}={IGNORE}")]
        cause += (
            f". These callers hung up. Give their {role}, or leave out every such hang-up with "
            f"{shell_command(flags)}; the fit then overstates patience"
        )
    return columns.error(role, rows[0], cause)


def _note_doubtful_unit(columns: Columns, role: str, seconds: Floats) -> None:
    header, positive = columns.headers[role], seconds[seconds > 0]
    if not len(positive) or SECONDS_IN[unit_in(header) or "s"] != 1:
        return
    has_durations = any(":" in cell for cell in set(columns.cells[role]))
    if np.median(positive) > LONGEST_SECONDS:
        doubt = "most times are over 30 minutes"
        if has_durations:
            doubt += "; a spreadsheet takes a typed 2:10 for 2 hours and 10 minutes"
    elif has_durations:
        return
    elif unit := _MAYBE_MINUTES.search(header):
        doubt = f"the header says {quote(unit[0])}"
    elif positive.max() < 1:
        doubt = "every time is under 1; a spreadsheet's unformatted times are in days"
    else:
        return
    warnings.warn(f"column {quote(header)} is read as seconds, but {doubt}", Note, stacklevel=2)


def _classes(columns: Columns) -> tuple[list[str], Ints]:
    """The names, in order, and each row's place among them: -1 for a missing cell."""
    name_of: dict[str, str] = {}
    spellings: dict[str, str] = {}  # a name without case or extra spaces -> as first written
    for cell in dict.fromkeys(columns.cells["class"]):
        if cell.casefold() in ("", "inf") or MISSING.fullmatch(cell):
            continue
        name_of[cell] = name = _class_name(cell)
        first = spellings.setdefault(" ".join(normalize("NFKC", name).casefold().split()), name)
        if first != name:
            raise columns.refuse("class", cell, f"may or may not be the class {quote(first)}")
    names = sorted(spellings.values())
    afford(len(names), MOST_CLASSES, f"column {quote(columns.headers['class'])}", "classes")
    places = {cell: names.index(name) for cell, name in name_of.items()}
    return names, np.array([places.get(cell, -1) for cell in columns.cells["class"]])


def _class_name(cell: str) -> str:
    """A spreadsheet may write the class 2 as 2.00 or 2E+00."""
    with suppress(ValueError):
        if (number := float(cell.replace(",", "."))).is_integer() and abs(number) < 10**9:
            return str(int(number))
    return normalize("NFC", str(cell))
