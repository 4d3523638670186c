"""This project's own results: algorithms for Theorems 1.4 and 1.5, in place of Algorithm 1."""

from collections import defaultdict
from dataclasses import replace
from fractions import Fraction

import sympy
from gmpy2 import mpq

import ssx_verify as ssx
from proofs_checks.common import GUARANTEE, HALF, fractions, place, supporting_fact
from proofs_checks.section_3_4_capacity import CARDINALITY, KNAPSACK
from reference import lp
from reference.beyond.attenuated import ATTENUATED
from reference.distribution import ZERO
from reference.model import Starts
from reference.rounding import ALGORITHM1
from reference.work import spend
from ssx_verify import Family, Instance, Option, at_least, at_most, claim, exp
from ssx_verify.claims import Steps, guarantee
from ssx_verify.claims.symbolic import no_less, once
from ssx_verify.compute.literal import earned
from ssx_verify.compute.summary import Summary
from ssx_verify.compute.values import summarise
from ssx_verify.model.rationals import as_fraction


def attenuated_on_scaled(instance: Instance, x: Starts, gamma: Fraction) -> Summary:
    """The attenuated policy on gamma x. It skips what does not fit."""
    scaled = {start: gamma * amount for start, amount in x.items()}
    return summarise(instance, scaled, replace(ATTENUATED, skip=True))


def chances_of_copies(x: Starts, gamma: Fraction) -> dict[int, Fraction]:
    """For each option, a bound on the chance that one of its coins on gamma x shows a head."""
    chances: dict[int, Fraction] = defaultdict(Fraction)
    for (j, _), amount in x.items():
        chances[j] += gamma * amount / (2 * (1 - gamma))
    return chances


def chance_of_no_room(instance: Instance, chances: dict[int, Fraction], option: int) -> Fraction:
    """Pr(the other options leave no room for this one), if each is taken independently."""
    # GMP's rationals are several times quicker here.
    room = mpq((instance.capacity or 0) - instance.options[option].weight)
    fitting = {mpq(0): mpq(1)} if room >= 0 else {}  # the chance of each total weight that fits
    for j in sorted(chances.keys() - {option}):
        spend(1 + len(fitting) // 8)
        chance, weight = mpq(chances[j]), mpq(instance.options[j].weight)
        before, fitting = fitting, defaultdict(mpq)
        for so_far, p in before.items():
            fitting[so_far] += p * (1 - chance)
            if so_far + weight <= room:
                fitting[so_far + weight] += p * chance
    return as_fraction(1 - sum(fitting.values()))


@claim(
    "capacity-guarantee-scaled",
    replace(KNAPSACK, x="feasible", parameters={"gamma": fractions("13/20 1/4 1/10")}),
    uses="knapsack-lp-upper-bound attenuated-exactly-half",
    repairs="knapsack-guarantee-as-printed knapsack-guarantee cardinality-guarantee "
    "capacity-guarantee-repaired",
    paper="Theorems 1.4 and 1.5, by another algorithm",
    ours=True,
    formal="capacity_guarantee_scaled",
)
def capacity_guarantee_scaled(instance: Instance, x: Starts, gamma: Fraction) -> Steps:
    r"""On a scaled-down $x$, what our attenuated policy loses to the knapsack is bounded by
    independent events.

    Run the policy on $\gamma x$ with $\gamma < 2/3$, and skip any option that does not fit. It
    selects $j$ at $t$ with probability at least
    $\frac{\gamma}{2} x_{j,t} (1 - \pi_j / (1 - \gamma))$. Here $\pi_j$ is the probability that the
    other options leave no room for $j$, if each $i$ is packed independently with probability
    $\frac{\gamma}{2 (1 - \gamma)} \sum_t x_{i,t}$.

    Note: The constants are ours. The policy may wait, and needs the exact $g_{j,t}$. The ratios
    that follow are in `capacity-guarantee-exponents` for large $W / w_{max}$, and in
    `capacity-guarantee-constant` for any.
    """
    run = attenuated_on_scaled(instance, x, gamma)
    chances = chances_of_copies(x, gamma)
    for (j, t), offer in run.offers.items():
        where = place(instance, j, t)
        yield at_least(offer.g, (1 - gamma) * offer.survival, where, sides=("g", "(1 - gamma) p"))
        bound = offer.x / 2 * (1 - chance_of_no_room(instance, chances, j) / (1 - gamma))
        yield at_least(
            run.selected[j, t], max(bound, ZERO), where, sides=("Pr(selected)", "its bound")
        )


GAMMA = Fraction(13, 20)
SPARE = 1 - GAMMA / (2 * (1 - GAMMA))  # the share of W that the copies leave free, on average
RATE = Fraction(1, 1568)  # Pr(no room) <= exp(-RATE z)
LARGE = 7840  # from this z on, the policy earns (1 - 1/e)/2


@once
def the_exponent_is_large_enough() -> Steps:
    extra, more = sympy.symbols("s r", nonnegative=True)
    z = 28 + extra
    yield no_less((SPARE * z - 1) ** 2 / (2 * z), RATE * z, "z = 28 + s: Theorem 1.5's exponent")
    yield no_less(z, z**2 / (z + more), "n = z + r: Theorem 1.4's exponent is no larger")
    share = GAMMA / 2 * (1 - exp(-RATE * LARGE) / (1 - GAMMA))
    yield at_least(share, GUARANTEE, f"z = {LARGE}", sides=("the share of the LP", "(1 - 1/e)/2"))


@claim(
    "capacity-guarantee-exponents",
    Family(instance=False, parameters={"z": (28, 42, 70), "heaviest": (1, 2)}),
    uses="capacity-guarantee-scaled",
    repairs="knapsack-guarantee-as-printed knapsack-guarantee cardinality-guarantee",
    paper="Theorems 1.4 and 1.5, for large exponents",
    ours=True,
    formal="capacity_guarantee_exponents",
)
def capacity_guarantee_exponents(z: int, heaviest: int) -> Steps:
    r"""Our scaled policy's loss to the knapsack falls exponentially, with the exponents of Theorems
    1.4 and 1.5.

    Let $z = W / w_{max}$, which is $k$ under a cardinality constraint. It is at least
    $W^2 / (n w_{max}^2)$ unless all options fit together. Run the attenuated policy on $0.65 x$,
    and skip any option that does not fit. For $z \geq 28$, the probability $\pi_j$ that
    independently packed options leave no room for $j$ is at most $e^{-z / 1568}$. So from
    $z = 7840$ on, the policy earns $\frac{1}{2} (1 - 1/e)$ of the LP.

    Caveat: The policy needs its exact probabilities $g$, so this shows no running time.

    Note: The proof in Coq includes the Chernoff bound. The search compares that bound with the
    exact probability on a few instances.
    """
    yield from the_exponent_is_large_enough()
    weights = [heaviest, 1] * z
    options = [Option(1, 1, "never", weight=weight) for weight in weights]
    instance = Instance(options, capacity=z * heaviest)
    x = {(j, j + 1): Fraction(z * heaviest, sum(weights)) for j in range(len(options))}
    yield supporting_fact(lp.weight(instance, x) == instance.capacity, "x fills the knapsack")
    no_room = chance_of_no_room(instance, chances_of_copies(x, GAMMA), option=0)
    chernoff = exp(-((SPARE * z - 1) ** 2) / (2 * z))
    yield at_most(no_room, chernoff, sides=("Pr(no room)", "the Chernoff bound"))
    yield at_most(no_room, exp(-RATE * z), sides=("Pr(no room)", "exp(-z/1568)"))


@claim(
    "capacity-guarantee-constant",
    replace(KNAPSACK, x="feasible"),
    uses="capacity-guarantee-scaled",
    repairs="knapsack-guarantee-as-printed knapsack-guarantee capacity-guarantee-repaired",
    paper="Theorem 1.4, for small exponents",
    ours=True,
    formal="capacity_guarantee_constant capacity_theorems",
)
def capacity_guarantee_constant(instance: Instance, x: Starts) -> Steps:
    r"""Under any knapsack constraint, one of two simple policies earns $1/17$ of the LP over the
    options that fit.

    Leave out the options with $w_j > W$, which the LP can use and no policy can. One policy selects
    only the most valuable option. The other is our attenuated policy on $x/5$, over the options
    with $w_j \leq W/2$. Together with the policy for large $W / w_{max}$, they achieve the ratios
    of Theorems 1.4 and 1.5. This does not show their polynomial running time, since the attenuated
    policy needs the exact probabilities $g_{j,t}$; `knapsack-theorem` needs none.
    """
    options, room = instance.options, instance.capacity or 0
    fitting = {(j, t): a for (j, t), a in x.items() if options[j].weight <= room}
    heavy = {(j, t): a for (j, t), a in fitting.items() if 2 * options[j].weight > room}
    light = {start: a for start, a in fitting.items() if start not in heavy}
    single = max((option.value for option in options if option.weight <= room), default=ZERO)
    scaled = attenuated_on_scaled(instance, light, Fraction(1, 5)).value
    for value, share, part, sides in (
        (single, HALF, heavy, ("the best option", "half of the heavy options' part")),
        (
            scaled,
            Fraction(11, 160),
            light,
            ("the attenuated policy", "11/160 of the light options' part"),
        ),
        (
            max(single, scaled),
            Fraction(1, 17),
            fitting,
            ("the better policy", "1/17 of both parts"),
        ),
    ):
        if part:
            yield at_least(value, share * earned(instance, part), sides=sides)


@claim(
    "cardinality-guarantee-skipping",
    replace(CARDINALITY, x="optimal"),
    expect="open",
    paper="Theorem 1.5, by the obvious repair",
    kind="question",
    ours=True,
)
def cardinality_guarantee_skipping(instance: Instance, x: Starts) -> Steps:
    """Under a cardinality constraint $k$, Algorithm 1 earns $(1 - 1/e)/4$ of the LP if it stops at
    $k$ selections.

    The paper does not claim this. The constant is our guess: the ratio of Theorem 3.2, times the
    $1/2$ that Markov's inequality gives for staying within $k$.
    """
    value = ssx.value(instance, replace(ALGORITHM1, skip=True), x=x)
    sides = ("Algorithm 1", "(1 - 1/e)/4 of the LP")
    yield from guarantee(value, GUARANTEE / 2, earned(instance, x), sides)
