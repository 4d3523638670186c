"""Points of an instance's LP. Algorithm 1 may be handed any optimal one.

Which x are optimal jumps as the instance changes, so the search holds a recipe in the place of x.
"""

from collections import defaultdict, deque
from collections.abc import Iterator
from fractions import Fraction
from itertools import groupby
from typing import Literal, NamedTuple, get_args

from reference import lp
from reference.distribution import ONE
from reference.model import Starts
from reference.work import spend
from ssx_verify.claims.family import Family
from ssx_verify.compute import literal
from ssx_verify.compute.engines.merged_lp import merged_lp
from ssx_verify.compute.engines.plan import Classes
from ssx_verify.model import work
from ssx_verify.model.instance import Instance

# What identical options get: whatever the solver picks, equal parts, one filled after another, or
# a fresh one at each time.
Sharing = Literal["apart", "evenly", "in turn", "a time each"]
SHARINGS: tuple[Sharing, ...] = get_args(Sharing)
EVERY_GROUP = -1


class Preference(NamedTuple):
    """A wish to start a group near a time. It picks a vertex, which has this `weight` in x.

    With a `span` above 1, so many times in a row each pick a vertex, and share the weight.
    """

    group: int
    time: int
    weight: Fraction = ONE
    optimal: bool = True  # a vertex of the optimal face, or of the whole LP
    span: int = 1

    def one_by_one(self) -> Iterator["Preference"]:
        for time in range(self.time, self.time + self.span):
            yield self._replace(time=time, weight=self.weight / self.span, span=1)

    def liking(self, group: int, time: int) -> int:
        # The scatter breaks ties, and lets a vertex of the whole LP leave some starts out.
        scatter = (37 * group + 11 * time * time + 23 * group * time + 41 * self.time) % 97 - 20
        wanted = self.group in (group, EVERY_GROUP)
        return scatter + wanted * (20_000 // (1 + abs(time - self.time)))


class Recipe(NamedTuple):
    """With no preference and the sharing "apart", x is the solver's own.

    A `literal` recipe gives any feasible x: its preferences are the entries of x themselves.
    """

    sharing: Sharing = "apart"
    preferences: tuple[Preference, ...] = ()
    literal: bool = False
    given: tuple[tuple[tuple[int, int], Fraction], ...] = ()  # an x to keep for as long as it fits


@work.remembered(4096)  # a whole grid
def own(instance: Instance) -> Starts:
    """The vertex that the solver finds."""
    return literal.lp(instance).x


def follow(recipe: Recipe, instance: Instance) -> Starts:
    """The weighted mean of the vertices that the recipe prefers."""
    if recipe.sharing == "apart" and not recipe.preferences:
        return own(instance)
    classes = _classes(instance, recipe.sharing)
    if recipe.literal and recipe.preferences:
        return _literally(recipe.preferences, instance, classes)
    times = max((preference.span for preference in recipe.preferences), default=0)
    program = merged_lp(instance, classes, times)
    total = sum(preference.weight for preference in recipe.preferences)
    amounts: Starts = defaultdict(Fraction, {} if total else program.optimum)
    for preference in (one for wish in recipe.preferences for one in wish.one_by_one()):
        for start, amount in program.vertex(preference.liking, preference.optimal).items():
            amounts[start] += amount * preference.weight / total
    if recipe.sharing in ("apart", "evenly"):
        x = dict(sorted(_evenly(classes, amounts)))
    else:
        x = dict(sorted(_in_turn(instance, classes, amounts, recipe.sharing == "a time each")))
    spend(len(x))
    return x


def _literally(preferences: tuple[Preference, ...], instance: Instance, classes: Classes) -> Starts:
    """Entries in proportion to the weights, as large as the rows of the LP allow."""
    amounts: Starts = defaultdict(Fraction)
    for preference in (one for wish in preferences for one in wish.one_by_one()):
        for kind, members in enumerate(classes):
            option = instance.options[members[0]]
            times = option.start_times(lp.horizon(instance))
            if times and preference.group in (kind, EVERY_GROUP):
                time = min(max(preference.time, times[0]), times[-1])
                amounts[kind, time] += preference.weight * option.survival(time)
    x = {start: amount for start, amount in sorted(_evenly(classes, amounts)) if amount}
    options, times_used = {j for j, _ in x}, {t for _, t in x}
    spend(len(x) * (1 + len(times_used)) // 2)
    rows = [lp.usage(instance, x, j) for j in options]
    rows += [lp.load(instance, x, t) / instance.decision_makers for t in times_used]
    if weight := instance.capacity is not None and lp.weight(instance, x):
        if not instance.capacity:
            return {}
        rows.append(weight / instance.capacity)
    fullest = max(rows, default=ONE)
    return {start: amount / fullest for start, amount in x.items()}


def _classes(instance: Instance, sharing: Sharing) -> Classes:
    indices = range(len(instance))
    if sharing == "apart":
        return tuple((j,) for j in indices)
    return tuple(tuple(run) for _, run in groupby(indices, instance.options.__getitem__))


Entries = Iterator[tuple[tuple[int, int], Fraction]]


def _evenly(classes: Classes, amounts: Starts) -> Entries:
    for (kind, time), amount in amounts.items():
        spend(len(classes[kind]))
        part = amount / len(classes[kind])
        yield from (((j, time), part) for j in classes[kind])


def _in_turn(instance: Instance, classes: Classes, amounts: Starts, moves_on: bool) -> Entries:
    """The first in a queue takes all that it can. If it `moves_on`, it then goes to the back."""
    queues = [deque(members) for members in classes]
    room: dict[int, Fraction] = defaultdict(lambda: ONE)  # what is left of an option's row
    for (kind, time), amount in sorted(amounts.items()):
        queue, survival = queues[kind], instance.options[classes[kind][0]].survival(time)
        left = amount / survival
        while left:
            j, part = queue[0], min(left, room[queue[0]])
            left, room[j] = left - part, room[j] - part
            yield (j, time), part * survival
            if not room[j]:
                queue.popleft()
            elif moves_on:
                queue.rotate(-1)


def usual_recipes(instance: Instance, family: Family) -> Iterator[Recipe]:
    """The solver's x, other vertices, then mixtures of them."""
    yield Recipe()
    if family.x not in ("optimal", "feasible"):
        return
    early, late = (Preference(EVERY_GROUP, time) for time in (1, lp.horizon(instance)))
    liked = [early, late, *(Preference(j, j + 1) for j in range(min(len(instance), 4)))]
    if family.x == "feasible":
        liked += [preference._replace(optimal=False) for preference in liked]
    yield Recipe("in turn")
    yield from (Recipe("apart", (preference,)) for preference in liked)
    yield Recipe("evenly")
    yield from (Recipe("apart", (early, preference)) for preference in liked[1:])
    yield Recipe("apart", tuple(liked))
