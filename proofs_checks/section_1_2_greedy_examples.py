"""Section 1.2: the examples on which greedy policies do badly."""

from fractions import Fraction

import sympy
from sympy import oo

import ssx_verify as ssx
from proofs_checks import examples
from proofs_checks.common import HALF, PLOTTED_SIZES, fractions, over_parameters
from ssx_verify import claim, equal
from ssx_verify.claims import DECIDED, Ratio, Steps
from ssx_verify.claims.symbolic import rational, tends_to

N, E = sympy.symbols("n epsilon", positive=True)
EPS = fractions("1/2 1 1/3 1/10 1/100 1/1000000")
FEWER_EPS = fractions("1/2 1/3 1/100")
GREEDY_TIGHT = (1 + E) / (2 + E)


@claim(
    "greedy-iid-tight",
    over_parameters(eps=EPS),
    uses="greedy-iid-tight-limit",
    paper="Example 1.1",
    kind="example",
    formal="greedy_iid_tight greedy_iid_tight_limit",
)
def greedy_iid_tight(eps: Fraction) -> Steps:
    r"""On two options, greedy can earn as little as half of the optimum, in the limit.

    On Example 1.1 the ratio of greedy's value to the optimum is $(1 + \epsilon) / (2 + \epsilon)$.
    """
    instance = examples.greedy_iid(eps)
    for value in (ssx.optimum(instance), ssx.optimum(instance, idle=True)):
        ratio = ssx.value(instance, "greedy") / value
        formula = rational(GREEDY_TIGHT, {E: eps})
        yield equal(ratio, formula, sides=("greedy/optimum", "(1 + eps)/(2 + eps)")).on(instance)


@claim(
    "greedy-iid-tight-limit",
    DECIDED,
    paper="Example 1.1",
    kind="example",
    formal="greedy_iid_tight_limit",
)
def greedy_iid_tight_limit() -> Steps:
    r"""The ratio in Example 1.1 tends to $1/2$ as $\epsilon$ tends to 0."""
    yield tends_to(GREEDY_TIGHT, E, 0, sympy.Rational(1, 2), "Example 1.1")
    yield from (Ratio(rational(GREEDY_TIGHT, {E: Fraction(1, k)}), HALF, k) for k in PLOTTED_SIZES)


@claim(
    "greedy-by-value-example",
    over_parameters(n=range(2, 8), eps=FEWER_EPS),
    uses="greedy-examples-limit",
    paper="Example 1.2",
    kind="example",
    formal="greedy_by_value_example greedy_examples_limit",
)
def greedy_by_value_example(n: int, eps: Fraction) -> Steps:
    r"""Without i.i.d. evaluation times, greedy by value can lose a factor of about $n$.

    On Example 1.2 it earns $1 + \epsilon$, and the optimum is $n + \epsilon$.
    """
    instance = examples.greedy_by_value(n, eps)
    yield equal(ssx.optimum(instance), n + eps, sides=("the optimum", "n + eps")).on(instance)
    value = ssx.value(instance, "greedy")
    yield equal(value, 1 + eps, sides=("greedy", "1 + eps")).on(instance)


@claim(
    "greedy-by-ratio-example",
    over_parameters(k=range(2, 21), eps=FEWER_EPS),
    uses="greedy-examples-limit",
    paper="Example 1.3",
    kind="example",
    formal="greedy_by_ratio_example greedy_examples_limit",
)
def greedy_by_ratio_example(k: int, eps: Fraction) -> Steps:
    r"""Greedy by the ratio of value to expected evaluation time can lose any factor.

    On Example 1.3 it earns $1 + \epsilon$, and the optimum is $K + 1 + \epsilon$.
    """
    instance = examples.greedy_by_ratio(k, eps)
    value = ssx.value(instance, "greedy_by_ratio")
    yield equal(ssx.optimum(instance), k + 1 + eps, sides=("the optimum", "K + 1 + eps")).on(
        instance
    )
    yield equal(value, 1 + eps, sides=("greedy by ratio", "1 + eps")).on(instance)


@claim(
    "greedy-examples-limit",
    DECIDED,
    paper="Examples 1.2 and 1.3",
    kind="example",
    formal="greedy_examples_limit",
)
def greedy_examples_limit() -> Steps:
    """In Examples 1.2 and 1.3, greedy's share of the optimum tends to 0 as $n$ and $K$ grow."""
    yield tends_to((1 + E) / (N + E), N, oo, 0, "Example 1.2")
    yield tends_to((1 + E) / (N + 1 + E), N, oo, 0, "Example 1.3, with n for K")
