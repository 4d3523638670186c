"""The exact LP, made smaller in two ways that keep its value.

Identical options share their columns, and a class of k of them may be used k times. And the times
stop where no optimum needs more.
"""

from collections.abc import Callable
from fractions import Fraction
from math import ceil

from reference import lp
from reference.model import Starts
from reference.policies import earned
from ssx_verify.compute import literal
from ssx_verify.compute.engines.plan import Classes
from ssx_verify.compute.limits import afford_survivals
from ssx_verify.compute.solvers import maximise, preferred
from ssx_verify.model import work
from ssx_verify.model.instance import Instance

FEW_TIMES = 12  # this many are always kept, so that a small instance has every optimal x


def last_useful_start(instance: Instance, classes: Classes) -> int:
    """A time after which some optimum starts nothing.

    Once nothing gains by waiting, some optimum keeps every DM busy up to its last start. That
    cannot go on for longer than the total mean service, shared among them.
    """
    kinds = [(instance.options[members[0]], len(members)) for members in classes]
    busy = sum(count * option.service.mean() for option, count in kinds)
    if instance.capacity is not None and all(option.weight for option, _ in kinds):
        busy = min(busy, instance.capacity * max(o.service.mean() / o.weight for o, _ in kinds))
    makers = min(instance.decision_makers, len(instance))  # any more would have nothing to do
    return min(max(o.last_change for o, _ in kinds) + ceil(busy / makers), lp.horizon(instance))


class MergedLP:
    """Its points map (class, time) to the sum of x over the class. It keeps the first `times`."""

    def __init__(self, instance: Instance, classes: Classes, times: int) -> None:
        last = max(last_useful_start(instance, classes), min(times, lp.horizon(instance)))
        firsts = [instance.options[members[0]] for members in classes]
        one_of_each = instance.replace(options=firsts)
        afford_survivals(one_of_each, last)
        self._variables, program = literal.formulate(one_of_each, last)
        counts = [Fraction(len(members)) for members in classes]
        self._program = program._replace(bounds=counts + program.bounds[len(classes) :])
        primal, self._dual = maximise(self._program, steepest=True)
        self.optimum: Starts = {self._variables[k]: amount for k, amount in primal.items()}
        self.value = earned(one_of_each, self.optimum)

    def vertex(self, preference: Callable[[int, int], int], optimal: bool) -> Starts:
        """Of the optimal points, or of all feasible ones, the one that is preferred most."""
        preferences = [preference(*variable) for variable in self._variables]
        best = (self.value, self._dual) if optimal else None
        found = preferred(self._program, preferences, best)
        return {self._variables[k]: amount for k, amount in found.items()}


_remembered = work.remembered(32)(MergedLP)


def merged_lp(instance: Instance, classes: Classes, times: int = 0) -> MergedLP:
    return _remembered(instance, classes, max(times, FEW_TIMES))
