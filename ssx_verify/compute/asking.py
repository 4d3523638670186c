"""Asking a policy what it does, and holding its answer to the rules of the process."""

import dis
import inspect
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from fractions import Fraction
from itertools import pairwise
from numbers import Integral
from typing import NamedTuple, cast

from reference import process
from reference.distribution import ONE
from reference.model import Starts
from reference.policies import Choice, Greedy, Policy, safe
from reference.process import STOP, Action, Started, State
from ssx_verify.compute.policies import Definition, Safe, SeesState, is_ours
from ssx_verify.model.errors import InputError, PolicyError
from ssx_verify.model.instance import Instance
from ssx_verify.model.rationals import nonnegative, quote
from ssx_verify.model.repeatable import require_repeatable, whereabouts

Lottery = Mapping[Action, Fraction]

PATIENCE = 1000  # steps of waiting, after everything could have been served


class _Question(NamedTuple):
    time: int
    available: tuple[int, ...]
    room: Fraction | None
    history: Started | None


class Asker:
    """The policy as a rule of the process. With `exact`, its answers are kept for `check`."""

    def __init__(
        self, instance: Instance, policy: Policy, horizon: int | None = None, exact: bool = True
    ) -> None:
        self.instance, self.policy, self.exact = instance, policy, exact
        self.keywords = _keywords(policy)
        self.remembers = "history" in self.keywords
        latest = instance.settles_at + len(instance) * instance.longest_service
        self.last_wait = latest + PATIENCE if horizon is None else horizon
        self.answers: dict[_Question, Lottery] = {}
        self.has_waited = False
        self._waiting_for_good: set[State] = set()

    def __call__(self, state: State) -> Lottery:
        # A policy may decline overdue options for ever. That is as good as stopping.
        if process.nothing_to_earn(self.instance, state) and self._starts_no_more(state):
            return {STOP: ONE}
        lottery = self._answer(state)
        if None in lottery and state.time > self.last_wait and self._was_asked(state):
            raise PolicyError(
                f"{whereabouts(self.policy)}: at time {state.time}: still waits past the horizon "
                f"of {self.last_wait}. Is a `return` missing? ssx.STOP ends the run, and "
                "ssx.value's `horizon` moves that time"
            )
        return lottery

    def _was_asked(self, state: State) -> bool:
        is_ours = isinstance(self.policy, SeesState)
        return not is_ours and bool(process.available(self.instance, state))

    def _starts_no_more(self, state: State) -> bool:
        """Whether it only waits or stops from here to the horizon, whatever expires."""
        states, passed = {state._replace(running=())}, set[State]()
        if isinstance(self.policy, SeesState):
            return False
        while states := states - self._waiting_for_good:
            answers = {state: self._answer(state) for state in states}
            if any(isinstance(action, int) for answer in answers.values() for action in answer):
                return False
            passed |= states
            states = {
                after
                for state, answer in answers.items()
                if None in answer and state.time <= self.last_wait and state.remaining
                for after, _ in process.outcomes(self.instance, state, None)
            }
        self._waiting_for_good |= passed
        return True

    def _answer(self, state: State) -> Lottery:
        available = process.available(self.instance, state)
        if not available:
            return {None: ONE}
        if isinstance(self.policy, SeesState):
            return {self.policy.action(self.instance, state): ONE}
        room = state.room if "room" in self.keywords else None
        question = _Question(state.time, available, room, state.history if self.remembers else None)
        if not self.exact:
            return self._ask(question)
        if question not in self.answers:
            self.answers[question] = self._ask(question)
        return self.answers[question]

    def check(self) -> None:
        advice = (
            "to randomise, return a dict from options to their probabilities; "
            "to remember, take the argument `history`"
        )
        require_repeatable(
            self.policy, self._ask, self.answers, lambda asked: f"at time {asked.time}", advice
        )

    def _ask(self, question: _Question) -> Lottery:
        keywords = {name: getattr(question, name) for name in self.keywords}
        choice = self.policy(self.instance, question.time, question.available, **keywords)
        if type(choice) is int and choice in question.available:
            return {choice: ONE}
        try:
            lottery = _lottery(choice, question.available)
            if None in lottery:
                self._allow_wait()
        except InputError as error:
            place = f"{whereabouts(self.policy)}: at time {question.time}"
            raise PolicyError(f"{place}: {error}") from None
        return lottery

    def _allow_wait(self) -> None:
        if not self.has_waited and _has_no_return(self.policy):
            raise InputError("it has no `return`; return an option, None to wait, or ssx.STOP")
        self.has_waited = True


@contextmanager
def held_to_the_rules(
    instance: Instance, defined: Definition, x: Starts | None = None, horizon: int | None = None
) -> Iterator[Asker]:
    """The policy as a rule. When the block ends, a user's must repeat each answer that it gave."""
    asker = Asker(
        instance, safe(x or {}) if isinstance(defined, Safe) else cast(Policy, defined), horizon
    )
    try:
        yield asker
    except PolicyError:
        asker.check()  # state that it keeps may be the cause
        raise
    if not is_ours(defined):
        asker.check()


def _keywords(policy: Policy) -> list[str]:
    """Which of the optional arguments the policy takes."""
    if not callable(policy):
        raise PolicyError(f"expected a policy(instance, time, available), got {quote(policy)}")
    if isinstance(policy, Greedy):  # the commonest, and a signature is slow to read
        return []
    signature = inspect.signature(policy)
    keywords = [name for name in ("room", "history") if name in signature.parameters]
    try:
        signature.bind("instance", "time", "available", **dict.fromkeys(keywords))
    except TypeError:
        raise PolicyError(
            f"{whereabouts(policy)}: it must take (instance, time, available), "
            "and may take `room` and `history` after them"
        ) from None
    return keywords


def _lottery(choice: Choice, available: tuple[int, ...]) -> Lottery:
    lottery: dict[Action, Fraction] = {}
    for action, given in choice.items() if isinstance(choice, Mapping) else [(choice, ONE)]:
        starts = action is not None and action is not STOP
        if starts and (isinstance(action, bool) or not isinstance(action, Integral)):
            raise InputError(
                f"returned {quote(action)}, which is neither an index nor None nor ssx.STOP"
            )
        if chance := nonnegative(given, f"the probability of {action}"):
            if starts and action not in available:
                raise InputError(f"picked option {action}, but only {available} are available")
            lottery[int(action) if isinstance(action, Integral) else action] = chance
    if (total := sum(lottery.values())) != 1:
        raise InputError(f"its probabilities sum to {quote(total)}, not 1; Fractions are exact")
    return lottery


def _has_no_return(policy: Policy) -> bool:
    """Whether this is a `def` that gives None only because it never says `return`."""
    if not inspect.isfunction(policy) or policy.__name__ == "<lambda>":
        return False
    for before, step in pairwise(dis.get_instructions(policy)):
        if step.opname.startswith("RETURN_"):
            source = before if step.opname == "RETURN_VALUE" else step
            if not source.opname.endswith("_CONST") or source.argval is not None:
                return False
            if step.is_jump_target and source is before:  # as in `return j if ready else None`
                return False
    try:
        lines = inspect.getsourcelines(policy)[0]
    except OSError:
        return True
    return not any("return" in line.partition("#")[0].split() for line in lines)
