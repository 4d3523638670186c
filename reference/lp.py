"""The time-indexed LP of Section 3.1, with the changes of Sections 3.4 and 6."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

from reference import display
from reference.certificate import Program, Sparse, price
from reference.distribution import ONE, ZERO
from reference.errors import afford
from reference.model import Instance, Option
from reference.policies import Starts, earned
from reference.rationals import printable, write
from reference.solvers import maximise, solve_equations

MOST_ENTRIES = 3_000_000
MOST_ROWS = 3_000


@dataclass(frozen=True)
class LPSolution:
    """The LP's optimal `value`, and an optimal `x` as {(option, time): probability}."""

    value: Fraction
    x: Starts

    def _repr_html_(self) -> str:
        rows = [[str(j), str(t), write(amount)] for (j, t), amount in self.x.items()]
        return display.html_table([["index", "time", "x"], *rows], f"LP = {write(self.value)}")


def horizon(instance: Instance) -> int:
    """nT, counted from the last release or change of value; or D_max, if all have deadlines."""
    if all(option.deadline for option in instance.options):
        return max(option.deadline or 0 for option in instance.options)
    last_change = max(option.last_change for option in instance.options)
    return last_change - 1 + len(instance) * instance.longest_service


def start_times(option: Option, last: int) -> range:
    """The times up to `last` with a variable: released, p_j(t) > 0, and not past the deadline."""
    alive_until = last if option.expiry.leftover else option.expiry.last - 1
    return range(option.release, min(last, alive_until, option.deadline or last) + 1)


@lru_cache(maxsize=32)
def formulate(instance: Instance, last: int) -> tuple[list[tuple[int, int]], Program]:
    """The variables (j, t), and the program: a row per option, per time, and for the capacity.

    A time at which nothing can start needs no row, since the load only falls until the next
    start. Several DMs are alike, so their rows add up to one with their number as its bound.
    """
    options, n = instance.options, len(instance)
    spans = [start_times(option, last) for option in options]
    counts = [max(0, span.stop - span.start) for span in spans]
    afford(max(counts) + n, MOST_ROWS, "The exact LP", "rows", "--float, or --only without lp")
    times = sorted({t for span in spans for t in span})
    entries = sum(c * min(o.service.last, len(times)) for c, o in zip(counts, options, strict=True))
    afford(entries, MOST_ENTRIES, "The exact LP", "entries", "--float, or --only without lp")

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


@lru_cache(maxsize=32)
def _certified(instance: Instance, last: int) -> tuple[Sparse, Sparse]:
    return maximise(formulate(instance, last)[1])


def lp(instance: Instance, last: int | None = None) -> LPSolution:
    """The certified optimum, over the times up to `last`: by default the paper's horizon."""
    last = horizon(instance) if last is None else last
    variables, _ = formulate(instance, last)
    primal, _ = _certified(instance, last)
    x = dict(sorted((variables[k], printable(amount)) for k, amount in primal.items()))
    return LPSolution(printable(earned(instance, x)), x)


def vertex(instance: Instance, taste: Callable[[int, int], int], optimal: bool = True) -> Starts:
    """Of the optimal x, or of all feasible x, a vertex that maximises sum taste(j, t) x."""
    last = horizon(instance)
    variables, (objective, columns, bounds) = formulate(instance, last)
    usable, emphasis = list(range(len(columns))), 0
    if optimal:
        # By complementary slackness, no optimal x uses any other column.
        _, dual = _certified(instance, last)
        usable = [k for k in usable if price(columns[k], dual) == objective[k]]
        emphasis = 10**6
    while True:
        gains = [emphasis * objective[k] + taste(*variables[k]) for k in usable]
        primal, _ = maximise(Program(gains, [columns[k] for k in usable], bounds))
        x = dict(sorted((variables[usable[k]], amount) for k, amount in primal.items()))
        if not optimal or earned(instance, x) == lp(instance).value:
            return x
        emphasis **= 2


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
    n, last = len(instance), horizon(instance)
    return (
        all(0 <= j < n and t in start_times(instance.options[j], last) for j, t in x)
        and all(amount > 0 for amount in x.values())
        and all(usage(instance, x, j) <= 1 for j in {j for j, _ in x})
        and all(load(instance, x, t) <= instance.decision_makers for t in {t for _, t in x})
        and (instance.capacity is None or weight(instance, x) <= instance.capacity)
    )


def is_optimal(instance: Instance, x: Starts) -> bool:
    return is_feasible(instance, x) and earned(instance, x) == lp(instance).value


def is_vertex(instance: Instance, x: Starts) -> bool:
    """Whether a feasible x is the only point on its support that meets its tight rows."""
    variables, (_, columns, bounds) = formulate(instance, horizon(instance))
    used = {k: x[variable] for k, variable in enumerate(variables) if variable in x}
    rows = [{k: columns[k][r] for k in used if r in columns[k]} for r in range(len(bounds))]
    tight = [(row, b) for row, b in zip(rows, bounds, strict=True) if price(row, used) == b]
    return solve_equations(tight) == used
