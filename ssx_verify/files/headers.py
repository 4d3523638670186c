"""Which column of a table plays which role."""

from collections.abc import Mapping, Sequence
from difflib import get_close_matches
from typing import NamedTuple

from ssx_verify.files.documents import suggest
from ssx_verify.model.errors import InputError
from ssx_verify.model.rationals import quote

MOST_SUGGESTED = 5
MOST_LISTED = 40


class Role(NamedTuple):
    """A column is taken if it has one of the `headers`; the earliest wins. One whose header only
    contains a header or a hint is suggested, never taken."""

    headers: Sequence[str]
    hints: Sequence[str] = ()


def bare(text: str) -> str:
    """The text whatever its case, spacing and punctuation."""
    return "".join(filter(str.isalnum, text.casefold()))


def with_headers(roles: Mapping[str, Role], chosen: Mapping[str, str]) -> dict[str, Role]:
    """The roles, with the headers that the user chose in place of the usual ones."""
    changed = dict(roles)
    for name, header in chosen.items():
        if name not in roles:
            raise InputError(f"--column: unknown role {quote(name)}; {suggest(name, roles)}")
        changed[name] = Role([header], [*roles[name].headers, *roles[name].hints])
    return changed


def roles_found(row: Sequence[str], roles: Mapping[str, Role]) -> int:
    present = {bare(cell) for cell in row if cell}
    return sum(any(bare(header) in present for header in role.headers) for role in roles.values())


def positions(row: Sequence[str], roles: Mapping[str, Role]) -> dict[str, int]:
    """Where each role stands in the header row. One error names all that are missing."""
    present = [bare(cell) if cell else None for cell in row]
    found = {}
    for name, role in roles.items():
        header = next((header for header in role.headers if bare(header) in present), None)
        if header is None:
            continue
        if present.count(bare(header)) > 1:
            raise InputError(f"the column {quote(header)} is there twice")
        found[name] = present.index(bare(header))
    if missing := {name: role for name, role in roles.items() if name not in found}:
        unused = [cell for index, cell in enumerate(row) if cell and index not in found.values()]
        raise InputError(_name_missing(missing, unused))
    return found


def _name_missing(missing: Mapping[str, Role], unused: Sequence[str]) -> str:
    likely = {name: _likely(role, unused) for name, role in missing.items()}
    lines = []
    for name, role in missing.items():
        guesses = " or ".join(map(quote, likely[name]))
        question = f"is it {guesses}? Name it" if guesses else "name it"
        lines.append(f"no column {quote(role.headers[0])}; {question} with --column {name}=HEADER")
    if unused and not all(likely.values()):
        listed = ", ".join(map(quote, unused[:MOST_LISTED]))
        more = f", and {len(unused) - MOST_LISTED} more" if len(unused) > MOST_LISTED else ""
        lines.append(f"the unused headers are {listed}{more}")
    return "\n  ".join(lines)


def _likely(role: Role, headers: Sequence[str]) -> list[str]:
    """The headers that contain one of the role's words, then those that misspell one."""
    words = [bare(word) for word in (*role.headers, *role.hints)]
    containing = [header for word in words for header in headers if word in bare(header)]
    misspelt = [h for h in headers if get_close_matches(bare(h)[:100], words, cutoff=0.75)]
    return list(dict.fromkeys(containing + misspelt))[:MOST_SUGGESTED]
