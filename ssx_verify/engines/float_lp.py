"""The LP of `reference.lp` in floating point, for instances far past the exact solver's reach.

Identical options share their variables, which are y = x / p_j(t). Late columns, and their rows, are
handed to HiGHS only if its prices call for them. Its answer is not taken on trust: x is scaled
until it is feasible, and the prices give an upper bound that covers every column.
"""

from dataclasses import dataclass, field, fields
from math import ceil, log, log1p
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.optimize import linprog

from reference import display
from reference.distribution import Distribution
from reference.errors import InputError, LimitError, afford
from reference.lp import horizon, start_times
from reference.model import Instance, Option

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
FloatStarts = dict[tuple[int, int], float]

MOST_COLUMNS = 5_000_000
MOST_ENTRIES = 4_000_000
FIRST_COLUMNS = 20_000
LARGEST_NUMBER = 10**100
LATEST_TIME = 10**18
NEGLIGIBLE = 1e-18
GAP = 1e-9  # the relative gap at which the search stops
WIDEST_GAP = 1e-6  # and the widest that is returned, when HiGHS can do no better
_INSTEAD = "fewer distinct options or coarser time steps"


@dataclass(frozen=True)
class FloatSolution:
    """A feasible `x` that earns `value`, and a dual `bound` that no feasible x exceeds."""

    value: float
    x: FloatStarts = field(repr=False)
    bound: float

    def _repr_html_(self) -> str:
        rows = [[str(j), str(t), f"{amount:.6g}"] for (j, t), amount in self.x.items()]
        return display.html_table([["index", "time", "x"], *rows], f"LP = {self.value:.9g}")


def require_machine_numbers(instance: Instance) -> None:
    """Refuse an instance whose values would overflow a float, or whose times an int64."""
    for option in instance.options:
        if max([option.value, *(value for _, value in option.value_from)]) > LARGEST_NUMBER:
            raise InputError("a value over 1e100 is too large for floating point")
    if instance.settles_at + len(instance) * instance.longest_service > LATEST_TIME:
        raise InputError("a run that may last over 1e18 steps is too long for floating point")


def identical_options(instance: Instance) -> list[list[int]]:
    """The indices, grouped by everything but the name, in order of first appearance."""
    groups: dict[tuple[Any, ...], list[int]] = {}
    seen: dict[int, list[int]] = {}  # by identity first, since a Fraction is slow to hash
    for index, option in enumerate(instance.options):
        if id(option) not in seen:
            key = tuple(getattr(option, f.name) for f in fields(option) if f.name != "name")
            seen[id(option)] = groups.setdefault(key, [])
        seen[id(option)].append(index)
    return list(groups.values())


def masses(distribution: Distribution) -> tuple[Ints, Floats]:
    """The table, as its times and their probabilities."""
    times = np.array([time for time, _ in distribution.table], dtype=np.int64)
    return times, np.array([float(mass) for _, mass in distribution.table])


def tails(distribution: Distribution, times: Ints) -> Floats:
    """Pr(X > t) for each t. Summed from the far end, so that a small tail keeps its digits."""
    at, mass = masses(distribution)
    beyond = np.cumsum(np.append(mass, float(distribution.leftover))[::-1])[::-1]
    tail: Floats = np.minimum(beyond, 1)[np.searchsorted(at, times, side="right")]
    if distribution.hazard:
        tail *= np.exp(log_survival_per_step(distribution) * (times - distribution.last).clip(0))
    return tail


def log_survival_per_step(distribution: Distribution) -> float:
    """log(1 - hazard), accurate at both ends."""
    if distribution.hazard < 0.5:
        return log1p(-float(distribution.hazard))
    return log(max(float(1 - distribution.hazard), 1e-300))


def values_at(option: Option, times: Ints) -> Floats:
    """v_j(t) for each t."""
    values = [option.value, *(value for _, value in option.value_from)]
    changes = [time for time, _ in option.value_from]
    return np.array([float(value) for value in values])[np.searchsorted(changes, times, "right")]


def rewards(option: Option, times: Ints) -> Floats:
    """What a start at each t earns in expectation."""
    if option.deadline is None:
        return values_at(option, times)
    at, mass = masses(option.service)
    within = np.append(0, np.cumsum(mass[:-1]))
    on_time = np.append(within, 1)[np.searchsorted(at, option.deadline - times, side="right")]
    reward: Floats = values_at(option, times) * on_time
    return reward


def _useful_times(option: Option, last: int) -> range:
    """The start times, short of where a geometric tail leaves less than rounding error."""
    span = start_times(option, last)
    if decay := -log_survival_per_step(option.expiry):
        fades = min(-log(NEGLIGIBLE) / decay, last)
        return span[: max(option.last_change, option.expiry.last) + ceil(fades) + 1 - span.start]
    return span


class _Kind:
    """Identical options, with a column for each time at which starting one earns something."""

    def __init__(self, instance: Instance, members: list[int], span: range) -> None:
        option = instance.options[members[0]]
        times = np.arange(span.start, max(span.start, span.stop), dtype=np.int64)
        survival = tails(option.expiry, times)
        gain = survival * rewards(option, times)
        useful = (gain > 0) & (instance.capacity != 0 or option.weight == 0)
        self.members, self.service = members, option.service
        self.times, self.survival, self.gain = times[useful], survival[useful], gain[useful]
        share = option.weight / instance.capacity if instance.capacity else 0
        self.share = float(min(share, LARGEST_NUMBER))  # of the capacity
        self.chosen = 0  # the columns handed to the solver are the first so many

    def profit(self, rows: Ints, prices: Floats, room_price: float) -> Floats:
        """Each column's gain, less the price of the time and capacity that it takes."""
        paid = np.append(0, np.cumsum(prices))
        before = paid[np.searchsorted(rows, self.times)]
        cost = np.full(len(self.times), room_price * self.share)
        for service, mass in zip(*masses(self.service), strict=True):
            cost += mass * (paid[np.searchsorted(rows, self.times + service)] - before)
        profit: Floats = self.gain - self.survival * cost
        return profit

    def block(self, rows: Ints, decision_makers: int) -> Any:
        """The chosen columns' share of each time's row, and then of the capacity."""
        times, survival = self.times[: self.chosen], self.survival[: self.chosen]
        first = np.searchsorted(rows, times)
        lengths = np.searchsorted(rows, times + self.service.last) - first
        column = np.repeat(np.arange(len(times)), lengths)
        row = np.arange(len(column)) + (first - np.cumsum(lengths) + lengths)[column]
        load = survival[column] * tails(self.service, rows[row] - times[column]) / decision_makers
        in_service = sparse.csc_array((load, (row, column)), shape=(len(rows), len(times)))
        return sparse.vstack([in_service, sparse.csc_array([survival * self.share])])


def _solve_chosen(kinds: list[_Kind], decision_makers: int) -> tuple[Floats, Ints, Floats]:
    """The best feasible y on the chosen columns; the start times; their prices, and the room's."""
    rows = np.unique(np.concatenate([kind.times[: kind.chosen] for kind in kinds]))
    entries = sum(kind.chosen * min(kind.service.last, len(rows)) for kind in kinds)
    afford(entries, MOST_ENTRIES, "The LP", "entries", _INSTEAD)
    shared = sparse.hstack([kind.block(rows, decision_makers) for kind in kinds])
    own = sparse.block_diag([np.ones((1, k.chosen)) / len(k.members) for k in kinds])
    matrix = sparse.vstack([shared, own], format="csc")
    # With every bound 1, and the largest entry of each column and of the objective 1, the
    # optimum is at least 1. What HiGHS then drops or tolerates is small beside it.
    scale = 1 / matrix.max(axis=0).toarray().ravel()
    gain = np.concatenate([kind.gain[: kind.chosen] for kind in kinds]) * scale
    result = linprog(
        -gain / gain.max(),
        A_ub=matrix @ sparse.diags_array(scale),
        b_ub=np.ones(matrix.shape[0]),
        method="highs-ds",
        options={"primal_feasibility_tolerance": 1e-9, "dual_feasibility_tolerance": 1e-9},
    )
    if result.status != 0:
        raise LimitError(f"The LP defeats floating point: {result.message}")
    y = result.x.clip(0) * scale
    prices = (-result.ineqlin.marginals[: len(rows) + 1]).clip(0) * gain.max()
    return y / max(1, (matrix @ y).max()), rows, prices


def _share_out(kind: _Kind, y: Floats, evenly: bool) -> FloatStarts:
    """x for each of the identical options: equal parts, or one option filled after another."""
    x: FloatStarts = {}
    used = 0.0
    columns = zip(kind.times[: kind.chosen].tolist(), kind.survival[: kind.chosen], y, strict=True)
    for time, survival, amount in columns:
        if evenly:
            parts = dict.fromkeys(kind.members, amount / len(kind.members))
        else:
            copies = range(int(used), min(ceil(used + amount), len(kind.members)))
            parts = {kind.members[c]: min(c + 1, used + amount) - max(c, used) for c in copies}
            used += amount
        x |= {(j, time): float(p * survival) for j, p in parts.items() if p > 1e-12 * amount > 0}
    return x


def float_lp(instance: Instance, *, evenly: bool = False) -> FloatSolution:
    """The LP's optimum, within a relative 1e-6 and usually 1e-9 of the checked `bound`.

    Identical options are filled one after another, which keeps x sparse, or else `evenly`.
    """
    require_machine_numbers(instance)
    last, groups = horizon(instance), identical_options(instance)
    spans = [_useful_times(instance.options[group[0]], last) for group in groups]
    afford(
        sum(max(0, s.stop - s.start) for s in spans), MOST_COLUMNS, "The LP", "columns", _INSTEAD
    )
    kinds = [_Kind(instance, group, span) for group, span in zip(groups, spans, strict=True)]
    kinds = [kind for kind in kinds if len(kind.times)]
    makers = min(instance.decision_makers, len(instance))

    value, y = 0.0, np.zeros(0)
    rows, prices = np.zeros(0, dtype=np.int64), np.zeros(1)
    while True:
        profits = [kind.profit(rows, prices[:-1] / makers, prices[-1]) for kind in kinds]
        # Weak duality: at any prices, no option can do better than its most profitable column.
        surplus = [len(k.members) * max(0, p.max()) for k, p in zip(kinds, profits, strict=True)]
        bound = float(prices.sum() + sum(surplus))
        if bound - value <= GAP * bound or not _choose_more(kinds, profits):
            break
        y, rows, prices = _solve_chosen(kinds, makers)
        value = float(y @ np.concatenate([kind.gain[: kind.chosen] for kind in kinds]))
    if bound - value > WIDEST_GAP * bound:
        raise LimitError(f"The LP defeats floating point: it lies in [{value:.9g}, {bound:.9g}]")

    x: FloatStarts = {}
    for kind, end in zip(kinds, np.cumsum([k.chosen for k in kinds]), strict=True):
        x |= _share_out(kind, y[end - kind.chosen : end], evenly)
    return FloatSolution(value, dict(sorted(x.items())), max(bound, value))


def _choose_more(kinds: list[_Kind], profits: list[Floats]) -> bool:
    """Double the columns of each kind that has a better one left. False if none has.

    They join in order of time. Pricing them one by one is slower: nearly all are nearly tight.
    """
    grew = False
    for kind, profit in zip(kinds, profits, strict=True):
        if profit.max() > profit[: kind.chosen].max(initial=0):
            first_batch = max(FIRST_COLUMNS // len(kinds), 16)
            kind.chosen, grew = min(max(2 * kind.chosen, first_batch), len(profit)), True
    return grew
