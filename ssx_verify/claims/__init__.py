"""The few words in which a claim is written. Nothing here knows how a claim is searched."""

from ssx_verify.claims.claims import claim
from ssx_verify.claims.comparisons import (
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
from ssx_verify.claims.family import DECIDED, WRITTEN_DOWN, Family
from ssx_verify.claims.numbers import exp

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
