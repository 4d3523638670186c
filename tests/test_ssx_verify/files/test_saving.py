from fractions import Fraction

import pytest

import ssx_verify as ssx

TAILED = {3: "1/3", "later": "2/3", "geometric": "1/7"}
OPTIONS = [
    ssx.Option("7/3", {1: "1/2", 4: "1/2"}, TAILED, name='é "\n', deadline=9, weight="1/2"),
    ssx.Option(Fraction(1, 3**10_000), 2, "never", release=3, value_from={5: 2}),
]
INSTANCE = ssx.Instance(OPTIONS, capacity="5/2", decision_makers=2)


def test_a_saved_instance_loads_unchanged(tmp_path):
    ssx.save(INSTANCE, tmp_path / "new" / "instance.json")
    assert ssx.load(tmp_path / "new" / "instance.json") == INSTANCE


def test_a_wrong_call_gets_one_error_and_writes_nothing(tmp_path):
    for arguments in ((tmp_path / "a.json", INSTANCE), (INSTANCE, None), (INSTANCE, tmp_path)):
        with pytest.raises(ssx.InputError):
            ssx.save(*arguments)
    assert not list(tmp_path.iterdir())


def test_a_saved_witness_replays(tmp_path):
    result = ssx.check("greedy-truncation", effort="quick")
    ssx.save(result.witness, tmp_path / "witness.json")
    assert "x counts the options from 0" in (tmp_path / "witness.json").read_text()
    again = ssx.replay(tmp_path / "witness.json")
    assert (again.verdict, again.witness.left) == ("refuted", result.witness.left)
    assert ssx.load(tmp_path / "witness.json") == result.witness.instance
