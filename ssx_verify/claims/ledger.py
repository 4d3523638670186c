"""A ledger: a paper together with its claims, and which of them stand behind each statement."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache, cached_property
from importlib import import_module

from ssx_verify.claims.claims import Claim, claims_in, distinct
from ssx_verify.claims.paper import Paper, Statement, builtin_paper, folded

# Such as "theorem 1", "theorem 1(a)" or "the proof of theorem 1".
_PLACE = re.compile(r"(?P<proof>(?:the )?proof of )?(?P<name>(?P<whole>.*?)(?: ?\(\w+\))?)")


def reachable(starts: Iterable[str], edges: Callable[[str], Iterable[str]]) -> list[str]:
    """The starts, then all that the edges lead to from them. The edges may form cycles."""
    found = list(dict.fromkeys(starts))
    for name in found:  # it grows
        found += [other for other in dict.fromkeys(edges(name)) if other not in found]
    return found


class Ledger:
    """`parts` holds the claims under headings. Without it, the paper's modules hold them."""

    def __init__(self, paper: Paper, parts: Mapping[str, Sequence[Claim]] | None = None) -> None:
        self.paper, self._given = paper, parts

    @cached_property
    def parts(self) -> Mapping[str, Sequence[Claim]]:
        return self._given or {
            heading: [claim for module in modules for claim in claims_in(import_module(module))]
            for heading, modules in self.paper.parts.items()
        }

    @cached_property
    def claims(self) -> dict[str, Claim]:
        return {c.id: c for c in distinct(c for part in self.parts.values() for c in part)}

    def has(self, claim: Claim) -> bool:
        """Any other claim says nothing of the paper, whatever id it takes."""
        return self.paper.may_hold(claim.function.__module__) and self.claims.get(claim.id) is claim

    @cached_property
    def statements(self) -> dict[str, Statement]:
        return {
            name: self._spelt_out(name, says) if isinstance(says, str) else says
            for name, says in self.paper.statements.items()
        }

    def own_claims(self, name: str) -> list[str]:
        statement = self.statements[name]
        return list(dict.fromkeys(f"{statement.stated_by} {statement.steps}".split()))

    def cited(self, name: str) -> list[str]:
        """The statements that its proof relies on, at any depth."""
        return reachable([name], lambda citing: self.statements[citing].cites)[1:]

    def all_claims(self, name: str) -> list[str]:
        """Its own claims, then those of all that it cites."""
        ids = (id for each in (name, *self.cited(name)) for id in self.own_claims(each))
        return list(dict.fromkeys(ids))

    def repairs(self, ids: Iterable[str]) -> list[Claim]:
        mended = set(ids)
        return [claim for claim in self.claims.values() if mended & set(claim.repairs)]

    def statement_at(self, place: str) -> tuple[str, bool]:
        """The statement that a place names, or ""; and whether the place is in its proof."""
        match = _PLACE.fullmatch(folded(place))
        assert match is not None, "the pattern takes any line"
        names = {folded(name): name for name in self.paper.statements}
        return names.get(match["name"], names.get(match["whole"], "")), bool(match["proof"])

    def _role(self, id: str) -> tuple[str, bool]:
        """The statement to which a claim belongs, or ""; and whether it states that."""
        claim = self.claims.get(id)
        if claim is None or claim.ours or claim.kind == "question":
            return "", False
        name, in_proof = self.statement_at(claim.paper)
        mended = (self.claims[other] for other in claim.repairs if other in self.claims)
        if any(self.statement_at(other.paper)[0] == name for other in mended):
            return "", False  # a repair is not what the paper printed
        return name, bool(name) and not in_proof and claim.kind != "reading"

    def _spelt_out(self, name: str, says: str) -> Statement:
        """From each claim's `paper` and `uses`."""

        def is_cited(id: str) -> bool:
            other, states = self._role(id)
            return states and other != name

        def uses(id: str) -> Sequence[str]:
            return self.claims[id].uses if id in self.claims and not is_cited(id) else ()

        reached = reachable((id for id in self.claims if self._role(id)[0] == name), uses)
        return Statement(
            says,
            stated_by=" ".join(id for id in reached if self._role(id) == (name, True)),
            steps=" ".join(id for id in reached if not self._role(id)[1]),
            cites=tuple(dict.fromkeys(self._role(id)[0] for id in reached if is_cited(id))),
        )


@cache
def ledger_of(paper: Paper) -> Ledger:
    """For a paper that lists its modules. They are imported when a claim is first needed."""
    return Ledger(paper)


def builtin_ledger() -> Ledger:
    return ledger_of(builtin_paper())
