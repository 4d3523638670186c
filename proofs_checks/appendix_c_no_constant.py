"""Fed Algorithm 1's f, the algorithm in the proof of Theorem C.1 has no constant ratio.

The times of this family grow like m^m, which is past the limits of files and of the LP. So a member
is named by m, its x is optimal because it earns every value, and its run has a closed form.
"""

from collections import defaultdict
from fractions import Fraction
from functools import cache
from itertools import accumulate
from math import ceil, prod

import ssx_verify as ssx
from proofs_checks import explanations
from proofs_checks.appendix_c_estimates import ALL_HIGH, estimated
from proofs_checks.common import (
    GUARANTEE,
    fractions,
    lasts_until,
    only_optimum,
    over_parameters,
    supporting_fact,
)
from reference import lp
from reference.model import Starts
from reference.rounding import with_estimates
from ssx_verify import Instance, Option, at_least, at_most, claim, equal
from ssx_verify.claims import Steps, given
from ssx_verify.compute.literal import earned
from ssx_verify.compute.values import summarise
from ssx_verify.model.listening import explained

TINY = Fraction(1, 10**9)


def smaller_coins_family(m: int) -> tuple[Instance, Starts]:
    """A first option that ends as one of m rounds begins, and an option for each round. That one
    is offered m times, and a start at its last offer outlasts all later rounds."""
    share = Fraction(1, m)
    options, x, round_begins = [], {(0, 1): Fraction(1)}, [2]
    for k in range(1, m + 1):
        service = (m + 1) ** (m - k)
        times = [round_begins[-1] + i * service for i in range(m)]
        options.append(Option(1 if k == m else TINY, service, lasts_until(times[-1])))
        x |= {(k, t): share for t in times}
        round_begins.append(times[-1] + 1)
    first = Option(TINY, {t - 1: share for t in round_begins[:m]}, lasts_until(1))
    return Instance([first, *options]), x


def earns_every_value(instance: Instance, x: Starts) -> bool:
    """Whether x is feasible and earns the sum of all values, which no x and no policy can exceed.

    These are the rows of `lp.is_feasible`, with the loads found in one pass over the times.
    """
    change_of_load: dict[int, Fraction] = defaultdict(Fraction)
    usage: dict[int, Fraction] = defaultdict(Fraction)
    for (j, t), amount in x.items():
        usage[j] += amount / instance.options[j].survival(t)
        change_of_load[t] += amount
        for service, chance in instance.options[j].service.table:
            change_of_load[t + service] -= chance * amount
    loads = accumulate(change_of_load[t] for t in sorted(change_of_load))
    is_feasible = max(*usage.values(), *loads) <= 1 and max(t for _, t in x) <= lp.horizon(instance)
    return is_feasible and earned(instance, x) == sum(o.value for o in instance.options)


def reaches_last_offer(m: int, scale: Fraction) -> Fraction:
    """Given a free DM as a round begins. Algorithm 1's coins there are 1/(m + 1), ..., 1/2."""
    return prod((1 - scale / r for r in range(3, m + 2)), start=Fraction(1))


@cache
def closed_form(m: int, scale: Fraction) -> Fraction:
    """The value of the run whose coins are `scale` times those of Algorithm 1."""
    reaches = reaches_last_offer(m, scale)
    selects, blocks = 1 - reaches * (1 - scale / 2), reaches * scale / 2
    free, value = 1 - scale / 2, TINY * scale / 2
    for k in range(1, m + 1):
        free += scale / (2 * m)  # the first option may end now
        value += (1 if k == m else TINY) * free * selects
        free *= 1 - blocks
    return value


@explained(explanations.smaller_coins)
def rounded_up(m: int, scale: Fraction) -> Fraction:
    """The closed form to 12 decimals. In full it has thousands of digits."""
    return Fraction(ceil(closed_form(m, scale) * 10**12), 10**12)


@claim(
    "sampling-guarantee-original-f",
    over_parameters(m=(2, 5, 20, 67), eps=fractions("1/4 1/10")),
    expect="false",
    uses="sampling-well-defined-original-f sampling-loss-original-f",
    paper="Theorem C.1, for the algorithm in its proof",
    formal="not_sampling_guarantee_original_f",
)
def sampling_guarantee_original_f(m: int, eps: Fraction) -> Steps:
    r"""With estimates of Algorithm 1's $f$, the modified algorithm keeps $1 - 3 \epsilon$ of the
    ratio of Theorem 3.2.

    The proof of Theorem C.1 asserts that its algorithm then earns
    $(1 - 3 \epsilon) \cdot \frac{1}{2} (1 - 1/e)$ of the optimum. We take every estimate to be
    $1 + \epsilon$ times the $f_{j,t}$ of Algorithm 1, which the theorem allows.

    Looks right: An eligible option is considered with at least $1 - 3 \epsilon$ times the
    probability that Algorithm 1 uses.

    Goes wrong: Given estimates of Algorithm 1's $f$, the algorithm in the proof of Theorem C.1 has
    no constant ratio, for any $\epsilon$. Its smaller probabilities use an option up more slowly,
    so that option's last offer, which should be rare, is taken far too often. In our family a
    selection at a last offer blocks the only valuable option. With 68 options and
    $\epsilon = 1/4$ the ratio is 0.0789, below the promised 0.0790, and it tends to 0 as the family
    grows.

    Repair: In Theorem C.1, define $f_{j,t}$ by the run of the modified algorithm itself, which is
    also what a simulation estimates. The algorithm then earns
    $(1 - 3 \epsilon) \cdot \frac{1}{2} (1 - 1/e)$ of the LP, which is all that Theorem 1.1 needs.

    Caveat: To the letter Theorem C.1 holds trivially, since an algorithm may ignore the estimates.
    We do not count that, and call it not settled. For the algorithm in its proof, it is false.

    Note: The family has one optimal $x$. The value at $m = 67$ comes from a closed form, which the
    check holds equal to the exact run for small $m$ (`sampling-original-f-no-constant`).
    """
    scale = (1 - eps) ** 2 / (1 + eps)
    yield only_optimum(*smaller_coins_family(2))
    for size in (3, 4):
        exact = estimated(*smaller_coins_family(size), eps, ALL_HIGH, original=True).value
        yield given(equal(exact, closed_form(size, scale), sides=("the run", "its closed form")))
    instance, x = smaller_coins_family(m)
    yield supporting_fact(earns_every_value(instance, x), "x is feasible and earns every value")
    # Selecting the options one after another, the valuable one first, earns at least 1.
    sides = ("the modified algorithm", "(1 - 3 eps)(1 - 1/e)/2 of the valuable option")
    where = f"{m + 1} options, rounded up; shown at m = 2"
    promised = (1 - 3 * eps) * GUARANTEE
    yield at_least(rounded_up(m, scale), promised, where, sides=sides).on(*smaller_coins_family(2))


@claim(
    "sampling-original-f-no-constant",
    over_parameters(m=range(2, 7), eps=fractions("1/10 1/2 9/10")),
    paper="Theorem C.1, the algorithm in its proof",
    kind="example",
    ours=True,
    formal="sampling_original_f_no_constant",
)
def sampling_original_f_no_constant(m: int, eps: Fraction) -> Steps:
    r"""Even with the exact $f$ of Algorithm 1, the modified algorithm earns no constant fraction of
    the optimum.

    Its probabilities are then $\lambda = (1 - \epsilon)^2$ times those of Algorithm 1. For each
    $m \geq 2$ there is an instance with $m + 1$ options, one of value 1 and the rest of any small
    value $s$, on which it earns at most
    $m s + (1 + 4/\lambda) / (1 + (1 - \lambda)(1/2 + \ldots + 1/m))$. The sum grows without bound.

    Argument: For $k = 1, \ldots, m$, option $k$ has $S = (m + 1)^{m - k}$, and $x = 1/m$ at $m$
    times that are $S$ apart, which we call round $k$. A selection at the last of them outlasts all
    later rounds. One more option has $x = 1$ at time 1, and ends as a uniformly random round
    begins. A DM that is free as a round begins reaches its last time with probability
    $P = (1 - \lambda/3) \ldots (1 - \lambda/(m + 1))$. So each round blocks a free DM for good with
    probability $\lambda P / 2$, while only $\lambda / (2 m)$ is set free. The DM is therefore free
    for option $m$, the valuable one, with probability at most $(1 + 4/\lambda) / (m P)$.
    """
    instance, x = smaller_coins_family(m)
    yield supporting_fact(earns_every_value(instance, x), "x is feasible and earns every value")
    offers, scale = summarise(instance, x).offers, (1 - eps) ** 2
    modified = with_estimates(eps, lambda offer: offers[offer.option, offer.time].f)
    value = ssx.value(instance, modified, x=x)
    yield equal(value, closed_form(m, scale), sides=("the modified algorithm", "its closed form"))
    for size in (m, 10 * m):
        growing = 1 + (1 - scale) * sum(Fraction(1, i) for i in range(2, size + 1))
        product, where = size * reaches_last_offer(size, scale), f"m = {size}"
        yield at_least(product, growing, where, sides=("m P", "its lower bound"))
        bound = size * TINY + (1 + 4 / scale) / product
        yield at_most(closed_form(size, scale), bound, where, sides=("the value", "its bound"))
