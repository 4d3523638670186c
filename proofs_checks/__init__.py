"""What the paper asserts, claim by claim, written as a user of `ssx_verify` would write it."""

from proofs_checks.paper import PAPER as PAPER
