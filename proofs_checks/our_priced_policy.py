"""This project's own results: the priced policy, which needs no sampling."""

from dataclasses import replace
from fractions import Fraction

import ssx_verify as ssx
from proofs_checks.common import GUARANTEE, options_that_fit
from proofs_checks.our_capacity_guarantees import chance_of_no_room
from reference.beyond import priced
from reference.distribution import total
from reference.model import Starts
from reference.rounding import Rounding
from ssx_verify import Family, Instance, at_least, claim
from ssx_verify.claims import Steps, given, guarantee
from ssx_verify.compute.literal import earned

BEYOND = "beyond the paper"
ANY_REWARDS = Family(x="feasible", deadlines="some", releases=True, values="varying")
KNAPSACK = replace(ANY_REWARDS, capacity="knapsack")
SCALE, LARGE = Fraction(9, 10), 6000  # x is scaled down where W is so many times each weight


def value_of(form: priced.Pricing, instance: Instance, x: Starts) -> Fraction:
    """Of one form. The name "priced" chooses its form by the instance."""
    full_coins = Rounding(priced.full_coin, reconsider=True, order="index", skip=True)
    return ssx.value(instance, full_coins, x={start: x[start] for start in form.surpluses})


def earns_its_surplus(
    form: priced.Pricing, instance: Instance, x: Starts, share: Fraction
) -> Steps:
    if worth := earned(instance, {start: x[start] for start in form.prices}):
        value, surplus = value_of(form, instance, x), form.total_surplus
        yield at_least(value, surplus, sides=("the priced policy", "the total surplus"))
        yield at_least(surplus, share * worth, sides=("the total surplus", f"{share} of x's value"))


@claim(
    "priced-earns-a-third",
    ANY_REWARDS,
    uses="lp-upper-bound",
    ratio="priced/lp",
    paper=BEYOND,
    ours=True,
    formal="priced_earns_a_third",
)
def priced_earns_a_third(instance: Instance, x: Starts) -> Steps:
    r"""Our priced policy earns a third of the value of any feasible $x$, with no sampling.

    An offer is a pair $e = (j, t)$ with $x_e > 0$, and offers go by time and then by index. For a
    later offer $e' = (i, u)$, let $b(e, e')$ be $\Pr(S_j > u - t)$, plus $1 / p_j(t)$ if $i = j$.
    From the last offer to the first, compute the price $c_e = \sum_{e'} b(e, e') s_{e'}$ and the
    surplus $s_e = x_e \max(r_e - c_e, 0)$, where $r_e$ is the expected reward. At an offer with a
    surplus, if the DM is free and $j$ is available, select $j$ with probability $x_e / p_j(t)$.
    This earns at least the total surplus, which is at least a third of the value of $x$. Deadlines,
    release times and changing values are allowed.
    """
    yield from earns_its_surplus(priced.best_form(instance, x), instance, x, Fraction(1, 3))


@claim(
    "priced-several-dms",
    replace(ANY_REWARDS, decision_makers=3),
    uses="priced-earns-a-third multi-dm-upper-bound",
    paper="Section 6, beyond the paper",
    ours=True,
    formal="priced_several_dms",
)
def priced_several_dms(instance: Instance, x: Starts) -> Steps:
    r"""With several decision-makers too, our priced policy earns a third of the value of $x$.

    With $m$ DMs, the term $\Pr(S_j > u - t)$ in each price is divided by $m$. The policy earns at
    least the total surplus, which is at least a third of the value of any feasible $x$.
    """
    yield from earns_its_surplus(priced.best_form(instance, x), instance, x, Fraction(1, 3))


@claim(
    "priced-cardinality",
    replace(ANY_REWARDS, capacity="cardinality"),
    uses="priced-earns-a-third",
    paper=BEYOND,
    ours=True,
    formal="priced_cardinality",
)
def priced_cardinality(instance: Instance, x: Starts) -> Steps:
    """With at most $k$ selections, our priced policy earns a quarter of the value of $x$.

    Add $1/k$ to each $b(e, e')$, and stop at $k$ selections. The policy earns at least the total
    surplus, which is at least a quarter of the value of any feasible $x$.
    """
    yield from earns_its_surplus(priced.best_form(instance, x), instance, x, Fraction(1, 4))


@claim(
    "priced-light-options",
    KNAPSACK,
    uses="priced-earns-a-third",
    paper=BEYOND,
    ours=True,
    formal="priced_light_options",
)
def priced_light_options(instance: Instance, x: Starts) -> Steps:
    r"""Under a knapsack constraint, our priced policy can earn a fifth of the light part of $x$.

    Keep only the options with $w_j \leq W/2$, add $2 w_j / W$ to each $b(e, e')$, and skip what
    does not fit. The policy earns at least the total surplus, which is at least a fifth of what
    these options earn in any feasible $x$.
    """
    form = priced.light_form(instance, x, instance.capacity or Fraction(0))
    yield from earns_its_surplus(form, instance, x, Fraction(1, 5))


@claim(
    "priced-heavy-options",
    KNAPSACK,
    uses="priced-earns-a-third",
    paper=BEYOND,
    ours=True,
    formal="priced_heavy_options",
)
def priced_heavy_options(instance: Instance, x: Starts) -> Steps:
    r"""Under a knapsack constraint, our priced policy can earn a quarter of the heavy part of $x$.

    Keep only the options with $W/2 < w_j \leq W$, of which only one can be selected. Write 1 for
    $\Pr(S_j > u - t)$ in each $b(e, e')$. The policy earns at least the total surplus, which is at
    least a quarter of what these options earn in any feasible $x$.
    """
    form = priced.heavy_form(instance, x, instance.capacity or Fraction(0))
    yield from earns_its_surplus(form, instance, x, Fraction(1, 4))


@claim(
    "priced-knapsack",
    KNAPSACK,
    uses="priced-light-options priced-heavy-options priced-cardinality",
    paper=BEYOND,
    ours=True,
    formal="priced_knapsack priced_cardinality",
)
def priced_knapsack(instance: Instance, x: Starts) -> Steps:
    """Under any knapsack constraint, our priced policy earns a ninth of $x$ over the options that
    fit.

    It keeps to the light options or to the heavy ones, whichever have the larger total surplus.
    Under a cardinality constraint it takes the form for that.
    """
    fitting = {(j, t): a for (j, t), a in x.items() if j in options_that_fit(instance)}
    value, sides = ssx.value(instance, "priced", x=x), ("the priced policy", "1/9 of x's value")
    yield from guarantee(value, Fraction(1, 9), earned(instance, fitting), sides)


def value_on_scaled(instance: Instance, x: Starts) -> Fraction:
    """Of the plain form on 0.9 x. It skips what does not fit."""
    scaled = {start: SCALE * amount for start, amount in x.items()}
    return value_of(priced.plain_form(instance, scaled), instance, scaled)


def share_at(z: Fraction | int) -> Fraction:
    """What that earns of x, if W is at least z > 10 times each weight."""
    return (1 - Fraction(90) * z / (z - 10) ** 2) * Fraction(9, 28)


@claim(
    "priced-large-capacity",
    KNAPSACK,
    uses="priced-earns-a-third",
    paper=BEYOND,
    ours=True,
    formal="priced_large_capacity",
)
def priced_large_capacity(instance: Instance, x: Starts) -> Steps:
    r"""Under a large capacity, our priced policy on $0.9 x$ earns more than $(1 - 1/e)/2$ of $x$.

    Compute the prices as if there were no capacity, and skip what does not fit. If $W$ is at least
    $z > 10$ times each weight, this earns $\frac{9}{28} (1 - 90 z / (z - 10)^2)$ of the value of
    any feasible $x$. From $z = 6000$ on that is at least $81/256$, or 0.3164. If all the options
    fit together, it earns $9/28$.
    """
    at_large, floor = share_at(LARGE), Fraction(81, 256)
    yield at_least(at_large, floor, f"z = {LARGE}", sides=("the share of x", "81/256"))
    yield at_least(floor, GUARANTEE, sides=("81/256", "(1 - 1/e)/2"))
    value, worth = value_on_scaled(instance, x), earned(instance, x)
    weights, capacity = [option.weight for option in instance.options], instance.capacity or 0
    sides = ("the priced policy on 0.9 x", "its share of x's value")
    if sum(weights) <= capacity:
        yield from guarantee(value, Fraction(9, 28), worth, sides)
    elif capacity > 10 * max(weights):
        yield from guarantee(value, share_at(capacity / max(weights)), worth, sides)
    # A small instance has a small z, so the search holds the argument to the exact pi.
    chances = {j: SCALE * total(a for (i, _), a in x.items() if i == j) for j, _ in x}
    no_room = max((chance_of_no_room(instance, chances, j) for j in chances), default=0)
    given(at_least(value, (1 - no_room) * Fraction(9, 28) * worth, sides=sides))
