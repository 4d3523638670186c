"""This project's own results: how much more than its guarantee Algorithm 1 earns."""

from fractions import Fraction

import ssx_verify as ssx
from proofs_checks.common import place
from reference.model import Starts
from ssx_verify import Family, Instance, at_least, claim, exp
from ssx_verify.claims import Steps, guarantee
from ssx_verify.compute.literal import earned
from ssx_verify.compute.values import summarise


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
    r"""Conjecture: Algorithm 1 always earns $1 - 1/\sqrt{e}$ of the LP, so that Lemma 3.6 is its
    worst case.

    On any optimal $x$ it earns at least $1 - 1/\sqrt{e} \approx 0.393$ of the LP's value.
    """
    value = ssx.algorithm1(instance, x)
    sides = ("Algorithm 1", "1 - 1/sqrt(e) of the LP")
    yield from guarantee(value, 1 - exp(Fraction(-1, 2)), earned(instance, x), sides)


@claim(
    "algorithm1-better-guarantee",
    Family(x="feasible"),
    uses="key-lemma-repaired",
    ratio="algorithm1/lp",
    paper="beyond the paper",
    ours=True,
    formal="algorithm1_better_guarantee",
)
def algorithm1_better_guarantee(instance: Instance, x: Starts) -> Steps:
    r"""Algorithm 1 earns 0.36 of the value of any feasible $x$, where the paper shows 0.316.

    It earns at least $1 / (4 \ln 2) > 0.36$ of the LP's objective at $x$. The proof in Coq also
    covers deadlines, release times and values that fall with time, with options ranked by expected
    reward.
    """
    run = summarise(instance, x)
    for (j, t), offer in run.offers.items():
        floor = (1 - offer.used / 2) * sum(a for (_, s), a in x.items() if s == t)
        yield at_least(
            offer.f, floor, place(instance, j, t), sides=("f", "(1 - u/2) times the sum of x at t")
        )
    sides = ("Algorithm 1", "0.36 of the value of x")
    yield from guarantee(run.value, Fraction(9, 25), earned(instance, x), sides)
