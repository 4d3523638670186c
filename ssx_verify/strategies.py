"""Hypothesis strategies, for plain `@given` tests. Only `where` and x="unique" ever filter.

They shrink toward fewer options, small whole values, sure and short times, and even odds.
"""

from dataclasses import replace

from hypothesis import strategies as st

from reference.model import Starts
from ssx_verify.claims.family import Family
from ssx_verify.compute.literal import has_one_optimum
from ssx_verify.finding import drawing, points
from ssx_verify.finding.choices import Pick
from ssx_verify.finding.space import SLIGHT, Space, made_strict
from ssx_verify.model.errors import InputError
from ssx_verify.model.instance import Instance, require_instance
from ssx_verify.model.rationals import quote
from ssx_verify.model.starts import SparseStarts

__all__ = ["instances", "lp_points"]


def instances(family: Family | None = None) -> st.SearchStrategy[Instance]:
    """Instances of the family: by default, the paper's base model with up to four options."""
    if not isinstance(family, Family | None):
        raise InputError(f"instances: expected a Family, got {quote(family)}")
    chosen = family or Family()
    drawn = _instances(Space(replace(chosen, x=None, parameters={}, instance=True, complete=False)))
    if chosen.where or chosen.make:
        drawn = drawn.map(chosen.made).filter(lambda instance: not chosen.unmet(instance))
    return drawn.filter(has_one_optimum) if chosen.x == "unique" else drawn


def lp_points(instance: Instance, *, optimal: bool = True) -> st.SearchStrategy[Starts]:
    """Optimal (or just feasible) x, as vertices and mixtures. Shrinks to the x of `ssx.lp`."""
    require_instance(instance)
    return _lp_points(instance, optimal)


def _picker(draw: st.DrawFn) -> Pick:
    return lambda choices: choices[draw(st.integers(0, len(choices) - 1))]


@st.composite
def _instances(draw: st.DrawFn, space: Space) -> Instance:
    pick = _picker(draw)
    candidate = drawing.draw(space, pick)
    if space.family.strict:
        candidate = made_strict(candidate, pick(SLIGHT))
    return candidate.instance()


@st.composite
def _lp_points(draw: st.DrawFn, instance: Instance, optimal: bool) -> Starts:
    recipe = drawing.draw_recipe(instance.options, optimal, _picker(draw))
    return SparseStarts(points.follow(recipe, instance))
