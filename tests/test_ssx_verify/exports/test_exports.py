"""Storm and HiGHS read what we write, and get our values."""

import json
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest
from hypothesis import given
from hypothesis import strategies as st

import ssx_verify as ssx
from benchmarks.engines_support import family, storm
from reference import lp, optimum
from ssx_verify import Instance, Option
from ssx_verify.cli import main
from ssx_verify.exports.cplex_lp import to_lp
from ssx_verify.exports.prism import to_prism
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
    return pytest.approx(solver.getObjectiveValue(), rel=1e-6)


@examples(60)
@given(instances(), st.booleans())
def test_storm_gets_the_optimum_exactly(instance, idle):
    assert by_storm(to_prism(instance, idle)) == optimum.optimum(instance, idle)


@examples(60)
@given(instances(most_decision_makers=2))
def test_highs_gets_the_lp(instance):
    assert float(lp.lp(instance).value) == by_highs(to_lp(instance))


@pytest.mark.parametrize("instance", [family(7), AWKWARD], ids=["family", "awkward"])
def test_both_tools_agree_with_the_engines(instance):
    assert by_storm(to_prism(instance)) == ssx.optimum(instance)
    assert float(ssx.lp(instance).value) == by_highs(to_lp(instance))


def test_a_name_stays_inside_its_comment():
    for model, comment in ((to_prism(AWKWARD), "//"), (to_lp(AWKWARD), "\\")):
        (line,) = [line for line in model.splitlines() if "End " in line]
        assert line.startswith(comment)
        assert model.isascii()


@pytest.mark.parametrize(
    ("export", "instance", "cause"),
    [
        (to_prism, Instance([Option(1, 1, 2)], decision_makers=2), "one decision-maker"),
        (to_prism, Instance([Option(1, 10**10, 2)]), "beyond PRISM's integers"),
        (to_lp, Instance([Option("1e15", 1, 2)]), "beyond LP solvers"),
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
    assert capsys.readouterr().out == to_lp(instance)
    assert main(["export", str(source), "--to=prism", "--idle", f"--out={target}", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["model"] == target.read_text()
    assert target.read_text() == to_prism(instance, idle=True)
    assert main(["export", str(source), "--to", "lp", "--out", str(source)]) == 2
    assert ssx.load(source) == instance
