"""Section 3.3: how far Algorithm 1, and any policy, can fall short of the LP."""

import sympy
from sympy import exp, oo

import ssx_verify as ssx
from proofs_checks import examples
from proofs_checks.common import HALF, PLOTTED_SIZES, is_true, over_parameters
from reference import lp
from ssx_verify import at_least, claim, equal
from ssx_verify.claims import DECIDED, Ratio, Steps
from ssx_verify.claims.symbolic import number, rational, tends_to
from ssx_verify.compute.literal import earned

N, M, C = sympy.symbols("n m c", positive=True)
ALGORITHM1_TIGHT = 1 - (1 - 1 / (2 * N)) ** N
GAP_OPTIMUM = 1 + (1 - (1 - 1 / C) ** (C - 1)) + (M - 1) * (1 - (1 - 1 / C) ** C)  # c = n/m


@claim(
    "algorithm1-tight-example",
    over_parameters(n=range(1, 21)),
    uses="algorithm1-tight-limit",
    paper="Lemma 3.6",
    kind="example",
    formal="algorithm1_tight_example algorithm1_tight_limit",
)
def algorithm1_tight_example(n: int) -> Steps:
    r"""On $n$ identical options, Algorithm 1 can earn as little as $1 - 1/\sqrt{e}$ of the LP, in
    the limit.

    On the instance of Lemma 3.6 the LP's value is 1, and $x_{j,1} = 1/n$ is optimal. With this $x$,
    Algorithm 1 earns $1 - (1 - 1/(2n))^n$.

    Note: The value approaches $1 - 1/\sqrt{e} \approx 0.393$ from above, so the lemma's bound holds
    in the limit only. It also needs this $x$: on an optimal vertex of the LP, which a simplex
    solver returns, Algorithm 1 earns $1/2$.
    """
    instance, x = examples.algorithm1_tight(n)
    value, formula = ssx.algorithm1(instance, x), rational(ALGORITHM1_TIGHT, {N: n})
    yield equal(value, formula, sides=("Algorithm 1", "the formula")).on(instance, x)
    solution = ssx.lp(instance)
    yield equal(solution.value, 1, sides=("the LP", "its stated value")).on(instance)
    yield is_true(lp.is_optimal(instance, x), "x is optimal").on(instance, x)
    on_vertex, sides = ssx.algorithm1(instance), ("Algorithm 1 on a vertex", "a half")
    yield equal(on_vertex, HALF, sides=sides).on(instance, solution.x)
    limit = number(1 - exp(-sympy.S.Half))
    yield at_least(value, limit, sides=("Algorithm 1", "its limit")).on(instance, x)


@claim(
    "algorithm1-tight-limit",
    DECIDED,
    paper="Lemma 3.6",
    kind="example",
    formal="algorithm1_tight_limit",
)
def algorithm1_tight_limit() -> Steps:
    r"""The value of Algorithm 1 in Lemma 3.6 tends to $1 - 1/\sqrt{e}$."""
    limit = 1 - exp(-sympy.S.Half)
    yield tends_to(ALGORITHM1_TIGHT, N, oo, limit, "Lemma 3.6")
    yield from (Ratio(rational(ALGORITHM1_TIGHT, {N: n}), number(limit), n) for n in PLOTTED_SIZES)


@claim(
    "lp-gap-example",
    over_parameters(types=range(1, 4), copies=range(2, 4)),
    uses="lp-gap-limit",
    paper="Lemma 3.7",
    kind="example",
    formal="lp_gap_example lp_gap_limit",
)
def lp_gap_example(types: int, copies: int) -> Steps:
    """The optimum can be as little as $1 - 1/e$ of the LP, in the limit.

    The instance of Lemma 3.7 has $m$ types of $c = n/m$ options each. The lemma's $x$ is feasible
    and has value $m$. The optimum, with or without waiting, is
    $2 - (1 - 1/c)^{c - 1} + (m - 1)(1 - (1 - 1/c)^c)$.

    Note: The integrality gap is in fact wider: on two options the optimum can approach half of the
    LP (`lp-gap-half`).
    """
    instance, x = examples.lp_gap(types, copies)
    formula = rational(GAP_OPTIMUM, {M: types, C: copies})
    for value in (ssx.optimum(instance), ssx.optimum(instance, idle=True)):
        yield equal(value, formula, sides=("the optimum", "the closed form")).on(instance)
    yield is_true(lp.is_feasible(instance, x), "x is feasible").on(instance, x)
    yield equal(earned(instance, x), types, sides=("the value of x", "m")).on(instance, x)


@claim("lp-gap-limit", DECIDED, paper="Lemma 3.7", kind="example", formal="lp_gap_limit")
def lp_gap_limit() -> Steps:
    """The optimum in Lemma 3.7, divided by $m$, tends to $1 - 1/e$."""
    inner = 1 + M * (1 - exp(-1))
    yield tends_to(GAP_OPTIMUM, C, oo, inner, "many options of each type")
    yield tends_to(inner / M, M, oo, 1 - exp(-1), "then many types")
    for k in PLOTTED_SIZES[1:]:
        yield Ratio(rational(GAP_OPTIMUM / M, {M: k, C: k}), number(1 - exp(-1)), k)
