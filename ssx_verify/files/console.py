"""Results go to standard output, progress to standard error. Users' text stays text."""

import ctypes
import errno
import os
import re
import shlex
import signal
import sys
import threading
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, contextmanager, suppress
from time import monotonic
from typing import Any

from ssx_verify.files.signals import handling_stops

SECONDS_BETWEEN_LINES = 15.0
_OUT_OF_MEMORY = "out of memory; try a smaller job"


class _OutputFailed(OSError):
    """Standard output is closed or full."""


def plain(text: str) -> str:
    """The text with control characters spelt out, so that none can steer the terminal."""
    return "".join(c if c.isprintable() or c == "\n" else ascii(c)[1:-1] for c in text)


def say(text: str = "") -> None:
    write(plain(text) + "\n")


def write(text: str) -> None:
    """To standard output, as it is."""
    encoding = sys.stdout.encoding or "utf-8"
    try:
        sys.stdout.write(text.encode(encoding, "backslashreplace").decode(encoding))
        sys.stdout.flush()
    except OSError as error:
        raise _OutputFailed(error.errno, error.strerror) from None


def complain(kind: str, message: object) -> None:
    with suppress(OSError):  # the exit code still tells
        print(f"ssx-verify: {kind}: {plain(str(message))}", file=sys.stderr)


def shell_command(words: Sequence[str], python_path: Sequence[str] = ()) -> str:
    """The words as this system's shell takes them, with these folders to import from."""
    if sys.platform == "win32":
        setting = f'set "PYTHONPATH={";".join(python_path)}" && '
        line = " ".join(w if re.fullmatch(r"[\w./\\:-]+", w) else f'"{w}"' for w in words)
    else:
        setting, line = f"PYTHONPATH={shlex.quote(':'.join(python_path))} ", shlex.join(words)
    return setting + line if python_path else line


def exit_code(command: Callable[[], int]) -> int:
    """Run a command. Whatever stops it from outside ends in one line, and no traceback."""
    from ssx_verify.model.errors import InputError

    try:
        with sigterm_as_ctrl_c(), _explaining_gmp_abort():
            try:
                return command()
            finally:
                write("")  # argparse does not flush its help
    except InputError as error:
        complain("error", error)
        return 2
    except MemoryError:
        complain("error", _OUT_OF_MEMORY)
        return 2
    except KeyboardInterrupt:
        complain("stopped", "interrupted; earlier output is untouched")
        return 130
    except _OutputFailed as error:
        # Python flushes standard output again as it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if error.errno in (errno.EPIPE, errno.EINVAL):  # the second is Windows's closed pipe
            return 141
        complain("error", f"cannot write to standard output: {error.strerror}")
        return 2


def sigterm_as_ctrl_c() -> AbstractContextManager[None]:
    """Unless the program that calls us has a handler of its own."""
    return handling_stops(signal.default_int_handler, lambda old: old is signal.SIG_DFL)


@contextmanager
def _explaining_gmp_abort() -> Iterator[None]:
    """GMP calls abort() when it gets no memory. A handler from Python's `signal` would run too
    late, so this one is given to C. Any other abort takes its course."""
    if sys.platform == "win32":
        yield
        return
    message = f"ssx-verify: error: {_OUT_OF_MEMORY}\n".encode()

    @ctypes.CFUNCTYPE(None, ctypes.c_int, use_errno=True)  # type: ignore[untyped-decorator]
    def on_abort(_: int) -> None:
        if ctypes.get_errno() == errno.ENOMEM:
            os.write(2, message)
            os._exit(2)

    handle = ctypes.CDLL(None).signal
    handle.argtypes, handle.restype = (ctypes.c_int, ctypes.c_void_p), ctypes.c_void_p
    previous = handle(signal.SIGABRT, on_abort)
    try:
        yield
    finally:
        handle(signal.SIGABRT, previous)


def print_json(document: Any) -> None:
    from ssx_verify.files.documents import to_json

    write(to_json(document))


def print_table(
    header: Sequence[str], rows: Sequence[Sequence[str]], styles: Mapping[str, str] | None = None
) -> None:
    """In a terminal, each of the words in `styles` takes its Rich style."""
    from rich.console import Console
    from rich.text import Text

    from ssx_verify.layout.blocks import Table
    from ssx_verify.layout.text import as_text

    console = Console(highlight=False)
    # A pipe has no width to fit, and a wrapped row cannot be searched.
    width = console.width if sys.stdout.isatty() else 10**6
    header, *cells = (list(map(plain, row)) for row in (header, *rows))
    text = Text(as_text([Table(header, cells)], width=width))
    for words, style in (styles or {}).items():
        text.highlight_words([words], style)
    with console.capture() as captured:
        console.print(text, soft_wrap=True)
    write(captured.get())


@contextmanager
def progress(title: str, total: float) -> Iterator[Callable[[float, str], None]]:
    """Gives `update(done, detail)`: a bar in a terminal, and plain lines in a log."""
    if not sys.stderr.isatty():
        with _logged(title, total) as log:
            yield log
        return

    from rich.console import Console
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeElapsedColumn
    from rich.table import Column

    cut_to_fit = Column(no_wrap=True, overflow="ellipsis", ratio=1)
    detail_column = TextColumn("{task.description}", markup=False, table_column=cut_to_fit)
    columns = (title, BarColumn(12), TaskProgressColumn(), TimeElapsedColumn(), detail_column)
    with Progress(*columns, console=Console(stderr=True), transient=True, expand=True) as bar:
        task = bar.add_task("", total=total)
        yield lambda done, detail: bar.update(task, completed=done, description=plain(detail))


@contextmanager
def _logged(title: str, total: float) -> Iterator[Callable[[float, str], None]]:
    """A line for each tenth of the job, and one at fixed intervals, however long a step takes."""
    began, ended, stream = monotonic(), threading.Event(), sys.stderr
    tenths, line = -1, f"{title}: 0%"

    def tell(text: str) -> None:
        with suppress(OSError):  # a closed log must not look like a crash of the running claim
            stream.write(f"{text}\n")

    def log(done: float, detail: str) -> None:
        nonlocal tenths, line
        share = done / (total or 1)
        line = f"{title}: {share:.0%} {plain(detail)}"
        if int(10 * share) > tenths:
            tenths = int(10 * share)
            tell(line)

    def repeat() -> None:
        while not ended.wait(SECONDS_BETWEEN_LINES):
            tell(f"{line} (after {monotonic() - began:.0f} s)")

    thread = threading.Thread(target=repeat, daemon=True)
    thread.start()
    try:
        yield log
    finally:
        ended.set()
        thread.join()
