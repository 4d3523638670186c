"""The few words in which a claim is written. Nothing here knows how a claim is searched."""

from proofs_checks.vocabulary.claims import claim
from proofs_checks.vocabulary.comparisons import (
    Excuse,
    Ratio,
    Steer,
    Steps,
    at_least,
    at_most,
    equal,
    given,
    guarantee,
)
from proofs_checks.vocabulary.family import DECIDED, WRITTEN_DOWN, Family
from proofs_checks.vocabulary.numbers import exp

__all__ = [
    "DECIDED",
    "WRITTEN_DOWN",
    "Excuse",
    "Family",
    "Ratio",
    "Steer",
    "Steps",
    "at_least",
    "at_most",
    "claim",
    "equal",
    "exp",
    "given",
    "guarantee",
]
