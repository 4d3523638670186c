"""The proof graph, cut at its theorems into trees that are small enough to read."""

from collections.abc import Mapping
from typing import NamedTuple

from ssx_verify.show.findings import Entry

DEEPEST = 5  # a longer chain goes on in a tree of its own


class Node(NamedTuple):
    entry: Entry
    repairs: bool  # whether it mends its parent; otherwise its parent uses it
    children: list["Node"]
    continued: bool  # whether its own steps are drawn elsewhere

    @property
    def size(self) -> int:
        return 1 + sum(child.size for child in self.children)


def proof_trees(entries: Mapping[str, Entry]) -> list[Node]:
    """A tree for each theorem that has steps or repairs, largest first. No edge is left out."""
    edges = {id: _edges(entry, entries) for id, entry in entries.items()}
    roots = [id for id, entry in entries.items() if edges[id] and entry.claim.kind == "theorem"]
    drawn = set(roots)

    def node(id: str, repairs: bool = False, depth: int = 0) -> Node:
        if depth and edges[id] and (id in drawn or depth == DEEPEST):
            return Node(entries[id], repairs, [], continued=True)
        drawn.add(id)
        children = [node(*edge, depth + 1) for edge in edges[id]]
        return Node(entries[id], repairs, children, continued=False)

    trees = [node(id) for id in roots]
    below = {id for listed in edges.values() for id, _ in listed}
    for id in sorted(entries, key=below.__contains__):  # what no theorem rests on, from the top
        if edges[id] and id not in drawn:
            trees.append(node(id))
    return sorted(trees, key=lambda tree: -tree.size)


def _edges(entry: Entry, entries: Mapping[str, Entry]) -> list[tuple[str, bool]]:
    uses = [(id, False) for id in entry.claim.uses if id in entries]
    return uses + [(id, True) for id, e in entries.items() if entry.claim.id in e.claim.repairs]
