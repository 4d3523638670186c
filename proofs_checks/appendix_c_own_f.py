"""Appendix C, repaired: estimates of the modified algorithm's own f, which is never small."""

from dataclasses import replace
from fractions import Fraction
from random import Random

from proofs_checks.appendix_c_estimates import ANY_EPS, analysis_holds, estimated, sign_of_error
from proofs_checks.common import fractions, place, supporting_fact
from reference import sampling
from reference.model import Starts
from reference.rounding import Offer, with_estimates
from ssx_verify import Instance, at_least, at_most, claim
from ssx_verify.claims import Steps
from ssx_verify.compute.summary import Summary
from ssx_verify.compute.values import summarise

SEEDS = range(100)


@claim(
    "sampling-own-f-floor",
    ANY_EPS,
    uses="sampling-consideration f-union-bound",
    repairs="sampling-sample-size sampling-small-x-relative",
    paper="Appendix C, repaired",
    kind="step",
    formal="sampling_own_f_floor",
)
def sampling_own_f_floor(instance: Instance, x: Starts, eps: Fraction, errors: int) -> Steps:
    r"""With estimates within $1 \pm \epsilon$ of its own $f$, the modified algorithm's $f$ is never
    below $\epsilon$.

    This holds wherever $x_{j,t} > 0$, for any feasible $x$. So no entry of $x$ need be dropped, and
    the number of samples need not depend on the values.
    """
    for start, offer in estimated(instance, x, eps, errors).offers.items():
        yield at_least(offer.f, eps, place(instance, *start), sides=("f", "eps"))


@claim(
    "sampling-additive-error",
    ANY_EPS,
    uses="sampling-own-f-floor sampling-guarantee",
    paper="Remark 3.1, repaired",
    kind="step",
    formal="sampling_additive_error",
)
def sampling_additive_error(instance: Instance, x: Starts, eps: Fraction, errors: int) -> Steps:
    r"""An additive error of $\epsilon^2$ in the modified algorithm's own $f$ leaves the analysis
    valid.

    Such an estimate is within $1 \pm \epsilon$ of $f$. So the algorithm is well defined, considers
    each option with a probability within the bounds of Appendix C, and earns
    $(1 - 3 \epsilon) \cdot \frac{1}{2} (1 - 1/e)$ of the value of $x$.

    Note: Remark 3.1 promises an analysis for additive errors, and Appendix C gives one for relative
    errors only. This supplies the former.
    """
    error = eps**2

    def estimate(offer: Offer) -> Fraction:
        return offer.f + error * sign_of_error(x, errors, offer)

    run = summarise(instance, x, with_estimates(eps, estimate))
    for start, offer in run.offers.items():
        yield at_most(error, eps * offer.f, place(instance, *start), sides=("the error", "eps f"))
    yield from analysis_holds(instance, x, eps, run)


def sampled_run(instance: Instance, x: Starts, eps: Fraction, seed: int) -> Summary:
    """The exact run on seeded estimates. Bad ones may be bad luck, so they refute nothing."""
    f_bar = sampling.estimates(instance, x, eps, sampling.sample_size(x, eps), Random(seed))
    run = summarise(instance, x, sampling.on_estimates(eps, f_bar))
    accurate = all(abs(f_bar[start] - o.f) <= eps * o.f for start, o in run.offers.items())
    supporting_fact(accurate, "all the estimates are within 1 +- eps of f")
    return run


@claim(
    "sampled-guarantee",
    replace(ANY_EPS, parameters={"eps": fractions("1/2 1/3 1/5"), "seed": SEEDS}),
    uses="sampling-own-f-floor sampling-guarantee",
    repairs="sampling-success-factor",
    paper="Remark 3.1, repaired",
    formal="sampled_guarantee sampled_few_runs",
)
def sampled_guarantee(instance: Instance, x: Starts, eps: Fraction, seed: int) -> Steps:
    r"""With $M / \epsilon^4$ runs for each of its $M$ estimates, the modified algorithm keeps
    $1 - 4 \epsilon$ of the ratio of Theorem 3.2.

    Go through the entries of any feasible $x$ in order of time. Estimate each $f_{j,t}$ from runs
    of the modified algorithm itself, in which $j$ does not expire. All the estimates are within
    $1 \pm \epsilon$ of its own $f$, except with probability $\epsilon$. On average over these runs
    too, it earns $(1 - 4 \epsilon) \cdot \frac{1}{2} (1 - 1/e)$ of the value of $x$. By a Chernoff
    bound, $3 \log(2 M / \epsilon) / \epsilon^3$ runs are enough too.

    Argument: While the earlier estimates are accurate, $f \geq \epsilon$. So by Chebyshev's
    inequality, the mean of $N$ runs is inaccurate with probability at most
    $(1 - f) / (N \epsilon^2 f) \leq \epsilon / M$.

    Note: The search draws the estimates from a seed. It computes the run on them exactly, and each
    of Chebyshev's bounds.
    """
    run, runs = sampled_run(instance, x, eps, seed), sampling.sample_size(x, eps)
    for start, offer in run.offers.items():
        risk = (1 - offer.f) / (runs * eps**2 * offer.f)
        sides = ("Chebyshev's bound on a bad estimate", "eps/M")
        yield at_most(risk, eps / len(x), place(instance, *start), sides=sides)
    yield from analysis_holds(instance, x, eps, run)
