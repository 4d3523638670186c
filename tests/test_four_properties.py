"""The paper's four headline properties, as plain Hypothesis tests of the reference.

    pytest tests/test_four_properties.py --hypothesis-seed 7 --hypothesis-show-statistics

The number of examples, the seed and the database come from Hypothesis's own flags and profiles.
Every number is exact.
"""

from fractions import Fraction

from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from proofs_checks.examples import lp_gap
from reference import policies
from reference.algorithm1 import algorithm1
from reference.lp import is_optimal, lp
from reference.optimum import optimum
from ssx_verify import Family, Instance, Option, exp
from ssx_verify.strategies import instances, lp_points

# The reference follows every path, so it needs small instances and an unhurried clock.
SMALL = Family(options=(1, 3), search_service=3)
IID = Family(options=(1, 4), search_service=4, iid=True)
unhurried = settings(deadline=None, suppress_health_check=[HealthCheck.too_slow])


@unhurried
@given(instances(SMALL))
def test_the_lp_bounds_every_policy(instance):
    assert lp(instance).value >= optimum(instance, idle=True)


@unhurried
@given(instances(SMALL), st.data())
def test_algorithm_1_earns_its_share_of_the_lp_on_any_optimal_x(instance, data):
    x = data.draw(lp_points(instance))
    assert algorithm1(instance, x).value >= (1 - exp(-1)) / 2 * lp(instance).value


@unhurried
@given(instances(IID))
def test_greedy_earns_half_when_services_are_iid(instance):
    assert policies.value(instance, policies.greedy) >= optimum(instance, idle=True) / 2


@unhurried
@given(st.fractions(min_value=0, max_value=1).filter(bool))
def test_greedy_can_earn_as_little_as_half(eps):
    """Example 1.1. Greedy starts the better option, and the other expires meanwhile."""
    instance = Instance([Option(1 + eps, service=1, expiry=3), Option(1, service=1, expiry=2)])
    assert policies.value(instance, policies.greedy) == 1 + eps
    assert optimum(instance) == 2 + eps


@unhurried
@given(st.integers(1, 7))
def test_algorithm_1_can_earn_under_two_fifths_in_the_limit(n):
    """Lemma 3.6. The optimum is 1, and Algorithm 1's value falls toward 1 - e^(-1/2)."""
    instance = Instance([Option(1, service=1, expiry=2)] * n)
    x = {(j, 1): Fraction(1, n) for j in range(n)}
    assert is_optimal(instance, x)
    assert optimum(instance) == 1
    assert algorithm1(instance, x).value == 1 - (1 - Fraction(1, 2 * n)) ** n


@unhurried
@given(st.integers(1, 2), st.integers(2, 3))
def test_the_optimum_can_be_far_below_the_lp(types, copies):
    """Lemma 3.7. As both numbers grow, the optimum over the LP falls toward 1 - 1/e or less."""
    instance, _ = lp_gap(types, copies)
    gone = 1 - Fraction(1, copies)
    assert lp(instance).value >= types
    assert optimum(instance) == 2 - gone ** (copies - 1) + (types - 1) * (1 - gone**copies)
