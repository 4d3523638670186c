"""The wanted columns of a table, once read, and their cells as numbers.

A form that has one meaning is read. One that has two is refused, with its line and the fix.
"""

import re
import warnings
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from ssx_verify.files.numbers import CellNumber, is_missing, read_duration, read_number
from ssx_verify.files.units import SECONDS_IN, unit_in
from ssx_verify.model.errors import InputError, Note
from ssx_verify.model.rationals import quote

_HOURS_AND_MINUTES = re.compile(r"\bhh?:mm\b(?!:)", re.IGNORECASE)


@dataclass
class Columns:
    """Headers and trimmed cells, by role; each row's line; and the rows left out, by reason.

    `line_word` is how a message names a line: "line", or "sheet 'Calls', row".
    """

    headers: dict[str, str]
    cells: dict[str, list[str]]
    line_word: str
    comma_separated: bool
    lines: list[int] = field(default_factory=list)
    left_out: Counter[str] = field(default_factory=Counter)

    def place(self, role: str, row: int) -> str:
        return f"{self.line_word} {self.lines[row]}, column {quote(self.headers[role])}"

    def error(self, role: str, row: int, cause: str) -> InputError:
        return InputError(f"{self.place(role, row)}: {cause}")

    def refuse(self, role: str, cell: str, cause: str) -> InputError:
        """An error at the first row that holds this cell."""
        return self.error(role, self.cells[role].index(cell), f"{quote(cell)} {cause}")

    def numbers(self, units: Mapping[str, Sequence[str]]) -> dict[str, list[float | None]]:
        """The named columns as numbers that are not negative, with None for "", "n/a" and so on.

        A column may carry one of its `units`, such as "$"; one in "s" may hold durations or
        any unit of time, and comes back in seconds. Whether "1,234" has a decimal comma is settled
        by the other numbers in these columns.
        """
        readings = {role: self._readings(role, allowed) for role, allowed in units.items()}
        marks_in_use = {
            mark
            for column in readings.values()
            for reading in column.values()
            for mark in reading.values
            if len(reading.values) == 1
        }
        numbers = {}
        for role, column in readings.items():
            value_of = {
                cell: self._choose(role, cell, reading.values, marks_in_use)
                for cell, reading in column.items()
            }
            if "s" in units[role]:
                value_of = self._in_seconds(role, column, value_of)
            numbers[role] = [value_of.get(cell) for cell in self.cells[role]]
        return numbers

    def _in_seconds(
        self, role: str, column: Mapping[str, CellNumber], values: dict[str, float]
    ) -> dict[str, float]:
        """A bare number is in the header's unit, or else in seconds."""
        header = self.headers[role]
        unit = unit_in(header) or "s"
        plain = [cell for cell, reading in column.items() if not reading.unit and ":" not in cell]
        written = next(
            (cell for cell, reading in column.items() if reading.unit in SECONDS_IN), None
        )
        in_cells = SECONDS_IN[column[written].unit] if written else SECONDS_IN[unit]
        if in_cells != SECONDS_IN[unit] and (doubtful := [c for c in plain if values[c]]):
            raise self.refuse(role, doubtful[0], f"has no unit, but {quote(written)} has one")
        if plain and SECONDS_IN[unit] != 1:
            example = f"{plain[0]} is {values[plain[0]] * in_cells:g} s"
            message = f"column {quote(header)} is read in {unit}, as its header says: {example}"
            warnings.warn(message, Note, stacklevel=2)
        # Rounded, so that 0.1 min is 6 s and not a little more.
        return {c: v if ":" in c else float(f"{v * in_cells:.15g}") for c, v in values.items()}

    def _readings(self, role: str, allowed: Sequence[str]) -> dict[str, CellNumber]:
        """The reading of each distinct cell that is not missing."""
        in_hours = bool(_HOURS_AND_MINUTES.search(self.headers[role]))
        allowed = [*allowed, *SECONDS_IN] if "s" in allowed else allowed
        column = {}
        for cell in dict.fromkeys(self.cells[role]):
            if is_missing(cell):
                continue
            duration = read_duration(cell, in_hours) if "s" in allowed else None
            reading = duration or read_number(cell)
            if not reading or reading.unit not in ("", *allowed):
                raise self.refuse(role, cell, "is not a number that this column can hold")
            if min(reading.values.values()) < 0:
                raise self.refuse(role, cell, "is negative")
            column[cell] = reading
        self._require_one_unit(role, column)
        if not in_hours:
            self._note_minutes_and_seconds(role, column)
        return column

    def _require_one_unit(self, role: str, column: Mapping[str, CellNumber]) -> None:
        first = next((cell for cell, reading in column.items() if reading.unit), None)
        if first is None:
            return
        unit = column[first].unit
        for cell, reading in column.items():
            # Beside 85%, a bare 0.85 may be the same number, or a hundredth of it.
            may_be_a_share = unit == "%" and 0 < min(reading.values.values()) <= 1
            if reading.unit != unit and (reading.unit or may_be_a_share):
                raise self.refuse(role, cell, f"is not in the unit of {quote(first)}; use one")

    def _note_minutes_and_seconds(self, role: str, column: Mapping[str, CellNumber]) -> None:
        for cell, reading in column.items():
            if cell.count(":") == 1 and (seconds := reading.values["."]):
                warnings.warn(
                    f"{self.place(role, self.cells[role].index(cell))}: {quote(cell)} and its like "
                    f"are read as m:ss, so {seconds:g} s; if they are h:mm, put that in the header",
                    Note,
                    stacklevel=2,
                )
                return

    def _choose(self, role: str, cell: str, values: dict[str, float], marks: set[str]) -> float:
        """The cell's one value, given the decimal marks that other cells must have."""
        low, high = min(values.values()), max(values.values())
        if low == high:
            return low
        if len(marks) == 1:
            (mark,) = marks
            return values[mark]
        if not marks and self.comma_separated and "." in cell:
            return values["."]
        advice = "write it without a thousands separator, or with another number of decimals"
        raise self.refuse(role, cell, f"may mean {low:g} or {high:g}; {advice}")
