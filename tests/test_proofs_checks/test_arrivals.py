"""The recipe for independent arrivals, against a recursion that knows nothing of releases."""

from fractions import Fraction
from functools import cache
from itertools import product
from math import prod

import pytest

import ssx_verify as ssx
from proofs_checks.section_6_extensions import as_arrivals

HALF, THIRD = Fraction(1, 2), Fraction(1, 3)
# Each possible arrival is (time, probability, value, service, how many steps it stays).
STREAMS = [
    [(2, 1, 1, 2, 1), (3, HALF, 3, 1, 1)],
    [(2, HALF, 2, 3, 2), (3, THIRD, 5, 1, 1), (3, HALF, 1, 1, 3), (4, HALF, 2, 2, 1)],
]


def best_online(stream):
    @cache
    def before_arrivals(now, free_at, present):
        if now > max(time + stay for time, *_, stay in stream):
            return 0
        present = [j for j in present if now < stream[j][0] + stream[j][4]]
        due, mean = [j for j, (time, *_) in enumerate(stream) if time == now], 0
        for came in product((True, False), repeat=len(due)):
            outcome = dict(zip(due, came, strict=True))
            here = frozenset([*present, *filter(outcome.get, due)])
            worth = [before_arrivals(now + 1, free_at, here)]
            for j in here if free_at <= now else ():
                worth.append(
                    stream[j][2] + before_arrivals(now + 1, now + stream[j][3], here - {j})
                )
            mean += prod(stream[j][1] if outcome[j] else 1 - stream[j][1] for j in due) * max(worth)
        return mean

    return before_arrivals(1, 1, frozenset())


def written(stream, absent_from):
    return ssx.Instance(
        ssx.Option(value, service, {absent_from(t): 1 - q, t + stay: q}, release=t)
        for t, q, value, service, stay in stream
    )


@pytest.mark.parametrize("stream", STREAMS)
def test_an_expiry_at_the_release_is_an_arrival_and_an_earlier_one_reveals_the_future(stream):
    arrivals, foreseen = written(stream, lambda t: t), written(stream, lambda t: 2)
    assert ssx.optimum(arrivals, idle=True) == best_online(stream)
    assert ssx.optimum(foreseen, idle=True) > best_online(stream)
    assert as_arrivals(foreseen) == arrivals
