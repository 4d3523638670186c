"""Changes to a candidate that involve no chance, so that all of a kind can be tried in turn."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import islice, pairwise

from reference.distribution import ONE
from ssx_verify.finding.numbers import (
    WHOLE_KINDS,
    Numbers,
    Place,
    distribution_of,
    numbers_of,
    outcomes_of,
    with_numbers,
)
from ssx_verify.finding.space import Candidate, Space
from ssx_verify.model.distribution import Distribution
from ssx_verify.model.instance import Option

MOST_SWEPT = 30  # numbers of a candidate that are changed one by one
NEARLY = Fraction(6, 5)  # two numbers within this factor may be meant to be equal


def tidier(space: Space, candidate: Candidate) -> Iterator[Candidate]:
    """Each way to shed a part, and then to make two numbers equal that nearly are."""
    numbers = numbers_of(space, candidate)
    for index in range(len(candidate.groups) if len(candidate.groups) > 1 else 0):
        yield space.fitted(candidate.with_group(index))
    for place, amount in numbers.items():
        if place.name == "copies" and amount > 2:
            yield with_numbers(space, candidate, {place: ONE})
            yield with_numbers(space, candidate, {place: amount / 2})
        elif place.name.endswith(" odds"):
            yield without_outcome(space, candidate, place)
    for index, (option, _) in enumerate(candidate.groups):
        yield from (candidate.with_option(index, **fields) for fields in plainer(space, option))
    for kind in ("value", "weight", "time"):
        amounts = sorted({amount for place, amount in numbers.items() if place.kind == kind})
        for low, high in pairwise(amounts):
            if high < NEARLY * low:
                lower = [p for p in numbers if p.kind == kind and numbers[p] == low]
                yield with_numbers(space, candidate, dict.fromkeys(lower, high))


def one_step_further(space: Space, candidate: Candidate) -> Iterator[Candidate]:
    """One more option at either end of the values. Then each number doubled, and halved."""
    order = by_value(candidate)
    if len(order) > 2:
        for before, last in ((order[1], order[0]), (order[-2], order[-1])):
            yield from (continued(space, candidate, before, last, adds) for adds in (True, False))
    for place, amount in islice(numbers_of(space, candidate).items(), MOST_SWEPT):
        for changed in (amount * 2, amount / 2):
            yield with_numbers(space, candidate, {place: changed})


def by_value(candidate: Candidate) -> list[int]:
    """The indices of its groups, from the lowest value to the highest."""
    groups = candidate.groups
    return sorted(range(len(groups)), key=lambda index: groups[index].option.value)


def continued(space: Space, candidate: Candidate, before: int, last: int, adds: bool) -> Candidate:
    """Whole numbers go on by the same step if it `adds`; all others by the same factor."""
    grown = candidate.with_group(last, *[candidate.groups[last]] * 2)
    new, before = (last + 1, before) if before < last else (last, before + 1)
    numbers, changes = numbers_of(space, grown), Numbers()
    for place, amount in numbers.items():
        if place.group == new and (earlier := numbers.get(place._replace(group=before))):
            by_steps = adds and place.kind in WHOLE_KINDS
            changes[place] = 2 * amount - earlier if by_steps else amount**2 / earlier
    return with_numbers(space, grown, changes)


def plainer(space: Space, option: Option) -> Iterator[dict[str, object]]:
    """New fields for the option, each of which leaves one of its features out."""
    if option.deadline and space.family.deadlines is not True:
        yield {"deadline": None}
    if option.value_from:
        yield {"value_from": option.value_from[:-1]}
    if option.expiry.hazard:
        yield {"expiry": Distribution(option.expiry.table)}
    if option.expiry.leftover:
        yield {"expiry": 2}
        yield {"expiry": "never"}


def without_outcome(space: Space, candidate: Candidate, odds: Place) -> Candidate:
    """Without the outcome of a service or an expiry whose odds stand at this place."""
    name = odds.name.removesuffix(" odds")
    old = getattr(candidate.groups[odds.group].option, name)
    kept = [outcome for entry, outcome in enumerate(outcomes_of(old)) if entry != odds.entry]
    changed = candidate.with_option(odds.group, **{name: distribution_of(kept, old.hazard)})
    return space.fitted(changed, odds.group)
