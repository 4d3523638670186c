"""What `reference.algorithm1` gives, far faster, by merging the paths that share a future.

It repeats the computation and no definition: the coin and the choices are the Rounding's. Property
tests hold it equal to the tree. It computes in GMP's rationals, or in floats.
"""

from collections import defaultdict
from collections.abc import Callable
from fractions import Fraction
from typing import Any

from gmpy2 import mpq

from reference.beyond.priced import PRICED, best_form
from reference.distribution import ONE, ZERO
from reference.model import Starts
from reference.rounding import Offer, Rounding
from reference.work import spend
from ssx_verify.compute.summary import Summary
from ssx_verify.compute.supported import MERGED_RUN, require_support
from ssx_verify.model.instance import Instance
from ssx_verify.model.rationals import as_fraction, printable
from ssx_verify.model.work import afford_so_far, metered

MOST_STEPS = 3_000_000
MOST_WORD_STEPS = 15_000_000  # on long numbers; several seconds
_JOB, _INSTEAD = "The exact run on this x", ("--only without it", "simulate")

Number = Any  # an mpq or a float
# When each service under way ends; how many of them began at the current time; the pool, as bits;
# the capacity left, which is -1 once overweight; and the pay, while the run can still forfeit it.
State = tuple[tuple[int, ...], int, int, Number, Number]
States = dict[State, Number]


def merged_run(
    instance: Instance, x: Starts, rounding: Rounding, number: Callable[[Any], Number] = mpq
) -> Summary:
    """With `number=float` the Fractions of the result hold floats, and are not exact."""
    require_support(MERGED_RUN, instance)
    with metered(MOST_STEPS, _JOB, "--float", *_INSTEAD):
        offered = offers_by_time(instance, {start: number(a) for start, a in x.items()}, rounding)
    sweep = _Sweep(
        instance, {(j, t): x[j, t] for t in offered for j in offered[t]}, rounding, number
    )
    ends_after: dict[int, dict[tuple[int, ...], Number]] = {}
    for time, options in offered.items():
        sweep.advance(time)
        for j in options:
            sweep.offer(j, time)
        ends_after[time] = defaultdict(int)
        for (ends, *_), chance in sweep.states.items():
            ends_after[time][ends] += chance

    def free(time: int) -> Fraction:
        latest = max((t for t in ends_after if t < time), default=None)
        if latest is None:
            return ONE
        busy = ((sum(end > time for end in ends), p) for ends, p in ends_after[latest].items())
        return as_fraction(sum(p for count, p in busy if count < instance.decision_makers))

    overweight = sum(chance for (*_, room, _), chance in sweep.states.items() if room < 0)
    if sweep.can_forfeit:
        value = sum(pay * chance for (*_, pay), chance in sweep.states.items())
    else:
        value = sum(number(instance.reward(*start)) * p for start, p in sweep.selected.items())
    return Summary(
        sweep.offers,
        sweep.coins,
        {start: as_fraction(chance) for start, chance in sweep.considered.items()},
        {start: as_fraction(chance) for start, chance in sweep.selected.items()},
        free,
        as_fraction(overweight),
        as_fraction(value),
    )


def offers_by_time(
    instance: Instance, x: dict[tuple[int, int], Number], rounding: Rounding
) -> dict[int, list[int]]:
    """`rounding.offered`, for an x in any numbers. In floats, rounding error is no surplus."""
    if rounding is not PRICED or not any(isinstance(amount, float) for amount in x.values()):
        return rounding.offered(instance, x)
    surpluses = best_form(instance, x).surpluses
    clear = {s: x[s] for s in surpluses if surpluses[s] > 1e-9 * x[s] * instance.reward(*s)}
    return Rounding.offered(rounding, instance, clear)


class _Sweep:
    """The distribution over states, moved forward one offer at a time."""

    def __init__(
        self, instance: Instance, x: Starts, rounding: Rounding, number: Callable[[Any], Number]
    ) -> None:
        self.instance, self.x, self.rounding, self.number = instance, x, rounding, number
        self.can_forfeit = instance.capacity is not None and not rounding.skip
        self.last_offer = dict(sorted(x))
        self.survived = dict.fromkeys(self.last_offer, ONE)
        self.used = dict.fromkeys(self.last_offer, ZERO)
        pool = sum(1 << j for j in self.last_offer)
        self.states: States = {((), 0, pool, number(instance.capacity or 0), 0): number(1)}
        self.offers: dict[tuple[int, int], Offer] = {}
        self.coins: Starts = {}
        self.considered: dict[tuple[int, int], Number] = {}
        self.selected: dict[tuple[int, int], Number] = {}
        self.steps_so_far, self.digits = 0, _DigitBudget(instance, x)

    def advance(self, time: int) -> None:
        after: States = defaultdict(int)
        for (ends, _, pool, room, pay), chance in self.states.items():
            after[tuple([end for end in ends if end > time]), 0, pool, room, pay] += chance
        self.states = after

    def offer(self, j: int, t: int) -> None:
        # Long numbers have a limit of their own.
        with metered(MOST_STEPS, _JOB, *_INSTEAD) as meter:
            meter.spent = self.steps_so_far
            spend(10 + len(self.states) * 3 // 2)
        self.steps_so_far = meter.spent
        survival = self.instance.options[j].survival(t)
        if survival != self.survived[j]:  # expiries are independent of the run: draw j's only now
            self._expire(j, self.number(survival / self.survived[j]))
            self.survived[j] = survival
        dms, reached, waiting = self.instance.decision_makers, 0, 0
        for (ends, began, pool, _, _), chance in self.states.items():
            if pool >> j & 1:
                if len(ends) < dms:
                    reached += chance
                elif began:
                    waiting += chance
        f, g = as_fraction(waiting + reached) / survival, as_fraction(reached)
        # A feasible x leaves room for this offer; one from the float LP may miss by a hair.
        used = (
            max(ZERO, min(self.used[j], 1 - self.x[j, t] / survival))
            if self.number is float
            else self.used[j]
        )
        offer = self.offers[j, t] = Offer(j, t, self.x[j, t], survival, f, g, used)
        self.used[j] += offer.x / survival
        if (coin := self.rounding.coin_at(offer)) is not None:
            self.coins[j, t] = printable(coin)
        heads = min(self.coins.get((j, t), ONE), ONE)
        if self.number is not float:
            self.digits.charge(t, heads)
            # The states' chances are about as long as their sum g.
            spend(len(self.states) * int(max(_words(g), _words(heads)) ** 1.5) // 40)
        self._flip(j, t, self.number(heads))

    def _expire(self, j: int, stays: Number) -> None:
        after: States = defaultdict(int)
        for state, chance in self.states.items():
            ends, began, pool, room, pay = state
            if pool >> j & 1:
                after[state] += chance * stays
                after[ends, began, pool ^ 1 << j, room, pay] += chance * (1 - stays)
            else:
                after[state] += chance
        self.states = after

    def _flip(self, j: int, t: int, coin: Number) -> None:
        instance, rounding, option = self.instance, self.rounding, self.instance.options[j]
        weight = 0 if instance.capacity is None else self.number(option.weight)
        # The service decides both the pay and who is selected later, so no mean will do.
        services = [
            (t + s, self.number(mass), self.number(option.pay(t, s)) if self.can_forfeit else 0)
            for s, mass in option.service.table
        ]
        after: States = defaultdict(int)
        considered = selected = 0
        for state, chance in self.states.items():
            ends, began, pool, room, pay = state
            if not pool >> j & 1:
                after[state] += chance
                continue
            without = ends, began, pool ^ 1 << j, room, pay
            # After its last offer j can change nothing, so the sweep forgets it.
            passed = without if t == self.last_offer[j] else state
            has_place = len(ends) < instance.decision_makers
            heads = chance * coin if has_place or began else 0
            if heads != chance:
                after[passed] += chance - heads
            if not heads:
                continue
            considered += heads
            if not has_place or (rounding.skip and weight > room):
                after[passed if rounding.reconsider else without] += heads
                continue
            selected += heads
            for end, mass, gain in services:
                left, kept = (room - weight, pay + gain) if weight <= room else (-1, 0)
                busy = tuple(sorted((*ends, end)))
                after[busy, began + 1, without[2], left, kept] += heads * mass
        self.states, self.considered[j, t], self.selected[j, t] = after, considered, selected


def _words(chance: Fraction) -> int:
    return chance.denominator.bit_length() // 64


class _DigitBudget:
    """Stops a run once its digits, carried through the offers that are left, are too many.

    Each coin is divided by a sum over earlier coins, so the digits can grow by a factor with each
    offer. Cancellation makes that unpredictable; but a hopeless run is stopped within seconds.
    """

    def __init__(self, instance: Instance, x: Starts) -> None:
        first, last = dict(sorted(x, reverse=True)), dict(sorted(x))
        # The run tells states apart by the options that are between two of their offers.
        branches = max(len(option.service.table) for option in instance.options)
        self.states = {
            time: branches * 2 ** min(12, sum(first[j] <= time < last[j] for j in first))
            for time in {time for _, time in x}
        }
        self.left = sum(self.states[time] for _, time in x)
        self.spent = self.words = 0

    def charge(self, time: int, coin: Fraction) -> None:
        self.words = max(self.words, _words(coin))
        per_state = int(self.words**1.5)
        least = self.spent + self.left * per_state
        afford_so_far(least, MOST_WORD_STEPS, _JOB, "steps", "--float", *_INSTEAD)
        self.spent += self.states[time] * per_state
        self.left -= self.states[time]
