"""The formal statements, read from the Coq sources as text. This needs no Coq.

A statement is a `Definition NAME : Prop` in a file `...Statements.v`. Its theorem is `NAME_holds`,
in the file `...Theorems.v` whose name starts in the same way. A statement that starts with `~`
refutes its claim. The theorems of `CounterexampleStatements.v` take the claim's stored witness.
"""

import re
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import NamedTuple

from ssx_verify.claims.claims import Claim
from ssx_verify.claims.ledger import ledger_of
from ssx_verify.model.errors import InputError

_COMMENT = r"\(\*\*(?:(?!\*\)).)*\*\)\n"
_IMPORT = re.compile(r"^From SSX Require (?:Import|Export) ([\w\s]+)\.", re.MULTILINE)
_DEFINITION = re.compile(
    rf"^(?:{_COMMENT})?Definition (?P<name>\w+)(?P<body>.*?\.)(?=\s)", re.MULTILINE | re.DOTALL
)


class Definition(NamedTuple):
    name: str
    module: str  # the name of its file, without ".v"
    position: int  # in that file
    text: str  # as written, with the comment above it
    is_statement: bool  # otherwise it is a word that statements use
    uses: tuple["Definition", ...]

    @property
    def refutes(self) -> bool:
        return f"Definition {self.name} : Prop := ~" in self.text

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
        for name, definition in _read(path).items():
            if definition.is_statement and found.setdefault(name, definition) != definition:
                raise InputError(f"{path}: {found[name].module}.v has a statement {name} too")
    return found


def _read(path: Path) -> dict[str, Definition]:
    """The file's definitions, and those of the files of statements that it imports."""
    text = path.read_text(encoding="utf-8")
    known: dict[str, Definition] = {}
    for module in " ".join(_IMPORT.findall(text)).split():
        if module.endswith("Statements"):
            known |= _read(path.with_stem(module))
    for match in _DEFINITION.finditer(text):
        name, body = match["name"], match["body"]
        words = dict.fromkeys(re.findall(r"\w+", re.sub(r"\(\*.*?\*\)", "", body)))
        uses = tuple(known[word] for word in words if word in known)
        is_statement = body.startswith(" : Prop :=")
        known[name] = Definition(name, path.stem, match.start(), match[0], is_statement, uses)
    return known


def statements_of(claim: Claim) -> list[Definition]:
    """The statements that together cover the claim. Only the ledger's own object has any: a copy
    with another family or function asserts something else."""
    folder = claim.source.proofs
    if not (claim.formal and folder and ledger_of(claim.source).has(claim)):
        return []
    for name in claim.formal:
        if name not in statements(folder):
            raise InputError(f"{claim.id}: {folder} has no statement {name}")
    return [statements(folder)[name] for name in claim.formal]


def spelt_out(definitions: Iterable[Definition]) -> list[Definition]:
    """Each definition, followed by those that it uses, at any depth."""
    listed: dict[Definition, None] = {}
    for definition in definitions:
        listed |= dict.fromkeys([definition, *spelt_out(definition.uses)])
    return list(listed)
