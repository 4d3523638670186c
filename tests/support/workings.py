"""Reading a working as a reader with a pencil would."""

import re
from contextlib import redirect_stdout
from fractions import Fraction
from io import StringIO
from math import prod

import ssx_verify as ssx
from ssx_verify.layout.blocks import Fold, Table
from ssx_verify.layout.words import TIMES
from ssx_verify.show.cells import code
from ssx_verify.show.notebooks import replay_cells


def tables(blocks):
    for block in blocks:
        if isinstance(block, Table):
            yield block
        elif isinstance(block, Fold):
            yield from tables(block.blocks)


def step(working, beginning):
    (found,) = (s for s in working.steps if s.title.startswith(beginning))
    return found


def result_of(cell):
    """The number after the last "=", once any arithmetic before it has been done again."""
    *arithmetic, result = cell.split(" = ")
    for text in arithmetic:
        if re.fullmatch(rf"[\d/+{TIMES}]+", text):
            terms = (prod(map(Fraction, term.split(TIMES))) for term in text.split(" + "))
            assert sum(terms) == Fraction(result), cell
    return Fraction(result)


def check_the_sums(working):
    """Redo the arithmetic of each table that ends in a sum. Return how many there were."""
    blocks = [block for s in working.steps for block in s.blocks]
    summed = [t for t in tables(blocks) if t.total and "sum" in t.total[0]]
    exact = [
        t for t in summed if not re.search("[…≈.]", str([row[-1:] + row[:1] for row in t.rows]))
    ]
    for table in exact:
        column = sum(result_of(row[-1]) for row in table.rows)
        assert result_of(table.total[-1]) == (column if table.total[0] == "sum" else 1 - column)
    return len(exact)


def sides_by_the_cells(result):
    """What the notebook's own cells compute, from the witness's inputs and the public names."""
    cells = [cell for cell in replay_cells(result) if cell.kind == "code"]
    names = {"ssx": ssx, "result": result}
    first = 1 + next(k for k, cell in enumerate(cells) if cell.source.startswith("witness = "))
    for cell in cells[first : cells.index(code("result.working")) + 1]:
        with redirect_stdout(StringIO()) as printed:
            exec(cell.source, names)
        # The output that was saved with the cell is the one that it gives.
        if isinstance(cell.output, str):
            assert printed.getvalue().removesuffix("\n") == cell.output, cell.source
        else:
            assert eval(cell.source.splitlines()[-1], names) == cell.output
    return names["left"], names["right"]


def all_code(working):
    return "\n".join([*(s.code for s in working.steps), working.code])
