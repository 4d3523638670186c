"""This project's own results: Safe and ConSet, which Section 5.3 leaves open, have no guarantee."""

from fractions import Fraction
from functools import cache

import sympy

from proofs_checks.common import GUARANTEE, over_parameters, printed_optimum
from proofs_checks.vocabulary import Excuse, Family, Steps, claim, equal, guarantee
from proofs_checks.vocabulary.symbolic import rational, tends_to
from reference import lp, policies, process
from reference.model import Instance, Option, Starts
from reference.process import State
from reference.rounding import (
    CONSET,
)
from reference.support import limits
from reference.support.merged_run import summarise
from reference.support.rationals import total

LONG_SERVICES = Family(x="optimal", strict=True, search_options=3)
OF_THE_LP = "(1 - 1/e)/2 of the LP"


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
    the LP keeps a small share of every step for a valuable, short one. With $(v, S, E) = (L, 1, L +
    1)$ and $(1, L, 2)$, the LP has one optimum, and the ratio is about $3/L$.

    Repair: Halve the coins and attenuate them: see `attenuated-exactly-half`.

    Caveat: The stored witness chooses one of several optimal $x$. The family of
    `heuristics-no-constant` needs no choice.
    """
    value = summarise(instance, x, CONSET).value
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
    value = policies.value(instance, policies.safe(x))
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

    Goes wrong: Never waiting does not save Safe. When the long job ends, the valuable one has
    almost surely expired.

    Caveat: The stored witness chooses one of several optimal $x$. The family of
    `heuristics-no-constant` needs no choice.

    Repair: Halve the coins and attenuate them: see `attenuated-exactly-half`.
    """
    value = safe_never_waiting(instance, x)
    sides = ("Safe without waiting", OF_THE_LP)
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

    limits.afford_recursion(instance)
    return value(process.start(instance))


@claim(
    "heuristics-no-constant",
    over_parameters(length=range(2, 11)),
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
        ("the optimum", printed_optimum(instance), size),
        ("the LP", solution.value, size + 1 - 1 / size),
        ("Safe", policies.value(instance, policies.safe(solution.x)), safe),
        ("Safe without waiting", safe_never_waiting(instance, solution.x), safe),
        ("ConSet", summarise(instance, solution.x, CONSET).value, conset),
    ):
        closed = rational(formula, {size: length})
        yield equal(value, closed, sides=(name, "its closed form")).on(instance, solution.x)
    yield tends_to(safe / size, size, sympy.oo, 0, "Safe over the optimum")
    yield tends_to(conset / size, size, sympy.oo, 0, "ConSet over the optimum")
