"""Section 3.4: a knapsack or a cardinality bound, as far as single instances reach."""

from dataclasses import replace

import sympy

from proofs_checks.common import (
    GUARANTEE,
    HALF,
    greedy_gets_half,
    lp_bounds_optimum,
    optimum_with_waiting,
    printed_optimum,
)
from proofs_checks.vocabulary import (
    Family,
    Steps,
    at_most,
    claim,
    equal,
    given,
    guarantee,
)
from proofs_checks.vocabulary.symbolic import once, tends_to
from reference import lp
from reference.model import Instance, Starts
from reference.support.merged_run import summarise

KNAPSACK = Family(capacity="knapsack", search_service=3)
CARDINALITY = Family(capacity="cardinality", search_service=3)


@claim(
    "knapsack-lp-upper-bound",
    KNAPSACK,
    uses="policy-marginals-feasible",
    paper="Section 3.4, the LP",
    formal="knapsack_lp_upper_bound",
)
def knapsack_lp_upper_bound(instance: Instance) -> Steps:
    r"""Under a knapsack, no policy earns more than the LP with a row for the weight.

    The row is $\sum_{j,t} w_j x_{j,t} \leq W$.
    """
    yield from lp_bounds_optimum(instance)


@claim(
    "knapsack-expected-weight",
    replace(KNAPSACK, x="feasible"),
    uses="consideration-probability",
    repairs="knapsack-failure-probability",
    paper="Section 3.4",
    kind="step",
)
def knapsack_expected_weight(instance: Instance, x: Starts) -> Steps:
    r"""Algorithm 1 uses half of the knapsack on average, and overfills it at most half of the time.

    The expected weight selected is at most $W/2$. The second bound is Markov's, and needs no
    independence.
    """
    run = summarise(instance, x)
    half = HALF * (instance.capacity or 0)
    yield at_most(lp.weight(instance, run.selected), half, sides=("the expected weight", "W/2"))
    yield at_most(run.overweight, HALF, sides=("Pr(overweight)", "a half"))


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
)
def knapsack_guarantee_as_printed(instance: Instance, x: Starts) -> Steps:
    r"""Under a knapsack, Algorithm 1 earns its guarantee, less a term in W^2/(n w_max).

    For some $c > 0$, it earns $(1 - e^{-c W^2 / (n w_{max})}) \cdot \frac{1}{2} (1 - 1/e)$ of the
    optimum, where an overweight run earns nothing.

    Looks right: It is Theorem 3.2, times the chance of no failure from a Chernoff bound.

    Goes wrong: The printed exponent depends on the unit of weight, so the theorem promises the full
    0.316 under any knapsack. Scaling all weights changes no run and drives the first factor to 1,
    whatever $c$ is. So one instance below 0.316 refutes it, here with every $w_j \leq W$.

    Repair: Use another algorithm: see `capacity-guarantee-exponents`. Theorem 1.4's exponent $W^2 /
    (n w_{max}^2)$ is free of units, but `knapsack-guarantee` fails with it too.

    Caveat: The stored witness chooses one of several optimal $x$.
    """
    if printed_optimum(instance) == 0:
        return
    heavier = (replace(option, weight=1000 * option.weight) for option in instance.options)
    value = summarise(instance, x).value
    scaled = Instance(heavier, 1000 * (instance.capacity or 0))
    yield from scaling_reaches_the_limit()
    given(equal(summarise(scaled, x).value, value, sides=("the scaled run", "the plain one")))
    sides = ("Algorithm 1", "the bound's limit, (1 - 1/e)/2 of the optimum")
    yield from guarantee(value, GUARANTEE, printed_optimum(instance), sides)


@claim(
    "cardinality-greedy-iid",
    replace(CARDINALITY, iid=True),
    uses="greedy-iid-half",
    paper="Theorem 1.5, greedy",
    formal="cardinality_greedy_iid",
)
def cardinality_greedy_iid(instance: Instance) -> Steps:
    """With a cardinality bound and i.i.d. service, greedy earns half of the optimum."""
    yield from greedy_gets_half(instance, optimum_with_waiting(instance))
