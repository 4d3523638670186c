"""The layers are in pyproject.toml, where `lint-imports` checks them. This rules out circles."""

import re
from collections import Counter
from graphlib import TopologicalSorter
from pathlib import Path

import grimp

ROOT = Path(__file__).parents[1]
PACKAGES = ("reference", "proofs_checks", "ssx_verify")


def test_no_module_imports_itself_through_others():
    graph = grimp.build_graph(*PACKAGES, exclude_type_checking_imports=True, cache_dir=None)
    imports = {module: graph.find_modules_directly_imported_by(module) for module in graph.modules}
    order = list(TopologicalSorter(imports).static_order())  # raises on a circle
    assert order.index("reference.model") < order.index("ssx_verify.compute.values")


def test_a_class_name_has_one_meaning():
    """A name may come twice only where the tool extends the reference's class of that name."""
    pattern = re.compile(r"^class ([A-Z]\w*)\b(?!\(\w+\.\1\))", re.MULTILINE)
    paths = (path for package in PACKAGES for path in (ROOT / package).rglob("*.py"))
    names = Counter(name for path in paths for name in pattern.findall(path.read_text("utf-8")))
    assert names["Instance"] == 1
    assert [name for name, count in names.items() if count > 1] == []
