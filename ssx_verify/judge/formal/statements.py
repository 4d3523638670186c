"""The formal statements, read from the Coq sources as text. This needs no Coq.

A statement is a `Definition NAME : Prop` in a file `...Statements.v`. Its theorem is `NAME_holds`,
in the file `...Theorems.v` whose name starts in the same way. A statement that starts with `~`
refutes its claim. The theorems of `CounterexampleStatements.v` take the claim's stored witness.
"""

import re
from functools import cache
from pathlib import Path
from typing import NamedTuple

from ssx_verify.claims.claims import Claim
from ssx_verify.claims.ledger import ledger_of
from ssx_verify.model.errors import InputError

_COMMENT = r"\(\*\*(?:(?!\*\)).)*\*\)\n"
_STATEMENT = re.compile(
    rf"^(?:{_COMMENT})?Definition (?P<name>\w+) : Prop :=\s*(?P<negation>~?).*?\.(?=\s)",
    re.MULTILINE | re.DOTALL,
)


class Definition(NamedTuple):
    name: str
    module: str  # the name of its file, without ".v"
    text: str  # as written, with the comment above it
    refutes: bool

    @property
    def takes_witness(self) -> bool:
        return self.module == "CounterexampleStatements"

    @property
    def theorem(self) -> str:
        return f"{self.name}_holds"

    @property
    def theorem_module(self) -> str:
        return self.module.removesuffix("Statements") + "Theorems"


@cache
def statements(folder: Path) -> dict[str, Definition]:
    found: dict[str, Definition] = {}
    for path in sorted(folder.glob("*Statements.v")):
        for match in _STATEMENT.finditer(path.read_text(encoding="utf-8")):
            if (name := match["name"]) in found:
                raise InputError(f"{path}: {found[name].module}.v has a statement {name} too")
            found[name] = Definition(name, path.stem, match[0], bool(match["negation"]))
    return found


def statements_of(claim: Claim) -> list[Definition]:
    """The statements that together cover the claim. Only the ledger's own object has any: a copy
    with another family or function asserts something else."""
    paper, folder = claim.source, claim.source.proofs
    if not (claim.formal and folder) or (paper.parts and not ledger_of(paper).has(claim)):
        return []
    for name in claim.formal:
        if name not in statements(folder):
            raise InputError(f"{claim.id}: {folder} has no statement {name}")
    return [statements(folder)[name] for name in claim.formal]
