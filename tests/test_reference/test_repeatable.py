"""A policy has an exact value only if it depends on its arguments alone."""

import random
from fractions import Fraction
from functools import partial
from itertools import count

import numpy as np
import pytest

import ssx_verify as ssx

THREE = ssx.Instance([ssx.Option(value, 1, {2: "1/2", 4: "1/2"}) for value in (1, 2, 3)])


def remembering():
    served = set()

    def policy(instance, time, available):
        choice = max(set(available) - served, default=None)
        served.add(choice)
        return choice

    return policy


def reading_the_last_question():
    """Asked twice in a row, it answers alike: only another order shows its state."""
    latest = [0]

    def policy(instance, time, available):
        latest[0] = max(latest[0], time)
        return available[0 if latest[0] == time else -1]

    return policy


def following_a_script():
    script = iter([0] * 50)
    return lambda instance, time, available: available[next(script)]


class Counting:
    def __init__(self):
        self.calls = count()

    def __call__(self, instance, time, available):
        return available[next(self.calls) % len(available)]


def drawing(choose, instance, time, available):
    return choose(available)


IMPURE = {
    "random": lambda: partial(drawing, random.choice),
    "numpy": lambda: partial(drawing, np.random.default_rng(0).choice),
    "private": lambda: partial(drawing, random.Random(0).choice),
    "closure": remembering,
    "order": reading_the_last_question,
    "script": following_a_script,
    "object": Counting,
}


@pytest.mark.parametrize("kind", IMPURE)
def test_an_impure_policy_is_a_mistake_at_its_line(kind):
    @ssx.claim("false-anyway", over=ssx.Family(options=3))
    def false_anyway(instance):
        yield ssx.at_most(ssx.value(instance, IMPURE[kind]()), 0)

    message = r"test_repeatable.py:\d+: \S+: it answers differently when asked again"
    with pytest.raises(ssx.InputError, match=message):
        ssx.value(THREE, IMPURE[kind]())
    with pytest.raises(ssx.InputError, match=message):
        ssx.check(false_anyway, instance=THREE)


def test_no_refutation_stands_on_a_policy_that_is_rarely_random():
    generator = random.Random(0)

    def nearly_first(instance, time, available):
        return available[-1 if generator.random() < 0.002 else 0]

    @ssx.claim("first-is-best", over=ssx.Family(options=2))
    def first_is_best(instance):
        yield ssx.equal(ssx.value(instance, nearly_first), ssx.optimum(instance))

    with pytest.raises(ssx.InputError, match="answers differently"):
        ssx.check(first_is_best, effort="quick")


def test_a_pure_policy_may_run_beside_calls_to_random():
    def noisy(instance, time, available):
        random.random()  # as a Dask worker does, in its own threads
        return max(available)

    assert ssx.value(THREE, noisy) == ssx.value(THREE, ssx.greedy)


def test_long_numbers_print_wherever_an_instance_shows_them():
    tiny = Fraction(1, 3**10_000)
    option = ssx.Option(tiny, {1: tiny, 2: 1 - tiny}, {"geometric": tiny}, deadline=3, weight=tiny)
    shown = [option, option.service, option.expiry, option.service.table, option.value]
    shown += [option.service.mean(), option.survival(2), option.reward(2), option.weight]
    for thing in shown:
        assert len(str(thing)) > 4300 < len(repr(thing))
