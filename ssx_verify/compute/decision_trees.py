"""The optimum's decisions as a tree: each choice, its worth, and what may follow it."""

from collections import defaultdict, deque
from fractions import Fraction

from reference import process
from reference.distribution import ZERO
from reference.optimum import Solution
from reference.policies import greedy
from reference.process import Action, State
from ssx_verify.layout import words
from ssx_verify.layout.blocks import Line, Tree
from ssx_verify.model.display import short
from ssx_verify.model.instance import Instance

MOST_BOXES = 24
MOST_OUTCOMES = 5
MOST_ALTERNATIVES = 4
LEGEND = (
    "A choice is worth its reward, plus the worth of each outcome times its probability. "
    "The probabilities stand on the branches, and the best choice comes first."
)


def grow(instance: Instance, solution: Solution, with_greedy: bool = False) -> Tree:
    """The first decisions of the optimum. `with_greedy` adds where greedy's worse choices lead."""
    root = Tree([])
    pending, boxes = deque([(process.start(instance), root)]), 1

    def follow(state: State, action: Action, box: Tree) -> None:
        nonlocal boxes
        following = outcomes(instance, solution, state, action)
        if not following:
            return
        if boxes + min(len(following), MOST_OUTCOMES + 1) > MOST_BOXES:
            box.lines.append(Line("(what follows is not drawn)", "quiet"))
            return
        for after, chance in following[:MOST_OUTCOMES]:
            box.children.append(child := Tree([], short(chance)))
            pending.append((after, child))
        if rest := following[MOST_OUTCOMES:]:
            share = sum((chance for _, chance in rest), ZERO)
            mean = sum(chance * worth(solution, after) for after, chance in rest) / share
            text = f"{len(rest)} more, worth {short(mean)} on average"
            box.children.append(Tree([Line(text, "quiet")], short(share)))
        if lost := 1 - sum(chance for _, chance in following):
            box.children.append(Tree([Line("nothing more to earn", "quiet")], short(lost)))
        boxes += len(box.children)

    while pending:
        state, box = pending.popleft()
        box.lines.append(Line(situation(instance, state)))
        if not solution.worth[state]:
            continue
        best, worths = solution.action(state), solution.worth[state]
        box.lines.append(Line(_choice(instance, solution, state, best), "strong"))
        others = sorted((a for a in worths if a != best), key=lambda action: -worths[action])
        for action in others[:MOST_ALTERNATIVES]:
            text = f"or {deed(instance, action)}: {short(worths[action])}"
            box.lines.append(Line(text, "quiet"))
        if len(others) > MOST_ALTERNATIVES:
            box.lines.append(Line(f"or {len(others) - MOST_ALTERNATIVES} more, no better", "quiet"))
        follow(state, best, box)
        if with_greedy and (available := process.available(instance, state)):
            greedys = greedy(instance, state.time, available)
            if worths[greedys] < worths[best]:
                aside = Tree([Line(_choice(instance, solution, state, greedys))], "greedy")
                box.children.append(aside)
                follow(state, greedys, aside)
    return root


def worth(solution: Solution, state: State) -> Fraction:
    return max(solution.worth.get(state, {}).values(), default=ZERO)


def outcomes(
    instance: Instance, solution: Solution, state: State, action: Action
) -> list[tuple[State, Fraction]]:
    """Those in which something can still be earned, the likeliest first."""
    chances: dict[State, Fraction] = defaultdict(Fraction)
    for after, chance in process.outcomes(instance, state, action):
        if worth(solution, after):
            chances[after] += chance
    return sorted(chances.items(), key=lambda outcome: -outcome[1])


def reward(instance: Instance, state: State, action: Action) -> Fraction:
    return instance.reward(action, state.time) if isinstance(action, int) else ZERO


def deed(instance: Instance, action: Action) -> str:
    return f"select option {words.name(instance, action)}" if isinstance(action, int) else "wait"


def _choice(instance: Instance, solution: Solution, state: State, action: Action) -> str:
    """Such as "select option 2: 1 + 1/2 x 3 = 5/2"."""
    following = outcomes(instance, solution, state, action)
    terms = [words.operand(reward(instance, state, action))]
    for after, chance in following[:MOST_OUTCOMES]:
        terms.append(words.product([chance] * (chance != 1) + [worth(solution, after)]))
    terms += ["…"] * (len(following) > MOST_OUTCOMES)
    arithmetic = " + ".join(terms) if following else ""
    return f"{deed(instance, action)}: {words.equals(arithmetic, solution.worth[state][action])}"


def situation(instance: Instance, state: State) -> str:
    """Such as "time 2, options 1 and 3 remain"."""
    verb = "remain" if len(state.remaining) > 1 else "remains"
    parts = [f"time {state.time}", f"{words.options(instance, state.remaining)} {verb}"]
    parts += [] if state.room is None else [f"capacity left {short(state.room)}"]
    parts += [f"{words.options(instance, [j])} in service since {t}" for j, t in state.running]
    return ", ".join(parts)
