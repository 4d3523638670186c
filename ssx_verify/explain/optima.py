"""The steps for an optimum: its decision tree, and the recursion behind every choice."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import product
from math import prod

from reference import optimum, process
from reference.optimum import Solution
from reference.process import State
from ssx_verify.compute import decision_trees, limits, literal
from ssx_verify.explain.sheet import Explanation, Sheet, agree, summed
from ssx_verify.layout import words
from ssx_verify.layout.blocks import Block, Fold, Table
from ssx_verify.model.display import short
from ssx_verify.model.instance import Instance
from ssx_verify.model.work import afford

MOST_CHOICES = 60
MOST_FUTURES = 200


def best_policy(sheet: Sheet, value: Fraction, instance: Instance, idle: bool) -> Explanation:
    def blocks() -> Iterator[Block]:
        solution = literal.solve(instance, idle)
        agree(solution.value, value)
        yield from sheet.once(decision_trees.LEGEND)
        yield decision_trees.grow(instance, solution)
        yield from _recursion(instance, solution)

    name = sheet.instance_name(instance)
    return Explanation(
        f"The optimum {'with' if idle else 'without'} waiting{sheet.on(instance)}",
        blocks,
        lambda: f"ssx.optimum({name}{', idle=True' * idle})",
    )


def _recursion(instance: Instance, solution: Solution) -> Iterator[Block]:
    """Every choice in every state, so that the choices which the tree rejects can be checked."""

    def is_plain(state: State) -> bool:
        rewards = [instance.reward(j, state.time) for j in solution.worth[state] if type(j) is int]
        worth = decision_trees.worth(solution, state)
        return not worth or (rewards == [worth] and not state.running)

    def label(state: State) -> str:
        names = ", ".join(words.name(instance, j) for j in state.remaining)
        parts = [str(state.time), f"{{{names}}}"]
        parts += [] if state.room is None else [f"capacity {short(state.room)}"]
        parts += [f"{words.name(instance, j)} busy since {t}" for j, t in state.running]
        return f"V({', '.join(parts)})"

    states = sorted((s for s in solution.worth if not is_plain(s)), key=process.progress)
    if len(states) == 1 or not any(len(solution.worth[state]) > 1 for state in states):
        return  # the tree has it all
    if sum(len(solution.worth[state]) for state in states) > MOST_CHOICES:
        yield (
            "The tree shows how to earn this much. That no other choice earns more takes the "
            f"recursion over all {len(solution.worth):,} states, which are too many to list."
        )
        return
    rows = []
    for state in states:
        heading = words.equals(label(state), decision_trees.worth(solution, state))
        for action, worth in solution.worth[state].items():
            terms = [words.operand(decision_trees.reward(instance, state, action))]
            following = decision_trees.outcomes(instance, solution, state, action)
            for after, chance in following:
                terms.append((words.operand(chance) + words.TIMES) * (chance != 1) + label(after))
            arithmetic = words.equals(" + ".join(terms) if following else "", worth)
            rows.append([heading, decision_trees.deed(instance, action), arithmetic])
            heading = ""
    legend = (
        "V(t, R) is the worth of the best choice at time t, if the options R remain. A choice is "
        "worth its reward, plus the V of each next state times the probability of that state. "
        "Where only one option can be selected and no row is given, V is its reward."
    )
    yield Fold("The worth of every choice", [legend, Table(["state", "choice", "worth"], rows)])


def clairvoyant(sheet: Sheet, value: Fraction, instance: Instance) -> Explanation:
    def blocks() -> Iterator[Block]:
        options, late = instance.options, optimum.too_late(instance)
        afford(prod(limits.realisations(o, late) for o in options), MOST_FUTURES, "The futures")
        waits = optimum.waiting_can_help(instance)
        rows, total = [], Fraction(0)
        for future in product(*(optimum.realisations(option, late) for option in options)):
            known, chances = zip(*future, strict=True)
            seen = instance.replace(options=known)
            best, chance = literal.solve(seen, waits).value, prod(chances)
            services = ", ".join(str(option.service.last) for option in known)
            ends = (option.expiry.last for option in known)
            expiries = ", ".join(str(end) if end < late else "late" for end in ends)
            arithmetic = words.equals(words.product(chances), chance)
            rows.append([services, expiries, arithmetic, short(best), short(chance * best)])
            total += chance * best
        agree(total, value)
        yield "Each row is one future, with a service and an expiry time for each option in turn."
        header = ["services", "expiries", "probability", "optimum", "product"]
        yield summed(header, rows, value)

    name = sheet.instance_name(instance)
    return Explanation(
        f"The clairvoyant optimum{sheet.on(instance)}",
        blocks,
        lambda: f'ssx.value({name}, "clairvoyant")',
    )
