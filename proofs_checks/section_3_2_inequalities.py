"""Section 3.2: the analytic steps of Lemma 3.4, decided for all values."""

from fractions import Fraction

import sympy
from sympy import exp

from proofs_checks.common import GUARANTEE
from ssx_verify import at_least, claim
from ssx_verify.claims import DECIDED, Steps
from ssx_verify.claims.symbolic import identity, no_less, tends_to

PROOF = "proof of Lemma 3.4"
x = sympy.Symbol("x", nonnegative=True)


@claim("one-plus-x-at-most-exp", DECIDED, paper=PROOF, kind="step")
def one_plus_x_at_most_exp() -> Steps:
    r"""$1 + x \leq e^x$ for all real $x$.

    The proof of Lemma 3.4 uses this to bound the probability that no option is considered.
    """
    yield no_less(exp(x), 1 + x, "x >= 0")
    yield no_less(exp(-x), 1 - x, "x >= 0, for the negative half")


@claim("saturation-decreasing", DECIDED, paper=PROOF, kind="step")
def saturation_decreasing() -> Steps:
    r"""The function $(1 - e^{-x}) / x$ decreases from 1, and equals $1 - 1/e$ at $x = 1$.

    So $(1 - e^{-\alpha}) / \alpha \geq 1 - 1/e$ for $0 < \alpha \leq 1$.
    """
    saturation = (1 - exp(-x)) / x
    yield identity(sympy.Derivative(saturation, x), -(exp(x) - 1 - x) * exp(-x) / x**2, "x > 0")
    yield no_less(exp(x) - 1 - x, 0, "the sign of that derivative")
    yield tends_to(saturation, x, 0, 1, "the left end")
    yield tends_to(saturation, x, 1, 1 - exp(-1), "the right end")


@claim("telescoping-sum", DECIDED, paper=PROOF, kind="step")
def telescoping_sum() -> Steps:
    r"""The probabilities of being the best option considered add up to the probability that any is
    considered.

    $\sum_{j \leq l} \alpha_j \prod_{i < j} (1 - \alpha_i) = 1 - \prod_{j \leq l} (1 - \alpha_j)$
    for every $l$. Also, with $v_j = \sum_{l \geq j} u_l$, the sums over $j$ and $l$ may be
    exchanged as in the proof of Lemma 3.4.

    Argument: By induction on $l$. Both sides are 0 at $l = 0$. With $P$ for the product so far, one
    more term takes $1 - P$ to $1 - P (1 - \alpha)$. The exchange is summation by parts: one more
    term adds the same amount to both orders of summation.
    """
    product, alpha, so_far, weight, v, u = sympy.symbols("P alpha A a v u")
    yield identity((1 - product) + alpha * product, 1 - product * (1 - alpha), "the inductive step")
    # Abel's summation: sum_{j<=l} a_j v_j = sum_{k<=l} u_k A_k + A_l v_{l+1}; v_l = u_l + v_{l+1}.
    before, after = so_far * (u + v), (so_far + weight) * u + (so_far + weight) * v
    yield identity(before + weight * (u + v), after, "the inductive step for the layers")


@claim("guarantee-constant", DECIDED, paper="Theorem 1.1", kind="step")
def guarantee_constant() -> Steps:
    """The constant $(1 - 1/e)/2$ of Theorem 3.2 is at least the 0.316 of Theorem 1.1."""
    yield at_least(GUARANTEE, Fraction("0.316"), sides=("(1 - 1/e)/2", "the printed constant"))
