"""Vertices of the LP other than the solver's own. Algorithm 1 may be handed any optimal x."""

from collections.abc import Callable

from reference import lp
from reference.model import Instance, Starts
from reference.policies import earned
from reference.support.certificate import Program, price
from reference.support.solvers import maximise, solve_equations


def vertex(
    instance: Instance, preference: Callable[[int, int], int], optimal: bool = True
) -> Starts:
    """Of the optimal x, or of all feasible x, a vertex that maximises sum preference(j, t) x."""
    last = lp.horizon(instance)
    variables, (objective, columns, bounds) = lp.formulate(instance, last)
    usable, emphasis = list(range(len(columns))), 0
    if optimal:
        # By complementary slackness, no optimal x uses any other column.
        _, dual = lp.primal_and_dual(instance, last)
        usable = [k for k in usable if price(columns[k], dual) == objective[k]]
        emphasis = 10**6
    while True:
        gains = [emphasis * objective[k] + preference(*variables[k]) for k in usable]
        program = Program(gains, [columns[k] for k in usable], bounds)
        primal, _ = maximise(program, steepest=True)
        x = dict(sorted((variables[usable[k]], amount) for k, amount in primal.items()))
        if not optimal or earned(instance, x) == lp.lp(instance).value:
            return x
        emphasis **= 2


def is_vertex(instance: Instance, x: Starts) -> bool:
    """Whether a feasible x is the only point on its support that meets its tight rows."""
    variables, (_, columns, bounds) = lp.formulate(instance, lp.horizon(instance))
    used = {k: x[variable] for k, variable in enumerate(variables) if variable in x}
    rows = [{k: columns[k][r] for k in used if r in columns[k]} for r in range(len(bounds))]
    tight = [(row, b) for row, b in zip(rows, bounds, strict=True) if price(row, used) == b]
    return solve_equations(tight) == used
