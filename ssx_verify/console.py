"""Results go to standard output, progress to standard error. Users' text stays text."""

import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

Cell = str | tuple[str, str]  # text, or (text, Rich style)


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
    """Gives `update(done, detail)`: a bar in a terminal, and a line for each tenth in a log."""
    if not sys.stderr.isatty():
        tenths = -1

        def log(done: float, detail: str) -> None:
            nonlocal tenths
            if (reached := int(10 * done / (total or 1))) > tenths:
                tenths = reached
                print(f"{title}: {done / (total or 1):.0%} {plain(detail)}", file=sys.stderr)

        yield log
        return

    from rich.console import Console
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeElapsedColumn

    detail_column = TextColumn("{task.description}", markup=False)
    columns = (title, BarColumn(), TaskProgressColumn(), TimeElapsedColumn(), detail_column)
    with Progress(*columns, console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task("", total=total)
        yield lambda done, detail: bar.update(task, completed=done, description=plain(detail))
