"""This project's own results: the LP's gap is exactly 1/2, for policies that may wait.

Attenuation is a known technique (Dickerson et al.), and no priority is claimed.
"""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import permutations

import sympy

from proofs_checks.common import (
    HALF,
    PLOTTED_SIZES,
    given_alive,
    optimum_with_waiting,
    place,
    printed_optimum,
)
from proofs_checks.section_3_2_algorithm import coins_at_most_one
from proofs_checks.vocabulary import DECIDED, Family, Ratio, Steps, at_least, at_most, claim, equal
from proofs_checks.vocabulary.symbolic import Expression, identity, no_less, rational, tends_to
from reference import lp, policies
from reference.beyond.attenuated import ATTENUATED
from reference.model import Instance, Option, Starts
from reference.rounding import (
    Offer,
)
from reference.support.merged_run import summarise

BEYOND = "beyond the paper"
EXTENDED = Family(deadlines="some", releases=True, x="feasible", search_service=3)


def half_gap_times(length: Expression) -> list[tuple[Expression, Expression]]:
    """(S, E) of the short option and of the long one, for a whole or a symbolic L."""
    return [(1, length + 1), (length, 2)]


@claim("lp-gap-half", DECIDED, paper=BEYOND, ours=True, formal="lp_gap_half")
def lp_gap_half() -> Steps:
    r"""Two options hold the optimum to half of the LP, in the limit.

    Take values 1, and $(S, E) = (1, L + 1)$ and $(L, 2)$. For every $L \geq 1$ the LP is $2 - 1/L$,
    and the optimum is 1, with or without waiting.

    Argument: Whichever option starts, at any time, the other has expired when it ends. So no policy
    selects both. The LP starts the long one with probability $1 - 1/L$, and the short one with
    $1/L$ at each of the times 1 to $L$. A price of $1/L$ on each of those times, and of $1 - 1/L$
    on the short option, is a dual of the same value.

    Note: SymPy decides these inequalities and the LP's rows for all $L$. They are written by hand,
    so the reference confirms both values up to $L = 12$.
    """
    t = sympy.Symbol("t", integer=True)
    spare = sympy.Symbol("l", integer=True, nonnegative=True)
    length = spare + 1  # every whole L >= 1
    delay = sympy.Symbol("d", integer=True, nonnegative=True)
    for (service, _), (_, other_expiry) in permutations(half_gap_times(length)):
        where = "L = l + 1: a start at any time 1 + d ends no earlier than the other's expiry"
        yield no_less(1 + delay + service, other_expiry, where)
    short, long = 1 / length, 1 - 1 / length  # the primal, and also the prices
    over_times = sympy.Sum(short, (t, 1, length))
    yield no_less(long, 0, "L = l + 1: x and the prices are not negative")
    yield no_less(1, long, "the long option's row")
    yield identity(over_times, 1, "the short option's row, and the long option's price")
    yield identity(short + long, 1, "each time's row, and the short option's price")
    yield identity(over_times + long, 2 - 1 / length, "the primal's value, and the dual's")
    yield tends_to(1 / (2 - 1 / length), spare, sympy.oo, sympy.S.Half, "optimum over LP")
    # The rows above are written by hand, so the reference checks them on small members.
    for size in range(1, 13):
        instance = Instance([Option(1, *times) for times in half_gap_times(size)])
        formula = rational(2 - 1 / length, {spare: size - 1})
        yield equal(lp.lp(instance).value, formula, sides=("the LP", "2 - 1/L")).on(instance)
        for value in (printed_optimum(instance), optimum_with_waiting(instance)):
            yield equal(value, 1, sides=("the optimum", "its stated value")).on(instance)
    yield from (Ratio(1 / (2 - Fraction(1, size)), HALF, size) for size in PLOTTED_SIZES)


def offers_given_alive(instance: Instance, x: Starts) -> Iterator[tuple[Offer, Fraction, Fraction]]:
    """Each offer (t, j), with two probabilities given that j is alive at t: that j was selected
    earlier, and that it was not but no DM is left for it."""
    run = summarise(instance, x, ATTENUATED)
    for j in sorted({j for j, _ in x}):
        alive = given_alive(instance, x, ATTENUATED, run.coins, j)
        earlier = Fraction(0)
        for t in sorted(t for i, t in x if i == j):
            yield run.offers[j, t], earlier, 1 - earlier - alive.offers[j, t].g
            earlier += alive.selected[j, t]


def blocked_at_most_half(instance: Instance, x: Starts) -> Steps:
    for offer, _, blocked in offers_given_alive(instance, x):
        j, t = offer.option, offer.time
        others = {(i, s): a for (i, s), a in x.items() if i != j and (s, i) < (t, j)}
        half_load = lp.load(instance, others, t) / (2 * instance.decision_makers)
        where = place(instance, j, t)
        sides = ("Pr(unselected and no DM free, given alive)", "half the load of a DM")
        yield at_most(blocked, half_load, where, sides=sides)
        yield at_most(half_load, HALF, where, sides=("half the load of a DM", "a half"))


def earns_exactly_half(instance: Instance, x: Starts) -> Steps:
    run = summarise(instance, x, ATTENUATED)
    yield from coins_at_most_one(instance, run)
    for start, amount in x.items():
        where = place(instance, *start)
        yield equal(run.selected[start], amount / 2, where, sides=("Pr(selected)", "x/2"))
    if value := policies.earned(instance, x):
        yield equal(run.value, value / 2, sides=("the attenuated policy", "half of the value of x"))


@claim("attenuated-selected-earlier", EXTENDED, paper=BEYOND, kind="step", ours=True)
def attenuated_selected_earlier(instance: Instance, x: Starts) -> Steps:
    r"""Under the attenuated policy, a living option is at most half used up.

    Given that $j$ is alive at $t$, it was selected earlier with probability at most
    $(1 - x_{j,t} / p_j(t)) / 2$.

    Argument: By induction it was selected at $\tau$ with conditional probability $x_{j,\tau} / (2
    p_j(\tau))$. Sum these, and use the option's row of the LP.
    """
    for offer, earlier, _ in offers_given_alive(instance, x):
        bound = (1 - offer.x / offer.survival) / 2
        where = place(instance, offer.option, offer.time)
        yield at_most(
            earlier, bound, where, sides=("Pr(selected earlier, given alive)", "(1 - x/p)/2")
        )


@claim(
    "attenuated-blocked", replace(EXTENDED, decision_makers=3), paper=BEYOND, kind="step", ours=True
)
def attenuated_blocked(instance: Instance, x: Starts) -> Steps:
    r"""Under the attenuated policy, an unselected option finds the DM taken at most half of the
    time.

    Given that $j$ is alive at $t$, the chance that it is unselected and another option has the DM
    is at most half of the other options' load, and so at most 1/2. With $m$ DMs, all are taken
    with at most $1 / (2 m)$ of that load.

    Argument: An unselected $j$ has had no effect on the run. So the same option has the DM whatever
    $E_j$ is, and the chance is at most the unconditional one.
    """
    yield from blocked_at_most_half(instance, x)


@claim(
    "attenuated-reach",
    EXTENDED,
    uses="attenuated-selected-earlier attenuated-blocked",
    paper=BEYOND,
    kind="step",
    ours=True,
    formal="attenuated_reach",
)
def attenuated_reach(instance: Instance, x: Starts) -> Steps:
    r"""Each offer of the attenuated policy is reached often enough for its coin.

    Let $g$ be the chance that the offer $(t, j)$ finds the DM free, and $j$ alive and unselected.
    Then $g \geq x_{j,t} / 2$, so the coin $x_{j,t} / (2 g)$ is at most 1.
    """
    for start, offer in summarise(instance, x, ATTENUATED).offers.items():
        yield at_least(offer.g, offer.x / 2, place(instance, *start), sides=("g", "x/2"))


@claim(
    "attenuated-exactly-half",
    EXTENDED,
    uses="attenuated-reach lp-upper-bound",
    paper=BEYOND,
    ours=True,
    formal="attenuated_exactly_half",
)
def attenuated_exactly_half(instance: Instance, x: Starts) -> Steps:
    r"""The attenuated policy earns exactly half of the LP, also with deadlines and release times.

    At each $t$ it offers the options in index order, and takes a living, unselected $j$ with
    probability $x_{j,t} / (2 g)$ if the DM is still free. Its coins are at most 1, and it selects
    $j$ at $t$ with probability exactly $x_{j,t} / 2$.

    Note: This lifts the guarantee from 0.316 to 1/2, which by `lp-gap-half` no policy can beat
    against this LP. The policy waits, so this says nothing of the recursion that never idles.
    """
    yield from earns_exactly_half(instance, x)


@claim(
    "attenuated-several-dms",
    replace(EXTENDED, decision_makers=3),
    uses="attenuated-exactly-half multi-dm-upper-bound",
    paper="Section 6, beyond the paper",
    ours=True,
    formal="multi_dm_attenuated_half",
)
def attenuated_several_dms(instance: Instance, x: Starts) -> Steps:
    r"""With several decision-makers too, the attenuated policy earns exactly half of the LP.

    The paper gives $m$ DMs an LP, and no algorithm. Let an offer be reached if any DM is still
    free. Then no coin exceeds 1, and $j$ is selected at $t$ with probability exactly $x_{j,t} / 2$.

    Argument: Only `attenuated-blocked` changes. The mean number of busy DMs is half of the load,
    and so at most $m/2$. By Markov's inequality, all $m$ are busy with probability at most 1/2.
    """
    yield from earns_exactly_half(instance, x)
