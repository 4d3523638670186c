"""The second half of the proof of Theorem 3.2: Lemma 3.4, and the theorem itself."""

from collections import defaultdict
from dataclasses import replace
from fractions import Fraction
from itertools import combinations
from math import prod

from proofs_checks.common import (
    GUARANTEE,
    ONE_MINUS_1_OVER_E,
    algorithm1_guarantee,
    by_time,
    earned_at,
    free_after,
    given_each_alive,
    place,
    total,
)
from proofs_checks.section_3_2_algorithm import FEASIBLE, HISTORIES, OPTIMAL
from proofs_checks.vocabulary import Family, Steps, at_least, at_most, claim, equal
from reference.algorithms import algorithm1
from reference.model import Instance
from reference.policies import Starts
from reference.rounding import History, Run

PROOF = "proof of Lemma 3.4"
Sets = dict[frozenset[int], Fraction]


def consideration_sets(run: Run, time: int) -> dict[History, Sets]:
    """For each past that leaves the DM free: its joint probability with each consideration set."""
    by_past: dict[History, Sets] = defaultdict(lambda: defaultdict(Fraction))
    for history, chance in run.histories.items():
        if free_after(history, time):
            past = tuple(event for event in history if event.time < time)
            by_past[past][frozenset(e.option for e in history if e.time == time)] += chance
    return by_past


def chance_of(sets: list[Sets], *options: int) -> Fraction:
    """The probability that all these options are considered."""
    return total(p for joint in sets for chosen, p in joint.items() if chosen.issuperset(options))


@claim(
    "best-considered-selected",
    replace(HISTORIES, deadlines="some"),
    paper="Algorithm 1, as Lemma 3.4 uses it",
    kind="step",
)
def best_considered_selected(instance: Instance, x: Starts) -> Steps:
    """Algorithm 1 considers an option at most once, and earns the best reward that it considers.

    So $E[X_t]$ is the mean, over consideration sets, of the highest reward in the set.
    """
    run = algorithm1(instance, x, remember=True)
    for t in by_time(x):
        sets = (item for joint in consideration_sets(run, t).values() for item in joint.items())
        best_rewards = total(
            p * max(instance.reward(j, t) for j in chosen) for chosen, p in sets if chosen
        )
        value = earned_at(instance, run.selected, t)
        yield equal(value, best_rewards, f"time {t}", sides=("E[X_t]", "the mean best reward"))
    twice = total(p for h, p in run.histories.items() if len({e.option for e in h}) < len(h))
    yield equal(twice, 0, sides=("Pr(an option is considered twice)", "nothing"))


@claim("alive-independent-of-free", OPTIMAL, expect="false", paper=PROOF, kind="step")
def alive_independent_of_free(instance: Instance, x: Starts) -> Steps:
    r"""Whether an option is alive is independent of whether the DM is free.

    $\Pr(\text{free at } t \mid j \text{ alive at } t) = \Pr(\text{free at } t)$ wherever
    $x_{j,t} > 0$.

    Looks right: Expiry times are drawn independently of everything else.

    Goes wrong: The run depends on the expiries, so being alive and finding the DM free are not
    independent. An option that is alive at $t$ was alive before, and may be what holds the DM.

    Repair: The formula that the step serves is true without it. An option is considered only when
    the DM is free, so Eq. (1) gives $\alpha_{j,t} = x_{j,t} / (2 \Pr(\text{free}))$ at once.

    Caveat: The stored witness chooses one of several optimal $x$.
    """
    run = algorithm1(instance, x)
    for j, alive in given_each_alive(instance, x, run):
        for t in (t for i, t in x if i == j):
            sides = ("Pr(free, given alive)", "Pr(free)")
            yield equal(alive.free(t), run.free(t), place(instance, j, t), sides=sides)


@claim(
    "alpha-formula",
    HISTORIES,
    uses="consideration-probability free-half-the-time",
    repairs="alive-independent-of-free",
    paper=PROOF,
    kind="step",
)
def alpha_formula(instance: Instance, x: Starts) -> Steps:
    r"""Given a free DM, the chances of being considered have the paper's form, and sum to at most
    1.

    $\alpha_{j,t} = \Pr(\text{consider } j \text{ at } t \mid \text{free}) = x_{j,t} / (2
    \Pr(\text{free}))$, and $\sum_j \alpha_{j,t} \leq 1$.

    Argument: Being considered implies a free DM, so divide Eq. (1) by $\Pr(\text{free})$. The sum
    is bounded by Claim 3.5 and the load row. No independence is needed.
    """
    run = algorithm1(instance, x, remember=True)
    for t, options in by_time(x).items():
        sets = list(consideration_sets(run, t).values())
        alphas = {j: chance_of(sets, j) / chance_of(sets) for j in options}
        for j, alpha in alphas.items():
            formula = x[j, t] / (2 * run.free(t))
            yield equal(alpha, formula, place(instance, j, t), sides=("alpha", "x/(2 Pr(free))"))
        yield at_most(sum(alphas.values()), 1, f"time {t}", sides=("the sum of alpha", "its bound"))


@claim("considered-independent", OPTIMAL, expect="false", paper=PROOF, kind="step")
def considered_independent(instance: Instance, x: Starts) -> Steps:
    r"""Given a free DM, options are considered independently.

    For $i \neq j$, the probability that both are considered at $t$, given that the DM is free, is
    $\alpha_{i,t} \alpha_{j,t}$.

    Looks right: Each option has its own coin, and the coins are independent.

    Goes wrong: Options are not considered independently, since only those still in the pool get a
    coin. Who is still in the pool depends on the shared past, and a free DM is news of that past.

    Repair: Condition on the whole history of consideration sets and service times, and not just on
    a free DM: see `key-lemma-repaired`.

    Caveat: The stored witness chooses one of several optimal $x$.
    """
    run = algorithm1(instance, x, remember=True)
    for t, options in by_time(x).items():
        sets = list(consideration_sets(run, t).values()) if len(options) > 1 else []
        for i, j in combinations(options, 2):
            free = chance_of(sets)
            yield equal(
                chance_of(sets, i, j) / free,
                chance_of(sets, i) * chance_of(sets, j) / free**2,
                f"options {instance.name(i)} and {instance.name(j)} at time {t}",
                sides=("Pr(both considered, given free)", "the product of their chances"),
            )


@claim("key-lemma-last-display", OPTIMAL, expect="false", paper=PROOF, kind="slip")
def key_lemma_last_display(instance: Instance, x: Starts) -> Steps:
    r"""The last display in the proof of Lemma 3.4 holds as printed.

    $E[X_t] \geq (1 - 1/e) \sum_j v_j x_{j,t} / (2 \Pr(\text{free at } t))$, where $X_t$ is the
    value selected at $t$.

    Looks right: It is the bound for independent coins with the probabilities $\alpha_{j,t}$.

    Goes wrong: The last display loses a factor $\Pr(\text{free})$. The $\alpha_{j,t}$ are
    conditional on a free DM, so the left side should be too.

    Repair: Write $E[X_t \mid \text{free}]$ on the left. Multiplying by $\Pr(\text{free})$ then
    gives exactly Lemma 3.4.

    Caveat: The stored witness chooses one of several optimal $x$.
    """
    run = algorithm1(instance, x)
    for t in by_time(x):
        printed = GUARANTEE * earned_at(instance, x, t) / run.free(t)
        sides = ("E[X_t]", "(1 - 1/e) sum v x / (2 Pr(free))")
        yield at_least(earned_at(instance, run.selected, t), printed, f"time {t}", sides=sides)


@claim(
    "key-lemma-repaired",
    HISTORIES,
    uses="consideration-probability selection-given-alive-repaired telescoping-sum "
    "one-plus-x-at-most-exp saturation-decreasing",
    repairs="considered-independent key-lemma-last-display alive-independent-of-free",
    paper="proof of Lemma 3.4, repaired",
    kind="step",
)
def key_lemma_repaired(instance: Instance, x: Starts) -> Steps:
    r"""Given the whole history, options are considered independently, and Lemma 3.4 follows.

    Fix a history $H$ of consideration sets and service times that leaves the DM free at $t$. Given
    $H$, the options are considered independently, with probabilities $q_j$ such that
    $\sum_j q_j \leq \sum_j x_{j,t} / (2 f_{j,t}) \leq 1$. So
    $E[X_t \mid H] \geq (1 - 1/e) \sum_j v_j q_j$.

    Argument: The event $H$ is a product of one event for each option, on its own expiry, coins and
    service, so independence survives it. Not having been considered makes it no likelier that $j$
    is alive, hence $q_j \leq x_{j,t} / (2 f_{j,t})$. Keeping the starts at $t$ in the load row, the
    union bound gives $2 f_{j,t} \geq \sum_i x_{i,t}$, so these sum to at most 1. The paper's
    calculation now applies to each $H$, and $q_j$ averages to $x_{j,t} / 2$.
    """
    run = algorithm1(instance, x, remember=True)
    for t, options in by_time(x).items():
        where = f"time {t}"
        cap = total(x[j, t] / (2 * run.offers[j, t].f) for j in options)
        yield at_most(cap, 1, where, sides=("the sum of x/2f", "its bound"))
        for joint in consideration_sets(run, t).values():
            past = chance_of([joint])
            q = {j: chance_of([joint], j) / past for j in options}
            yield at_most(sum(q.values()), cap, where, sides=("the sum of q", "the sum of x/2f"))
            for chosen, chance in joint.items():
                product = prod(q[j] if j in chosen else 1 - q[j] for j in options)
                yield equal(
                    chance / past, product, where, sides=("Pr(set, given H)", "the product")
                )
            best_rewards = (
                p * max(instance.reward(j, t) for j in s) for s, p in joint.items() if s
            )
            bound = ONE_MINUS_1_OVER_E * total(instance.reward(j, t) * q[j] for j in options)
            yield at_least(
                total(best_rewards) / past, bound, where, sides=("E[X_t | H]", "(1 - 1/e) sum v q")
            )


def each_time_earns_its_share(instance: Instance, x: Starts, run: Run) -> Steps:
    for t in by_time(x):
        if share := earned_at(instance, x, t):
            sides = ("E[X_t]", "(1 - 1/e)/2 of the LP's value at t")
            value = earned_at(instance, run.selected, t)
            yield at_least(value, GUARANTEE * share, f"time {t}", sides=sides)


@claim(
    "key-lemma",
    FEASIBLE,
    uses="best-considered-selected alpha-formula alive-independent-of-free considered-independent "
    "key-lemma-last-display telescoping-sum one-plus-x-at-most-exp saturation-decreasing",
    paper="Lemma 3.4",
)
def key_lemma(instance: Instance, x: Starts) -> Steps:
    r"""At each time, Algorithm 1 earns (1 - 1/e)/2 of what the LP earns then.

    $E[X_t] \geq \frac{1}{2} (1 - 1/e) \sum_j v_j x_{j,t}$ for all $t$.
    """
    yield from each_time_earns_its_share(instance, x, algorithm1(instance, x))


@claim(
    "algorithm1-guarantee",
    Family(x="optimal"),
    uses="lp-upper-bound algorithm1-well-defined key-lemma",
    ratio="algorithm1/lp",
    paper="Theorem 3.2",
)
def algorithm1_earns_its_guarantee(instance: Instance, x: Starts) -> Steps:
    r"""Algorithm 1 earns at least (1 - 1/e)/2 of the LP.

    With exact $f_{j,t}$ and any optimal $x$, its expected value is at least $\frac{1}{2} (1 - 1/e)$
    times the LP's value, and so of the optimum.
    """
    yield from algorithm1_guarantee(instance, x)
