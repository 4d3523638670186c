"""The wheel holds all that the product needs. `.ci/installed` does the same with fresh
environments."""

import json
import os
import subprocess
import sys
import zipfile
from pathlib import Path

ROOT = Path(__file__).parents[1]


def test_the_wheel_works_outside_the_checkout(tmp_path):
    site, work = tmp_path / "site", tmp_path / "work"
    subprocess.run(
        [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path],
        cwd=ROOT,
        check=True,
    )
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(site)
    work.mkdir()

    def python(*arguments):
        env = os.environ | {"PYTHONPATH": str(site)}
        return subprocess.check_output([sys.executable, *arguments], cwd=work, env=env, text=True)

    where = python("-c", "import ssx_verify as s; print(s.__file__, s.fit().calls)")
    assert where.split() == [str(site / "ssx_verify" / "__init__.py"), "30140"]
    assert (site / "ssx_verify" / "py.typed").exists()
    formal = Path("proofs_checks", "formal")
    shipped, written = ({p.name for p in (top / formal).rglob("*.v")} for top in (site, ROOT))
    assert shipped == written
    ids = ["idling-never-helps", "greedy-iid-half"]
    report = json.loads(python("-m", "ssx_verify", "check", *ids, "--effort", "quick", "--json"))
    assert [claim["evidence"][0]["kind"] for claim in report["claims"]] == ["stored", "hypothesis"]
    assert [path.name for path in work.iterdir()] == ["ssx-report"]
