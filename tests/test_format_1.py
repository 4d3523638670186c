"""Files and ids of the first release, which every later one must honour."""

import json
from pathlib import Path

import pytest

import ssx_verify as ssx
from tests.support.command_line import ssx_verify

FOLDER = Path(__file__).parent / "format_1"


def test_the_instance_opens_whole():
    tailed = {3: "1/2", "later": "1/2", "geometric": "1/5"}
    options = [
        ssx.Option("3/2", {1: "1/2", 4: "1/2"}, {2: "1/4", "never": "3/4"}, name="audit"),
        *[ssx.Option(1, 2, {"geometric": "1/10"}, deadline=9, weight=2)] * 3,
        ssx.Option(1, 1, tailed, release=2, value_from={4: 3}),
    ]
    assert ssx.load(FOLDER / "instance.json") == ssx.Instance(options, 4, decision_makers=2)


@pytest.mark.parametrize("path", sorted(FOLDER.glob("witnesses/*.json")), ids=lambda p: p.stem)
def test_a_witness_replays_to_the_same_numbers(path):
    stored, replayed = json.loads(path.read_text()), ssx_verify("replay", path, "--json").json
    assert replayed["confirmed"]
    assert (replayed["left"], replayed["right"]) == (stored["left"], stored["right"])


def test_a_report_keeps_its_keys(tmp_path):
    stored = json.loads((FOLDER / "report.json").read_text())
    ids = [claim["id"] for claim in stored["claims"]]
    now = ssx_verify(
        "check", *ids, "--effort", "quick", "--jobs", "1", "--out", tmp_path, "--json"
    ).json
    for old, new in [(stored, now), *zip(stored["claims"], now["claims"], strict=True)]:
        assert {key: type(new[key]) for key in old} == {key: type(old[key]) for key in old}


def test_every_released_id_and_name_remains():
    released = json.loads((FOLDER / "names.json").read_text())
    assert set(released["claims"]) <= {claim["id"] for claim in ssx_verify("claims", "--json").json}
    assert all(getattr(ssx, name) for name in released["python"])
