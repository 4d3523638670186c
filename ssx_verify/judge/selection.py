"""Which claims the command line names: by id, by file, or by the paper's own numbers."""

import re
import warnings
from collections.abc import Iterable, Mapping, Sequence
from difflib import get_close_matches
from pathlib import Path
from typing import NamedTuple

from ssx_verify.claims.claims import Claim, distinct
from ssx_verify.claims.ledger import Ledger, builtin_ledger
from ssx_verify.claims.paper import builtin_paper, folded, papers_among
from ssx_verify.files.documents import suggest
from ssx_verify.files.modules import load_module
from ssx_verify.files.text import read_text
from ssx_verify.judge.checking import claims_of_file, ledger_claim
from ssx_verify.model.errors import InputError, Note
from ssx_verify.model.rationals import quote

_SHORT = {"thm": "theorem", "lem": "lemma", "prop": "proposition", "ex": "example"}
_SHORT |= {"cor": "corollary", "rem": "remark", "sec": "section", "app": "appendix"}
_SHORT |= {"equation": "eq"}
_KINDS = {*_SHORT, *_SHORT.values(), "claim", "table"}
# Such as "theorem 3.10", "prop. b.2", "claim 3.3(1)", "eq. (1)" or a bare "3.4".
_PLACE = re.compile(
    rf"(?:({'|'.join(sorted(_KINDS))})[.\s~]*)?\(?((?:\d+|[a-e])(?:\.\d+)?)\)?(?: ?\(\d\))?"
)


class Selection(NamedTuple):
    claims: list[Claim]
    files: dict[str, tuple[str, str]]  # by id: the path and the text of a user's file
    ledger: Ledger  # of the paper that the files hold, or else of the built-in one
    statements: list[str]  # those that were named


def select(names: Sequence[str]) -> Selection:
    """With no names, the whole built-in paper. A file gives all its claims, unless some of them
    are named: by id, or by their place in the file's paper."""
    sources = {name: read_text(name) for name in names if name.lower().endswith(".py")}
    in_files = {name: claims_of_file(name, source) for name, source in sources.items()}
    ledger = _ledger(sources, in_files)
    names = _rejoined(names, ledger)
    own = [claim for found in in_files.values() for claim in found]
    named = {name: _named(name, ledger, own) for name in names if name not in sources}
    asked = [claim for found in named.values() for claim in found]
    claims = [] if names else list(ledger.claims.values())
    for name in names:
        if name in named:
            claims += named[name]
        elif not any(claim in asked for claim in in_files[name]):
            claims += in_files[name]
    homes = {claim: (name, sources[name]) for name, found in in_files.items() for claim in found}
    files = {claim.id: homes[claim] for claim in claims if claim in homes}
    matches = (_statements_at(name, ledger) for name in named)
    statements = dict.fromkeys(found[0] for found in matches if len(found) == 1)
    return Selection(distinct(claims), files, ledger, list(statements))


def _ledger(sources: Mapping[str, str], in_files: Mapping[str, Sequence[Claim]]) -> Ledger:
    held = {name: papers_among(vars(load_module(name, text))) for name, text in sources.items()}
    # One file may import the paper of another, and so hold an equal copy.
    papers = {repr(p): p for found in held.values() for p in found if p is not builtin_paper()}
    if not papers:
        return builtin_ledger()
    paper, *others = papers.values()
    if others:
        both = f"{quote(paper.title)} and {quote(others[0].title)}"
        raise InputError(f"a report is on one paper, but the files hold both {both}")
    parts: dict[str, list[Claim]] = {}
    for name in filter(held.get, held):
        parts.setdefault(f"Claims in {Path(name).name}", []).extend(in_files[name])
    ledger = Ledger(paper, parts)
    for claim in ledger.claims.values():
        _note_misspellings(claim, ledger)
    return ledger


def _note_misspellings(claim: Claim, ledger: Ledger) -> None:
    """Either would leave a fault out of a statement's conclusion."""
    notes = [
        f"uses {quote(id)}, which is no claim of the paper; {suggest(id, ledger.claims)}"
        for id in claim.uses
        if id not in ledger.claims
    ]
    places = [form.format(s) for s in ledger.paper.statements for form in ("{}", "proof of {}")]
    alike = get_close_matches(claim.paper.partition(",")[0], places, n=1, cutoff=0.75)
    is_printed = not (claim.ours or claim.repairs or claim.kind == "question")
    if alike and is_printed and not ledger.statement_at(claim.paper)[0]:
        notes += [f'stands at {quote(claim.paper)}, which is no statement; is it "{alike[0]}"?']
    for note in notes:
        warnings.warn(f"{claim.place}: {claim.id} {note}", Note, stacklevel=2)


def _rejoined(names: Iterable[str], ledger: Ledger) -> list[str]:
    """The shell splits Theorem 3.10 in two, unless it is quoted."""
    joined: list[str] = []
    for name in names:
        both = f"{joined[-1]} {name}" if joined else ""
        follows_a_kind = joined and joined[-1].lower().rstrip(".") in _KINDS
        if (follows_a_kind and _place(both)) or folded(both) in map(folded, ledger.statements):
            joined[-1] = both
        else:
            joined.append(name)
    return joined


def _place(name: str) -> tuple[str, str] | None:
    """Such as ("Theorem", "C.1"). A bare number has no kind."""
    match = _PLACE.fullmatch(name.strip().lower())
    if not match or not (match[1] or "." in match[2]):
        return None
    return _SHORT.get(match[1], match[1] or "").capitalize(), match[2].upper()


def _statements_at(name: str, ledger: Ledger) -> list[str]:
    if exact := [other for other in ledger.statements if folded(other) == folded(name)]:
        return exact
    kind, number = _place(name) or ("", "")
    places = {other: place for other in ledger.statements if (place := _place(other))}
    return [other for other, at in places.items() if at[1] == number and kind in ("", at[0])]


def _standing_at(place: str, ledger: Ledger) -> list[Claim]:
    """The claims whose place names it, alone or in a list such as "Tables 2 and 3"."""
    kind, number = _place(place) or ("", "")
    end = r"(?!\d)" if kind in ("Section", "Appendix") else r"(?!\.?\d)"  # these have subsections
    mention = re.compile(rf"{kind}\.?s? (?:[\d.]+(?:,| and) )*\(?{re.escape(number)}{end}")
    return [claim for claim in ledger.claims.values() if kind and mention.search(claim.paper)]


def _named(name: str, ledger: Ledger, own: Sequence[Claim]) -> list[Claim]:
    if by_id := [claim for claim in own if claim.id == name]:
        return by_id
    matches, place = _statements_at(name, ledger), _place(name)
    if len(matches) == 1:
        ids = [id for id in ledger.all_claims(matches[0]) if id in ledger.claims]
        if not ids:
            raise InputError(f'no claim stands at {quote(name)}; give one paper="{matches[0]}"')
        beside = _standing_at(matches[0], ledger)
        return [*(ledger.claims[id] for id in ids), *ledger.repairs(ids), *beside]
    if place is None:
        if own and name not in builtin_ledger().claims:
            known = [*(claim.id for claim in own), *ledger.statements, *ledger.claims]
            hint = suggest(name, known)
            raise InputError(f"no claim of your files or of the paper is {quote(name)}; {hint}")
        return [ledger_claim(name)]
    if place[0] in ("Section", "Appendix", "Eq", "Table"):
        if found := _standing_at(name, ledger):
            return found
        raise InputError(f"no claim stands at {quote(name)}; `ssx-verify claims` lists the places")
    if alike := [f'"{other}"' for other in _statements_at(place[1], ledger)]:
        raise InputError(f"{quote(name)} is not one statement; did you mean {' or '.join(alike)}?")
    listed = ", ".join(ledger.statements) or "no statements"
    raise InputError(f"the paper has no {quote(name)}; it has {listed}")
