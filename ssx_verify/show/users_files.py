"""The Python that a user's claim needs, so that its notebook runs where those files are not."""

import ast
import linecache
from collections.abc import Sequence
from pathlib import Path

from ssx_verify.claims.claims import Claim


def home(claim: Claim, files: Sequence[str]) -> str:
    """The file to name in order to get the claim, given the `files` that the user named."""
    return claim.file if claim.file in files or len(files) != 1 else files[0]


def sources(file: str) -> dict[str, str]:
    """By name, the text of the file and of each module beside it that it imports."""
    found: dict[str, str] = {}
    unread = [file]
    while unread:
        path = unread.pop()
        if Path(path).name not in found:
            # The loader leaves the text that it ran in the line cache.
            text = found[Path(path).name] = "".join(linecache.getlines(path))
            beside = (Path(file).resolve().with_name(f"{name}.py") for name in _imported(text))
            unread += (str(neighbour) for neighbour in beside if neighbour.is_file())
    return found


def _imported(text: str) -> list[str]:
    try:
        nodes = list(ast.walk(ast.parse(text)))
    except SyntaxError:  # in a neighbour that never ran
        return []
    names = [alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names]
    return names + [
        node.module for node in nodes if isinstance(node, ast.ImportFrom) and node.module
    ]
