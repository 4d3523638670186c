"""The layers are in pyproject.toml, where `lint-imports` checks them. This rules out circles."""

from graphlib import TopologicalSorter

import grimp


def test_no_module_imports_itself_through_others():
    packages = ("reference", "proofs_checks", "ssx_verify")
    graph = grimp.build_graph(*packages, exclude_type_checking_imports=True, cache_dir=None)
    imports = {module: graph.find_modules_directly_imported_by(module) for module in graph.modules}
    order = list(TopologicalSorter(imports).static_order())  # raises on a circle
    assert order.index("reference.model") < order.index("ssx_verify.compute.values")
