"""A linear program, and the check that proves a solution optimal.

No solver is trusted. Every LP value in a verdict has passed `certifies`.
"""

from fractions import Fraction
from typing import NamedTuple

Sparse = dict[int, Fraction]  # index -> entry; what is missing is 0


class Program(NamedTuple):
    """Maximise objective . x subject to A x <= bounds and x >= 0; `columns` holds A."""

    objective: list[Fraction]
    columns: list[Sparse]
    bounds: list[Fraction]


def price(column: Sparse, dual: Sparse) -> Fraction | int:
    return sum(entry * dual[row] for row, entry in column.items() if row in dual)


def certifies(program: Program, primal: Sparse, dual: Sparse) -> bool:
    """Weak duality: a feasible primal and a feasible dual of equal value are both optimal."""
    objective, columns, bounds = program
    slack = list(bounds)
    for k, amount in primal.items():
        for row, entry in columns[k].items():
            slack[row] -= entry * amount
    return (
        all(number >= 0 for number in (*primal.values(), *slack, *dual.values()))
        and all(price(column, dual) >= c for column, c in zip(columns, objective, strict=True))
        and sum(objective[k] * primal[k] for k in primal) == sum(bounds[r] * dual[r] for r in dual)
    )
