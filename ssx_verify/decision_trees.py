"""The optimum's decisions as a tree, in words: each choice, its worth, and what may follow it."""

from collections import defaultdict, deque
from dataclasses import dataclass, field
from fractions import Fraction

from reference import process
from reference.distribution import ZERO
from reference.model import Instance
from reference.optimum import Solution
from reference.policies import greedy
from reference.process import Action, State
from reference.support.display import html_text, short

MOST_DECISIONS = 40
MOST_OUTCOMES = 6
OPEN_LEVELS = 3


@dataclass
class Choice:
    """`worth` is `reward` plus the mean worth of the outcomes."""

    label: str  # such as "start option 2"
    reward: Fraction
    worth: Fraction
    optimal: bool
    greedy: bool
    outcomes: list[tuple[Fraction, "Decision"]] = field(default_factory=list)

    def __str__(self) -> str:
        marks = " and ".join(["optimal"] * self.optimal + ["greedy's choice"] * self.greedy)
        earns = f"earns {short(self.reward)} now, " if self.reward not in (0, self.worth) else ""
        return f"{self.label}: {earns}worth {short(self.worth)}" + (f" ({marks})" if marks else "")


@dataclass
class Decision:
    """A state. It has no choices if the run is over there, or if the tree is cut off."""

    situation: str  # such as "time 2, options 1 and 3 remain"
    worth: Fraction
    choices: list[Choice] = field(default_factory=list)

    def __str__(self) -> str:
        return f"{self.situation}: worth {short(self.worth)}"


def grow(instance: Instance, solution: Solution, most: int = MOST_DECISIONS) -> Decision:
    """The first `most` decisions, after each optimal choice and each worse one of greedy's."""

    def decision(state: State) -> Decision:
        worth = max(solution.worth[state].values(), default=ZERO)
        return Decision(_situation(instance, state), worth)

    first = process.start(instance)
    root = decision(first)
    pending = deque([(first, root)])
    while pending and (most := most - 1) >= 0:
        state, node = pending.popleft()
        available = process.available(instance, state)
        greedys = greedy(instance, state.time, available) if available else None
        for action, worth in solution.worth[state].items():
            reward = instance.reward(action, state.time) if isinstance(action, int) else ZERO
            label = f"start option {instance.name(action)}" if isinstance(action, int) else "wait"
            optimal, greedy_too = (
                action == solution.action(state),
                bool(available) and action == greedys,
            )
            choice = Choice(label, reward, worth, optimal, greedy_too)
            node.choices.append(choice)
            explains = optimal or (greedy_too and worth < node.worth)
            if not explains or not set(state.remaining) - {action}:
                continue
            following = _outcomes(instance, state, action)
            for after, chance in following[:MOST_OUTCOMES]:
                choice.outcomes.append((chance, child := decision(after)))
                if solution.worth[after]:
                    pending.append((after, child))
            if rest := following[MOST_OUTCOMES:]:
                share = sum((chance for _, chance in rest), ZERO)
                mean = sum(chance * decision(after).worth for after, chance in rest) / share
                choice.outcomes.append((share, Decision(f"{len(rest)} more outcomes", mean)))
    return root


def _outcomes(instance: Instance, state: State, action: Action) -> list[tuple[State, Fraction]]:
    """The likeliest first."""
    chances: dict[State, Fraction] = defaultdict(Fraction)
    for after, chance in process.outcomes(instance, state, action):
        chances[after] += chance
    return sorted(chances.items(), key=lambda outcome: -outcome[1])


def _situation(instance: Instance, state: State) -> str:
    names = [instance.name(j) for j in state.remaining]
    if len(names) > 1:
        remaining = f"options {', '.join(names[:-1])} and {names[-1]} remain"
    else:
        remaining = f"option {names[0]} remains" if names else "no option remains"
    parts = [f"time {state.time}", remaining]
    parts += [] if state.room is None else [f"room {short(state.room)}"]
    parts += [f"option {instance.name(j)} in service since {t}" for j, t in state.running]
    return ", ".join(parts)


def _if(chance: Fraction) -> str:
    return "then " if chance == 1 else f"with probability {short(chance)}, "


def as_text(node: Decision, lead: str = "", indent: str = "") -> str:
    lines = [f"{indent}{lead}{node}"]
    for choice in node.choices:
        lines.append(f"{indent}  {'*' if choice.optimal else '-'} {choice}")
        lines += [as_text(child, _if(p), indent + "    ") for p, child in choice.outcomes]
    return "\n".join(lines)


def as_html(node: Decision, lead: str = "", level: int = 0) -> str:
    heading = html_text(f"{lead}{node}")
    if not node.choices:
        return f"<div>{heading}</div>"
    branch = '<div style="margin:.2em 0 .2em .4em;padding-left:1em;border-left:1px solid #999">'
    parts = [f"<details{' open' * (level < OPEN_LEVELS)}><summary>{heading}</summary>"]
    for choice in node.choices:
        text = html_text(str(choice))
        below = "".join(as_html(child, _if(p), level + 1) for p, child in choice.outcomes)
        parts += [branch, f"<b>{text}</b>" if choice.optimal else text]
        parts += [f"{branch}{below}</div>" if below else "", "</div>"]
    return "".join([*parts, "</details>"])
