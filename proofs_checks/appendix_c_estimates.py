"""Algorithm 1 with estimated f: Theorem C.1.

The theorem asks for estimates close to f, and the paper defines f once, as Algorithm 1's. The
claims named `-original-f` take it at its word. The others take the modified run's own f, which is
what the proof needs and what a simulation can estimate.
"""

from dataclasses import replace
from fractions import Fraction

import sympy

from proofs_checks.common import GUARANTEE, arbitrary_number, fractions, optimal_by_duality, place
from proofs_checks.events import (
    alive,
    considered,
    selected,
)
from proofs_checks.section_3_2_algorithm import (
    OPTIMAL,
    coins_at_most_one,
    pair_place,
    pairs,
)
from proofs_checks.vocabulary import (
    DECIDED,
    WRITTEN_DOWN,
    Family,
    Steps,
    at_least,
    at_most,
    claim,
    guarantee,
)
from proofs_checks.vocabulary.comparisons import Comparison
from proofs_checks.vocabulary.symbolic import no_less
from reference import policies
from reference.algorithm1 import algorithm1
from reference.model import Instance, Option, Starts
from reference.rounding import (
    Offer,
    Rounding,
    with_estimates,
)
from reference.support.merged_run import Summary, summarise

# `errors` picks the end of the allowed range for each estimate. The third pattern leaves the last
# offers least likely; the patterns after it are arbitrary.
ALL_LOW, ALL_HIGH, HIGH_AT_THE_END = 0, 1, 2
ERRORS = range(12)
ANY_EPS = Family(
    x="feasible",
    search_service=4,
    parameters={"eps": fractions("1/10 1/100 1/2 9/10"), "errors": ERRORS},
)
SMALL_EPS = replace(ANY_EPS, parameters={"eps": fractions("1/10 1/100 1/4"), "errors": ERRORS})


def modified(
    instance: Instance, x: Starts, eps: Fraction, errors: int, original: bool = False
) -> Rounding:
    """The modified algorithm, on estimates of its own f; with `original`, of Algorithm 1's."""
    original_offers = summarise(instance, x).offers if original else {}
    last = max((t for _, t in x), default=1)

    def is_high(j: int, t: int) -> bool:
        if errors == ALL_LOW:
            return False
        if errors == ALL_HIGH:
            return True
        if errors == HIGH_AT_THE_END:
            return t == last
        return arbitrary_number(errors, j, t) % 16 >= 8

    def estimate(offer: Offer) -> Fraction:
        j, t = offer.option, offer.time
        f = original_offers[j, t].f if original else offer.f
        return f * (1 + eps if is_high(j, t) else 1 - eps)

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
        yield at_least(chance, lower, where, sides=("Pr(considered)", "its floor"))


def keeps_guarantee(instance: Instance, x: Starts, eps: Fraction, run: Summary) -> Steps:
    sides = ("the modified algorithm", "(1 - 3 eps)(1 - 1/e)/2 of the LP")
    yield from guarantee(run.value, GUARANTEE, (1 - 3 * eps) * policies.earned(instance, x), sides)


@claim("sampling-factor", DECIDED, paper="proof of Theorem C.1", kind="step")
def sampling_factor() -> Steps:
    r"""Estimates within 1 +- eps cost a factor of at most 1 - 3 eps.

    $(1 - \epsilon)^2 / (1 + \epsilon) \geq 1 - 3 \epsilon$ for $0 \leq \epsilon < 1$.
    """
    # Every eps in [0, 1) is s/(1 + s) for some s >= 0, a form in which SymPy can read off signs.
    s = sympy.Symbol("s", nonnegative=True)
    eps = s / (1 + s)
    yield no_less((1 - eps) ** 2 / (1 + eps), 1 - 3 * eps, "eps = s/(1 + s), s >= 0")


@claim(
    "sampling-consideration",
    ANY_EPS,
    uses="sampling-factor",
    paper="proof of Theorem C.1, with the run's own f",
    kind="step",
    formal="sampling_consideration",
)
def sampling_consideration(instance: Instance, x: Starts, eps: Fraction, errors: int) -> Steps:
    r"""Under estimates, each option is considered a little less often than x/2.

    $\frac{(1 - \epsilon)^2}{1 + \epsilon} x_{j,t} / 2 \leq \Pr(\text{consider } j \text{ at } t)
    \leq (1 - \epsilon) x_{j,t} / 2$, if the estimates are close to the modified run's own $f$.
    """
    yield from considered_within_bounds(instance, x, eps, estimated(instance, x, eps, errors))


@claim(
    "sampling-consideration-original-f",
    replace(OPTIMAL, parameters={"eps": fractions("1/10 1/2 1/100")}),
    expect="false",
    paper="proof of Theorem C.1",
    kind="step",
)
def sampling_consideration_original_f(instance: Instance, x: Starts, eps: Fraction) -> Steps:
    r"""Under estimates of Algorithm 1's f, each option is considered at most (1 - eps) x/2 of the
    time.

    The first display in the proof of Theorem C.1, where every estimate is $1 - \epsilon$ times the
    $f$ of Algorithm 1.

    Looks right: The display cancels $f$ against its estimate.

    Goes wrong: The proof of Theorem C.1 needs estimates of the modified run's own $f$, not of
    Algorithm 1's. With smaller coins the DM is free more often, so the two differ.

    Repair: Define $f$ as the modified run's own, which is what a simulation can estimate: see
    `sampling-consideration`. That changes the theorem's premise; for the printed one we know no
    proof.

    Caveat: This takes $f$ as the paper defines it, as Algorithm 1's. The stored witness chooses one
    of several optimal $x$.
    """
    run = algorithm1(instance, x, modified(instance, x, eps, ALL_LOW, original=True))
    for j, t in run.offers:
        chance, sides = run.probability(considered(j, t)), ("Pr(considered)", "(1 - eps) x/2")
        yield at_most(chance, (1 - eps) * x[j, t] / 2, place(instance, j, t), sides=sides)


@claim(
    "sampling-selection-given-alive",
    replace(OPTIMAL, parameters={"eps": fractions("1/10 1/100")}),
    expect="false",
    paper="proof of Theorem C.1, item 1",
    kind="step",
)
def sampling_selection_given_alive(instance: Instance, x: Starts, eps: Fraction) -> Steps:
    r"""Under estimates too, given that one option is alive, another is selected at most x/2 of the
    time.

    For $i \neq j$ and $\tau < t$: $\Pr(\text{select } i \text{ at } \tau \mid j \text{ alive at }
    t) \leq (1 - \epsilon) x_{i,\tau} / 2$. Here every estimate is $(1 - \epsilon) f$.

    Looks right: It is Claim 3.3(1), with smaller coins.

    Goes wrong: Appendix C inherits the fault of Claim 3.3(1): a living option can raise another's
    chance of selection.

    Repair: The same as for `selection-given-alive`.

    Caveat: The stored witness chooses one of several optimal $x$. Its estimates are of the modified
    run's own $f$.
    """
    run = algorithm1(instance, x, modified(instance, x, eps, ALL_LOW))
    for j, i, tau in pairs(instance, x):
        yield at_most(
            run.probability(selected(i, tau), given=alive(j, tau + 1)),
            (1 - eps) * x[i, tau] / 2,
            pair_place(instance, j, i, tau),
            sides=("Pr(select i at tau, given j alive at t)", "(1 - eps) x/2"),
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
    r"""Under estimates within 1 +- eps of the modified run's own f, every coin is at most 1.

    $(1 - \epsilon)^2 x_{j,t} / (2 p_j(t) \bar f_{j,t}) \leq 1$ for $0 < \epsilon < 1$. The
    estimates tried lie at the ends of their ranges.
    """
    yield from coins_at_most_one(instance, estimated(instance, x, eps, errors))


@claim(
    "sampling-well-defined-original-f",
    ANY_EPS,
    uses="sampling-consideration-original-f",
    paper="proof of Theorem C.1",
    kind="step",
)
def sampling_well_defined_original_f(
    instance: Instance, x: Starts, eps: Fraction, errors: int
) -> Steps:
    """Under estimates within 1 +- eps of Algorithm 1's f, every coin is at most 1."""
    yield from coins_at_most_one(instance, estimated(instance, x, eps, errors, original=True))


@claim(
    "sampling-guarantee",
    replace(SMALL_EPS, x="optimal"),
    uses="algorithm1-guarantee sampling-well-defined sampling-consideration",
    repairs="sampling-loss-original-f",
    paper="Theorem C.1, with the run's own f",
    formal="sampling_guarantee",
)
def sampling_guarantee(instance: Instance, x: Starts, eps: Fraction, errors: int) -> Steps:
    r"""With estimates of its own f, the modified algorithm keeps 1 - 3 eps of the guarantee.

    It earns at least $(1 - 3 \epsilon) \cdot \frac{1}{2} (1 - 1/e)$ of the LP. With the sampling of
    `sampling-simulation`, this is Theorem 1.1.

    Caveat: The paper's $f$ is Algorithm 1's, so this changes the premise of Theorem C.1.
    """
    yield from keeps_guarantee(instance, x, eps, estimated(instance, x, eps, errors))


@claim(
    "sampling-guarantee-original-f",
    replace(SMALL_EPS, x="optimal"),
    uses="sampling-well-defined-original-f sampling-loss-original-f",
    paper="Theorem C.1",
)
def sampling_guarantee_original_f(
    instance: Instance, x: Starts, eps: Fraction, errors: int
) -> Steps:
    """With estimates of Algorithm 1's f, the modified algorithm keeps 1 - 3 eps of the guarantee.

    Caveat: This is the theorem as printed, since the paper defines $f$ once, as Algorithm 1's. The
    constant 3, and the LP in place of the optimum, come from its proof. That covers only the
    modified run's own $f$ (`sampling-guarantee`), so this rests on the search alone.
    """
    yield from keeps_guarantee(instance, x, eps, estimated(instance, x, eps, errors, original=True))


@claim(
    "sampling-loss",
    replace(SMALL_EPS, x="optimal"),
    expect="open",
    paper="proof of Theorem C.1, with the run's own f",
    kind="step",
)
def sampling_loss(instance: Instance, x: Starts, eps: Fraction, errors: int) -> Steps:
    r"""With estimates of its own f, the modified algorithm earns 1 - 3 eps of Algorithm 1's value.

    Note: The proof's last sentence says this, but the analysis that it cites bounds each algorithm
    by the LP, and not one by the other. With $f$ as the paper defines it, it is false: see
    `sampling-loss-original-f`. Theorem 1.1 needs only `sampling-guarantee`.
    """
    yield keeps_value(estimated(instance, x, eps, errors), summarise(instance, x), eps)


def keeps_value(run: Summary, exact: Summary, eps: Fraction) -> Comparison:
    sides = ("the modified algorithm", "(1 - 3 eps) of Algorithm 1")
    return at_least(run.value, (1 - 3 * eps) * exact.value, f"eps = {eps}", sides=sides)


@claim(
    "sampling-loss-original-f",
    WRITTEN_DOWN,
    expect="false",
    paper="proof of Theorem C.1",
    kind="step",
)
def sampling_loss_original_f() -> Steps:
    r"""With estimates of Algorithm 1's f, the modified algorithm earns 1 - 3 eps of Algorithm 1's
    value.

    Looks right: Each coin is at least $1 - 3 \epsilon$ times Algorithm 1's.

    Goes wrong: Errors in the estimates of Algorithm 1's $f$ can add up to a little over $3
    \epsilon$. Smaller coins for one cheap job leave the DM free for a row of cheap, long ones,
    which then block the valuable jobs more often than before.

    Repair: Compare with the LP, not with Algorithm 1: see `sampling-guarantee`.

    Caveat: The witness needs 41 options, a chosen optimal $x$ and chosen errors. It refutes the
    constant 3, and not the theorem, which names no constant.
    """
    m, eps, cheap = 20, Fraction(1, 1000), Fraction(1, 10**9)
    share = Fraction(1, m)
    rare = {2: 1 - share, "never": share}
    valuable = Option(1, 1, rare)
    first_cheap = Option(cheap, dict.fromkeys(range(1, m + 1), share), "never")
    blockers = [Option(cheap, 2 * m - k, rare) for k in range(1, m)]
    instance = Instance([valuable, first_cheap, *blockers, *[valuable] * m])
    x = {(j, j + 1): share if j > 1 else Fraction(1) for j in range(len(instance))}
    yield from optimal_by_duality(instance, x)
    exact = summarise(instance, x)

    def estimate(offer: Offer) -> Fraction:
        is_blocker = 1 < offer.option <= m
        return exact.offers[offer.option, offer.time].f * (1 - eps if is_blocker else 1 + eps)

    run = summarise(instance, x, with_estimates(eps, estimate))
    yield keeps_value(run, exact, eps).on(instance, x)
