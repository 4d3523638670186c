"""What the search does where plain climbing gets nowhere."""

from dataclasses import replace
from functools import partial
from random import Random

import pytest

import ssx_verify as ssx
from ssx_verify.finding.choices import every_way
from ssx_verify.finding.climbing import Climber
from ssx_verify.finding.drawing import CrowdStyle, draw
from ssx_verify.finding.edits import CandidateMoves
from ssx_verify.finding.edits_of_parts import add_level, continue_progression, extend_values
from ssx_verify.finding.landscape import Moves, Reading
from ssx_verify.finding.space import Candidate, Group, Space, latest_time
from tests.test_ssx_verify.finding.test_space import FAMILIES

MOVES = CandidateMoves(Space(ssx.Family()), Random(0))


def test_every_way_tries_each_sequence_of_choices_once():
    assert list(every_way(lambda pick: pick("ab") * pick(range(1, 1 + pick((1, 2)))))) == [
        *("a", "a", "aa"),
        *("b", "b", "bb"),
    ]


def test_the_climber_takes_points_of_any_kind():
    random = Random(0)

    class Numbers(Moves):
        def fresh(self):
            return random.randrange(100)

        def neighbour(self, point):
            return point + random.choice((-30, -1, 1, 30))

        def length(self, point):
            return point.bit_length()

    climber = Climber(Numbers(), lambda n, _: Reading(abs(n - 777) / 100, 1), random)
    climber.run(lambda: climber.spent > 100_000)
    assert climber.kept[0].point == 777


@pytest.mark.parametrize("family", [*FAMILIES, ssx.Family(search_options=4, search_service=2)])
def test_a_crowd_and_its_tidier_versions_keep_to_the_space(family):
    space = Space(family, latest=25)
    moves = CandidateMoves(space, Random(0))
    for crowd in (draw(space, moves.pick, CrowdStyle) for _ in range(40)):
        for candidate in (crowd, *moves.tidier(crowd)):
            assert family.unmet(candidate.instance()) is None
            assert space.holds(candidate.instance())
            assert family.deadlines or latest_time(candidate.instance()) <= 25


def test_tidying_sheds_each_part_and_closes_a_small_gap():
    quick, slow = ssx.Option(100, 1, 9), ssx.Option(99, {20: "1/2", 50: "1/2"}, 2)
    candidate = Candidate((Group(quick, 8), Group(slow)))
    assert {c.groups for c in MOVES.tidier(candidate)} == {
        (Group(quick, 8),),
        (Group(slow),),
        (Group(quick, 1), Group(slow)),
        (Group(quick, 4), Group(slow)),
        (Group(quick, 8), Group(replace(slow, service=20))),
        (Group(quick, 8), Group(replace(slow, service=50))),
        (Group(quick, 8), Group(replace(slow, value=100))),
    }


def test_a_staircase_is_continued_at_both_ends():
    stairs = [Group(ssx.Option(2**k, 1, 5 + k)) for k in (2, 1, 3)]
    swept = every_way(partial(continue_progression, MOVES.space, Candidate(tuple(stairs))))
    added = {group for candidate in swept if candidate.size == 4 for group in candidate.groups}
    assert {Group(ssx.Option(1, 1, 5)), Group(ssx.Option(16, 1, 9))} <= added


@pytest.mark.parametrize("values", ["falling", "varying"])
def test_a_value_can_come_to_change_at_many_times(values):
    family = ssx.Family(values=values)
    space, random, most = Space(family, latest=40), Random(0), 0
    candidate = Candidate((Group(ssx.Option(1, 1, "never")),))
    for _ in range(60):
        candidate = extend_values(space, candidate, random.choice)
        assert family.unmet(candidate.instance()) is None
        assert latest_time(candidate.instance()) <= 40
        most = max(most, len(candidate.groups[0].option.value_from))
    assert most >= 8


def test_with_no_slope_the_draws_reach_seven_different_options():
    assert any(len(set(MOVES.fresh().groups)) >= 7 for _ in range(200))


def test_an_additive_bound_is_refuted_though_its_slack_falls_elsewhere():
    # With n options that never expire the slack is 3/n, and the bound always holds.
    def a_setup_step_costs_three_options(instance):
        if all(option.service.is_sure and option.service.last >= 4 for option in instance.options):
            slower = ssx.Instance(replace(o, service=o.service.last + 1) for o in instance.options)
            highest = max(option.value for option in instance.options)
            yield ssx.at_least(ssx.optimum(slower) + 3 * highest, ssx.optimum(instance))

    claim = ssx.claim("mine")(a_setup_step_costs_three_options)
    assert ssx.check(claim, fresh=True).verdict == "refuted"


def test_a_bound_that_is_tightest_with_one_option_is_also_tried_with_several():
    sizes = []

    def tight_when_alone(instance):
        sizes.append(len(instance))
        yield ssx.at_least(len(instance) + 1, 1)

    ssx.check(ssx.claim("mine")(tight_when_alone), effort="quick", fresh=True)
    assert sum(size >= 6 for size in sizes) > len(sizes) / 5


def test_a_leap_takes_the_worth_of_waiting_past_four_fifths():
    lucky = ssx.Option(2, 2, {2: "1/2", 5: "1/2"})
    start = Candidate((Group(ssx.Option(2, 4, 3)), Group(lucky), Group(ssx.Option(1, 2, 3))))
    leaps = {add_level(MOVES.space, start, Random(seed).choice).instance() for seed in range(1000)}
    assert any(5 * ssx.optimum(each) < 4 * ssx.optimum(each, idle=True) for each in leaps)


def test_an_error_on_a_smaller_case_does_not_end_the_shrinking():
    def needs_two(instance):
        if met or len(instance) > 2:
            met.append(instance)
            yield ssx.at_least(0, instance.options[1].value)

    met = []
    witness = ssx.check(ssx.claim("mine")(needs_two), effort="quick").witness
    assert witness.instance == ssx.Instance([ssx.Option(1, 1, 2)] * 2)
