from dataclasses import replace
from itertools import combinations_with_replacement

import pytest
from hypothesis import find, given
from hypothesis import strategies as st

import ssx_verify as ssx
from proofs_checks.vocabulary.family import is_strict
from reference import lp
from reference.support import vertices
from ssx_verify.runner.grid import largest_grid
from tests.support.instances import examples

FAMILIES = [
    ssx.Family(),
    ssx.Family((2, 3), iid=True, strict=True, deadlines=True, releases=True),
    ssx.Family(expiry="finite", values="falling", deadlines="some"),
    ssx.Family(expiry="budget"),
    ssx.Family(capacity="knapsack", strict=True, values="varying"),
    ssx.Family((3, 5), capacity="cardinality", decision_makers=3),
]


@pytest.mark.parametrize("family", FAMILIES)
@examples(40)
@given(st.data())
def test_what_is_drawn_meets_the_premises(family, data):
    instance = data.draw(ssx.strategies.instances(family))
    assert family.unmet(instance) is None
    assert is_strict(instance) or not family.strict


@pytest.mark.parametrize("family", FAMILIES)
def test_the_grid_meets_the_premises_and_repeats_nothing(family):
    grid = largest_grid(family, 3000)
    instances = [case.instance for case in grid.cases()]
    assert len(set(instances)) == len(instances) == grid.count <= 3000
    assert not any(map(family.unmet, instances))


def test_the_grid_holds_every_collection_of_its_options():
    instances = [case.instance for case in largest_grid(ssx.Family(), 460).cases()]
    options = [instance.options[0] for instance in instances if len(instance) == 1]
    assert len(options) == 12
    assert {i.options for i in instances if len(i) == 3} == set(
        combinations_with_replacement(options, 3)
    )


@examples(40)
@given(st.data())
def test_lp_points_are_optimal_or_feasible(data):
    instance = data.draw(ssx.strategies.instances(ssx.Family(search_service=3)))
    assert lp.is_optimal(instance, data.draw(ssx.strategies.lp_points(instance)))
    assert lp.is_feasible(instance, data.draw(ssx.strategies.lp_points(instance, optimal=False)))


def test_instances_shrink_to_what_a_person_can_check():
    smallest = find(ssx.strategies.instances(), lambda i: len(i) > 1, settings=examples(100))
    assert smallest == ssx.Instance([ssx.Option(1, 1, 2)] * 2)


def test_the_hard_corners_are_reached():
    seen = set()

    @examples(200)
    @given(ssx.strategies.instances(replace(ssx.Family(), options=(2, 3))))
    def note(instance):
        values, x = [o.value for o in instance.options], lp.lp(instance).x
        corners = {
            "tie": len(set(values)) < len(values),
            "lopsided": max(values) >= 30 * min(values),
            "long and rare": any(o.service.table[-1][1] <= 0.01 for o in instance.options),
            "nearly sure expiry": any(0 < o.survival(2) <= 0.011 for o in instance.options),
            "sure expiry": any(not o.survival(2) for o in instance.options),
            "fractional": any(amount < 1 for amount in x.values()),
            "many optima": vertices.vertex(instance, lambda j, t: t) != x,
        }
        seen.update(name for name, reached in corners.items() if reached)

    note()
    assert len(seen) == 7
