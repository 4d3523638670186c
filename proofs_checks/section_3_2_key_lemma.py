"""The second half of the proof of Theorem 3.2: Lemma 3.4, and the theorem itself."""

from collections import defaultdict
from dataclasses import replace
from fractions import Fraction
from itertools import combinations
from math import prod

import ssx_verify as ssx
from proofs_checks.common import (
    GUARANTEE,
    ONE_MINUS_1_OVER_E,
    algorithm1_guarantee,
    by_time,
    earned_at,
    place,
)
from proofs_checks.section_3_2_algorithm import FEASIBLE, ON_THE_TREE, OPTIMAL
from reference.distribution import ZERO, total
from reference.events import alive, both, considered, free
from reference.model import Starts
from reference.paths import Path
from ssx_verify import Family, Instance, at_least, at_most, claim, equal
from ssx_verify.claims import Steps
from ssx_verify.compute.runs import Run
from ssx_verify.compute.summary import Summary
from ssx_verify.compute.values import summarise

PROOF = "proof of Lemma 3.4"
Sets = dict[frozenset[int], Fraction]  # the probability of each consideration set


def consideration_set(path: Path, time: int) -> frozenset[int]:
    return frozenset(j for j, t in path.considerations if t == time)


def best_reward(instance: Instance, options: frozenset[int], time: int) -> Fraction:
    return max((instance.reward(j, time) for j in options), default=ZERO)


def mean_reward_at(run: Run, time: int) -> Fraction:
    """E[X_t]."""
    reward = run.instance.reward
    return run.mean(lambda path: sum(reward(j, t) for j, t, _ in path.starts if t == time))


def mean_best_considered(run: Run, time: int) -> Fraction:
    return run.mean(lambda path: best_reward(run.instance, consideration_set(path, time), time))


def considers_twice(path: Path) -> bool:
    return len({j for j, _ in path.considerations}) < len(path.considerations)


def sets_given_each_history(run: Run, time: int) -> list[Sets]:
    """Pr(the consideration set, given H), for each history H that leaves the DM free then."""
    joint: dict[object, Sets] = defaultdict(lambda: defaultdict(Fraction))
    for path in run.paths:
        if path.free(time):
            history = (
                tuple((j, t) for j, t in path.considerations if t < time),
                tuple(start for start in path.starts if start.time < time),
            )
            joint[history][consideration_set(path, time)] += path.chance
    return [
        {chosen: chance / sum(sets.values()) for chosen, chance in sets.items()}
        for sets in joint.values()
    ]


@claim(
    "best-considered-selected",
    replace(ON_THE_TREE, deadlines="some"),
    paper="Algorithm 1, as Lemma 3.4 uses it",
    kind="step",
    formal="best_considered_selected",
)
def best_considered_selected(instance: Instance, x: Starts) -> Steps:
    r"""Algorithm 1 considers each option at most once, and selects the best option that it
    considers.

    So $E[X_t]$, the expected value selected at $t$, is the expectation of the highest value in the
    consideration set. With deadlines, value means the expected reward $v_j \Pr(S_j \leq D_j - t)$.
    """
    run = ssx.run(instance, "algorithm1", x=x)
    for t in by_time(x):
        sides = ("E[X_t]", "the expected best value considered")
        yield equal(mean_reward_at(run, t), mean_best_considered(run, t), f"time {t}", sides=sides)
    twice = run.probability(considers_twice)
    yield equal(twice, 0, sides=("Pr(an option is considered twice)", "zero"))


@claim(
    "alive-independent-of-free",
    OPTIMAL,
    expect="false",
    paper=PROOF,
    kind="step",
    formal="not_alive_independent_of_free",
)
def alive_independent_of_free(instance: Instance, x: Starts) -> Steps:
    r"""Whether an option is available is independent of whether the DM is free.

    To compute $\alpha_{j,t}$, the proof of Lemma 3.4 takes the events $A_{j,t}$ (option $j$ has not
    expired at $t$) and $\text{DF}_t$ (the DM is free at $t$) to be independent. That is,
    $\Pr(\text{DF}_t \mid A_{j,t}) = \Pr(\text{DF}_t)$ wherever $x_{j,t} > 0$.

    Looks right: Expiration times are drawn independently of everything else.

    Goes wrong: The proof of Lemma 3.4 takes the availability of an option to be independent of the
    DM being free, but the two are correlated. An option that is unexpired at $t$ was unexpired
    before, so it may have been selected and be the very one that keeps the DM busy.

    Repair: Derive the formula $\alpha_{j,t} = x_{j,t} / (2 \Pr(\text{DF}_t))$, which is correct,
    directly from Eq. (1). An option is considered only when the DM is free, so
    $\Pr(C_{j,t} \mid \text{DF}_t) = \Pr(C_{j,t}) / \Pr(\text{DF}_t)$, and no independence is
    needed.
    """
    run = ssx.run(instance, "algorithm1", x=x)
    for j, t in sorted(x):
        yield equal(
            run.probability(free(t), given=alive(j, t)),
            run.probability(free(t)),
            place(instance, j, t),
            sides=("Pr(DM free, given the option is available)", "Pr(DM free)"),
        )


@claim(
    "alpha-formula",
    ON_THE_TREE,
    uses="consideration-probability free-half-the-time",
    repairs="alive-independent-of-free",
    paper=PROOF,
    kind="step",
    formal="alpha_formula",
)
def alpha_formula(instance: Instance, x: Starts) -> Steps:
    r"""The paper's formula for $\alpha_{j,t}$ is correct, and these probabilities sum to at most 1.

    $\alpha_{j,t} = \Pr(C_{j,t} \mid \text{DF}_t) = x_{j,t} / (2 \Pr(\text{DF}_t))$, and
    $\sum_j \alpha_{j,t} \leq 1$.

    Argument: An option is considered only when the DM is free, so divide Eq. (1) by
    $\Pr(\text{DF}_t)$. Claim 3.5 and the LP's constraint for time $t$ bound the sum. No
    independence is needed.
    """
    run = ssx.run(instance, "algorithm1", x=x)
    for t, options in by_time(x).items():
        alphas = {j: run.probability(considered(j, t), given=free(t)) for j in options}
        for j, alpha in alphas.items():
            formula = x[j, t] / (2 * run.probability(free(t)))
            yield equal(alpha, formula, place(instance, j, t), sides=("alpha", "x/(2 Pr(DM free))"))
        yield at_most(sum(alphas.values()), 1, f"time {t}", sides=("the sum of alpha", "its bound"))


@claim(
    "considered-independent",
    OPTIMAL,
    expect="false",
    paper=PROOF,
    kind="step",
    formal="not_considered_independent",
)
def considered_independent(instance: Instance, x: Starts) -> Steps:
    r"""Given that the DM is free, options enter the consideration set independently.

    The proof of Lemma 3.4 takes the events $C_{j,t}$ (option $j$ is considered at $t$) to be
    independent given that the DM is free at $t$. So for $i \neq j$ it needs
    $\Pr(C_{i,t} \cap C_{j,t} \mid \text{DF}_t) = \alpha_{i,t} \alpha_{j,t}$, where
    $\alpha_{j,t} = \Pr(C_{j,t} \mid \text{DF}_t)$.

    Looks right: Algorithm 1 makes a separate, independent random choice for each option.

    Goes wrong: The proof of Lemma 3.4 takes options to enter the consideration set independently
    given that the DM is free, but they do not. The random choices are independent, yet one is made
    only for an option that is unexpired and has not been considered before. Whether two options are
    in that state depends on the same past run, and so does whether the DM is free.

    Repair: Condition on the whole history of consideration sets and evaluation times, and not only
    on the DM being free. Given that history, options are considered independently, with
    probabilities $q_j \leq x_{j,t} / (2 f_{j,t})$. These sum to at most 1, since the union bound on
    $1 - f_{j,t}$ also gives $2 f_{j,t} \geq \sum_i x_{i,t}$. The paper's calculation then applies
    to each history, and averaging over histories gives Lemma 3.4.
    """
    run = ssx.run(instance, "algorithm1", x=x)
    for t, options in by_time(x).items():
        for i, j in combinations(options, 2):
            yield equal(
                run.probability(both(considered(i, t), considered(j, t)), given=free(t)),
                run.probability(considered(i, t), given=free(t))
                * run.probability(considered(j, t), given=free(t)),
                f"options {instance.name(i)} and {instance.name(j)} at time {t}",
                sides=("Pr(both considered, given DM free)", "the product of their alphas"),
            )


@claim("key-lemma-last-display", OPTIMAL, expect="false", paper=PROOF, kind="slip")
def key_lemma_last_display(instance: Instance, x: Starts) -> Steps:
    r"""The last display in the proof of Lemma 3.4 holds as printed.

    It states that $E[X_t] \geq (1 - 1/e) \sum_j v_j x_{j,t} / (2 \Pr(\text{DF}_t))$, where $X_t$ is
    the value selected at $t$, and $\text{DF}_t$ is the event that the DM is free then.

    Looks right: It is the usual bound for options that are considered independently, with the
    probabilities $\alpha_{j,t}$.

    Goes wrong: The last display in the proof of Lemma 3.4 omits a factor $\Pr(\text{DF}_t)$, the
    probability that the DM is free. The $\alpha_{j,t}$ are conditional on a free DM, so the
    expectation on the left should be too.

    Repair: Write $E[X_t \mid \text{DF}_t]$ in place of $E[X_t]$. Multiplying by $\Pr(\text{DF}_t)$
    then gives exactly Lemma 3.4.
    """
    run = summarise(instance, x)
    for t in by_time(x):
        printed = GUARANTEE * earned_at(instance, x, t) / run.free(t)
        sides = ("E[X_t]", "(1 - 1/e) sum v x / (2 Pr(DM free))")
        yield at_least(earned_at(instance, run.selected, t), printed, f"time {t}", sides=sides)


@claim(
    "key-lemma-repaired",
    ON_THE_TREE,
    uses="consideration-probability selection-given-alive-repaired telescoping-sum "
    "one-plus-x-at-most-exp saturation-decreasing",
    repairs="considered-independent key-lemma-last-display alive-independent-of-free",
    paper="proof of Lemma 3.4, repaired",
    kind="step",
    formal="key_lemma_repaired key_lemma",
)
def key_lemma_repaired(instance: Instance, x: Starts) -> Steps:
    r"""Given the whole history, options are considered independently, and Lemma 3.4 follows.

    Fix a history $H$ of consideration sets and evaluation times that leaves the DM free at $t$.
    Given $H$, the options are considered independently, with probabilities $q_j$ such that
    $\sum_j q_j \leq \sum_j x_{j,t} / (2 f_{j,t}) \leq 1$. So
    $E[X_t \mid H] \geq (1 - 1/e) \sum_j v_j q_j$.

    Argument: The event $H$ is an intersection of one event for each option, which involves only
    that option's expiration time, evaluation time and random choices. So the options stay
    independent given $H$. Not having been considered makes it no likelier that $j$ is available,
    hence $q_j \leq x_{j,t} / (2 f_{j,t})$. If the terms $x_{i,t}$ are kept in the LP's constraint
    for time $t$, the union bound gives $2 f_{j,t} \geq \sum_i x_{i,t}$, so the $q_j$ sum to at most
    1. The paper's calculation now applies to each $H$, and $q_j$ averages to $x_{j,t} / 2$.
    """
    run = ssx.run(instance, "algorithm1", x=x)
    for t, options in by_time(x).items():
        where = f"time {t}"
        cap = total(x[j, t] / (2 * run.offers[j, t].f) for j in options)
        yield at_most(cap, 1, where, sides=("the sum of x/(2f)", "its bound"))
        for sets in sets_given_each_history(run, t):
            q = {j: total(p for chosen, p in sets.items() if j in chosen) for j in options}
            yield at_most(sum(q.values()), cap, where, sides=("the sum of q", "the sum of x/(2f)"))
            for chosen, chance in sets.items():
                product = prod(q[j] if j in chosen else 1 - q[j] for j in options)
                yield equal(
                    chance, product, where, sides=("Pr(a set, given H)", "its product form")
                )
            best = total(p * best_reward(instance, chosen, t) for chosen, p in sets.items())
            bound = ONE_MINUS_1_OVER_E * total(instance.reward(j, t) * q[j] for j in options)
            yield at_least(best, bound, where, sides=("E[X_t | H]", "(1 - 1/e) sum v q"))


def each_time_earns_its_share(instance: Instance, x: Starts, run: Summary) -> Steps:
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
    formal="key_lemma",
)
def key_lemma(instance: Instance, x: Starts) -> Steps:
    r"""At each time, Algorithm 1 earns at least $(1 - 1/e)/2$ of what the LP earns at that time.

    $E[X_t] \geq \frac{1}{2} (1 - 1/e) \sum_j v_j x_{j,t}$ for all $t$, where $X_t$ is the value
    selected at $t$.
    """
    yield from each_time_earns_its_share(instance, x, summarise(instance, x))


@claim(
    "algorithm1-guarantee",
    Family(x="optimal"),
    uses="lp-upper-bound algorithm1-well-defined key-lemma",
    ratio="algorithm1/lp",
    paper="Theorem 3.2",
    formal="algorithm1_guarantee lp_upper_bound",
)
def algorithm1_earns_its_guarantee(instance: Instance, x: Starts) -> Steps:
    r"""Algorithm 1 earns at least $(1 - 1/e)/2$ of the LP's value.

    With exact $f_{j,t}$ and any optimal $x$, its expected value is at least $\frac{1}{2} (1 - 1/e)$
    times the LP's value, and so at least that fraction of the optimum.
    """
    yield from algorithm1_guarantee(instance, x)
