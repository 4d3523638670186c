"""Results go to standard output, progress to standard error. Users' text stays text."""

import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from time import monotonic
from typing import Any

Cell = str | tuple[str, str]  # text, or (text, Rich style)

SECONDS_BETWEEN_LINES = 15.0


def plain(text: str) -> str:
    """The text with control characters spelt out, so that none can steer the terminal."""
    return "".join(c if c.isprintable() or c == "\n" else ascii(c)[1:-1] for c in text)


def say(text: str = "") -> None:
    encoding = sys.stdout.encoding or "utf-8"
    print(plain(text).encode(encoding, "backslashreplace").decode(encoding))


def complain(kind: str, message: object) -> None:
    print(f"ssx-verify: {kind}: {plain(str(message))}", file=sys.stderr)


def print_json(document: Any) -> None:
    from ssx_verify.files.documents import to_json

    sys.stdout.write(to_json(document))


def print_table(header: Sequence[str], rows: Sequence[Sequence[Cell]]) -> None:
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False)
    for index, title in enumerate(header):
        table.add_column(Text(plain(title)), overflow="fold", no_wrap=index == 0)
    for row in rows:
        styled = ((cell, "") if isinstance(cell, str) else cell for cell in row)
        table.add_row(*(Text(plain(text), style) for text, style in styled))
    # A pipe has no width to fit, and a wrapped row cannot be searched.
    console = Console(width=None if sys.stdout.isatty() else 10**6, highlight=False)
    with console.capture() as captured:
        console.print(table)
    encoding = sys.stdout.encoding or "utf-8"
    for line in captured.get().splitlines():
        print(line.rstrip().encode(encoding, "backslashreplace").decode(encoding))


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

    def write(text: str) -> None:
        with suppress(OSError):  # a closed log must not look like a crash of the running claim
            stream.write(f"{text}\n")

    def log(done: float, detail: str) -> None:
        nonlocal tenths, line
        share = done / (total or 1)
        line = f"{title}: {share:.0%} {plain(detail)}"
        if int(10 * share) > tenths:
            tenths = int(10 * share)
            write(line)

    def repeat() -> None:
        while not ended.wait(SECONDS_BETWEEN_LINES):
            write(f"{line} (after {monotonic() - began:.0f} s)")

    thread = threading.Thread(target=repeat, daemon=True)
    thread.start()
    try:
        yield log
    finally:
        ended.set()
        thread.join()
