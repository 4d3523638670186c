"""Random candidates of a family.

Each instance first draws a style: the ranges from which all its options then draw. Narrow ranges
make ties and coincidences common, and wide ones make lopsided instances common.
"""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from reference.distribution import ONE
from ssx_verify.finding.choices import Pick, up_to
from ssx_verify.finding.points import EVERY_GROUP, SHARINGS, Preference, Recipe
from ssx_verify.finding.space import SHARED, Candidate, Group, Space
from ssx_verify.finding.traits import INSTANCE_TRAITS, OPTION_TRAITS, Drawn, varying
from ssx_verify.model.instance import Option

SHORT_SERVICE = 12  # the longest that is drawn, unless the family names another
LONG_SERVICE = 40  # the longest that is drawn, whatever the family names
MOST_GROUPS = 8

# The shapes that the distributions of one instance may have. "two" and "three" count outcomes;
# "rare" has an unlikely one, "lasting" may never expire, and "tailed" ends in a geometric tail.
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
_TIMES_IN = {"never": 0, "geometric": 0, "two": 2, "three": 3}  # any other shape has one


class Style:
    """The style of a small instance, with short times."""

    def __init__(self, space: Space, pick: Pick) -> None:
        self.space, self.family, self.pick = space, space.family, pick
        limit = min(self.family.search_service or SHORT_SERVICE, LONG_SERVICE, space.latest)
        # Long services cost the most to judge, so they get fewer of the draws.
        longest = max(up_to(pick, limit), pick(range(1, min(limit, 4) + 1)))
        self.durations: Sequence[int] = range(min(longest, pick((1, 1, 2, 3))), longest + 1)
        # Early expiries inform the DM, and late ones decide the order of service.
        times = [*range(2, 5), *range(2, 3 + longest), *range(2, 3 + pick((1, 2, 3)) * longest)]
        self.times = sorted(min(time, space.latest) for time in times)
        self.services: Sequence[str] = pick(_SERVICES)
        any_expiry = self.family.expiry == "any"
        self.expiries = [shape for shape in pick(_EXPIRIES) if any_expiry or shape in _FINITE]
        self.values = pick(("few", "equal", "whole", "whole", "close", "close", "apart", "parts"))
        self.scale = 3 + up_to(pick, 31)
        by_weight = ["weight"] * 3 * (self.family.capacity == "knapsack")
        self.value_per = pick(["option"] * 6 + ["step", *by_weight])
        self.longest_odds = pick((1, 3, 9, 15, 999))

    def copies(self) -> list[int]:
        """How many options each group has."""
        # One option is seldom of interest, so the larger sizes get more of the draws.
        left = self.pick([size for size in self.family.sizes for _ in range(min(size, 3))])
        counts: list[int] = []
        while left:
            is_last = len(counts) + 1 == MOST_GROUPS
            counts.append(left if is_last else min(left, self.pick((1, 1, 1, 1, 1, 2, 4))))
            left -= counts[-1]
        return counts

    def option(self) -> Option:
        drawn: Drawn = {}
        for field, trait in varying(OPTION_TRAITS, self.family).items():
            drawn[field] = trait.draw(self, drawn)
        return Option(**drawn)

    def value(self) -> Fraction:
        pick = self.pick
        if self.values == "apart":
            return Fraction(up_to(pick, 9) * 10 ** pick(range(4)))
        if self.values == "parts":
            return Fraction(up_to(pick, 9), up_to(pick, 99))
        wholes = {
            "few": range(1, 4),
            "equal": range(1, 2),
            "whole": range(1, self.scale + 1),
            "close": range(self.scale, self.scale + 4),
        }
        return Fraction(pick(wholes[self.values]))

    def chance(self) -> Fraction:
        """A probability strictly between 0 and 1."""
        odds = Fraction(up_to(self.pick, self.longest_odds), self.pick((1, 1, 1, 2)))
        return self.pick((odds, ONE)) / (1 + odds)

    def _table(self, outcomes: Sequence[Any]) -> dict[Any, Fraction]:
        """Probabilities on the outcomes, which may repeat."""
        table, left = dict.fromkeys(outcomes, Fraction(0)), Fraction(1)
        for outcome in outcomes[:-1]:
            table[outcome] += (mass := left * self.chance())
            left -= mass
        table[outcomes[-1]] += left
        return table

    def service(self) -> dict[int, Fraction]:
        pick, durations = self.pick, self.durations
        shape = pick(self.services)
        if shape == "rare" and durations[-1] > durations[0]:
            slight = Fraction(1, up_to(pick, 9) * 10 ** pick((1, 2)))
            slight = pick((slight, slight, 1 - slight))
            return {durations[0]: 1 - slight, pick(durations[1:]): slight}
        return self._table([pick(durations) for _ in range(_TIMES_IN.get(shape, 1))])

    def expiry(self) -> dict[Any, Any]:
        shape = self.pick(self.expiries or ["two"])
        times: list[int | str] = [self.pick(self.times) for _ in range(_TIMES_IN.get(shape, 1))]
        if times and self.pick(range(5 if shape == "sure" else 3)) == 0:
            times[0] = self._early_time()
        if shape in ("geometric", "tailed"):
            return self._table([*times, "later"]) | {"geometric": self.chance()}
        return self._table([*times, "never"] if shape in ("never", "lasting") else times)

    def _early_time(self) -> int:
        """An expiry that comes before any service can end."""
        return min(self.pick(range(2, self.durations[0] + 2)), self.space.latest)


class CrowdStyle(Style):
    """More options than there is time for, with little left to chance, so that it is cheap."""

    def __init__(self, space: Space, pick: Pick) -> None:
        super().__init__(space, pick)
        self._copies = [pick((1, 1, 1, 1, 1, 1, 2, 4)) for _ in range(pick(range(3, MOST_GROUPS)))]
        self.durations = _geometric_steps(min(pick((3, 5, 10, 30)), space.longest_service))
        self.services = pick((("sure",), ("sure",), ("sure", "sure", "sure", "two")))
        self.expiries = pick((["sure"], ["sure"], ["sure", "sure", "two"]))
        time_for_all = sum(self._copies) * sum(self.durations) // len(self.durations)
        span = min(max(2, time_for_all // pick((1, 2, 4))), space.latest - 1)
        uneven = _geometric_steps(span)
        even = [1 + k * span // len(uneven) for k in range(len(uneven))]
        self.times = sorted(1 + steps for steps in even + uneven)

    def copies(self) -> list[int]:
        return self._copies


def _geometric_steps(last: int, count: int = 24) -> list[int]:
    return [round(last ** (k / (count - 1))) for k in range(count)]


def draw(space: Space, pick: Pick, in_style: type[Style] = Style) -> Candidate:
    family = space.family
    parameters = tuple((name, pick(values)) for name, values in family.parameters.items())
    if not family.instance:
        return Candidate(parameters=parameters)
    style = in_style(space, pick)
    groups = tuple(Group(style.option(), copies) for copies in style.copies())
    candidate = Candidate(groups, parameters=parameters)
    for field, trait in varying(INSTANCE_TRAITS, family).items():
        drawn = trait.draw(style, {"options": candidate.instance().options})
        candidate = candidate.with_fields(SHARED, **{field: drawn})
    if family.x in ("optimal", "feasible"):
        recipe = draw_recipe([group.option for group in groups], family.x == "optimal", pick)
        candidate = candidate._replace(recipe=recipe)
    return space.fitted(candidate)


def draw_recipe(options: Sequence[Option], optimal: bool, pick: Pick) -> Recipe:
    literal = not optimal and pick((False, True, True, True))
    count = pick((2, 2, 3)) if literal else pick((0, 1, 1, 2, 2, 3))
    preferences = tuple(draw_preference(options, optimal, pick) for _ in range(count))
    return Recipe(pick(SHARINGS), preferences, literal)


def draw_preference(options: Sequence[Option], optimal: bool, pick: Pick) -> Preference:
    """Its time is often one at which some option changes."""
    group, option = pick((EVERY_GROUP, *range(len(options)))), pick(options)
    changes = [option.release, *(time for time, _ in option.value_from)]
    time = pick(changes) if pick((False, True)) else up_to(pick, pick((7, 40)))
    weight, span = Fraction(up_to(pick, 9)), up_to(pick, pick((1, 1, 4)))
    return Preference(group, time, weight, optimal or pick((True, False, False)), span)
