"""From a claim to its verdict: cases, the stages of the search, shrinking, and the results."""
