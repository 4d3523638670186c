"""How a referee would raise the false claims: which belong together, and how much each matters.

What is claimed, what goes wrong and the caveats come from the claims' docstrings, and the
counterexamples from the run. A refuted claim that is not listed here becomes a point of its own.
"""

from typing import Literal, NamedTuple

Weight = Literal["major", "minor", "typo", "question"]


class Point(NamedTuple):
    paper: str  # where it stands
    weight: Weight
    claims: str  # their ids. The first leads; the others are the same fault, in other places
    change: str  # what the authors should do, in a line
    fix: str = ""  # in place of the first claim's repair, where a later point spells that out
    instance: str = ""  # the first claim's counterexample, if it is a family or too large to list
    setting: str = ""  # what a reader needs besides the instance and x, to recompute it


POINTS = (
    Point(
        "Theorem 3.10",
        "major",
        "knapsack-guarantee-as-printed",
        "Withdraw it, or state it for another algorithm.",
        fix="Withdraw the theorem. Theorem 1.4 says only that some algorithm exists, and can do "
        "without it.",
    ),
    Point(
        "Proof of Theorem 1.4",
        "major",
        "knapsack-guarantee",
        "Prove it for another algorithm, which scales $x$ down and never exceeds the capacity.",
    ),
    Point(
        "Theorem 3.9",
        "major",
        "deadline-guarantee-raw-ranking deadline-step-raw-ranking",
        r"Let Algorithm 1 rank the options by expected reward, $v_j \Pr(S_j \leq D_j - t)$.",
        instance=r"Let $t_k = 3 \cdot 2^k - 1$ for $k = 0, \ldots, 43$. Take 45 good options "
        r"$(v, S, E, D)$ = (1, 1, {2: 7/8, never: 1/8}, $2 t_{43}$), and for each $k$ a risky one "
        r"(2, {1: $10^{-6}$, $t_k + 1$: the rest}, {2: 1/8, never: 7/8}, $t_k + 1$). Let $x$ be 1 "
        r"for a good option at time 1; and at $t_k$, 1/8 for a new good one and 7/8 for risky $k$.",
    ),
    Point(
        "Claim 3.3(1)",
        "major",
        "selection-given-alive survivor-only-hinders sampling-selection-given-alive",
        "Bound the selection of $i$ only on runs that have not yet considered $j$.",
    ),
    Point(
        "Proof of Lemma 3.4",
        "major",
        "considered-independent",
        "Condition on the whole history, not just on a free decision-maker.",
    ),
    Point(
        "Proof of Theorem C.1",
        "major",
        "sampling-consideration-original-f",
        "Assume estimates of the modified algorithm's own $f$.",
        setting=r"Let every estimate be $(1 - \epsilon) f$.",
    ),
    Point(
        "Section 3.4",
        "minor",
        "knapsack-failure-probability",
        "Drop the Chernoff bound on the weight, since selections are correlated.",
        instance=r"Let $W = u^4$, $d = u^3$ and $m = d (W - 1) + 1$. Take $m + 1$ options with "
        r"$v = w = 1$ that never expire. One has $S = m + 1$, and $x = 1 - 1/d$ at time 1. The "
        r"$j$th of the others has $S = 1$, and $x = 1/d$ at time $j + 1$.",
    ),
    Point(
        "Proof of Theorem C.1",
        "minor",
        "sampling-loss-original-f",
        "Compare the modified algorithm with the LP, not with Algorithm 1.",
        instance=r"Let $R$ = {2: 19/20, never: 1/20}. Take $(v, S, E)$ = (1, 1, $R$); ($10^{-9}$, "
        r"uniform on 1 to 20, never); ($10^{-9}$, $40 - k$, $R$) for $k = 1, \ldots, 19$; and 20 "
        r"more like the first. Let $x_{j,j}$ be 1 for $j \leq 2$, and 1/20 for the rest.",
        setting=r"The estimates are $(1 - \epsilon) f$ for options 3 to 21, and $(1 + \epsilon) f$ "
        "for the rest.",
    ),
    Point(
        "Proposition B.2",
        "minor",
        "expiry-extension-monotone",
        r"Weaken the left inequality by a factor $1 - n^2 \epsilon$.",
    ),
    Point(
        "Proof of Lemma 3.4",
        "minor",
        "alive-independent-of-free",
        r"Derive the formula for $\alpha$ from Eq. (1), with no independence.",
    ),
    Point(
        "Appendix C",
        "minor",
        "sampling-success-factor",
        r"Sample for a failure probability of $\epsilon$, not $1/n$.",
    ),
    Point("Section 1.1", "minor", "idling-never-helps", "Let the recursion wait."),
    Point(
        "Theorem 1.3",
        "minor",
        "deadline-greedy-raw-ranking",
        "Name the algorithm for i.i.d. evaluation times, and prove its ratio.",
    ),
    Point("Tables 2 and 3", "minor", "tables-rows-distinct", "Rerun VR1-16 and VR1-25 of Table 3."),
    Point(
        "Remark 1.1",
        "typo",
        "time-varying-values-printed-horizon",
        "For values that rise, lengthen the LP's horizon.",
    ),
    Point(
        "Proof of Lemma 3.4",
        "typo",
        "key-lemma-last-display",
        "In the last display, condition the left side on a free decision-maker.",
    ),
    Point(
        "Section 4",
        "typo",
        "greedy-beats-hybrid-at-t",
        "Say that $T$ is here the time of the last selection.",
    ),
    Point("Appendix A", "typo", "knapsack-reduction", "Let each option stay one step longer."),
    Point(
        "Proof of Proposition B.1",
        "typo",
        "bounded-service-event",
        r"In the event $A$, write $\tau$ for $T$.",
    ),
    Point(
        "Appendix B.2", "typo", "expiry-tail-bound", r"Write $\epsilon^t$ for $\epsilon^{t - 1}$."
    ),
    Point(
        "Appendix C",
        "typo",
        "sampling-small-x-relative",
        "Scale the values before dropping small entries of $x$.",
    ),
    Point(
        "Appendix C",
        "typo",
        "sampling-sample-size",
        "Keep the factor $v_j n^2 T$ in the Chernoff bound.",
    ),
    Point(
        "Appendix D",
        "typo",
        "greedy-maximum-includes-selected",
        "In Appendix D, take the maximum over the options not yet selected.",
    ),
    Point("Appendix D", "typo", "greedy-truncation", "In Appendix D, stop at $nT$, not at $T$."),
    Point("Algorithm 1 for Theorem 1.5", "question", "cardinality-guarantee", ""),
    Point("Algorithm 1, if it skips", "question", "capacity-guarantee-repaired", ""),
    Point("Section 5.3", "question", "conset-guarantee", ""),
    Point("Section 5.3", "question", "safe-guarantee safe-guarantee-never-waiting", ""),
)
