"""SymPy constants in comparisons, and the public tools for closed forms."""

import pickle
from fractions import Fraction
from itertools import islice
from pathlib import Path

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from sympy import Rational, log, oo, pi, sqrt

import ssx_verify as ssx
from ssx_verify.claims.comparisons import Decided, Undecided
from ssx_verify.claims.numbers import enclosures, exact
from tests.support.command_line import ssx_verify
from tests.support.instances import examples

X = sympy.Symbol("x")
THIRD = Rational(1, 3)
FUNCTIONS = "exp log sin cos tan cot sec csc asin acos atan sinh cosh tanh asinh atanh erf erfc"
CONSTANTS = [
    *(getattr(sympy, name)(THIRD) for name in FUNCTIONS.split()),
    *(sympy.gamma(argument) for argument in (THIRD, -sqrt(2), pi)),
    *(sympy.LambertW(argument) for argument in (1, -THIRD, 10**6 * pi)),
    *(sympy.E, sympy.EulerGamma, sympy.Catalan, sympy.GoldenRatio),
    1 / (4 * log(2)),
    (1 - pi) ** -3,
    (1 - log(2) / 10**6) ** 10**6,
    2 ** sqrt(2),
    sympy.acosh(2),
    sympy.zeta(3),
    sympy.factorial(THIRD),
    sympy.sin(10**30 * sqrt(2)),
    sympy.CRootOf(X**5 - X - 1, 0),
    sympy.Abs(3 - pi, evaluate=False),
    sympy.Max(pi, sqrt(10), evaluate=False),
    sympy.Sum(1 / sympy.Symbol("k") ** 2, (sympy.Symbol("k"), 1, oo)),
    sympy.exp(sympy.I) + sympy.exp(-sympy.I),
]


def digits_of(constant, digits):
    """By mpmath, which has no part in the bounds."""
    return Fraction(Rational(sympy.re(constant.doit().evalf(digits))))


@pytest.mark.parametrize("constant", CONSTANTS, ids=str)
def test_no_tolerance_around_a_constant(constant):
    close, step = digits_of(constant, 90), Fraction(1, 10**70)
    assert ssx.at_least(close + step, constant).holds
    assert ssx.at_most(close - step, constant).holds
    assert not ssx.equal(close, constant).holds
    violated = ssx.at_least(close - step, constant)
    left, right = violated.rationals()
    assert not violated.holds
    assert close - step == left < right < close + step


LEAVES = st.builds(Rational, st.integers(-9, 9), st.integers(1, 9)) | st.just(pi)
FORMULAS = st.recursive(
    LEAVES,
    lambda parts: st.one_of(
        st.builds(lambda a, b: a - b, parts, parts),
        st.builds(lambda a, b: a * b, parts, parts),
        st.builds(lambda a, b: a / (1 + b**2), parts, parts),
        st.builds(lambda a: log(2 + a**2), parts),
        st.builds(lambda a: sympy.exp(sympy.sin(a)), parts),
        st.builds(lambda a: sqrt(2 + sympy.cos(a)), parts),
    ),
    max_leaves=6,
)


@examples(100)
@given(FORMULAS)
def test_every_enclosure_holds_the_value(formula):
    close, error = digits_of(formula, 120), Fraction(1, 10**100)
    for low, high in islice(enclosures(exact(formula)), 3):
        assert low - error <= close <= high + error


@pytest.mark.parametrize(
    ("left", "right"),
    [
        (log(6), log(2) + log(3)),
        (Fraction(10**40, 7) * log(4) / log(8), Fraction(2 * 10**40, 21)),
        ((1 + sqrt(2)) ** 2, 3 + 2 * sqrt(2)),
        (1 - ssx.exp(-1), 1 - 1 / sympy.E),
        (1 / (1 - ssx.exp(-1)), sympy.E / (sympy.E - 1)),
        (ssx.exp(1) * log(2), log(2) * ssx.exp(1)),
        (sympy.sin(1) ** 2 + sympy.cos(1) ** 2, 1),
        (log(6) - log(2) - log(3), 0),
    ],
)
def test_a_tie_in_disguise_is_a_tie(left, right):
    for compare in (ssx.at_least, ssx.at_most, ssx.equal):
        tie = compare(left, right)
        assert (tie.holds, tie.slack, len(set(tie.rationals()))) == (True, 0, 1)
    assert exact(left) <= exact(right)
    assert not exact(left) > exact(right)


def test_a_tie_that_algebra_cannot_prove_is_inconclusive():
    @ssx.claim("machin", ssx.Family(instance=False, complete=True))
    def machin():
        yield ssx.equal(4 * sympy.atan(Rational(1, 5)) - sympy.atan(Rational(1, 239)), pi / 4)

    result = ssx.check(machin)
    assert result.verdict == "inconclusive"
    assert "cannot prove it 0" in result.outcome.reason


def test_sides_that_share_twenty_thousand_digits_are_told_apart_and_written():
    violated = ssx.at_most(log(2) + Fraction(1, 10**20_000), log(2))
    left, right = pickle.loads(pickle.dumps(violated)).rationals()
    assert not violated.holds
    assert left > right
    assert "log(2)" in repr(violated.left)


@pytest.mark.parametrize(
    ("wrong", "message"),
    [
        (X + 1, "free symbol x"),
        (0.5 * log(2), r"the float 0\.5"),
        (sqrt(-2), "no real number"),
        (sympy.asin(2), "no real number"),
        ((1 - pi) ** THIRD, "no real number"),
        (sympy.LambertW(-1), "no real number"),
        (oo, "no real number"),
        (sympy.nan, "no real number"),
        (1 / (log(6) - log(2) - log(3)), "no real number"),
        (sympy.exp(10**9), "too large"),
        (sympy.besselj(0, 1), "no rigorous bounds"),
        (sympy.Function("exp")(1), "no rigorous bounds"),
        (pi > 3, "expected an exact number"),
        (sympy.Matrix([1]), "expected an exact number"),
    ],
    ids=str,
)
def test_what_is_no_real_constant_is_refused(wrong, message):
    with pytest.raises(ssx.InputError, match=message):
        ssx.at_least(1, wrong)


WITH_A_LOGARITHM = """
import sympy
import ssx_verify as ssx

@ssx.claim("log", ssx.Family(iid=True), expect="false")
def log(instance):
    yield ssx.at_least(ssx.value(instance, ssx.greedy), ssx.optimum(instance) / (2 * sympy.log(2)))
"""


def test_a_witness_with_a_constant_is_saved_shown_and_replayed(tmp_path):
    file, out = tmp_path / "mine.py", tmp_path / "report"
    file.write_text(WITH_A_LOGARITHM)
    ran = ssx_verify("check", file, "--effort", "quick", "--out", out)
    assert ran.code == 0
    for text in (
        ran.out,
        *(Path(out, n).read_text() for n in ("report.html", "witnesses/log.json")),
    ):
        assert "log(2)" in text
    assert ssx_verify("replay", out / "witnesses/log.json", file).code == 0


def test_the_tightest_case_of_a_claim_that_holds():
    @ssx.claim("roots", ssx.Family(instance=False, parameters={"n": range(1, 9)}))
    def roots(n):
        yield ssx.at_most(sympy.root(n, n), Fraction(3, 2))

    assert ssx.check(roots).tightest.parameters == {"n": 3}


def test_limits_are_taken_from_each_side_that_the_symbol_allows():
    real, positive = sympy.Symbol("r", real=True), sympy.Symbol("p", positive=True)
    tends_to = ssx.symbolic.tends_to
    assert not tends_to(abs(real) / real, real, 0, 1).holds
    assert isinstance(tends_to(sympy.atan(1 / positive), positive, 0, pi / 2), Decided)
    assert isinstance(tends_to(log(positive), positive, oo, oo), Decided)
    assert not tends_to(positive * (2 ** (1 / positive) - 1), positive, oo, Fraction(7, 10)).holds
    for diverging in (log(positive), sympy.sin(positive)):
        with pytest.raises(Undecided):
            tends_to(diverging, positive, oo, 1)


@pytest.mark.parametrize("wrong", [0.5, X / 2.0, "x", None])
def test_a_symbolic_step_takes_no_float_and_no_text(wrong):
    for step in (ssx.symbolic.identity, ssx.symbolic.no_less):
        with pytest.raises(ssx.InputError):
            step(wrong, wrong)
