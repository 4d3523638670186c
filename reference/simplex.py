"""An exact LP solver. You need not trust it: `certificate` checks what it gives.

Users' values of Algorithm 1 depend on which optimal x it ends at, so its pivots must not change.
"""

from collections.abc import Sequence
from fractions import Fraction
from math import gcd, lcm

from reference.certificate import Program, Sparse
from reference.distribution import ZERO
from reference.work import spend


def simplex(
    program: Program, first: Sequence[int] = (), steepest: bool = False
) -> tuple[Sparse, Sparse]:
    """The revised simplex method in whole numbers, trying the columns in `first` first.

    Bland's rule, the first improving column and the first blocking one, cannot cycle. With
    `steepest` the best column enters, until m pivots in a row have gained nothing.
    """
    objective, given, bounds = program
    m = len(bounds)
    order = list(dict.fromkeys([*first, *range(len(given))]))
    # A column is (row, entry) pairs, with minus its gain in row m. The slacks come first.
    columns, scales = [[(r, 1)] for r in range(m)], [1] * m
    for k in order:
        entries = [*given[k].items(), (m, -objective[k])]
        scales.append(scale := lcm(*(entry.denominator for _, entry in entries)))
        columns.append([(r, e.numerator * (scale // e.denominator)) for r, e in entries])
    # Row r of the basis's inverse, then its right side, then the denominator of both.
    # Row m is the objective's, so it holds the dual.
    inverse = [[0] * (m + 1) + [b.numerator, b.denominator] for b in (*bounds, ZERO)]
    for r, row in enumerate(inverse):
        row[r] = row[-1]
    basis, stalled = list(range(m)), 0

    def times(row: list[int], column: list[tuple[int, int]]) -> int:
        total = 0
        for r, entry in column:  # on a few entries, a loop is twice as quick as sum()
            total += row[r] * entry
        return total

    while True:
        improving = ((k, loss) for k, c in enumerate(columns) if (loss := times(inverse[m], c)) < 0)
        if steepest and stalled < m:
            best = min(improving, key=lambda pair: Fraction(pair[1], scales[pair[0]]), default=None)
            priced = len(columns)
        else:
            best = next(improving, None)
            priced = best[0] if best else len(columns)
        if best is None:
            break
        entering, steps = best[0], 10 * priced + 8 * m
        change = [times(row, columns[entering]) for row in inverse]
        blocking = (r for r in range(m) if change[r] > 0)
        leaving = min(blocking, key=lambda r: (Fraction(inverse[r][-2], change[r]), basis[r]))
        stalled = 0 if inverse[leaving][-2] else stalled + 1
        pivot, pivot_row = change[leaving], [*inverse[leaving][:-1], 0]
        for r, factor in enumerate(change):
            if factor and r != leaving:
                row = [a * pivot - factor * b for a, b in zip(inverse[r], pivot_row, strict=True)]
                common = gcd(*row)
                inverse[r] = [a // common for a in row] if common > 1 else row
                steps += m * (1 + pivot.bit_length() // 256) ** 2
        inverse[leaving][-1], basis[leaving] = pivot, entering
        spend(steps // 50)

    primal = {
        order[k - m]: Fraction(row[-2] * scales[k], row[-1])
        for k, row in zip(basis, inverse, strict=False)
        if k >= m and row[-2]
    }
    return primal, {r: Fraction(inverse[m][r], inverse[m][-1]) for r in range(m) if inverse[m][r]}
