"""Theorems 1.1, 1.3, 1.4 and 1.5 from end to end: from the instance, through an optimal x, to a
ratio against every policy. Each says that some algorithm exists, so a claim names one."""

from fractions import Fraction

import ssx_verify as ssx
from proofs_checks.appendix_c_own_f import SEEDS, sampled_run
from proofs_checks.common import GUARANTEE, greedy_gets_half, options_that_fit
from proofs_checks.our_priced_policy import LARGE, value_on_scaled
from reference.model import Starts
from ssx_verify import Family, Instance, at_least, claim, exp
from ssx_verify.claims import Steps, guarantee
from ssx_verify.claims.numbers import Exact

HIDDEN = Fraction(1, 18_000)  # the constant in the exponents of Theorems 1.4 and 1.5


def approximates(instance: Instance, value: Fraction, ratio: Exact, algorithm: str) -> Steps:
    optimum = ssx.optimum(instance, idle=True)
    yield from guarantee(value, ratio, optimum, (algorithm, "its share of the optimum"))


@claim(
    "sampled-theorem",
    Family(x="optimal", parameters={"eps": [Fraction(1, 5)], "seed": SEEDS}),
    uses="sampled-guarantee lp-upper-bound",
    paper="Theorem 1.1, by sampling",
    formal="sampled_theorem",
)
def sampled_theorem(instance: Instance, x: Starts, eps: Fraction, seed: int) -> Steps:
    r"""With $f$ estimated by simulation, the modified algorithm earns $0.316 - 2 \epsilon$ of the
    optimum.

    Solve the LP, and take any optimal $x$. Estimate each of at most $n^2 T$ probabilities from
    $n^2 T / \epsilon^4$ runs, as in `sampled-guarantee`. On average over these runs too, the
    algorithm earns $(1 - 4 \epsilon) \cdot \frac{1}{2} (1 - 1/e)$ of what any policy earns.

    Note: The search draws the estimates from a seed. It computes the value on accurate ones
    exactly, and takes off the share $\epsilon$ of draws that may be inaccurate.
    """
    value, ratio = (1 - eps) * sampled_run(instance, x, eps, seed).value, (1 - 4 * eps) * GUARANTEE
    yield from approximates(instance, value, ratio, "the sampled algorithm")
    yield at_least(ratio, Fraction("0.316") - 2 * eps, sides=("its ratio", "0.316 - 2 eps"))


@claim(
    "priced-theorem",
    Family(x="optimal"),
    uses="priced-earns-a-third lp-upper-bound",
    ratio="priced/optimum_idle",
    paper="Theorem 1.1, by another algorithm",
    ours=True,
    formal="priced_theorem lp_has_optimum",
)
def priced_theorem(instance: Instance, x: Starts) -> Steps:
    """With no sampling, our priced policy earns a third of the optimum.

    Solve the LP, and take any optimal $x$. One backward pass over $x$ then gives the policy of
    `priced-earns-a-third`, which earns a third of what any policy earns.
    """
    value = ssx.value(instance, "priced", x=x)
    yield from approximates(instance, value, Fraction(1, 3), "the priced policy")


@claim(
    "deadline-theorem",
    Family(deadlines=True, x="optimal"),
    uses="priced-earns-a-third deadline-lp-upper-bound deadline-greedy-iid",
    paper="Theorem 1.3, by another algorithm",
    ours=True,
    formal="deadline_theorem",
)
def deadline_theorem(instance: Instance, x: Starts) -> Steps:
    r"""With deadlines, our priced policy earns a third of the optimum, and greedy earns half if
    evaluation times are i.i.d.

    The priced policy takes any optimal $x$ of the LP of Section 3.4. Both policies go by the
    expected reward $v_j \Pr(S_j \leq D_j - t)$.

    Note: The proof in Coq also covers the sampled algorithm of `sampled-theorem`, if that ranks
    options by expected reward.
    """
    yield from priced_theorem(instance, x)
    if instance.iid:
        yield from greedy_gets_half(instance, ssx.optimum(instance, idle=True))


def priced_within_capacity(instance: Instance, exponent: Fraction, floor: Fraction) -> Steps:
    """Discard what does not fit, solve the LP, and round it as the capacity's size requires."""
    if kept := [instance.options[j] for j in options_that_fit(instance)]:
        fitting, weights = instance.replace(options=kept), [o.weight for o in instance.options]
        if min(sum(weights), LARGE * max(weights)) <= (instance.capacity or 0):
            value = value_on_scaled(fitting, ssx.lp(fitting).x)
        else:
            value = ssx.value(fitting, "priced")
        # Past 100 the power of e is slow to bound, and the limit is the stronger claim.
        first_factor = 1 - exp(-HIDDEN * exponent) if HIDDEN * exponent < 100 else 1
        for ratio in (floor, first_factor * GUARANTEE):
            yield from approximates(instance, value, ratio, "the priced policy")


@claim(
    "knapsack-theorem",
    Family(capacity="knapsack"),
    uses="priced-knapsack priced-large-capacity knapsack-lp-upper-bound",
    repairs="knapsack-guarantee-as-printed knapsack-guarantee capacity-guarantee-repaired",
    paper="Theorem 1.4, by another algorithm",
    ours=True,
    formal="knapsack_theorem cardinality_theorem",
)
def knapsack_theorem(instance: Instance) -> Steps:
    r"""Under a knapsack constraint, our priced policy achieves the ratio of Theorem 1.4.

    Discard the options with $w_j > W$, solve the LP, and take any optimal $x$. If
    $W \geq 6000 w_{max}$ or all the options fit together, use the policy of
    `priced-large-capacity`, and otherwise that of `priced-knapsack`. This earns
    $(1 - e^{-c W^2 / (n w_{max}^2)}) \cdot \frac{1}{2} (1 - 1/e)$ of what any policy earns, with
    $c = 1/18000$, and never less than $1/9$ of it.
    """
    heaviest = max(option.weight for option in instance.options)
    z = (instance.capacity or 0) / heaviest if heaviest else Fraction(10**6)
    yield from priced_within_capacity(instance, z**2 / len(instance), Fraction(1, 9))


@claim(
    "cardinality-theorem",
    Family(capacity="cardinality"),
    uses="priced-cardinality priced-large-capacity knapsack-lp-upper-bound cardinality-greedy-iid",
    repairs="cardinality-guarantee",
    paper="Theorem 1.5, by another algorithm",
    ours=True,
    formal="cardinality_theorem",
)
def cardinality_theorem(instance: Instance) -> Steps:
    r"""With at most $k$ selections, our priced policy achieves the ratio of Theorem 1.5, and greedy
    earns half if evaluation times are i.i.d.

    Solve the LP, and take any optimal $x$. If $k \geq 6000$ or $k \geq n$, use the policy of
    `priced-large-capacity`, and otherwise that of `priced-cardinality`. This earns
    $(1 - e^{-c k}) \cdot \frac{1}{2} (1 - 1/e)$ of what any policy earns, with $c = 1/18000$, and
    never less than $1/4$ of it.
    """
    yield from priced_within_capacity(instance, Fraction(instance.capacity or 0), Fraction(1, 4))
    if instance.iid:
        yield from greedy_gets_half(instance, ssx.optimum(instance, idle=True))
