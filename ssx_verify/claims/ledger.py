"""A ledger: a paper together with its claims."""

from collections.abc import Mapping, Sequence
from functools import cache
from importlib import import_module

from ssx_verify.claims.claims import Claim, claims_in, distinct
from ssx_verify.claims.paper import Paper, builtin_paper


class Ledger:
    """`parts` holds the claims, under the headings by which a report groups them."""

    def __init__(self, paper: Paper, parts: Mapping[str, Sequence[Claim]]) -> None:
        self.paper, self.parts = paper, parts
        listed = distinct(claim for claims in parts.values() for claim in claims)
        self.claims = {claim.id: claim for claim in listed}

    def has(self, claim: Claim) -> bool:
        """Any other claim says nothing of the paper, whatever id it takes."""
        return self.claims.get(claim.id) is claim


@cache
def ledger_of(paper: Paper) -> Ledger:
    """This imports each module that the paper lists."""
    parts = {
        heading: [claim for module in modules for claim in claims_in(import_module(module))]
        for heading, modules in paper.parts.items()
    }
    return Ledger(paper, parts)


def builtin_ledger() -> Ledger:
    return ledger_of(builtin_paper())
