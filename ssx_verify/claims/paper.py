"""A paper as data: what it states, and what a referee would say about it."""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from importlib import import_module
from pathlib import Path

from ssx_verify.claims.plain import plain_text
from ssx_verify.model.errors import InputError
from ssx_verify.model.rationals import quote


@dataclass(frozen=True, eq=False, repr=False)
class Paper:
    """A paper to report on. `statements` maps each name, such as "Theorem 1", to what it says.

    Keep it in the file that holds its claims. A claim with paper="Theorem 1" states that theorem,
    and one with paper="proof of Theorem 1" is a step of its proof.
    """

    title: str
    authors: str = ""
    statements: Mapping[str, str] = field(default_factory=dict)
    _: KW_ONLY
    # The rest serves a paper that fills a package, as the built-in one does.
    parts: Mapping[str, Sequence[str]] = field(default_factory=dict)  # its modules, by heading
    witnesses: Path | None = None  # a folder with ID.json for each false claim
    proofs: Path | None = None  # a folder of Coq sources
    typeset: bool = False  # whether its words have LaTeX between dollar signs
    vetted: bool = False  # whether its code is known to be cheap and repeatable
    search_share: float = 1  # of a search's budget, for a claim that should hold

    def __post_init__(self) -> None:
        if not isinstance(self.title, str) or not self.title.strip():
            raise InputError(f"Paper: the title must be some text, got {quote(self.title)}")
        if not isinstance(self.authors, str):
            raise InputError(f"Paper: authors must be one string, got {quote(self.authors)}")

    def __repr__(self) -> str:
        return f"Paper({self.title!r}, authors={self.authors!r}, statements={self.statements!r})"

    def may_hold(self, module: str) -> bool:
        """A paper that lists its modules takes no claim from any other."""
        return not self.parts or any(module in modules for modules in self.parts.values())

    def plain(self, text: str) -> str:
        """Its words, for a place that cannot typeset mathematics."""
        return plain_text(text) if self.typeset else text


NO_PAPER = Paper("Your claims")


def builtin_paper() -> Paper:
    """The paper that a command speaks of, unless a file holds another."""
    paper: Paper = import_module("proofs_checks").PAPER
    return paper


def papers_among(names: Mapping[str, object]) -> list[Paper]:
    """The distinct papers among a module's names."""
    return list(dict.fromkeys(item for item in names.values() if isinstance(item, Paper)))
