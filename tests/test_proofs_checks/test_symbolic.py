"""Symbolic steps: true ones are proved, false ones refuted, and the rest left open."""

from itertools import permutations

import pytest
import sympy

import ssx_verify as ssx
from tests.support.generated_steps import tally
from tests.support.symbolic_steps import FALSE, SYMBOLS, TRUE, Undecided, lines, parsed


def decide(line):
    name, arguments = parsed(line)
    return getattr(ssx.symbolic, name)(*arguments)


@pytest.mark.parametrize("line", lines(TRUE)[::8])  # benchmarks/symbolic.py runs them all
def test_a_true_step_is_proved(line):
    assert not hasattr(decide(line), "holds")


@pytest.mark.parametrize("line", lines(FALSE))
def test_a_false_step_is_refuted(line):
    assert not decide(line).holds


@pytest.mark.parametrize(
    "line",
    [
        "exp(a) >= 2*a + 1/2",  # true, and least at an irrational point
        "(exp(a) - 1234)**2 >= 10**-9",  # false only where no point is tried
        "z**2 >= 0",  # z may be complex
        "log(exp(z)) == z",
        "sqrt(x)*sqrt(y) == sqrt(x*y)",
        "Sum(p**i, (i, 0, oo)) == 1/(1 - p)",  # it diverges from p = 1 on
        "Integral(1/x**2, (x, -1, 1)) == -2",
        "(x + y + 1)**10000 >= (x + y + 1)**9999 - 10**10000",
        "sin(n), n, oo -> 0",
        "a*n, n, oo -> oo",
        "a*n/(a*n + a**2), n, oo -> 1",
        "1/n, n, 0 -> oo",
        "Sum(Min(i, n), (i, 1, 2*n))/n**2, n, oo -> 2",
        "f(x), x, 0 -> f(0)",
        "harmonic(n, 5/2), n, oo -> pi**2/6",
        "exp(-1/z**2), z, 0 -> 0",  # these hold along the real line only
        "z*sin(1/z), z, 0 -> 0",
        "2**(-1/z**2), z, 0 -> 0",
        "Abs(z)**2/z**2, z, 0 -> 1",
        "sqrt(z**4)/z**2, z, 0 -> 1",
        "tanh(1/z**2), z, 0 -> 1",
        "1/z**2, z, 0 -> oo",
        "exp(-1/imaginary**2), imaginary, 0 -> 0",
        "exp(-imaginary), imaginary, oo -> 0",
        "x, x, I -> I",
        "Limit(exp(-x), x, zoo) == Limit(exp(-x), x, zoo)",
        "a**-p/n, n, oo -> 0",  # these have a pole at some value of the other symbol
        "zeta(p)/n, n, oo -> 0",
        "harmonic(x)/n, n, oo -> 0",
        "atan(z)/n, n, oo -> 0",
        "log(2, p, evaluate=False)/n, n, oo -> 0",
        "Derivative(x + 1/a, x)/n, n, oo -> 0",
        "sqrt(x) + 1 >= sqrt(x)",  # the sides may not be real
        "z + 1 >= z",
        "1/factorial(m - 1) >= 1/factorial(m)",  # 0 >= 1 at m = 0
    ],
)
def test_what_no_method_covers_is_not_proved(line):
    try:
        answer = decide(line)
    except Undecided:
        return
    assert not answer.holds


@pytest.mark.parametrize(
    "line",
    [
        "harmonic(n, 5/2), n, oo -> zeta(5/2)",
        "(-1)**prime, prime, oo -> -1",
        "exp(1/imaginary**2), imaginary, 0 -> 0",
        "atan(1/extended), extended, 0 -> pi/2",
    ],
)
def test_a_true_limit_that_no_method_covers_is_not_refuted(line):
    with pytest.raises(Undecided):
        decide(line)


@pytest.mark.parametrize(
    "line",
    [
        "sin(z)/z, z, 0 -> 1",
        "tan(z)/asin(z), z, 0 -> 1",
        "(z**2 - u**2)/(z - u), z, u -> 2*u",
        "(1 + z)**(1/z), z, 0 -> E",
        "exp(-z), z, oo -> 0",
        "exp(-1/x**2), x, 0 -> 0",
        "harmonic(n, 2), n, oo -> pi**2/6",
        "(a**p + zeta(3) + f(x))/n, n, oo -> 0",
    ],
)
def test_a_limit_with_no_hidden_pole_or_direction_is_proved(line):
    assert not hasattr(decide(line), "holds")


@pytest.mark.parametrize("order", list(permutations(range(3))))
@pytest.mark.parametrize(("coarse", "fine"), [(2, 4), (2, 3), (3, 6)])
def test_roots_within_roots_keep_their_value(order, coarse, fine):
    """A finer root rewrites the coarser one, also inside the roots that were met before."""
    inner, n = 1 + sympy.root(2, coarse), SYMBOLS["n"]
    roots = [sympy.sqrt(inner), sympy.root(inner, 4), sympy.root(2, fine) * sympy.sqrt(inner)]
    total = sympy.Add(*(roots[place] for place in order), evaluate=False)
    whole = int(float(total))
    assert ssx.equal(sympy.floor(total, evaluate=False), whole).holds
    for bound, side in ((whole, 1), (whole + 1, -1)):
        sign = sympy.sign(total - bound + 1 / n)
        assert not ssx.symbolic.tends_to(sign, n, sympy.oo, -side).holds


@pytest.mark.parametrize("fading", ["exp(-a*n)", "exp(-a*n)/2", "log(1 + 1/(1 + a*n))"])
def test_a_sign_that_comes_ever_later_is_not_taken_for_all_values(fading):
    assert not decide(f"sign(a - 1/1000 + {fading}), n, oo -> 1").holds  # -1 if a < 1/1000


def test_a_refutation_names_its_point():
    assert decide("1/(1 + a*n), n, oo -> 0").where == "a = 0"
    assert decide("2**n >= n**2").where == "n = 3"


def test_a_proof_says_if_it_leaves_out_poles():
    assert "defined" in decide("(z**2 - 1)/(z - 1) == z + 1").latex
    assert "defined" not in decide("n/(2*n - 1) >= 1/2").latex


def spins(*_, **__):
    while True:
        sympy.Dummy()


def fails(*_, **__):
    raise NotImplementedError


@pytest.mark.parametrize("behaviour", [spins, fails])
def test_sympy_failing_or_running_away_is_inconclusive(behaviour, monkeypatch):
    monkeypatch.setattr("ssx_verify.claims.algebra.sums.MOST_CALLS", 1000)
    monkeypatch.setattr(sympy.Sum, "doit", behaviour)
    i, n = sympy.Symbol(behaviour.__name__, integer=True), SYMBOLS["n"]

    @ssx.claim("odd", ssx.Family(instance=False, complete=True))
    def odd():
        yield ssx.symbolic.identity(sympy.Sum(2 * i - 1, (i, 1, n)), n**2)

    result = ssx.check(odd)
    assert result.verdict == "inconclusive"
    assert "runs away" in result.outcome.reason


def test_a_wrong_proposal_is_not_believed(monkeypatch):
    i, n = sympy.Symbol("index", integer=True), SYMBOLS["n"]
    monkeypatch.setattr(sympy.Sum, "doit", lambda total: total.limits[0][2] ** 3)
    with pytest.raises(Undecided, match="induction"):
        ssx.symbolic.tends_to(sympy.Sum(i, (i, 1, n)) / n**3, n, sympy.oo, 1)


def test_generated_steps_agree_with_the_oracle():
    counts, wrong = tally(range(40))
    assert not wrong
    assert sum(count for (_, verdict), count in counts.items() if verdict == "proved") >= 8
