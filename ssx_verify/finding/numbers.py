"""All the numbers of a candidate in one table, from which a changed candidate can be built."""

from collections import defaultdict
from collections.abc import Mapping
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from ssx_verify.finding.space import SHARED, Candidate, Group, Space
from ssx_verify.finding.traits import (
    INSTANCE_TRAITS,
    OPTION_TRAITS,
    TRAITS,
    Amounts,
    Kind,
    varying,
    within,
)

LARGEST = 10**9  # of any number, and of its reciprocal
LONGEST_SPAN = 100  # of a preference, each of whose times costs an LP
HAIRS = (10, 100, 1_000, 10_000)  # a tie is broken by one part in so many


class Place(NamedTuple):
    """Where a number stands. Its `field` names a trait, or is "copies" or "x"."""

    group: int
    field: str
    kind: Kind
    position: int = 0

    @property
    def is_whole(self) -> bool:
        return self.kind in ("count", "time")


Numbers = dict[Place, Fraction]


@lru_cache(16)
def numbers_of(space: Space, candidate: Candidate) -> Numbers:
    """The numbers that are free to change within the family."""
    family, found = space.family, Numbers()

    def note(group: int, field: str, amounts: Amounts) -> None:
        found.update((Place(group, field, *key), amount) for key, amount in amounts.items())

    follows_first = {"service": family.iid, "expiry": family.expiry == "budget"}
    for group, (option, copies) in enumerate(candidate.groups):
        note(group, "copies", {("count", 0): Fraction(copies)})
        for field, trait in varying(OPTION_TRAITS, family).items():
            if group == 0 or not follows_first.get(field):
                note(group, field, trait.amounts(getattr(option, field)))
    for field, trait in varying(INSTANCE_TRAITS, family).items():
        note(SHARED, field, trait.amounts(getattr(candidate.shared, field)))
    note(SHARED, "x", _amounts_of_x(candidate))
    return found


def _amounts_of_x(candidate: Candidate) -> Amounts:
    preferences, found = candidate.recipe.preferences, Amounts()
    for position, preference in enumerate(preferences):
        found["time", position] = Fraction(preference.time)
        found["count", position] = Fraction(preference.span)
        if len(preferences) > 1:
            found["odds", position] = preference.weight
    return found


def with_numbers(
    space: Space, candidate: Candidate, changes: Mapping[Place, Fraction]
) -> Candidate:
    """The candidate with these numbers changed, each rounded to one that the space allows."""
    by_field: dict[tuple[int, str], Amounts] = defaultdict(dict)
    for place, amount in changes.items():
        by_field[place.group, place.field][place.kind, place.position] = _plain(amount)
    for (group, field), new in by_field.items():
        if field == "copies":
            copies = within(new["count", 0], 1, space.options[-1])
            candidate = candidate.with_group(group, Group(candidate.groups[group].option, copies))
        elif field == "x":
            candidate = _with_x(space, candidate, _amounts_of_x(candidate) | new)
        else:
            trait, held = TRAITS[field], candidate.field(group, field)
            rebuilt = trait.rebuilt(held, trait.amounts(held) | new, space)
            candidate = candidate.with_fields(group, **{field: rebuilt})
    return space.fitted(candidate)


def _with_x(space: Space, candidate: Candidate, amounts: Amounts) -> Candidate:
    preferences = tuple(
        preference._replace(
            time=within(amounts["time", position], 1, space.latest),
            span=within(amounts["count", position], 1, LONGEST_SPAN),
            weight=amounts.get(("odds", position), preference.weight),
        )
        for position, preference in enumerate(candidate.recipe.preferences)
    )
    return candidate.with_recipe(preferences=preferences)


def _plain(amount: Fraction) -> Fraction:
    """A positive number close to the amount, of about three digits.

    One that is a hair from such a number stays on its side of it, since that may break a tie.
    """
    if amount.denominator == 1 and 1 <= amount.numerator <= LARGEST:
        return amount
    amount = min(max(amount, Fraction(1, LARGEST)), Fraction(LARGEST))
    if amount < 1:
        return 1 / _plain(1 / amount)
    rounded = amount.limit_denominator(max(1, 300 // int(amount)))
    off = max(amount, rounded) / min(amount, rounded) - 1
    return amount if off.numerator == 1 and off.denominator in HAIRS else rounded
