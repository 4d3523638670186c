"""Writing results so that Ctrl-C or a full disk leaves the previous ones whole.

A symbolic link is followed and stays a link. A pipe or a device is written into.
"""

import os
import shutil
import signal
import stat
import sys
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from secrets import token_hex

from ssx_verify.files.signals import handling_stops
from ssx_verify.files.text import FilePath
from ssx_verify.model.errors import InputError


def ensure_writable(folder: FilePath) -> None:
    """Refuse before a long job, not after it. Nothing is created."""
    real = _followed(folder)
    nearest = next(path for path in (real, *real.parents) if os.path.lexists(path))
    if not nearest.is_dir():
        raise InputError(f"{folder}: cannot write there: {nearest} is not a folder")
    if not os.access(nearest, os.W_OK | os.X_OK):
        raise InputError(f"{folder}: cannot write there: permission denied")


def is_stream(path: FilePath) -> bool:
    """Whether what is written there cannot be replaced later: a pipe, a device, or the file that
    receives this process's own output."""
    try:
        mode = Path(path).stat().st_mode
    except OSError:
        return False
    return not (stat.S_ISREG(mode) or stat.S_ISDIR(mode)) or _own_output(Path(path)) is not None


def encode(content: str) -> bytes:
    return content.encode("utf-8", "backslashreplace")


def write_file(path: FilePath, content: str) -> None:
    write_folder(Path(path).parent, {Path(path).name: content})


def write_folder(
    folder: FilePath,
    files: Mapping[str, str],
    remove: Iterable[str] = (),
    rename: Mapping[str, str] | None = None,
) -> None:
    """Write `files`, named relative to `folder`, then delete the files named in `remove`. Those in
    `rename` first move out of the way.

    Everything is on disk under a temporary name before anything is replaced.
    """
    root = Path(folder)
    stale = [_inside(root, name) for name in remove]
    targets = {_inside(root, name): content for name, content in files.items()}
    streams = [target for target in targets if is_stream(target)]
    staged: dict[Path, Path] = {}  # temporary -> the file that it will replace
    try:
        for target, content in targets.items():
            if target not in streams:
                real = _file_behind(target)
                temporary = real.with_name(f".{token_hex(8)}.tmp")
                staged[temporary] = real
                _write_new(temporary, content)
        for target in streams:
            _write_into(target, targets[target])
        with _uninterrupted():
            for old, new in (rename or {}).items():
                shutil.move(_followed(_inside(root, old)), _inside(root, new))
            for temporary, real in staged.items():
                temporary.replace(real)
            for path in stale:
                path.unlink(missing_ok=True)
    except OSError as error:
        place = next(iter(targets)) if len(targets) == 1 else root
        raise InputError(f"{place}: cannot write there: {error.strerror}") from None
    finally:
        for temporary in staged:
            with suppress(OSError):
                temporary.unlink()


def _followed(path: FilePath) -> Path:
    """The path with its links followed. Unlike Path.resolve, this accepts a loop of links."""
    return Path(os.path.realpath(path))


def _inside(root: Path, name: str) -> Path:
    path = root / name
    if Path(name).name in ("", "..") or not _followed(path.parent).is_relative_to(_followed(root)):
        raise InputError(f"{root}: {name!r} would lie outside this folder")
    return path


def _file_behind(target: Path) -> Path:
    real = _followed(target)
    if real.is_dir():
        raise InputError(f"{target}: cannot write it: it is a folder")
    if real.is_symlink():
        raise InputError(f"{target}: cannot write it: its symbolic links form a loop")
    return real


def _write_new(path: Path, content: str) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("xb") as stream:
        stream.write(encode(content))
        stream.flush()
        os.fsync(stream.fileno())


def _write_into(path: Path, content: str) -> None:
    # Opened anew, /dev/stdout would start again at the top of a file that the shell is filling.
    descriptor = _own_output(path)
    sys.stdout.flush()
    with path.open("wb") if descriptor is None else os.fdopen(os.dup(descriptor), "wb") as stream:
        stream.write(encode(content))


def _own_output(path: Path) -> int | None:
    """The descriptor of standard output or standard error, if the path leads to one of them."""
    for descriptor in (1, 2):
        with suppress(OSError):
            if os.path.samestat(path.stat(), os.fstat(descriptor)):
                return descriptor
    return None


@contextmanager
def _uninterrupted() -> Iterator[None]:
    """Hold back Ctrl-C and SIGTERM until the block ends."""
    held: list[int] = []
    try:
        with handling_stops(lambda number, _: held.append(number), lambda old: old is not None):
            yield
    finally:
        if held:
            signal.raise_signal(held[0])
