"""The table of trusted code in docs/verdicts.md is what confirming a refutation really imports."""

import json
import re
import subprocess
import sys
from pathlib import Path

import grimp

ROOT = Path(__file__).parents[1]

CONFIRM = """
import json, sys
import ssx_verify as ssx
from ssx_verify.claims.cases import Case
from ssx_verify.judge.confirming import confirm

@ssx.claim("asks-for-everything", over=ssx.Family(x="optimal"))
def claim(instance, x):
    rounding = ssx.Rounding(lambda offer: offer.x)
    policies = ["greedy", "clairvoyant", "lp", "safe", "attenuated", rounding, lambda *asked: 0]
    values = [ssx.value(instance, policy, x=x) for policy in policies]
    values += [ssx.optimum(instance), ssx.lp(instance).value, ssx.lp(instance).x[0, 1]]
    values += [ssx.run(instance, policy, x=x).value for policy in ("algorithm1", "greedy")]
    yield ssx.at_most(sum(values), ssx.exp(-1))

found = confirm(claim, Case(ssx.Instance([ssx.Option(1, 1, 2)]), {(0, 1): 1}))
assert found.broken is not None and not found.unmet_premise and not found.stand_ins
print(json.dumps([getattr(module, "__file__", None) for module in list(sys.modules.values())]))
"""


def listed_in_the_docs():
    """The table gives a folder, a colon, and files in that folder."""
    page = (ROOT / "docs/verdicts.md").read_text("utf-8")
    return {
        f"{folder}{name}.py"
        for folder, names in re.findall(r"`(\S+/)`: ([^|;]+)", page)
        for name in re.findall(r"`([\w/]+)`", names)
    }


def test_the_table_lists_what_confirming_imports():
    ran = subprocess.run([sys.executable, "-c", CONFIRM], cwd=ROOT, capture_output=True, text=True)
    assert ran.returncode == 0, ran.stderr
    loaded = {Path(file) for file in json.loads(ran.stdout) if file}
    packages = [ROOT / name for name in ("reference", "ssx_verify", "proofs_checks")]
    ours = {path for path in loaded if any(map(path.is_relative_to, packages))}
    names = {path.relative_to(ROOT).as_posix() for path in ours if path.name != "__init__.py"}
    assert names == listed_in_the_docs()
    folders = {part for path in loaded for part in path.parts[-3:]}
    assert not folders & {"hypothesis", "numba", "numpy", "scipy", "sympy"}


def test_the_reference_is_short_and_imports_only_python():
    graph = grimp.build_graph("reference", include_external_packages=True, cache_dir=None)
    assert {name.partition(".")[0] for name in graph.modules} - sys.stdlib_module_names == {
        "reference"
    }
    files = (ROOT / "reference").rglob("*.py")
    assert sum(len(path.read_text("utf-8").splitlines()) for path in files) <= 1500
