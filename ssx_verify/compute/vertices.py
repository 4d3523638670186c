"""Vertices of the LP other than the solver's own. Algorithm 1 may be handed any optimal x."""

from collections.abc import Callable
from fractions import Fraction

from reference import lp
from reference.certificate import Sparse, price
from reference.distribution import ONE
from reference.model import Starts
from ssx_verify.compute import literal
from ssx_verify.compute.solvers import preferred, solve_equations
from ssx_verify.model.instance import Instance


def vertex(
    instance: Instance, preference: Callable[[int, int], int], optimal: bool = True
) -> Starts:
    """Of the optimal x, or of all feasible x, a vertex that maximises sum preference(j, t) x."""
    last = lp.horizon(instance)
    variables, program = literal.formulate(instance, last)
    solved = literal.certified_lp(instance, last) if optimal else None
    best = solved and (solved.value, solved.dual)
    found = preferred(program, [preference(*variable) for variable in variables], best)
    return dict(sorted((variables[k], amount) for k, amount in found.items()))


def is_vertex(instance: Instance, x: Starts) -> bool:
    """Whether a feasible x is the only point on its support that meets its tight rows."""
    options, starts = instance.options, dict(enumerate(x))
    used = {k: x[start] for k, start in starts.items()}
    rows: list[tuple[Sparse, Fraction | None]] = [
        ({k: 1 / options[j].survival(t) for k, (j, t) in starts.items() if j == option}, ONE)
        for option in {j for j, _ in x}
    ]
    # The load only falls between two starts, so the row of any other time adds nothing.
    for time in {t for _, t in x}:
        load = {k: options[j].service.tail(time - t) for k, (j, t) in starts.items() if t <= time}
        rows.append((load, Fraction(instance.decision_makers)))
    rows.append(({k: options[j].weight for k, (j, _) in starts.items()}, instance.capacity))
    return (
        solve_equations([(row, b) for row, b in rows if b is not None and price(row, used) == b])
        == used
    )
