"""Which claims the command line names: by id, by file, or by the paper's own numbers."""

import re
from collections.abc import Iterable, Sequence

from proofs_checks.numbered_statements import STATEMENTS, Statement
from ssx_verify.claims.claims import Claim, distinct
from ssx_verify.files.documents import suggest
from ssx_verify.files.text import read_text
from ssx_verify.judge.checking import claims_of_file, ledger_claim
from ssx_verify.model.errors import InputError
from ssx_verify.model.rationals import quote

_SHORT = {"thm": "theorem", "lem": "lemma", "prop": "proposition", "ex": "example"}
_SHORT |= {"rem": "remark", "sec": "section", "app": "appendix", "equation": "eq"}
_KINDS = {*_SHORT, *_SHORT.values(), "claim", "table"}
# Such as "theorem 3.10", "prop. b.2", "claim 3.3(1)", "eq. (1)" or a bare "3.4".
_PLACE = re.compile(
    rf"(?:({'|'.join(sorted(_KINDS))})[.\s~]*)?\(?((?:\d+|[a-e])(?:\.\d+)?)\)?(?: ?\(\d\))?"
)


def select(names: Iterable[str]) -> tuple[list[Claim], dict[str, tuple[str, str]]]:
    """The claims that are named, or the whole ledger; and the file of each user's claim.

    A file gives all its claims, unless some of them are named by id.
    """
    names = _rejoined(names)
    if not names:
        from proofs_checks.ledger import CLAIMS

        return list(CLAIMS.values()), {}
    sources = {name: read_text(name) for name in names if name.lower().endswith(".py")}
    in_files = {name: claims_of_file(name, source) for name, source in sources.items()}
    own_ids = [claim.id for found in in_files.values() for claim in found]
    claims: list[Claim] = []
    files: dict[str, tuple[str, str]] = {}
    for name in names:
        if name in in_files:
            found = [claim for claim in in_files[name] if claim.id in names] or in_files[name]
            claims += found
            files |= dict.fromkeys((claim.id for claim in found), (name, sources[name]))
        elif name not in own_ids:
            claims += _of_the_ledger(name, own_ids)
    return distinct(claims), files


def statements_named(names: Iterable[str]) -> list[Statement]:
    found = (_statements_at(name) for name in _rejoined(names))
    return list(dict.fromkeys(matches[0] for matches in found if len(matches) == 1))


def _rejoined(names: Iterable[str]) -> list[str]:
    """The shell splits Theorem 3.10 in two, unless it is quoted."""
    joined: list[str] = []
    for name in names:
        follows_a_kind = joined and joined[-1].lower().rstrip(".") in _KINDS
        if follows_a_kind and _place(f"{joined[-1]} {name}"):
            joined[-1] += f" {name}"
        else:
            joined.append(name)
    return joined


def _place(name: str) -> tuple[str, str] | None:
    """Such as ("Theorem", "C.1"). A bare number has no kind."""
    match = _PLACE.fullmatch(name.strip().lower())
    if not match or not (match[1] or "." in match[2]):
        return None
    return _SHORT.get(match[1], match[1] or "").capitalize(), match[2].upper()


def _statements_at(name: str) -> list[Statement]:
    kind, number = _place(name) or ("", "")
    numbered = (s for s in STATEMENTS.values() if s.paper.split()[1] == number)
    return [statement for statement in numbered if statement.paper.startswith(kind)]


def _standing_at(kind: str, number: str) -> list[Claim]:
    """The claims whose place names it, alone or in a list such as "Tables 2 and 3"."""
    from proofs_checks.ledger import CLAIMS

    mention = re.compile(rf"{kind}\.?s? (?:[\d.]+(?:,| and) )*\(?{re.escape(number)}(?!\d)")
    return [claim for claim in CLAIMS.values() if mention.search(claim.paper)]


def _of_the_ledger(name: str, own_ids: Sequence[str]) -> list[Claim]:
    from proofs_checks.ledger import CLAIMS

    place = _place(name)
    if place is None:
        if name not in CLAIMS and own_ids:
            hint = suggest(name, [*own_ids, *CLAIMS])
            raise InputError(f"no claim of your files or of the paper is {quote(name)}; {hint}")
        return [ledger_claim(name)]
    kind, number = place
    matches = _statements_at(name)
    if len(matches) == 1:
        ids = matches[0].all_claims
        repairs = (claim for claim in CLAIMS.values() if set(claim.repairs) & set(ids))
        return [*(CLAIMS[id] for id in ids), *repairs, *_standing_at(*matches[0].paper.split())]
    if kind in ("Section", "Appendix", "Eq", "Table"):
        if found := _standing_at(kind, number):
            return found
        raise InputError(f"no claim stands at {quote(name)}; `ssx-verify claims` lists the places")
    if alike := [f'"{statement.paper}"' for statement in _statements_at(number)]:
        raise InputError(f"{quote(name)} is not one statement; did you mean {' or '.join(alike)}?")
    raise InputError(f"the paper has no {quote(name)}; it has {', '.join(STATEMENTS)}")
