"""The optimal online policy: the recursion of Section 1.1, without and with waiting."""

from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache
from itertools import product
from math import prod

from reference import process
from reference.distribution import ZERO
from reference.errors import afford
from reference.model import Instance, Option
from reference.process import Action, State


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


def steps(instance: Instance, idle: bool) -> int:
    """An upper estimate of the work of `solve`."""
    n, options = len(instance), instance.options
    waits = idle or any(option.release > 1 for option in options)
    branches = max(len(option.service.table) for option in options)
    times = min(n * instance.longest_service, (n * branches) ** min(n, 30))
    subsets = prod(2 if isinstance(o.expiry.written(), int) else 3 for o in options[:200])
    busy: int = (n * instance.longest_service) ** (min(instance.decision_makers, n, 30) - 1)
    # Under a geometric tail the numbers themselves grow with time.
    span = n * instance.longest_service + instance.settles_at
    growth = 1 + (span // 1000) ** 2 * any(option.expiry.hazard for option in options)
    return (times + waits * instance.settles_at) * subsets * n * branches * busy * growth // 8


@lru_cache(maxsize=32)
def solve(instance: Instance, idle: bool = False) -> Solution:
    """V(t, R) for every state that can be reached, computed from the last state backwards."""
    afford(steps(instance, idle), process.MOST_STEPS, "The optimum by the literal recursion")
    moves: dict[State, dict[Action, list[tuple[State, Fraction]]]] = {}
    unexplored = [process.start(instance)]
    while unexplored:
        state = unexplored.pop()
        if state not in moves:
            moves[state] = {
                action: list(process.outcomes(instance, state, action))
                for action in _actions(instance, state, idle)
            }
            unexplored += [after for following in moves[state].values() for after, _ in following]

    best: dict[State, Fraction] = {}
    worth: dict[State, dict[Action, Fraction]] = {}
    for state in sorted(moves, key=process.progress, reverse=True):
        worth[state] = {
            action: sum(
                (chance * best[after] for after, chance in following if best[after]),
                ZERO if action is None else instance.reward(action, state.time),
            )
            for action, following in moves[state].items()
        }
        best[state] = max(worth[state].values(), default=ZERO)
    return Solution(best[process.start(instance)], worth)


def optimum(instance: Instance, idle: bool = False) -> Fraction:
    """v(OPT). With `idle`, the DM may wait although an option is available."""
    return solve(instance, idle).value


def clairvoyant(instance: Instance) -> Fraction:
    """The mean optimum of a DM that knows every service and expiry time in advance (Appendix A)."""
    # Knowing everything, it starts nothing this late: longer lives are as good as endless.
    late = max(o.last_change for o in instance.options) + len(instance) * instance.longest_service
    afford(late * len(instance), process.MOST_STEPS // 100, "The clairvoyant optimum")
    draws = [_realisations(option, late) for option in instance.options]
    cost = prod(map(len, draws[:200])) * steps(instance, idle=True) // 8
    afford(cost, process.MOST_STEPS, "The clairvoyant optimum")
    # With nothing left to learn, only a release or a change of value is worth a wait.
    waits = any(option.last_change > 1 for option in instance.options)
    total = ZERO
    for draw in product(*draws):
        known = replace(instance, options=tuple(option for option, _ in draw))
        total += prod(chance for _, chance in draw) * optimum(known, waits)
    return total


def _realisations(option: Option, late: int) -> list[tuple[Option, Fraction]]:
    expiries = {t: option.survival(t - 1) - option.survival(t) for t in range(2, late)}
    expiries[late] = option.survival(late - 1)
    return [
        (replace(option, service=service, expiry=expiry), mass * chance)  # type: ignore[arg-type]
        for service, mass in option.service.table
        for expiry, chance in expiries.items()
        if chance
    ]
