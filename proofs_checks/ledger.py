"""Every claim, in the order of the paper. A new claim needs no entry here; a new file does."""

from importlib import import_module

from proofs_checks.vocabulary.claims import Claim, claims_in, distinct

_FILES = {
    "The model": ("model",),
    "The LP as an upper bound": ("upper_bound",),
    "Algorithm 1": ("coins", "key_lemma", "analysis"),
    "Tight examples": ("examples",),
    "Greedy under i.i.d. service": ("greedy",),
    "Deadlines": ("deadlines",),
    "Knapsack and cardinality": ("capacity", "hidden_constants"),
    "Reductions": ("reductions",),
    "Estimating f": ("estimates", "sampling"),
    "The experiments": ("tables",),
    "Beyond the paper": ("beyond", "questions"),
}

PARTS: dict[str, list[Claim]] = {
    title: [claim for name in names for claim in claims_in(import_module(f"proofs_checks.{name}"))]
    for title, names in _FILES.items()
}
CLAIMS = {claim.id: claim for claim in distinct(c for part in PARTS.values() for c in part)}
