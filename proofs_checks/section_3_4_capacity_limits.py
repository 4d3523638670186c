"""The bounds of Section 3.4 that hide a constant. No single instance can refute one.

Each refutation is a family: a closed form, which must equal the reference on small members, and a
limit that SymPy decides. A supporting step that fails leaves the claim undecided.
"""

from dataclasses import replace
from fractions import Fraction
from functools import cache
from math import comb
from typing import NamedTuple

import sympy
from sympy import oo

from proofs_checks.common import GUARANTEE, HALF, printed_optimum, supporting_fact
from proofs_checks.events import (
    overweight,
)
from proofs_checks.vocabulary import (
    WRITTEN_DOWN,
    Ratio,
    Steps,
    at_least,
    at_most,
    claim,
    equal,
    given,
)
from proofs_checks.vocabulary.comparisons import Step
from proofs_checks.vocabulary.symbolic import Expression, rational, tends_to
from reference import lp
from reference.algorithm1 import algorithm1
from reference.model import Instance, Option, Starts
from reference.rounding import (
    ALGORITHM1,
)
from reference.support import vertices

# HIDDEN is the constant that the paper's Omega hides.
N, K, D, U, HIDDEN = sympy.symbols("n k d u c", positive=True)


def agrees_with_closed_form(
    instance: Instance, x: Starts, found: Fraction, formula: Fraction, name: str
) -> Steps:
    where = f"the member with {len(instance)} options"
    yield supporting_fact(
        lp.is_optimal(instance, x) and vertices.is_vertex(instance, x), "x is an optimal vertex"
    )
    yield given(equal(found, formula, where, sides=(name, "its closed form")))


@cache  # a refutation is computed twice, and SymPy's limits are slow
def limit_is(expression: Expression, symbol: Expression, limit: Fraction | int, where: str) -> Step:
    """A supporting step: the limit as the symbol grows."""
    return given(tends_to(expression, symbol, oo, sympy.Rational(limit), where))


def heavy_option_family(n: int) -> tuple[Instance, Starts]:
    """n - 1 light, dense options; then one that fills the knapsack, and is worth far more."""
    room = 4**n
    light = Option(2, 1, "never")
    heavy = Option(room, 1, "never", weight=room)
    x = {(j, j + 1): Fraction(1) for j in range(n - 1)} | {(n - 1, n): 1 - Fraction(n - 1, room)}
    return Instance([*[light] * (n - 1), heavy], capacity=room), x


_HEAVY_COIN = (1 - (N - 1) / 4**N) / 2  # the chance that the heavy option is considered
_HEAVY_PAYS = _HEAVY_COIN * 2 ** (1 - N) * 4**N  # only if no light option was selected


def heavy_option_refutes(value: Expression, skip: bool) -> Steps:
    for n in range(2, 7):
        instance, x = heavy_option_family(n)
        found = algorithm1(instance, x, replace(ALGORITHM1, skip=skip)).value
        yield from agrees_with_closed_form(
            instance, x, found, rational(value, {N: n}), "Algorithm 1"
        )
        yield given(equal(printed_optimum(instance), 4**n, sides=("the optimum", "W")))
    # W = w_max, so the exponent is c/n.
    share = value / 4**N / (1 - sympy.exp(-HIDDEN / N))
    limit = 0
    yield limit_is(share, N, limit, "the ratio, over the bound's first factor, for any c > 0")
    sides = ("the limit of the ratio over 1 - exp(-c/n)", "(1 - 1/e)/2")
    where = "as n grows; shown at n = 4"
    yield at_least(limit, GUARANTEE, where, sides=sides).on(*heavy_option_family(4))


@claim(
    "knapsack-guarantee",
    WRITTEN_DOWN,
    expect="false",
    uses="algorithm1-guarantee knapsack-failure-probability",
    paper="Section 3.4, with Theorem 1.4's exponent",
)
def knapsack_guarantee() -> Steps:
    r"""Under a knapsack, Algorithm 1 earns its guarantee, less a term in W^2/(n w_max^2).

    For some $c > 0$, it earns $(1 - e^{-c W^2 / (n w_{max}^2)}) \cdot \frac{1}{2} (1 - 1/e)$ of the
    optimum, where an overweight run earns nothing.

    Looks right: Theorem 3.2 gives the value, a Chernoff bound gives the chance of success, and it
    is natural to multiply them.

    Goes wrong: Under a knapsack, the runs that fail can hold nearly all of Algorithm 1's value.
    Take one option with $v = w = W$ after $n - 1$ light, denser ones. It pays only if no light one
    was selected, so the ratio falls like $2^{-n}$, while the bound falls like $1/n$.

    Repair: Theorem 1.4 says only that some algorithm exists, and one does: see
    `capacity-guarantee-exponents` for large exponents, and `capacity-guarantee-constant` for small
    ones.

    Caveat: The family chooses one of several optimal $x$.

    Note: The paper gives Algorithm 1 this exponent only by deriving Theorem 1.4 from its analysis.
    """
    yield from heavy_option_refutes((1 - _HEAVY_COIN) * (N - 1) + _HEAVY_PAYS, skip=False)


@claim(
    "capacity-guarantee-repaired",
    WRITTEN_DOWN,
    expect="false",
    paper="Theorems 1.4 and 1.5, by the obvious repair",
    kind="question",
    ours=True,
)
def capacity_guarantee_repaired() -> Steps:
    r"""Algorithm 1 earns the bound of Theorem 1.4 if it skips what does not fit, and keeps what it
    has.

    The obvious repair, which is this project's proposal and not the paper's.

    Looks right: No run is forfeited any more, and on average half of the knapsack stays empty.

    Goes wrong: Skipping what does not fit is not enough, since a light option can shut out a heavy
    one that holds nearly all the value. The family of `knapsack-guarantee` still falls like
    $2^{-n}$.

    Repair: Scale $x$ down and attenuate, for the bound at large exponents: see
    `capacity-guarantee-exponents`. At small ones, such as here, the best single option must also be
    a candidate: see `capacity-guarantee-constant`. For cardinality alone, see
    `cardinality-guarantee-skipping`.

    Caveat: The family chooses one of several optimal $x$.
    """
    yield from heavy_option_refutes(N - 1 + _HEAVY_PAYS, skip=True)


def long_job_family(k: int, d: int) -> tuple[Instance, Starts]:
    """A long job that blocks m unit jobs: when it is not selected, their coins nearly double."""
    m = d * (k - 1) + 1
    options = [Option(1, m + 1, "never"), *[Option(1, 1, "never")] * m]
    x = {(0, 1): 1 - Fraction(1, d)} | {(j, j + 1): Fraction(1, d) for j in range(1, m + 1)}
    return Instance(options, capacity=k), x


class UnitJobs(NamedTuple):
    """If the long job is not selected, B ~ Bin(m, 1/(d + 1)) unit jobs are."""

    fit: Fraction  # Pr(B <= k)
    earn: Fraction  # E[B; B <= k]


@cache
def unit_jobs(k: int, d: int) -> UnitJobs:
    m = d * (k - 1) + 1
    ways = [comb(m, b) * d ** (k - b) for b in range(k + 1)]
    chance = Fraction(d, d + 1) ** m / d**k
    return UnitJobs(chance * sum(ways), chance * sum(b * count for b, count in enumerate(ways)))


def long_job_value(k: int, d: int) -> Fraction:
    return Fraction(d - 1, 2 * d) + Fraction(d + 1, 2 * d) * unit_jobs(k, d).earn


QUARTER = Fraction(1, 4)
SMALL_MEMBERS = ((2, 2), (2, 3), (3, 2), (3, 3))
_MEAN = (D * (K - 1) + 1) / (D + 1)  # of B
_UNBLOCKED = (D + 1) / (2 * D)  # the chance that the long job is not selected
# Pr(B <= k) is at most this. By Berry and Esseen it is within 1/(2 sigma) of Phi(z) at
# z = (k - mean)/sigma >= 0, and Phi(z) <= 1/2 + 2z/5.
_CHANCE_OF_FITTING = sympy.S.Half + (2 * (K - _MEAN) / 5 + sympy.S.Half) / sympy.sqrt(
    _MEAN * D / (D + 1)
)


def berry_esseen_holds(k: int, d: int) -> Steps:
    """A spot check of the cited bound. It is squared, to stay rational."""
    excess = max(unit_jobs(k, d).fit - HALF, Fraction(0))
    bound = rational((_CHANCE_OF_FITTING - sympy.S.Half) ** 2, {K: k, D: d})
    sides = ("(Pr(B <= k) - 1/2)^2", "its Berry-Esseen bound")
    yield given(at_most(excess**2, bound, f"k = {k}, d = {d}", sides=sides))


@claim(
    "knapsack-failure-probability",
    WRITTEN_DOWN,
    expect="false",
    uses="knapsack-expected-weight",
    paper="Section 3.4",
    kind="step",
)
def knapsack_failure_probability() -> Steps:
    r"""Algorithm 1 overfills the knapsack only with exponentially small probability.

    For some $c > 0$, the chance of an overweight run is at most $e^{-c W^2 / (n w_{max})}$. The
    weights below are all 1, so Theorem 1.4's exponent is the same.

    Looks right: The expected weight is at most $W/2$, and each option has its own coins.

    Goes wrong: The Chernoff bound does not apply, because selections are positively correlated. One
    long job blocks all the others about half of the time; otherwise their coins are twice as large,
    and they fill the knapsack on average. With $W = k = u^4$ and $d = u^3$ in the family of
    `cardinality-guarantee`, the exponent grows like $u$, yet the chance of failure stays near 1/4.

    Repair: Markov's inequality gives 1/2: see `knapsack-expected-weight`. An exponential bound
    needs smaller coins: see `capacity-guarantee-exponents`.

    Caveat: The family chooses one of several optimal $x$. Its limit cites the Berry-Esseen theorem,
    which is spot-checked here and not proved.
    """
    for k, d in SMALL_MEMBERS:
        instance, x = long_job_family(k, d)
        formula = Fraction(d + 1, 2 * d) * (1 - unit_jobs(k, d).fit)
        yield from agrees_with_closed_form(
            instance, x, algorithm1(instance, x).probability(overweight), formula, "Pr(overweight)"
        )
    yield from berry_esseen_holds(16, 8)
    yield from berry_esseen_holds(81, 27)
    growing = {K: U**4, D: U**3}
    bound = sympy.exp(-HIDDEN * K**2 / (D * (K - 1) + 2)).subs(growing)
    failure = (_UNBLOCKED * (1 - _CHANCE_OF_FITTING)).subs(growing)
    claimed = 0
    yield limit_is(bound, U, claimed, "the claimed bound, for any c > 0")
    yield limit_is(failure, U, QUARTER, "a lower bound on Pr(overweight)")
    sides = ("the limit of a lower bound on Pr(overweight)", "the limit of the claimed bound")
    where = "as u grows; shown at k = d = 2"
    yield at_most(QUARTER, claimed, where, sides=sides).on(*long_job_family(2, 2))


@claim(
    "cardinality-guarantee",
    WRITTEN_DOWN,
    expect="false",
    uses="algorithm1-guarantee knapsack-failure-probability",
    paper="Theorem 1.5, if Algorithm 1 is meant",
    kind="question",
    ours=True,
)
def cardinality_guarantee() -> Steps:
    r"""Under a cardinality bound k, Algorithm 1's ratio approaches 0.316 as k grows.

    For some $c > 0$, it earns $(1 - e^{-c k}) \cdot \frac{1}{2} (1 - 1/e)$ of the optimum, where a
    run that selects more than $k$ options earns nothing.

    Looks right: It selects $k/2$ options on average, so more than $k$ should be rare.

    Goes wrong: Under a cardinality bound, Algorithm 1's ratio can tend to 1/4. Let all values be 1,
    with no expiry, and $m = d(k - 1) + 1$. A job of length $m + 1$ has $x = 1 - 1/d$ at time 1, and
    unit job $j$ has $x = 1/d$ at time $j + 1$. Either the long job blocks all, or about $k$ unit
    jobs are selected, which is too many half of the time. At $k = d = 100$ the ratio is 0.2852.

    Repair: Theorem 1.5 says only that some algorithm exists, which this does not refute: see
    `capacity-guarantee-exponents`.

    Caveat: The paper never says that Algorithm 1 attains Theorem 1.5, and gives that theorem no
    proof. The family chooses one of several optimal $x$. Its limit cites the Berry-Esseen theorem,
    which is spot-checked here and not proved.
    """
    for k, d in SMALL_MEMBERS:
        instance, x = long_job_family(k, d)
        yield from agrees_with_closed_form(
            instance, x, algorithm1(instance, x).value, long_job_value(k, d), "Algorithm 1"
        )
        yield given(equal(printed_optimum(instance), k, sides=("the optimum", "k")))
    for k in (3, 5, 10, 20, 50, 100):
        yield from berry_esseen_holds(k, k)
        yield Ratio(Fraction(round(long_job_value(k, k) / k, 12)), QUARTER, k)
    ratio = (1 / (2 * K) + _UNBLOCKED * _CHANCE_OF_FITTING).subs(D, K)
    yield limit_is(1 - sympy.exp(-HIDDEN * K), K, 1, "the first factor, for any c > 0")
    yield limit_is(ratio, K, QUARTER, "an upper bound on the ratio, at d = k")
    sides = ("the limit of an upper bound on the ratio", "the limit of the claimed bound")
    where = "as k = d grows; shown at k = d = 2"
    yield at_least(QUARTER, GUARANTEE, where, sides=sides).on(*long_job_family(2, 2))
