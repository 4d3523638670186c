"""The paths of a run in words, merged until only what matters to a question is told."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator, Sequence
from fractions import Fraction
from math import prod
from typing import NamedTuple

from reference.distribution import ONE, total
from reference.model import Instance
from reference.paths import Draw, Event, Path, evaluate
from reference.process import STOP
from reference.work import spend
from ssx_verify.explain.sheet import Sheet, agree
from ssx_verify.layout import words
from ssx_verify.layout.blocks import Block, Table
from ssx_verify.model.display import short

MOST_PATHS = 12
LEGEND = (
    "Each row is a path: one way in which the run can go, with only the random draws that matter "
    "here. Its probability has one factor for each draw, given the draws before it."
)


class Story(NamedTuple):
    """Paths that agree in all that matters. Each stage is one draw, or several alike."""

    stages: tuple[tuple[Draw, ...], ...]
    outcome: Hashable

    @property
    def factors(self) -> list[Fraction]:
        return [total(draw.chance for draw in stage) for stage in self.stages]

    @property
    def chance(self) -> Fraction:
        return prod(self.factors, start=ONE)

    @property
    def arithmetic(self) -> str:
        return words.equals(words.product(self.factors), self.chance)

    def told(self, instance: Instance) -> str:
        return "; ".join(_told(instance, stage) for stage in self.stages) or "always"


def stories(paths: list[Path], question: Callable[[Path], Hashable]) -> list[Story]:
    """Stories that exclude each other and cover every path, each with one answer.

    A draw is dropped if the rest of the tree is the same whichever way it falls.
    """
    # A subtree is its answer, or its branches: (draws, number of a subtree). Equal ones share a
    # number, so that they are quick to compare.
    Branches = tuple[tuple[tuple[Draw, ...], int], ...]
    numbers: dict[tuple[Hashable, Branches], int] = {}

    def merge(answered: list[tuple[Path, Hashable]], depth: int) -> int:
        spend(1 + len(answered) // 4)
        first = answered[0][1]
        if all(answer == first for _, answer in answered):
            return numbers.setdefault((first, ()), len(numbers))
        by_draw = defaultdict(list)
        for path, answer in answered:
            by_draw[path.draws[depth]].append((path, answer))
        by_subtree = defaultdict(list)
        for draw, following in by_draw.items():
            by_subtree[merge(following, depth + 1)].append(draw)
        if len(by_subtree) == 1:
            return next(iter(by_subtree))
        branches = tuple((tuple(draws), number) for number, draws in by_subtree.items())
        return numbers.setdefault((None, branches), len(numbers))

    answered = sorted(evaluate(paths, question), key=lambda pair: [*map(_order, pair[0].draws)])
    root = merge(answered, 0)
    subtrees = list(numbers)

    def unfold(number: int, stages: tuple[tuple[Draw, ...], ...]) -> Iterator[Story]:
        answer, branches = subtrees[number]
        if not branches:
            yield Story(stages, answer)
        for draws, below in branches:
            yield from unfold(below, (*stages, draws))

    return list(unfold(root, ()))


def _order(draw: Draw) -> tuple[str, int, int]:
    """Alive before expired, heads before tails, short before long, and a start before a wait."""
    return draw.kind, draw.time, draw.option if isinstance(draw.option, int) else 2**62


def _told(instance: Instance, stage: Sequence[Draw]) -> str:
    kind, j, time, _ = stage[0]
    if kind == "choice":
        deeds = [deed(instance, draw.option) for draw in stage]
        return f"at time {time} it {words.listed(deeds, 'or')}"
    assert isinstance(j, int)
    option = words.options(instance, [j])
    if kind == "service":
        lengths = words.listed([str(draw.time) for draw in stage], "or")
        return f"{option} takes {lengths} step{'s' * (lengths != '1')}"
    if kind in ("heads", "tails"):
        return f"{kind} for {option} at time {time}"
    return f"{option} {'is unexpired at' if kind == 'alive' else 'has expired by'} time {time}"


def deed(instance: Instance, action: object) -> str:
    if isinstance(action, int):
        return f"selects {words.options(instance, [action])}"
    return "stops" if action is STOP else "waits"


def probability_blocks(
    sheet: Sheet, paths: list[Path], event: Event, chance: Fraction
) -> list[Block]:
    """How the event comes to have this chance."""
    table, found = probability_table(paths, event)
    agree(found, chance)
    return [*sheet.once(LEGEND), table]


def probability_table(paths: list[Path], event: Event) -> tuple[Table, Fraction]:
    """The paths on which it happens; or those on which it does not, if they are far fewer."""
    told = stories(paths, lambda path: bool(event(path)))
    happens = [story for story in told if story.outcome]
    fails = [story for story in told if not story.outcome]
    by_complement = 0 < len(fails) < len(happens) - 1
    listed = fails if by_complement else happens
    rows = [[story.told(paths[0].instance), story.arithmetic] for story in likeliest(listed)]
    summed = total(story.chance for story in listed)
    if len(rows) < len(listed):
        rest = summed - total(story.chance for story in likeliest(listed))
        rows.append([f"{len(listed) - len(rows):,} less likely paths", short(rest)])
    if by_complement:
        last = ["1 minus their sum", words.equals(f"1 - {words.operand(summed)}", 1 - summed)]
        return Table(["path on which that does not happen", "probability"], rows, last), 1 - summed
    last = ["sum", short(summed)] if len(rows) > 1 else []
    return Table(["path", "probability"], rows or [["none", "0"]], last), summed


def likeliest(told: list[Story]) -> list[Story]:
    """All of them in their order, if they are few."""
    if len(told) <= MOST_PATHS:
        return told
    return sorted(told, key=lambda story: -story.chance)[: MOST_PATHS // 2]
