"""Two ways to propose a primal and a dual. Neither is trusted: see `certificate`."""

from collections import defaultdict
from collections.abc import Mapping
from fractions import Fraction
from math import gcd, lcm

from gmpy2 import mpq

from reference.distribution import ZERO
from reference.support.certificate import Program, Sparse, certifies
from reference.support.errors import afford_so_far
from reference.support.rationals import as_fraction
from reference.support.work import spend

# Up to this many columns, pivoting exactly is quicker than a call to HiGHS.
FEW_COLUMNS = 150
FEW_ROWS = 32  # the same, where any optimum will do
MOST_PIVOT_STEPS = 300_000_000
_NEGLIGIBLE = 1e-9
_CONSTANT = -1


def maximise(program: Program, steepest: bool = False) -> tuple[Sparse, Sparse]:
    """A certified optimal primal and dual of a bounded program with bounds >= 0.

    `steepest` is several times quicker, and may end at another of the optima. The LP's own x does
    without it, since users' values of Algorithm 1 depend on which optimum that is.
    """
    spend(10 + len(program.bounds) + sum(map(len, program.columns)) // 4)
    has_many_rows = steepest and min(len(program.bounds), len(program.columns)) > FEW_ROWS
    proposal = by_highs(program) if has_many_rows or len(program.columns) > FEW_COLUMNS else None
    if proposal and _certified(program, *proposal):
        return proposal
    first = list(proposal[0]) if proposal else []
    solution = by_pivoting(program, first, steepest and not first)
    if not _certified(program, *solution):
        raise ArithmeticError("the exact LP solver ended without a proof of optimality")
    return solution


def _certified(program: Program, primal: Sparse, dual: Sparse) -> bool:
    """The certificate, in GMP's rationals."""
    return certifies(
        program, {k: mpq(a) for k, a in primal.items()}, {r: mpq(p) for r, p in dual.items()}
    )


def by_highs(program: Program) -> tuple[Sparse, Sparse] | None:
    """Let HiGHS say which rows and columns are tight, and solve those equations in rationals."""
    from scipy.optimize import linprog
    from scipy.sparse import csc_array

    objective, columns, bounds = program
    spend(320 + len(bounds) + len(columns) + sum(map(len, columns)) // 3)
    # HiGHS drops tiny coefficients and rejects huge ones. Dividing a row by its bound, then a
    # column by its largest entry, leaves nothing above 1: in effect it solves for y = x/p.
    divisors = [mpq(bound or 1) for bound in bounds]
    scaled = [{r: mpq(entry) / divisors[r] for r, entry in column.items()} for column in columns]
    sizes = [max(column.values()) for column in scaled]
    gains = [mpq(gain) / size for gain, size in zip(objective, sizes, strict=True)]
    top = max(map(abs, gains)) or 1
    entries = [
        (float(entry / sizes[k]), r, k) for k, c in enumerate(scaled) for r, entry in c.items()
    ]
    data, rows, places = zip(*entries, strict=True)
    result = linprog(
        [-float(gain / top) for gain in gains],
        A_ub=csc_array((data, (rows, places)), shape=(len(bounds), len(columns))),
        b_ub=[1.0 if bound else 0.0 for bound in bounds],
        method="highs-ds",
        options={"primal_feasibility_tolerance": 1e-10, "dual_feasibility_tolerance": 1e-10},
    )
    if result.x is None or result.slack is None or result.status != 0:
        return None
    used = {k for k, amount in enumerate(result.x) if amount > 0}
    tight = [r for r, slack in enumerate(result.slack) if slack < _NEGLIGIBLE]
    priced = {r for r, marginal in enumerate(result.ineqlin.marginals) if marginal < 0}
    level = [k for k, marginal in enumerate(result.lower.marginals) if marginal < _NEGLIGIBLE]
    in_row: dict[int, Sparse] = {r: {} for r in tight}
    for k in used:
        for r in in_row.keys() & columns[k].keys():
            in_row[r][k] = columns[k][r]
    primal = solve_equations([(row, bounds[r]) for r, row in in_row.items()])
    dual = solve_equations(
        [({r: e for r, e in columns[k].items() if r in priced}, objective[k]) for k in level]
    )
    return primal, dual


def solve_equations(equations: list[tuple[Sparse, Fraction]]) -> Sparse:
    """Sparse elimination. Unknowns left free are 0; an equation with no new unknown is ignored."""
    # Each solved unknown is kept in terms of free ones alone, with its constant under `_CONSTANT`.
    solved: dict[int, dict[int, mpq]] = {}
    users: dict[int, set[int]] = defaultdict(set)  # of a free unknown: the solved ones that name it
    for given, side in sorted(equations, key=lambda equation: len(equation[0])):
        zero = {_CONSTANT: -mpq(side)}  # its terms add up to 0
        steps = sum(_add(zero, mpq(entry), solved.get(k, {k: 1})) for k, entry in given.items())
        if free := [k for k, entry in zero.items() if entry and k != _CONSTANT]:
            unknown = min(free, key=lambda k: (len(users[k]), k))
            pivot = zero.pop(unknown)
            terms = solved[unknown] = {k: -entry / pivot for k, entry in zero.items() if entry}
            changed = users.pop(unknown)
            steps += sum(_add(solved[k], solved[k].pop(unknown), terms) for k in changed)
            for k in terms:
                users[k] |= {unknown, *changed}
        spend(1 + steps // 12)
    values = ((k, terms.get(_CONSTANT)) for k, terms in sorted(solved.items()))
    return {k: as_fraction(amount) for k, amount in values if amount}


def _add(total: dict[int, mpq], factor: mpq, terms: Mapping[int, mpq | int]) -> int:
    """Add a multiple of the terms, and count them."""
    for k, entry in terms.items():
        total[k] = total.get(k, 0) + factor * entry
    return len(terms)


def by_pivoting(
    program: Program, first: list[int], steepest: bool = False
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
    basis, steps, stalled = list(range(m)), 0, 0

    def times(row: list[int], column: list[tuple[int, int]]) -> int:
        total = 0
        for r, entry in column:  # on a few entries, a loop is twice as quick as sum()
            total += row[r] * entry
        return total

    while True:
        improving = ((k, loss) for k, c in enumerate(columns) if (loss := times(inverse[m], c)) < 0)
        if steepest and stalled < m:
            best = min(improving, key=lambda pair: mpq(pair[1], scales[pair[0]]), default=None)
            priced = len(columns)
        else:
            best = next(improving, None)
            priced = best[0] if best else len(columns)
        if best is None:
            break
        entering, steps_before = best[0], steps
        change = [times(row, columns[entering]) for row in inverse]
        blocking = (r for r in range(m) if change[r] > 0)
        leaving = min(blocking, key=lambda r: (mpq(inverse[r][-2], change[r]), basis[r]))
        stalled = 0 if inverse[leaving][-2] else stalled + 1
        pivot, pivot_row = change[leaving], [*inverse[leaving][:-1], 0]
        for r, factor in enumerate(change):
            if factor and r != leaving:
                row = [a * pivot - factor * b for a, b in zip(inverse[r], pivot_row, strict=True)]
                common = gcd(*row)
                inverse[r] = [a // common for a in row] if common > 1 else row
                steps += m * (1 + pivot.bit_length() // 256) ** 2
        inverse[leaving][-1], basis[leaving] = pivot, entering
        steps += 10 * priced
        spend((steps - steps_before + 8 * m) // 50)
        afford_so_far(steps, MOST_PIVOT_STEPS, "Exact pivoting on this LP", "steps", "--float")

    primal = {
        order[k - m]: Fraction(row[-2] * scales[k], row[-1])
        for k, row in zip(basis, inverse, strict=False)
        if k >= m and row[-2]
    }
    return primal, {r: Fraction(inverse[m][r], inverse[m][-1]) for r in range(m) if inverse[m][r]}
