"""The model: Section 1.1 and Remark 1.1."""

from fractions import Fraction
from functools import cache
from itertools import combinations, permutations

import ssx_verify as ssx
from proofs_checks.common import (
    HALF,
    algorithm1_guarantee,
    arbitrary_rule,
    best_until,
    fractions,
    lp_bounds_optimum,
    optimal_rule,
    starts_under,
    stopped_optimum,
)
from reference import process
from reference.distribution import ONE, ZERO, total
from reference.model import Starts
from reference.process import Action, State
from reference.work import spend
from ssx_verify import Family, Instance, at_least, at_most, claim, equal
from ssx_verify.claims import Steer, Steps
from ssx_verify.claims.family import falls
from ssx_verify.compute import limits, literal
from ssx_verify.compute.literal import earned
from ssx_verify.model.work import afford


@claim(
    "idling-never-helps",
    Family(strict=True, search_options=3, search_service=4),
    expect="false",
    paper="Section 1.1 against Appendix D",
    kind="reading",
)
def idling_never_helps(instance: Instance) -> Steps:
    """The recursion of Section 1.1, which never waits, gives the best value of any policy.

    Section 1.1 computes the optimum by a recursion $V(t, R)$ that selects an option whenever the DM
    is free. Appendix D defines the optimum over policies that may also wait. The paper treats the
    two as equal.

    Looks right: A step spent waiting earns nothing, and options can only expire during it.

    Goes wrong: The paper's two definitions of the optimum differ, because a DM that may wait
    (Appendix D) can earn more than one that may not (Section 1.1). By waiting a step the DM sees
    which options expire early. That can tell it which of the others will last, so it can select
    them in a better order.

    Repair: Add waiting for one step as a choice in the recursion for $V(t, R)$. No theorem is
    affected: the LP bounds the larger optimum too, and the coupling in the proof for greedy allows
    the optimal policy to wait.

    Caveat: This reads the optimum as in Appendix D, where a policy may wait. In Section 1.1 none
    may.
    """
    sides = ("the recursion of Section 1.1", "the optimum with waiting")
    yield equal(ssx.optimum(instance), ssx.optimum(instance, idle=True), sides=sides)
    yield Steer(distance_to_a_useful_wait(instance))


Worth = dict[Action, Fraction]  # of each action in one state


def distance_to_a_useful_wait(instance: Instance) -> Fraction:
    """Small if a first wait costs little, and its news nearly changes which option is best."""
    solution, first = literal.solve(instance, idle=True), process.start(instance)
    if None not in solution.worth[first] or not solution.value:
        return ONE
    after_a_wait = [solution.worth[state] for state, _ in process.outcomes(instance, first, None)]
    spend(len(after_a_wait) ** 2)
    distances = (distance_to_a_change(*two) for two in combinations(after_a_wait, 2))
    nearest = min(distances, default=ONE)
    cost_of_waiting = 1 - solution.worth[first][None] / solution.value
    return ONE if nearest == 1 else (nearest + cost_of_waiting) / 2


def distance_to_a_change(one: Worth, other: Worth) -> Fraction:
    """From 0 to 1: how far it is from true that a is best in one state, and b in the other."""
    distances = [ONE]
    for a, b in permutations([j for j in one if j is not None and j in other], 2):
        a_leads_by, b_leads_by = one[a] - one[b], other[b] - other[a]
        if (swing := a_leads_by + b_leads_by) > 0:
            regret = (max(one.values()) - one[a]) + (max(other.values()) - other[b])
            penalty = ZERO if a_leads_by > 0 and b_leads_by > 0 else Fraction(1, 20)
            distances.append(regret / (regret + swing) + penalty)
    return min(distances)


@claim(
    "recursion-with-waiting",
    Family(parameters={"policy": range(100)}),
    repairs="idling-never-helps deterministic-same-value",
    paper="Section 1.1, repaired",
    kind="step",
    formal="recursion_with_waiting deterministic_suffices",
)
def recursion_with_waiting(instance: Instance, policy: int) -> Steps:
    """Once waiting is one of its choices, the recursion for $V(t, R)$ gives the best value of any
    policy.

    The policy that follows this recursion earns the recursion's value. Neither the recursion of
    Section 1.1 nor an arbitrary randomised policy earns more.

    Argument: By backward induction. From some time on, no option's value or chance of expiring in
    the next step changes, and all are released. Waiting can then only lose options, so the
    recursion needs no time limit.
    """
    own = earned(instance, starts_under(instance, optimal_rule(instance, idle=True)))
    other = earned(instance, starts_under(instance, arbitrary_rule(instance, policy)))
    value = ssx.optimum(instance, idle=True)
    name = "the recursion with waiting"
    yield equal(value, own, sides=(name, "the value of the policy that follows it"))
    yield at_least(value, other, sides=(name, "an arbitrary policy"))
    yield at_least(value, ssx.optimum(instance), sides=(name, "the recursion of Section 1.1"))


def never_expires(instance: Instance) -> bool:
    return all(option == option.replace(expiry="never") for option in instance.options)


@claim(
    "deterministic-same-value",
    Family(options=1, strict=True, where=never_expires),
    expect="false",
    paper="Remark D.1",
    kind="slip",
    formal="not_deterministic_same_value",
)
def deterministic_same_value(instance: Instance) -> Steps:
    """For each randomised policy, some deterministic policy has the same value.

    Remark D.1 cites this as a standard result. We take one option that never expires, and the
    policy that selects it at time 1 with probability $1/2$, and otherwise never.

    Looks right: In a Markov decision process, randomising does not raise the optimum.

    Goes wrong: Remark D.1 promises a deterministic policy with the same value as any randomised
    one, but there may be none. With one option that never expires, a deterministic policy earns its
    value or nothing, and a randomised one can earn half.

    Repair: Write "at least the same value", which is the standard result, and all that Appendix D
    needs.
    """
    randomised = ssx.value(instance, lambda *_: {0: HALF, ssx.STOP: HALF})
    deterministic = [ssx.value(instance, "greedy"), ZERO]
    nearest = min(deterministic, key=lambda value: abs(value - randomised))
    yield equal(
        randomised, nearest, sides=("the randomised policy", "the nearest deterministic one")
    )


@claim("decisions-end-at-t", Family(strict=True), expect="false", paper="Section 1.1", kind="slip")
def decisions_end_at_t(instance: Instance) -> Steps:
    r"""A policy that selects options only at the times $t \leq T$ can earn the optimum.

    Section 1.1 defines $T$ as a bound on one evaluation time. It then defines a policy by what it
    selects at each time $t \leq T$, and so does Section 3.

    Looks right: In most models, $T$ is the time horizon.

    Goes wrong: Section 1.1 lets a policy decide only at the times $t \leq T$, where $T$ is the
    longest evaluation time, but $n$ evaluations in a row can take until $nT$. Its own recursion
    selects options after $T$, and earns more than any policy that stops there.

    Repair: Write $t \leq nT$, as the LP of Section 3.1 does.
    """
    last, sides = instance.longest_service, ("the best policy that stops at T", "the optimum")
    yield at_least(best_until(instance, last), ssx.optimum(instance), f"T = {last}", sides=sides)


@claim(
    "decisions-end-at-nt",
    repairs="decisions-end-at-t",
    paper="Section 1.1, repaired",
    kind="step",
    formal="decisions_end_at_nt recursion_is_optimal",
)
def decisions_end_at_nt(instance: Instance) -> Steps:
    """The recursion of Section 1.1, which never waits, loses nothing by stopping at time $nT$."""
    stopped = stopped_optimum(instance, len(instance) * instance.longest_service)
    yield equal(stopped, ssx.optimum(instance), sides=("the stopped optimum", "the optimum"))


@claim(
    "uncertain-values",
    Family(parameters={"luck": fractions("1/2 1/10 9/10")}),
    paper="Remark 1.1",
    formal="uncertain_values",
)
def uncertain_values(instance: Instance, luck: Fraction) -> Steps:
    """Random values may be replaced by their expectations.

    Remark 1.1 says so for any known distributions. The case checked is that each option pays
    $v_j / q$ with probability $q$, independently, and nothing otherwise. A DM that learns each
    payment after selecting the option, and may act on it, earns exactly the optimum for the values
    $v_j$.
    """

    @cache
    def value(state: State, seen: frozenset[tuple[int, bool]]) -> Fraction:
        def start(j: int, pays: bool) -> Fraction:
            following = process.outcomes(instance, state, j)
            later = total(p * value(after, seen | {(j, pays)}) for after, p in following)
            payment = instance.options[j].value / luck if pays else ZERO
            return payment + later

        gains = (luck * start(j, True) + (1 - luck) * start(j, False) for j in state.remaining)
        return max(gains, default=ZERO)

    cost = limits.recursion_steps(instance, idle=False) * 2 ** len(instance)
    afford(cost, limits.MOST_RECURSION_STEPS, "The optimum with random values")
    sides = ("the optimum with random values", "the optimum with their means")
    yield equal(value(process.start(instance), frozenset()), ssx.optimum(instance), sides=sides)


@claim(
    "time-varying-values",
    Family(values="varying", x="optimal"),
    uses="lp-upper-bound algorithm1-guarantee",
    repairs="time-varying-values-printed-horizon",
    paper="Remark 1.1",
    formal="time_varying_values",
)
def time_varying_values(instance: Instance, x: Starts) -> Steps:
    """Theorems 3.1 and 3.2 carry over to values $v_j(t)$ that depend on the time of selection.

    For values that fall with time they hold unchanged. For values that may rise they hold once the
    LP's time horizon covers every expiration time, or reaches $nT$ past the last change of value.
    """
    options = instance.options
    yield from lp_bounds_optimum(instance)
    yield from algorithm1_guarantee(instance, x)
    if all(map(falls, options)):
        yield from lp_bounds_optimum(instance, len(instance) * instance.longest_service)
    elif not any(option.expiry.leftover for option in options):
        yield from lp_bounds_optimum(instance, max(option.expiry.last for option in options))


@claim(
    "time-varying-values-printed-horizon",
    Family(values="varying", strict=True, search_options=2, search_service=3),
    expect="false",
    paper="Remark 1.1, with the horizon nT",
    kind="reading",
)
def time_varying_values_printed_horizon(instance: Instance) -> Steps:
    """If values may rise with time, the LP with horizon $nT$ still bounds every policy.

    Remark 1.1 says that values $v_j(t)$ that depend on the time of selection leave the analysis
    unchanged. Then the LP over the times up to $nT$ would be at least the optimum over policies
    that may wait.

    Looks right: The proof of Theorem 3.1 never uses that $v_j$ is constant.

    Goes wrong: Remark 1.1 allows values that depend on time, but if they may rise, the LP with
    horizon $nT$ is no longer an upper bound. A policy can wait until after $nT$ for a value to
    rise, and the LP has no variable for that selection. This limits the scope of the remark, and is
    not an error.

    Repair: Let the LP's horizon reach $nT$ past the last time at which a value changes.

    Caveat: This reads the remark's "certain forms" of time dependence to include rising values.
    """
    printed = literal.lp(instance, len(instance) * instance.longest_service).value
    yield at_most(
        ssx.optimum(instance, idle=True),
        printed,
        sides=("the optimum with waiting", "the LP with horizon nT"),
    )
