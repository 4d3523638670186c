"""Policies that round an x by flipping coins, run on the full distribution over states.

One sweep serves them all. They differ in the coin, in the order of offers, and in whether an
option that lost to another may come back; `algorithms` makes those choices.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from reference.distribution import ONE, ZERO
from reference.errors import InputError, afford
from reference.model import Instance
from reference.policies import Starts, earned

MOST_STEPS = 500_000
FREE = 0


class Offer(NamedTuple):
    """What a coin for option j at time t may depend on."""

    option: int
    time: int
    x: Fraction
    survival: Fraction  # p_j(t)
    f: Fraction  # f_{j,t}: Pr(j still in the pool and the DM free at t, given j alive)
    g: Fraction  # Pr(j alive and in the pool, the DM free, and no earlier offer at t taken)


class Event(NamedTuple):
    """An option was considered. If it was selected too, `service` is how long it took."""

    time: int
    option: int
    service: int | None


History = tuple[Event, ...]


@dataclass(frozen=True)
class Rounding:
    """`rank` puts the offers of one time in order, lowest key first; ties go to the lowest index.

    Under a capacity an overweight run earns nothing (Section 3.4), unless `skip` is set: then an
    option that does not fit is passed over.
    """

    coin: Callable[[Offer], Fraction]
    rank: Callable[[int, int], Fraction | int]
    reconsider: bool = False
    skip: bool = False


@dataclass
class Run:
    """The probabilities that the proofs speak of, for each (j, t) with x_{j,t} > 0."""

    offers: dict[tuple[int, int], Offer] = field(default_factory=dict)
    coins: Starts = field(default_factory=dict)  # as computed; one over 1 is flipped as 1
    considered: Starts = field(default_factory=dict)
    selected: Starts = field(default_factory=dict)
    busy_until: dict[int, dict[int, Fraction]] = field(default_factory=dict)  # after each time
    histories: dict[History, Fraction] = field(default_factory=dict)  # with `remember` only
    overweight: Fraction = ZERO
    value: Fraction = ZERO

    def free(self, time: int) -> Fraction:
        """Pr(DF_t)."""
        latest = max((t for t in self.busy_until if t < time), default=None)
        if latest is None:
            return ONE
        return sum((p for until, p in self.busy_until[latest].items() if until <= time), ZERO)


class _State(NamedTuple):
    free_at: int  # FREE, or the end of the service under way
    taken: bool  # whether that service began at the current time
    pool: frozenset[int]  # the options that may yet be considered: the paper's calligraphic C
    room: Fraction | None  # negative once the run is overweight
    earned: Fraction | int  # kept only while the run can still forfeit it
    history: History


_Weighted = Iterator[tuple[_State, Fraction]]
_States = dict[_State, Fraction]


def _collect(weighted: _Weighted) -> _States:
    states: _States = {}
    for state, chance in weighted:
        states[state] = states[state] + chance if state in states else chance
    return states


def _expire(states: _States, option: int, stays: Fraction) -> _Weighted:
    for state, chance in states.items():
        if option in state.pool:
            yield state, chance * stays
            yield state._replace(pool=state.pool - {option}), chance * (1 - stays)
        else:
            yield state, chance


@dataclass
class _Sweep:
    instance: Instance
    rounding: Rounding
    remember: bool
    run: Run

    def flip(self, states: _States, j: int, t: int, last_offer: bool) -> _Weighted:
        coin = min(self.run.coins[j, t], ONE)
        self.run.considered[j, t] = self.run.selected[j, t] = ZERO
        for state, chance in states.items():
            if j not in state.pool:
                yield state, chance
                continue
            without = state._replace(pool=state.pool - {j})
            # After its last offer j can change nothing, so the sweep forgets it.
            passed = without if last_offer else state
            heads = chance * coin if state.free_at == FREE or state.taken else ZERO
            if heads != chance:
                yield passed, chance - heads
            if heads:
                self.run.considered[j, t] += heads
                too_heavy = state.room is not None and self.instance.options[j].weight > state.room
                if state.taken or (self.rounding.skip and too_heavy):
                    loser = passed if self.rounding.reconsider else without
                    yield self._record(loser, Event(t, j, None)), heads
                else:
                    self.run.selected[j, t] += heads
                    yield from self._select(without, heads, j, t)

    def _select(self, state: _State, chance: Fraction, j: int, t: int) -> _Weighted:
        option = self.instance.options[j]
        if state.room is not None:
            room = state.room - option.weight
            state = state._replace(room=room if room >= 0 else -ONE)
        can_forfeit = state.room is not None and not self.rounding.skip
        for service, mass in option.service.table:
            busy = state._replace(free_at=t + service, taken=True)
            if can_forfeit:
                # The service decides both the pay and who is selected later, so no mean will do.
                gain = state.earned + option.pay(t, service)
                busy = busy._replace(earned=gain * (room >= 0))
            yield self._record(busy, Event(t, j, service)), chance * mass

    def _record(self, state: _State, event: Event) -> _State:
        return state._replace(history=(*state.history, event)) if self.remember else state


def run(
    instance: Instance,
    x: Starts,
    rounding: Rounding,
    *,
    remember: bool = False,
    alive: int | None = None,
) -> Run:
    """The exact run on a feasible x.

    `remember` keeps the distribution over whole histories. The option `alive` never expires,
    which conditions every event up to any time t on that option's being alive at t.
    """
    if instance.decision_makers > 1:
        raise InputError("the paper rounds the LP for one decision-maker only")
    result = Run()
    sweep = _Sweep(instance, rounding, remember, result)
    last_offer = dict(sorted(x))
    # Expiries are independent of the run, so j's is drawn only when j is offered.
    survived = dict.fromkeys(last_offer, ONE)
    states = {_State(FREE, False, frozenset(last_offer), instance.capacity, 0, ()): ONE}
    offered = defaultdict(list)
    for j, t in sorted(x, key=lambda start: (start[1], rounding.rank(*start), start[0])):
        offered[t].append(j)

    work = 0
    for t, options in offered.items():
        states = _collect(
            (state._replace(free_at=state.free_at if state.free_at > t else FREE, taken=False), p)
            for state, p in states.items()
        )
        for j in options:
            survival = ONE if j == alive else instance.options[j].survival(t)
            if survival != survived[j]:
                states = _collect(_expire(states, j, survival / survived[j]))
                survived[j] = survival
            waiting = [(state, p) for state, p in states.items() if j in state.pool]
            g = sum((p for state, p in waiting if state.free_at == FREE), ZERO)
            f = sum((p for state, p in waiting if state.taken), g) / survival
            # The digits of f multiply at each offer. An engine's numbers have their own budget.
            cost = 4 + (f.denominator.bit_length() // 750) ** 2 if isinstance(f, Fraction) else 1
            work += len(states) * cost
            afford(work, MOST_STEPS, "The exact run on this x", instead="--float, or simulate")
            result.offers[j, t] = offer = Offer(j, t, x[j, t], survival, f, g)
            result.coins[j, t] = rounding.coin(offer)
            states = _collect(sweep.flip(states, j, t, t == last_offer[j]))
        result.busy_until[t] = defaultdict(Fraction)
        for state, chance in states.items():
            result.busy_until[t][state.free_at] += chance

    for state, chance in states.items():
        if remember:
            result.histories[state.history] = result.histories.get(state.history, ZERO) + chance
        if state.room is not None and state.room < 0:
            result.overweight += chance
    if instance.capacity is None or rounding.skip:
        result.value = earned(instance, result.selected)
    else:
        result.value = sum((state.earned * chance for state, chance in states.items()), ZERO)
    return result
