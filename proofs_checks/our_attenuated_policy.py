"""This project's own results: the LP's gap is exactly 1/2, for policies that may wait.

Attenuation is a known technique (Dickerson et al.), and no priority is claimed.
"""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import permutations

import sympy

import ssx_verify as ssx
from proofs_checks.common import HALF, PLOTTED_SIZES, given_alive, place
from proofs_checks.section_3_2_algorithm import coins_at_most_one
from reference import lp
from reference.beyond.attenuated import ATTENUATED
from reference.model import Starts
from reference.rounding import Offer
from ssx_verify import Family, Instance, Option, at_least, at_most, claim, equal
from ssx_verify.claims import DECIDED, Ratio, Steps
from ssx_verify.claims.symbolic import Expression, identity, no_less, rational, tends_to
from ssx_verify.compute.literal import earned
from ssx_verify.compute.values import summarise

BEYOND = "beyond the paper"
EXTENDED = Family(deadlines="some", releases=True, x="feasible")


def half_gap_times(length: Expression) -> list[tuple[Expression, Expression]]:
    """(S, E) of the short option and of the long one, for a whole or a symbolic L."""
    return [(1, length + 1), (length, 2)]


@claim("lp-gap-half", DECIDED, paper=BEYOND, ours=True, formal="lp_gap_half")
def lp_gap_half() -> Steps:
    r"""On two options, the optimum can be as little as half of the LP, in the limit.

    Take a short option with $(S, E) = (1, L + 1)$ and a long one with $(S, E) = (L, 2)$, both of
    value 1. For every $L \geq 1$ the LP's value is $2 - 1/L$, and the optimum is 1, with or without
    waiting. Lemma 3.7 shows only a gap of $1 - 1/e$.

    Note: Coq proves this for every $L$. Separately, the rows of the LP and of its dual are decided
    for all $L$, and both values are computed from the instance up to $L = 12$.
    """
    t = sympy.Symbol("t", integer=True)
    spare = sympy.Symbol("l", integer=True, nonnegative=True)
    length = spare + 1  # every whole L >= 1
    delay = sympy.Symbol("d", integer=True, nonnegative=True)
    for (service, _), (_, other_expiry) in permutations(half_gap_times(length)):
        where = "L = l + 1: an option selected at any time 1 + d ends after the other has expired"
        yield no_less(1 + delay + service, other_expiry, where)
    short, long = 1 / length, 1 - 1 / length  # the primal, and also the prices
    over_times = sympy.Sum(short, (t, 1, length))
    yield no_less(long, 0, "L = l + 1: x and the dual solution are not negative")
    yield no_less(1, long, "the long option's constraint")
    yield identity(over_times, 1, "the short option's constraint; the long one's in the dual")
    yield identity(short + long, 1, "each time's constraint; the short option's in the dual")
    yield identity(over_times + long, 2 - 1 / length, "the primal's value, and the dual's")
    yield tends_to(1 / (2 - 1 / length), spare, sympy.oo, sympy.S.Half, "optimum over LP")
    # The rows above are written by hand, so the reference checks them on small members.
    for size in range(1, 13):
        instance = Instance([Option(1, *times) for times in half_gap_times(size)])
        formula = rational(2 - 1 / length, {spare: size - 1})
        yield equal(ssx.lp(instance).value, formula, sides=("the LP", "2 - 1/L")).on(instance)
        for value in (ssx.optimum(instance), ssx.optimum(instance, idle=True)):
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
        sides = ("Pr(unselected and no DM free, given unexpired)", "half the LP's load per DM")
        yield at_most(blocked, half_load, where, sides=sides)
        yield at_most(half_load, HALF, where, sides=("half the LP's load per DM", "a half"))


def earns_exactly_half(instance: Instance, x: Starts) -> Steps:
    run = summarise(instance, x, ATTENUATED)
    yield from coins_at_most_one(instance, run)
    for start, amount in x.items():
        where = place(instance, *start)
        yield equal(run.selected[start], amount / 2, where, sides=("Pr(selected)", "x/2"))
    if value := earned(instance, x):
        yield equal(run.value, value / 2, sides=("the attenuated policy", "half of the value of x"))


@claim(
    "attenuated-selected-earlier",
    EXTENDED,
    paper=BEYOND,
    kind="step",
    ours=True,
    formal="attenuated_selected_earlier",
)
def attenuated_selected_earlier(instance: Instance, x: Starts) -> Steps:
    r"""Under our attenuated policy, an unexpired option has been selected before with probability
    at most $1/2$.

    Given that $j$ has not expired at $t$, it was selected earlier with probability at most
    $(1 - x_{j,t} / p_j(t)) / 2$. The policy is defined in `attenuated-exactly-half`.
    """
    for offer, earlier, _ in offers_given_alive(instance, x):
        bound = (1 - offer.x / offer.survival) / 2
        where = place(instance, offer.option, offer.time)
        yield at_most(
            earlier, bound, where, sides=("Pr(selected earlier, given unexpired)", "(1 - x/p)/2")
        )


@claim(
    "attenuated-blocked",
    replace(EXTENDED, decision_makers=3),
    paper=BEYOND,
    kind="step",
    ours=True,
    formal="attenuated_blocked",
)
def attenuated_blocked(instance: Instance, x: Starts) -> Steps:
    """Under our attenuated policy, an option is unselected and finds the DM busy with probability
    at most $1/2$.

    Condition on $j$ not having expired at $t$. The probability that $j$ is unselected, and the DM
    is busy with another option at $j$'s turn, is at most half of the other options' terms in the
    LP's constraint for time $t$. So it is at most $1/2$. With $m$ DMs, all are busy with
    probability at most $1 / (2 m)$ of those terms.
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
    r"""Our attenuated policy is well defined: it selects an option with a probability of at most 1.

    Let $g_{j,t}$ be the probability that, at the turn of $j$ at time $t$, the DM is free and $j$ is
    unexpired and unselected. Then $g_{j,t} \geq x_{j,t} / 2$, so $x_{j,t} / (2 g_{j,t}) \leq 1$.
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
    """Our attenuated policy earns exactly half of the LP, also with deadlines and release times.

    At each time $t$ the policy goes through the options in order. If the DM is still free and $j$
    is unexpired and unselected, it selects $j$ with probability $x_{j,t} / (2 g_{j,t})$, where
    $g_{j,t}$ is the probability of that state. That is a valid probability, so $j$ is selected at
    $t$ with probability exactly $x_{j,t} / 2$.

    Note: This raises the paper's ratio from 0.316 to $1/2$, and no policy can guarantee more
    against this LP (`lp-gap-half`). The policy may wait, so this says nothing of the optimum of
    Section 1.1, which never does.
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
    """With several decision-makers too, our attenuated policy earns exactly half of the LP.

    Section 6 gives an LP for $m$ DMs, and leaves the algorithm open. Let the attenuated policy
    select an option whenever any DM is still free. It stays well defined, and selects $j$ at $t$
    with probability exactly $x_{j,t} / 2$.
    """
    yield from earns_exactly_half(instance, x)
