"""What the search does where plain climbing gets nowhere."""

from dataclasses import replace
from fractions import Fraction
from random import Random

import pytest
from tests.test_ssx_verify.searching.test_space import FAMILIES

import ssx_verify as ssx
from ssx_verify.finding.climbing import Climber
from ssx_verify.finding.edits import one_step_further, tidier
from ssx_verify.finding.moves import Moves
from ssx_verify.finding.readings import Reading
from ssx_verify.finding.space import Candidate, Group, Space, latest_time
from ssx_verify.finding.variety import Variety, profile_of


@pytest.mark.parametrize("family", [*FAMILIES, ssx.Family(search_options=4, search_service=2)])
def test_a_crowd_and_its_tidier_versions_keep_to_the_space(family):
    space = Space(family, latest=25)
    moves = Moves(space, Random(0))
    for crowd in (moves.crowd() for _ in range(40)):
        for candidate in (crowd, *tidier(space, crowd)):
            assert family.unmet(candidate.instance()) is None
            assert space.holds(candidate.instance())
            assert family.deadlines or latest_time(candidate.instance()) <= 25


def test_tidying_sheds_each_part_and_closes_a_small_gap():
    quick, slow = ssx.Option(100, 1, 9), ssx.Option(99, {20: "1/2", 50: "1/2"}, 2)
    candidate = Candidate((Group(quick, 8), Group(slow)))
    assert {c.groups for c in tidier(Space(ssx.Family()), candidate)} == {
        (Group(quick, 8),),
        (Group(slow),),
        (Group(quick, 1), Group(slow)),
        (Group(quick, 4), Group(slow)),
        (Group(quick, 8), Group(replace(slow, service=20))),
        (Group(quick, 8), Group(replace(slow, service=50))),
        (Group(quick, 8), Group(replace(slow, value=100))),
    }


def test_a_sweep_doubles_and_halves_each_number():
    option = ssx.Option(6, 4, 9)
    swept = one_step_further(Space(ssx.Family()), Candidate((Group(option, 2),)))
    assert {candidate.groups[0] for candidate in swept} == {
        *(Group(option, copies) for copies in (1, 4)),
        *(Group(replace(option, value=value), 2) for value in (3, 12)),
        *(Group(replace(option, service=steps), 2) for steps in (2, 8)),
        *(Group(replace(option, expiry=1 + steps), 2) for steps in (4, 16)),
    }


def test_a_sweep_continues_a_staircase_at_both_ends():
    stairs = [Group(ssx.Option(2**k, 1, 5 + k)) for k in (2, 1, 3)]
    swept = one_step_further(Space(ssx.Family()), Candidate(tuple(stairs)))
    added = {group for candidate in swept if candidate.size == 4 for group in candidate.groups}
    assert {Group(ssx.Option(1, 1, 5)), Group(ssx.Option(16, 1, 9))} <= added


@pytest.mark.parametrize("values", ["falling", "varying"])
def test_a_value_can_come_to_change_at_many_times(values):
    family = ssx.Family(values=values)
    moves, most = Moves(Space(family, latest=40), Random(0)), 0
    candidate = Candidate((Group(ssx.Option(1, 1, "never")),))
    for _ in range(60):
        candidate = moves.extend_values(candidate)
        assert family.unmet(candidate.instance()) is None
        assert latest_time(candidate.instance()) <= 40
        most = max(most, len(candidate.groups[0].option.value_from))
    assert most >= 8


def test_a_profile_tells_ratios_apart_and_not_scales():
    def profile(*values):
        return profile_of(list(map(Fraction, values)))

    assert profile(1, 2, 2) == profile(50, 100, 100) != profile(1, 10, 10)
    assert profile(3, 3) == profile(0, 3) == (0,)
    assert profile(10**400, 1)[0] == -profile(1, 10**400)[0] > 0


def test_variety_keeps_the_cheap_one_of_each_kind_and_takes_turns():
    cheap, dear, other = (Candidate((Group(ssx.Option(v, 1, 2)),)) for v in (1, 2, 3))
    variety, random = Variety(), Random(0)
    for candidate, profile, work in ((cheap, (1,), 50), (dear, (1,), 500), (other, (2,), 50)):
        variety.note(candidate, profile, work)
    picked = [variety.pick(random) for _ in range(40)]
    assert set(picked) == {cheap, other}
    assert 15 <= picked.count(cheap) <= 25


def test_with_no_slope_the_draws_reach_seven_different_options():
    def measure(candidate, allowed):
        return Reading(-1.0 if len(set(candidate.groups)) >= 7 else 1.0, 50)

    climber = Climber(Space(ssx.Family()), measure, Random(0), goal=0, most_work=5_000)
    climber.run(lambda: climber.reader.lowest < 0 or climber.overhead > 10_000)
    assert climber.reader.lowest < 0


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
