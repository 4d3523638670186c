"""Appendix A: the reduction from knapsack, and the gap to a DM that knows the future."""

from fractions import Fraction

import sympy
from sympy import oo

import ssx_verify as ssx
from proofs_checks import examples, explanations
from proofs_checks.common import over_parameters
from reference.work import spend
from ssx_verify import Family, Instance, at_least, at_most, claim, equal
from ssx_verify.claims import DECIDED, Steps
from ssx_verify.claims.symbolic import identity, tends_to
from ssx_verify.model.listening import explained

ITEMS = Family(expiry="budget")


@explained(explanations.knapsack)
def best_knapsack(values: list[Fraction], sizes: list[int], budget: int) -> Fraction:
    best_of_size = {0: Fraction(0)}
    for value, size in zip(values, sizes, strict=True):
        spend(len(best_of_size))
        for used, packed in list(best_of_size.items()):
            if used + size <= budget:
                without = best_of_size.get(used + size, Fraction(0))
                best_of_size[used + size] = max(without, packed + value)
    return max(best_of_size.values())


def against_knapsack(instance: Instance, spare: int) -> Steps:
    """The optimum, against the best subset of items within the budget C - `spare`."""
    values = [o.value for o in instance.options]
    sizes = [o.service.last for o in instance.options]
    budget = sizes[0] + instance.options[0].expiry.last - 1
    reduced = ssx.optimum(examples.from_knapsack(values, sizes, budget))
    packed = best_knapsack(values, sizes, budget - spare)
    sides = ("the optimum", f"the best knapsack of size {budget - spare}")
    yield equal(reduced, packed, f"C = {budget}", sides=sides)


@claim("knapsack-reduction", ITEMS, expect="false", paper="Appendix A", kind="slip")
def knapsack_reduction(instance: Instance) -> Steps:
    """The instance that Appendix A builds from a knapsack with budget $C$ has the same optimum as
    that knapsack.

    For an item of cost $c_j$, Appendix A makes an option with $S_j = c_j$ that is unavailable at
    all times $t > C - c_j$. We take costs from 1 to $C - 1$.

    Looks right: An option can be selected exactly when its evaluation would end by time $C$.

    Goes wrong: The reduction from knapsack in Appendix A is off by one: it encodes the budget
    $C - 1$, and not $C$. Time starts at 1, so evaluations that end by time $C$ have a total length
    of at most $C - 1$.

    Repair: Keep option $j$ available up to and including time $C - c_j + 1$. The NP-hardness result
    is not affected.
    """
    yield from against_knapsack(instance, spare=0)


@claim(
    "knapsack-reduction-repaired",
    ITEMS,
    repairs="knapsack-reduction",
    paper="Appendix A, repaired",
    kind="step",
    formal="knapsack_reduction_repaired",
)
def knapsack_reduction_repaired(instance: Instance) -> Steps:
    """The instance of Appendix A has the same optimum as the knapsack with budget $C - 1$."""
    yield from against_knapsack(instance, spare=1)


@claim(
    "clairvoyant-gap",
    over_parameters(n=range(2, 6)),
    uses="clairvoyant-gap-limit",
    paper="Example A.1",
    kind="example",
    formal="clairvoyant_gap",
)
def clairvoyant_gap(n: int) -> Steps:
    r"""A clairvoyant DM can earn $n/4$ times as much as the best online policy.

    On Example A.1 with $n \geq 2$, the online optimum is $2 - 2^{2 - n} \leq 2$. A DM that knows
    all evaluation times in advance earns at least $n/2$.
    """
    instance = examples.clairvoyant_gap(n)
    online = ssx.optimum(instance, idle=True)
    knowing = ssx.value(instance, "clairvoyant")
    yield equal(online, 2 - Fraction(4, 2**n), sides=("the optimum", "2 - 2^(2 - n)")).on(instance)
    yield at_most(online, 2, sides=("the optimum", "its bound")).on(instance)
    yield at_least(knowing, Fraction(n, 2), sides=("the clairvoyant optimum", "n/2")).on(instance)


@claim("clairvoyant-gap-limit", DECIDED, paper="Example A.1", kind="example")
def clairvoyant_gap_limit() -> Steps:
    """In Example A.1 the online value is less than 2, and its ratio to $n/2$ falls like $1/n$."""
    k, n = sympy.symbols("k n", integer=True, positive=True)
    online = 2 - 2 ** (2 - n)
    yield identity(
        sympy.Sum(2 ** (1 - k), (k, 1, n - 1)), online, "selection k needs k - 1 short evaluations"
    )
    yield tends_to(n * online / (n / 2), n, oo, 4, "n times the ratio")
