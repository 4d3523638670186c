"""From a claim to its verdict: confirming, standing, and proofs in Coq."""
