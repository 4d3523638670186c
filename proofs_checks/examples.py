"""The examples that show what cannot be improved: Section 1.2, Section 3.3 and Appendix A."""

from fractions import Fraction

import sympy
from sympy import exp, oo

from proofs_checks.quantities import HALF, best, best_idle, fractions
from proofs_checks.vocabulary import DECIDED, Family, Ratio, Steps, at_least, at_most, claim, equal
from proofs_checks.vocabulary.symbolic import identity, number, rational, tends_to
from reference import examples, lp, optimum, policies
from reference.algorithms import algorithm1

EPS = fractions("1/2 1 1/3 1/10 1/100 1/1000000")
ALONG = (1, 2, 3, 5, 10, 20, 50, 100)

N, M, C, E = sympy.symbols("n m c epsilon", positive=True)
GREEDY_TIGHT = (1 + E) / (2 + E)
ALGORITHM1_TIGHT = 1 - (1 - 1 / (2 * N)) ** N
GAP_OPTIMUM = 1 + (1 - (1 - 1 / C) ** (C - 1)) + (M - 1) * (1 - (1 - 1 / C) ** C)  # c = n/m


def ranging(**parameters: tuple[Fraction, ...] | range) -> Family:
    return Family(instance=False, parameters=parameters)


@claim(
    "greedy-iid-tight",
    ranging(eps=EPS),
    uses="greedy-iid-tight-limit",
    paper="Example 1.1",
    kind="example",
)
def greedy_iid_tight(eps: Fraction) -> Steps:
    r"""Two options hold greedy to half of the optimum, in the limit.

    On Example 1.1 the ratio of greedy to the optimum is $(1 + \epsilon) / (2 + \epsilon)$.
    """
    instance = examples.greedy_iid(eps)
    for value in (best(instance), best_idle(instance)):
        ratio, formula = (
            policies.value(instance, policies.greedy) / value,
            rational(GREEDY_TIGHT, {E: eps}),
        )
        yield equal(ratio, formula, sides=("greedy/optimum", "(1 + eps)/(2 + eps)")).on(instance)


@claim("greedy-iid-tight-limit", DECIDED, paper="Example 1.1", kind="example")
def greedy_iid_tight_limit() -> Steps:
    """The ratio of Example 1.1 tends to 1/2."""
    yield tends_to(GREEDY_TIGHT, E, 0, sympy.Rational(1, 2), "Example 1.1")
    yield from (Ratio(rational(GREEDY_TIGHT, {E: Fraction(1, k)}), HALF, k) for k in ALONG)


@claim(
    "greedy-by-value-example",
    ranging(n=range(2, 8), eps=EPS[::2]),
    uses="greedy-examples-limit",
    paper="Example 1.2",
    kind="example",
)
def greedy_by_value_example(n: int, eps: Fraction) -> Steps:
    r"""Without i.i.d. service, greedy by value can lose a factor n.

    On Example 1.2 it earns $1 + \epsilon$, and the optimum is $n + \epsilon$.
    """
    instance = examples.greedy_by_value(n, eps)
    yield equal(best(instance), n + eps, sides=("the optimum", "n + eps")).on(instance)
    yield equal(policies.value(instance, policies.greedy), 1 + eps, sides=("greedy", "1 + eps")).on(
        instance
    )


@claim(
    "greedy-by-ratio-example",
    ranging(k=range(2, 21), eps=EPS[::2]),
    uses="greedy-examples-limit",
    paper="Example 1.3",
    kind="example",
)
def greedy_by_ratio_example(k: int, eps: Fraction) -> Steps:
    r"""Greedy by value per unit of service can lose any factor.

    On Example 1.3 it earns $1 + \epsilon$, and the optimum is $K + 1 + \epsilon$.
    """
    instance = examples.greedy_by_ratio(k, eps)
    value = policies.value(instance, policies.greedy_by_ratio)
    yield equal(best(instance), k + 1 + eps, sides=("the optimum", "K + 1 + eps")).on(instance)
    yield equal(value, 1 + eps, sides=("greedy by ratio", "1 + eps")).on(instance)


@claim("greedy-examples-limit", DECIDED, paper="Examples 1.2 and 1.3", kind="example")
def greedy_examples_limit() -> Steps:
    """The ratios of Examples 1.2 and 1.3 tend to 0."""
    yield tends_to((1 + E) / (N + E), N, oo, 0, "Example 1.2")
    yield tends_to((1 + E) / (N + 1 + E), N, oo, 0, "Example 1.3, with n for K")


@claim(
    "algorithm1-tight-example",
    ranging(n=range(1, 21)),
    uses="algorithm1-tight-limit",
    paper="Lemma 3.6",
    kind="example",
)
def algorithm1_tight_example(n: int) -> Steps:
    r"""On n identical options, Algorithm 1 can earn as little as 0.393 of the LP, in the limit.

    The LP is 1, and $x_{j,1} = 1/n$ is optimal. On it Algorithm 1 earns $1 - (1 - 1/(2n))^n$.

    Note: The value approaches $1 - 1/\sqrt{e}$ from above, so the lemma's bound holds in the limit
    only. It also needs this $x$: on a vertex, which a simplex solver returns, the value is 1/2.
    """
    instance, x = examples.algorithm1_tight(n)
    value, solution = algorithm1(instance, x).value, lp.lp(instance)
    yield equal(value, rational(ALGORITHM1_TIGHT, {N: n}), sides=("Algorithm 1", "the formula")).on(
        instance, x
    )
    yield equal(solution.value, 1, sides=("the LP", "its stated value")).on(instance)
    yield equal(int(lp.is_optimal(instance, x)), 1, sides=("whether x is optimal", "yes")).on(
        instance, x
    )
    on_vertex = algorithm1(instance, solution.x).value
    yield equal(on_vertex, HALF, sides=("Algorithm 1 on a vertex", "a half")).on(
        instance, solution.x
    )
    yield at_least(value, number(1 - exp(-sympy.S.Half)), sides=("Algorithm 1", "its limit")).on(
        instance, x
    )


@claim("algorithm1-tight-limit", DECIDED, paper="Lemma 3.6", kind="example")
def algorithm1_tight_limit() -> Steps:
    """The value in Lemma 3.6 tends to 1 - 1/sqrt(e)."""
    limit = 1 - exp(-sympy.S.Half)
    yield tends_to(ALGORITHM1_TIGHT, N, oo, limit, "Lemma 3.6")
    yield from (Ratio(rational(ALGORITHM1_TIGHT, {N: n}), number(limit), n) for n in ALONG)


@claim(
    "lp-gap-example",
    ranging(types=range(1, 4), copies=range(2, 4)),
    uses="lp-gap-limit",
    paper="Lemma 3.7",
    kind="example",
)
def lp_gap_example(types: int, copies: int) -> Steps:
    r"""The optimum can be as little as 1 - 1/e of the LP, in the limit.

    With $m$ types of $c = n/m$ options each, the lemma's $x$ is feasible and has value $m$, and the
    optimum, with or without waiting, is $2 - (1 - 1/c)^{c - 1} + (m - 1)(1 - (1 - 1/c)^c)$.

    Note: The gap is in fact wider: see `lp-gap-half`.
    """
    instance, x = examples.lp_gap(types, copies)
    formula = rational(GAP_OPTIMUM, {M: types, C: copies})
    for value in (best(instance), best_idle(instance)):
        yield equal(value, formula, sides=("the optimum", "the closed form")).on(instance)
    yield equal(int(lp.is_feasible(instance, x)), 1, sides=("whether x is feasible", "yes")).on(
        instance, x
    )
    yield equal(policies.earned(instance, x), types, sides=("the value of x", "m")).on(instance, x)


@claim("lp-gap-limit", DECIDED, paper="Lemma 3.7", kind="example")
def lp_gap_limit() -> Steps:
    """The closed form of Lemma 3.7, over m, tends to 1 - 1/e."""
    inner = 1 + M * (1 - exp(-1))
    yield tends_to(GAP_OPTIMUM, C, oo, inner, "many options of each type")
    yield tends_to(inner / M, M, oo, 1 - exp(-1), "then many types")
    for k in ALONG[1:]:
        yield Ratio(rational(GAP_OPTIMUM / M, {M: k, C: k}), number(1 - exp(-1)), k)


@claim(
    "clairvoyant-gap",
    ranging(n=range(2, 6)),
    uses="clairvoyant-gap-limit",
    paper="Example A.1",
    kind="example",
)
def clairvoyant_gap(n: int) -> Steps:
    r"""A DM that knows the future can earn n/4 times as much as one that does not.

    On Example A.1 with $n \geq 2$, the online optimum is $2 - 2^{2 - n} \leq 2$, and the
    clairvoyant one is at least $n/2$.
    """
    instance = examples.clairvoyant_gap(n)
    online, knowing = best_idle(instance), optimum.clairvoyant(instance)
    yield equal(online, 2 - Fraction(4, 2**n), sides=("the optimum", "2 - 2^(2 - n)")).on(instance)
    yield at_most(online, 2, sides=("the optimum", "its bound")).on(instance)
    yield at_least(knowing, Fraction(n, 2), sides=("the clairvoyant optimum", "n/2")).on(instance)


@claim("clairvoyant-gap-limit", DECIDED, paper="Example A.1", kind="example")
def clairvoyant_gap_limit() -> Steps:
    """In Example A.1 the online value sums to less than 2, and the ratio falls like 1/n."""
    k, n = sympy.symbols("k n", integer=True, positive=True)
    online = 2 - 2 ** (2 - n)
    yield identity(
        sympy.Sum(2 ** (1 - k), (k, 1, n - 1)), online, "start k needs k - 1 short services"
    )
    yield tends_to(n * online / (n / 2), n, oo, 4, "n times the ratio")
