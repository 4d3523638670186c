"""The table of what the search does with each field of an option or of an instance.

A trait draws its field, lists its points on the grid, and shows it as numbers that edits can
double, compare and tie to each other. A time is shown as the steps from time 1 to it, so an expiry
one past a service equals that service. Probabilities are shown as odds against the least likely
outcome, so rarer means larger.
"""

from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from typing import TYPE_CHECKING, Any, Literal

from reference.distribution import ZERO
from ssx_verify.claims.family import Family
from ssx_verify.finding.choices import up_to
from ssx_verify.model import parsing
from ssx_verify.model.distribution import Distribution

if TYPE_CHECKING:
    from ssx_verify.finding.drawing import Style
    from ssx_verify.finding.space import Space

Kind = Literal["count", "time", "value", "odds", "weight"]
Amounts = dict[tuple[Kind, int], Fraction]  # a field's numbers, by their kind and position
Drawn = dict[str, Any]  # the fields that have been drawn so far
Outcomes = list[tuple[int | None, Fraction]]  # (time, odds); the time None is the tail

TAIL = -1  # the position of a geometric tail's mean among an expiry's times
_HALF, _TENTH = Fraction(1, 2), Fraction(1, 10)


def within(amount: Fraction, least: int, most: int) -> int:
    return min(max(round(amount), least), most)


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


class Trait:
    """By default, the field is one positive number of this `kind`."""

    kind: Kind

    def varies(self, family: Family) -> bool:
        return True

    def draw(self, style: "Style", drawn: Drawn) -> Any:
        raise NotImplementedError

    def on_grid(self, family: Family) -> tuple[Any, ...]:
        """The most telling points come first, since a small grid takes only two."""
        raise NotImplementedError

    def amounts(self, held: Any) -> Amounts:
        return {} if held is None else {(self.kind, 0): Fraction(held)}

    def rebuilt(self, held: Any, amounts: Amounts, space: "Space") -> Any:
        """The field with these numbers, or with the nearest that the space allows."""
        return amounts[self.kind, 0]

    def plainer(self, held: Any, family: Family) -> Iterator[Any]:
        """The field with one of its parts left out, in each possible way."""
        return iter(())


class ServiceTrait(Trait):
    first_time = 0  # what is taken from a time to show it as steps

    def draw(self, style: "Style", drawn: Drawn) -> Distribution:
        return parsing.service(style.service())

    def on_grid(self, family: Family) -> tuple[Any, ...]:
        points: Any = (1, 2, 3) if family.expiry == "budget" else (1, {1: _HALF, 3: _HALF}, 2)
        return tuple(map(parsing.service, points))

    def amounts(self, held: Distribution) -> Amounts:
        outcomes, found = outcomes_of(held), Amounts()
        for position, (time, odds) in enumerate(outcomes):
            if time:
                found["time", position] = Fraction(time - self.first_time)
            if len(outcomes) > 1:
                found["odds", position] = odds
        if held.hazard:
            found["time", TAIL] = 1 / held.hazard - 1
        return found

    def rebuilt(self, held: Distribution, amounts: Amounts, space: "Space") -> Distribution:
        most = space.latest - 1 if self.first_time else space.longest_service
        outcomes = [
            (
                time and within(amounts["time", position], 1, most) + self.first_time,
                amounts.get(("odds", position), odds),
            )
            for position, (time, odds) in enumerate(outcomes_of(held))
        ]
        return distribution_of(outcomes, 1 / (1 + amounts["time", TAIL]) if held.hazard else ZERO)

    def plainer(self, held: Distribution, family: Family) -> Iterator[Any]:
        outcomes = outcomes_of(held)
        for position in range(len(outcomes) if len(outcomes) > 1 else 0):
            yield distribution_of(outcomes[:position] + outcomes[position + 1 :], held.hazard)
        if held.hazard:
            yield from (Distribution(held.table), parsing.expiry(2))
        elif not held.table:
            yield parsing.expiry(2)


class ExpiryTrait(ServiceTrait):
    first_time = 1

    def draw(self, style: "Style", drawn: Drawn) -> Distribution:
        return parsing.expiry(style.expiry())

    def on_grid(self, family: Family) -> tuple[Any, ...]:
        points: tuple[Any, ...] = (2, {2: _HALF, "never": _HALF}, 4, {"geometric": _HALF})
        if family.strict:
            points = ({2: 1 - _TENTH, "never": _TENTH}, "never", {"geometric": _HALF})
        elif family.expiry == "finite":
            points = (2, {2: _HALF, 5: _HALF}, 4)
        return tuple(map(parsing.expiry, points))


class WeightTrait(Trait):
    kind = "weight"

    def varies(self, family: Family) -> bool:
        return family.capacity == "knapsack"

    def draw(self, style: "Style", drawn: Drawn) -> int:
        return up_to(style.pick, 12)

    def on_grid(self, family: Family) -> tuple[Any, ...]:
        return 1, 2


class ValueTrait(Trait):
    kind = "value"

    def draw(self, style: "Style", drawn: Drawn) -> Fraction:
        # Where values follow what an option uses up, the LP has many optima.
        units = {"option": 1, "step": drawn["service"].table[0][0], "weight": drawn.get("weight")}
        value: Fraction = style.value() * units[style.value_per]
        return value

    def on_grid(self, family: Family) -> tuple[Any, ...]:
        return 1, 2, 5


class ReleaseTrait(Trait):
    fewest_steps = 0

    def varies(self, family: Family) -> bool:
        return family.releases

    def draw(self, style: "Style", drawn: Drawn) -> int | None:
        return up_to(style.pick, min(7, style.space.latest))

    def on_grid(self, family: Family) -> tuple[Any, ...]:
        return (1,) if family.strict and family.deadlines else (1, 3, 2)

    def amounts(self, held: int | None) -> Amounts:
        return {} if held is None else {("time", 0): Fraction(held - 1)}

    def rebuilt(self, held: int, amounts: Amounts, space: "Space") -> int:
        return 1 + within(amounts["time", 0], self.fewest_steps, space.latest - 1)


class DeadlineTrait(ReleaseTrait):
    fewest_steps = 1

    def varies(self, family: Family) -> bool:
        return bool(family.deadlines)

    def draw(self, style: "Style", drawn: Drawn) -> int | None:
        pick = style.pick
        if style.family.deadlines == "some" and pick((True, False)):
            return None
        soonest_end: int = drawn.get("release", 1) + drawn["service"].table[0][0]
        return (
            pick((soonest_end, soonest_end, 2)) + pick(pick((style.times, style.times, (2, 3)))) - 2
        )

    def on_grid(self, family: Family) -> tuple[Any, ...]:
        return (3, 5, 4) if family.deadlines is True else (None, 3, 5)

    def plainer(self, held: int | None, family: Family) -> Iterator[None]:
        if held and family.deadlines == "some":
            yield None


class LaterValuesTrait(Trait):
    def varies(self, family: Family) -> bool:
        return family.values != "fixed"

    def draw(self, style: "Style", drawn: Drawn) -> dict[int, Fraction]:
        pick, value, later = style.pick, drawn["value"], {}
        for time in sorted({pick(style.times) for _ in range(pick(range(3)))}):
            factor = Fraction(1, 1 + up_to(pick, 99)) if pick((False, True)) else style.chance()
            rises = style.family.values == "varying" and pick((False, True))
            value = later[time] = value / factor if rises else value * factor
        return later

    def on_grid(self, family: Family) -> tuple[Any, ...]:
        return (), ((3, _HALF if family.values == "falling" else Fraction(6)),)

    def amounts(self, held: Any) -> Amounts:
        found = Amounts()
        for position, (time, value) in enumerate(held):
            found["time", position], found["value", position] = Fraction(time - 1), value
        return found

    def rebuilt(self, held: Any, amounts: Amounts, space: "Space") -> dict[int, Fraction]:
        times = [1 + within(amounts["time", k], 1, space.latest - 1) for k in range(len(held))]
        return {time: amounts["value", k] for k, time in enumerate(sorted(times))}

    def plainer(self, held: Any, family: Family) -> Iterator[Any]:
        if held:
            yield held[:-1]


class CapacityTrait(Trait):
    kind = "weight"

    def varies(self, family: Family) -> bool:
        return bool(family.capacity)

    def draw(self, style: "Style", drawn: Drawn) -> int:
        weights = [int(option.weight) for option in drawn["options"]]
        return style.pick(style.pick(([max(weights)], range(1, sum(weights) + 1))))

    def on_grid(self, family: Family) -> tuple[Any, ...]:
        return (2, 3) if family.capacity == "knapsack" else (1, 2)

    def rebuilt(self, held: Fraction, amounts: Amounts, space: "Space") -> Fraction | int:
        amount = amounts["weight", 0]
        is_count = space.family.capacity == "cardinality"
        return within(amount, 1, space.options[-1]) if is_count else amount


class DecisionMakersTrait(Trait):
    kind = "count"

    def varies(self, family: Family) -> bool:
        return family.decision_makers > 1

    def draw(self, style: "Style", drawn: Drawn) -> int:
        return style.pick(range(2, style.family.decision_makers + 1))

    def on_grid(self, family: Family) -> tuple[Any, ...]:
        return (2,)

    def rebuilt(self, held: int, amounts: Amounts, space: "Space") -> int:
        return within(amounts["count", 0], 1, space.family.decision_makers)


# Each is drawn after those above it, and may depend on them.
OPTION_TRAITS: dict[str, Trait] = {
    "expiry": ExpiryTrait(),
    "service": ServiceTrait(),
    "weight": WeightTrait(),
    "value": ValueTrait(),
    "release": ReleaseTrait(),
    "deadline": DeadlineTrait(),
    "value_from": LaterValuesTrait(),
}
INSTANCE_TRAITS: dict[str, Trait] = {
    "capacity": CapacityTrait(),
    "decision_makers": DecisionMakersTrait(),
}
TRAITS = OPTION_TRAITS | INSTANCE_TRAITS


def varying(traits: dict[str, Trait], family: Family) -> dict[str, Trait]:
    return {field: trait for field, trait in traits.items() if trait.varies(family)}
