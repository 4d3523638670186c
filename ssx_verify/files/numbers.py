"""One cell of a table as a number, in the ways that people and spreadsheets write one."""

import re
from math import isfinite
from typing import NamedTuple

DECIMAL_MARKS = ".,"
# What programs put in a cell that has no value, Excel's errors such as #DIV/0! included.
MISSING = re.compile(r"n/?a|nan|null|none|[-?]|#.*[!?]|#n/a", re.IGNORECASE)
# What people put there. As a name, some of these may be meant.
_NOT_GIVEN = re.compile(r"[-\u2013\u2014]*|n\.a\.?|<na>|unknown|tbd|missing|not available")

_GROUPING = " '\u2019\u00a0\u202f"
_UNIT = r"\s*([^\d\s.,+-]*)\s*"
_NUMBER = re.compile(rf"([+-]?){_UNIT}([\d.,]++(?:[{_GROUPING}][\d.,]++)*+)([eE][+-]?\d+)?{_UNIT}")
_WHOLE_AND_DECIMALS = {
    mark: re.compile(rf"(\d*|[1-9]\d{{0,2}}(?:[{other}{_GROUPING}]\d{{3}})+)(?:[{mark}](\d*))?")
    for mark, other in (".,", ",.")
}
_DURATION = re.compile(r"(\d{1,6})(?::([0-5]\d))?:([0-5]\d(?:[.,]\d{1,9})?)")
_LONGEST_NUMBER = 100


class StoredNumber(str):
    """A workbook's number, written out. Its point is a decimal point for certain, so it does not
    equal the same characters typed as text."""

    __hash__ = str.__hash__

    def __eq__(self, other: object) -> bool:
        return isinstance(other, StoredNumber) and str(self) == str(other)


class CellNumber(NamedTuple):
    """`values` has the number under each decimal mark with which the cell is one."""

    unit: str
    values: dict[str, float]


def is_missing(cell: str) -> bool:
    return bool(MISSING.fullmatch(cell) or _NOT_GIVEN.fullmatch(cell.casefold()))


def read_duration(cell: str, two_parts_are_hours: bool = False) -> CellNumber | None:
    """The seconds in h:mm:ss, or in m:ss unless told that two parts are h:mm."""
    if not (parts := _DURATION.fullmatch(cell)):
        return None
    seconds = 0.0
    for part in filter(None, parts.groups()):
        seconds = 60 * seconds + float(part.replace(",", "."))
    if two_parts_are_hours and cell.count(":") == 1:
        seconds *= 60
    return CellNumber("", dict.fromkeys(DECIMAL_MARKS, seconds))


def read_number(cell: str) -> CellNumber | None:
    """A number, with a unit before or after it if there is one: "$1,200", "0,5 s", "8.5E1"."""
    if len(cell) >= _LONGEST_NUMBER or not (
        parts := _NUMBER.fullmatch(cell.replace("\u2212", "-"))
    ):
        return None
    sign, unit_before, figure, exponent, unit_after = parts.groups("")
    digits = re.sub(r"\D", "", figure)
    if not (digits and digits.isascii()):
        return None
    values = {}
    for mark, pattern in _WHOLE_AND_DECIMALS.items():
        if match := pattern.fullmatch(figure):
            whole, decimals = re.sub(r"\D", "", match[1]), match[2]
            value = float(f"{sign}{whole or 0}.{decimals or 0}{exponent}")
            if isfinite(value):
                values[mark] = value
    if not values:
        return None
    if isinstance(cell, StoredNumber):
        values = dict.fromkeys(DECIMAL_MARKS, values["."])
    return CellNumber((unit_before + unit_after).casefold(), values)
