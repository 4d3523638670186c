import json

import pytest

import ssx_verify as ssx
from ssx_verify.cli import main
from ssx_verify.model.errors import InputError, LimitError, PolicyError
from tests.support.seeded_instances import seeded_instance


def test_policies_share_their_luck_and_a_seed_repeats():
    instance = seeded_instance(0)
    by_name = ssx.simulate(instance, "greedy", runs=300, seed=5)
    assert ssx.simulate(instance, lambda *state: ssx.greedy(*state), runs=300, seed=5) == by_name
    assert ssx.simulate(instance, "greedy", runs=300, seed=6) != by_name
    assert f"{by_name.mean:.6g}" in by_name._repr_html_()


@pytest.mark.parametrize("tenth", ["0.1", "1e-40"])
def test_weights_add_up_exactly(tenth):
    option = ssx.Option(1, 1, "never", weight=tenth)
    instance = ssx.Instance([option] * 5 + [ssx.Option(9, 1, 2, weight=1)], 3 * option.weight)
    assert ssx.simulate(instance, "greedy", runs=10).mean == 3


def test_long_waits_are_skipped():
    instance = ssx.Instance([ssx.Option(1, 10**12, "never", release=10**9)] * 2)
    assert ssx.simulate(instance, "greedy").mean == 2


def test_a_large_instance_follows_the_float_lp():
    instance = ssx.Instance(
        [ssx.Option(v, {1: 0.5, 4: 0.5}, {"geometric": 0.1}) for v in (1, 3)] * 15
    )
    found = ssx.simulate(instance, "attenuated", runs=2_000)
    assert found.mean == pytest.approx(ssx.lp(instance, exact=False).value / 2, rel=0.03)


@pytest.mark.parametrize(
    ("policy", "keywords", "error", "words"),
    [
        ("gredy", {}, InputError, 'did you mean "greedy"'),
        (7, {}, PolicyError, "expected a policy"),
        ("greedy", {"runs": 1}, InputError, "at least 2"),
        ("greedy", {"seed": -1}, InputError, "seed"),
        ("simalg", {"runs": 10**12}, LimitError, "runs"),
        (lambda instance, time, available: available[0], {"runs": 10**7}, LimitError, "fewer"),
        (lambda instance, time, available: None, {}, PolicyError, "past the horizon"),
        (lambda instance, time, available: 9, {}, PolicyError, "test_simulate.py.*picked option 9"),
    ],
)
def test_refusals(policy, keywords, error, words):
    with pytest.raises(error, match=words):
        ssx.simulate(ssx.Instance([ssx.Option(1, 1, "never")] * 2), policy, **keywords)


@pytest.fixture
def command(tmp_path, capsys):
    options = [{"value": 2, "service": 2, "expiry": 4}, {"value": 1, "service": 1, "expiry": 2}]
    (tmp_path / "i.json").write_text(json.dumps({"options": options}))
    (tmp_path / "mine.py").write_text(
        "def last(instance, time, available):\n    print('chatter')\n    return available[-1]\n"
        "def broken(instance, time, available):\n    return 1 / 0\n"
    )

    def run(policy):
        policy = str(tmp_path / policy) if ".py" in policy else policy
        code = main(
            ["simulate", str(tmp_path / "i.json"), "--policy", policy, "--runs=9", "--json"]
        )
        return code, *capsys.readouterr()

    return run


@pytest.mark.parametrize(("policy", "mean"), [("greedy", 2), ("mine.py:last", 3)])
def test_command(command, policy, mean):
    code, out, _ = command(policy)
    assert code == 0
    assert [json.loads(out)[key] for key in ("mean", "low", "high")] == [mean] * 3


@pytest.mark.parametrize(
    ("policy", "words"),
    [("mine.py:broken", "mine.py:5: ZeroDivisionError"), ("mine.py", "FILE.py:function")],
)
def test_a_users_mistake_is_named(command, policy, words):
    code, out, err = command(policy)
    assert (code, out) == (2, "")
    assert words in err
