"""The coupling of Section 4 and Appendix D, for i.i.d. service.

The k-th start takes the same time under every hybrid, whichever option it is for, and all see
the same expiries. So one sample path of the base policy fixes the path of each hybrid.
"""

from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import NamedTuple

from reference import process
from reference.distribution import ONE, ZERO
from reference.model import Instance
from reference.process import Action, State


class CoupledStart(NamedTuple):
    """The base policy starts `option`. `alive` holds every unexpired option, selected or not."""

    time: int
    option: int
    alive: tuple[int, ...]


CoupledPath = tuple[CoupledStart, ...]


def paths(instance: Instance, base: Callable[[State], Action]) -> dict[CoupledPath, Fraction]:
    """Each sample path of a deterministic policy, with its probability."""

    def extend(
        time: int, alive: tuple[int, ...], path: CoupledPath
    ) -> Iterator[tuple[CoupledPath, Fraction]]:
        started = {start.option for start in path}
        remaining = tuple(j for j in alive if j not in started)
        if not remaining:
            yield path, ONE
            return
        action = base(State(time, remaining))
        if isinstance(action, int):
            steps = instance.options[action].service.table
            longer = (*path, CoupledStart(time, action, alive))
        else:
            steps, longer = ((1, ONE),), path
        if len(longer) == len(instance):
            yield longer, ONE
            return
        for length, timing in steps:
            for still, chance in process.survivors(instance, alive, time, time + length):
                for whole, rest in extend(time + length, still, longer):
                    yield whole, timing * chance * rest

    found: dict[CoupledPath, Fraction] = {}
    for path, chance in extend(1, tuple(range(len(instance))), ()):
        found[path] = found.get(path, ZERO) + chance
    return found


def hybrid(instance: Instance, path: CoupledPath, until: int) -> list[Fraction]:
    """What ALG^until earns at each start of the path: greedy up to that time, the base after.

    A start whose option is already taken, or that finds none, is simulated and earns 0.
    """
    taken: set[int] = set()
    earned = []
    for time, option, alive in path:
        choices = [j for j in (alive if time <= until else [option]) if j not in taken]
        choice = max(choices, key=lambda j: instance.options[j].value, default=None)
        earned.append(ZERO if choice is None else instance.options[choice].value)
        if choice is not None:
            taken.add(choice)
    return earned
