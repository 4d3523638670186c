"""Hypothesis strategies, for plain `@given` tests. They build valid values and filter none.

They shrink toward fewer options, small whole values, sure and short times, and even odds.
"""

from hypothesis import strategies as st

from proofs_checks.vocabulary.family import Family
from reference.model import Instance, Starts
from reference.support.errors import InputError
from reference.support.rationals import quote
from ssx_verify.runner import building, drawing

__all__ = ["instances", "lp_points"]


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
    return building.build_instance(family, drawing.picker(draw))


@st.composite
def _lp_points(draw: st.DrawFn, instance: Instance, optimal: bool) -> Starts:
    return dict(building.build_x(instance, drawing.picker(draw), optimal))
