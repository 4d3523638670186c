"""The one reader of text: whatever encoding and line ends a file was saved with."""

import codecs
import os
import warnings
from pathlib import Path

from ssx_verify.model.errors import InputError, Note
from ssx_verify.model.work import afford

FilePath = str | os.PathLike[str]

MOST_BYTES = 200_000_000

# UTF-32 comes first: its little-endian mark starts with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)


def read_text(path: FilePath, most_bytes: int = MOST_BYTES) -> str:
    """The file's text with "\\n" as its line end."""
    return decode_text(read_bytes(path, most_bytes), path)


def read_bytes(path: FilePath, most_bytes: int = MOST_BYTES) -> bytes:
    try:
        afford(Path(path).stat().st_size, most_bytes, f"{path}: the file", "bytes")
        return Path(path).read_bytes()
    except OSError as error:
        raise InputError(f"{path}: cannot read it: {error.strerror}") from None


def decode_text(data: bytes, path: FilePath) -> str:
    text = _decode(data, str(path)).lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")
    if "\0" in text:
        raise InputError(f"{path}: not a text file; save it as UTF-8 text")
    if not text.strip():
        raise InputError(f"{path}: the file is empty")
    return text


def _decode(data: bytes, name: str) -> str:
    encoding = next((encoding for mark, encoding in _MARKS if data.startswith(mark)), None)
    # Without a mark, UTF-16 shows as a zero beside each ASCII character.
    even, odd = data[0:400:2], data[1:400:2]
    if encoding is None and max(even.count(0), odd.count(0)) > len(even) / 2:
        encoding = "utf-16-be" if even.count(0) > odd.count(0) else "utf-16-le"
    try:
        return data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding:
            raise InputError(f"{name}: byte {error.start}: not valid {encoding}") from None
    try:
        text = data.decode("cp1252")
    except UnicodeDecodeError as error:
        raise InputError(
            f"{name}: byte {error.start}: neither UTF-8 nor Windows-1252; save it as UTF-8"
        ) from None
    if "\0" not in text:
        warnings.warn(f"{name}: not UTF-8, so read as Windows-1252", Note, stacklevel=2)
    return text
