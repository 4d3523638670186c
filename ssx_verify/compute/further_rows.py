"""The LP with rows of a user's own, solved with a certificate like any other."""

from collections.abc import Sequence
from fractions import Fraction
from functools import partial

from reference import lp
from reference.certificate import Program
from reference.distribution import ONE, ZERO
from reference.model import Starts
from reference.policies import earned
from ssx_verify.compute import literal
from ssx_verify.compute.solvers import is_only_optimum, maximise
from ssx_verify.model.errors import InputError
from ssx_verify.model.instance import Instance
from ssx_verify.model.starts import LPSolution

Row = tuple[Starts, Fraction]  # the sum of a[j, t] x[j, t] is at most b


def program_with(
    instance: Instance, last: int, rows: Sequence[Row]
) -> tuple[list[tuple[int, int]], Program]:
    """The LP's variables and its program, in which these rows come last."""
    variables, (objective, given, bounds) = literal.formulate(instance, last)
    numbered = list(enumerate(rows, len(bounds)))
    columns = [
        column | {r: a[start] for r, (a, _) in numbered if a.get(start)}
        for start, column in zip(variables, given, strict=True)
    ]
    return variables, Program(objective, columns, [*bounds, *(b for _, b in rows)])


def lp_with_rows(instance: Instance, rows: Sequence[Row]) -> LPSolution:
    """The solvers start from x = 0, which a row with b < 0 forbids. So such a row becomes
    a . x + |b| z <= 0 for one more variable z <= 1, which is paid for until it reaches 1."""
    variables, (objective, columns, given) = program_with(instance, lp.horizon(instance), rows)
    z, bounds = len(columns), [*(max(b, ZERO) for b in given), ONE]
    columns.append({r: -b for r, b in enumerate(given) if b < 0} | {len(given): ONE})

    if maximise(Program([ZERO] * z + [ONE], columns, bounds))[0].get(z) != 1:
        raise InputError("rows: no feasible x of the LP meets these rows")
    price_of_z = 2 + sum(objective, ZERO)
    while (primal := maximise(Program([*objective, price_of_z], columns, bounds))[0]).get(z) != 1:
        price_of_z **= 2
    x = {variables[k]: amount for k, amount in primal.items() if k != z}
    # At a still higher price, every optimum has z = 1.
    program = Program([*objective, price_of_z + 1], columns, bounds)
    return LPSolution.of(earned(instance, x), x, partial(_has_one_optimum, program))


def _has_one_optimum(program: Program) -> bool:
    return is_only_optimum(program, *maximise(program))
