"""The one reader of tables: delimited text as spreadsheets and people save it.

A form that has one meaning is read. One that has two is refused, with its line and the fix.
"""

import csv
import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice
from math import isfinite

from reference.errors import InputError, afford
from reference.rationals import quote
from ssx_verify.files.documents import at, suggest
from ssx_verify.files.text import FilePath, read_text

MOST_ROWS = 2_000_000
MOST_TITLE_LINES = 50
DELIMITERS = "\t,;|"

_GROUPING = " '\u2019\u00a0\u202f"
_UNIT = r"\s*([^\d\s.,+-]*)\s*"
_NUMBER = re.compile(rf"([+-]?){_UNIT}([\d.,]++(?:[{_GROUPING}][\d.,]++)*+)([eE][+-]?\d+)?{_UNIT}")
_READINGS = {
    point: re.compile(rf"(\d*|[1-9]\d{{0,2}}(?:[{group}{_GROUPING}]\d{{3}})+)(?:[{point}](\d*))?")
    for point, group in (".,", ",.")
}
_CLOCK = re.compile(r"(\d{1,6}):([0-5]\d):([0-5]\d)")


@dataclass
class Table:
    """The wanted columns as trimmed text, by role; each row's line; and the rows left out."""

    delimiter: str
    headers: dict[str, str]
    cells: dict[str, list[str]]
    lines: list[int] = field(default_factory=list)
    left_out: Counter[str] = field(default_factory=Counter)

    def error(self, role: str, row: int, cause: str) -> InputError:
        return InputError(f"line {self.lines[row]}, column {quote(self.headers[role])}: {cause}")

    def refuse(self, role: str, cell: str, cause: str) -> InputError:
        """An error at the first row that holds this cell."""
        return self.error(role, self.cells[role].index(cell), f"{quote(cell)} {cause}")

    def numbers(self, units: Mapping[str, Sequence[str]]) -> dict[str, list[float | None]]:
        """The named columns as numbers that are not negative, with None for an empty cell.

        A column may carry one of its `units`, such as "$". Whether "1,234" has a decimal comma is
        settled by the other numbers in these columns.
        """
        readings = {role: self._readings(role, allowed) for role, allowed in units.items()}
        telling = (r for column in readings.values() for r in column.values() if len(r) == 1)
        points = {point for reading in telling for point in reading}
        columns = {}
        for role, column in readings.items():
            settled = {cell: self._settle(role, cell, r, points) for cell, r in column.items()}
            columns[role] = [settled.get(cell) for cell in self.cells[role]]
        return columns

    def _readings(self, role: str, allowed: Sequence[str]) -> dict[str, dict[str, float]]:
        """For each distinct cell, its value under each decimal mark with which it is a number."""
        column: dict[str, dict[str, float]] = {}
        used: dict[str, str] = {}  # unit -> its first cell
        for cell in filter(None, dict.fromkeys(self.cells[role])):
            unit, column[cell] = _read_number(cell, clock="s" in allowed)
            if not column[cell] or (unit and unit not in allowed):
                raise self.refuse(role, cell, "is not a number that this column can hold")
            if min(column[cell].values()) < 0:
                raise self.refuse(role, cell, "is negative")
            used.setdefault(unit, cell)
        marked = [cell for unit, cell in used.items() if unit]
        # Beside 85%, a bare 0.85 may be the same number, or a hundredth of it.
        bare = [
            c
            for c, r in column.items()
            if "%" in used and "%" not in c and 0 < min(r.values()) <= 1
        ]
        if clash := marked[1:] + bare:
            raise self.refuse(role, clash[0], f"is not in the unit of {quote(marked[0])}; use one")
        return column

    def _settle(self, role: str, cell: str, reading: dict[str, float], points: set[str]) -> float:
        if len(set(reading.values())) == 1:
            return next(iter(reading.values()))
        if len(points) == 1:
            return reading[next(iter(points))]
        if not points and self.delimiter == "," and "." in cell:
            return reading["."]
        low, high = sorted(reading.values())
        advice = "write it without a thousands separator, or with another number of decimals"
        raise self.refuse(role, cell, f"may mean {low:g} or {high:g}; {advice}")


def _read_number(cell: str, clock: bool) -> tuple[str, dict[str, float]]:
    if clock and (time := _CLOCK.fullmatch(cell)):
        hours, minutes, seconds = map(int, time.groups())
        return "", dict.fromkeys(_READINGS, 3600.0 * hours + 60 * minutes + seconds)
    parts = _NUMBER.fullmatch(cell.replace("\u2212", "-")) if len(cell) < 100 else None
    if not parts:
        return "", {}
    sign, before, digits, exponent, after = parts.groups("")
    values = {
        point: float(f"{sign}0{re.sub(r'[^0-9]', '', match[1])}.{match[2] or 0}{exponent}")
        for point, pattern in _READINGS.items()
        if (match := pattern.fullmatch(digits)) and re.search("[0-9]", digits)
        if re.sub(r"\D", "", digits).isascii()
    }
    return (before + after).casefold(), {p: v for p, v in values.items() if isfinite(v)}


def _key(header: str) -> str:
    """The header whatever its case, spacing and punctuation."""
    return "".join(filter(str.isalnum, header.casefold()))


def _records(text: str, delimiter: str, skip: int = 0) -> Iterator[tuple[int, list[str]]]:
    """Each record after the first `skip` lines, with the line on which it starts."""
    lines = (line[0] for line in islice(re.finditer(r".*\n|.+", text), skip, None))
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
    start = skip + 1
    try:
        for record in reader:
            yield start, record
            start = skip + reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"line {start}: {error}; is a quotation mark left open?") from None


def _find_header(text: str, names: Mapping[str, Sequence[str]]) -> tuple[str, int, list[str]]:
    """The delimiter, line and cells of the first record that holds the most wanted columns."""
    best, most = (",", 0, [""]), (-1, 0)
    for skip in range(min(MOST_TITLE_LINES, text.count("\n") + 1)):
        for delimiter in DELIMITERS:
            try:
                _, record = next(_records(text, delimiter, skip), (0, []))
            except InputError:  # a title need not be well formed
                continue
            keys = set(map(_key, record))
            found = sum(not keys.isdisjoint(map(_key, aliases)) for aliases in names.values())
            if (score := (found, 0 if found else min(len(record), len(names)))) > most:
                best, most = (delimiter, skip + 1, [cell.strip() for cell in record]), score
        if most[0] == len(names):
            break
    return best


def _position(header: list[str], role: str, aliases: Sequence[str]) -> int:
    """Where the earliest alias that is present stands."""
    keys = [_key(cell) for cell in header]
    for alias in aliases:
        if keys.count(_key(alias)) > 1:
            raise InputError(f"the column {quote(alias)} is there twice")
        if _key(alias) in keys:
            return keys.index(_key(alias))
    present = ", ".join(quote(cell) for cell in header[:20])
    raise InputError(
        f"no column {quote(aliases[0])} among {present}; "
        f"name the right one with --column {role}=HEADER"
    )


def read_table(
    path: FilePath, columns: Mapping[str, Sequence[str]], renamed: Mapping[str, str] | None = None
) -> Table:
    """`columns` gives the headers under which each role may appear; `renamed` overrides them."""
    names = dict(columns)
    for role, name in (renamed or {}).items():
        if role not in columns:
            raise InputError(f"--column: unknown role {quote(role)}; {suggest(role, columns)}")
        names[role] = [name]
    text = read_text(path)
    with at(path):
        afford(text.count("\n"), MOST_ROWS, "the table", "rows")
        delimiter, first, header = _find_header(text, names)
        with at(f"line {first}"):
            places = {role: _position(header, role, aliases) for role, aliases in names.items()}
        table = Table(delimiter, {r: header[p] for r, p in places.items()}, {r: [] for r in places})
        _fill(table, islice(_records(text, delimiter, first - 1), 1, None), header, places)
    return table


def _fill(
    table: Table,
    records: Iterator[tuple[int, list[str]]],
    header: list[str],
    places: Mapping[str, int],
) -> None:
    width = max(index for index, cell in enumerate(header) if cell) + 1
    titles = list(table.headers.values())
    shared: dict[str, str] = {}  # a log repeats few cells many times
    for line, record in records:
        if not any(map(str.strip, record)):
            continue
        if len(record) < width or any(map(str.strip, record[len(header) :])):
            hint = f"; quote a cell that holds {table.delimiter!r}" * (len(record) > width)
            raise InputError(
                f"line {line}: the header has {width} cells, this row {len(record)}{hint}"
            )
        cells = [record[place].strip() for place in places.values()]
        if cells == titles:
            table.left_out["a repeat of the header"] += 1
            continue
        table.lines.append(line)
        for column, cell in zip(table.cells.values(), cells, strict=True):
            column.append(shared.setdefault(cell, cell))
    if not table.lines:
        raise InputError("there are no rows under the header")
