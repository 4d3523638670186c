"""The floats that steer the search, against the reference."""

from random import Random

import pytest

import ssx_verify as ssx
from reference import lp
from reference.support.errors import limit
from ssx_verify.worst_case.estimates import Estimates
from ssx_verify.worst_case.moves import Moves
from ssx_verify.worst_case.ratio import ESTIMATES, Ratio
from ssx_verify.worst_case.sketch import (
    FINEST,
    Part,
    Space,
    exact_instance,
    exact_x,
    knobs,
    rounded,
)


def wander(space, seed, steps):
    moves = Moves(space, True, Random(seed))
    sketch = moves.fresh()
    for _ in range(steps):
        yield (sketch := moves.neighbour(sketch))


@pytest.mark.parametrize("seed", range(60))
def test_every_estimate_equals_the_reference(seed):
    *_, sketch = wander(
        Space(2 + seed % 3 + seed % 2, (5, 7, 9)[seed % 3], iid=False), seed, 1 + seed % 20
    )
    instance = exact_instance(sketch)
    x = exact_x(sketch, instance)
    assert lp.is_optimal(instance, x)
    estimates = Estimates(sketch)
    assert estimates.values @ estimates.x.sum(axis=1) == pytest.approx(estimates.lp.value)
    # Where a taste ties, floats may pick another optimum. So run both on the reference's x.
    estimates.x[:] = 0
    for start, share in x.items():
        estimates.x[start] = share
    with limit(20):
        exact = {name: ssx.value(instance, name, x=x) for name in ESTIMATES}
    for name, estimate in ESTIMATES.items():
        assert estimate(estimates) == pytest.approx(float(exact[name])), name


def test_a_long_lp_equals_the_reference():
    sketch = Moves(Space(3, 90, iid=False), False, Random(0)).fresh()
    sketch += (Part(2, ((1, 1), (30, 1)), ((9, 1), (70, 2)), ()),)
    assert Estimates(sketch).lp.value == pytest.approx(float(lp.lp(exact_instance(sketch)).value))


def test_a_candidate_whose_fractions_explode_is_passed_over():
    spread = tuple((t, 1) for t in range(1, 16, 3))
    sketch = (Part(1, ((1, 1), (5, 2)), ((20, 1),), spread),) * 3
    ratio = Ratio("algorithm1", "lp")
    assert 0.39 < ratio.estimate(sketch) < 0.5
    assert ratio.confirm(sketch) is None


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
