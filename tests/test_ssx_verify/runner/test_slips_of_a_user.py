"""Slips that would otherwise give a wrong verdict, or a puzzling error."""

import pytest
import sympy

import ssx_verify as ssx

TWO = ssx.Instance([ssx.Option(2, 2, "never"), ssx.Option(1, 1, {2: "1/2", 4: "1/2"})])


def test_one_forgotten_yield_is_named_at_its_line():
    @ssx.claim("forgetful")
    def forgetful(instance):
        yield ssx.at_least(ssx.lp(instance).value, ssx.optimum(instance))
        ssx.at_least(ssx.optimum(instance), 2 * ssx.lp(instance).value)

    line = forgetful.function.__code__.co_firstlineno + 3
    with pytest.raises(ssx.InputError, match=f"user.py:{line}: forgetful does not yield"):
        ssx.check(forgetful, instance=TWO)


def test_a_users_own_function_may_be_called_equal():
    def equal(instance):
        return instance

    @ssx.claim("careful")
    def careful(instance):
        equal(instance)
        yield ssx.at_least(ssx.lp(instance).value, ssx.optimum(instance))

    assert ssx.check(careful, instance=TWO).verdict == "supported"


def test_two_symbols_of_one_name_refute_nothing():
    plain, positive = sympy.Symbol("n"), sympy.Symbol("n", positive=True)
    with pytest.raises(ssx.InputError, match="two symbols are named n"):
        ssx.symbolic.tends_to(1 / plain, positive, sympy.oo, 0)
    with pytest.raises(ssx.InputError, match="two symbols are named n"):
        ssx.symbolic.identity(plain, positive)


def test_a_false_limit_says_from_which_side():
    z = sympy.Symbol("z", real=True)
    step = ssx.symbolic.tends_to(abs(z) / z, z, 0, 1)
    assert (step.left, step.right) == (-1, 1)
    assert step.sides[0].endswith("as z tends to 0 from below")


@pytest.mark.parametrize("name", ["algorithm1", "attenuated", "optimum", "lp", "greedy"])
def test_a_public_function_stands_for_the_policy_of_its_name(name):
    assert ssx.value(TWO, getattr(ssx, name)) == ssx.value(TWO, name)
