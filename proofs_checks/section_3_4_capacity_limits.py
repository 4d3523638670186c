"""The bounds of Section 3.4 that hide a constant. No single instance can refute one.

Each refutation is a family: a closed form, which must equal the reference on small members, and a
limit that is decided exactly. A supporting step that fails leaves the claim undecided.
"""

from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import pairwise
from math import comb

import sympy
from sympy import oo

import ssx_verify as ssx
from proofs_checks.common import GUARANTEE, HALF, lasts_until, only_optimum
from reference.distribution import ZERO, total
from reference.events import overweight
from reference.model import Starts
from reference.rounding import ALGORITHM1
from ssx_verify import Instance, Option, at_least, at_most, claim, equal
from ssx_verify.claims import WRITTEN_DOWN, Ratio, Steps, given
from ssx_verify.claims.comparisons import Step
from ssx_verify.claims.symbolic import Expression, limit_of, number, rational, tends_to

# HIDDEN is the constant that the paper's Omega hides.
N, K, D, U, HIDDEN = sympy.symbols("n k d u c", positive=True)


def agrees_with_closed_form(
    instance: Instance, x: Starts, found: Fraction, formula: Fraction, name: str
) -> Steps:
    where = f"the instance with {len(instance)} options"
    yield only_optimum(instance, x)
    yield given(equal(found, formula, where, sides=(name, "its closed form")))


def limit_is(expression: Expression, symbol: Expression, limit: Fraction | int, where: str) -> Step:
    """A supporting step: the limit as the symbol grows."""
    return given(tends_to(expression, symbol, oo, sympy.Rational(limit), where))


def heavy_option_family(n: int) -> tuple[Instance, Starts]:
    """n - 1 light, dense options; then one that fills the knapsack, and is worth far more."""
    room = 4**n
    light = [Option(2, 1, lasts_until(t)) for t in range(1, n)]
    heavy = Option(room, 1, "never", weight=room)
    x = {(j, j + 1): Fraction(1) for j in range(n - 1)} | {(n - 1, n): 1 - Fraction(n - 1, room)}
    return Instance([*light, heavy], capacity=room), x


_HEAVY_COIN = (1 - (N - 1) / 4**N) / 2  # the chance that the heavy option is considered
_HEAVY_PAYS = _HEAVY_COIN * 2 ** (1 - N) * 4**N  # only if no light option was selected


def heavy_option_refutes(value: Expression, skip: bool) -> Steps:
    for n in range(2, 7):
        instance, x = heavy_option_family(n)
        found = ssx.run(instance, replace(ALGORITHM1, skip=skip), x=x).value
        yield from agrees_with_closed_form(
            instance, x, found, rational(value, {N: n}), "Algorithm 1"
        )
        yield given(equal(ssx.optimum(instance), 4**n, sides=("the optimum", "W")))
    # W = w_max, so the exponent is c/n.
    share = value / 4**N / (1 - sympy.exp(-HIDDEN / N))
    yield limit_is(share, N, 0, "the ratio, over the bound's first factor, for any c > 0")
    sides = ("the limit of Algorithm 1's ratio divided by 1 - exp(-c/n)", "(1 - 1/e)/2")
    where = "as n grows; shown at n = 4"
    limit = limit_of(share, N, oo)
    yield at_least(limit, GUARANTEE, where, sides=sides).on(*heavy_option_family(4))


@claim(
    "knapsack-guarantee",
    WRITTEN_DOWN,
    expect="false",
    uses="algorithm1-guarantee knapsack-failure-probability",
    paper="Section 3.4, as the proof of Theorem 1.4",
    kind="step",
    formal="not_knapsack_guarantee heavy_option_ratio",
)
def knapsack_guarantee() -> Steps:
    r"""Under a knapsack constraint, Algorithm 1 achieves the ratio of Theorem 1.4, with exponent
    $W^2 / (n w_{max}^2)$.

    Section 3.4 derives Theorem 1.4 from its analysis of Algorithm 1. That needs Algorithm 1 to earn
    $(1 - e^{-c W^2 / (n w_{max}^2)}) \cdot \frac{1}{2} (1 - 1/e)$ of the optimum, for some constant
    $c > 0$. A run whose selections weigh more than $W$ earns nothing.

    Looks right: Theorem 3.2 gives the expected value, a Chernoff bound gives the probability of
    staying within $W$, and it is natural to multiply them.

    Goes wrong: Section 3.4 multiplies Algorithm 1's expected value by the probability that it stays
    within the capacity, but the runs that exceed the capacity can hold nearly all of that value.
    Take $n - 1$ options with $v = 2$ and $w = 1$, and one with $v = w = W = 4^n$ that $x$ schedules
    last, all with $S = 1$ and sure to last until their turn. The heavy option pays only if no light
    one was selected, so the ratio falls like $2^{-n}$ while the claimed bound falls like $1/n$.

    Repair: Prove Theorem 1.4, which names no algorithm, for one that never exceeds the capacity.
    Discard the options with $w_j > W$, and
    solve the LP. From the last entry of $x$ to the first, give each a price: what a selection there
    may cost the later ones. Where $v_j$ exceeds the price, and $j$ is available and fits, select it
    with probability $x_{j,t} / p_j(t)$. This is our priced policy, which needs no sampling. It
    achieves the ratio of Theorem 1.4 with $c = 1/18000$.

    Note: The paper never states this exponent for Algorithm 1. It only derives Theorem 1.4 from the
    analysis of that algorithm. Our family's LP has one optimal $x$.
    """
    yield from heavy_option_refutes((1 - _HEAVY_COIN) * (N - 1) + _HEAVY_PAYS, skip=False)


@claim(
    "capacity-guarantee-repaired",
    WRITTEN_DOWN,
    expect="false",
    paper="Theorems 1.4 and 1.5, by the obvious repair",
    kind="question",
    ours=True,
    formal="not_capacity_guarantee_repaired heavy_option_ratio",
)
def capacity_guarantee_repaired() -> Steps:
    r"""Algorithm 1 achieves the ratio of Theorem 1.4 if it skips options that do not fit.

    In Section 3.4 a run that exceeds the capacity earns nothing. The obvious repair is to skip any
    option that does not fit, and keep the value collected. This is our proposal, and the paper does
    not claim that it works.

    Looks right: No run loses its value any more, and on average half of the knapsack stays empty.

    Goes wrong: Letting Algorithm 1 skip options that do not fit does not give the ratio of
    Theorem 1.4, since a light option can shut out a heavy one that holds nearly all the value. Take
    $n - 1$ options with $v = 2$ and $w = 1$, and one with $v = w = W = 4^n$ that $x$ schedules
    last, all with $S = 1$ and sure to last until their turn. The ratio still falls like $2^{-n}$.

    Repair: Keep to the options with $w_j \leq W/2$ or to the heavier ones, whichever promise more,
    as our priced policy does. It achieves the ratio of Theorem 1.4. Under a cardinality constraint,
    we do not know whether skipping alone earns a constant fraction.
    """
    yield from heavy_option_refutes(N - 1 + _HEAVY_PAYS, skip=True)


def long_job_family(k: int, d: int) -> tuple[Instance, Starts]:
    """A long job that blocks m short ones: when it is not selected, their coins nearly double."""
    m, rare = d * (k - 2), Fraction(1, d)
    jobs = [(1, 1, rare), (2, m + 1, 1 - rare), *((t, 1, rare) for t in range(2, m + 3))]
    options = [Option(1, service, lasts_until(t, chance)) for t, service, chance in jobs]
    x = {(j, t): options[j].survival(t) for j, (t, _, _) in enumerate(jobs)}
    return Instance(options, capacity=k), x


@cache
def runs_that_fit(k: int, d: int) -> tuple[Fraction, Fraction]:
    """If the long job is not selected: the chance that the selections fit, and their pay.

    Those after time 2 number B ~ Bin(m, 1/(d + 1)), and the times 1 and 2 may each add one.
    """
    m = d * (k - 2)
    odds = [Fraction(comb(m, b), d**b) for b in range(k + 1)]  # of B = b, against B = 0
    for one_more in (HALF, HALF / d):
        odds = [p * one_more + q * (1 - one_more) for p, q in pairwise([ZERO, *odds])]
    none = Fraction(d, d + 1) ** m
    return none * total(odds), none * total(count * share for count, share in enumerate(odds))


def long_job_value(k: int, d: int) -> Fraction:
    blocked, unblocked = Fraction(d - 1, 2 * d), Fraction(d + 1, 2 * d)
    _, earned = runs_that_fit(k, d)
    return blocked * (1 + HALF) + unblocked * earned


QUARTER = Fraction(1, 4)
SMALL_MEMBERS = ((3, 2), (3, 3), (4, 2))
_MEAN = D * (K - 2) / (D + 1)  # of B
_UNBLOCKED = (D + 1) / (2 * D)  # the chance that the long job is not selected
# The selections then fit only if B <= k. By Berry and Esseen, the chance of that is within
# 1/(2 sigma) of Phi(z) at z = (k - mean)/sigma >= 0, and Phi(z) <= 1/2 + 2z/5.
_CHANCE_OF_FITTING = sympy.S.Half + sympy.factor(
    (2 * (K - _MEAN) / 5 + sympy.S.Half) / sympy.sqrt(_MEAN * D / (D + 1))
)
# Select the first job, and each short one that is available at its time. The number of those has
# a mean over k - 2, and a variance under k.
_LEAST_OPTIMUM = K - 1 - sympy.sqrt(K) / 2


def berry_esseen_holds(k: int, d: int) -> Steps:
    """A spot check of the cited bound. It is squared, to stay rational."""
    fits, _ = runs_that_fit(k, d)
    excess = max(fits - HALF, ZERO)
    bound = rational((_CHANCE_OF_FITTING - sympy.S.Half) ** 2, {K: k, D: d})
    sides = ("(Pr(the selections fit) - 1/2)^2", "its Berry-Esseen bound")
    yield given(at_most(excess**2, bound, f"k = {k}, d = {d}", sides=sides))


@claim(
    "knapsack-failure-probability",
    WRITTEN_DOWN,
    expect="false",
    uses="knapsack-expected-weight",
    paper="Section 3.4",
    kind="step",
    formal="not_knapsack_failure_probability long_job_ratio",
)
def knapsack_failure_probability() -> Steps:
    r"""Algorithm 1 exceeds the knapsack's capacity only with exponentially small probability.

    Section 3.4 states that, by a Chernoff bound, the selected weight exceeds $W$ with probability
    at most $e^{-c W^2 / (n w_{max})}$ for some constant $c > 0$. All weights in our counterexample
    are 1, so the exponent of Theorem 1.4 is the same.

    Looks right: The expected weight is at most $W/2$, and Algorithm 1 makes a separate random
    choice for each option.

    Goes wrong: Section 3.4 applies a Chernoff bound to the weight that Algorithm 1 selects, but the
    selections can be positively correlated and the bound is false. Take $W = k$ and
    $m = d(k - 2)$, with unit values and weights. A first option has $x = 1$ at time 1. A long one
    has $S = m + 1$, and $x = 1 - 1/d$ at time 2. At each of the times 2 to $m + 2$, a short one has
    $x = 1/d$. Each option is available at its time with probability $x$, and half as often later,
    so this is the only optimal $x$. About half of the time the long option blocks the short ones.
    Otherwise they are considered about twice as often to make up for it, and fill the knapsack on
    average. With $k = u^4$ and $d = u^3$ the exponent grows like $u$, yet the probability of
    exceeding $W$ stays near $1/4$.

    Repair: Replace the Chernoff bound by Markov's inequality, which bounds the probability of
    exceeding $W$ by $1/2$. An exponential bound needs another algorithm. If $x$ is first scaled
    down by a constant, the selections can be dominated by independent ones that weigh less than $W$
    on average, and a Chernoff bound applies to those.

    Caveat: Our limit cites the Berry-Esseen theorem, which we check at a few sizes. Coq's
    counterexample cites nothing; its options never expire, and its $x$ is one of several optima.
    """
    for k, d in SMALL_MEMBERS:
        instance, x = long_job_family(k, d)
        fits, _ = runs_that_fit(k, d)
        formula = Fraction(d + 1, 2 * d) * (1 - fits)
        yield from agrees_with_closed_form(
            instance,
            x,
            ssx.run(instance, "algorithm1", x=x).probability(overweight),
            formula,
            "Pr(weight > W)",
        )
    yield from berry_esseen_holds(16, 8)
    yield from berry_esseen_holds(81, 27)
    growing = {K: U**4, D: U**3}
    bound = sympy.exp(-HIDDEN * K**2 / (D * (K - 2) + 3)).subs(growing)
    failure = (_UNBLOCKED * (1 - _CHANCE_OF_FITTING)).subs(growing)
    yield limit_is(bound, U, 0, "the claimed bound, for any c > 0")
    yield limit_is(failure, U, QUARTER, "a lower bound on Pr(weight > W)")
    sides = ("the limit of a lower bound on Pr(weight > W)", "the limit of the claimed bound")
    where = "as u grows; shown at k = 3, d = 2"
    found, claimed = limit_of(failure, U, oo), limit_of(bound, U, oo)
    yield at_most(found, claimed, where, sides=sides).on(*long_job_family(3, 2))


@claim(
    "cardinality-guarantee",
    WRITTEN_DOWN,
    expect="false",
    uses="algorithm1-guarantee knapsack-failure-probability",
    paper="Theorem 1.5, if Algorithm 1 is meant",
    kind="question",
    ours=True,
    formal="not_cardinality_guarantee long_job_ratio",
)
def cardinality_guarantee() -> Steps:
    r"""Under a cardinality constraint $k$, the ratio of Algorithm 1 approaches 0.316 as $k$ grows.

    Theorem 1.5 states that some algorithm earns about $(1 - e^{-c k}) \cdot \frac{1}{2} (1 - 1/e)$
    of the optimum, for some constant $c > 0$. We ask whether Algorithm 1 does, where a run that
    selects more than $k$ options earns nothing.

    Looks right: It selects at most $k/2$ options on average, so more than $k$ should be rare.

    Goes wrong: Algorithm 1 does not achieve the ratio of Theorem 1.5: under a cardinality
    constraint $k$, its ratio can tend to $1/4$ as $k$ grows. Take unit values, one long option
    and about $d k$ short ones that are each available with probability $1/d$, as in our
    counterexample to the Chernoff bound of Section 3.4. Either the long option blocks the short
    ones, or about $k$ of them are selected, which is too many half of the time. The optimum is at
    least $k - 1 - \sqrt{k} / 2$. At $k = d = 100$, Algorithm 1 earns $0.2961 k$.

    Repair: Prove Theorem 1.5, which names no algorithm, for one that stops at $k$ selections. Our
    priced policy does, and achieves the theorem's ratio with $c = 1/18000$.

    Caveat: The paper never says that Algorithm 1 attains Theorem 1.5, and gives that theorem no
    proof. Our limit cites the Berry-Esseen theorem, which we check at a few sizes. Coq's
    counterexample cites nothing; its options never expire, and its $x$ is one of several optima.
    """
    for k, d in SMALL_MEMBERS:
        instance, x = long_job_family(k, d)
        yield from agrees_with_closed_form(
            instance,
            x,
            ssx.run(instance, "algorithm1", x=x).value,
            long_job_value(k, d),
            "Algorithm 1",
        )
        floor = number(_LEAST_OPTIMUM.subs(K, k))
        yield given(at_least(ssx.optimum(instance), floor, sides=("the optimum", "its bound")))
    for k in (3, 5, 10, 20, 50, 100):
        yield from berry_esseen_holds(k, k)
        yield Ratio(Fraction(round(long_job_value(k, k) / k, 12)), QUARTER, k)
    ratio = ((1 + K * _UNBLOCKED * _CHANCE_OF_FITTING) / _LEAST_OPTIMUM).subs(D, K)
    yield limit_is(1 - sympy.exp(-HIDDEN * K), K, 1, "the first factor, for any c > 0")
    yield limit_is(ratio, K, QUARTER, "an upper bound on the ratio, at d = k")
    sides = ("the limit of an upper bound on the ratio", "the limit of the claimed bound")
    where = "as k = d grows; shown at k = 3, d = 2"
    yield at_least(limit_of(ratio, K, oo), GUARANTEE, where, sides=sides).on(*long_job_family(3, 2))
