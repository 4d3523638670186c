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
    """With no preference and the sharing "apart", x is the solver's own."""

    sharing: Sharing = "apart"
    preferences: tuple[Preference, ...] = ()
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


def usual_recipes(instance: Instance, optimal: bool = True) -> Iterator[Recipe]:
    """The solver's x, other vertices, then mixtures of them."""
    yield Recipe()
    early, late = (Preference(EVERY_GROUP, time) for time in (1, lp.horizon(instance)))
    liked = [early, late, *(Preference(j, j + 1) for j in range(min(len(instance), 4)))]
    if not optimal:
        liked += [preference._replace(optimal=False) for preference in liked]
    yield Recipe("in turn")
    yield from (Recipe("apart", (preference,)) for preference in liked)
    yield Recipe("evenly")
    yield from (Recipe("apart", (early, preference)) for preference in liked[1:])
    yield Recipe("apart", tuple(liked))
