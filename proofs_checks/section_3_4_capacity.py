"""Section 3.4: a knapsack or a cardinality bound, as far as single instances reach."""

from dataclasses import replace

import sympy

import ssx_verify as ssx
from proofs_checks.common import GUARANTEE, HALF, greedy_gets_half, lp_bounds_optimum
from reference import lp
from reference.model import Starts
from ssx_verify import Family, Instance, at_most, claim, equal
from ssx_verify.claims import Steps, given, guarantee
from ssx_verify.claims.symbolic import once, tends_to
from ssx_verify.compute.values import summarise

KNAPSACK = Family(capacity="knapsack")
CARDINALITY = Family(capacity="cardinality")


@claim(
    "knapsack-lp-upper-bound",
    KNAPSACK,
    uses="policy-marginals-feasible",
    paper="Section 3.4, the LP",
    formal="knapsack_lp_upper_bound",
)
def knapsack_lp_upper_bound(instance: Instance) -> Steps:
    r"""Under a knapsack constraint, no policy earns more than the LP of Section 3.4.

    That is the LP of Section 3.1 with the added constraint $\sum_{j,t} w_j x_{j,t} \leq W$.
    """
    yield from lp_bounds_optimum(instance)


@claim(
    "knapsack-expected-weight",
    replace(KNAPSACK, x="feasible"),
    uses="consideration-probability",
    repairs="knapsack-failure-probability",
    paper="Section 3.4",
    kind="step",
    formal="knapsack_expected_weight",
)
def knapsack_expected_weight(instance: Instance, x: Starts) -> Steps:
    """Algorithm 1 selects an expected weight of at most $W/2$, and exceeds $W$ with probability at
    most $1/2$.

    Section 3.4 states the first bound. The second follows by Markov's inequality, which needs no
    independence.
    """
    run = summarise(instance, x)
    half = HALF * (instance.capacity or 0)
    yield at_most(lp.weight(instance, run.selected), half, sides=("the expected weight", "W/2"))
    yield at_most(run.overweight, HALF, sides=("Pr(weight > W)", "a half"))


@once
def scaling_reaches_the_limit() -> Steps:
    scale, c, room, n, heaviest = sympy.symbols("lambda c W n w", positive=True)
    factor = 1 - sympy.exp(-c * (scale * room) ** 2 / (n * scale * heaviest))
    yield given(tends_to(factor, scale, sympy.oo, 1, "scaling all weights, for any hidden c > 0"))


@claim(
    "knapsack-guarantee-as-printed",
    replace(KNAPSACK, x="optimal", strict=True, search_options=3),
    expect="false",
    uses="algorithm1-guarantee knapsack-failure-probability",
    paper="Theorem 3.10",
    formal="not_knapsack_full_ratio not_knapsack_guarantee_as_printed",
)
def knapsack_guarantee_as_printed(instance: Instance, x: Starts) -> Steps:
    r"""Under a knapsack constraint, Algorithm 1 achieves the ratio of Theorem 3.10, with exponent
    $W^2 / (n w_{max})$.

    Theorem 3.10 states that, for some constant $c > 0$, Algorithm 1 earns
    $(1 - e^{-c W^2 / (n w_{max})}) \cdot \frac{1}{2} (1 - 1/e)$ of the optimum. A run whose
    selections weigh more than $W$ earns nothing.

    Looks right: It is the ratio of Theorem 3.2, times the probability of staying within $W$ from a
    Chernoff bound.

    Goes wrong: Theorem 3.10 in effect promises the full ratio 0.316 under any knapsack constraint,
    because its exponent $W^2 / (n w_{max})$ depends on the unit of weight, and Algorithm 1 can earn
    less. Multiplying $W$ and all weights by a large number changes no run, and drives the first
    factor to 1 whatever $c$ is. So one instance with a ratio below $(1 - 1/e)/2$ refutes the
    theorem, and in ours every $w_j \leq W$.

    Repair: State the theorem with the exponent $W^2 / (n w_{max}^2)$ of Theorem 1.4, and for
    another algorithm, since Algorithm 1 fails with that exponent too. One is our priced policy,
    which takes the room that an option needs into account, and never exceeds the capacity.
    """
    if ssx.optimum(instance) == 0:
        return
    heavier = [option.replace(weight=1000 * option.weight) for option in instance.options]
    scaled = instance.replace(options=heavier, capacity=1000 * (instance.capacity or 0))
    value = ssx.algorithm1(instance, x)
    yield from scaling_reaches_the_limit()
    given(
        equal(
            ssx.algorithm1(scaled, x),
            value,
            sides=("the value with scaled weights", "the value with the original ones"),
        )
    )
    sides = ("Algorithm 1", "the claimed bound's limit, (1 - 1/e)/2 of the optimum")
    yield from guarantee(value, GUARANTEE, ssx.optimum(instance), sides)


@claim(
    "cardinality-greedy-iid",
    replace(CARDINALITY, iid=True),
    uses="greedy-iid-half",
    paper="Theorem 1.5, greedy",
    formal="cardinality_greedy_iid",
)
def cardinality_greedy_iid(instance: Instance) -> Steps:
    """With a cardinality constraint and i.i.d. evaluation times, greedy earns at least half of the
    optimum."""
    yield from greedy_gets_half(instance, ssx.optimum(instance, idle=True))
