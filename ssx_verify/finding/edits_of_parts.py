"""Edits that add, drop or move a part of a candidate: a group, an outcome, a preference."""

from fractions import Fraction

from reference.distribution import ONE, ZERO
from ssx_verify.finding.choices import Pick, happens
from ssx_verify.finding.drawing import Style, draw_preference
from ssx_verify.finding.edits_of_numbers import FACTORS, nearby
from ssx_verify.finding.numbers import LARGEST, Numbers, Place, numbers_of, with_numbers
from ssx_verify.finding.points import SHARINGS
from ssx_verify.finding.space import SHARED, Candidate, Group, Space
from ssx_verify.finding.traits import OPTION_TRAITS, distribution_of, outcomes_of, varying

MOST_OUTCOMES = 4  # in one distribution
MOST_CHANGES = 64  # of one option's value
_STEADY = tuple(map(Fraction, ("21/20", "11/10", "5/4", "3/2", "2")))


def _some_group(candidate: Candidate, pick: Pick) -> int:
    return pick(range(len(candidate.groups)))


def add_group(space: Space, candidate: Candidate, pick: Pick) -> Candidate:
    """A new option or a copy of one, with two of its numbers changed."""
    groups, at = candidate.groups, pick(range(len(candidate.groups) + 1))
    option = Style(space, pick).option() if happens(pick, 33) else pick(groups).option
    grown = candidate._replace(groups=(*groups[:at], Group(option), *groups[at:]))
    if space.family.iid:
        grown = grown.with_fields(at, service=groups[0].option.service)
    own = [(place, a) for place, a in numbers_of(space, grown).items() if place.group == at]
    changes = {place: nearby(place, amount, pick) for place, amount in (pick(own), pick(own))}
    return with_numbers(space, grown, changes)


def continue_progression(space: Space, candidate: Candidate, pick: Pick) -> Candidate:
    """Add a group that differs from one group as that differs from the one before it."""
    groups, as_listed = candidate.groups, list(range(len(candidate.groups)))
    if len(groups) < 2:
        return candidate
    order = pick((sorted(as_listed, key=lambda index: groups[index].option.value), as_listed))
    before, last = pick((order[-2:], order[1::-1]))
    grown = candidate.with_group(last, groups[last], groups[last])
    new, before = (last + 1, before) if before < last else (last, before + 1)
    numbers, changes, by_steps = numbers_of(space, grown), Numbers(), pick((True, False))
    for place, amount in numbers.items():
        if place.group == new and (earlier := numbers.get(place._replace(group=before))):
            adds = by_steps and place.is_whole
            changes[place] = 2 * amount - earlier if adds else amount**2 / earlier
    return with_numbers(space, grown, changes)


def add_level(space: Space, candidate: Candidate, pick: Pick) -> Candidate:
    """Copy the groups that hold the largest values or times, at a larger scale. A construction
    that can be nested then gains a level all at once."""
    numbers = {p: a for p, a in numbers_of(space, candidate).items() if p.group != SHARED}
    largest = {p.kind: amount for p, amount in sorted(numbers.items(), key=lambda item: item[1])}
    top = [p for p, amount in numbers.items() if amount >= largest[p.kind] * Fraction(3, 4)]
    kind, groups = pick(("value", "time")), candidate.groups
    copied = sorted({place.group for place in top if place.kind == kind})
    factors = {kind: ONE if kind == "count" else pick(FACTORS[:4]) for kind in largest}
    changes = Numbers()
    for place, amount in numbers.items():
        always_grows = place in top and place.kind != "odds"
        if place.group in copied and (always_grows or happens(pick, 40)):
            copy = place._replace(group=len(groups) + copied.index(place.group))
            changes[copy] = amount * factors[place.kind]
    grown = candidate._replace(groups=(*groups, *(groups[index] for index in copied)))
    return with_numbers(space, grown, changes)


def drop_group(space: Space, candidate: Candidate, pick: Pick) -> Candidate:
    if len(candidate.groups) < 2:
        return candidate
    return space.fitted(candidate.with_group(_some_group(candidate, pick)))


def merge_groups(space: Space, candidate: Candidate, pick: Pick) -> Candidate:
    """The options of one group become copies of another's."""
    groups, kept = candidate.groups, _some_group(candidate, pick)
    if len(groups) < 2:
        return candidate
    dropped = pick([index for index in range(len(groups)) if index != kept])
    both = Group(groups[kept].option, groups[kept].copies + groups[dropped].copies)
    return space.fitted(candidate.with_group(kept, both).with_group(dropped))


def drop_copies(space: Space, candidate: Candidate, pick: Pick) -> Candidate:
    group = _some_group(candidate, pick)
    fewer = Fraction(pick((1, candidate.groups[group].copies // 2)))
    return with_numbers(space, candidate, {Place(group, "copies", "count"): fewer})


def move_group(space: Space, candidate: Candidate, pick: Pick) -> Candidate:
    """The order of the options decides ties."""
    groups = list(candidate.groups)
    groups.insert(_some_group(candidate, pick), groups.pop(_some_group(candidate, pick)))
    return candidate._replace(groups=tuple(groups))


def copy_field(space: Space, candidate: Candidate, pick: Pick) -> Candidate:
    """Give a group the service, the expiry or another field of some other option."""
    target, source = _some_group(candidate, pick), pick(candidate.groups).option
    if source is candidate.groups[target].option:
        source = Style(space, pick).option()
    field = pick(list(varying(OPTION_TRAITS, space.family)))
    return space.fitted(candidate.with_fields(target, **{field: getattr(source, field)}), target)


def simplify_field(space: Space, candidate: Candidate, pick: Pick) -> Candidate:
    """Drop an outcome, a tail, a deadline or a change of value."""
    simpler = [
        (group, field, plainer)
        for group, (option, _) in enumerate(candidate.groups)
        for field, trait in varying(OPTION_TRAITS, space.family).items()
        for plainer in trait.plainer(getattr(option, field), space.family)
    ]
    if not simpler:
        return candidate
    group, field, plainer = pick(simpler)
    return space.fitted(candidate.with_fields(group, **{field: plainer}), group)


def add_outcome(space: Space, candidate: Candidate, pick: Pick) -> Candidate:
    """Let a service or an expiry take one more value, mostly next to a time that is in use."""
    target, field = _some_group(candidate, pick), pick(("service", "expiry"))
    old = candidate.field(target, field)
    outcomes, hazard = outcomes_of(old), old.hazard
    if len(outcomes) >= MOST_OUTCOMES:
        return candidate
    times = [a for place, a in numbers_of(space, candidate).items() if place.kind == "time"]
    beside, beyond = pick(times) + pick((-1, 0, 0, 1)), max(times) * pick((2, 10, 100))
    steps = max(1, int(pick((ONE, beside, beyond))))
    time: int | None = min(steps, space.longest_service)
    if field == "expiry":
        time = min(steps + 1, space.latest)
        if space.family.expiry == "any" and happens(pick, 25):
            time, hazard = None, pick((ZERO, ZERO, 1 / pick(FACTORS)))
    odds = sum(odds for _, odds in outcomes) * pick((ONE, ONE, *FACTORS)) ** pick((1, -1, -1))
    new = distribution_of([*outcomes, (time, odds)], hazard)
    return space.fitted(candidate.with_fields(target, **{field: new}), target)


def extend_values(space: Space, candidate: Candidate, pick: Pick) -> Candidate:
    """Let a value go on changing by one factor at even steps: as it last did, or in a new way."""
    target = _some_group(candidate, pick)
    option = candidate.groups[target].option
    steps = [(1, option.value), *option.value_from]
    (before, was), (last, now) = [(0, option.value), *steps][-2:]
    factor, count = now / was if was else ONE, pick((1, len(steps)))
    if factor == 1 or happens(pick, 30):
        factor = pick(_STEADY) ** (pick((1, -1)) if space.family.values == "varying" else -1)
        before, last, now, count = 0, 1, option.value, len(steps)
        del steps[1:]
    for k in range(1, min(count, MOST_CHANGES - len(steps) + 1) + 1):
        time, value = last + k * (last - before), now * factor**k
        if time <= space.latest and 1 < value * LARGEST < LARGEST**2:
            steps.append((time, value))
    return candidate.with_fields(target, value_from=tuple(steps[1:]))


def change_recipe(space: Space, candidate: Candidate, pick: Pick) -> Candidate:
    """Change how copies share x, or replace some of its preferences."""
    old, optimal = candidate.recipe.preferences, space.family.x == "optimal"
    if happens(pick, 35):
        literal = not optimal and pick((False, True))
        return candidate.with_recipe(sharing=pick(SHARINGS), literal=literal)
    kept = tuple(preference for preference in old[-3:] if happens(pick, 60))
    if len(kept) == len(old) or happens(pick, 50):
        kept += (draw_preference([group.option for group in candidate.groups], optimal, pick),)
    return candidate.with_recipe(preferences=kept)


def drop_preference(space: Space, candidate: Candidate, pick: Pick) -> Candidate:
    old = candidate.recipe.preferences
    index = pick(range(len(old) or 1))
    return candidate.with_recipe(preferences=old[:index] + old[index + 1 :])
