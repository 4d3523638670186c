import json
from decimal import Decimal

import pytest

from ssx_verify.cli import main

GAP = [{"value": 1, "service": 1, "expiry": 8}, {"value": 1, "service": 7, "expiry": 2}]


@pytest.fixture
def solve(tmp_path, capsys):
    def run(options, *flags, **top):
        path = tmp_path / "instance.json"
        path.write_text(json.dumps({"options": options, **top}))
        return main(["solve", str(path), *flags]), *capsys.readouterr()

    return run


def test_json_has_the_promised_keys(solve):
    code, out, _ = solve(GAP, "--json")
    values = json.loads(out)
    assert code == 0
    assert " ".join(values) == "optimum optimum_idle lp x algorithm1 greedy attenuated"
    assert (values["optimum"], values["lp"], values["attenuated"]) == ("1", "13/7", "13/14")
    assert {"option": 1, "time": 1, "x": "6/7"} in values["x"]


def test_float_gives_json_numbers(solve):
    _, out, _ = solve(GAP, "--json", "--float", "--only", "lp,optimum")
    assert json.loads(out) == {"lp": 13 / 7, "optimum": 1.0}


def test_the_table_shows_names_as_text(solve):
    _, out, _ = solve([GAP[0], GAP[1] | {"name": "[red]\x1b"}])
    assert "13/7" in out
    assert "[red]\\x1b" in out


def test_several_decision_makers_have_no_rounding(solve):
    code, out, err = solve(GAP, "--json", decision_makers=2)
    values = json.loads(out)
    assert (code, values["optimum"], values["algorithm1"]) == (0, "2", None)
    assert "one decision-maker only" in err


@pytest.mark.parametrize("flags", [(), ("--json",)])
def test_more_than_4300_digits_print(solve, flags):
    late = {"value": 1, "service": 1, "expiry": {"geometric": "9/10"}, "release": 5001}
    code, out, _ = solve([late], "--only", "optimum", *flags)
    assert code == 0
    assert f"1/{Decimal(10**5000)}" in out


def test_a_misspelt_name_gets_a_suggestion(solve):
    code, out, err = solve(GAP, "--only", "optimun")
    assert (code, out) == (2, "")
    assert 'did you mean "optimum"?' in err


def test_a_refusal_names_the_file(solve):
    code, _, err = solve([{"value": 1, "service": 10**9, "expiry": "never", "count": 2}])
    assert code == 2
    assert "instance.json" in err
    assert "--limit" in err
