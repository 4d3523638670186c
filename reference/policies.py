"""The policies that choose among what is available, and the exact value of any such policy.

A policy is called as policy(instance, time, available). It returns an action, or a dict from
actions to their probabilities.
"""

from collections import defaultdict
from collections.abc import Callable, Mapping
from fractions import Fraction
from heapq import heappop, heappush
from typing import Any

from reference import process
from reference.distribution import ONE, ZERO
from reference.model import Instance, Option, Starts
from reference.process import STOP, Action, Rule, State

Choice = Action | Mapping[Any, Fraction | int]
Policy = Callable[..., Choice]
Visits = dict[tuple[State, Action], Fraction]


class Greedy:
    """Start the option of the highest `score`; ties go to the lowest index."""

    def __init__(self, name: str, score: Callable[[Option, int], Fraction]) -> None:
        self.__name__, self.score = name, score

    def __call__(self, instance: Instance, time: int, available: tuple[int, ...]) -> int:
        return max(available, key=lambda j: self.score(instance.options[j], time))


def reward_per_step(option: Option, time: int) -> Fraction:
    return option.reward(time) / option.service.mean()


greedy = Greedy("greedy", Option.reward)
greedy_by_raw_value = Greedy("greedy_raw", Option.value_at)  # whatever the deadline
greedy_by_ratio = Greedy("greedy_by_ratio", reward_per_step)  # Example 1.3


def safe(x: Starts) -> Policy:
    """Safe of Section 5: draw an available option in proportion to x; wait if those x are all 0."""
    last = max((t for _, t in x), default=0)

    def policy(instance: Instance, time: int, available: tuple[int, ...]) -> Choice:
        shares = {j: x[j, time] for j in available if (j, time) in x}
        if not shares:
            return None if time < last else STOP
        return {j: share / sum(shares.values()) for j, share in shares.items()}

    return policy


def rule_of(instance: Instance, policy: Policy) -> Rule:
    """What the policy does in each state. With nothing available, the DM waits."""

    def rule(state: State) -> Mapping[Action, Fraction]:
        available = process.available(instance, state)
        choice = policy(instance, state.time, available) if available else None
        lottery = choice if isinstance(choice, Mapping) else {choice: 1}
        return {action: Fraction(chance) for action, chance in lottery.items() if chance}

    return rule


def visits(
    instance: Instance, rule: Rule, last_start: int | None = None, remembers: bool = False
) -> Visits:
    """The probability of being in each state and taking each action there.

    With `last_start`, the DM goes home after that time.
    """
    first = process.start(instance)._replace(history=() if remembers else None)
    reach, queue = {first: ONE}, [(process.progress(first), first)]
    taken: Visits = {}
    while queue:
        _, state = heappop(queue)
        here = reach.pop(state)
        too_late = last_start is not None and state.time > last_start
        if too_late or process.nothing_to_earn(instance, state):
            continue
        for action, chance in rule(state).items():
            taken[state, action] = here * chance
            for after, odds in process.outcomes(instance, state, action):
                if after not in reach:
                    reach[after] = ZERO
                    heappush(queue, (process.progress(after), after))
                reach[after] += taken[state, action] * odds
    return taken


def marginals(taken: Visits) -> Starts:
    """Pr(option j is started at time t): the x* in the proof of Theorem 3.1."""
    starts: Starts = defaultdict(Fraction)
    for (state, action), chance in taken.items():
        if isinstance(action, int):
            starts[action, state.time] += chance
    return dict(starts)


def earned(instance: Instance, starts: Starts) -> Fraction:
    """The expected reward of these start probabilities: the LP's objective."""
    return sum((instance.reward(j, t) * chance for (j, t), chance in starts.items()), ZERO)


def value(instance: Instance, policy: Policy) -> Fraction:
    """The exact expected reward of a policy."""
    return earned(instance, marginals(visits(instance, rule_of(instance, policy))))
