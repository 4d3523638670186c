"""Writing results so that Ctrl-C or a full disk leaves the previous ones whole."""

import os
import signal
import threading
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from secrets import token_hex

from reference.errors import InputError
from ssx_verify.files.text import FilePath


def ensure_writable(folder: FilePath) -> None:
    """Refuse before a long job, not after it. Nothing is created."""
    nearest = next(
        p for p in (Path(folder), *Path(folder).absolute().parents) if os.path.lexists(p)
    )
    if not nearest.is_dir():
        raise InputError(f"{folder}: cannot write there: {nearest} is not a folder")
    if not os.access(nearest, os.W_OK | os.X_OK):
        raise InputError(f"{folder}: cannot write there: permission denied")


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
    staged: dict[Path, Path] = {}
    try:
        for name, content in files.items():
            target = _inside(root, name)
            target.parent.mkdir(parents=True, exist_ok=True)
            if target.is_dir():
                raise InputError(f"{target}: cannot write it: it is a folder")
            staged[target] = target.with_name(f".{token_hex(8)}.tmp")
            with staged[target].open("xb") as stream:
                stream.write(encode(content))
                stream.flush()
                os.fsync(stream.fileno())
        with _uninterrupted():
            for old, new in (rename or {}).items():
                _inside(root, old).rename(_inside(root, new))
            for target, temporary in staged.items():
                temporary.replace(target)
            for path in stale:
                path.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"{root}: cannot write there: {error.strerror}") from None
    finally:
        for temporary in staged.values():
            with suppress(OSError):
                temporary.unlink()


def _inside(root: Path, name: str) -> Path:
    path = root / name
    if Path(name).name in ("", "..") or not path.parent.resolve().is_relative_to(root.resolve()):
        raise InputError(f"{root}: {name!r} would lie outside this folder")
    return path


@contextmanager
def _uninterrupted() -> Iterator[None]:
    """Hold back Ctrl-C until the block ends."""
    previous = signal.getsignal(signal.SIGINT)
    if previous is None or threading.current_thread() is not threading.main_thread():
        yield
        return
    held: list[int] = []
    signal.signal(signal.SIGINT, lambda number, _: held.append(number))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, previous)
        if held:
            signal.raise_signal(signal.SIGINT)
