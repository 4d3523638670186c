"""Storm, HiGHS and GLPK read what we write, and get our values."""

import json
import shutil
import subprocess
from fractions import Fraction
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

import pytest
from hypothesis import given
from hypothesis import strategies as st

import ssx_verify as ssx
from benchmarks.engines_support import family, storm
from reference import lp, optimum
from ssx_verify import Instance, Option
from ssx_verify.cli import main
from ssx_verify.compute.exports.cplex_lp import to_lp
from ssx_verify.compute.exports.prism import to_prism
from tests.support.instances import examples, instances

AWKWARD = Instance(
    [
        Option("123456789012.000000000001", 2, {2: "1e-30", 5: "0." + "9" * 30}),
        Option(3, 3, {2: "0.999999999999", 9: "1e-12"}, name='a\nendmodule\r\nEnd \\ "é\u2028'),
        Option(10**12, 1, 2),
    ]
)


def by_storm(model):
    pytest.importorskip("stormpy", minversion="2.0")
    return storm(model)


def by_highs(model):
    highspy = pytest.importorskip("highspy")
    solver = highspy.Highs()
    solver.silent()
    with TemporaryDirectory() as folder:
        path = Path(folder, "model.lp")
        path.write_text(model)
        assert solver.readModel(str(path)) != highspy.HighsStatus.kError
    solver.run()
    assert solver.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return solver.getObjectiveValue()


def by_glpk(model, flags=("--nopresol", "--noscale")):
    if not shutil.which("glpsol"):
        pytest.skip("glpsol is not installed")
    with TemporaryDirectory() as folder:
        Path(folder, "model.lp").write_text(model)
        command = ["glpsol", *flags, "--lp", "model.lp", "--write", "solution"]
        subprocess.run(command, cwd=folder, check=True, capture_output=True)
        lines = Path(folder, "solution").read_text().splitlines()
    *_, primal, dual, value = next(line for line in lines if line.startswith("s ")).split()
    assert (primal, dual) == ("f", "f")  # both are feasible
    return float(value)


def by_glpk_with_its_defaults(model):
    return by_glpk(model, flags=())


def assert_solver_gets(value, solver, instance):
    text, exponent = to_lp(instance)
    scaled = Fraction(value) / Fraction(10) ** exponent
    assert solver(text) == pytest.approx(float(scaled), rel=1e-6, abs=0)
    assert (f"multiply the solver's optimum by 1e{exponent}" in text) == (exponent != 0)


def badly_scaled(seed):
    """Values, weights and probabilities up to 400 orders of magnitude apart."""
    random = Random(seed)
    orders = random.choice([(0, 4, 6, 8, 9, 10), (0, 0, 8, 12, 20, 400)])

    def tiny():
        return Fraction(random.randint(1, 9), 10 ** (1 + random.choice(orders)))

    def factor():
        return random.choice([1, 2, tiny(), 1 / tiny()])

    def two_times(first):
        rare = tiny()
        return dict(zip(random.sample([first, first + 2], 2), [rare, 1 - rare], strict=True))

    value, weight = factor(), factor()
    options = [
        Option(value * factor(), two_times(1), two_times(2), weight=weight * factor())
        for _ in range(3)
    ]
    return Instance(options, random.choice([None, weight, weight * factor()]))


@examples(60)
@given(instances(), st.booleans())
def test_storm_gets_the_optimum_exactly(instance, idle):
    assert by_storm(to_prism(instance, idle)) == optimum.optimum(instance, idle)


@pytest.mark.parametrize("solver", [by_highs, by_glpk])
@examples(60)
@given(instance=instances(most_decision_makers=2))
def test_solvers_get_the_lp(solver, instance):
    assert_solver_gets(lp.lp(instance).value, solver, instance)


@pytest.mark.parametrize("solver", [by_highs, by_glpk])
def test_solvers_get_badly_scaled_lps(solver):
    for instance in map(badly_scaled, range(60)):
        assert_solver_gets(lp.lp(instance).value, solver, instance)


def one_of_two_fits(weight):
    return Instance([Option(value, 1, 4, weight=weight) for value in (3, 2)], weight)


def two_of_three_start(unit):
    return Instance([Option(f"{v}{unit}", 1, expiry) for v, expiry in ((3, 2), (2, 3), (1, 3))])


LONG_SHOT = Option("1e12", 1, {2: 1 - Fraction(1, 10**12), 3: "1e-12"}, release=2)
# In these, the LP and the optimum are equal.
BY_HAND = {
    "tiny weights": (one_of_two_fits("1e-10"), 3),
    "huge weights": (one_of_two_fits("1e30"), 3),
    "tiny values": (two_of_three_start("e-11"), "5e-11"),
    "huge values": (two_of_three_start("e400"), "5e400"),
    "tiny survival": (Instance([Option(2, 1, 2), LONG_SHOT]), 3),
    "no capacity left": (
        Instance([Option(5, 1, 3, weight="1e-12"), Option(1, 1, 3, weight=0)], 0),
        1,
    ),
    "nothing to start": (Instance([Option(1, 1, 2, release=4)]), 0),
    "nothing to earn": (Instance([Option(0, 1, 2)]), 0),
}


@pytest.mark.parametrize("solver", [by_highs, by_glpk, by_glpk_with_its_defaults])
@pytest.mark.parametrize("case", BY_HAND)
def test_extreme_lps_have_the_value_worked_out_by_hand(solver, case):
    instance, value = BY_HAND[case]
    assert_solver_gets(value, solver, instance)


@pytest.mark.parametrize("case", BY_HAND)
def test_extreme_processes_have_the_value_worked_out_by_hand(case):
    instance, value = BY_HAND[case]
    model = to_prism(instance)
    assert by_storm(model) == Fraction(value)
    assert ("exact mode" in model) == (case == "huge values")


@pytest.mark.parametrize("solver", [by_highs, by_glpk])
def test_the_lp_takes_a_sliver_of_an_option_far_over_the_capacity(solver):
    instance = Instance([Option("2e20", 1, 3, weight="1e20"), Option(1, 1, 3)], 1)
    assert_solver_gets(2, solver, instance)
    assert "y_0_1 is scaled: multiply it by 1e-20" in to_lp(instance).text


def test_the_command_declares_a_scaled_objective(tmp_path, capsys):
    source = tmp_path / "instance.json"
    source.write_text('{"options": [{"value": "3e-11", "service": 1, "expiry": 2}]}')
    assert main(["export", str(source), "--to", "lp", "--json"]) == 0
    out, err = capsys.readouterr()
    assert json.loads(out)["objective_exponent"] == -11
    assert "multiply the solver's optimum by 1e-11" in err


@pytest.mark.parametrize("instance", [family(7), AWKWARD], ids=["family", "awkward"])
def test_both_tools_agree_with_the_engines(instance):
    assert by_storm(to_prism(instance)) == ssx.optimum(instance)
    assert_solver_gets(ssx.lp(instance).value, by_highs, instance)


def test_a_name_stays_inside_its_comment():
    for model, comment in ((to_prism(AWKWARD), "//"), (to_lp(AWKWARD).text, "\\")):
        (line,) = [line for line in model.splitlines() if "End " in line]
        assert line.startswith(comment)
        assert model.isascii()


@pytest.mark.parametrize(
    ("export", "instance", "cause"),
    [
        (to_prism, Instance([Option(1, 1, 2)], decision_makers=2), "one decision-maker"),
        (to_prism, Instance([Option(1, 10**10, 2)]), "beyond PRISM's integers"),
        (to_lp, Instance([Option(1, 10**9, "never")]), "limit"),
    ],
)
def test_what_a_format_cannot_hold_is_refused(export, instance, cause):
    with pytest.raises(ssx.InputError, match=cause):
        export(instance)


def test_the_command_prints_or_writes_the_model(tmp_path, capsys):
    source, target = tmp_path / "instance.json", tmp_path / "model.prism"
    source.write_text('{"options": [{"value": 1, "service": 2, "expiry": 4}]}')
    instance = ssx.load(source)
    assert main(["export", str(source), "--to", "lp"]) == 0
    assert capsys.readouterr().out == to_lp(instance).text
    assert main(["export", str(source), "--to=prism", "--idle", f"--out={target}", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["model"] == target.read_text()
    assert target.read_text() == to_prism(instance, idle=True)
    assert main(["export", str(source), "--to", "lp", "--out", str(source)]) == 2
    assert ssx.load(source) == instance
