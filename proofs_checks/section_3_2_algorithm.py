"""The first half of the proof of Theorem 3.2: every coin of Algorithm 1 is a probability."""

from collections.abc import Iterator
from fractions import Fraction

from proofs_checks.common import is_true, place
from proofs_checks.events import (
    alive,
    both,
    considered,
    expired,
    selected,
    unconsidered_through,
)
from proofs_checks.vocabulary import Family, Steps, at_least, at_most, claim, equal
from reference import lp
from reference.algorithm1 import algorithm1
from reference.model import Instance, Starts
from reference.paths import Run
from reference.support.merged_run import Summary, summarise, summary_of

# The arguments need only feasibility. A refutation must use an optimal x.
FEASIBLE = Family(x="feasible", search_service=4)
OPTIMAL = Family(x="optimal", strict=True, search_options=3, search_service=4)
# `algorithm1` builds the tree of every outcome, which grows fast. Over FEASIBLE, `summarise` gives
# the same probabilities far more cheaply.
ON_THE_TREE = Family(x="feasible", search_options=3, search_service=3)


@claim(
    "consideration-probability",
    FEASIBLE,
    paper="Eq. (1)",
    kind="step",
    formal="consideration_probability",
)
def consideration_probability(instance: Instance, x: Starts) -> Steps:
    r"""Algorithm 1 considers each option at each time with probability exactly x/2.

    $\Pr(\text{select } j \text{ at } t) \leq \Pr(\text{consider } j \text{ at } t) = x_{j,t} / 2$.
    """
    run = summarise(instance, x)
    for start, chance in run.considered.items():
        where = place(instance, *start)
        yield equal(chance, x[start] / 2, where, sides=("Pr(considered)", "x/2"))
        yield at_most(run.selected[start], chance, where, sides=("Pr(selected)", "Pr(considered)"))


def pairs(instance: Instance, x: Starts) -> Iterator[tuple[int, int, int]]:
    """Each (j, i, tau) where i may start at tau, and another option j may be alive after tau."""
    for j in sorted({j for j, _ in x}):
        for i, tau in x:
            if i != j and instance.options[j].survival(tau + 1):
                yield j, i, tau


def pair_place(instance: Instance, j: int, i: int, tau: int) -> str:
    return (
        f"i = option {instance.name(i)}, j = option {instance.name(j)}, tau = {tau}, t = {tau + 1}"
    )


@claim("survivor-only-hinders", OPTIMAL, expect="false", paper="proof of Claim 3.3(1)", kind="step")
def survivor_only_hinders(instance: Instance, x: Starts) -> Steps:
    r"""One option's being alive can only lower the chance that another is selected.

    For $i \neq j$, $\Pr(\text{select } i \text{ at } \tau \mid j \text{ alive at } \tau)$ is at
    most the same probability given that $j$ has expired.

    Looks right: At time $\tau$ itself, a living $j$ can only take the place of $i$.

    Goes wrong: A living option can help another, since it acts before time $\tau$ too. It may hold
    the DM at an earlier offer of $i$, which saves $i$ for later.

    Repair: The bound is needed only on runs in which $j$ has not been considered:
    see `selection-given-alive-repaired`.

    Caveat: The stored witness chooses one of several optimal $x$.
    """
    run = algorithm1(instance, x)
    for j, i, tau in pairs(instance, x):
        if instance.options[j].survival(tau) < 1:
            yield at_most(
                run.probability(selected(i, tau), given=alive(j, tau)),
                run.probability(selected(i, tau), given=expired(j, tau)),
                pair_place(instance, j, i, tau),
                sides=("Pr(select i at tau, given j alive)", "the same, given j expired"),
            )


@claim(
    "selection-given-alive",
    OPTIMAL,
    expect="false",
    uses="consideration-probability survivor-only-hinders",
    paper="Claim 3.3(1)",
    kind="step",
)
def selection_given_alive(instance: Instance, x: Starts) -> Steps:
    r"""Given that one option is alive, another is selected with probability at most x/2.

    For an optimal $x$, options $i \neq j$ and times $\tau < t$:
    $\Pr(\text{select } i \text{ at } \tau \mid j \text{ alive at } t) \leq x_{i,\tau} / 2$.

    Looks right: Without the condition this is Eq. (1), and a living $j$ seems only to compete
    with $i$.

    Goes wrong: A living option can raise another's chance of selection. It may hold the DM at an
    earlier offer of $i$, which saves $i$ for $\tau$, while the coin of $i$ is tuned to the average
    case.

    Repair: Bound the event that $i$ is selected at $\tau$ and $j$ is not considered through $\tau$.
    On it $j$ has had no effect on the run, and it is all that the union bound needs.

    Caveat: The stored witness chooses one of several optimal $x$.
    """
    run = algorithm1(instance, x)
    for j, i, tau in pairs(instance, x):
        chance = run.probability(selected(i, tau), given=alive(j, tau + 1))
        sides = ("Pr(select i at tau, given j alive at t)", "x/2")
        yield at_most(chance, x[i, tau] / 2, pair_place(instance, j, i, tau), sides=sides)


def selected_while_unconsidered(run: Run, i: int, tau: int, j: int, t: int) -> Fraction:
    """Pr(select i at tau, and j not considered through tau, given j alive at t)."""
    event = both(selected(i, tau), unconsidered_through(j, tau))
    # Far cheaper than `given=alive(j, t)`, which draws j's expiry on every path.
    return run.probability(both(event, alive(j, t))) / run.instance.options[j].survival(t)


@claim(
    "selection-given-alive-repaired",
    ON_THE_TREE,
    uses="consideration-probability",
    repairs="selection-given-alive survivor-only-hinders sampling-selection-given-alive",
    paper="Claim 3.3(1), repaired",
    kind="step",
)
def selection_given_alive_repaired(instance: Instance, x: Starts) -> Steps:
    r"""The bound of Claim 3.3(1) holds on runs that have not considered the living option.

    For $i \neq j$ and $\tau < t$, given that $j$ is alive at $t$, the probability that $i$ is
    selected at $\tau$ and $j$ is not considered through $\tau$ is at most $x_{i,\tau} / 2$.

    Argument: Fix all coins, services and other expiries. If the run in which $j$ lives does not
    consider $j$ through $\tau$, then up to $\tau$ it is also the run for any other $E_j$. So the
    event's conditional probability is at most the plain probability of selecting $i$ at $\tau$,
    which Eq. (1) bounds.
    """
    run = algorithm1(instance, x)
    for j, i, tau in pairs(instance, x):
        chance = selected_while_unconsidered(run, i, tau, j, tau + 1)
        sides = ("Pr(select i at tau and j not considered, given j alive)", "x/2")
        yield at_most(chance, x[i, tau] / 2, pair_place(instance, j, i, tau), sides=sides)


@claim(
    "consideration-given-alive",
    FEASIBLE,
    uses="consideration-probability",
    paper="Claim 3.3(2)",
    kind="step",
)
def consideration_given_alive(instance: Instance, x: Starts) -> Steps:
    r"""Given that an option is alive later, it is considered with probability at most x/2p.

    For $\tau < t$: $\Pr(\text{consider } j \text{ at } \tau \mid j \text{ alive at } t) \leq
    x_{j,\tau} / (2 p_j(\tau))$.
    """
    run = algorithm1(instance, x)
    for j, tau in sorted(x):
        survival = instance.options[j].survival
        if survival(tau + 1):
            chance = run.probability(considered(j, tau), given=alive(j, tau + 1))
            bound = x[j, tau] / (2 * survival(tau))
            sides = ("Pr(considered, given alive)", "x/2p")
            yield at_most(chance, bound, place(instance, j, tau), sides=sides)


@claim(
    "f-union-bound",
    ON_THE_TREE,
    uses="selection-given-alive consideration-given-alive",
    paper="proof of Theorem 3.2",
    kind="step",
)
def f_union_bound(instance: Instance, x: Starts) -> Steps:
    r"""The union bound on 1 - f holds, line by line, with the repaired events.

    $1 - f_{j,t}$ is at most the chance that $j$ was considered before, plus the chance that it was
    not and another option holds the DM. That is at most $\sum_{\tau < t} \sum_{i \neq j} \bar F_i(t
    - \tau) x_{i,\tau} / 2 + \sum_{\tau < t} x_{j,\tau} / (2 p_j(\tau))$, and so at most
    $1 - x_{j,t} / (2 p_j(t))$.
    """
    run, options = algorithm1(instance, x), instance.options
    for j, t in sorted(x):
        events = bound = Fraction(0)
        for i, tau in x:
            if tau < t and i == j:
                events += run.probability(considered(j, tau), given=alive(j, t))
                bound += x[j, tau] / (2 * options[j].survival(tau))
            elif tau < t and (lasts := options[i].service.tail(t - tau)):
                events += lasts * selected_while_unconsidered(run, i, tau, j, t)
                bound += lasts * x[i, tau] / 2
        offer, where = run.offers[j, t], place(instance, j, t)
        last = 1 - offer.x / (2 * offer.survival)
        yield at_most(1 - offer.f, events, where, sides=("1 - f", "the sum over events"))
        yield at_most(events, bound, where, sides=("the sum over events", "its bound in x"))
        yield at_most(bound, last, where, sides=("the bound in x", "1 - x/2p"))


def coins_at_most_one(instance: Instance, run: Summary) -> Steps:
    for start in run.offers:
        where = place(instance, *start)
        if start in run.coins:
            yield at_most(run.coins[start], 1, where, sides=("the coin", "its bound"))
        else:
            yield is_true(False, "the coin is defined", where)


@claim(
    "algorithm1-well-defined",
    FEASIBLE,
    uses="f-union-bound",
    paper="proof of Theorem 3.2",
    kind="step",
    formal="algorithm1_well_defined",
)
def algorithm1_well_defined(instance: Instance, x: Starts) -> Steps:
    r"""Every coin of Algorithm 1 is at most 1.

    $x_{j,t} / (2 p_j(t) f_{j,t}) \leq 1$ for all $j$ and $t$.
    """
    yield from coins_at_most_one(instance, summarise(instance, x))


@claim(
    "free-half-the-time",
    FEASIBLE,
    uses="consideration-probability",
    paper="Claim 3.5",
    kind="step",
    formal="free_half_the_time",
)
def free_half_the_time(instance: Instance, x: Starts) -> Steps:
    r"""Under Algorithm 1 the DM is free with probability at least 1/2, at every time.

    It is busy at $t$ with probability $\sum_{\tau < t} \sum_j \Pr(\text{select } j \text{ at }
    \tau) \bar F_j(t - \tau)$, which is at most half of the load.
    """
    # A small case goes on the tree, so that the ledger tests when the tree frees its DM.
    run = summary_of(algorithm1(instance, x)) if len(x) <= 3 else summarise(instance, x)
    # The DM is least often free just after a time at which something may start.
    for t in sorted({t + 1 for _, t in x}):
        earlier = {(j, s): chance for (j, s), chance in run.selected.items() if s < t}
        free, busy = run.free(t), lp.load(instance, earlier, t)
        yield equal(1 - free, busy, f"time {t}", sides=("Pr(busy)", "the sum over starts"))
        yield at_least(free, Fraction(1, 2), f"time {t}", sides=("Pr(free)", "a half"))
