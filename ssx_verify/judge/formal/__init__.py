"""A paper's proofs: what they state, and having Coq check them."""
