from fractions import Fraction
from itertools import permutations

import pytest
from hypothesis import given

import ssx_verify as ssx
from proofs_checks import examples
from reference import policies
from reference.optimum import clairvoyant, optimum
from ssx_verify.compute import literal
from ssx_verify.model.errors import LimitError, PolicyError
from ssx_verify.model.instance import Instance, Option
from tests.support import brute_force
from tests.support.instances import examples as tries
from tests.support.instances import instances

WAITING_HELPS = Instance([Option(2, 4, 3), Option(3, 11, 3), Option(2, 9, {2: "2/5", 7: "3/5"})])
IID_WAITING_HELPS = Instance(
    Option(value, 2, expiry)
    for value, expiry in [
        (40, {2: 0.5, 5: 0.5}),
        (40, {3: 0.5, 5: 0.5}),
        (30, {3: 0.9, "never": 0.1}),
        (4, {7: 0.5, 10: 0.5}),
        (4, {8: 0.5, 10: 0.5}),
        (3, {8: 0.9, "never": 0.1}),
    ]
)


@pytest.mark.parametrize(
    ("instance", "eager", "waiting"),
    [
        (Instance([Option(1, 1, 8), Option(1, 7, 2)]), "1", "1"),
        (WAITING_HELPS, "16/5", "18/5"),
        (IID_WAITING_HELPS, "73", "5899/80"),
    ],
)
def test_known_values(instance, eager, waiting):
    assert (optimum(instance), optimum(instance, idle=True)) == (Fraction(eager), Fraction(waiting))


@tries(60)
@given(instances(most_options=2, most_decision_makers=2))
def test_two_options_against_policies_that_see_whole_histories(instance):
    last = instance.settles_at + 2 * instance.longest_service + 2
    for idle in (False, True):
        assert optimum(instance, idle) == brute_force.best_policy(instance, idle, last)


@tries(25)
@given(instances(most_options=3, most_decision_makers=2))
def test_three_options_against_policies_that_see_whole_histories(instance):
    last = max(o.release for o in instance.options) + 3 * instance.longest_service
    assert optimum(instance) == brute_force.best_policy(instance, False, last)


def test_brute_force_also_finds_that_waiting_helps():
    assert brute_force.best_policy(WAITING_HELPS, True, 8) == Fraction(18, 5)


def test_a_start_after_nT_is_not_cut_off():
    instance = Instance([Option(1, 1, "never", value_from={50: 7})])
    assert optimum(instance, idle=True) == 7
    assert policies.value(instance, lambda _, time, available: 0 if time >= 50 else None) == 7


@tries(12)
@given(instances(most_options=3))
def test_clairvoyant_against_every_order(instance):
    options = [Option(o.value, o.service, o.expiry) for o in instance.options]

    def earned(order, services, expiries):
        time = total = 1
        for j in order:
            if expiries[j] > time:
                time, total = time + services[j], total + options[j].value
        return total - 1

    plain = Instance(options)
    orders = list(permutations(range(len(options))))
    worlds = brute_force.worlds(plain, 3 * plain.longest_service + 1)
    assert clairvoyant(plain) == sum(p * max(earned(o, s, e) for o in orders) for s, e, p in worlds)


def test_a_randomised_waiting_policy_by_hand():
    # Start at once half of the time; else wait, and find it alive a quarter of the time.
    instance = Instance([Option(8, 1, {2: "3/4", "never": "1/4"})])
    half = Fraction(1, 2)
    assert policies.value(instance, lambda _, t, a: {0: half, None: half} if t == 1 else 0) == 5


def test_a_policy_is_told_the_room_left():
    instance = Instance([Option(1, 1, "never", weight=2), Option(1, 1, "never")], capacity=3)
    rooms = []
    ssx.value(instance, lambda _, t, available, room: rooms.append(room) or available[0])
    assert rooms[:2] == [3, 1]


@pytest.mark.parametrize(
    ("answer", "cause"),
    [
        (5, "picked option 5"),
        (None, "still waits past the horizon"),
        ({0: Fraction(1, 2)}, "sum to 1/2"),
        ("0", "neither an index nor None"),
    ],
)
def test_a_policy_that_breaks_the_rules_is_named_at_its_line(answer, cause):
    with pytest.raises(PolicyError, match=rf"test_optimum.py:\d+: <lambda>: .*{cause}"):
        ssx.value(Instance([Option(1, 1, "never")]), lambda *_: answer)


def test_ties_go_to_the_lowest_index():
    instance = Instance([Option(1, 1, 3), Option(1, 1, 2)])
    assert policies.value(instance, policies.greedy) == 1


def test_longer_lives_by_hand():
    instance = Instance([Option(1, 1, {2: "1/2", 4: "1/2"})])
    (option,) = examples.longer_lives(instance, Fraction(1, 3)).options
    expected = ["1", "5/9", "14/27", "1/81", "1/243"]
    assert [option.survival(t) for t in range(1, 6)] == list(map(Fraction, expected))


def test_what_cannot_finish_is_refused():
    with pytest.raises(LimitError, match="--limit"):
        literal.solve(Instance(Option(k, 1, {2: "1/2", 99: "1/2"}) for k in range(60)))
    with pytest.raises(LimitError, match="rows"):
        ssx.lp(Instance([Option(1, 10**9, "never")]))
    with pytest.raises(LimitError, match="MB"):
        ssx.lp(Instance([Option(1, 2, {"geometric": 0.02})] * 600))
