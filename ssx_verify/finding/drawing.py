"""Small candidates of a family, built from a sequence of choices.

Hypothesis and the climber both make the choices. The first of any list is the simplest, so
Hypothesis shrinks by making earlier ones.
"""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any, Protocol, TypeVar

from reference.distribution import ONE
from ssx_verify.claims.family import Family, Parameter
from ssx_verify.finding.points import EVERY_GROUP, SHARINGS, Preference, Recipe
from ssx_verify.finding.space import Candidate, Group, Space
from ssx_verify.model.instance import Option

T = TypeVar("T")


class Pick(Protocol):
    def __call__(self, choices: Sequence[T], /) -> T: ...


SHORT_SERVICE = 12  # the longest that is drawn, unless the family names another
LONG_SERVICE = 40  # the same in a wide draw
MOST_GROUPS = 8
CROWD_GROUPS = range(3, 8)
STEPS = 24  # in a crowd's lists of times
CHANCES = tuple(
    map(Fraction, ("1/2", "1/4", "3/4", "1/3", "2/3", "1/10", "9/10", "1/100", "99/100"))
)
SLIGHT = tuple(map(Fraction, ("1/10", "1/100", "1/1000")))

# Each instance draws all its values from one list, so that ties and lopsidedness are both common.
_VALUES: tuple[Sequence[int | Fraction], ...] = (
    (1, 2, 3),
    (1,),
    range(1, 10),
    range(1, 21),
    (4, 5, 6, 7),
    (10, 11, 12, 13),
    (1, 2, 4, 10, 30, 100, 1000),
    (1, Fraction(1, 2), Fraction(3, 2), Fraction(1, 10), Fraction(1, 100)),
)
_SERVICES = (
    ("sure",),
    ("sure", "two"),
    ("sure",),
    ("sure", "two", "rare"),
    ("two", "three", "rare"),
)
_EXPIRIES = (
    ("sure",),
    ("sure", "two"),
    ("two",),
    ("sure", "two", "three"),
    ("sure", "two", "lasting"),
    ("sure", "never", "two", "lasting", "geometric", "three", "tailed"),
    ("two", "lasting", "geometric"),
    ("never", "lasting"),
    ("geometric",),
)
_FINITE = ("sure", "two", "three")


def draw(space: Space, pick: Pick, wide: bool = False) -> Candidate:
    """A `wide` draw has longer times, which are seldom equal and so come in more orders."""
    family = space.family
    parameters = _parameters(family, pick)
    if not family.instance:
        return Candidate(parameters=parameters)
    # One option is seldom of interest, so the larger sizes get more of the draws.
    left = pick([size for size in family.sizes for _ in range(min(size, 3))])
    style, groups = Style(space, pick, wide), list[Group]()
    while left:
        copies = left if len(groups) + 1 == MOST_GROUPS else min(left, pick((1, 1, 1, 1, 1, 2, 4)))
        groups.append(Group(style.option(), copies))
        left -= copies
    return _completed(space, pick, Candidate(tuple(groups), parameters=parameters))


def draw_crowd(space: Space, pick: Pick) -> Candidate:
    """More options than there is time for, with little left to chance, so that it is cheap."""
    copies = [pick((1, 1, 1, 1, 1, 1, 2, 4)) for _ in range(pick(CROWD_GROUPS))]
    style = CrowdStyle(space, pick, sum(copies))
    groups = tuple(Group(style.option(), count) for count in copies)
    return _completed(space, pick, Candidate(groups, parameters=_parameters(space.family, pick)))


def _parameters(family: Family, pick: Pick) -> tuple[tuple[str, Parameter], ...]:
    return tuple((name, pick(values)) for name, values in family.parameters.items())


def _completed(space: Space, pick: Pick, drawn: Candidate) -> Candidate:
    """With the capacity, the decision-makers and the x that its family asks for."""
    family, groups, capacity = space.family, drawn.groups, None
    if family.capacity:
        weights = [int(option.weight) for option, copies in groups for _ in range(copies)]
        capacity = Fraction(pick((max(weights), pick(range(1, sum(weights) + 1)))))
    decision_makers = pick(range(min(2, family.decision_makers), family.decision_makers + 1))
    recipe = draw_recipe(len(groups), family.x == "optimal", pick) if family.x else Recipe()
    return space.fitted(Candidate(groups, capacity, decision_makers, recipe, drawn.parameters))


def draw_recipe(groups: int, optimal: bool, pick: Pick) -> Recipe:
    count = pick((0, 1, 1, 2, 2, 3))
    preferences = tuple(draw_preference(groups, optimal, pick) for _ in range(count))
    return Recipe(pick(SHARINGS), preferences)


def draw_preference(groups: int, optimal: bool, pick: Pick) -> Preference:
    group, time = pick((EVERY_GROUP, *range(groups))), pick((1, 1, 2, 3, 4, 6, 12, 40))
    weight, span = Fraction(pick((1, 1, 2, 9))), pick((1, 1, 1, 1, 2, 4))
    return Preference(group, time, weight, optimal or pick((True, False, False)), span)


class Style:
    """What the options of one instance have in common: ranges, and kinds of distribution."""

    def __init__(self, space: Space, pick: Pick, wide: bool = False) -> None:
        self.family: Family = space.family
        self.pick, self.wide, self.longest_service = pick, wide, space.longest_service
        limit = min(self.family.search_service or SHORT_SERVICE, LONG_SERVICE, space.latest)
        # Long services cost the most to judge, so they get fewer of the draws.
        longest = pick(
            [steps for steps in range(1, limit + 1) for _ in range(1 + 2 * (steps <= 6))]
        )
        self.durations: Sequence[int] = range(min(longest, pick((1, 1, 2, 3))), longest + 1)
        if wide:
            longest = min(pick((LONG_SERVICE // 2, LONG_SERVICE)), space.longest_service)
            self.durations = range(min(longest, pick((1, 2, 4))), longest + 1)
        self.values, self.services = pick(_VALUES), pick(_SERVICES)
        # Where values follow what an option uses up, the LP has many optima.
        weighed = ("weight",) * 3 * (self.family.capacity == "knapsack")
        self.value_per = pick((*("each",) * 6, "step", *weighed))
        any_expiry = self.family.expiry == "any"
        self.expiries = [k for k in pick(_EXPIRIES) if any_expiry or k in _FINITE] or ["two"]
        # Early expiries inform the DM, and late ones decide the order of service.
        times = [*range(2, 5), *range(2, 3 + longest), *range(2, 3 + pick((1, 2, 3)) * longest)]
        times = list(range(2, 3 + longest)) if wide else times
        self.times = sorted(min(time, space.latest) for time in times)

    def option(self) -> Option:
        service, value = self._service(), self.pick(self.values)
        weight = self.pick((1, 2, 3, 5, 10)) if self.family.capacity == "knapsack" else 1
        value *= {"each": 1, "step": min(service), "weight": weight}[self.value_per]
        extensions = self._extensions(value, min(service))
        return Option(value, service, self._expiry(), weight=weight, **extensions)

    def _table(self, keys: Sequence[Any]) -> dict[Any, Fraction]:
        """Probabilities on the keys, which may repeat."""
        if len(keys) == 1:
            return {keys[0]: ONE}
        table: dict[Any, Fraction] = dict.fromkeys(keys, Fraction(0))
        left = Fraction(1)
        for key in keys[:-1]:
            table[key] += (mass := left * self.pick(CHANCES))
            left -= mass
        table[keys[-1]] += left
        return table

    def _service(self) -> dict[int, Fraction]:
        pick, durations = self.pick, self.durations
        kind = pick(self.services)
        if kind == "rare" and len(durations) > 1:
            slight = pick((*SLIGHT, *SLIGHT, *(1 - s for s in SLIGHT)))
            long = pick(durations[1:])
            if self.wide:  # long enough to count, rare as it is
                long = min(long * pick((1, 1 + int(1 / slight))), self.longest_service)
            return {durations[0]: 1 - slight, long: slight}
        return self._table([pick(durations) for _ in range({"two": 2, "three": 3}.get(kind, 1))])

    def _expiry(self) -> dict[Any, Any]:
        pick, times = self.pick, self.times
        kind = pick(self.expiries)
        count = {"never": 0, "geometric": 0, "two": 2, "three": 3}.get(kind, 1)
        # The earliest expiry time is often the very first.
        first = range(2, self.durations[0] + 2) if self.wide else [2]
        early = [*first] * (len(times) // len(first) // (4 if kind == "sure" else 2)) + times
        keys: list[int | str] = [min(pick(times if k else early), times[-1]) for k in range(count)]
        if kind in ("geometric", "tailed"):
            return self._table([*keys, "later"]) | {"geometric": pick(CHANCES)}
        return self._table([*keys, "never"] if kind in ("never", "lasting") else keys)

    def _extensions(self, value: int | Fraction, shortest: int) -> dict[str, Any]:
        family, pick, times = self.family, self.pick, self.times
        extras: dict[str, Any] = {}
        if family.releases:
            extras["release"] = pick((1, 1, 2, 3, 5))
        if family.deadlines is True or (family.deadlines and pick((False, True))):
            feasible = pick((True, True, False))
            earliest = extras.get("release", 1) + shortest if feasible else 2
            extras["deadline"] = earliest + pick([2, 3] * (len(times) // 2) + times) - 2
        if family.values != "fixed":
            level, extras["value_from"] = Fraction(value), {}
            for time in sorted({pick(times) for _ in range(pick(range(3)))}):
                level *= pick((*(2, 5) * (family.values == "varying"), *CHANCES[:3], SLIGHT[1]))
                extras["value_from"][time] = level
        return extras


class CrowdStyle(Style):
    """Short and long services side by side, and expiries that fall before all could be served."""

    def __init__(self, space: Space, pick: Pick, options: int) -> None:
        super().__init__(space, pick)
        longest = min(pick((3, 5, 10, 30)), space.longest_service)
        self.durations = _geometric_steps(longest)
        self.services = pick((("sure",), ("sure",), ("sure", "sure", "sure", "two")))
        self.expiries = pick((["sure"], ["sure"], ["sure", "sure", "two"]))
        time_for_all = options * sum(self.durations) // len(self.durations)
        span = min(max(2, time_for_all // pick((1, 2, 4))), space.latest - 1)
        equal_steps = [1 + k * span // STEPS for k in range(STEPS)]
        self.times = sorted(1 + steps for steps in (*equal_steps, *_geometric_steps(span)))


def _geometric_steps(last: int) -> list[int]:
    return [round(last ** (k / (STEPS - 1))) for k in range(STEPS)]
