from dataclasses import replace
from fractions import Fraction
from itertools import combinations_with_replacement
from random import Random

import pytest
from hypothesis import find, given
from hypothesis import strategies as st

import ssx_verify as ssx
from reference import lp
from ssx_verify.claims.family import is_strict
from ssx_verify.compute import vertices
from ssx_verify.finding.edits import CATALOGUE, CandidateMoves, edits_for
from ssx_verify.finding.grid import largest_grid
from ssx_verify.finding.numbers import Place, numbers_of, with_numbers
from ssx_verify.finding.points import SHARINGS, Preference, Recipe, follow
from ssx_verify.finding.space import Candidate, Group, Space
from ssx_verify.finding.traits import INSTANCE_TRAITS, OPTION_TRAITS
from ssx_verify.model.fields import INSTANCE_FIELDS, OPTION_FIELDS, option_fields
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
    instances = [candidate.instance() for candidate in grid.candidates()]
    assert len(set(instances)) == len(instances) == grid.count <= 3000
    assert not any(map(family.unmet, instances))


def test_the_grid_holds_every_collection_of_its_options():
    instances = [c.instance() for c in largest_grid(ssx.Family(), 460).candidates()]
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


@pytest.mark.parametrize("family", FAMILIES)
def test_moves_keep_to_the_family_and_its_bounds(family):
    space = Space(replace(family, search_options=7, search_service=9), latest=30)
    moves, sizes = CandidateMoves(space, Random(0)), set()
    for _ in range(10):
        candidate = moves.fresh()
        for _ in range(40):
            candidate = moves.pick((moves.neighbour, moves.neighbour, moves.leap))(candidate)
            instance = candidate.instance()
            assert family.unmet(instance) is None
            assert instance.longest_service <= 9
            assert all(o.expiry.last <= 30 and o.value > 0 for o in instance.options)
            assert (
                ssx.Instance([ssx.Option(**option_fields(o)) for o in instance.options]).options
                == instance.options
            )
            sizes.add(len(instance))
    assert max(sizes) == min(7, family.bounds[1] or 7)


def test_the_table_of_traits_misses_no_field():
    assert set(OPTION_TRAITS) == set(OPTION_FIELDS) - {"name"}
    assert set(INSTANCE_TRAITS) == set(INSTANCE_FIELDS)


EVERYTHING = ssx.Family(
    deadlines="some", releases=True, capacity="knapsack", values="varying", decision_makers=3
)


@pytest.mark.parametrize("field", [*OPTION_TRAITS, *INSTANCE_TRAITS])
def test_each_field_is_drawn_and_edited(field):
    space = Space(EVERYTHING)
    moves, group = CandidateMoves(space, Random(0)), 0 if field in OPTION_TRAITS else -1
    drawn = [moves.fresh() for _ in range(20)]
    assert len({candidate.field(group, field) for candidate in drawn}) > 1
    assert any(
        with_numbers(space, c, {place: amount * 3}).field(group, field) != c.field(group, field)
        for c in drawn
        for place, amount in numbers_of(space, c).items()
        if (place.group, place.field) == (group, field)
    )


def test_every_edit_changes_some_candidate_and_keeps_to_the_family():
    family = replace(EVERYTHING, x="feasible", parameters={"k": range(9)})
    space, random = Space(family), Random(0)
    drawn = [CandidateMoves(space, random).fresh() for _ in range(30)]
    assert edits_for(space) == list(CATALOGUE)
    for edit in CATALOGUE:
        edited = [edit.make(space, candidate, random.choice) for candidate in drawn]
        assert edited != drawn, edit.make
        assert not any(family.unmet(candidate.instance()) for candidate in edited), edit.make


@pytest.mark.parametrize("family", FAMILIES)
def test_every_recipe_of_a_feasible_x_is_feasible(family):
    space = Space(replace(family, x="feasible", search_options=5), latest=9)
    moves = CandidateMoves(space, Random(0))
    for case in (space.case(moves.fresh().with_recipe(literal=True)) for _ in range(25)):
        assert lp.is_feasible(case.instance, case.x)


def test_doubling_keeps_an_expiry_one_past_a_service():
    space = Space(ssx.Family())
    pair = Candidate(
        (Group(ssx.Option(1, 5, 2)), Group(ssx.Option(1, 1, {6: "1/6", "never": "5/6"}), 5))
    )
    fives = [place for place, amount in numbers_of(space, pair).items() if amount == 5]
    assert Place(1, "copies", "count") in fives
    doubled = with_numbers(space, pair, dict.fromkeys(fives, Fraction(10))).instance()
    short = ssx.Option(1, 1, {11: "1/11", "never": "10/11"})
    assert doubled == ssx.Instance([ssx.Option(1, 10, 2), *[short] * 10])


def test_copies_share_x_evenly_or_in_turn():
    instance = ssx.Instance([ssx.Option(1, 1, 3)] * 4)
    assert follow(Recipe("evenly"), instance) == {
        (j, t): Fraction(1, 4) for j in range(4) for t in (1, 2)
    }
    assert follow(Recipe("in turn"), instance) == {(0, 1): 1, (1, 2): 1}


def test_a_span_spreads_starts_over_times_and_each_can_get_its_own_copy():
    instance = ssx.Instance([ssx.Option(1, 4, 5)] * 4)  # one start fills the LP's row at time 4
    span = (Preference(0, 1, span=4),)
    quarter = Fraction(1, 4)
    assert follow(Recipe("in turn", span), instance) == {(0, t): quarter for t in (1, 2, 3, 4)}
    assert follow(Recipe("a time each", span), instance) == {
        (t - 1, t): quarter for t in (1, 2, 3, 4)
    }


@pytest.mark.parametrize("sharing", SHARINGS)
@examples(25)
@given(ssx.strategies.instances(ssx.Family((1, 2), search_service=3)), st.integers(1, 6))
def test_every_sharing_of_a_span_is_optimal(sharing, drawn, span):
    instance = ssx.Instance(option for option in drawn.options for _ in range(3))
    x = follow(Recipe(sharing, (Preference(0, 2, span=span),)), instance)
    assert lp.is_optimal(instance, x)


@examples(15)
@given(st.data())
def test_strategies_honour_where_and_make_and_give_a_sparse_x(data):
    family = ssx.Family(
        where=lambda instance: len(instance) > 2, make=lambda i: ssx.Instance(i.options * 2)
    )
    instance = data.draw(ssx.strategies.instances(family))
    assert len(instance) in (4, 6, 8)
    assert data.draw(ssx.strategies.lp_points(instance))[0, 10**6] == 0
