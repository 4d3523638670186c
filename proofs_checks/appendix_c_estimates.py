"""Algorithm 1 with estimated f: Theorem C.1.

The theorem asks for estimates close to f, and the paper defines f once, as Algorithm 1's. The
claims named `-original-f` take it at its word. The others take the modified run's own f, which is
what the proof needs and what a simulation can estimate.
"""

from dataclasses import replace
from fractions import Fraction

import sympy

import ssx_verify as ssx
from proofs_checks.common import (
    GUARANTEE,
    arbitrary_number,
    fractions,
    lasts_until,
    only_optimum,
    optimal_by_duality,
    place,
)
from proofs_checks.section_3_2_algorithm import OPTIMAL, coins_at_most_one, pair_place, pairs
from reference.events import alive, considered, selected
from reference.model import Starts
from reference.rounding import Offer, Rounding, with_estimates
from ssx_verify import Family, Instance, Option, at_least, at_most, claim
from ssx_verify.claims import DECIDED, WRITTEN_DOWN, Steps, guarantee
from ssx_verify.claims.comparisons import Comparison
from ssx_verify.claims.symbolic import no_less
from ssx_verify.compute.literal import earned
from ssx_verify.compute.summary import Summary
from ssx_verify.compute.values import summarise

# `errors` picks the end of the allowed range for each estimate. The third pattern leaves the last
# offers least likely; the patterns after it are arbitrary.
ALL_LOW, ALL_HIGH, HIGH_AT_THE_END = 0, 1, 2
ERRORS = range(12)
ANY_EPS = Family(
    x="feasible",
    parameters={"eps": fractions("1/10 1/100 1/2 9/10"), "errors": ERRORS},
)
SMALL_EPS = replace(ANY_EPS, parameters={"eps": fractions("1/10 1/100 1/4"), "errors": ERRORS})


def sign_of_error(x: Starts, errors: int, offer: Offer) -> int:
    is_high = {
        ALL_LOW: False,
        ALL_HIGH: True,
        HIGH_AT_THE_END: offer.time == max(t for _, t in x),
    }.get(errors, arbitrary_number(errors, offer.option, offer.time) % 16 >= 8)
    return 1 if is_high else -1


def modified(
    instance: Instance, x: Starts, eps: Fraction, errors: int, original: bool = False
) -> Rounding:
    """The modified algorithm, on estimates of its own f; with `original`, of Algorithm 1's."""
    original_offers = summarise(instance, x).offers if original else {}

    def estimate(offer: Offer) -> Fraction:
        f = original_offers[offer.option, offer.time].f if original else offer.f
        return f * (1 + eps * sign_of_error(x, errors, offer))

    return with_estimates(eps, estimate)


def estimated(
    instance: Instance, x: Starts, eps: Fraction, errors: int, original: bool = False
) -> Summary:
    return summarise(instance, x, modified(instance, x, eps, errors, original))


def considered_within_bounds(instance: Instance, x: Starts, eps: Fraction, run: Summary) -> Steps:
    for start, chance in run.considered.items():
        where = place(instance, *start)
        upper = (1 - eps) * x[start] / 2
        lower = upper * (1 - eps) / (1 + eps)
        yield at_most(chance, upper, where, sides=("Pr(considered)", "(1 - eps) x/2"))
        yield at_least(chance, lower, where, sides=("Pr(considered)", "its lower bound"))


def keeps_guarantee(instance: Instance, x: Starts, eps: Fraction, run: Summary) -> Steps:
    sides = ("the modified algorithm", "(1 - 3 eps)(1 - 1/e)/2 of the LP")
    yield from guarantee(run.value, (1 - 3 * eps) * GUARANTEE, earned(instance, x), sides)


def analysis_holds(instance: Instance, x: Starts, eps: Fraction, run: Summary) -> Steps:
    """All that Appendix C concludes of accurate estimates."""
    yield from coins_at_most_one(instance, run)
    yield from considered_within_bounds(instance, x, eps, run)
    yield from keeps_guarantee(instance, x, eps, run)


@claim("sampling-factor", DECIDED, paper="proof of Theorem C.1", kind="step")
def sampling_factor() -> Steps:
    r"""Estimates within $1 \pm \epsilon$ keep at least $1 - 3 \epsilon$ of the probability of
    considering an option.

    $(1 - \epsilon)^2 / (1 + \epsilon) \geq 1 - 3 \epsilon$ for $0 \leq \epsilon < 1$.
    """
    # Every eps in [0, 1) is s/(1 + s) for some s >= 0, and a symbol can only carry a sign.
    s = sympy.Symbol("s", nonnegative=True)
    eps = s / (1 + s)
    yield no_less((1 - eps) ** 2 / (1 + eps), 1 - 3 * eps, "eps = s/(1 + s), s >= 0")


@claim(
    "sampling-consideration",
    ANY_EPS,
    uses="sampling-factor",
    repairs="sampling-consideration-original-f",
    paper="proof of Theorem C.1, with the run's own f",
    kind="step",
    formal="sampling_consideration",
)
def sampling_consideration(instance: Instance, x: Starts, eps: Fraction, errors: int) -> Steps:
    r"""With estimates of its own $f$, the modified algorithm considers $j$ at $t$ with probability
    just under $x_{j,t} / 2$.

    Let each estimate be within $1 \pm \epsilon$ of the probability $f_{j,t}$ in the run of the
    modified algorithm itself. Then $\frac{(1 - \epsilon)^2}{1 + \epsilon} x_{j,t} / 2 \leq
    \Pr(C_{j,t}) \leq (1 - \epsilon) x_{j,t} / 2$.
    """
    yield from considered_within_bounds(instance, x, eps, estimated(instance, x, eps, errors))


@claim(
    "sampling-consideration-original-f",
    replace(OPTIMAL, parameters={"eps": fractions("1/10 1/2 1/100")}),
    expect="false",
    paper="proof of Theorem C.1",
    kind="step",
    formal="not_sampling_consideration_original_f",
)
def sampling_consideration_original_f(instance: Instance, x: Starts, eps: Fraction) -> Steps:
    r"""With estimates of Algorithm 1's $f$, option $j$ is considered at $t$ with probability at
    most $(1 - \epsilon) x_{j,t} / 2$.

    The modified algorithm of Theorem C.1 considers an eligible $j$ with probability
    $(1 - \epsilon)^2 x_{j,t} / (2 p_j(t) \bar f_{j,t})$. The first display of the proof concludes
    that $\Pr(C_{j,t}) \leq (1 - \epsilon) x_{j,t} / 2$. We take every estimate $\bar f_{j,t}$ to be
    $1 - \epsilon$ times the $f_{j,t}$ of Algorithm 1, which the theorem allows.

    Looks right: The display cancels $f_{j,t}$ against its estimate.

    Goes wrong: Theorem C.1 assumes estimates of Algorithm 1's probabilities $f_{j,t}$, but its
    proof needs estimates of the same probabilities for the modified algorithm. The two differ: the
    modified algorithm considers options less often, so its DM is free more often.

    Repair: In Theorem C.1, define $f_{j,t}$ by the run of the modified algorithm itself, which is
    also what a simulation can estimate. That algorithm is then Algorithm 1 on the feasible point
    $(1 - \epsilon)^2 x_{j,t} f_{j,t} / \bar f_{j,t}$, so Section 3.2 applies to it. This changes
    the theorem's premise; on the printed premise the algorithm has no constant ratio.

    Caveat: This takes $f$ as the paper defines it, by the run of Algorithm 1.
    """
    run = ssx.run(instance, modified(instance, x, eps, ALL_LOW, original=True), x=x)
    for j, t in run.offers:
        chance, sides = run.probability(considered(j, t)), ("Pr(considered)", "(1 - eps) x/2")
        yield at_most(chance, (1 - eps) * x[j, t] / 2, place(instance, j, t), sides=sides)


@claim(
    "sampling-selection-given-alive",
    replace(OPTIMAL, parameters={"eps": fractions("1/10 1/100")}),
    expect="false",
    paper="proof of Theorem C.1, item 1",
    kind="step",
    formal="not_sampling_selection_given_alive",
)
def sampling_selection_given_alive(instance: Instance, x: Starts, eps: Fraction) -> Steps:
    r"""The bound of Claim 3.3(1) holds for the modified algorithm, with an extra factor
    $1 - \epsilon$.

    Item 1 in the proof of Theorem C.1 states that
    $\Pr(\text{Select}_{i,\tau} \mid A_{j,t}) \leq (1 - \epsilon) x_{i,\tau} / 2$ for $i \neq j$ and
    $\tau < t$. We take every estimate to be $(1 - \epsilon) f_{j,t}$.

    Looks right: It is Claim 3.3(1), for an algorithm that considers options less often.

    Goes wrong: The proof of Theorem C.1 repeats Claim 3.3(1), and fails in the same way: given that
    option $j$ is available, option $i$ can be more likely to be selected. An available $j$ may keep
    the DM busy at an earlier time at which $i$ could have been considered, and so leave $i$
    eligible at $\tau$.

    Repair: State item 1 for the smaller event that $i$ is selected at $\tau$ and $j$ has not been
    considered up to and including $\tau$. On it $j$ has had no effect on the run, so the
    unconditional bound applies, and the union bound on $1 - f_{j,t}$ needs no more.

    Caveat: For Theorem C.1 we take estimates of the modified algorithm's own $f$.
    """
    run = ssx.run(instance, modified(instance, x, eps, ALL_LOW), x=x)
    for j, i, tau in pairs(instance, x):
        yield at_most(
            run.probability(selected(i, tau), given=alive(j, tau + 1)),
            (1 - eps) * x[i, tau] / 2,
            pair_place(instance, j, i, tau),
            sides=("Pr(select i at tau, given j available at t)", "(1 - eps) x[i, tau]/2"),
        )


@claim(
    "sampling-well-defined",
    ANY_EPS,
    uses="sampling-consideration sampling-selection-given-alive",
    paper="Theorem C.1, with the run's own f",
    kind="step",
    formal="sampling_well_defined",
)
def sampling_well_defined(instance: Instance, x: Starts, eps: Fraction, errors: int) -> Steps:
    r"""With estimates within $1 \pm \epsilon$ of its own $f$, the modified algorithm is well
    defined.

    Its probability of considering an eligible option is at most 1:
    $(1 - \epsilon)^2 x_{j,t} / (2 p_j(t) \bar f_{j,t}) \leq 1$ for $0 < \epsilon < 1$.

    Note: The proof in Coq covers all such estimates. The search tries those at the ends of their
    ranges.
    """
    yield from coins_at_most_one(instance, estimated(instance, x, eps, errors))


@claim(
    "sampling-well-defined-original-f",
    ANY_EPS,
    uses="sampling-consideration-original-f",
    paper="proof of Theorem C.1",
    kind="step",
    formal="sampling_well_defined_original_f",
)
def sampling_well_defined_original_f(
    instance: Instance, x: Starts, eps: Fraction, errors: int
) -> Steps:
    r"""With estimates within $1 \pm \epsilon$ of Algorithm 1's $f$, the modified algorithm is well
    defined.

    Its probability of considering an eligible option is at most 1.
    """
    yield from coins_at_most_one(instance, estimated(instance, x, eps, errors, original=True))


@claim(
    "sampling-guarantee",
    replace(SMALL_EPS, x="optimal"),
    uses="algorithm1-guarantee sampling-well-defined sampling-consideration",
    repairs="sampling-loss-original-f sampling-guarantee-original-f",
    paper="Theorem C.1, with the run's own f",
    formal="sampling_guarantee",
)
def sampling_guarantee(instance: Instance, x: Starts, eps: Fraction, errors: int) -> Steps:
    r"""With estimates of its own $f$, the modified algorithm keeps $1 - 3 \epsilon$ of the ratio of
    Theorem 3.2.

    It earns at least $(1 - 3 \epsilon) \cdot \frac{1}{2} (1 - 1/e)$ of the LP. Together with the
    estimation of $f$ by simulation, this gives Theorem 1.1.

    Caveat: The paper defines $f$ by the run of Algorithm 1, so this changes the premise of
    Theorem C.1.
    """
    yield from keeps_guarantee(instance, x, eps, estimated(instance, x, eps, errors))


@claim(
    "sampling-loss",
    replace(SMALL_EPS, x="optimal"),
    expect="open",
    paper="proof of Theorem C.1, with the run's own f",
    kind="step",
)
def sampling_loss(instance: Instance, x: Starts, eps: Fraction, errors: int) -> Steps:
    r"""With estimates of its own $f$, the modified algorithm earns $1 - 3 \epsilon$ of
    Algorithm 1's value.

    Note: The last sentence of the proof of Theorem C.1 says this. But the analysis that it cites
    compares each algorithm with the LP, and not one with the other. With estimates of Algorithm 1's
    $f$ the sentence is false (`sampling-loss-original-f`). Theorem 1.1 needs only the comparison
    with the LP (`sampling-guarantee`).
    """
    yield keeps_value(estimated(instance, x, eps, errors), summarise(instance, x), eps)


def keeps_value(run: Summary, exact: Summary, eps: Fraction) -> Comparison:
    sides = ("the modified algorithm", "(1 - 3 eps) of Algorithm 1")
    return at_least(run.value, (1 - 3 * eps) * exact.value, f"eps = {eps}", sides=sides)


def blocking_family(m: int) -> tuple[Instance, Starts]:
    """One option for each time: a valuable one, a cheap one of random length, m - 1 cheap ones that
    would block all later times, and m more valuable ones."""
    share, cheap = Fraction(1, m), Fraction(1, 10**9)
    options = [
        Option(1, 1, lasts_until(1, share)),
        Option(cheap, dict.fromkeys(range(1, m + 1), share), lasts_until(2)),
        *(Option(cheap, 2 * m + 2 - t, lasts_until(t, share)) for t in range(3, m + 2)),
        *(Option(1, 1, lasts_until(t, share)) for t in range(m + 2, 2 * m + 2)),
    ]
    return Instance(options), {(j, j + 1): o.survival(j + 1) for j, o in enumerate(options)}


@claim(
    "sampling-loss-original-f",
    WRITTEN_DOWN,
    expect="false",
    paper="proof of Theorem C.1",
    kind="step",
)
def sampling_loss_original_f() -> Steps:
    r"""With estimates of Algorithm 1's $f$, the modified algorithm earns $1 - 3 \epsilon$ of
    Algorithm 1's value.

    The last sentence of the proof of Theorem C.1 asserts this, for estimates within
    $1 \pm \epsilon$ of the $f_{j,t}$.

    Looks right: The modified algorithm considers an eligible option with at least $1 - 3 \epsilon$
    times the probability that Algorithm 1 uses.

    Goes wrong: The proof of Theorem C.1 concludes that the modified algorithm loses at most a
    $3 \epsilon$ fraction of Algorithm 1's value, but it can lose a little more. In the
    counterexample it selects one nearly worthless option less often. That leaves the DM free for a
    series of long, nearly worthless options, which then block the valuable ones more often than
    under Algorithm 1.

    Repair: Compare the modified algorithm with the LP, and not with Algorithm 1. With estimates of
    its own $f_{j,t}$ it earns $(1 - 3 \epsilon) \cdot \frac{1}{2} (1 - 1/e)$ of the LP, which is
    the bound that Theorem 1.1 needs.

    Caveat: The counterexample needs 41 options and chosen errors in the estimates. It refutes the
    constant 3, and not the theorem, which names no constant.

    Note: Its LP has one optimal $x$, since each option can be used in full only up to its own time,
    and the earlier options leave no room before that.
    """
    m, eps = 20, Fraction(1, 1000)
    yield only_optimum(*blocking_family(3))
    instance, x = blocking_family(m)
    yield from optimal_by_duality(instance, x)
    exact = summarise(instance, x)

    def estimate(offer: Offer) -> Fraction:
        is_blocker = 1 < offer.option <= m
        return exact.offers[offer.option, offer.time].f * (1 - eps if is_blocker else 1 + eps)

    run = summarise(instance, x, with_estimates(eps, estimate))
    yield keeps_value(run, exact, eps).on(instance, x)
