"""What the paper asserts, claim by claim, in the vocabulary of `proofs_checks.vocabulary`."""
