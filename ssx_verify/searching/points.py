"""Points of an instance's LP. Algorithm 1 may be handed any optimal one.

Which x are optimal jumps as the instance changes, so the search holds a recipe in the place of x.
"""

from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from itertools import groupby
from typing import Literal, NamedTuple

from reference import lp
from reference.distribution import ONE
from reference.model import Instance, Starts
from reference.support import work
from ssx_verify.engines.merged_lp import Classes, merged_lp

# What identical options get: equal parts, one filled after another, or whatever the solver picks.
Sharing = Literal["apart", "evenly", "in turn"]
SHARINGS: tuple[Sharing, ...] = ("apart", "evenly", "in turn")
EVERY_GROUP = -1


class Preference(NamedTuple):
    """A wish to start a group near a time. It picks a vertex, which has this `weight` in x."""

    group: int
    time: int
    weight: Fraction = ONE
    optimal: bool = True  # a vertex of the optimal face, or of the whole LP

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
    return lp.lp(instance).x


def follow(recipe: Recipe, instance: Instance) -> Starts:
    """The weighted mean of the vertices that the recipe prefers."""
    if recipe.sharing == "apart" and not recipe.preferences:
        return own(instance)
    classes = _classes(instance, recipe.sharing)
    program = merged_lp(instance, classes)
    total = sum(preference.weight for preference in recipe.preferences)
    amounts: Starts = defaultdict(Fraction, {} if total else program.optimum)
    for preference in recipe.preferences:
        for start, amount in program.vertex(preference.liking, preference.optimal).items():
            amounts[start] += amount * preference.weight / total
    share_out = _in_turn if recipe.sharing == "in turn" else _evenly
    x = dict(sorted(share_out(instance, classes, amounts)))
    work.spend(len(x))
    return x


def _classes(instance: Instance, sharing: Sharing) -> Classes:
    indices = range(len(instance))
    if sharing == "apart":
        return tuple((j,) for j in indices)
    return tuple(tuple(run) for _, run in groupby(indices, instance.options.__getitem__))


Entries = Iterator[tuple[tuple[int, int], Fraction]]


def _evenly(instance: Instance, classes: Classes, amounts: Starts) -> Entries:
    for (kind, time), amount in amounts.items():
        work.spend(len(classes[kind]))
        part = amount / len(classes[kind])
        yield from (((j, time), part) for j in classes[kind])


def _in_turn(instance: Instance, classes: Classes, amounts: Starts) -> Entries:
    used: dict[int, Fraction] = defaultdict(Fraction)  # of each class, counted in whole options
    for (kind, time), amount in sorted(amounts.items()):
        survival = instance.options[classes[kind][0]].survival(time)
        end = used[kind] + amount / survival
        while used[kind] < end:
            copy = int(used[kind])
            part = min(end, Fraction(copy + 1)) - used[kind]
            used[kind] += part
            yield (classes[kind][copy], time), part * survival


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
