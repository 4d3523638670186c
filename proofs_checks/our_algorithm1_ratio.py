"""This project's own results: how much more than its guarantee Algorithm 1 earns."""

from fractions import Fraction

from proofs_checks.common import place
from proofs_checks.vocabulary import Family, Steps, at_least, claim, exp, guarantee
from reference import policies
from reference.model import Instance, Starts
from reference.support.merged_run import summarise


@claim(
    "algorithm1-true-ratio",
    Family(x="optimal"),
    expect="open",
    ratio="algorithm1/lp",
    paper="beyond the paper",
    kind="question",
    ours=True,
)
def algorithm1_true_ratio(instance: Instance, x: Starts) -> Steps:
    r"""Conjecture: Algorithm 1 always earns 0.393 of the LP, so that Lemma 3.6 is its worst case.

    On any optimal $x$ it earns at least $1 - 1/\sqrt{e}$ of the LP.
    """
    value = summarise(instance, x).value
    sides = ("Algorithm 1", "1 - 1/sqrt(e) of the LP")
    yield from guarantee(value, 1 - exp(Fraction(-1, 2)), policies.earned(instance, x), sides)


@claim(
    "algorithm1-better-guarantee",
    Family(x="feasible", search_service=4),
    uses="key-lemma-repaired",
    ratio="algorithm1/lp",
    paper="beyond the paper",
    ours=True,
    formal="algorithm1_better_guarantee",
)
def algorithm1_better_guarantee(instance: Instance, x: Starts) -> Steps:
    r"""Algorithm 1 earns 0.36 of any feasible x, where the paper shows 0.316.

    In the base model it earns $1 / (4 \ln 2) > 0.36$ of the value of $x$.

    Argument: Count the selections from a top segment $J$ of the ranking, whose $x$ sum to $X_t$.
    Let $u$ be the part of an option's row that is used before $t$. The union bound gives
    $f \geq (1 - u/2) X_t$. So given the history, the chances over $J$ sum to at most $z_t$, the
    $x$-weighted mean of $1 / (2 - u)$, and $J$ gets a selection with probability at least
    $h(z_t) X_t / 2$, where $h(z) = (1 - e^{-z}) / z$. Along one option $u$ rises while $p_j$ falls,
    so by Chebyshev's sum inequality the mean of $1 / (2 - u)$ is at most $\ln 2$. Jensen's
    inequality then gives $h(\ln 2) / 2$.
    """
    run = summarise(instance, x)
    for (j, t), offer in run.offers.items():
        floor = (1 - offer.used / 2) * sum(a for (_, s), a in x.items() if s == t)
        yield at_least(offer.f, floor, place(instance, j, t), sides=("f", "(1 - u/2) X"))
    sides = ("Algorithm 1", "0.36 of the value of x")
    yield from guarantee(run.value, Fraction(9, 25), policies.earned(instance, x), sides)
