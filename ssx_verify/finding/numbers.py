"""Every number of a candidate, as an amount that can be doubled, compared or tied to another.

A time is held as the steps from time 1 to it, so an expiry one past a service equals that service.
Probabilities are held as odds against the least likely outcome, so rarer means larger.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from reference.distribution import ZERO
from ssx_verify.finding.space import Candidate, Group, Space
from ssx_verify.model.distribution import Distribution

SHARED = -1  # in the place of a group, for what belongs to none
LARGEST = 10**9  # of a value, a weight or odds, and of its reciprocal
LONGEST_SPAN = 100  # each of its times costs an LP
HAIRS = (10, 100, 1_000, 10_000)  # a tie is broken by one part in so many

KINDS = {
    "copies": "count",
    "decision-makers": "count",
    "preferred span": "count",
    "service": "time",
    "expiry": "time",
    "mean of the tail": "time",
    "deadline": "time",
    "release": "time",
    "change of value": "time",
    "preferred time": "time",
    "value": "value",
    "later value": "value",
    "service odds": "odds",
    "expiry odds": "odds",
    "preference weight": "odds",
    "weight": "weight",
    "capacity": "weight",
}
WHOLE_KINDS = ("count", "time")


class Place(NamedTuple):
    """Where a number stands: in which group, under which name of `KINDS`, and as which entry."""

    group: int
    name: str
    entry: int = 0

    @property
    def kind(self) -> str:
        return KINDS[self.name]


Numbers = dict[Place, Fraction]
Outcomes = list[tuple[int | None, Fraction]]  # (time, odds); the time None is the tail


def outcomes_of(distribution: Distribution) -> Outcomes:
    listed = [(t, p) for t, p in (*distribution.table, (None, distribution.leftover)) if p]
    least = min(mass for _, mass in listed)
    return [(time, mass / least) for time, mass in listed]


def distribution_of(outcomes: Outcomes, hazard: Fraction = ZERO) -> Distribution:
    """Outcomes with the same time add up."""
    total, table = sum(odds for _, odds in outcomes), defaultdict[int, Fraction](Fraction)
    for time, odds in outcomes:
        if time is not None:
            table[time] += odds / total
    has_tail = any(time is None for time, _ in outcomes)
    return Distribution(tuple(sorted(table.items())), hazard if has_tail else ZERO)


def numbers_of(space: Space, candidate: Candidate) -> Numbers:
    """The numbers that are free to change within the family."""
    family, found = space.family, Numbers()

    def note(group: int, name: str, amounts: Iterable[int | Fraction]) -> None:
        found.update((Place(group, name, k), Fraction(a)) for k, a in enumerate(amounts))

    for g, (option, copies) in enumerate(candidate.groups):
        note(g, "copies", [copies])
        note(g, "value", [option.value])
        tables = {"expiry": option.expiry} if g == 0 or family.expiry != "budget" else {}
        tables |= {"service": option.service} if g == 0 or not family.iid else {}
        for name, distribution in tables.items():
            outcomes = outcomes_of(distribution)
            note(g, name, [time - (name == "expiry") for time, _ in outcomes if time])
            note(g, f"{name} odds", [odds for _, odds in outcomes if len(outcomes) > 1])
        if option.expiry.hazard:
            note(g, "mean of the tail", [1 / option.expiry.hazard - 1])
        note(g, "deadline", [option.deadline - 1] if option.deadline else [])
        note(g, "release", [option.release - 1] * family.releases)
        note(g, "weight", [option.weight] * (family.capacity == "knapsack"))
        note(g, "change of value", [time - 1 for time, _ in option.value_from])
        note(g, "later value", [value for _, value in option.value_from])
    note(SHARED, "capacity", [] if candidate.capacity is None else [candidate.capacity])
    note(SHARED, "decision-makers", [candidate.decision_makers] * (family.decision_makers > 1))
    preferences = candidate.recipe.preferences
    note(SHARED, "preferred time", [preference.time for preference in preferences])
    note(SHARED, "preferred span", [preference.span for preference in preferences])
    note(SHARED, "preference weight", [p.weight for p in preferences if len(preferences) > 1])
    return found


def with_numbers(
    space: Space, candidate: Candidate, changes: Mapping[Place, Fraction]
) -> Candidate:
    """The candidate with these numbers changed, each rounded to one that the space allows."""
    by_group: dict[int, dict[tuple[str, int], Fraction]] = defaultdict(dict)
    for place, amount in changes.items():
        by_group[place.group][place.name, place.entry] = _allowed(space, place, amount)
    for g, new in by_group.items():
        if g == SHARED:
            candidate = _with_shared(candidate, new)
        else:
            candidate = candidate.with_group(g, _changed(space, candidate.groups[g], new))
    return space.fitted(candidate)


def _allowed(space: Space, place: Place, amount: Fraction) -> Fraction:
    is_cardinality = place.name == "capacity" and space.family.capacity == "cardinality"
    if place.name == "mean of the tail" or not (place.kind in WHOLE_KINDS or is_cardinality):
        return plain(amount)
    most = {
        "service": space.longest_service,
        "decision-makers": space.family.decision_makers,
        "copies": space.options[-1],
        "capacity": space.options[-1],
        "preferred span": LONGEST_SPAN,
    }.get(place.name, space.latest - 1)
    return Fraction(min(max(round(amount), place.name != "release"), most))


def plain(amount: Fraction) -> Fraction:
    """A positive number close to the amount, of about three digits.

    One that is a hair from such a number stays on its side of it, since that may break a tie.
    """
    amount = min(max(amount, Fraction(1, LARGEST)), Fraction(LARGEST))
    if amount < 1:
        return 1 / plain(1 / amount)
    rounded = amount.limit_denominator(max(1, 300 // int(amount)))
    off = max(amount, rounded) / min(amount, rounded) - 1
    return amount if off.numerator == 1 and off.denominator in HAIRS else rounded


Changes = Mapping[tuple[str, int], Fraction]  # by name and entry


def _changed(space: Space, group: Group, new: Changes) -> Group:
    option = group.option

    def time(name: str, entry: int, old: int) -> int:
        return int(new[name, entry]) + (name != "service") if (name, entry) in new else old

    def distribution(name: str, old: Distribution) -> Distribution:
        if not any(changed.startswith(name) for changed, _ in new):
            return old
        outcomes = [
            (at and time(name, k, at), new.get((f"{name} odds", k), odds))
            for k, (at, odds) in enumerate(outcomes_of(old))
        ]
        return distribution_of(outcomes, old.hazard)

    expiry = distribution("expiry", option.expiry)
    if mean := new.get(("mean of the tail", 0)):
        expiry = Distribution(expiry.table, 1 / (1 + mean))
    times = [time("change of value", k, at) for k, (at, _) in enumerate(option.value_from)]
    values = [new.get(("value", 0), option.value)]
    values += [new.get(("later value", k), v) for k, (_, v) in enumerate(option.value_from)]
    if space.family.values == "falling":
        values.sort(reverse=True)
    changed = replace(
        option,
        value=values[0],
        service=distribution("service", option.service),
        expiry=expiry,
        deadline=option.deadline and time("deadline", 0, option.deadline),
        release=time("release", 0, option.release),
        weight=new.get(("weight", 0), option.weight),
        value_from=tuple(zip(sorted(times), values[1:], strict=True)),
    )
    return Group(changed, int(new.get(("copies", 0), group.copies)))


def _with_shared(candidate: Candidate, new: Changes) -> Candidate:
    preferences = tuple(
        preference._replace(
            time=int(new.get(("preferred time", k), preference.time)),
            weight=new.get(("preference weight", k), preference.weight),
            span=int(new.get(("preferred span", k), preference.span)),
        )
        for k, preference in enumerate(candidate.recipe.preferences)
    )
    return candidate._replace(
        capacity=new.get(("capacity", 0), candidate.capacity),
        decision_makers=int(new.get(("decision-makers", 0), candidate.decision_makers)),
        recipe=candidate.recipe._replace(preferences=preferences),
    )
