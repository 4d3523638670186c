"""The one reader of tables: delimited text or a workbook, as spreadsheets and people save them."""

import csv
import re
import warnings
from collections.abc import Iterable, Iterator, Mapping
from itertools import islice, takewhile
from typing import NamedTuple

from ssx_verify.files import workbooks
from ssx_verify.files.columns import Columns
from ssx_verify.files.documents import at
from ssx_verify.files.headers import Role, positions, roles_found, with_headers
from ssx_verify.files.text import FilePath, decode_text, read_bytes
from ssx_verify.model.errors import InputError, Note
from ssx_verify.model.rationals import quote
from ssx_verify.model.work import afford, afford_so_far

MOST_ROWS = 2_000_000
MOST_TITLE_LINES = 50
DELIMITERS = "\t,;|"
_MARKDOWN_RULE = re.compile(r"(?=.*-)[-:|+\s]+")  # as in | :--- | ---: |

NumberedRows = Iterator[tuple[int, list[str]]]


class _Header(NamedTuple):
    line: int
    cells: list[str]
    delimiter: str = ""


def read_table(
    path: FilePath,
    roles: Mapping[str, Role],
    chosen_headers: Mapping[str, str] | None = None,
    sheet: str | None = None,
) -> Columns:
    """The column for each role. In a workbook, `sheet` is needed only if several have them all."""
    roles = with_headers(roles, chosen_headers or {})
    data = read_bytes(path)
    if workbooks.is_workbook(data):
        with at(path), workbooks.quietly():
            return _read_workbook(workbooks.Workbook(data), roles, sheet)
    text = decode_text(data, path)
    del data  # it may be 200 MB
    with at(path):
        if sheet is not None:
            raise InputError("--sheet needs a workbook, and this is text")
        return _read_delimited(text, roles)


def _read_delimited(text: str, roles: Mapping[str, Role]) -> Columns:
    afford(text.count("\n"), MOST_ROWS, "the table", "rows")
    header = _best_header(_possible_headers(text), roles)
    if header.delimiter == "|" and _MARKDOWN_RULE.fullmatch(next(_lines(text, header.line), "")):
        header = header._replace(cells=_markdown_cells(next(_lines(text, header.line - 1))))
        rows = _markdown_rows(text, skip=header.line + 1)
    else:
        rows = islice(_records(text, header.delimiter, skip=header.line - 1), 1, None)
    return _collect(header, _of_header_width(rows, header), roles, "line")


def _lines(text: str, skip: int) -> Iterator[str]:
    return (line[0] for line in islice(re.finditer(r".*\n|.+", text), skip, None))


def _markdown_rows(text: str, skip: int) -> NumberedRows:
    """The table ends at the first line with no bar."""
    lines = enumerate(_lines(text, skip), skip + 1)
    for number, line in takewhile(lambda numbered: "|" in numbered[1], lines):
        if not _MARKDOWN_RULE.fullmatch(line):
            yield number, _markdown_cells(line)
    if later := next((number for number, line in lines if "|" in line), None):
        warnings.warn(f"line {later}: a further table is not read", Note, stacklevel=2)


def _markdown_cells(line: str) -> list[str]:
    """The cells as they are shown: without emphasis, and without the targets of links."""
    shown = re.sub(r"\[([^][]*)\]\([^()]*\)", r"\1", line).strip().removeprefix("|")
    cells = re.split(r"(?<!\\)\|", re.sub(r"(?<!\\)\|$", "", shown))
    return [re.sub(r"\\(\W|_)", r"\1", cell.strip(" \t*_`")) for cell in cells]


def _records(text: str, delimiter: str, skip: int) -> NumberedRows:
    """Each record after the first `skip` lines, with the line on which it starts."""
    reader = csv.reader(_lines(text, skip), delimiter=delimiter, skipinitialspace=True, strict=True)
    start = skip + 1
    try:
        for record in reader:
            yield start, [cell.strip() for cell in record]
            start = skip + reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"line {start}: {error}; is a quotation mark left open?") from None


def _possible_headers(text: str) -> Iterator[_Header]:
    for skip in range(min(MOST_TITLE_LINES, text.count("\n") + 1)):
        for delimiter in DELIMITERS:
            try:
                line, cells = next(_records(text, delimiter, skip))
            except (InputError, StopIteration):  # a title need not be well formed
                continue
            yield _Header(line, cells, delimiter)


def _of_header_width(rows: NumberedRows, header: _Header) -> NumberedRows:
    """In text, a row of another width has its cells under the wrong headers."""
    width = max(index for index, cell in enumerate(header.cells) if cell) + 1
    for line, cells in rows:
        if any(cells) and (len(cells) < width or any(cells[len(header.cells) :])):
            hint = f"; quote a cell that holds {header.delimiter!r}" if len(cells) > width else ""
            raise InputError(
                f"line {line}: the header has {width} cells, this row {len(cells)}{hint}"
            )
        yield line, cells


def _read_workbook(
    book: workbooks.Workbook, roles: Mapping[str, Role], sheet: str | None
) -> Columns:
    if sheet is not None and sheet not in book.sheets:
        raise InputError(f"no sheet {quote(sheet)} among {', '.join(map(quote, book.sheets))}")
    headers = {}
    for name in book.visible if sheet is None else [sheet]:
        top = islice(book.rows(name), MOST_TITLE_LINES)
        if candidates := [_Header(line, cells) for line, cells in top if any(cells)]:
            headers[name] = _best_header(candidates, roles)
    if not headers:
        raise InputError("the workbook is empty" if sheet is None else "that sheet is empty")
    complete = [name for name in headers if roles_found(headers[name].cells, roles) == len(roles)]
    if len(complete) > 1:
        listed = ", ".join(map(quote, complete))
        raise InputError(f"the sheets {listed} all have the columns; choose with --sheet NAME")
    name = max(headers, key=lambda name: _likeness(headers[name], roles))
    rows = islice(book.rows(name), headers[name].line, None)
    return _collect(headers[name], rows, roles, f"sheet {quote(name)}, row")


def _likeness(header: _Header, roles: Mapping[str, Role]) -> tuple[int, int]:
    """How much a row looks like the header: the roles in it, or failing that its filled cells."""
    found, filled = roles_found(header.cells, roles), sum(map(bool, header.cells))
    return found, 0 if found else min(filled, len(roles))


def _best_header(candidates: Iterable[_Header], roles: Mapping[str, Role]) -> _Header:
    """The first of the rows that look most like the header."""
    seen = []
    for header in candidates:
        if roles_found(header.cells, roles) == len(roles):
            return header
        seen.append(header)
    return max(seen, key=lambda header: _likeness(header, roles), default=_Header(1, [], ","))


def _collect(
    header: _Header, rows: NumberedRows, roles: Mapping[str, Role], line_word: str
) -> Columns:
    with at(f"{line_word} {header.line}"):
        places = positions(header.cells, roles)
    headers = {role: header.cells[place] for role, place in places.items()}
    columns = Columns(headers, {role: [] for role in roles}, line_word, header.delimiter == ",")
    titles = list(headers.values())
    shared: dict[str, str] = {}  # a log repeats few cells many times
    for line, row in rows:
        if not any(row):
            continue
        cells = [row[place] if place < len(row) else "" for place in places.values()]
        if cells == titles:
            columns.left_out["a repeat of the header"] += 1
            continue
        columns.lines.append(line)
        if len(columns.lines) > MOST_ROWS:
            afford_so_far(len(columns.lines), MOST_ROWS, "the table", "rows")
        for column, cell in zip(columns.cells.values(), cells, strict=True):
            column.append(shared.setdefault(cell, cell))
    if not columns.lines:
        raise InputError("there are no rows under the header")
    for role, column in columns.cells.items():
        if workbooks.UNCOMPUTED in column:
            cause = "a formula with no saved value; open the workbook in a spreadsheet and save it"
            raise columns.error(role, column.index(workbooks.UNCOMPUTED), cause)
    return columns
