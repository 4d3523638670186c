"""What several files of the ledger share: constants and recurring comparisons.

`ssx.optimum` is the recursion of Section 1.1, which never waits. A refutation is held to that, and
a bound or a guarantee to the larger optimum with `idle=True`.
"""

from collections import defaultdict
from dataclasses import replace
from fractions import Fraction
from zlib import crc32

import ssx_verify as ssx
from reference import lp, policies, process
from reference.distribution import ONE, ZERO
from reference.model import Starts
from reference.process import Action, Rule, State
from reference.rounding import Rounding
from ssx_verify import Family, Instance, at_most, equal, exp
from ssx_verify.claims import Steps, given, guarantee
from ssx_verify.claims.comparisons import Comparison
from ssx_verify.compute import literal
from ssx_verify.compute.literal import earned
from ssx_verify.compute.summary import Summary
from ssx_verify.compute.values import summarise

HALF = Fraction(1, 2)
ONE_MINUS_1_OVER_E = 1 - exp(-1)
GUARANTEE = ONE_MINUS_1_OVER_E / 2
PLOTTED_SIZES = (1, 2, 3, 5, 10, 20, 50, 100)  # for a family's approach to its limit


def fractions(text: str) -> tuple[Fraction, ...]:
    return tuple(map(Fraction, text.split()))


def lp_bounds_optimum(instance: Instance, last: int | None = None) -> Steps:
    sides = ("the optimum with waiting", "the LP")
    yield at_most(ssx.optimum(instance, idle=True), literal.lp(instance, last).value, sides=sides)


def algorithm1_guarantee(instance: Instance, x: Starts) -> Steps:
    value = ssx.algorithm1(instance, x)
    sides = ("Algorithm 1", "(1 - 1/e)/2 of the LP")
    yield from guarantee(value, GUARANTEE, earned(instance, x), sides)


def greedy_gets_half(instance: Instance, benchmark: Fraction, policy: str = "greedy") -> Steps:
    sides = ("greedy", "half of the optimum")
    yield from guarantee(ssx.value(instance, policy), HALF, benchmark, sides)


def place(instance: Instance, option: int, time: int) -> str:
    return f"option {instance.name(option)} at time {time}"


def by_time(x: Starts) -> dict[int, list[int]]:
    """The options with x_{j,t} > 0 at each time."""
    offered = defaultdict(list)
    for t, j in sorted((t, j) for j, t in x):
        offered[t].append(j)
    return offered


def earned_at(instance: Instance, starts: Starts, time: int) -> Fraction:
    """The reward of the starts at one time: E[X_t] of a run's selections, or the LP's share."""
    return earned(instance, {(j, t): p for (j, t), p in starts.items() if t == time})


def given_alive(
    instance: Instance, x: Starts, rounding: Rounding, coins: Starts, option: int
) -> Summary:
    """The run up to any time t, given that the option is alive at t, without building the tree.

    Expiries are independent, so this is the run of the same coins if the option never expires.
    """
    same_coins = replace(rounding, coin=lambda offer: coins.get((offer.option, offer.time), ONE))
    return summarise(with_option(instance, option, expiry="never"), x, same_coins)


def arbitrary_number(*key: object) -> int:
    """It looks random, and is the same for the same key in every process."""
    return crc32(" ".join(map(str, key)).encode())


def arbitrary_rule(instance: Instance, seed: int, randomised: bool = True) -> Rule:
    """A policy that waits and chooses as the seed dictates. It stops waiting after time nT + 2."""
    last_wait = len(instance) * instance.longest_service + 2

    def rule(state: State) -> dict[Action, Fraction]:
        actions: list[Action] = [*process.available(instance, state)]
        if not actions or state.time <= last_wait:
            actions.append(None)
        number = arbitrary_number(seed, state.time, state.remaining)
        first, second = actions[number % len(actions)], actions[number // 256 % len(actions)]
        if first == second or not randomised:
            return {first: ONE}
        return {first: Fraction(1, 3), second: Fraction(2, 3)}

    return rule


def starts_under(instance: Instance, rule: Rule, last_start: int | None = None) -> Starts:
    """Pr(the rule starts j at t), up to the time `last_start`."""
    return policies.marginals(literal.visits(instance, rule, last_start))


def optimal_rule(instance: Instance, idle: bool) -> Rule:
    solution = literal.solve(instance, idle)
    return lambda state: {solution.action(state): ONE}


def stopped_optimum(instance: Instance, last_start: int) -> Fraction:
    """What the recursion's policy earns if it starts nothing after that time."""
    rule = optimal_rule(instance, idle=False)
    return earned(instance, starts_under(instance, rule, last_start))


def best_until(instance: Instance, last_start: int) -> Fraction:
    """The most that any policy earns if it starts nothing after that time."""
    options = [option.replace(value_from={last_start + 1: 0}) for option in instance.options]
    return ssx.optimum(instance.replace(options=options), idle=True)


def with_option(instance: Instance, index: int, **changes: object) -> Instance:
    options = list(instance.options)
    options[index] = options[index].replace(**changes)
    return instance.replace(options=options)


def options_that_fit(instance: Instance) -> list[int]:
    """Each on its own. The LP can use the others too, and no policy can."""
    return [j for j, o in enumerate(instance.options) if o.weight <= (instance.capacity or 0)]


def service_quantile(instance: Instance, tail: Fraction) -> int:
    """The least time that each service exceeds with probability at most `tail`."""
    return max(
        next(s for s, _ in o.service.table if o.service.tail(s) <= tail) for o in instance.options
    )


def lasts_until(time: int, chance: Fraction = ONE) -> dict[int | str, Fraction]:
    """An expiry that holds x in place. The option is alive with this chance from time 2 to that
    time, and with half of it afterwards, so the LP would lose by starting it later."""
    masses: dict[int | str, Fraction] = defaultdict(Fraction, {2: 1 - chance, "never": chance / 2})
    masses[time + 1] += chance / 2
    return {at: mass for at, mass in masses.items() if mass}


def optimal_by_duality(instance: Instance, x: Starts) -> Steps:
    """For an instance too large for the solver, with rewards that never rise. The dual prices each
    option's row at the most that it can earn after time 1, and time 1 at the most that remains."""
    later = [option.reward(2) * option.survival(2) for option in instance.options]
    remainders = [option.reward(1) - later[j] for j, option in enumerate(instance.options)]
    first = max(ZERO, *remainders)
    yield supporting_fact(lp.is_feasible(instance, x), "x is feasible")
    value = earned(instance, x)
    sides = ("the value of x", "that of a dual solution")
    yield given(equal(value, sum(later, first), sides=sides))


def is_true(fact: bool, statement: str, where: str = "") -> Comparison:
    """A fact that is no comparison of numbers."""
    return equal(int(fact), 1, where, sides=(f"whether {statement}", "yes"))


def supporting_fact(fact: bool, statement: str) -> Comparison:
    return given(is_true(fact, statement))


def only_optimum(instance: Instance, x: Starts) -> Comparison:
    solution = ssx.lp(instance)
    return supporting_fact(solution.x == x and solution.unique, "x is the LP's only optimum")


def over_parameters(**parameters: tuple[Fraction | int, ...] | range) -> Family:
    """For a claim that builds its own instance from these parameters."""
    return Family(instance=False, parameters=parameters)
