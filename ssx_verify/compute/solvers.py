"""An LP's optimum, proposed by HiGHS or by exact pivoting. Neither is trusted."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from fractions import Fraction

from gmpy2 import mpq

from reference.certificate import Program, Sparse, certifies, price
from reference.simplex import simplex
from reference.work import spend
from ssx_verify.model.rationals import as_fraction
from ssx_verify.model.work import metered

# Up to this many columns, pivoting exactly is quicker than a call to HiGHS.
FEW_COLUMNS = 150
FEW_ROWS = 32  # the same, where any optimum will do
MOST_PIVOT_STEPS = 6_000_000
_NEGLIGIBLE = 1e-9
_CONSTANT = -1


def maximise(program: Program, steepest: bool = False) -> tuple[Sparse, Sparse]:
    """A certified optimal primal and dual of a bounded program with bounds >= 0."""
    solution = propose(program, steepest)
    if not _certified(program, *solution):
        raise ArithmeticError("the LP solver ended without a proof of optimality")
    return solution


def propose(program: Program, steepest: bool = False) -> tuple[Sparse, Sparse]:
    """The same, for a caller who checks the certificate.

    `steepest` is several times quicker, and may end at another of the optima. The LP's own x does
    without it, since users' values of Algorithm 1 depend on which optimum that is.
    """
    spend(10 + len(program.bounds) + sum(map(len, program.columns)) // 4)
    has_many_rows = steepest and min(len(program.bounds), len(program.columns)) > FEW_ROWS
    proposal = by_highs(program) if has_many_rows or len(program.columns) > FEW_COLUMNS else None
    if proposal and _certified(program, *proposal):
        return proposal
    first = list(proposal[0]) if proposal else []
    with metered(MOST_PIVOT_STEPS, "Exact pivoting on this LP", "--float"):
        return simplex(program, first, steepest and not first)


def preferred(
    program: Program, preferences: Sequence[int | Fraction], best: tuple[Fraction, Sparse] | None
) -> Sparse:
    """A vertex that maximises the preferences; given the optimal value and dual, an optimal one."""
    objective, columns, bounds = program
    usable, emphasis = list(range(len(columns))), 0
    if best:
        # By complementary slackness, no optimal x uses any other column.
        spend(sum(map(len, columns)) // 4)
        usable = [k for k in usable if price(columns[k], best[1]) == objective[k]]
        emphasis = 10**6
    while True:
        gains = [emphasis * objective[k] + preferences[k] for k in usable]
        primal, _ = maximise(Program(gains, [columns[k] for k in usable], bounds), steepest=True)
        found = {usable[k]: amount for k, amount in primal.items()}
        gain = {k: objective[k] for k in usable}
        if not best or price(found, gain) == best[0]:
            return found
        emphasis **= 2


def is_only_optimum(program: Program, primal: Sparse, dual: Sparse) -> bool:
    """Whether the program has no other optimum, given an optimal primal and dual.

    Another would use a variable that this one does not, loosen a row that this one fills, or solve
    the same equations. A second certified LP rules out the first two, and elimination the third.
    """
    objective, columns, bounds = program
    rows: list[Sparse] = [{} for _ in bounds]  # over the variables in use
    for k in primal:
        for r, entry in columns[k].items():
            rows[r][k] = entry
    full = {r: Fraction(1) for r, row in enumerate(rows) if price(row, primal) == bounds[r]}
    if solve_equations([(rows[r], bounds[r]) for r in full]) != primal:
        return False
    # Up to a constant, this is the sum of the unused variables and of the full rows' slacks.
    distance = [(k not in primal) - price(column, full) for k, column in enumerate(columns)]
    value = sum((objective[k] * amount for k, amount in primal.items()), Fraction(0))
    return preferred(program, distance, (value, dual)) == primal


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
