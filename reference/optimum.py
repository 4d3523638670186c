"""The optimal online policy: the recursion of Section 1.1, without and with waiting."""

from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import product
from math import prod
from typing import TypeVar

from reference import process
from reference.distribution import ZERO, surely
from reference.model import Instance, Option
from reference.process import Action, State

AnyOption = TypeVar("AnyOption", bound=Option)


@dataclass(frozen=True)
class Solution:
    """`worth[state][action]` is the value of taking the action and then playing optimally."""

    value: Fraction
    worth: dict[State, dict[Action, Fraction]]

    def action(self, state: State) -> Action:
        """The optimal action. Ties go to the lowest index, and to starting over waiting."""
        return max(self.worth[state], key=self.worth[state].__getitem__)


def _actions(instance: Instance, state: State, idle: bool) -> tuple[Action, ...]:
    if process.finished(instance, state):
        return ()
    startable = process.available(instance, state)
    # Once time changes nothing and nobody is busy, a wait can only lose options. So the
    # recursion ends by itself, with no horizon to cut it.
    may_help = state.time < instance.settles_at or bool(state.running)
    return (*startable, None) if not startable or (idle and may_help) else startable


def solve(instance: Instance, idle: bool = False, first: State | None = None) -> Solution:
    """V(t, R) for every state that can be reached, computed from the last state backwards."""
    first = first or process.start(instance)
    moves: dict[State, dict[Action, list[tuple[State, Fraction]]]] = {}
    unexplored = [first]
    while unexplored:
        state = unexplored.pop()
        if state not in moves:
            is_over = process.nothing_to_earn(instance, state)
            moves[state] = {
                action: [] if is_over else list(process.outcomes(instance, state, action))
                for action in _actions(instance, state, idle)
            }
            unexplored += [after for following in moves[state].values() for after, _ in following]

    best: dict[State, Fraction] = {}
    worth: dict[State, dict[Action, Fraction]] = {}
    for state in sorted(moves, key=process.progress, reverse=True):
        worth[state] = {
            action: sum(
                (chance * best[after] for after, chance in following if best[after]),
                instance.reward(action, state.time) if isinstance(action, int) else ZERO,
            )
            for action, following in moves[state].items()
        }
        best[state] = max(worth[state].values(), default=ZERO)
    return Solution(best[first], worth)


def optimum(instance: Instance, idle: bool = False) -> Fraction:
    """v(OPT). With `idle`, the DM may wait although an option is available."""
    return solve(instance, idle).value


def clairvoyant(instance: Instance) -> Fraction:
    """The mean optimum of a DM that knows every service and expiry time in advance (Appendix A)."""
    draws = [realisations(option, too_late(instance)) for option in instance.options]
    total = ZERO
    for draw in product(*draws):
        known = replace(instance, options=tuple(option for option, _ in draw))
        total += prod(chance for _, chance in draw) * optimum(known, waiting_can_help(known))
    return total


def too_late(instance: Instance) -> int:
    """Knowing everything, a DM starts nothing this late: longer lives are as good as endless."""
    return max(o.last_change for o in instance.options) + len(instance) * instance.longest_service


def waiting_can_help(known: Instance) -> bool:
    """With nothing left to learn, only a release or a change of value is worth a wait."""
    return any(option.last_change > 1 for option in known.options)


def realisations(option: AnyOption, late: int) -> list[tuple[AnyOption, Fraction]]:
    """What the option may turn out to be: its service and its expiry, each as a sure time."""
    expiries = {t: option.survival(t - 1) - option.survival(t) for t in range(2, late)}
    expiries[late] = option.survival(late - 1)
    return [
        (replace(option, service=surely(service), expiry=surely(expiry)), mass * chance)
        for service, mass in option.service.table
        for expiry, chance in expiries.items()
        if chance
    ]
