"""The floats that steer the search, against the reference."""

from random import Random

import pytest

from reference import lp
from ssx_verify.worst_case.estimates import Estimates
from ssx_verify.worst_case.moves import Moves
from ssx_verify.worst_case.ratio import SIDES
from ssx_verify.worst_case.sketch import FINEST, Space, exact_instance, exact_x, knobs, rounded


def wander(space, seed, steps):
    moves = Moves(space, True, Random(seed))
    sketch = moves.fresh()
    for _ in range(steps):
        yield (sketch := moves.neighbour(sketch))


@pytest.mark.parametrize("seed", range(60))
def test_every_estimate_equals_the_reference(seed):
    *_, sketch = wander(Space(2 + seed % 4, (6, 12, 25)[seed % 3], iid=False), seed, 1 + seed % 20)
    instance = exact_instance(sketch)
    x = exact_x(sketch, instance)
    assert lp.is_optimal(instance, x)
    estimates = Estimates(sketch)
    for name, side in SIDES.items():
        assert side.estimate(estimates) == pytest.approx(float(side.exact(instance, x))), name


@pytest.mark.parametrize("space", [Space(1, 2, False), Space(3, 7, True), Space(4, 40, False)])
def test_moves_stay_in_the_space(space):
    for sketch in wander(space, 0, 500):
        instance = exact_instance(sketch)
        assert 1 <= len(instance) <= space.options
        assert instance.iid or not space.iid
        for option in instance.options:
            assert max(option.service.last, option.expiry.last) <= space.latest
            assert option.value in range(1, FINEST + 1)


def test_turning_the_knobs_keeps_ties():
    for sketch in wander(Space(4, 10, iid=True), 1, 100):
        start, turned = knobs(sketch)
        assert turned(start) == sketch
        moved = rounded(turned([number * 1.1**k for k, number in enumerate(start)]))
        assert exact_instance(moved).iid
        assert len({part.value for part in moved}) <= len({part.value for part in sketch})
