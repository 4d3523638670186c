"""`optimal_policy`: what the optimum does, and what each choice is worth."""

from collections import defaultdict
from collections.abc import Iterable
from fractions import Fraction

from reference import process
from reference.process import STOP, Action, State
from ssx_verify.compute import decision_trees, literal
from ssx_verify.compute.policies import SeesState
from ssx_verify.layout.blocks import Tree
from ssx_verify.layout.html import as_html
from ssx_verify.layout.text import as_text
from ssx_verify.model.errors import InputError, LimitError
from ssx_verify.model.instance import Instance, require_instance
from ssx_verify.model.listening import OptimalPolicyAsked, heard
from ssx_verify.model.rationals import printable


class OptimalPolicy(SeesState):
    """The best policy for one instance, which earns `value`. It displays as a decision tree."""

    def __init__(self, instance: Instance, idle: bool) -> None:
        self._instance, self._idle = instance, idle
        self._solution = literal.solve(instance, idle)
        self.value = printable(self._solution.value)
        self._states: dict[tuple[int, tuple[int, ...]], list[State]] = defaultdict(list)
        for state in self._solution.worth:
            self._states[state.time, process.available(instance, state)].append(state)

    def worth(
        self, time: int, available: Iterable[int], room: Fraction | None = None
    ) -> dict[Action, Fraction]:
        """What each choice earns from here on, if the best play follows it. None is a wait."""
        tables = [self._worth_in(state) for state in self._matching(time, available, room)]
        if any(table != tables[0] for table in tables):
            raise _depends_on_more(time)
        return {action: printable(worth) for action, worth in tables[0].items()}

    def __call__(
        self,
        instance: Instance,
        time: int,
        available: tuple[int, ...],
        room: Fraction | None = None,
    ) -> Action:
        actions = {self.action(instance, state) for state in self._matching(time, available, room)}
        if len(actions) > 1:
            raise _depends_on_more(time)
        return actions.pop()

    def action(self, instance: Instance, state: State) -> Action:
        if instance is not self._instance and instance != self._instance:
            raise InputError(
                'this optimal policy is for another instance; the name "optimum" stands for the '
                "optimal policy of any instance"
            )
        worth = self._worth_in(state._replace(history=None))
        return max(worth, key=worth.__getitem__, default=STOP)

    def _worth_in(self, state: State) -> dict[Action, Fraction]:
        if state in self._solution.worth:
            return self._solution.worth[state]
        # A policy that follows this one only in part can reach states that this one never does.
        return literal.solve(self._instance, self._idle, state).worth[state]

    def _matching(self, time: int, available: Iterable[int], room: Fraction | None) -> list[State]:
        """The states in which a policy is shown just this."""
        instance = self._instance
        shown = tuple(sorted({instance.index(j) for j in available}))
        if states := [s for s in self._states.get((time, shown), ()) if room in (None, s.room)]:
            return states
        unreleased = any(option.release > time for option in instance.options)
        if (
            unreleased
            or instance.decision_makers > 1
            or (room is None) != (instance.capacity is None)
        ):
            raise _depends_on_more(time)
        if not all(instance.options[j].survival(time) for j in shown):
            raise InputError(f"the options {shown} cannot all be alive at time {time}")
        return [State(time, shown, room)]

    def _tree(self) -> Tree:
        return decision_trees.grow(self._instance, self._solution, with_greedy=True)

    def __repr__(self) -> str:
        return as_text([self._tree()])

    def _repr_html_(self) -> str:
        return as_html([self._tree(), decision_trees.LEGEND])


def _depends_on_more(time: int) -> InputError:
    return InputError(
        f"at time {time} the optimum depends on more than the available options: on the room "
        "left, on options not yet released, or on the other decision-makers. Under a capacity, "
        "pass `room`; otherwise display the policy, or hand it to ssx.value or ssx.run"
    )


@heard(OptimalPolicyAsked)
def optimal_policy(instance: Instance, *, idle: bool = False) -> OptimalPolicy:
    """A policy like any other, which shows its decisions. With `idle`, it may choose to wait."""
    require_instance(instance)
    try:
        return OptimalPolicy(instance, bool(idle))
    except LimitError as error:
        raise error.advising("ssx.optimum for its value alone", "fewer options") from None
