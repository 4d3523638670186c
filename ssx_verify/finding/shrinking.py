"""Make a candidate small enough to check by hand, while it still does what it was found for."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from fractions import Fraction
from functools import partial

from ssx_verify.claims.cases import Case
from ssx_verify.compute.vertices import is_vertex
from ssx_verify.finding.edits import plainer, without_outcome
from ssx_verify.finding.numbers import WHOLE_KINDS, Numbers, numbers_of, with_numbers
from ssx_verify.finding.points import Recipe, usual_recipes
from ssx_verify.finding.readings import SearchOver
from ssx_verify.finding.space import Candidate, Group, Space
from ssx_verify.model.instance import Instance

ENTRY = 20  # one more entry in a table weighs as much as this in the size of its numbers
FEW_OPTIONS, FEW_STEPS = 5, 40  # up to here, each edit is tried with many x

Edit = Callable[[], Candidate]


def size(case: Case) -> tuple[int, ...]:
    """What a reader must work through: options first, then entries and the size of numbers."""
    parameters = sum(_length(v) for v in case.parameters.values() if not isinstance(v, str))
    if case.instance is None:
        return (parameters,)
    x = sum(ENTRY + amount.denominator.bit_length() for amount in (case.x or {}).values())
    # A solver returns a vertex, so a witness on one is worth one more option.
    is_mixture = bool(case.x) and not is_vertex(case.instance, case.x or {})
    return 2 * len(case.instance) + 3 * is_mixture, _bulk(case.instance) + x, parameters


def _bulk(instance: Instance) -> int:
    numbers: list[Fraction | int] = [instance.capacity or 0, instance.decision_makers]
    entries = 0
    for o in instance.options:
        pairs = [*o.service.table, *o.expiry.table, *o.value_from]
        entries += len(pairs) + bool(o.expiry.leftover) + 2 * bool(o.expiry.hazard)
        numbers += [o.value, o.weight, o.release, o.deadline or 0, o.expiry.hazard]
        numbers += [o.expiry.leftover, *(number for pair in pairs for number in pair)]
    return ENTRY * entries + sum(map(_length, numbers))


def _length(number: Fraction | int) -> int:
    return abs(number.numerator) + 2 * (number.denominator - 1)


def shrink(
    space: Space, candidate: Candidate, case: Case, succeeds: Callable[[Candidate], Case | None]
) -> tuple[Candidate, Case]:
    """Take each edit that `succeeds` and lowers `size`, until none does or the search is over."""
    smallest, position, failures = size(case), 0, 0
    edits = list(_edits(space, candidate))
    with suppress(SearchOver):
        while failures < len(edits):
            for edited in _with_each_x(space, edits[position % len(edits)](), candidate, case):
                if (found := succeeds(edited)) and size(found) < smallest:
                    candidate, case, smallest, failures = edited, found, size(found), 0
                    edits = list(_edits(space, candidate))
                    break
            else:
                position, failures = position + 1, failures + 1
    return candidate, case


def _with_each_x(
    space: Space, edited: Candidate, old: Candidate, case: Case
) -> Iterator[Candidate]:
    """The edited candidate, unless it is no smaller; with the x that it had, then with others."""
    if not edited.groups:
        yield edited
        return
    instance = edited.instance()
    if (len(instance), _bulk(instance)) > (old.size, _bulk(old.instance())):
        return
    yield edited
    if case.x and len(instance) <= FEW_OPTIONS and instance.settles_at <= FEW_STEPS:
        recipes = [Recipe(given=tuple(case.x.items()))]
        recipes += usual_recipes(instance, space.family.x == "optimal")
        yield from (edited._replace(recipe=recipe) for recipe in recipes)


def _edits(space: Space, candidate: Candidate) -> Iterator[Edit]:
    """Coarse edits first. Each is made only when its turn comes."""
    groups, numbers = candidate.groups, numbers_of(space, candidate)
    for index in range(len(groups) if len(groups) > 1 else 0):
        yield partial(space.fitted, candidate.with_group(index))
    for place in numbers:
        if place.name.endswith(" odds"):
            yield partial(without_outcome, space, candidate, place)
    # The order breaks ties, so it may stand in for a difference in value.
    all_one = {place: Fraction(1) for place in numbers if place.kind == "value"}
    for order in (groups, groups[::-1]) if not any(g.option.value_from for g in groups) else ():
        yield partial(with_numbers, space, candidate._replace(groups=order), all_one)
    for changes in _smaller_numbers(numbers):
        yield partial(with_numbers, space, candidate, changes)
    for index, (option, copies) in enumerate(groups):
        yield from (
            partial(candidate.with_option, index, **fields) for fields in plainer(space, option)
        )
        if index:  # let one group absorb its neighbour
            both = Group(option, copies + groups[index - 1].copies)
            yield partial(candidate.with_group(index, both).with_group, index - 1)
    recipe = candidate.recipe
    for index in range(len(recipe.preferences)):
        fewer = recipe.preferences[:index] + recipe.preferences[index + 1 :]
        yield partial(candidate._replace, recipe=recipe._replace(preferences=fewer))
    for index, (name, _) in enumerate(parameters := candidate.parameters):
        for value in space.family.parameters[name][:20]:
            changed = (*parameters[:index], (name, value), *parameters[index + 1 :])
            yield partial(candidate._replace, parameters=changed)
    yield lambda: candidate  # with another x


def _smaller_numbers(numbers: Numbers) -> Iterator[Numbers]:
    """Lower many numbers together, which keeps their ties; then each alone."""
    values = {place: amount for place, amount in numbers.items() if place.kind == "value"}
    ranks = sorted(set(values.values()))
    for offset in (1, 2, 4):
        yield {place: Fraction(ranks.index(amount) + offset) for place, amount in values.items()}
    if ranks and ranks[0]:
        yield {place: amount / ranks[0] for place, amount in values.items()}
    everything = {place.kind for place in numbers}
    for kinds in (everything, WHOLE_KINDS, ("time",), ("value",), ("value", "weight"), ("odds",)):
        chosen = {place: amount for place, amount in numbers.items() if place.kind in kinds}
        for threshold in sorted({amount for amount in chosen.values() if amount > 1}):
            larger = {place: amount for place, amount in chosen.items() if amount >= threshold}
            for factor in (Fraction(1, 2), Fraction(7, 8)) if threshold > 3 else ():
                yield {place: Fraction(round(amount * factor)) for place, amount in larger.items()}
            yield {place: amount - 1 for place, amount in larger.items()}
    for place, amount in numbers.items():
        tried = [
            0,
            1,
            2,
            3,
            amount // 10,
            amount // 2,
            amount * 7 // 8,
            int(amount) - 1,
            int(amount),
        ]
        shorter = [Fraction(k) for k in dict.fromkeys(tried) if k or place.name == "release"]
        if place.kind not in WHOLE_KINDS:
            shorter += [amount.limit_denominator(d) for d in (1, 2, 5, 10)]
        yield from ({place: new} for new in shorter if new >= 0 and _length(new) < _length(amount))
