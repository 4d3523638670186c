"""Hypothesis strategies, for plain `@given` tests. They build valid values and filter none.

They shrink toward fewer options, small whole values, sure and short times, and even odds.
"""

from collections.abc import Sequence
from typing import TypeVar

from hypothesis import strategies as st

from proofs_checks.vocabulary.family import Family
from reference.errors import InputError
from reference.model import Instance
from reference.policies import Starts
from reference.rationals import quote
from ssx_verify.runner import building
from ssx_verify.runner.results import Case

__all__ = ["instances", "lp_points"]

_T = TypeVar("_T")

# Hypothesis mixes in constants from whatever modules are imported, but none below this size.
# Drawing only such small integers keeps a seed meaningful from one program to the next.
_SMALL = 100


def instances(family: Family | None = None) -> st.SearchStrategy[Instance]:
    """Instances of the family: by default, the paper's base model with up to four options."""
    if not isinstance(family, Family | None):
        raise InputError(f"instances: expected a Family, got {quote(family)}")
    return _instances(family or Family())


def lp_points(instance: Instance, *, optimal: bool = True) -> st.SearchStrategy[Starts]:
    """Optimal (or just feasible) x, as vertices and mixtures. Shrinks to the x of `ssx.lp`."""
    return _lp_points(instance, optimal)


@st.composite
def _instances(draw: st.DrawFn, family: Family) -> Instance:
    return building.build_instance(family, _picker(draw))


@st.composite
def _lp_points(draw: st.DrawFn, instance: Instance, optimal: bool) -> Starts:
    return dict(building.build_x(instance, _picker(draw), optimal))


@st.composite
def _cases(draw: st.DrawFn, family: Family) -> Case:
    return building.build_case(family, _picker(draw))


def _picker(draw: st.DrawFn) -> building.Pick:
    def pick(_: str, choices: Sequence[_T], /) -> _T:
        while len(choices) > _SMALL:
            half = len(choices) // 2
            choices = choices[half:] if draw(st.booleans()) else choices[:half]
        return choices[draw(_INDEX[len(choices)])] if len(choices) > 1 else choices[0]

    return pick


_INDEX = {size: st.integers(0, size - 1) for size in range(2, _SMALL + 1)}
