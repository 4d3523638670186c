"""The proofs in `proofs_checks/formal/`: what they state, and having Coq check them."""
