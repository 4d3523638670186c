"""What the paper asserts, claim by claim, in the vocabulary of `ssx_verify.claims`."""
