"""This project's own results: Safe and ConSet, which Section 5.3 leaves open, have no guarantee."""

from fractions import Fraction
from functools import cache

import sympy

import ssx_verify as ssx
from proofs_checks.common import GUARANTEE, over_parameters
from reference import policies, process
from reference.distribution import total
from reference.model import Starts
from reference.process import State
from ssx_verify import Family, Instance, Option, claim, equal
from ssx_verify.claims import Excuse, Steps, guarantee
from ssx_verify.claims.symbolic import rational, tends_to
from ssx_verify.compute import limits
from ssx_verify.compute.literal import earned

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
    """ConSet earns $(1 - 1/e)/2$ of the LP.

    Section 5.3 leaves open whether this heuristic has a guarantee, and does not claim one.

    Looks right: It rounds the same $x$ as Algorithm 1, without the factor $1/2$, and does well in
    the tables.

    Goes wrong: Section 5.3 asks for a guarantee for ConSet, but it has no constant one. For two
    options with $(v, S, E) = (L, 1, L + 1)$ and $(1, L, 2)$, the LP's only optimal solution gives
    the long one $x = 1 - 1/L$ at time 1. So ConSet almost surely selects the long option, the
    valuable one expires meanwhile, and the ratio is about $3/L$.

    Repair: Use instead Algorithm 1, or our attenuated policy, which selects $j$ at $t$ with
    probability exactly $x_{j,t} / 2$ and so earns half of the LP.
    """
    value = ssx.value(instance, "conset", x=x)
    yield from guarantee(value, GUARANTEE, earned(instance, x), ("ConSet", OF_THE_LP))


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
    """Safe earns $(1 - 1/e)/2$ of the LP.

    Section 5.3 leaves open whether this heuristic has a guarantee, and does not claim one. Safe
    selects an available option with probability proportional to $x_{j,t}$. Here it waits if these
    are all 0.

    Looks right: It follows $x$, and is the best of the LP-based policies in the tables.

    Goes wrong: Section 5.3 asks for a guarantee for Safe, but it has no constant one. Take two
    options with $(v, S, E) = (L, 1, L + 1)$ and $(1, L, 2)$. Safe selects the long option first
    with probability $1 - 1/L$, the valuable one expires meanwhile, and the ratio is about $2/L$.

    Repair: Use instead Algorithm 1, or our attenuated policy, which selects $j$ at $t$ with
    probability exactly $x_{j,t} / 2$ and so earns half of the LP.

    Caveat: The paper says that Safe selects an option whenever the DM is free, and ours may wait.
    Our counterexample holds on both readings.
    """
    value = ssx.value(instance, "safe", x=x)
    yield from guarantee(value, GUARANTEE, earned(instance, x), ("Safe", OF_THE_LP))
    bound = GUARANTEE * earned(instance, x)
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
    """Safe earns $(1 - 1/e)/2$ of the LP if it never waits.

    Section 5.1 says that Safe selects an option whenever the DM is free, but not which one if
    $x_{j,t} = 0$ for every available $j$. Here it then makes the best possible choice. The paper
    claims no guarantee for Safe.

    Looks right: It wastes no step, and collects options that $x$ would leave unselected.

    Goes wrong: Safe has no constant guarantee even if it never waits. It most often selects a long
    option of little value first, and by the end of that evaluation the valuable option has almost
    surely expired.

    Repair: Use instead Algorithm 1, or our attenuated policy, which selects $j$ at $t$ with
    probability exactly $x_{j,t} / 2$ and so earns half of the LP.
    """
    value = safe_never_waiting(instance, x)
    sides = ("Safe without waiting", OF_THE_LP)
    yield from guarantee(value, GUARANTEE, earned(instance, x), sides)


def safe_never_waiting(instance: Instance, x: Starts) -> Fraction:
    """The most that Safe can earn if it starts some option wherever ours would wait."""

    safe = policies.safe(x)

    def without_waiting(_: Instance, time: int, available: tuple[int, ...]) -> dict[int, Fraction]:
        if isinstance(drawn := safe(instance, time, available), dict):
            return drawn
        return {max(available, key=lambda j: worth(State(time, available), j)): Fraction(1)}

    @cache
    def worth(state: State, option: int) -> Fraction:
        later = (
            chance * share * worth(after, j)
            for after, chance in process.outcomes(instance, state, option)
            if after.remaining
            for j, share in without_waiting(instance, after.time, after.remaining).items()
        )
        return instance.reward(option, state.time) + total(later)

    limits.afford_recursion(instance)
    return ssx.value(instance, without_waiting)


@claim(
    "heuristics-no-constant",
    over_parameters(length=range(2, 11)),
    paper="Section 5.3",
    kind="example",
    ours=True,
    formal="heuristics_no_constant",
)
def heuristics_no_constant(length: int) -> Steps:
    """Neither Safe nor ConSet earns any constant fraction of the optimum.

    Take two options with $(v, S, E) = (L, 1, L + 1)$ and $(1, L, 2)$. The optimum is $L$, and the
    LP's value is $L + 1 - 1/L$. Safe earns $2 - 1/L$, whether or not it may wait, and ConSet earns
    $(1 - 1/L)^2$ more than Safe.
    """
    instance = Instance([Option(length, 1, length + 1), Option(1, length, 2)])
    solution, size = ssx.lp(instance), sympy.Symbol("L", positive=True)
    safe = 2 - 1 / size
    conset = safe + (1 - 1 / size) ** 2
    for name, value, formula in (
        ("the optimum", ssx.optimum(instance), size),
        ("the LP", solution.value, size + 1 - 1 / size),
        ("Safe", ssx.value(instance, "safe", x=solution.x), safe),
        ("Safe without waiting", safe_never_waiting(instance, solution.x), safe),
        ("ConSet", ssx.value(instance, "conset", x=solution.x), conset),
    ):
        closed = rational(formula, {size: length})
        yield equal(value, closed, sides=(name, "its closed form")).on(instance, solution.x)
    yield tends_to(safe / size, size, sympy.oo, 0, "Safe over the optimum")
    yield tends_to(conset / size, size, sympy.oo, 0, "ConSet over the optimum")
