"""How a referee would raise each fault: which claims belong together, and how much each matters.

The counterexamples come from the run, and their caveats from the claims. Within each weight, the
proof of the main theorem comes first.
"""

from ssx_verify.claims.paper import Point

_MAJOR = (
    Point(
        "Claim 3.3(1)",
        "major",
        r"The claim bounds the probability of selecting $i$ at $\tau$ by $x_{i,\tau}/2$, given "
        "that $j$ is available at $t$. It is false: an available $j$ may keep the DM busy earlier, "
        r"and so save $i$ for $\tau$.",
        "Bound the selection of $i$ only on runs that have not yet considered $j$.",
        false="selection-given-alive survivor-only-hinders sampling-selection-given-alive",
        numbers="the probability is {left}, against {right}",
        how="There $j$ has had no effect, and the union bound needs no more.",
    ),
    Point(
        "Proof of Lemma 3.4",
        "major",
        "The proof takes options to be considered independently, given a free DM. But whether "
        "each is still eligible depends on the same past.",
        "Condition on the whole history, not just on a free DM.",
        false="considered-independent",
        numbers="given a free DM, and with ties going to option 1, both are considered with "
        "probability {left}, not the product, {right}",
        how="The options are then independent, and the calculation applies to each history.",
    ),
    Point(
        "Proof of Theorem C.1",
        "major",
        "The theorem assumes estimates of Algorithm 1's $f$, but its proof needs those of the "
        "modified algorithm, whose DM is free more often. Given the former, that algorithm has no "
        "constant ratio. The proof's first display fails already.",
        "Estimate the modified algorithm's own $f$.",
        false="sampling-consideration-original-f",
        numbers=r"estimates of $(1 - \epsilon) f$ have an option considered with probability "
        "{left}, against the bound {right}",
        how=r"That is never below $\epsilon$, so $n^2 T / \epsilon^4$ runs for each estimate give "
        "Theorem 1.1.",
    ),
    Point(
        "Theorem 3.9",
        "major",
        "With deadlines, Algorithm 1 misses the ratio $0.316$. It ranks options by value, even "
        "those that will almost surely be late.",
        r"Rank the options by expected reward, $v_j \Pr(S_j \leq D_j - t)$.",
        false="deadline-guarantee-raw-ranking deadline-step-raw-ranking",
        example=r"For $0 \leq k < K$ let $t_k = 3 \cdot 2^k - 1$. Take $K + 1$ good options "
        r"(1, 1, {2: 7/8, never: 1/8}) with deadline $2t_{K-1}$. For each $k$, add a risky one "
        r"(2, {1: $s$, $t_k+1$: $1-s$}, {2: 1/8, never: 7/8}) with deadline $t_k+1$. Let $x$ be 1 "
        "for a good option at time 1; and at $t_k$, 1/8 for a new good one and 7/8 for risky $k$. "
        "Algorithm 1 earns $1/2 + K(9/256 + 7s/8)$, and the optimum is at least $1 + K/8$. At "
        "$K = 44$ and $s = 10^{-6}$ the ratio is below 0.315, and as $K$ grows it nears "
        "$9/32$.",
    ),
    Point(
        "Theorem 3.10",
        "major",
        "Scaling all weights up changes no run, but drives the exponent $W^2/(n w_{max})$ to "
        "infinity. So the theorem promises $0.316$ under any knapsack, and is false.",
        "State it with the exponent of Theorem 1.4, and for another algorithm.",
        false="knapsack-guarantee-as-printed",
        numbers="Algorithm 1 earns {left}, but the theorem promises {right}",
    ),
    Point(
        "Proof of Theorem 1.4",
        "major",
        "The proof multiplies Algorithm 1's value by its probability of staying within the "
        "capacity. But the runs that overflow can hold nearly all the value.",
        "Prove it for another algorithm, which never exceeds the capacity.",
        false="knapsack-guarantee",
        example="Take $n - 1$ options (2, 1, never) of weight 1, and one $(W, 1, \\text{never})$ "
        "of weight $W = 4^n$, which $x$ schedules last. The ratio falls like $2^{-n}$, and the "
        "claimed bound like $1/n$. If each light option may expire just after its turn, $x$ is the "
        "only optimum.",
        how="This priced policy works. Discard the options with $w_j > W$. Order the pairs "
        "$e = (j, t)$ by time. For each later $e' = (i, u)$, let $b_{e,e'}$ be "
        r"$\Pr(S_j > u - t)$, plus $1/p_j(t)$ if $i = j$. Backwards, set "
        r"$s_e = x_e \max(0, v_j - \sum_{e'} b_{e,e'} s_{e'})$. If $s_e > 0$ and $j$ is available "
        "and fits, a free DM selects it with probability $x_e/p_j(t)$. Run on $0.9x$, this earns "
        r"0.316 if $W \geq 6000 w_{max}$ or everything fits. Otherwise the claimed ratio is below "
        r"$1/9$, for a small constant in the exponent. To earn $1/9$, keep only the options with "
        r"$w_j \leq W/2$ and add $2w_j/W$ to $b$; or keep the others and write 1 for "
        r"$\Pr(S_j > u - t)$; whichever makes $\sum_e s_e$ larger.",
    ),
    Point(
        "Theorem 1.5",
        "major",
        "Neither half has a proof. It is no special case of Theorem 1.4, whose exponent at unit "
        "weights is $k^2/n$, not $k$.",
        "For the first half, adapt the priced policy of our fix for Theorem 1.4 to $k$ selections. "
        "For the second, the proof of Theorem 1.2 carries over.",
        holds="cardinality-greedy-iid",
    ),
    Point(
        "Section 5",
        "major",
        "The tables give SimAlg up to 0.867 of the LP. It may reconsider an option, but if $f$ is "
        "computed for that variant, Eq. (1) still holds it to 1/2.",
        "Say which probabilities and which $f$ were used.",
        holds="algorithm1-at-most-half",
    ),
)

_MINOR = (
    Point(
        "Theorem 1.1",
        "minor",
        '"Polynomial time" needs $T$ to be polynomial in $n$, as Section 3.1 says and the theorem '
        "does not. Appendix A shows no hardness there, since a knapsack with small sizes is easy.",
        "Assume that $T$ is polynomial in $n$.",
        holds="sampled-theorem",
    ),
    Point(
        "Theorem 3.1",
        "minor",
        "The LP ends at time $nT$, but a policy that waits can select an option later. A longer "
        "horizon does not raise the LP, and the paper does not say why.",
        "Justify the horizon: moving $x$ earlier, where there is room, loses nothing.",
        holds="lp-horizon-suffices",
    ),
    Point(
        "Proof of Lemma 3.4",
        "minor",
        "An option's availability is not independent of the DM being free, since it may be the "
        "one that keeps the DM busy.",
        r"Derive the formula for $\alpha$ from Eq. (1), with no independence.",
        false="alive-independent-of-free",
        numbers="the DM is free with probability {right}, but {left} if the option is available",
    ),
    Point(
        "Remark 3.1",
        "minor",
        r"The remark promises additive errors, and a number of samples that is polynomial in $n$ "
        r"and $1/\epsilon$. Appendix C treats relative errors, and its number depends on the "
        "values and on $T$.",
        r"Use the modified algorithm's own $f$, for which an additive error of $\epsilon^2$ is a "
        r"relative error of at most $\epsilon$.",
        holds="sampling-additive-error",
    ),
    Point(
        "Theorem C.1",
        "minor",
        "Given estimates of Algorithm 1's $f$, the algorithm in its proof has no constant ratio.",
        "State the theorem for that algorithm, with estimates of its own $f$.",
        false="sampling-guarantee-original-f",
        example=r"For $k = 1, \ldots, m$, option $k$ has $S = (m + 1)^{m - k}$, and $x = 1/m$ at "
        "$m$ times that are $S$ apart: its round. The first round begins at time 2, and each "
        "other one step after the last time of the round before. One more option has $x = 1$ at "
        "time 1, and ends as a uniformly random round begins. Each option expires just after its "
        "last time with probability 1/2, and otherwise never. Option $m$ is worth 1, and each "
        r"other $10^{-9}$. Let every estimate be $(1 + \epsilon) f$. At $m = 67$ and "
        r"$\epsilon = 1/4$ the ratio is 0.0789, where the proof promises 0.0790, and it tends to 0 "
        "as $m$ grows.",
    ),
    Point(
        "Proof of Theorem C.1",
        "minor",
        r"The modified algorithm can lose more than the claimed $3 \epsilon$ of Algorithm 1's "
        "value.",
        "Compare the modified algorithm with the LP, not with Algorithm 1.",
        false="sampling-loss-original-f",
        example=r"Take these $(v, S)$: (1, 1); ($10^{-9}$, uniform on 1 to 20); ($10^{-9}$, "
        r"$40 - k$) for $k = 1, \ldots, 19$; and 20 more like the first. Let $x_{j,j}$ be 1 for "
        r"$j \leq 2$, and 1/20 for the rest. Option $j$ lasts to time $j$ with probability 1/20 "
        r"(option 2 surely), and for ever with half that. With $\epsilon = 1/1000$, the estimates "
        r"are $(1 - \epsilon) f$ for options 3 to 21, and $(1 + \epsilon) f$ for the rest. "
        "Then it earns about 0.9969, where the proof promises about 0.9970.",
    ),
    Point(
        "Appendix C",
        "minor",
        r"Sampling fails with probability $1/n$, which the last line counts as $O(\epsilon)$.",
        r"Sample for a failure probability of $\epsilon$.",
        false="sampling-success-factor",
        numbers="the factor that is kept tends to {left}, not to {right}",
    ),
    Point(
        "Section 1.1",
        "minor",
        "The recursion for the optimum never waits, while Appendix D allows waiting. The two "
        "differ, since by waiting the DM learns which options will last.",
        "Let the recursion wait. No theorem is affected.",
        false="idling-never-helps",
        numbers="the recursion gives {left}, but a policy that waits earns {right}",
    ),
    Point(
        "Proposition B.2",
        "minor",
        "The left inequality is false: later expirations can lower the optimum, because the DM "
        "learns less from seeing which options remain.",
        r"Weaken the left inequality by a factor $1 - n^2 \epsilon$.",
        false="expiry-extension-monotone",
        numbers=r"replacing each $E$ by $\max(E, G)$, where $\Pr(G > t) = \epsilon^t$, lowers the "
        "optimum from {right} to {left}",
    ),
    Point(
        "Theorem 1.3",
        "minor",
        "Its i.i.d. half has no proof and names no algorithm, and greedy by value would fail.",
        "Prove the i.i.d. half for greedy by expected reward, as for Theorem 1.2.",
        false="deadline-greedy-raw-ranking",
        numbers="greedy by value earns {left}, but half of the optimum is {right}",
    ),
    Point(
        "Section 3.4",
        "minor",
        "The Chernoff bound on the selected weight is false, since selections can be positively "
        "correlated.",
        "Markov's inequality bounds the overflow by 1/2, but that does not rescue Theorem 3.10 or "
        "the proof of Theorem 1.4.",
        false="knapsack-failure-probability",
        example="Let $W = u^4$, $d = u^3$, $m = d (W - 2)$ and $v = w = 1$. One option has "
        "$S = m + 1$, and $x = 1 - 1/d$ at time 2. The others have $S = 1$: one has $x = 1$ at "
        "time 1, and one has $x = 1/d$ at each of the times 2 to $m + 2$. Each lasts to its time "
        "with probability $x$, and for ever with half that. As $u$ grows, the probability of "
        "overflow is at least 1/4 in the limit, while the claimed bound tends to 0.",
    ),
    Point(
        "Tables 2 and 3",
        "minor",
        "Table 3's rows VR1-16 and VR1-25 repeat Table 2's VR1-200 and VR1-600.",
        "Rerun those rows of Table 3.",
        false="tables-rows-distinct",
        example="All five means and all five variances agree.",
    ),
    Point(
        "The abstract",
        "minor",
        "It requires an evaluation to finish before the option expires. The model and the proofs "
        "require only that it starts before then.",
        "Make the abstract agree with the model.",
        holds="lp-upper-bound",
    ),
)

_TYPOS = (
    Point(
        "Section 1.1",
        "typo",
        r"A policy decides only at times $t \leq T$, but $n$ evaluations can take until $nT$.",
        r"Write $t \leq nT$.",
        false="decisions-end-at-t",
        numbers="stopping at $T$ earns {left}, but the optimum is {right}",
    ),
    Point(
        "Remark 1.1",
        "typo",
        "If values may rise with time, a policy can wait past the LP's horizon $nT$.",
        "For values that rise, lengthen the LP's horizon.",
        false="time-varying-values-printed-horizon",
        numbers="a policy earns {left}, but the LP is {right}",
    ),
    Point(
        "Proof of Lemma 3.4",
        "typo",
        r"The last display omits a factor $\Pr(\text{DF}_t)$.",
        "Condition the last display's left side on a free DM.",
        false="key-lemma-last-display",
        numbers="its left side is {left}, and its right side {right}",
    ),
    Point(
        "Section 4",
        "typo",
        "Greedy need not beat $ALG^T$ if $T$ is the longest evaluation time.",
        "Say that $T$ is here the time of the last selection.",
        false="greedy-beats-hybrid-at-t",
        numbers="greedy earns {left}, but $ALG^T$ earns {right}",
    ),
    Point(
        "Appendix A",
        "typo",
        "The reduction encodes the budget $C - 1$, not $C$.",
        "Let each option stay one step longer.",
        false="knapsack-reduction",
        numbers="the optimum is {left}, but the best knapsack is worth {right}",
    ),
    Point(
        "Proof of Proposition B.1",
        "typo",
        r"As printed, $\Pr(B) \leq \Pr(A)$ can fail.",
        r"In the event $A$, write $\tau$ for $T$.",
        false="bounded-service-event",
        numbers=r"$\Pr(B)$ is {left}, but $\Pr(A)$ is {right}",
    ),
    Point(
        "Appendix B.2",
        "typo",
        "The bound on $p'_j(t)$ is off by one.",
        r"Write $\epsilon^t$ for $\epsilon^{t - 1}$.",
        false="expiry-tail-bound",
        numbers="$p'_j(t)$ is {left}, below the bound {right}",
    ),
    Point(
        "Appendix C",
        "typo",
        r"Dropping the small entries of $x$ loses an additive $\epsilon$, which need not be small "
        "beside the optimum.",
        "Scale the values first. With the modified algorithm's own $f$, no entry need be dropped.",
        false="sampling-small-x-relative",
        numbers=r"the loss is {left}, but $\epsilon$ times the LP is {right}",
    ),
    Point(
        "Appendix C",
        "typo",
        r"The Chernoff display needs $f \geq \epsilon/4$, which can fail for Algorithm 1's $f$.",
        r"Use the modified algorithm's own $f$, which is at least $\epsilon$.",
        false="sampling-sample-size",
        numbers=r"$f$ is {left}, but $\epsilon/4$ is {right}",
    ),
    Point(
        "Remark D.1",
        "typo",
        "A randomised policy need not have a deterministic one with the same value.",
        'Write "at least the same value".',
        false="deterministic-same-value",
        numbers="selecting it with probability 1/2 earns {left}, as no deterministic policy does",
    ),
    Point(
        "Appendix D",
        "typo",
        "The greedy choice $i^*$ may have been selected already.",
        "Take the maximum over the options not yet selected.",
        false="greedy-maximum-includes-selected",
        numbers="$ALG'$ earns {left}, but half of the optimum is {right}",
    ),
    Point(
        "Appendix D",
        "typo",
        "The cut-off $T$ allows for only one evaluation.",
        "Stop the optimal policy at $nT$, not at $T$.",
        false="greedy-truncation",
        numbers=r"stopping at $T$ earns {left}, but $1 - \epsilon$ of the optimum is {right}",
    ),
)

_QUESTIONS = (
    Point(
        "Theorem 1.4",
        "question",
        "Would Algorithm 1 do, if it skipped the options that do not fit? No.",
        "",
        false="capacity-guarantee-repaired",
        example="Take $n - 1$ options (2, 1, never) of weight 1, and one $(W, 1, \\text{never})$ "
        "of weight $W = 4^n$, which $x$ schedules last. Any light option shuts out the heavy one, "
        "so the ratio falls like $2^{-n}$. If each light option may expire just after its turn, "
        "$x$ is the only optimum.",
    ),
    Point(
        "Theorem 1.5",
        "question",
        "Does Algorithm 1 approach 0.316 as the cardinality $k$ grows? No.",
        "",
        false="cardinality-guarantee",
        example="Take the family in our minor point on Section 3.4, with $W = d = k$. In the "
        "limit the ratio is at most 1/4.",
    ),
    Point(
        "Section 5.3",
        "question",
        "Has ConSet a constant ratio? No.",
        "",
        false="conset-guarantee",
        example="On the options $(L, 1, L + 1)$ and $(1, L, 2)$, its ratio is about $3/L$.",
    ),
    Point(
        "Section 5.3",
        "question",
        "Has Safe a constant ratio? No.",
        "",
        false="safe-guarantee safe-guarantee-never-waiting",
        example="On the options $(L, 1, L + 1)$ and $(1, L, 2)$, its ratio is about $2/L$.",
    ),
)

POINTS = (*_MAJOR, *_MINOR, *_TYPOS, *_QUESTIONS)
