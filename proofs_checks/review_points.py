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
    # The review's shorter words. The page of findings keeps those of the docstring.
    brief: str = ""  # for what goes wrong
    brief_fix: str = ""  # for the repair of a major point
    sketch: str = ""  # for an `instance` that is long even so
    criticism: bool = True  # the review leaves out what is none


# How a side of a comparison is said, by its name, where "NAME is NUMBER" would not do.
PHRASES = {
    "Algorithm 1": "Algorithm 1 earns {}",
    "Algorithm 1 as printed": "Algorithm 1 earns {}",
    "the modified algorithm": "the modified algorithm earns {}",
    "greedy": "greedy earns {}",
    "ALG^T": "ALG^T earns {}",
    "ALG' as printed": "ALG' earns {}",
    "ConSet": "ConSet earns {}",
    "Safe": "Safe earns {}",
    "Safe without waiting": "Safe without waiting earns {}",
    "the best policy that stops at T": "stopping at T earns {}",
    "the recursion of Section 1.1": "the recursion gives {}",
    "the best knapsack of size 2": "the best knapsack is worth {}",
    "the same, given j expired": "given that j expired it is {}",
    "the claimed bound's limit, (1 - 1/e)/2 of the optimum": "the theorem promises {}",
    "(1 - 1/e)/2 of what the options of value 1 earn": "the theorem promises {} or more",
    "(1 - 3 eps)(1 - 1/e)/2 of the valuable option": "the proof promises {} or more",
    "(1 - 3 eps) of Algorithm 1": "the proof promises {}",
    "(1 - 1/e) sum v x / (2 Pr(DM free))": "the display's bound is {}",
    "the limit of Algorithm 1's ratio divided by 1 - exp(-c/n)": (
        "Algorithm 1's ratio divided by 1 - exp(-c/n) tends to {}"
    ),
    "(1 - 1/e)/2": "the claimed bound keeps it at {} or more",
    "the limit of an upper bound on the ratio": "the ratio is asymptotically at most {}",
    "the limit of a lower bound on Pr(weight > W)": (
        "the overflow probability is asymptotically at least {}"
    ),
    "the limit of the claimed bound": "the claimed bound tends to {}",
    "the limit of (1 - 1/n)(1 - a eps)": "(1 - 1/n)(1 - a eps) tends to {}",
    "the limit of 1 - b eps": "1 - b eps tends to {}",
    "the number of figures that differ": "the two rows differ in {} figures",
    "one": "separate experiments should differ in at least {}",
}


POINTS = (
    Point(
        "Theorem 3.10",
        "major",
        "knapsack-guarantee-as-printed",
        "State it with the exponent of Theorem 1.4, and for another algorithm.",
        fix="The exponent probably just lacks the square in Theorem 1.4's $w_{max}^2$. But "
        "Algorithm 1 fails with that too, so restate the theorem for another algorithm: ours "
        "for Theorem 1.4.",
        brief="Scaling $W$ and all weights up changes no run, but drives the exponent "
        "$W^2 / (n w_{max})$ to infinity. So the theorem in effect promises $(1 - 1/e)/2$ of the "
        "optimum under any knapsack, and Algorithm 1 can earn less.",
    ),
    Point(
        "Proof of Theorem 1.4",
        "major",
        "knapsack-guarantee",
        "Prove it for another algorithm, which scales $x$ down and never exceeds the capacity.",
        brief_fix=r"Use another algorithm. Discard the options with $w_j > W$. Going through the "
        r"rest in order, select $j$, if it fits, with probability $\gamma x_{j,t}/(2g_{j,t})$ when "
        r"it is available and the DM is free, an event of probability $g_{j,t}$. The best of three "
        r"policies attains the ratio: $\gamma = 0.65$; $\gamma = 1/5$ on the options with "
        r"$w_j \leq W/2$; and the most valuable option alone. We have not shown that this runs in "
        "polynomial time.",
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
        brief="With deadlines Algorithm 1 can miss the claimed ratio $(1 - 1/e)/2$, because it "
        "ranks options by $v_j$, even those that will almost surely be late.",
    ),
    Point(
        "Claim 3.3(1)",
        "major",
        "selection-given-alive survivor-only-hinders sampling-selection-given-alive",
        "Bound the selection of $i$ only on runs that have not yet considered $j$.",
        brief=r"The claim bounds the probability of selecting $i$ at $\tau$ by $x_{i,\tau}/2$, "
        r"given that $j$ is still available. But an available $j$ may keep the DM busy earlier, "
        r"and so leave $i$ eligible at $\tau$.",
    ),
    Point(
        "Proof of Lemma 3.4",
        "major",
        "considered-independent",
        "Condition on the whole history, not just on a free decision-maker.",
        brief="The proof takes options to be considered independently, given a free DM. But "
        "whether each is still eligible depends on the same past run.",
    ),
    Point(
        "Proof of Theorem C.1",
        "major",
        "sampling-guarantee-original-f sampling-consideration-original-f",
        "Assume estimates of the modified algorithm's own $f$.",
        instance=r"For $k = 1, \ldots, m$, option $k$ has $S = (m + 1)^{m - k}$, and $x = 1/m$ at "
        r"$m$ times that are $S$ apart: its round. The first round begins at time 2, and each "
        r"other one step after the last time of the round before. One more option has $x = 1$ at "
        r"time 1, and ends as a uniformly random round begins. Each option expires just after its "
        r"last time with probability 1/2, and otherwise never. Option $m$ is worth 1, and each "
        r"other $10^{-9}$.",
        brief="The theorem assumes estimates of Algorithm 1's $f$, but its proof needs those of "
        "the modified algorithm. Given the former, that algorithm has no constant ratio.",
        setting=r"Let every estimate be $(1 + \epsilon) f$.",
        sketch="Offer each of $m$ options $m$ times, the last of which blocks all later options.",
    ),
    Point(
        "Section 3.4",
        "minor",
        "knapsack-failure-probability",
        "Bound the overflow by Markov's inequality, which gives 1/2.",
        instance=r"Let $W = u^4$, $d = u^3$ and $m = d (W - 1) + 1$. Take $m + 1$ options with "
        r"$v = w = 1$ that never expire. One has $S = m + 1$, and $x = 1 - 1/d$ at time 1. The "
        r"$j$th of the others has $S = 1$, and $x = 1/d$ at time $j + 1$.",
        brief="The Chernoff bound on the selected weight is false, since selections can be "
        "positively correlated.",
        sketch="Let one long option, if selected, block many unit ones.",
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
        brief=r"The modified algorithm can lose more than the claimed $3 \epsilon$ of "
        "Algorithm 1's value.",
        sketch=r"Let $\epsilon = 1/1000$.",
    ),
    Point(
        "Proposition B.2",
        "minor",
        "expiry-extension-monotone",
        r"Weaken the left inequality by a factor $1 - n^2 \epsilon$.",
        setting=r"Replace each $E$ by $\max(E, G)$, where $\Pr(G > t) = \epsilon^t$.",
        brief="Contrary to the left inequality, later expirations can lower the optimum.",
    ),
    Point(
        "Proof of Lemma 3.4",
        "minor",
        "alive-independent-of-free",
        r"Derive the formula for $\alpha$ from Eq. (1), with no independence.",
        brief="An option's availability is not independent of the DM being free.",
    ),
    Point(
        "Appendix C",
        "minor",
        "sampling-success-factor",
        r"Sample for a failure probability of $\epsilon$, not $1/n$.",
        brief=r"The failure probability $1/n$ is not $O(\epsilon)$.",
    ),
    Point(
        "Section 1.1",
        "minor",
        "idling-never-helps",
        "Let the recursion wait.",
        brief="The recursion can miss the optimum.",
    ),
    Point(
        "Theorem 1.3",
        "minor",
        "deadline-greedy-raw-ranking",
        "Prove the i.i.d. half for greedy by expected reward, as for Theorem 1.2.",
        brief="Its i.i.d. half has no proof, and greedy by value would fail.",
    ),
    Point("Tables 2 and 3", "minor", "tables-rows-distinct", "Rerun those rows of Table 3."),
    Point(
        "Remark 1.1",
        "typo",
        "time-varying-values-printed-horizon",
        "For values that rise, lengthen the LP's horizon.",
        criticism=False,
    ),
    Point(
        "Proof of Lemma 3.4",
        "typo",
        "key-lemma-last-display",
        "Condition the last display's left side on a free decision-maker.",
        brief=r"The last display omits a factor $\Pr(\text{DF}_t)$.",
    ),
    Point(
        "Section 4",
        "typo",
        "greedy-beats-hybrid-at-t",
        "Say that $T$ is here the time of the last selection.",
        criticism=False,
    ),
    Point(
        "Appendix A",
        "typo",
        "knapsack-reduction",
        "Let each option stay one step longer.",
        brief="The reduction encodes the budget $C - 1$, not $C$.",
    ),
    Point(
        "Proof of Proposition B.1",
        "typo",
        "bounded-service-event",
        r"In the event $A$, write $\tau$ for $T$.",
        brief=r"As printed, $\Pr(B) \leq \Pr(A)$ can fail.",
    ),
    Point(
        "Appendix B.2",
        "typo",
        "expiry-tail-bound",
        r"Write $\epsilon^t$ for $\epsilon^{t - 1}$.",
        brief="The bound on $p'_j(t)$ is off by one.",
    ),
    Point(
        "Appendix C",
        "typo",
        "sampling-small-x-relative",
        "Scale the values before dropping small entries of $x$.",
        brief=r"An additive loss of $\epsilon$ need not be small beside the optimum.",
    ),
    Point(
        "Appendix C",
        "typo",
        "sampling-sample-size",
        "Keep the factor $v_j n^2 T$ in the Chernoff bound.",
        brief=r"The Chernoff display needs $f \geq \epsilon/4$, which can fail.",
    ),
    Point(
        "Appendix D",
        "typo",
        "greedy-maximum-includes-selected",
        "In Appendix D, take the maximum over the options not yet selected.",
        brief="The greedy choice $i^*$ may have been selected already.",
    ),
    Point(
        "Appendix D",
        "typo",
        "greedy-truncation",
        "In Appendix D, stop at $nT$, not at $T$.",
        brief="The cut-off $T$ allows for only one evaluation.",
    ),
    Point("Algorithm 1 for Theorem 1.5", "question", "cardinality-guarantee", ""),
    Point("Algorithm 1, if it skips", "question", "capacity-guarantee-repaired", ""),
    Point("Section 5.3", "question", "conset-guarantee", ""),
    Point("Section 5.3", "question", "safe-guarantee safe-guarantee-never-waiting", ""),
)
