"""Draws and edits get every choice from a function `pick`, so the same code serves three ends.

Hypothesis may pick, or a seeded generator, or `every_way`, which tries all choices in turn.
The first of any choices is the simplest, since Hypothesis shrinks toward it.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import Protocol, TypeVar

T = TypeVar("T")
Made = TypeVar("Made")


class Pick(Protocol):
    def __call__(self, choices: Sequence[T], /) -> T: ...


def happens(pick: Pick, percent: int) -> bool:
    return pick(range(100)) >= 100 - percent


def up_to(pick: Pick, most: int) -> int:
    """Any whole number from 1 to `most`. Each number of binary digits is equally likely."""
    least = 2 ** pick(range(most.bit_length()))
    return pick(range(least, min(2 * least, most + 1)))


def every_way(make: Callable[[Pick], Made]) -> Iterator[Made]:
    """What `make` gives for each sequence of choices, in the order of a dictionary."""
    taken: list[int] = []  # the index of each choice
    offered: list[int] = []  # how many there were to choose from

    def pick(choices: Sequence[T], /) -> T:
        if len(offered) == len(taken):
            taken.append(0)
        offered.append(len(choices))
        return choices[taken[len(offered) - 1]]

    while True:
        offered.clear()
        yield make(pick)
        while taken and taken[-1] + 1 == offered[len(taken) - 1]:
            taken.pop()
        if not taken:
            return
        taken[-1] += 1
