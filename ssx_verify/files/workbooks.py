"""The sheets of an Excel workbook as rows of text, read with openpyxl."""

import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime, time, timedelta
from functools import cached_property, lru_cache
from io import BytesIO
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

from ssx_verify.files.numbers import StoredNumber
from ssx_verify.model.errors import InputError
from ssx_verify.model.work import afford

MOST_UNPACKED_BYTES = 2_000_000_000
# Stands for a formula that no spreadsheet has computed. No real cell can hold a NUL.
UNCOMPUTED = "\0"

_ZIP_START = b"PK\x03\x04"
_XLS_START = b"\xd0\xcf\x11\xe0"
_STRICT = b"http://purl.oclc.org/ooxml/"
# What a number format only prints or pads with: "text", \x, _x, *x, and [Red] or [$-409].
_DECORATION = re.compile(r'"[^"]*"|[\\_*].|\[[^]]*\]')
_ADVICE = "save it as .xlsx or CSV"


def is_workbook(data: bytes) -> bool:
    """Told by the content, since exports are often misnamed."""
    return data.startswith((_ZIP_START, _XLS_START))


class Workbook:
    """A formula gives the value that was saved with it."""

    def __init__(self, data: bytes) -> None:
        if data.startswith(_XLS_START):
            raise InputError(
                f"an old .xls workbook, or one with a password; {_ADVICE}, without a password"
            )
        with _reading():
            archive = ZipFile(BytesIO(data))
            unpacked = sum(part.file_size for part in archive.infolist())
            afford(unpacked, MOST_UNPACKED_BYTES, "the unpacked workbook", "bytes")
            strict = _contains(archive, "workbook.xml", re.escape(_STRICT))
            self._data = _as_transitional(archive) if strict else data
            self._has_formulas = _contains(archive, "sheet", rb"</(\w+:)?f>")
            # A program that cannot compute formulas may save 0 for each, and ask Excel to do it.
            recompute = _contains(archive, "workbook.xml", rb'fullCalcOnLoad="(1|true)"')
        self._placeholders = (None, 0) if recompute else (None,)
        self._values = self._load(formulas=False)
        sheets = self._values.worksheets
        self.sheets: list[str] = [sheet.title for sheet in sheets]
        self.visible: list[str] = [s.title for s in sheets if s.sheet_state == "visible"]

    def _load(self, formulas: bool) -> Any:
        from openpyxl import load_workbook

        with _reading():
            book: Any = load_workbook(BytesIO(self._data), read_only=True, data_only=not formulas)
            for sheet in book.worksheets:
                sheet.reset_dimensions()  # some programs declare too few rows
        return book

    @cached_property
    def _formulas(self) -> Any:
        return self._load(formulas=True)

    def rows(self, sheet: str) -> Iterator[tuple[int, list[str]]]:
        """Each row with its number."""
        # Only the formulas show whether a blank is an uncomputed one. They take a second pass.
        formula_rows = self._formulas[sheet].iter_rows() if self._has_formulas else iter(())
        with _reading():
            for number, row in enumerate(self._values[sheet].iter_rows(), start=1):
                texts = [_text(cell, self._values.epoch) for cell in row]
                for index, written in enumerate(next(formula_rows, ())):
                    if written.data_type == "f" and self._is_placeholder(row[index]):
                        texts[index] = UNCOMPUTED
                yield number, texts

    def _is_placeholder(self, cell: Any) -> bool:
        value = 0 if cell.value in (time(0), timedelta(0)) else cell.value
        return cell.data_type in ("n", "d") and value in self._placeholders


def _as_transitional(archive: ZipFile) -> bytes:
    """A workbook in Strict OOXML, with the namespaces that openpyxl looks for."""
    namespace = re.compile(rb"""(?<=["'])%b(\w+)/""" % re.escape(_STRICT))
    with ZipFile(changed := BytesIO(), "w", ZIP_DEFLATED, compresslevel=1) as copy:
        for name in archive.namelist():
            part = namespace.sub(rb"http://schemas.openxmlformats.org/\1/2006/", archive.read(name))
            copy.writestr(name, part)
    return changed.getvalue()


def _contains(archive: ZipFile, name_part: str, pattern: bytes) -> bool:
    """Whether a file of the archive with `name_part` in its name has this short pattern."""
    for name in archive.namelist():
        if name_part in name:
            with archive.open(name) as part:
                overlap = b""
                while chunk := part.read(1_000_000):
                    if re.search(pattern, overlap + chunk):
                        return True
                    overlap = chunk[-100:]
    return False


@contextmanager
def quietly() -> Iterator[None]:
    """Without openpyxl's warnings, which are about what it would lose in saving."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", module="openpyxl")
        yield


@contextmanager
def _reading() -> Iterator[None]:
    try:
        yield
    except (InputError, MemoryError):
        raise
    except Exception:  # damage shows as errors of zipfile, zlib, the XML parser or openpyxl itself
        raise InputError(f"damaged, or not an .xlsx workbook; open it and {_ADVICE}") from None


def _text(cell: Any, epoch: datetime) -> str:
    """A duration becomes h:mm:ss and a percentage 85%, however many digits the cell shows."""
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, int | float) and not isinstance(value, bool):
        if "%" in _codes(cell.number_format):
            return StoredNumber(f"{100 * value:.15g}%")
        return StoredNumber(value)
    if isinstance(value, time):
        return _duration(datetime.combine(datetime.min, value) - datetime.min)
    if isinstance(value, timedelta):
        return _duration(value)
    if isinstance(value, datetime) and not re.search("[dy]|mmm", _codes(cell.number_format)):
        # A day or more, in a format that shows only the time, arrives as a date. Excel's 1900 has
        # a 29 February, so its first weeks lie one day further from the epoch.
        leap_day = timedelta(days=datetime(1899, 12, 31) <= value < datetime(1900, 3, 1))
        return _duration(value - epoch - leap_day)
    return str(value).strip()


@lru_cache(maxsize=1000)
def _codes(number_format: str) -> str:
    """The part of a number format that says what a positive number means."""
    return _DECORATION.sub("", number_format).partition(";")[0].lower()


def _duration(span: timedelta) -> str:
    seconds = round(span.total_seconds(), 3)
    if seconds < 0:
        return f"{seconds} s"
    minutes, seconds = divmod(seconds, 60)
    hours, minutes = divmod(int(minutes), 60)
    return f"{hours}:{minutes:02}:{seconds:06.3f}".removesuffix(".000")
