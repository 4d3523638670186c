"""A dependency graph, laid out in rows: each result stands above those that it relies on."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ssx_verify.claims.ledger import reachable

Edges = Sequence[tuple[str, str]]  # each from a result to one that it relies on
PASSES = 4


class Cluster(NamedTuple):
    """Nodes that edges connect."""

    places: dict[str, tuple[float, int]]  # the column and the row of each
    edges: Edges
    columns: int
    rows: int


def clusters(relies_on: Mapping[str, Sequence[str]]) -> list[Cluster]:
    """Largest first. An edge is left out where a longer path says the same."""
    direct = {
        node: [other for other in dict.fromkeys(others) if other in relies_on and other != node]
        for node, others in relies_on.items()
    }
    below = {node: reachable([node], direct.__getitem__) for node in direct}

    def is_implied(node: str, other: str) -> bool:
        between = (
            via for via in direct[node] if node not in below[via] and via not in below[other]
        )
        return any(other in below[via] for via in between)

    edges = [(a, b) for a in direct for b in direct[a] if not is_implied(a, b)]
    downward = [(a, b) for a, b in edges if a not in below[b]]  # a cycle stays within its rows

    def neighbours(node: str) -> list[str]:
        return [other for edge in edges if node in edge for other in edge]

    found: list[Cluster] = []
    for node in direct:
        if not any(node in cluster.places for cluster in found):
            members = reachable([node], neighbours)
            inner = [edge for edge in edges if edge[0] in members]
            rows = _rows([n for n in direct if n in members], [e for e in inner if e in downward])
            _untangle(rows, inner)
            found.append(Cluster(_places(rows), inner, max(map(len, rows)), len(rows)))
    return sorted(found, key=lambda cluster: -len(cluster.places))


def _rows(nodes: Sequence[str], edges: Edges) -> list[list[str]]:
    """A node goes just above the highest that it relies on, then rises to just under the lowest
    that relies on it."""
    height = dict.fromkeys(nodes, 0)
    for _ in nodes:
        for a, b in edges:
            height[a] = max(height[a], height[b] + 1)
    for node in sorted(nodes, key=lambda n: -height[n]):
        height[node] = min((height[a] - 1 for a, b in edges if b == node), default=height[node])
    levels = sorted(set(height.values()), reverse=True)
    return [[node for node in nodes if height[node] == level] for level in levels]


def _places(rows: Sequence[Sequence[str]]) -> dict[str, tuple[float, int]]:
    width = max(map(len, rows))
    return {
        name: (column + (width - len(row)) / 2, depth)
        for depth, row in enumerate(rows)
        for column, name in enumerate(row)
    }


def _untangle(rows: list[list[str]], edges: Edges) -> None:
    """Swap neighbours in a row wherever that shortens the edges."""

    def length() -> float:
        places = _places(rows)
        return sum((places[a][0] - places[b][0]) ** 2 for a, b in edges)

    for row in rows * PASSES:
        for i in range(len(row) - 1):
            before = length()
            row[i], row[i + 1] = row[i + 1], row[i]
            if length() >= before:
                row[i], row[i + 1] = row[i + 1], row[i]
