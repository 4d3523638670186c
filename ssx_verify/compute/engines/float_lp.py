"""The LP of `reference.lp` in floating point, for instances far past the exact solver's reach.

Identical options share their variables, which are y = x / p_j(t). Times that no optimum needs are
left out, and HiGHS sees only the columns that its prices call for. Its answer is not taken on
trust: x is scaled until it is feasible, and the prices give a bound that covers all the rest.

Neighbouring times have nearly the same columns, so many bases are singular in floats. Two things
keep HiGHS away from those. It goes on from its last feasible basis, and never starts afresh. And
late starts with a tiny survival, whose entries lie near its tolerances, are added only when no
other column offers much more, and only while the bound is still loose. The rare round that still
meets such a basis is solved by the interior-point method.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from math import ceil, log, log1p
from typing import Any

import numpy as np
from highspy import Highs, HighsModelStatus
from numpy.typing import NDArray
from scipy import sparse

from reference.lp import horizon
from ssx_verify.compute.engines.merged_lp import last_useful_start
from ssx_verify.compute.engines.plan import identical
from ssx_verify.compute.supported import FLOAT_LP, require_support
from ssx_verify.model import display
from ssx_verify.model.distribution import Distribution
from ssx_verify.model.errors import InputError, LimitError
from ssx_verify.model.instance import Instance, Option
from ssx_verify.model.starts import FloatSparseStarts
from ssx_verify.model.work import afford

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
FloatStarts = dict[tuple[int, int], float]

MOST_COLUMNS = 1_000_000
MOST_WORK = 5_000_000_000  # rows times entries; the paper's largest LP has about 300,000,000
LARGEST_NUMBER = 10**100
LATEST_TIME = 10**18
NEGLIGIBLE = 1e-18
WIDEST_GAP = 1e-6  # between the value and the bound, relatively
CLOSE_ENOUGH = 2e-7  # the share of the value that the columns left out may cost
_HIGHS_OPTIONS: dict[str, Any] = {
    "output_flag": False,
    "presolve": "off",
    "run_crossover": "off",
    "ipm_iteration_limit": 300,
    "simplex_strategy": 4,  # the primal method, which goes on from the last feasible point
    "primal_feasibility_tolerance": 1e-9,
    "dual_feasibility_tolerance": 1e-9,
}
_INSTEAD = "fewer distinct options or coarser time steps"


@dataclass(frozen=True)
class FloatSolution:
    """A feasible `x` that earns `value`, and a dual `bound` that no feasible x exceeds."""

    value: float
    x: FloatStarts = field(repr=False)
    bound: float

    @property
    def unique(self) -> bool:
        raise InputError("unique: floats cannot tell a tie, so it needs the exact LP")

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
    span = option.start_times(last)
    if decay := -log_survival_per_step(option.expiry):
        fades = min(-log(NEGLIGIBLE) / decay, last)
        return span[: max(option.last_change, option.expiry.last) + ceil(fades) + 1 - span.start]
    return span


class _Kind:
    """Identical options, with a column for each time at which starting one earns something."""

    def __init__(self, instance: Instance, members: tuple[int, ...], span: range, end: int) -> None:
        self.members, self.option = members, instance.options[members[0]]
        times = np.arange(span.start, span.start + len(span), dtype=np.int64)
        survival = tails(self.option.expiry, times)
        gain = survival * rewards(self.option, times)
        useful = (gain > 0) & (instance.capacity != 0 or self.option.weight == 0)
        self.times, self.survival, self.gain = times[useful], survival[useful], gain[useful]
        share = self.option.weight / instance.capacity if instance.capacity else 0
        self.share = float(min(share, LARGEST_NUMBER))  # of the capacity
        self.left_out = np.arange(span.stop, min(span.stop, end) + 1)  # the first, if any

    def block(self, rows: Ints, decision_makers: int) -> Any:
        """The columns' share of each time's row, and then of the capacity."""
        times, service = self.times, self.option.service
        first = np.searchsorted(rows, times)
        lengths = np.searchsorted(rows, times + service.last) - first
        column = np.repeat(np.arange(len(times)), lengths)
        row = np.arange(len(column)) + (first - np.cumsum(lengths) + lengths)[column]
        load = self.survival[column] * tails(service, rows[row] - times[column]) / decision_makers
        in_service = sparse.csc_array((load, (row, column)), shape=(len(rows), len(times)))
        return sparse.vstack([in_service, sparse.csc_array([self.survival * self.share])])

    def surplus(self, costs: Floats, room_price: float) -> float:
        """The most that these options can gain over the `costs` of their columns."""
        # No time that was left out gains more than the first. Its only cost is the capacity.
        net = rewards(self.option, self.left_out) - room_price * self.share
        later = tails(self.option.expiry, self.left_out) * net
        return len(self.members) * float(np.append(self.gain - costs, later).max(initial=0))


class _GrowingLP:
    """Maximises `gain` y under `matrix` y <= 1, on the columns that were added so far."""

    def __init__(self, gain: Floats, matrix: Any) -> None:
        # With the largest entry of each column and of the objective 1, the optimum is at least 1.
        # What HiGHS then drops or tolerates is small beside it.
        self._scale = 1 / matrix.max(axis=0).toarray().ravel()
        self._largest = (gain * self._scale).max()
        self._gain, self._matrix = gain, matrix
        self.columns: list[int] = []
        self._highs: Any = Highs()  # type: ignore[no-untyped-call]
        for option, setting in _HIGHS_OPTIONS.items():
            self._highs.setOptionValue(option, setting)
        height = matrix.shape[0]
        self._highs.setOptionValue("simplex_iteration_limit", 1000 + 10 * height)  # it can cycle
        self._highs.addRows(height, np.full(height, -np.inf), np.ones(height), 0, [], [], [])

    def add(self, new: Ints) -> tuple[Floats, Floats]:
        """A feasible y, and each row's price. The dual bound will tell how good they are."""
        block = (self._matrix[:, new] @ sparse.diags_array(self._scale[new])).tocsc()
        costs = -self._gain[new] * self._scale[new] / self._largest
        bounds = np.zeros(len(new)), np.full(len(new), np.inf)
        entries = block.nnz, block.indptr[:-1], block.indices, block.data
        self._highs.addCols(len(new), costs, *bounds, *entries)
        self.columns += new.tolist()
        for solver in ("simplex", "ipm"):  # the second needs no basis, but its x is not sparse
            self._highs.setOptionValue("solver", solver)
            self._highs.run()
            if self._highs.getModelStatus() == HighsModelStatus.kOptimal:
                break
        found, y = self._highs.getSolution(), np.zeros(len(self._gain))
        y[self.columns] = np.maximum(found.col_value, 0) * self._scale[self.columns]
        prices = -np.minimum(found.row_dual, 0) * self._largest
        return y / max(1, (self._matrix @ y).max()), prices


def _sift(gain: Floats, shared: Any, kinds: list[_Kind]) -> tuple[Floats, Floats]:
    """The LP on a growing set of columns, until no other is worth adding.

    Of the columns within a tenth of the best profit, a round adds each time's and each kind's best.
    """
    times = np.concatenate([kind.times for kind in kinds])
    owners = np.repeat(np.arange(len(kinds)), [len(kind.times) for kind in kinds])
    copies = np.array([len(kind.members) for kind in kinds])[owners]
    own = sparse.csc_array((1 / copies, (owners, np.arange(len(gain)))))
    matrix = sparse.vstack([shared, own], format="csc")
    program = _GrowingLP(gain, matrix)
    y, prices = np.zeros(len(gain)), np.zeros(matrix.shape[0])
    while True:
        # A kind's y adds up to its copies at most, so it can add no more than its best profit.
        profit = copies * (gain * (1 - 1e-10) - matrix.T @ prices)
        profit[program.columns] = 0
        best = [max(0, own.max()) for _, own in _by_kind(profit, kinds)]
        if sum(best) <= CLOSE_ENOUGH * (gain @ y):
            return y, prices
        paying = np.flatnonzero(profit > max(best) / 10)
        paying = paying[np.argsort(-(profit / copies)[paying], kind="stable")]
        firsts = (np.unique(key[paying], return_index=True)[1] for key in (times, owners))
        y, prices = program.add(paying[np.union1d(*firsts)])


def _by_kind(columns: Floats, kinds: list[_Kind]) -> Iterator[tuple[_Kind, Floats]]:
    """Each kind, with its part of a vector over all columns."""
    ends = np.cumsum([len(kind.times) for kind in kinds])
    return zip(kinds, np.split(columns, ends[:-1]), strict=True)


def _dual_bound(shared: Any, kinds: list[_Kind], prices: Floats) -> float:
    """Weak duality: no x earns more than the `shared` rows' prices plus the options' surpluses."""
    # Raising the prices a little keeps a huge gain's rounding error out of the surplus.
    prices = prices[: shared.shape[0]] * (1 + 1e-9)
    costs = _by_kind(shared.T @ prices, kinds)
    return float(prices.sum() + sum(kind.surplus(cost, prices[-1]) for kind, cost in costs))


def _share_out(kind: _Kind, y: Floats, evenly: bool) -> FloatStarts:
    """x for each of the identical options: equal parts, or one option filled after another."""
    x: FloatStarts = {}
    used = 0.0
    columns = zip(kind.times.tolist(), kind.survival, y, strict=True)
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
    """The LP's optimum, within a relative 1e-6 of the checked `bound`.

    Identical options are filled one after another, which keeps x sparse, or else `evenly`.
    """
    require_support(FLOAT_LP, instance)
    require_machine_numbers(instance)
    groups, end = identical(instance.options), horizon(instance)
    makers = min(instance.decision_makers, len(instance))  # any more would have nothing to do
    last = last_useful_start(instance, groups)
    spans = [_useful_times(instance.options[group[0]], last) for group in groups]
    afford(sum(map(len, spans)), MOST_COLUMNS, "The LP", "columns", _INSTEAD)
    kinds = [_Kind(instance, group, span, end) for group, span in zip(groups, spans, strict=True)]
    if not (kinds := [kind for kind in kinds if len(kind.times)]):
        return FloatSolution(0.0, FloatSparseStarts(), 0.0)
    # A time at which nothing starts needs no row: the load only falls until the next start.
    rows = np.unique(np.concatenate([kind.times for kind in kinds]))
    entries = sum(len(k.times) * min(k.option.service.last, len(rows)) for k in kinds)
    height = len(rows) + len(kinds)
    afford(height * (entries + 10 * height), MOST_WORK, "The LP", "steps", _INSTEAD)

    shared = sparse.hstack([kind.block(rows, makers) for kind in kinds])
    gain = np.concatenate([kind.gain for kind in kinds])
    y, prices = _sift(gain, shared, kinds)
    value, bound = float(gain @ y), _dual_bound(shared, kinds, prices)
    if value < bound * (1 - WIDEST_GAP):
        raise LimitError(
            f"Floating point cannot solve this LP: its value lies in [{value:.9g}, {bound:.9g}]"
        )
    x: FloatStarts = {}
    for kind, amounts in _by_kind(y, kinds):
        x |= _share_out(kind, amounts, evenly)
    return FloatSolution(value, FloatSparseStarts(sorted(x.items())), max(value, bound))
