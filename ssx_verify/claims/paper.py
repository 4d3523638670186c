"""A paper as data: what it states, and what a referee would say about it."""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from importlib import import_module
from pathlib import Path
from typing import Literal, NamedTuple

from ssx_verify.claims.plain import plain_text
from ssx_verify.model.errors import InputError
from ssx_verify.model.rationals import quote

Weight = Literal["major", "minor", "typo", "question"]


class Statement(NamedTuple):
    """A numbered statement, spelt out. Ids are separated by spaces."""

    says: str
    stated_by: str = ""  # the claims that together state it
    steps: str = ""  # the claims that are steps of its printed proof, or readings of it
    cites: tuple[str, ...] = ()  # the statements that its printed proof relies on
    main: bool = False
    missing_proof: str = ""  # such as "none given", if the paper does not prove all of it
    # It says that something exists, and the claims try one candidate. So they cannot refute it.
    existence: bool = False
    limit: str = ""  # what its claims leave out or correct. It is said wherever it is said to hold
    note: str = ""  # how the claims read it, where that matters


class Point(NamedTuple):
    """One point of a review. A false claim that is in no point becomes a point of its own."""

    place: str
    weight: Weight
    fault: str  # what is wrong
    change: str  # what the authors should do
    false: str = ""  # the claims that show it. The first leads; the others repeat its fault
    holds: str = ""  # for a point that needs no counterexample: the claim that bears it out
    numbers: str = ""  # what the witness shows, with {left} and {right} for its two sides
    example: str = ""  # in place of the witness, if that is one of a family or too large to list
    how: str = ""  # what the review adds to `change`


class Sentence(NamedTuple):
    """Words that are shown only if the run bears them out. A name is a statement's, or an id."""

    text: str
    proved: Sequence[str] = ()
    in_coq: Sequence[str] = ()  # these have a proof in Coq, checked in this run or not
    holds: Sequence[str] = ()  # these are proved, or have no counterexample
    false: Sequence[str] = ()
    otherwise: "Sentence | None" = None  # weaker words, to be tried in their place


class Review(NamedTuple):
    """What a review says: paragraphs, and the points that follow them."""

    summary: Sequence[Sentence] = ()
    recommendation: Sequence[Sentence] = ()
    points: Sequence[Point] = ()
    improvements: Sequence[Sentence] = ()


@dataclass(frozen=True, eq=False, repr=False)
class Paper:
    """A paper to report on. `statements` maps each name, such as "Theorem 1", to what it says.

    Keep it in the file that holds its claims. A claim with paper="Theorem 1" states that theorem,
    and one with paper="proof of Theorem 1" is a step of its proof.
    """

    title: str
    authors: str = ""
    statements: Mapping[str, str | Statement] = field(default_factory=dict)
    _: KW_ONLY
    # The rest serves a paper that fills a package, as the built-in one does.
    parts: Mapping[str, Sequence[str]] = field(default_factory=dict)  # its modules, by heading
    witnesses: Path | None = None  # a folder with ID.json for each false claim
    proofs: Path | None = None  # a folder of Coq sources
    typeset: bool = False  # whether its words have LaTeX between dollar signs
    search_share: float = 1  # of a search's budget, for a claim that should hold
    bottom_line: Sequence[Sentence] = ()  # for a whole run that goes as expected
    review: Review = field(default_factory=Review)

    def __post_init__(self) -> None:
        if not isinstance(self.title, str) or not self.title.strip():
            raise InputError(f"Paper: the title must be some text, got {quote(self.title)}")
        if not isinstance(self.authors, str):
            raise InputError(f"Paper: authors must be one string, got {quote(self.authors)}")
        shape = 'Paper: statements must look like {"Theorem 1": "Greedy earns half."}'
        if not isinstance(self.statements, Mapping):
            raise InputError(f"{shape}, got {quote(self.statements)}")
        known: dict[str, str] = {}
        for name, says in self.statements.items():
            if not (isinstance(name, str) and name.strip() and isinstance(says, str | Statement)):
                raise InputError(f"{shape}, got {quote(name)}: {quote(says)}")
            if (first := known.setdefault(folded(name), name)) != name:
                raise InputError(f"Paper: {quote(first)} and {quote(name)} name one statement")

    def __repr__(self) -> str:
        return f"Paper({self.title!r}, authors={self.authors!r}, statements={self.statements!r})"

    def may_hold(self, module: str) -> bool:
        """A paper that lists its modules takes no claim from any other."""
        return not self.parts or any(module in modules for modules in self.parts.values())

    def plain(self, text: str) -> str:
        """Its words, for a place that cannot typeset mathematics."""
        return plain_text(text) if self.typeset else text


NO_PAPER = Paper("Your claims")


def folded(name: str) -> str:
    """A name without the case and the spacing in which it was typed."""
    return " ".join(name.casefold().split())


def builtin_paper() -> Paper:
    """The paper that a command speaks of, unless a file holds another."""
    paper: Paper = import_module("proofs_checks").PAPER
    return paper


def papers_among(names: Mapping[str, object]) -> list[Paper]:
    """The distinct papers among a module's names."""
    return list(dict.fromkeys(item for item in names.values() if isinstance(item, Paper)))
