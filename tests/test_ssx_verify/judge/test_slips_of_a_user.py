"""Slips that would otherwise give a wrong verdict, or a puzzling error."""

import re
from fractions import Fraction
from functools import partial

import pytest
import sympy

import ssx_verify as ssx
from ssx_verify.judge.checking import claims_of_file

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


WHOLE = ssx.Family(instance=False, complete=True)
HELPERS = """
import functools
import ssx_verify as ssx

def half():
    yield ssx.at_least(0, 1)

def returns_half():
    return half()

def forgets():
    yield ssx.at_least(1, 0)
    half()

def returns_too():
    yield ssx.at_least(1, 0)
    return half()

class Steps:
    def second(self):
        yield ssx.at_least(0, 1)

PARTS, bound, short = [half], functools.partial(half), lambda: ssx.at_least(0, 1)

@ssx.claim("c", over=ssx.Family(instance=False, complete=True))
def c():
    def inner():
        yield ssx.at_least(0, 1)
    yield ssx.at_least(1, 0)
"""


@pytest.mark.parametrize(
    "line",
    [
        *("half()", "inner()", "bound()", "returns_half()", "Steps().second()", "PARTS[0]()"),
        *("steps = half()", "list(half())", "[half() for _ in 'ab']", "True and half()"),
        *("for part in PARTS: part()", "for part in (half, inner): part()", "c()"),
        *("yield from forgets()", "yield from returns_too()", "ssx.equal(0, 1).on(None)"),
    ],
)
def test_comparisons_that_are_dropped_in_any_way_are_a_mistake(tmp_path, line):
    (tmp_path / "mine.py").write_text(f"{HELPERS}    {line}\n")
    (claim,) = claims_of_file(tmp_path / "mine.py")
    with pytest.raises(ssx.InputError, match=r"mine.py:\d+: c does not yield"):
        ssx.check(claim)


@pytest.mark.parametrize(
    "line", ["steps = half(); yield from steps", "yield from returns_half()", "yield short()"]
)
def test_comparisons_that_a_helper_makes_are_checked(tmp_path, line):
    (tmp_path / "mine.py").write_text(f"{HELPERS}    {line}\n")
    assert ssx.check(*claims_of_file(tmp_path / "mine.py")).verdict == "refuted"


THIRD = ssx.Instance([ssx.Option(1 / 3, 1, 2)])
BEST, CONVERTED = ssx.optimum(THIRD), Fraction(1 / 3)
ITEMS = {"tenths": ssx.Instance([ssx.Option(1, 1, "never", weight=0.1 + 0.2)], capacity="3/10")}
with pytest.warns(Warning, match="rescaled"):
    SIXTH = ssx.Option(1, {1: 1 / 6, 2: 5 / 6}, 2)


@pytest.mark.parametrize(
    ("one", "named"),
    [
        (lambda: 3 * ssx.optimum(THIRD), "0.333333333333333"),
        (partial(lambda instance: 3 * ssx.optimum(instance), THIRD), "0.333333333333333"),
        (lambda: 3 * BEST, "0.333333333333333"),
        (lambda: 3 * CONVERTED, "0.333333333333333"),
        (lambda: ssx.optimum(ITEMS["tenths"]), "0.30000000000000004"),  # 0: far more than rounding
        (lambda: SIXTH.service.mean() * 6 / 11, "0.1666666666666|0.8333333333333"),
    ],
)
def test_a_float_computed_outside_the_claim_refutes_nothing(one, named):
    @ssx.claim("rounded", over=WHOLE)
    def rounded():
        yield ssx.equal(one(), 1)

    result = ssx.check(rounded)
    assert (result.verdict, result.witness) == ("inconclusive", None)
    assert re.search(f"computed float ({named})", result.outcome.reason)


@pytest.mark.parametrize(
    ("listed", "verdict"),
    [
        ([1 / 3], "inconclusive"),
        ([2 / 3], "supported"),
        ([0.3], "refuted"),
        ([2 / 3, 0.3], "refuted"),
        ([Fraction(9, 10) ** 15], "refuted"),
        ([Fraction(1, 3) - Fraction(1, 10**30)], "refuted"),
    ],
)
def test_only_a_computed_parameter_that_fails_is_inconclusive(listed, verdict):
    @ssx.claim("third", over=ssx.Family(instance=False, parameters={"eps": listed}))
    def third(eps):
        yield ssx.at_least(3 * eps, 1)

    assert ssx.check(third).verdict == verdict
