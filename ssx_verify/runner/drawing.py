"""Hypothesis as the source of the choices that build a case."""

from collections.abc import Sequence
from typing import TypeVar

from hypothesis import strategies as st

from proofs_checks.vocabulary.family import Family
from ssx_verify.results import Case
from ssx_verify.runner import building

_T = TypeVar("_T")

# Hypothesis mixes in constants from whatever modules are imported, but none below this size.
# Drawing only such small integers keeps a seed meaningful from one program to the next.
_SMALL = 100


@st.composite
def cases(draw: st.DrawFn, family: Family) -> Case:
    return building.build_case(family, picker(draw))


def picker(draw: st.DrawFn) -> building.Pick:
    def pick(_: str, choices: Sequence[_T], /) -> _T:
        while len(choices) > _SMALL:
            half = len(choices) // 2
            choices = choices[half:] if draw(st.booleans()) else choices[:half]
        return choices[draw(_INDEX[len(choices)])] if len(choices) > 1 else choices[0]

    return pick


_INDEX = {size: st.integers(0, size - 1) for size in range(2, _SMALL + 1)}
