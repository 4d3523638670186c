"""Every claim by its id, in the order of the paper."""

from proofs_checks.paper import PAPER
from ssx_verify.claims.ledger import ledger_of

CLAIMS = ledger_of(PAPER).claims
