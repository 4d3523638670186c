"""From a ratio to a family of instances, the ratio on it as a formula in k, and its limit.

`hunting` climbs among `patterns`. `closing` then takes one family: `guessing` finds a formula for
its exact values, and `proving` runs the recursion on a k that stands for all.
"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from typing import Any

from ssx_verify.claims.cases import Case
from ssx_verify.claims.claims import Claim
from ssx_verify.claims.family import Family
from ssx_verify.compute import policies
from ssx_verify.compute.values import feasible_x
from ssx_verify.finding.families.closing import closed
from ssx_verify.finding.families.hunting import Hunt
from ssx_verify.finding.families.members import Members
from ssx_verify.finding.families.patterns import NoMember, shared_evenly
from ssx_verify.finding.families.result import HardFamily
from ssx_verify.finding.families.tracing import traced
from ssx_verify.finding.lowest import Search
from ssx_verify.finding.ratios import Quotient, ratio_of
from ssx_verify.model.context import using
from ssx_verify.model.errors import InputError, LimitError
from ssx_verify.model.instance import Instance
from ssx_verify.model.rationals import quote
from ssx_verify.model.rounding import takes
from ssx_verify.model.work import afford

_OF_A_SMALL_K = (ValueError, ArithmeticError, LookupError, AssertionError)
MOST_BUILT = 10**6  # options


def hard_family(
    numerator: policies.Given | Claim,
    denominator: policies.Given | None = None,
    *,
    over: Family | None = None,
    effort: str | None = None,
    seconds: float | None = None,
    options: int | None = None,
    iid: bool = False,
    start: Any = (),
    seed: int = 0,
) -> HardFamily:
    """A family of instances on which the ratio is low, with its closed form and its limit.

    The ratio and the arguments are those of `search`. It runs at standard `effort` unless it is
    given `seconds`, and the number of options may grow with k unless `options` bounds it.
    """
    given = {"effort": effort, "seconds": seconds, "options": options, "iid": iid, "start": start}
    return hunted(ratio_of(numerator, denominator), over=over, seed=seed, **given)


def hunted(
    quotient: Quotient, report: Callable[[float], None] = lambda _: None, **given: Any
) -> HardFamily:
    if given["seconds"] is None:
        given["effort"] = given["effort"] or "standard"
    search = Search(quotient, **given)
    over = search.space.family
    if not over.instance:
        raise InputError(f"{quotient.name} takes no instance, so it has no family")
    if given["options"] is not None:
        over = replace(over, options=(over.bounds[0], over.most_searched))
    search.seconds /= 3  # the climbs get the rest
    return HardFamily(Hunt(search, over, report).run(), search.best)


def closed_form(
    family: Callable[[int], Any],
    numerator: policies.Given | Claim,
    denominator: policies.Given | None = None,
) -> HardFamily:
    """The ratio on your own family, as a formula in k, and its limit.

    `family(k)` gives an instance, or a pair (instance, x). A side that follows an x and is given
    none gets an optimal one that treats copies of an option alike.
    """
    if not takes(family, 1):
        raise InputError(f"expected a function from k to an instance, got {quote(family)}")
    quotient, (pattern, follows_from) = (
        ratio_of(numerator, denominator),
        traced(family) or (None, 1),
    )
    if quotient.usual_family.parameters or not quotient.usual_family.instance:
        raise InputError(f"{quotient.name} must take an instance, and no parameter")

    def made(k: int) -> tuple[Instance, Any]:
        if pattern and k > MOST_BUILT:
            count = sum(group.count(Fraction(max(k, follows_from))) for group in pattern.groups)
            afford(int(count), MOST_BUILT, "That member", "options")
        try:
            with using(in_claim=True):  # which refuses a rounded float, such as 1 / k
                member = family(k)
        except LimitError:
            raise
        except _OF_A_SMALL_K as error:
            raise NoMember(f"{type(error).__name__}: {error}") from None
        instance, x = member if isinstance(member, tuple) and len(member) == 2 else (member, None)
        if not isinstance(instance, Instance):
            raise InputError(f"at k = {k} the family gives {quote(member)}, which is no instance")
        return instance, x

    def case(k: int) -> Case:
        instance, x = made(k)
        if not quotient.uses_x:
            return Case(instance)
        if x is None:
            return Case(instance, shared_evenly(instance))
        try:
            return Case(instance, feasible_x(instance, x))
        except InputError as error:
            raise NoMember(str(error)) from None

    # A claim has premises. Two values have none, and a user's x need only be feasible.
    over = quotient.family()
    for k in range(10, 0, -1) if quotient.definitions and over.x else ():
        with suppress(NoMember, LimitError):
            over = over if made(k)[1] is None else replace(over, x="feasible")
            break
    furthest = 10**12 if pattern else 10**5  # a function that could not be traced may loop over k
    members = Members(
        quotient, over, case, has_premises=not quotient.definitions, furthest=furthest
    )
    if (result := closed(members, pattern, follows_from)) is None:
        for k in sorted(members.lacking, reverse=True):
            raise InputError(f"the family has no member at k = {k}: {members.lacking[k]}")
        raise LimitError("Even the family's first member takes too many steps.", ())
    return HardFamily(result)
