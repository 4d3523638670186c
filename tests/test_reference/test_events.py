"""A run's events, and not only its value, against playing each world out step by step."""

import random
from collections import Counter
from fractions import Fraction
from math import inf

import pytest
import scipy.stats

import ssx_verify as ssx
from tests.support.brute_force import worlds
from tests.support.seeded_instances import seeded_instance

OVERDUE = ssx.Instance(
    [ssx.Option(2, 1, "never", deadline=2), ssx.Option(1, 3, "never", deadline=2)]
)
LATE = 16  # by then each policy below has started all that it will


def last_first(instance, time, available):
    return max(available)


def waits_until_five(instance, time, available):
    return min(available) if time >= 5 else None


def declines_what_pays_nothing(instance, time, available):
    return next((j for j in available if instance.reward(j, time)), None)


def played_out(instance, policy):
    """The chance of each sequence of starts."""
    options, chances = instance.options, Counter()
    for services, expiries, chance in worlds(instance, LATE):
        starts, room = [], inf if instance.capacity is None else instance.capacity
        for time in range(1, LATE):
            while sum(t + s > time for _, t, s in starts) < instance.decision_makers:
                available = tuple(
                    j
                    for j, o in enumerate(options)
                    if o.release <= time < expiries[j]
                    and o.weight <= room
                    and all(j != i for i, _, _ in starts)
                )
                if not available or (j := policy(instance, time, available)) is None:
                    break
                starts.append((j, time, services[j]))
                room -= options[j].weight
        chances[tuple(starts)] += chance
    return chances


def soon_overdue(seed):
    rng, drawn = random.Random(seed), seeded_instance(seed)
    expiries = ["never", {3: "1/2", "never": "1/2"}, {2: "1/3", 7: "2/3"}]
    options = [
        ssx.Option(
            o.value,
            o.service,
            rng.choice(expiries),
            deadline=rng.randint(1, 4),
            weight=o.weight,
            release=o.release,
        )
        for o in drawn.options[:3]
    ]
    return ssx.Instance(options, drawn.capacity, decision_makers=1 + seed % 3 // 2)


@pytest.mark.parametrize(
    "policy", [ssx.greedy, last_first, waits_until_five, declines_what_pays_nothing]
)
def test_every_event_agrees_with_brute_force_under_deadlines(policy):
    for instance in map(soon_overdue, range(12)):
        run, chances = ssx.run(instance, policy, horizon=LATE), played_out(instance, policy)
        for starts, chance in chances.items():
            assert run.probability(lambda path, starts=starts: path.starts == starts) == chance
        for time in range(1, 9):
            busy = {s: sum(t < time < t + length for _, t, length in s) for s in chances}
            free = sum(p for s, p in chances.items() if busy[s] < instance.decision_makers)
            assert run.probability(lambda path, time=time: path.free(time)) == free


@pytest.mark.parametrize("policy", ["greedy", "optimum", "optimum_idle", "ens"])
def test_an_overdue_option_starts_for_nothing(policy):
    run = ssx.run(OVERDUE, policy)
    assert run.probability(lambda path: path.selected(1, 2)) == 1
    assert run.probability(lambda path: path.free(3)) == 0
    assert run.value == 2


def test_an_overdue_choice_is_worth_nothing():
    assert ssx.optimal_policy(OVERDUE).worth(2, [1]) == {1: 0}


def test_a_policy_may_decline_overdue_options_for_ever():
    fading = ssx.Option(1, 1, {"geometric": "1/2"}, deadline=2)
    run = ssx.run(ssx.Instance([fading] * 3), declines_what_pays_nothing)
    assert run.mean(lambda path: len(path.starts)) == run.value == 1


@pytest.mark.parametrize(
    ("expiry", "mean"),
    [
        ({"geometric": "1/10"}, 11),
        ({2: "1/2", 5: 0, "later": "1/2", "geometric": "1/4"}, Fraction(2 + 5 + 4, 2)),
        ({2: "1/2", 4: "1/2"}, 3),
        ("never", inf),
        ({2: "9/10", "never": "1/10"}, inf),
    ],
)
def test_the_mean_of_an_expiry_includes_its_tail(expiry, mean):
    assert ssx.Option(1, 1, expiry).expiry.mean() == mean


@pytest.mark.parametrize(
    ("distribution", "cause"),
    [
        (scipy.stats.geom(0.5, loc=2.5), "times are whole"),
        (scipy.stats.randint(2, 5, loc=0.5), "times are whole"),
        (scipy.stats.geom([0.5, 0.25], loc=2), "arrays"),
        (scipy.stats.randint([2, 3], 9), "arrays"),
        (scipy.stats.geom(1.5, loc=2), "rejects the parameters"),
    ],
)
def test_a_distribution_of_scipys_is_never_rounded(distribution, cause):
    with pytest.raises(ssx.InputError, match=cause):
        ssx.Option(1, 1, distribution)


def test_a_listed_distribution_keeps_its_shift():
    listed = scipy.stats.rv_discrete(values=([1, 1000], [0.25, 0.75]))
    assert ssx.Option(1, listed(loc=2), 2) == ssx.Option(1, {3: 0.25, 1002: 0.75}, 2)
