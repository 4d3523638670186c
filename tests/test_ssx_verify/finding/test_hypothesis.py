"""Hypothesis goes first, and neither takes from the program around it nor leaves anything."""

import json
import subprocess
import sys

import ssx_verify as ssx

SCRIPT = """
import json, sys
import ssx_verify as ssx
if sys.argv[1:]:
    import constants
met = []

@ssx.claim("mine", over=ssx.Family(x="optimal", parameters={"k": range(5000)}))
def mine(instance, x, k):
    met.append(repr((instance, dict(x), k)))
    yield ssx.at_least(1, 0)
    if len(met) > 20:
        print(json.dumps(met))
        raise KeyboardInterrupt

ssx.check(mine, effort="quick", seed=3)
"""


def test_a_seed_ignores_what_else_is_imported_and_no_folder_is_left(tmp_path):
    (tmp_path / "script.py").write_text(SCRIPT)
    (tmp_path / "constants.py").write_text(f"NUMBERS = {list(range(-20, 900))}")
    command = [sys.executable, "-B", "script.py"]
    alone, beside = (
        subprocess.run(command + more, cwd=tmp_path, capture_output=True, check=False).stdout
        for more in ([], ["constants"])
    )
    assert len(set(json.loads(alone))) > 15
    assert alone == beside
    assert {path.name for path in tmp_path.iterdir()} == {"script.py", "constants.py"}


def test_the_stages_come_in_their_order():
    def kinds(claim):
        return [evidence.kind for evidence in ssx.check(claim, effort="quick").outcome.evidence]

    mine = ssx.claim("mine")(lambda instance: [ssx.at_least(ssx.optimum(instance), 0)])
    assert kinds(mine) == kinds("lp-upper-bound") == ["hypothesis", "grid", "known", "climb"]
