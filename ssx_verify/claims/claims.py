"""A claim: a function that yields comparisons, with what the report says of it."""

import inspect
import re
import sys
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import cached_property
from types import FunctionType, ModuleType
from typing import Any, Literal, get_args

from ssx_verify.claims.comparisons import Step, Steps
from ssx_verify.claims.family import Family
from ssx_verify.claims.paper import NO_PAPER, Paper, builtin_paper, papers_among
from ssx_verify.model.errors import InputError
from ssx_verify.model.rationals import quote

Expectation = Literal["holds", "false", "open"]
Kind = Literal[
    "theorem",  # a result that is stated for its own sake
    "step",  # a step of a proof
    "slip",  # a step whose fault is one of the pen: the intended statement is plain
    "reading",  # one of two readings of an ambiguous passage
    "example",
    "question",  # nobody asserts it
]

# A module keeps its own claims, so that one is not lost when a later one takes its function's name.
MODULE_LIST = "__ssx_claims__"
HEADINGS = ("Looks right", "Goes wrong", "Caveat", "Repair", "Argument", "Note")

# An id names files, so it is plain on every file system.
_ID = re.compile(r"[A-Za-z0-9]([A-Za-z0-9._-]{0,98}[A-Za-z0-9])?")


@dataclass(eq=False)  # not frozen, since a pytest mark stores itself on what it decorates
class Claim:
    """The docstring gives a title in plain words, the statement, then paragraphs that start with
    one of `HEADINGS` and a colon. If its paper is `typeset`, LaTeX stands between dollar signs."""

    id: str
    function: FunctionType = field(repr=False)
    over: Family = field(repr=False)
    expect: Expectation
    uses: tuple[str, ...]
    repairs: tuple[str, ...]
    ratio: str | None
    paper: str
    kind: Kind
    ours: bool
    formal: tuple[str, ...] = ()

    def __call__(self, *arguments: Any, **keywords: Any) -> Steps:
        steps: Steps = self.function(*arguments, **keywords)
        return steps

    @property
    def __name__(self) -> str:
        """Pytest's marks decorate only a callable that has a name."""
        return self.function.__name__

    @cached_property
    def source(self) -> Paper:
        """The paper that its file holds, or else its package; failing that, `NO_PAPER`."""
        module = self.function.__module__ or ""
        homes = (sys.modules.get(name) for name in (module, module.partition(".")[0]))
        papers = (paper for home in homes if home for paper in papers_among(vars(home)))
        return next((paper for paper in papers if paper.may_hold(module)), NO_PAPER)

    @property
    def needs_file(self) -> bool:
        """Whether a command must name its file, since its id is not enough to find it."""
        return self.source is not builtin_paper()

    @property
    def file(self) -> str:
        return inspect.unwrap(self.function).__code__.co_filename  # type: ignore[no-any-return]

    @property
    def place(self) -> str:
        return f"{self.file}:{inspect.unwrap(self.function).__code__.co_firstlineno}"

    @property
    def _paragraphs(self) -> list[str]:
        text = inspect.getdoc(self.function) or self.id
        return [" ".join(paragraph.split()) for paragraph in re.split(r"\n\s*\n", text)]

    @property
    def marked_title(self) -> str:
        return self._paragraphs[0]

    @property
    def title(self) -> str:
        """In plain text."""
        return self.source.plain(self.marked_title)

    @property
    def statement(self) -> str:
        rest = (text for text in self._paragraphs[1:] if text.partition(": ")[0] not in HEADINGS)
        return " ".join(rest)

    @property
    def sections(self) -> dict[str, str]:
        split = (text.partition(": ") for text in self._paragraphs[1:])
        return {heading: text for heading, _, text in split if heading in HEADINGS}

    @property
    def caveat(self) -> str:
        """What the finding depends on, such as a chosen x. It is shown wherever the finding is."""
        return self.sections.get("Caveat", "")


def claim(
    id: str,
    over: Family | None = None,
    *,
    expect: Expectation = "holds",
    uses: str | Iterable[str] = (),
    repairs: str | Iterable[str] = (),
    ratio: str | None = None,
    paper: str = "",
    kind: Kind = "theorem",
    ours: bool = False,
    formal: str = "",
) -> Callable[[Callable[..., Iterable[Step]]], Claim]:
    """Declare a claim. Its function takes the instance, then `x` and any parameters by keyword,
    and yields comparisons. Where its premises fail, it yields none.

    `uses` names the claims that its proof rests on, and `repairs` the false ones that it mends.
    `ratio`, such as "greedy/optimum", is what it bounds; deep effort searches for the lowest.
    `paper` says where it stands, and `ours` that it is no part of the paper.
    `formal`, in the ledger alone, names the Coq statements that cover all of it.
    """
    if not isinstance(id, str) or not _ID.fullmatch(id) or id.endswith(".py"):
        raise InputError(
            f'{quote(id)} is no id for a claim: write @claim("my-id"), with at most 100 letters, '
            "digits, dots and hyphens"
        )
    family = Family() if over is None else over
    if not isinstance(family, Family):
        raise InputError(f"{id}: over must be a Family, got {quote(over)}")
    for name, word, known in (("expect", expect, Expectation), ("kind", kind, Kind)):
        if word not in get_args(known):
            raise InputError(f"{id}: {name} must be one of {get_args(known)}, got {quote(word)}")

    def declare(function: Callable[..., Iterable[Step]]) -> Claim:
        if not isinstance(function, FunctionType):
            raise InputError(f"{id}: a claim must be a function, got {quote(function)}")
        _check_signature(id, function, family)
        used, mended = _ids(uses), _ids(repairs)
        made = Claim(id, function, family, expect, used, mended, ratio, str(paper), kind, ours)
        made.formal = _ids(formal)
        if made.formal and not made.source.proofs:
            raise InputError(f"{id}: only a claim of the ledger can name a formal statement")
        function.__globals__.setdefault(MODULE_LIST, []).append(made)
        return made

    return declare


def _ids(ids: str | Iterable[str]) -> tuple[str, ...]:
    return tuple(ids.split() if isinstance(ids, str) else map(str, ids))


def _check_signature(id: str, function: FunctionType, family: Family) -> None:
    positional = ["instance"] * family.instance
    keywords = ["x"] * bool(family.x) + list(family.parameters)
    try:
        inspect.signature(function).bind(*positional, **dict.fromkeys(keywords))
    except TypeError:
        wanted = ", ".join(positional + keywords)
        raise InputError(f"{id}: for its family, the function must take ({wanted})") from None


def claims_in(module: ModuleType) -> list[Claim]:
    """The claims that the module declares or holds."""
    found = [*vars(module).get(MODULE_LIST, ()), *vars(module).values()]
    return distinct(item for item in found if isinstance(item, Claim))


def distinct(claims: Iterable[Claim]) -> list[Claim]:
    """Each claim once. Ids that differ only in case would share a file on some systems."""
    by_id: dict[str, Claim] = {}
    for item in claims:
        first = by_id.setdefault(item.id.lower(), item)
        if first is not item:
            raise InputError(f"{item.place}: the id {item.id!r} is repeated; see {first.place}")
    return list(by_id.values())
