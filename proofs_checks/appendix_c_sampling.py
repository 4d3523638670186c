"""Estimating f by simulation: the second half of Appendix C."""

from dataclasses import replace
from fractions import Fraction
from math import comb
from random import Random

import sympy

from proofs_checks import explanations
from proofs_checks.appendix_c_estimates import analysis_holds
from proofs_checks.common import fractions, place
from proofs_checks.section_3_2_algorithm import OPTIMAL
from reference import sampling
from reference.distribution import total
from reference.model import Starts
from ssx_verify import Family, Instance, at_least, at_most, claim, exp
from ssx_verify.claims import DECIDED, Steps, given
from ssx_verify.claims.symbolic import Expression, identity, limit_of, no_less, once
from ssx_verify.compute.literal import earned
from ssx_verify.compute.values import summarise
from ssx_verify.model.listening import explained

APPENDIX = "Appendix C"
EPS_VALUES = {"eps": fractions("1/2 9/10 1/10 99/100")}
# By Hoeffding's inequality, the mean of this many samples is further than TOLERANCE from the true
# mean with probability under 2 exp(-2 SAMPLES TOLERANCE^2), which is under 10^-11.
SAMPLES, TOLERANCE = 500, Fraction(1, 6)


def threshold(instance: Instance, option: int, eps: Fraction) -> Fraction:
    """eps/(v_j n^2 T), for v_j > 0: smaller entries of x are dropped."""
    return eps / (instance.options[option].value * len(instance) ** 2 * instance.longest_service)


def large_entries(instance: Instance, x: Starts, eps: Fraction) -> Starts:
    paying = {(j, t): amount for (j, t), amount in x.items() if instance.options[j].value}
    return {(j, t): a for (j, t), a in paying.items() if a >= threshold(instance, j, eps)}


@explained(explanations.dropped)
def dropped(instance: Instance, x: Starts, eps: Fraction) -> Fraction:
    return earned(instance, x) - earned(instance, large_entries(instance, x, eps))


@claim(
    "sampling-small-x-relative",
    replace(OPTIMAL, parameters=EPS_VALUES),
    expect="false",
    paper="Appendix C, against Theorem 1.1",
    kind="slip",
)
def sampling_small_x_relative(instance: Instance, x: Starts, eps: Fraction) -> Steps:
    r"""Dropping the tiny entries of $x$ loses at most an $\epsilon$ fraction of the LP's value.

    Appendix C assumes away each $x_{j,t} < \epsilon / (v_j n^2 T)$, at an additive loss of
    $\epsilon$. Its last line counts all losses as a factor $1 - O(\epsilon)$.

    Looks right: The loss is at most $\epsilon$, as the paper says.

    Goes wrong: Appendix C drops the tiny entries of $x$ at an additive loss of $\epsilon$, but
    Theorem 1.1 needs a loss relative to the optimum. If all values are small, $\epsilon$ can be the
    whole value of the LP.

    Repair: First scale the values so that the highest is 1. The optimum is then at least 1, so an
    additive loss of $\epsilon$ is at most an $\epsilon$ fraction of it.

    Caveat: This vanishes under our repair of Theorem C.1, which need drop no entry of $x$.
    """
    yield at_most(
        dropped(instance, x, eps),
        eps * earned(instance, x),
        sides=("the value dropped", "eps of the LP"),
    )


def with_values_times(factor: Fraction, instance: Instance) -> Instance:
    return instance.replace(options=[o.replace(value=factor * o.value) for o in instance.options])


@claim(
    "sampling-small-x",
    Family(x="optimal", parameters=EPS_VALUES),
    repairs="sampling-small-x-relative",
    paper=APPENDIX,
    kind="step",
    formal="sampling_small_x",
)
def sampling_small_x(instance: Instance, x: Starts, eps: Fraction) -> Steps:
    r"""Dropping the tiny entries of $x$ loses at most $\epsilon$, which is an $\epsilon$ fraction
    once values are scaled.

    Setting each $x_{j,t} < \epsilon / (v_j n^2 T)$ to 0 lowers the objective by at most $\epsilon$.
    If the highest value is 1, the LP's value is at least 1.
    """
    yield at_most(dropped(instance, x, eps), eps, sides=("the value dropped", "eps"))
    if highest := max(option.value for option in instance.options):
        scaled = with_values_times(1 / highest, instance)
        sides = ("the value dropped after scaling", "eps of the LP")
        yield at_most(dropped(scaled, x, eps), eps * earned(scaled, x), sides=sides)
        # The first bound is tight only for values just under eps, and x is optimal in any unit.
        cheap = with_values_times(eps * Fraction(999, 1000), scaled)
        yield at_most(dropped(cheap, x, eps), eps, sides=("the loss with small values", "eps"))


@claim(
    "sampling-chernoff",
    Family(
        instance=False,
        parameters={
            "samples": (10, 100, 300, 1000),
            "f": fractions("1/2 1/10 9/10"),
            "eps": fractions("1/2 1/10 9/10"),
        },
    ),
    paper=APPENDIX,
    kind="step",
    formal="sampling_chernoff",
)
def sampling_chernoff(samples: int, f: Fraction, eps: Fraction) -> Steps:
    r"""The Chernoff bound of Appendix C holds for the mean of $N$ samples.

    $\Pr(|\bar f - f| \geq \epsilon f) \leq 2 \exp(-\epsilon^2 N f / 3)$. The check computes the
    left side exactly, from the binomial distribution.
    """
    far = (k for k in range(samples + 1) if abs(k - samples * f) >= eps * samples * f)
    tail = total(comb(samples, k) * f**k * (1 - f) ** (samples - k) for k in far)
    yield at_most(
        tail,
        2 * exp(-(eps**2) * samples * f / 3),
        sides=("the binomial tail", "the Chernoff bound"),
    )


@claim(
    "sampling-sample-size",
    replace(OPTIMAL, parameters=EPS_VALUES),
    expect="false",
    uses="sampling-chernoff",
    paper=APPENDIX,
    kind="slip",
)
def sampling_sample_size(instance: Instance, x: Starts, eps: Fraction) -> Steps:
    r"""Each inequality in the Chernoff display of Appendix C holds.

    The middle one is $2 \exp(-\epsilon^2 N f_{j,t} / 3) \leq 2 \exp(-\epsilon^3 N / 12)$. Whatever
    the number $N$ of samples, it is equivalent to $f_{j,t} \geq \epsilon / 4$.

    Looks right: The lines before it give a lower bound on $f_{j,t}$ that is proportional to
    $\epsilon$.

    Goes wrong: The middle inequality in the Chernoff display of Appendix C needs
    $f_{j,t} \geq \epsilon / 4$, but the paper has shown only
    $f_{j,t} \geq \epsilon / (2 v_j n^2 T)$. The factor $v_j n^2 T$ has been dropped, and $f_{j,t}$
    can indeed be less than $\epsilon / 4$.

    Repair: Write the third term of the display as $2 \exp(-\epsilon^3 N / (6 v_j n^2 T))$. The
    stated sample size has the same factor, so the conclusion stands with
    $N = 6 v_j n^2 T \log(2 n^3 T) / \epsilon^3$.

    Caveat: This takes Algorithm 1's $f$. It vanishes under our repair of Theorem C.1, where the
    modified algorithm's own $f$ is large enough.
    """
    for start, offer in summarise(instance, large_entries(instance, x, eps)).offers.items():
        yield at_least(offer.f, eps / 4, place(instance, *start), sides=("f", "eps/4"))


VALUE, OPTIONS, LONGEST, EPSILON = sympy.symbols("v n T epsilon", positive=True)


def chance_of_a_bad_estimate(logarithm: Expression) -> Expression:
    """The Chernoff bound for N = 6 v n^2 T logarithm / eps^3 samples, at the least f, where it is
    largest."""
    samples = 6 * VALUE * OPTIONS**2 * LONGEST * logarithm / EPSILON**3
    least_f = EPSILON / (2 * VALUE * OPTIONS**2 * LONGEST)
    return 2 * sympy.exp(-(EPSILON**2) * samples * least_f / 3)


@once
def the_sample_size_suffices() -> Steps:
    failure = chance_of_a_bad_estimate(sympy.log(2 * OPTIONS**3 * LONGEST))
    yield identity(failure, 1 / (OPTIONS**3 * LONGEST), "at the least f")


@claim(
    "sampling-sample-size-repaired",
    Family(x="feasible", parameters=EPS_VALUES),
    uses="sampling-chernoff",
    repairs="sampling-sample-size",
    paper="Appendix C, repaired",
    kind="step",
    formal="sampling_sample_size_repaired",
)
def sampling_sample_size_repaired(instance: Instance, x: Starts, eps: Fraction) -> Steps:
    r"""The sample size of Appendix C suffices, with 6 as its hidden constant.

    Each entry of $x$ that is kept has $f_{j,t} \geq \epsilon / (2 v_j n^2 T)$. So the mean of
    $N = 6 v_j n^2 T \log(2 n^3 T) / \epsilon^3$ samples is within $1 \pm \epsilon$ of $f_{j,t}$,
    except with probability at most $1 / (n^3 T)$.
    """
    yield from the_sample_size_suffices()
    for (j, t), offer in summarise(instance, large_entries(instance, x, eps)).offers.items():
        floor = threshold(instance, j, eps) / 2
        yield at_least(offer.f, floor, place(instance, j, t), sides=("f", "eps/(2 v n^2 T)"))


@claim(
    "sampling-success-factor",
    Family(instance=False, parameters={"n": range(2, 10)}),
    expect="false",
    paper="Appendix C, last line",
    kind="step",
)
def sampling_success_factor(n: int) -> Steps:
    r"""The probability $1 - 1/n$ that sampling succeeds costs only $O(\epsilon)$ of the ratio.

    The last line of Appendix C absorbs the factor $1 - 1/n$ into $0.316 - O(\epsilon)$. That needs
    $(1 - 1/n)(1 - a \epsilon) \geq 1 - b \epsilon$ for some constants $a$ and $b$, and all small
    $\epsilon$.

    Looks right: For large $n$ the factor is close to 1.

    Goes wrong: Appendix C absorbs the probability $1/n$ that sampling fails into $O(\epsilon)$, but
    for a fixed $n$ it does not shrink with $\epsilon$. Theorem 1.1 promises $0.316 - \epsilon$ on
    every instance, and at $n = 2$ this line gives half of that.

    Repair: Take enough samples that sampling fails with probability $\epsilon$ in place of $1/n$.
    This changes only the logarithm in the sample size:
    $N = 6 v_j n^2 T \log(2 n^2 T / \epsilon) / \epsilon^3$.
    """
    a, b, eps = sympy.symbols("a b epsilon", positive=True)
    shown, promised = (1 - sympy.Rational(1, n)) * (1 - a * eps), 1 - b * eps
    shown, promised = (limit_of(side, eps, 0) for side in (shown, promised))
    sides = ("the limit of (1 - 1/n)(1 - a eps)", "the limit of 1 - b eps")
    yield at_least(shown, promised, "as eps tends to 0, for any constants", sides=sides)


@claim(
    "sampling-success-repaired",
    DECIDED,
    uses="sampling-chernoff sampling-sample-size-repaired",
    repairs="sampling-success-factor",
    paper="Appendix C, last line, repaired",
    kind="step",
)
def sampling_success_repaired() -> Steps:
    r"""With a slightly larger $N$, the Chernoff bounds of all estimates sum to $\epsilon$, which
    costs $O(\epsilon)$.

    Take $N = 6 v_j n^2 T \log(2 n^2 T / \epsilon) / \epsilon^3$. At the least possible $f$, which
    is $\epsilon / (2 v_j n^2 T)$, the bounds $2 \exp(-\epsilon^2 N f / 3)$ of the $n^2 T$ estimates
    sum to $\epsilon$. Together with the loss in Theorem C.1, this leaves
    $(1 - \epsilon)(1 - 3 \epsilon) \geq 1 - 4 \epsilon$ of the ratio.
    """
    estimates = OPTIONS**2 * LONGEST
    failure = chance_of_a_bad_estimate(sympy.log(2 * estimates / EPSILON))
    yield identity(estimates * failure, EPSILON, "the union bound")
    yield no_less((1 - EPSILON) * (1 - 3 * EPSILON), 1 - 4 * EPSILON, "the two losses together")


@claim(
    "sampling-simulation",
    Family(x="optimal", parameters={"seed": range(100)}),
    uses="sampling-guarantee sampling-small-x-relative sampling-sample-size "
    "sampling-success-factor guarantee-constant",
    paper="Theorem 1.1",
    formal="sampled_guarantee sampling_own_f_floor",
)
def sampling_simulation(instance: Instance, x: Starts, seed: int) -> Steps:
    r"""With $f$ estimated by simulation, the modified algorithm earns $0.316 - O(\epsilon)$ of the
    LP.

    The simulation estimates the modified algorithm's own $f$. Whenever all the estimates lie within
    $1 \pm \epsilon$ of it, the algorithm is well defined, it considers each option with a
    probability within the bounds of Appendix C, and it earns
    $(1 - 3 \epsilon) \cdot \frac{1}{2} (1 - 1/e)$ of the LP.

    Note: The search takes 500 seeded runs for each estimate, at $\epsilon = 1/4$, and requires it
    to lie within $1/6$ of the exact value. How many runs are enough is in `sampled-guarantee`.
    """
    eps = Fraction(1, 4)
    found = sampling.estimates(instance, x, eps, SAMPLES, Random(seed))
    run = summarise(instance, x, sampling.on_estimates(eps, found))
    # A bad estimate may be bad luck, so it leaves the claim undecided and does not refute it.
    for start, offer in run.offers.items():
        sides = ("the error of the estimate of f", "the sampling error allowed")
        error = abs(found[start] - offer.f)
        given(at_most(error, TOLERANCE, place(instance, *start), sides=sides))
    if all(abs(found[start] - offer.f) <= eps * offer.f for start, offer in run.offers.items()):
        yield from analysis_holds(instance, x, eps, run)
