"""Questions that the paper leaves open, and how far they are answered."""

from dataclasses import replace
from fractions import Fraction
from functools import cache

import sympy

from proofs_checks.examples import ranging
from proofs_checks.quantities import GUARANTEE, best, place, total
from proofs_checks.vocabulary import Excuse, Family, Steps, at_least, claim, equal, exp, guarantee
from proofs_checks.vocabulary.symbolic import rational, tends_to
from reference import algorithms, lp, optimum, policies, process
from reference.errors import afford
from reference.model import Instance, Option
from reference.policies import Starts
from reference.process import State

ANY_OPTIMAL = Family(x="optimal")
LONG_SERVICES = replace(ANY_OPTIMAL, strict=True, search_options=3)
OF_THE_LP = "(1 - 1/e)/2 of the LP"


@claim(
    "algorithm1-true-ratio",
    ANY_OPTIMAL,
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
    value, sides = (
        algorithms.algorithm1(instance, x).value,
        ("Algorithm 1", "1 - 1/sqrt(e) of the LP"),
    )
    yield from guarantee(value, 1 - exp(Fraction(-1, 2)), policies.earned(instance, x), sides)


@claim(
    "algorithm1-better-guarantee",
    Family(x="feasible", search_service=4),
    uses="key-lemma-repaired",
    ratio="algorithm1/lp",
    paper="beyond the paper",
    ours=True,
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
    run = algorithms.algorithm1(instance, x)
    for (j, t), offer in run.offers.items():
        used = lp.usage(instance, {(i, s): a for (i, s), a in x.items() if s < t}, j)
        floor = (1 - used / 2) * sum(a for (_, s), a in x.items() if s == t)
        yield at_least(offer.f, floor, place(instance, j, t), sides=("f", "(1 - u/2) X"))
    sides = ("Algorithm 1", "0.36 of the value of x")
    yield from guarantee(run.value, Fraction(9, 25), policies.earned(instance, x), sides)


@claim(
    "conset-guarantee",
    LONG_SERVICES,
    expect="false",
    ratio="conset/lp",
    paper="Section 5.3",
    kind="question",
    ours=True,
)
def conset_guarantee(instance: Instance, x: Starts) -> Steps:
    r"""ConSet earns (1 - 1/e)/2 of the LP.

    The paper asks whether this heuristic has a guarantee, and does not claim one.

    Looks right: It rounds the same $x$ as Algorithm 1, with larger coins, and does well in the
    tables.

    Goes wrong: ConSet has no constant guarantee. It starts a cheap, long job almost surely, where
    the LP keeps a sliver of every step for a dear, short one. With $(v, S, E) = (L, 1, L + 1)$ and
    $(1, L, 2)$, the LP has one optimum, and the ratio is about $3/L$.

    Repair: Halve the coins and attenuate them: see `attenuated-exactly-half`.

    Caveat: The stored witness chooses one of several optimal $x$. The family of
    `heuristics-no-constant` needs no choice.
    """
    value = algorithms.conset(instance, x).value
    yield from guarantee(value, GUARANTEE, policies.earned(instance, x), ("ConSet", OF_THE_LP))


@claim(
    "safe-guarantee",
    LONG_SERVICES,
    expect="false",
    ratio="safe/lp",
    paper="Section 5.3",
    kind="question",
    ours=True,
)
def safe_guarantee(instance: Instance, x: Starts) -> Steps:
    r"""Safe earns (1 - 1/e)/2 of the LP.

    The paper asks whether this heuristic has a guarantee, and does not claim one. Safe draws an
    available option in proportion to $x$; here it waits if those $x$ are all 0.

    Looks right: It follows $x$, and is the best of the LP's policies in the tables.

    Goes wrong: Safe has no constant guarantee. On the family of `conset-guarantee` it starts the
    long job with probability $1 - 1/L$, and its ratio is about $2/L$.

    Repair: Halve the coins and attenuate them: see `attenuated-exactly-half`.

    Caveat: The paper says that Safe starts a job whenever the DM is free, and ours may wait. The
    stored witness holds on both readings (`safe-guarantee-never-waiting`), on one of several
    optimal $x$.
    """
    value = safe_value(instance, x)
    yield from guarantee(value, GUARANTEE, policies.earned(instance, x), ("Safe", OF_THE_LP))
    bound = GUARANTEE * policies.earned(instance, x)
    if value < bound <= safe_never_waiting(instance, x):
        yield Excuse("Safe would meet the bound if it never waited")


@claim(
    "safe-guarantee-never-waiting",
    LONG_SERVICES,
    expect="false",
    paper="Section 5.3, with Safe as in Section 5.1",
    kind="question",
    ours=True,
)
def safe_guarantee_never_waiting(instance: Instance, x: Starts) -> Steps:
    r"""Safe earns (1 - 1/e)/2 of the LP if it never waits.

    The paper says that Safe starts a job whenever the DM is free, but not which one if every
    available $x$ is 0. Here it then makes the best choice that there is.

    Looks right: It wastes no step, and picks up what $x$ has left behind.

    Goes wrong: Never waiting does not save Safe. When the long job ends, the dear one has almost
    surely expired.

    Caveat: The stored witness chooses one of several optimal $x$. The family of
    `heuristics-no-constant` needs no choice.

    Repair: Halve the coins and attenuate them: see `attenuated-exactly-half`.
    """
    value, sides = safe_never_waiting(instance, x), ("Safe without waiting", OF_THE_LP)
    yield from guarantee(value, GUARANTEE, policies.earned(instance, x), sides)


def safe_never_waiting(instance: Instance, x: Starts) -> Fraction:
    """The most that Safe can earn if it starts some option wherever ours would wait."""

    @cache
    def value(state: State) -> Fraction:
        def start(j: int) -> Fraction:
            later = total(p * value(after) for after, p in process.outcomes(instance, state, j))
            return instance.reward(j, state.time) + later

        shares = {j: x[j, state.time] for j in state.remaining if (j, state.time) in x}
        if not shares:
            return max(map(start, state.remaining), default=Fraction(0))
        return total(share * start(j) for j, share in shares.items()) / sum(shares.values())

    afford(optimum.steps(instance, idle=False), process.MOST_STEPS, "Safe without waiting")
    return value(process.start(instance))


def safe_value(instance: Instance, x: Starts) -> Fraction:
    last = max((t for _, t in x), default=0)
    return policies.value(instance, algorithms.safe(x), horizon=last, last_start=last)


@claim(
    "heuristics-no-constant",
    ranging(length=range(2, 11)),
    paper="Section 5.3",
    kind="example",
    ours=True,
)
def heuristics_no_constant(length: int) -> Steps:
    r"""Neither Safe nor ConSet earns any constant share of the optimum.

    Take $(v, S, E) = (L, 1, L + 1)$ and $(1, L, 2)$. The optimum is $L$ and the LP is
    $L + 1 - 1/L$. Safe earns $2 - 1/L$, whether or not it may wait, and ConSet $(1 - 1/L)^2$ more.
    """
    instance = Instance([Option(length, 1, length + 1), Option(1, length, 2)])
    solution, size = lp.lp(instance), sympy.Symbol("L", positive=True)
    safe = 2 - 1 / size
    conset = safe + (1 - 1 / size) ** 2
    for name, value, formula in (
        ("the optimum", best(instance), size),
        ("the LP", solution.value, size + 1 - 1 / size),
        ("Safe", safe_value(instance, solution.x), safe),
        ("Safe without waiting", safe_never_waiting(instance, solution.x), safe),
        ("ConSet", algorithms.conset(instance, solution.x).value, conset),
    ):
        closed = rational(formula, {size: length})
        yield equal(value, closed, sides=(name, "its closed form")).on(instance, solution.x)
    yield tends_to(safe / size, size, sympy.oo, 0, "Safe over the optimum")
    yield tends_to(conset / size, size, sympy.oo, 0, "ConSet over the optimum")
