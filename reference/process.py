"""The decision process of Section 1.1: where a DM decides, what it may do, and what follows."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from enum import Enum
from fractions import Fraction
from functools import lru_cache
from itertools import product
from math import prod
from typing import Final, NamedTuple

from reference.distribution import ONE
from reference.model import Instance
from reference.work import spend


class Stop(Enum):
    STOP = "STOP"

    def __repr__(self) -> str:
        return "STOP"


STOP: Final = Stop.STOP
Action = int | Stop | None  # an option to start; STOP, to start no more; or None, to wait a step
Started = tuple[tuple[int, int], ...]  # (option, time)


class State(NamedTuple):
    """A moment at which a DM is free. With one DM and no capacity it is the paper's (t, R).

    `remaining` holds unreleased options too: an expiry is seen when it happens.
    """

    time: int
    remaining: tuple[int, ...]
    room: Fraction | None = None  # the capacity left
    running: Started = ()  # what the other DMs are busy with
    history: Started | None = None  # every start so far, if the policy remembers


Rule = Callable[[State], Mapping[Action, Fraction]]  # the probability of each action in a state


def start(instance: Instance) -> State:
    return State(1, tuple(range(len(instance))), instance.capacity)


def progress(state: State) -> tuple[int, int]:
    """A key that every action increases."""
    return state.time, -len(state.remaining)


def _fits(instance: Instance, state: State, option: int) -> bool:
    return state.room is None or instance.options[option].weight <= state.room


def available(instance: Instance, state: State) -> tuple[int, ...]:
    """The options that can be started. One past its deadline still can; it pays nothing."""
    return tuple(
        j
        for j in state.remaining
        if instance.options[j].release <= state.time and _fits(instance, state, j)
    )


def finished(instance: Instance, state: State) -> bool:
    """Whether no remaining option fits, so that nothing can ever start again."""
    return not any(_fits(instance, state, j) for j in state.remaining)


def nothing_to_earn(instance: Instance, state: State) -> bool:
    """Whether every remaining option is too heavy or past its deadline.

    A value need not look further. A run must, since a policy may still start such an option.
    """
    return not any(
        _fits(instance, state, j) and state.time < (instance.options[j].deadline or state.time + 1)
        for j in state.remaining
    )


def survivors(
    instance: Instance, options: tuple[int, ...], now: int, then: int
) -> list[tuple[tuple[int, ...], Fraction]]:
    """Pr(R', then): each subset of `options`, alive now, that may be what is alive then."""
    survivals = [
        (instance.options[j].survival(now), instance.options[j].survival(then)) for j in options
    ]
    _spend_on_subsets(instance, survivals)
    subsets: list[tuple[tuple[int, ...], Fraction]] = [((), ONE)]
    for j, (before, after) in zip(options, survivals, strict=True):
        if after == before:
            subsets = [((*subset, j), chance) for subset, chance in subsets]
        elif after:
            stays = after / before
            goes = 1 - stays
            subsets = [((*subset, j), chance * stays) for subset, chance in subsets] + [
                (subset, chance * goes) for subset, chance in subsets
            ]
    return subsets


def _spend_on_subsets(instance: Instance, survivals: list[tuple[Fraction, Fraction]]) -> None:
    """Before they are listed, since each uncertain expiry doubles them."""
    uncertain = [after for before, after in survivals if after and after != before]
    bits = sum(after.denominator.bit_length() for after in uncertain)
    per_subset = (4 + len(survivals)) * (1 + (bits // 3000) ** 2)
    others = min(instance.decision_makers, len(instance)) - 1
    spend(1 + (1 + 2 ** len(uncertain)) * per_subset // 6 + 4 * others)


@lru_cache(1024)
def next_decision(
    instance: Instance, now: int, running: Started, waits: bool
) -> Mapping[tuple[int, Started], Fraction]:
    """When a DM is next asked to act, and who is still busy then."""
    if len(running) < instance.decision_makers and not waits:
        return {(now, running): ONE}
    ends = []
    for j, began in running:
        service = instance.options[j].service
        so_far = service.tail(now - began)
        ends.append([(began + s, mass / so_far) for s, mass in service.table if began + s > now])
    moments: dict[tuple[int, Started], Fraction] = defaultdict(Fraction)
    for draw in product(*ends):
        then = now + 1 if waits else min(end for end, _ in draw)
        busy = tuple(job for job, (end, _) in zip(running, draw, strict=True) if end > then)
        moments[then, busy] += prod((mass for _, mass in draw), start=ONE)
    return moments


def outcomes(instance: Instance, state: State, action: Action) -> Iterator[tuple[State, Fraction]]:
    """Each state that may follow the action, with its probability."""
    now, remaining, room, running, history = state
    if action is STOP:
        return
    if action is not None:
        remaining = tuple(j for j in remaining if j != action)
        room = None if room is None else room - instance.options[action].weight
        running = tuple(sorted((*running, (action, now))))
        history = None if history is None else (*history, (action, now))
    for (then, busy), timing in next_decision(instance, now, running, action is None).items():
        for alive, chance in survivors(instance, remaining, now, then):
            yield State(then, alive, room, busy, history), timing * chance
