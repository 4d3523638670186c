"""The first half of the proof of Theorem 3.2: every coin of Algorithm 1 is a probability."""

from collections.abc import Iterator
from fractions import Fraction

import ssx_verify as ssx
from proofs_checks.common import is_true, place
from reference import lp
from reference.events import alive, both, considered, expired, selected, unconsidered_through
from reference.model import Starts
from reference.paths import Run
from ssx_verify import Family, Instance, at_least, at_most, claim, equal
from ssx_verify.claims import Steps
from ssx_verify.compute.summary import Summary, summary_of
from ssx_verify.compute.values import summarise

# The arguments need only feasibility. A refutation must use an optimal x.
FEASIBLE = Family(x="feasible")
OPTIMAL = Family(x="optimal", strict=True, search_options=3, search_service=4)
# `algorithm1` builds the tree of every outcome, which grows fast. Over FEASIBLE, `summarise` gives
# the same probabilities far more cheaply.
ON_THE_TREE = Family(x="feasible")


@claim(
    "consideration-probability",
    FEASIBLE,
    paper="Eq. (1)",
    kind="step",
    formal="consideration_probability",
)
def consideration_probability(instance: Instance, x: Starts) -> Steps:
    r"""Algorithm 1 considers option $j$ at time $t$ with probability exactly $x_{j,t} / 2$.

    $\Pr(\text{Select}_{j,t}) \leq \Pr(C_{j,t}) = x_{j,t} / 2$, where $C_{j,t}$ is the event that
    $j$ is in the consideration set at $t$, and $\text{Select}_{j,t}$ that it is selected then.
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


@claim(
    "survivor-only-hinders",
    OPTIMAL,
    expect="false",
    paper="proof of Claim 3.3(1)",
    kind="step",
    formal="not_survivor_only_hinders",
)
def survivor_only_hinders(instance: Instance, x: Starts) -> Steps:
    r"""Option $i$ is no more likely to be selected when option $j$ is available than when $j$ has
    expired.

    The proof of Claim 3.3(1) asserts that $\Pr(\text{Select}_{i,\tau} \mid A_{j,\tau}) \leq
    \Pr(\text{Select}_{i,\tau} \mid \bar A_{j,\tau})$ for $i \neq j$, where $A_{j,\tau}$ is the
    event that $j$ has not expired at $\tau$.

    Looks right: At time $\tau$ itself, an available $j$ can only be selected in place of $i$.

    Goes wrong: The proof of Claim 3.3(1) argues that the availability of option $j$ can only lower
    the probability of selecting option $i$ at time $\tau$, but it can raise it. The argument
    overlooks what $j$ does before $\tau$. It may keep the DM busy at an earlier time at which $i$
    could have been considered, and so leave $i$ eligible at $\tau$.

    Repair: Drop this comparison, and bound only the probability that $i$ is selected at $\tau$
    while $j$ has not yet been considered. On that event $j$ has had no effect on the run, so given
    $A_{j,t}$ its probability is at most $\Pr(\text{Select}_{i,\tau}) \leq x_{i,\tau} / 2$. The
    union bound on $1 - f_{j,t}$ needs no more, since its second sum covers the runs that have
    considered $j$.
    """
    run = ssx.run(instance, "algorithm1", x=x)
    for j, i, tau in pairs(instance, x):
        if instance.options[j].survival(tau) < 1:
            yield at_most(
                run.probability(selected(i, tau), given=alive(j, tau)),
                run.probability(selected(i, tau), given=expired(j, tau)),
                pair_place(instance, j, i, tau),
                sides=("Pr(select i at tau, given j available)", "the same, given j expired"),
            )


@claim(
    "selection-given-alive",
    OPTIMAL,
    expect="false",
    uses="consideration-probability survivor-only-hinders",
    paper="Claim 3.3(1)",
    kind="step",
    formal="not_selection_given_alive",
)
def selection_given_alive(instance: Instance, x: Starts) -> Steps:
    r"""Given that option $j$ is available later, $i$ is selected at $\tau$ with probability at most
    $x_{i,\tau} / 2$.

    Claim 3.3(1) states that $\Pr(\text{Select}_{i,\tau} \mid A_{j,t}) \leq x_{i,\tau} / 2$ for
    options $i \neq j$ and times $\tau < t$. Here $x$ is optimal for the LP, and $A_{j,t}$ is the
    event that $j$ has not expired at $t$.

    Looks right: Without the condition this is Eq. (1), and an available $j$ seems only to compete
    with $i$.

    Goes wrong: Claim 3.3(1) bounds the probability of selecting option $i$ at time $\tau$ by
    $x_{i,\tau} / 2$ given that another option $j$ is still available, but this condition can push
    it higher. An available $j$ may keep the DM busy at an earlier time at which $i$ could have been
    considered, and so leave $i$ eligible at $\tau$. Dividing by $f_{i,\tau}$ corrects for this only
    on average over the expiration of $j$.

    Repair: State Claim 3.3(1) for the smaller event that $i$ is selected at $\tau$ and $j$ has not
    been considered up to and including $\tau$. On it $j$ has had no effect on the run, so given
    $A_{j,t}$ its probability is at most $\Pr(\text{Select}_{i,\tau}) \leq x_{i,\tau} / 2$. The
    union bound on $1 - f_{j,t}$ needs no more, since its second sum covers the runs that have
    considered $j$.
    """
    run = ssx.run(instance, "algorithm1", x=x)
    for j, i, tau in pairs(instance, x):
        chance = run.probability(selected(i, tau), given=alive(j, tau + 1))
        sides = ("Pr(select i at tau, given j available at t)", "x[i, tau]/2")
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
    formal="selection_given_alive_repaired",
)
def selection_given_alive_repaired(instance: Instance, x: Starts) -> Steps:
    r"""The bound of Claim 3.3(1) holds for the runs that have not yet considered option $j$.

    Let $i \neq j$ and $\tau < t$. Given $A_{j,t}$, the probability that $i$ is selected at $\tau$
    and $j$ is not considered up to and including $\tau$ is at most $x_{i,\tau} / 2$.

    Argument: Fix the algorithm's random choices, the evaluation times, and every expiration time
    but $E_j$. If the run with $E_j > t$ has not considered $j$ by $\tau$, then up to $\tau$ it is
    also the run for any other $E_j$. So the event's conditional probability is at most the
    unconditional probability of selecting $i$ at $\tau$, which Eq. (1) bounds.
    """
    run = ssx.run(instance, "algorithm1", x=x)
    for j, i, tau in pairs(instance, x):
        chance = selected_while_unconsidered(run, i, tau, j, tau + 1)
        sides = ("Pr(select i at tau and j not considered, given j available)", "x[i, tau]/2")
        yield at_most(chance, x[i, tau] / 2, pair_place(instance, j, i, tau), sides=sides)


@claim(
    "consideration-given-alive",
    FEASIBLE,
    uses="consideration-probability",
    paper="Claim 3.3(2)",
    kind="step",
    formal="consideration_given_alive",
)
def consideration_given_alive(instance: Instance, x: Starts) -> Steps:
    r"""Given that $j$ is available later, it is considered at $\tau$ with probability at most
    $x_{j,\tau} / (2 p_j(\tau))$.

    For $\tau < t$: $\Pr(C_{j,\tau} \mid A_{j,t}) \leq x_{j,\tau} / (2 p_j(\tau))$.
    """
    run = ssx.run(instance, "algorithm1", x=x)
    for j, tau in sorted(x):
        survival = instance.options[j].survival
        if survival(tau + 1):
            chance = run.probability(considered(j, tau), given=alive(j, tau + 1))
            bound = x[j, tau] / (2 * survival(tau))
            sides = ("Pr(considered, given available later)", "x/(2p)")
            yield at_most(chance, bound, place(instance, j, tau), sides=sides)


@claim(
    "f-union-bound",
    ON_THE_TREE,
    uses="selection-given-alive consideration-given-alive",
    paper="proof of Theorem 3.2",
    kind="step",
    formal="f_union_bound",
)
def f_union_bound(instance: Instance, x: Starts) -> Steps:
    r"""The union bound on $1 - f_{j,t}$ holds, line by line, once Claim 3.3(1) is repaired.

    Given $A_{j,t}$, add the probability that $j$ was considered before $t$ to the probability that
    it was not and another option keeps the DM busy at $t$. The sum is at least $1 - f_{j,t}$. It is
    at most $\sum_{\tau < t} \sum_{i \neq j} \bar F_i(t - \tau) x_{i,\tau} / 2 + \sum_{\tau < t}
    x_{j,\tau} / (2 p_j(\tau))$, and so at most $1 - x_{j,t} / (2 p_j(t))$.
    """
    run, options = ssx.run(instance, "algorithm1", x=x), instance.options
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
        yield at_most(1 - offer.f, events, where, sides=("1 - f", "the union bound"))
        yield at_most(events, bound, where, sides=("the union bound", "its bound from Claim 3.3"))
        yield at_most(bound, last, where, sides=("the bound from Claim 3.3", "1 - x/(2p)"))


def coins_at_most_one(instance: Instance, run: Summary) -> Steps:
    for start in run.offers:
        where = place(instance, *start)
        if start in run.coins:
            yield at_most(
                run.coins[start],
                1,
                where,
                sides=("the probability that the policy uses", "its bound"),
            )
        else:
            yield is_true(False, "the probability that the policy uses is defined", where)


@claim(
    "algorithm1-well-defined",
    FEASIBLE,
    uses="f-union-bound",
    paper="proof of Theorem 3.2",
    kind="step",
    formal="algorithm1_well_defined",
)
def algorithm1_well_defined(instance: Instance, x: Starts) -> Steps:
    r"""Algorithm 1 is well defined: it adds an option to the consideration set with a probability
    of at most 1.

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
    r"""Under Algorithm 1 the DM is free with probability at least $1/2$, at every time.

    It is busy at $t$ with probability
    $\sum_{\tau < t} \sum_j \Pr(\text{Select}_{j,\tau}) \bar F_j(t - \tau)$. By Eq. (1) that is at
    most half of the left side of the LP's constraint for time $t$.
    """
    # A small case goes on the tree, so that the ledger tests when the tree frees its DM.
    run = (
        summary_of(ssx.run(instance, "algorithm1", x=x)) if len(x) <= 3 else summarise(instance, x)
    )
    # The DM is least often free just after a time at which something may start.
    for t in sorted({t + 1 for _, t in x}):
        earlier = {(j, s): chance for (j, s), chance in run.selected.items() if s < t}
        free, busy = run.free(t), lp.load(instance, earlier, t)
        yield equal(
            1 - free, busy, f"time {t}", sides=("Pr(DM busy)", "the sum over earlier selections")
        )
        yield at_least(free, Fraction(1, 2), f"time {t}", sides=("Pr(DM free)", "a half"))
