"""The proof graph, cut at its theorems into trees that are small enough to read."""

from collections.abc import Iterator, Mapping
from typing import Literal, NamedTuple

from ssx_verify.reports.findings import Entry

DEEPEST = 5  # a longer chain goes on in a tree of its own


class Node(NamedTuple):
    entry: Entry
    repairs: bool  # whether it mends its parent; otherwise its parent uses it
    children: list["Node"]
    continued: Literal["", "here", "elsewhere"]  # where its own steps are drawn, if not below it


def proof_trees(entries: Mapping[str, Entry]) -> list[Node]:
    """A tree for each theorem that has steps or repairs. Every edge lies in some tree."""
    edges = {id: _edges(entry, entries) for id, entry in entries.items()}
    roots = [id for id, entry in entries.items() if edges[id] and entry.claim.kind == "theorem"]
    # A repair is told where its fault is, so it needs no tree of its own.
    menders = {id for below in edges.values() for id, repairs in below if repairs}
    roots = [id for id in roots if id not in menders]
    drawn: dict[str, str] = {id: id for id in roots}  # the root under which its steps are drawn

    def node(id: str, repairs: bool, root: str, depth: int) -> Node:
        if depth and edges[id] and (id in drawn or depth == DEEPEST):
            return Node(entries[id], repairs, [], "here" if drawn.get(id) == root else "elsewhere")
        drawn[id] = root
        return Node(entries[id], repairs, [node(*e, root, depth + 1) for e in edges[id]], "")

    def remaining() -> Iterator[str]:
        below = {id for listed in edges.values() for id, _ in listed}
        tops_first = sorted(entries, key=below.__contains__)
        return (id for id in tops_first if edges[id] and id not in drawn)

    trees = {id: node(id, False, id, 0) for id in roots}
    trees |= {id: node(id, False, id, 0) for id in remaining()}
    return [trees[id] for id in entries if id in trees]


def _edges(entry: Entry, entries: Mapping[str, Entry]) -> list[tuple[str, bool]]:
    uses = [(id, False) for id in entry.claim.uses if id in entries]
    return uses + [(id, True) for id, e in entries.items() if entry.claim.id in e.claim.repairs]
