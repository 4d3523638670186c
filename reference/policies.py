"""Policies, and the exact value of any policy."""

import inspect
from collections import defaultdict
from collections.abc import Callable, Mapping
from fractions import Fraction
from heapq import heappop, heappush
from numbers import Integral

from reference import process
from reference.distribution import ONE, ZERO
from reference.errors import InputError, PolicyError, afford
from reference.model import Instance
from reference.process import Action, State
from reference.rationals import nonnegative, quote
from reference.repeatable import require_repeatable, whereabouts

Choice = Action | Mapping[Action, Fraction]
Policy = Callable[..., Choice]  # (instance, time, available), and perhaps the keyword `room`
Rule = Callable[[State], Mapping[Action, Fraction]]  # sees the whole state
Visits = dict[tuple[State, Action], Fraction]
Starts = dict[tuple[int, int], Fraction]  # (option, time) -> probability: the LP's x

PATIENCE = 1000
MOST_STEPS = 2_000_000


def greedy(instance: Instance, time: int, available: tuple[int, ...]) -> int:
    """The highest reward; ties go to the lowest index."""
    return max(available, key=lambda j: instance.reward(j, time))


def greedy_by_raw_value(instance: Instance, time: int, available: tuple[int, ...]) -> int:
    """The highest v_j, whether or not it can meet its deadline."""
    return max(available, key=lambda j: instance.options[j].value_at(time))


def greedy_by_ratio(instance: Instance, time: int, available: tuple[int, ...]) -> int:
    """The highest reward per expected step of service (Example 1.3)."""
    return max(
        available, key=lambda j: instance.reward(j, time) / instance.options[j].service.mean()
    )


def default_horizon(instance: Instance) -> int:
    """The last time at which a policy may still wait, unless the caller says otherwise."""
    return instance.settles_at + len(instance) * instance.longest_service + PATIENCE


def as_rule(instance: Instance, policy: Policy, horizon: int | None = None) -> Rule:
    """Ask the policy, and hold its answers to the rules of the process."""
    if not callable(policy):
        raise PolicyError(f"expected a policy(instance, time, available), got {quote(policy)}")
    signature = inspect.signature(policy)
    takes_room = "room" in signature.parameters
    try:
        signature.bind("instance", "time", "available", **({"room": 0} if takes_room else {}))
    except TypeError:
        raise PolicyError(
            f"{whereabouts(policy)}: it must take (instance, time, available)"
        ) from None
    last_wait = default_horizon(instance) if horizon is None else horizon

    def rule(state: State) -> Mapping[Action, Fraction]:
        startable = process.available(instance, state)
        if not startable:
            return {None: ONE}
        room = {"room": state.room} if takes_room else {}
        choice = policy(instance, state.time, startable, **room)
        try:
            return _lottery(choice, startable, state.time, last_wait)
        except InputError as error:
            raise PolicyError(f"{whereabouts(policy)}: at time {state.time}: {error}") from None

    return rule


def _lottery(
    choice: Choice, startable: tuple[int, ...], time: int, last_wait: int
) -> dict[Action, Fraction]:
    lottery: dict[Action, Fraction] = {}
    for action, given in choice.items() if isinstance(choice, Mapping) else [(choice, ONE)]:
        if action is not None and (isinstance(action, bool) or not isinstance(action, Integral)):
            raise InputError(f"returned {quote(action)}, which is neither an index nor None")
        if chance := nonnegative(given, f"the probability of {action}"):
            if action is not None and action not in startable:
                raise InputError(f"picked option {action}, but only {startable} are available")
            lottery[None if action is None else int(action)] = chance
    if (total := sum(lottery.values())) != 1:
        raise InputError(f"its probabilities sum to {quote(total)}, not 1; Fractions are exact")
    if None in lottery and time > last_wait:
        raise InputError(
            f"still waits past the horizon of {last_wait}; ssx.value's `horizon` moves it"
        )
    return lottery


def visits(instance: Instance, rule: Rule, last_start: int | None = None) -> Visits:
    """The probability of being in each state and taking each action there.

    With `last_start`, the DM goes home after that time.
    """
    first = process.start(instance)
    reach, queue = {first: ONE}, [(process.progress(first), first)]
    taken: Visits = {}
    steps = 0
    while queue:
        _, state = heappop(queue)
        here = reach.pop(state)
        if process.finished(instance, state) or (
            last_start is not None and state.time > last_start
        ):
            continue
        for action, chance in rule(state).items():
            taken[state, action] = here * chance
            for after, odds in process.outcomes(instance, state, action):
                if after not in reach:
                    reach[after] = ZERO
                    heappush(queue, (process.progress(after), after))
                reach[after] += taken[state, action] * odds
                steps += 1
        afford(steps, MOST_STEPS, "The exact value of this policy", instead="simulate")
    return taken


def marginals(taken: Visits) -> Starts:
    """Pr(option j is started at time t): the x* in the proof of Theorem 3.1."""
    starts: Starts = defaultdict(Fraction)
    for (state, action), chance in taken.items():
        if action is not None:
            starts[action, state.time] += chance
    return dict(starts)


def earned(instance: Instance, starts: Starts) -> Fraction:
    """The expected reward of these start probabilities: the LP's objective."""
    return sum((instance.reward(j, t) * chance for (j, t), chance in starts.items()), ZERO)


def value(
    instance: Instance, policy: Policy, *, horizon: int | None = None, last_start: int | None = None
) -> Fraction:
    """The exact expected reward of a policy. One that still waits past `horizon` is an error."""
    rule, answers = as_rule(instance, policy, horizon), {}

    def noted(state: State) -> Mapping[Action, Fraction]:
        answers[state] = rule(state)
        return answers[state]

    taken = visits(instance, noted, last_start)
    advice = "to randomise, return a dict from options to their probabilities"
    require_repeatable(policy, rule, answers, lambda state: f"at time {state.time}", advice)
    return earned(instance, marginals(taken))
