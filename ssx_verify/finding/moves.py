"""Random changes to a candidate. No move knows of any particular instance."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from random import Random

from reference.distribution import ONE, ZERO
from ssx_verify.finding import drawing
from ssx_verify.finding.edits import by_value, continued, without_outcome
from ssx_verify.finding.numbers import (
    HAIRS,
    LARGEST,
    WHOLE_KINDS,
    Numbers,
    Place,
    distribution_of,
    numbers_of,
    outcomes_of,
    with_numbers,
)
from ssx_verify.finding.points import SHARINGS
from ssx_verify.finding.space import Candidate, Group, Space
from ssx_verify.model.instance import Option

Move = Callable[[Candidate], Candidate]

MOST_OUTCOMES = 4  # in one distribution
MOST_CHANGES = 64  # of one option's value
_FACTORS = tuple(map(Fraction, ("2", "2", "3/2", "3/2", "5/4", "11/10", "3", "4", "10", "100")))
_GROWTH = tuple(map(Fraction, ("2", "2", "2", "2", "3/2", "3/2", "3", "4", "1/2", "2/3")))
_STEADY = tuple(map(Fraction, ("21/20", "11/10", "5/4", "3/2", "2")))
_SLIGHTLY = tuple(1 + Fraction(1, parts) for parts in HAIRS)


class Moves:
    def __init__(self, space: Space, random: Random) -> None:
        self.space, self.random, self.pick = space, random, random.choice
        self.numbers = lru_cache(maxsize=16)(lambda candidate: numbers_of(space, candidate))
        family = space.family
        odds: dict[Move, int] = {self.change_parameter: 3 * bool(family.parameters)}
        if family.instance:
            odds |= {
                self.change_number: 8,
                self.change_equal_numbers: 3,
                self.tie_number: 6,
                self.nudge_number: 2,
                self.scale_together: 4,
                self.add_group: 3,
                self.continue_progression: 2,
                self.drop_group: 3,
                self.swap_groups: 1,
                self.copy_trait: 4,
                self.add_outcome: 3,
                self.drop_outcome: 3,
                self.extend_values: 4 * (family.values != "fixed"),
                self.change_recipe: 6 * bool(family.x),
            }
        self.bag = [move for move, count in odds.items() for _ in range(count)]

    def fresh(self) -> Candidate:
        return drawing.draw(self.space, self.pick, wide=self.random.random() < 0.35)

    def crowd(self) -> Candidate:
        return drawing.draw_crowd(self.space, self.pick)

    def neighbour(self, candidate: Candidate, growth: float = 0) -> Candidate:
        """One move away, or a few. With the chance `growth` it scales numbers together."""
        if candidate.recipe.given:
            candidate = candidate._replace(recipe=candidate.recipe._replace(given=()))
        if candidate.groups and self.random.random() < growth:
            return self.scale_together(candidate)
        changed = candidate
        for _ in range(10):
            changed = self.pick(self.bag)(changed)
            if changed != candidate and self.random.random() < 0.7:  # some valleys take several
                break
        return changed

    def onward(self, before: Candidate, now: Candidate) -> Candidate:
        """Change the numbers again by the factors that led from one candidate to the other."""
        old, new = self.numbers(before), self.numbers(now)
        if len(before.groups) != len(now.groups):
            return now
        changed = (place for place in new if old.get(place) and old[place] != new[place])
        return with_numbers(self.space, now, {p: new[p] ** 2 / old[p] for p in changed})

    def change_number(self, candidate: Candidate) -> Candidate:
        place, amount = self.pick(list(self.numbers(candidate).items()))
        return with_numbers(self.space, candidate, {place: self._near(place, amount)})

    def change_equal_numbers(self, candidate: Candidate) -> Candidate:
        """Numbers that are equal often have to stay so."""
        numbers = self.numbers(candidate)
        place, amount = self.pick(list(numbers.items()))
        equal = [p for p in numbers if numbers[p] == amount]
        of_its_name = [p for p in equal if p.name == place.name]
        of_its_kind = [p for p in equal if p.kind == place.kind]
        equal = self.pick((of_its_name, of_its_kind, equal if amount > 1 else of_its_name))
        return with_numbers(self.space, candidate, dict.fromkeys(equal, self._near(place, amount)))

    def _near(self, place: Place, amount: Fraction) -> Fraction:
        if place.kind not in WHOLE_KINDS:
            return amount * self.pick(_FACTORS) ** self.pick((1, -1))
        scaled = amount * self.pick(_FACTORS[:-2]) ** self.pick((1, -1))
        near = amount + self.pick((1, -1))
        return self.pick((near, near, scaled, scaled, Fraction(self.pick((1, 1, 2, 3)))))

    def tie_number(self, candidate: Candidate) -> Candidate:
        """Set a number to another, or to a sum, a product or a proportion; or next to that."""
        numbers = self.numbers(candidate)
        place = self.pick(list(numbers))
        alike = [numbers[p] for p in numbers if p.kind == place.kind and p != place]
        large = [amount for amount in numbers.values() if amount > 1] or [ONE]
        first, second = self.pick(alike or large), self.pick(alike or large)
        tied = self.pick(
            (
                first,
                first,
                first + second,
                self.pick(large),
                first * self.pick(large),
                self._in_proportion(numbers, place) or first,
            )
        )
        if place.kind in WHOLE_KINDS:
            return with_numbers(self.space, candidate, {place: tied + self.pick((0, 0, 0, 1, -1))})
        candidate = with_numbers(self.space, candidate, {place: tied})
        return self.nudge_number(candidate, place) if self.random.random() < 0.4 else candidate

    def nudge_number(self, candidate: Candidate, place: Place | None = None) -> Candidate:
        """Break a tie, by very little."""
        numbers = self.numbers(candidate)
        if place is None or place not in numbers:
            place = self.pick([p for p in numbers if p.kind in ("value", "weight")])
        nudged = numbers[place] * self.pick(_SLIGHTLY) ** self.pick((1, -1))
        return with_numbers(self.space, candidate, {place: nudged})

    def _in_proportion(self, numbers: Numbers, place: Place) -> Fraction | None:
        """The amount at which its ratio to a number of its group is as in another group."""
        beside, other = (
            self.pick([p for p in numbers if p.group == place.group]),
            self.pick([*numbers]),
        )
        theirs = [numbers.get(p._replace(group=other.group)) for p in (place, beside)]
        return theirs[0] and theirs[1] and numbers[beside] * theirs[0] / theirs[1]

    def scale_together(self, candidate: Candidate) -> Candidate:
        """Scale the larger numbers of one or more kinds, which keeps the ties among them."""
        numbers, factor = self.numbers(candidate), self.pick(_GROWTH)
        places = self._larger_of_some_kinds(numbers)
        if self.random.random() < 0.25:  # or of all kinds, where those are tied to each other
            pivot = self.pick([amount for amount in numbers.values() if amount > 1] or [ONE])
            most = self.pick((2 * pivot, LARGEST))
            places = [p for p, amount in numbers.items() if pivot * 2 / 3 <= amount <= most]
        # A shift keeps the gaps between whole numbers, where a factor keeps their ratios.
        shift = self.pick((0, 0, 0, 0, 0, 0, 0, 1, 1, -1, self.pick(range(2, 9))))
        changes = {
            p: numbers[p] + shift if shift and p.kind in WHOLE_KINDS else numbers[p] * factor
            for p in places
        }
        return with_numbers(self.space, candidate, changes)

    def _larger_of_some_kinds(self, numbers: Numbers) -> list[Place]:
        """A kind that has begun to grow is the likelier to need more."""
        by_kind: dict[str, list[Place]] = {}
        for place in numbers:
            by_kind.setdefault(place.kind, []).append(place)
        odds = [1 + 2 * any(numbers[p] > 1 for p in places) for places in by_kind.values()]
        kinds = self.random.choices(list(by_kind), odds, k=self.pick((1, 2, 2, 3, 5)))
        return [p for kind in dict.fromkeys(kinds) for p in self._larger(numbers, by_kind[kind])]

    def _larger(self, numbers: Numbers, places: list[Place]) -> list[Place]:
        """Those from some threshold up; at times only within one group, or under one name."""
        amounts, anchor = sorted(numbers[place] for place in places), self.pick(places)
        above_least = [amount for amount in amounts if amount > amounts[0]]
        if not above_least:
            return places if anchor.kind == "weight" or self.random.random() < 0.2 else [anchor]
        threshold = self.pick(
            (amounts[-1], above_least[0], self.pick(above_least), numbers[anchor])
        )
        if anchor.kind != "value":
            threshold *= Fraction(3, 4)
        larger = [place for place in places if numbers[place] >= threshold]
        in_its_group = [place for place in larger if place.group == anchor.group]
        under_its_name = [place for place in places if place[1:] == anchor[1:]]
        return self.pick((*[larger] * 5, in_its_group or larger, under_its_name))

    def add_group(self, candidate: Candidate) -> Candidate:
        """A new option, or a copy of one with a number changed."""
        groups, at = candidate.groups, self.random.randint(0, len(candidate.groups))
        option = self.pick((self._new_option(), self.pick(groups).option, self.pick(groups).option))
        if self.space.family.iid:
            option = replace(option, service=groups[0].option.service)
        grown = candidate._replace(groups=(*groups[:at], Group(option), *groups[at:]))
        own = [(p, amount) for p, amount in self.numbers(grown).items() if p.group == at]
        changes = {p: self._near(p, amount) for p, amount in self.random.sample(own, 2)}
        return with_numbers(self.space, grown, changes)

    def continue_progression(self, candidate: Candidate) -> Candidate:
        """Add a group that differs from one group as that differs from another."""
        if len(candidate.groups) < 2:
            return candidate
        as_listed = list(range(len(candidate.groups)))
        order = by_value(candidate) if self.random.random() < 0.5 else as_listed
        order = self.pick((order, order[::-1]))
        at = self.pick((len(order) - 1, self.random.randrange(1, len(order))))
        return continued(self.space, candidate, order[at - 1], order[at], self.pick((True, False)))

    def drop_group(self, candidate: Candidate) -> Candidate:
        """Its options go, or become copies of another group's."""
        if len(candidate.groups) < 2:
            return candidate
        dropped, other = self.random.sample(range(len(candidate.groups)), 2)
        if self.random.random() < 0.4:
            option, copies = candidate.groups[other]
            copies += candidate.groups[dropped].copies
            candidate = candidate.with_group(other, Group(option, copies))
        return self.space.fitted(candidate.with_group(dropped))

    def swap_groups(self, candidate: Candidate) -> Candidate:
        """The order decides ties."""
        groups = list(candidate.groups)
        groups.insert(self._group(candidate), groups.pop(self._group(candidate)))
        return candidate._replace(groups=tuple(groups))

    def copy_trait(self, candidate: Candidate) -> Candidate:
        """Give a group the service, the expiry or another trait of some other option."""
        family, target = self.space.family, self._group(candidate)
        source = self.pick(candidate.groups).option
        if source is candidate.groups[target].option:
            source = self._new_option()
        traits = [("service",), ("expiry",), ("value", "value_from")]
        traits += [("deadline",)] * bool(family.deadlines)
        copied = {name: getattr(source, name) for name in self.pick(traits)}
        return self.space.fitted(candidate.with_option(target, **copied), target)

    def add_outcome(self, candidate: Candidate) -> Candidate:
        """Let a service or an expiry take one more value, mostly next to a time that is in use."""
        target, name = self._group(candidate), self.pick(("service", "expiry"))
        old = getattr(candidate.groups[target].option, name)
        outcomes, hazard = outcomes_of(old), old.hazard
        if len(outcomes) >= MOST_OUTCOMES:
            return candidate
        times = [a for place, a in self.numbers(candidate).items() if place.kind == "time"]
        steps = self.pick(
            (1, self.pick(times) + self.pick((-1, 0, 0, 1)), max(times) * self.pick((2, 10, 100)))
        )
        time: int | None = min(max(1, int(steps)), self.space.longest_service)
        if name == "expiry":
            time = min(max(1, int(steps)) + 1, self.space.latest)
            if self.space.family.expiry == "any" and self.random.random() < 0.25:
                time, hazard = None, self.pick((ZERO, ZERO, self.pick(drawing.CHANCES)))
        odds = sum(odds for _, odds in outcomes) * self.pick((ONE, ONE, *_FACTORS)) ** self.pick(
            (1, -1, -1)
        )
        new = distribution_of([*outcomes, (time, odds)], hazard)
        return self.space.fitted(candidate.with_option(target, **{name: new}), target)

    def drop_outcome(self, candidate: Candidate) -> Candidate:
        uncertain = [place for place in self.numbers(candidate) if place.name.endswith(" odds")]
        if not uncertain:
            return candidate
        return without_outcome(self.space, candidate, self.pick(uncertain))

    def extend_values(self, candidate: Candidate) -> Candidate:
        """Let a value change by one factor at even steps: as it last did, or in a new way."""
        target = self._group(candidate)
        option = candidate.groups[target].option
        steps = [(1, option.value), *option.value_from]
        (before, was), (last, now) = ([(0, option.value), *steps])[-2:]
        factor, count = now / was if was else ONE, self.pick((1, len(steps)))
        if factor == 1 or self.random.random() < 0.3:
            factor = self.pick(_STEADY) ** -1
            factor **= self.pick((1, -1)) if self.space.family.values == "varying" else 1
            (before, last, now), count, steps = (0, 1, option.value), len(steps), steps[:1]
        for k in range(1, min(count, MOST_CHANGES - len(steps) + 1) + 1):
            time, value = last + k * (last - before), now * factor**k
            if time <= self.space.latest and 1 < value * LARGEST < LARGEST**2:
                steps.append((time, value))
        return candidate.with_option(target, value_from=tuple(steps[1:]))

    def change_recipe(self, candidate: Candidate) -> Candidate:
        recipe, optimal = candidate.recipe, self.space.family.x == "optimal"
        if self.random.random() < 0.35:
            return candidate._replace(recipe=recipe._replace(sharing=self.pick(SHARINGS)))
        kept = tuple(p for p in recipe.preferences[-3:] if self.random.random() < 0.6)
        if len(kept) == len(recipe.preferences) or self.random.random() < 0.5:
            kept += (drawing.draw_preference(len(candidate.groups), optimal, self.pick),)
        return candidate._replace(recipe=recipe._replace(preferences=kept))

    def change_parameter(self, candidate: Candidate) -> Candidate:
        parameters = dict(candidate.parameters)
        name = self.pick(list(parameters))
        values = self.space.family.parameters[name]
        step = self.pick((1, -1)) * round(len(values) ** self.random.random())
        parameters[name] = values[
            min(max(values.index(parameters[name]) + step, 0), len(values) - 1)
        ]
        return candidate._replace(parameters=tuple(parameters.items()))

    def _group(self, candidate: Candidate) -> int:
        return self.random.randrange(len(candidate.groups))

    def _new_option(self) -> Option:
        return drawing.Style(self.space, self.pick).option()
