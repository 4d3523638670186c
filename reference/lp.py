"""The time-indexed LP of Section 3.1, with the changes of Sections 3.4 and 6."""

from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

from reference.certificate import Program, Sparse, certifies
from reference.distribution import ONE, ZERO
from reference.model import Instance, Starts
from reference.policies import earned
from reference.simplex import simplex
from reference.work import spend


class CertifiedLP(NamedTuple):
    """An optimal x and its value, with a price for each row that proves them optimal."""

    value: Fraction
    x: Starts
    dual: Sparse


def horizon(instance: Instance) -> int:
    """nT, counted from the last release or change of value; or D_max, if all have deadlines."""
    if all(option.deadline for option in instance.options):
        return max(option.deadline or 0 for option in instance.options)
    last_change = max(option.last_change for option in instance.options)
    return last_change - 1 + len(instance) * instance.longest_service


def usage(instance: Instance, x: Starts, option: int) -> Fraction:
    """The left side of an option's row: the sum over t of x_{j,t} / p_j(t)."""
    survival = instance.options[option].survival
    return sum((amount / survival(t) for (j, t), amount in x.items() if j == option), ZERO)


def load(instance: Instance, x: Starts, time: int) -> Fraction:
    """The left side of a time's row: the expected number of options in service."""
    started = ((j, time - t, amount) for (j, t), amount in x.items() if t <= time)
    return sum((a * instance.options[j].service.tail(age) for j, age, a in started), ZERO)


def weight(instance: Instance, x: Starts) -> Fraction:
    """The left side of the knapsack row."""
    return sum((instance.options[j].weight * amount for (j, _), amount in x.items()), ZERO)


def is_feasible(instance: Instance, x: Starts) -> bool:
    """Whether x, given by its non-zero entries, meets every constraint as the paper writes it."""
    n, last, times = len(instance), horizon(instance), {t for _, t in x}
    spend(len(x) * (200 + 60 * len(times) + n) // 200)
    return (
        all(0 <= j < n and t in instance.options[j].start_times(last) for j, t in x)
        and all(amount > 0 for amount in x.values())
        and all(usage(instance, x, j) <= 1 for j in {j for j, _ in x})
        and all(load(instance, x, t) <= instance.decision_makers for t in times)
        and (instance.capacity is None or weight(instance, x) <= instance.capacity)
    )


def formulate(instance: Instance, last: int) -> tuple[list[tuple[int, int]], Program]:
    """The variables (j, t), and the program: a row per option, per time, and for the capacity.

    A time at which nothing can start needs no row, since the load only falls until the next
    start. Several DMs are alike, so their rows add up to one with their number as its bound.
    """
    options, n = instance.options, len(instance)
    spans = [option.start_times(last) for option in options]
    times = sorted({t for span in spans for t in span})
    variables, columns = [], []
    for row, t in enumerate(times):
        for j, option in enumerate(options):
            if t in spans[j]:
                column: Sparse = {j: 1 / option.survival(t)}
                for later in range(row, len(times)):
                    if times[later] - t >= option.service.last:
                        break
                    column[n + later] = option.service.tail(times[later] - t)
                if instance.capacity is not None and option.weight:
                    column[n + len(times)] = option.weight
                variables.append((j, t))
                columns.append(column)
    bounds = [ONE] * n + [Fraction(instance.decision_makers)] * len(times)
    bounds += [] if instance.capacity is None else [instance.capacity]
    return variables, Program([instance.reward(j, t) for j, t in variables], columns, bounds)


def lp(
    instance: Instance,
    last: int | None = None,
    solver: Callable[[Program], tuple[Sparse, Sparse]] = simplex,
) -> CertifiedLP:
    """The optimum over the times up to `last`: by default the paper's horizon.

    The solver proposes a primal and a dual. It is not trusted.
    """
    variables, program = formulate(instance, horizon(instance) if last is None else last)
    primal, dual = solver(program)
    if not certifies(program, primal, dual):
        raise ArithmeticError("the LP solver ended without a proof of optimality")
    x = dict(sorted((variables[k], amount) for k, amount in primal.items()))
    return CertifiedLP(earned(instance, x), x, dual)


def is_optimal(instance: Instance, x: Starts) -> bool:
    return is_feasible(instance, x) and earned(instance, x) == lp(instance).value
