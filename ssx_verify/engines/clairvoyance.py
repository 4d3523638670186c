"""The clairvoyant optimum, with identical options counted and each outcome solved by a sweep."""

from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations_with_replacement, product
from math import comb, factorial, prod

from reference import optimum
from reference.distribution import ZERO
from reference.model import Instance, Option
from reference.support import limits, work
from reference.support.errors import afford
from ssx_verify.engines import routes
from ssx_verify.engines.merged_lp import identical_options

MOST_OUTCOMES = 200_000
STAND_IN = "the clairvoyant optimum with identical options counted"
_JOB = "The clairvoyant optimum"

Drawn = tuple[list[Option], Fraction]  # options whose times are known, and the chance of that


def clairvoyant(instance: Instance) -> Fraction:
    return routes.by_reference_or(
        lambda: optimum.clairvoyant(instance), lambda: _by_counting(instance), STAND_IN
    )


def _by_counting(instance: Instance) -> Fraction:
    options = instance.options
    late = max(o.last_change for o in options) + len(options) * instance.longest_service
    classes = [(options[members[0]], len(members)) for members in identical_options(instance)]
    count = prod(comb(limits.realisations(o, late) + k - 1, k) for o, k in classes)
    afford(count, MOST_OUTCOMES, _JOB, "outcomes")
    digits = limits.cost_of_digits(instance, late)
    afford(late * len(classes) * digits, MOST_OUTCOMES * 50, _JOB)
    work.spend(late * len(classes) * digits + count * (len(options) + digits))
    # With nothing left to learn, only a release or a change of value is worth a wait.
    waits, total = any(option.last_change > 1 for option in options), ZERO
    for draw in product(*(list(_outcomes(option, copies, late)) for option, copies in classes)):
        drawn = [option for copies, _ in draw for option in copies]
        known = Instance(drawn, instance.capacity, decision_makers=instance.decision_makers)
        best = Fraction(routes.to_optimum(known, waits, exact=True)())
        total += prod(chance for _, chance in draw) * best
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
