"""The clairvoyant optimum, with identical options counted."""

from collections import Counter
from collections.abc import Callable, Iterator
from fractions import Fraction
from itertools import combinations_with_replacement, product
from math import comb, factorial, prod

from reference import optimum
from reference.distribution import ZERO
from reference.work import spend
from ssx_verify.compute import limits
from ssx_verify.compute.engines.plan import identical
from ssx_verify.model.instance import Instance, Option
from ssx_verify.model.work import afford

MOST_OUTCOMES = 200_000
_JOB = "The clairvoyant optimum"

Drawn = tuple[list[Option], Fraction]  # options whose times are known, and the chance of that


def by_counting(instance: Instance, best: Callable[[Instance, bool], Fraction]) -> Fraction:
    """`best` gives the optimum of one outcome, without or with waiting."""
    options, late = instance.options, optimum.too_late(instance)
    classes = [(options[members[0]], len(members)) for members in identical(options)]
    count = prod(comb(limits.realisations(o, late) + k - 1, k) for o, k in classes)
    afford(count, MOST_OUTCOMES, _JOB, "outcomes")
    digits = limits.cost_of_digits(instance, late)
    afford(late * len(classes) * digits, MOST_OUTCOMES * 50, _JOB)
    spend(late * len(classes) * digits + count * (len(options) + digits))
    total = ZERO
    for draw in product(*(list(_outcomes(option, copies, late)) for option, copies in classes)):
        known = instance.replace(options=[option for copies, _ in draw for option in copies])
        total += prod(chance for _, chance in draw) * best(known, optimum.waiting_can_help(known))
    return total


def _outcomes(option: Option, copies: int, late: int) -> Iterator[Drawn]:
    """What the copies may turn out to be, in any order."""
    single = optimum.realisations(option, late)
    for drawn in combinations_with_replacement(range(len(single)), copies):
        orders = factorial(copies) // prod(map(factorial, Counter(drawn).values()))
        yield (
            [single[k][0] for k in drawn],
            orders * prod((single[k][1] for k in drawn), start=Fraction(1)),
        )
