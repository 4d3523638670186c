from fractions import Fraction

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import ssx_verify as ssx
from ssx_verify.claims import comparisons
from ssx_verify.claims.numbers import enclosures
from tests.support.instances import examples

SMALL = st.builds(Fraction, st.integers(-60, 60), st.integers(1, 7))


@examples(50)
@given(SMALL, SMALL, SMALL, SMALL)
def test_enclosures_hold_sympys_value(a, p, b, q):
    low, high = next(enclosures(a * ssx.exp(p) + b * ssx.exp(q)))
    true = a * sympy.exp(p) + b * sympy.exp(q)
    assert sympy.Rational(low) <= true <= sympy.Rational(high)


@pytest.mark.parametrize("digits", [5, 30, 300])
def test_no_tolerance_around_one_minus_one_over_e(digits):
    below = Fraction(int(((1 - sympy.exp(-1)) * 10**digits).evalf(digits + 20)), 10**digits)
    above, constant = below + Fraction(1, 10**digits), 1 - ssx.exp(-1)
    assert ssx.at_least(above, constant).holds
    assert ssx.at_most(below, constant).holds
    violated = ssx.at_least(below, constant)
    assert not violated.holds
    left, right = violated.rationals()
    assert left == below < right < above


def test_powers_of_e_cancel_exactly():
    assert ssx.exp(1) * ssx.exp(-1) == 1
    assert ssx.equal(1 / ssx.exp(2), ssx.exp(-1) * ssx.exp(-1)).holds


@pytest.mark.parametrize("make", [lambda: ssx.at_least(0.5, 1), lambda: ssx.exp(1) * 0.5])
def test_a_float_is_refused(make):
    with pytest.raises(ssx.InputError, match=r"the float 0\.5"):
        make()


def test_a_difference_too_small_for_a_float_still_decides():
    assert not ssx.at_most(1 + Fraction(1, 10**400), 1).holds


def test_a_failed_supporting_step_leaves_a_claim_undecided():
    @ssx.claim("shaky", ssx.Family(instance=False), expect="false")
    def shaky():
        yield comparisons.given(ssx.equal(1, 2))

    assert ssx.check(shaky).verdict == "inconclusive"


@pytest.mark.parametrize("id", ["../up", "a/b", "", "a b", ".hidden", "x.py", "x" * 101, 3])
def test_an_id_cannot_name_a_path(id):
    with pytest.raises(ssx.InputError, match="is no id"):
        ssx.claim(id)


@pytest.mark.parametrize(
    "arguments",
    [
        {"options": (3, 2)},
        {"options": 0},
        {"options": 501},
        {"x": "best"},
        {"parameters": {"e": []}},
    ],
)
def test_a_bad_family_is_refused(arguments):
    with pytest.raises(ssx.InputError, match="Family"):
        ssx.Family(**arguments)


def test_a_function_that_does_not_suit_its_family_is_refused():
    with pytest.raises(ssx.InputError, match=r"must take \(instance, x\)"):
        ssx.claim("c", ssx.Family(x="optimal"))(lambda instance: [])
