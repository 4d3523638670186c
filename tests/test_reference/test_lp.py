from fractions import Fraction

import pytest
from hypothesis import given

from reference import lp
from reference.certificate import Program, certifies
from reference.simplex import simplex
from ssx_verify.compute import literal, solvers, vertices
from ssx_verify.model.instance import Instance, Option
from tests.support import brute_force
from tests.support.instances import examples, instances


def test_known_values():
    assert literal.lp(Instance([Option(1, 1, 8), Option(1, 7, 2)])).value == Fraction(13, 7)
    three = Instance([Option(2, 4, 3), Option(3, 11, 3), Option(2, 9, {2: "2/5", 7: "3/5"})])
    assert literal.lp(three).value == Fraction(18, 5)


@examples(80)
@given(instances(most_decision_makers=2))
def test_against_the_literal_formulation(instance):
    solution = literal.lp(instance)
    as_printed = brute_force.literal_lp(instance, lp.horizon(instance))
    assert float(solution.value) == pytest.approx(as_printed, rel=1e-6, abs=1e-6)
    assert lp.is_optimal(instance, solution.x)


@examples(40)
@given(instances())
def test_highs_and_pivoting_certify_the_same_value(instance):
    _, program = lp.formulate(instance, lp.horizon(instance))
    exact = simplex(program)
    assert certifies(program, *exact)
    proposal = solvers.by_highs(program) if program.columns else None
    if proposal and certifies(program, *proposal):
        values = [sum(program.objective[k] * x[k] for k in x) for x, _ in (exact, proposal)]
        assert values[0] == values[1]


@pytest.fixture(params=[0, 10**6], ids=["highs first", "pivoting only"])
def _either_solver(request, monkeypatch):
    monkeypatch.setattr(solvers, "FEW_COLUMNS", request.param)
    literal.certified_lp.cache_clear()


@pytest.mark.usefixtures("_either_solver")
@pytest.mark.parametrize("better", [0, 1])
def test_values_that_differ_by_1e_30(better):
    top = 1 + Fraction(1, 10**30)
    solution = literal.lp(Instance(Option(top if j == better else 1, 1, 2) for j in (0, 1)))
    assert (solution.value, solution.x) == (top, {(better, 1): 1})


@pytest.mark.usefixtures("_either_solver")
@pytest.mark.parametrize("power", [12, 20, 400])
def test_a_tiny_survival_probability(power):
    tiny = Fraction(1, 10**power)
    instance = Instance([Option(2, 1, 2), Option(1, 1, {2: 1 - tiny, "never": tiny})])
    assert literal.lp(instance).value == 2 + tiny


def test_highs_is_certified_on_a_larger_lp():
    expiry = {"geometric": "1/10"}
    instance = Instance(Option(k + 1, {1: "1/2", 4: "1/2"}, expiry) for k in range(8))
    _, program = lp.formulate(instance, lp.horizon(instance))
    assert len(program.columns) > solvers.FEW_COLUMNS
    assert certifies(program, *solvers.by_highs(program))


ONE = Fraction(1)
PROGRAM = Program([2 * ONE, ONE], [{0: ONE}, {0: ONE, 1: ONE}], [ONE, ONE])


@pytest.mark.parametrize(
    ("primal", "dual", "valid"),
    [
        ({0: 1}, {0: 2}, True),
        ({0: 2}, {0: 4}, False),  # over a bound
        ({1: 1}, {0: 1}, False),  # the first column is underpriced
        ({1: 1}, {0: 2}, False),  # a gap
        ({0: 2, 1: -1}, {0: 3}, False),  # a negative primal
        ({0: 1}, {0: 3, 1: -1}, False),  # a negative dual
    ],
)
def test_the_certificate_checks_each_condition(primal, dual, valid):
    assert certifies(PROGRAM, primal, dual) is valid


def test_vertices_and_mixtures_are_told_apart():
    twins, half = Instance([Option(1, 1, 2)] * 2), Fraction(1, 2)
    assert vertices.vertex(twins, lambda j, t: j) == {(1, 1): 1}
    assert vertices.is_vertex(twins, {(1, 1): ONE})
    assert lp.is_optimal(twins, {(0, 1): half, (1, 1): half})
    assert not vertices.is_vertex(twins, {(0, 1): half, (1, 1): half})
    assert not lp.is_optimal(twins, {(0, 1): half})
    assert not lp.is_feasible(twins, {(0, 1): ONE, (1, 1): half})
    assert not lp.is_feasible(twins, {(0, 2): half})


@examples(40)
@given(instances())
def test_the_steepest_column_reaches_the_same_value(instance):
    _, program = lp.formulate(instance, lp.horizon(instance))
    assert certifies(program, *simplex(program, steepest=True))


def test_the_steepest_column_does_not_cycle_on_beales_example():
    rows = [["1/4", -8, -1, 9], ["1/2", -12, "-1/2", 3], [0, 0, 1, 0]]
    columns = [{r: Fraction(row[k]) for r, row in enumerate(rows) if row[k]} for k in range(4)]
    gains = [Fraction(gain) for gain in ("3/4", -20, "1/2", -6)]
    program = Program(gains, columns, [Fraction(0), Fraction(0), Fraction(1)])
    assert solvers.maximise(program, steepest=True)[0] == {0: 1, 2: 1}
