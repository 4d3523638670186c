"""The paper's numbered statements, and the claims that test each. What they say is in our words.

Mathematics stands between dollar signs, as in a claim's docstring.
"""

from ssx_verify.claims.paper import Statement

_CITED = "Running time is not machine-checked: LP solving is cited, for $T$ polynomial in $n$."
_BY_OURS = "Our proof uses an algorithm of ours, and not Algorithm 1."
_COUPLED = "Coq defines the value of a policy that is partly greedy by the paper's coupling."

STATEMENTS = {
    "Remark 1.1": Statement(
        "The results extend to random values, and to values that depend on the starting time.",
        stated_by="uncertain-values time-varying-values",
        steps="time-varying-values-printed-horizon",
        note="For values that rise with time, we lengthen the LP's horizon.",
        missing_proof="none given",
    ),
    "Theorem 1.1": Statement(
        r"Some polynomial-time algorithm earns $0.316 - \epsilon$ of the optimum.",
        stated_by="sampled-theorem priced-theorem",
        steps="guarantee-constant sampling-simulation",
        cites=("Theorem 3.2", "Remark 3.1"),
        main=True,
        existence=True,
        limit=_CITED,
    ),
    "Theorem 1.2": Statement(
        "With i.i.d. evaluation times, a polynomial-time algorithm (greedy) earns half of the "
        "optimum.",
        stated_by="greedy-iid-half",
        cites=("Lemma 4.1", "Proposition D.1", "Proposition D.2"),
        main=True,
        existence=True,
    ),
    "Example 1.1": Statement(
        "Greedy can earn as little as half of the optimum, in the limit.",
        stated_by="greedy-iid-tight greedy-iid-tight-limit",
        steps="greedy-iid-tight-limit",
    ),
    "Example 1.2": Statement(
        "Without i.i.d. evaluation times, greedy by value can lose a factor $n$.",
        stated_by="greedy-by-value-example greedy-examples-limit",
        steps="greedy-examples-limit",
    ),
    "Example 1.3": Statement(
        "Greedy by value per unit of evaluation time can lose any factor.",
        stated_by="greedy-by-ratio-example greedy-examples-limit",
        steps="greedy-examples-limit",
    ),
    "Theorem 1.3": Statement(
        r"With deadlines, some polynomial-time algorithm earns $0.316 - \epsilon$ of the optimum, "
        "and half of it if evaluation times are i.i.d.",
        stated_by="deadline-theorem",
        steps="deadline-greedy-raw-ranking deadline-greedy-iid",
        cites=("Theorem 3.9", "Remark 3.1"),
        main=True,
        existence=True,
        limit=_CITED,
        missing_proof="none given for the i.i.d. half",
        note="It holds for algorithms that rank options by expected reward, not by value.",
    ),
    "Theorem 1.4": Statement(
        r"Under a knapsack, some polynomial-time algorithm earns $0.316 - \epsilon$ of the "
        "optimum, less a share that is exponentially small in $W^2 / (n w_{max}^2)$.",
        stated_by="knapsack-theorem",
        note=_BY_OURS,
        steps="knapsack-guarantee",
        cites=("Theorem 3.10", "Remark 3.1"),
        main=True,
        existence=True,
        limit=_CITED,
    ),
    "Theorem 1.5": Statement(
        "With at most $k$ selections, the same holds with $k$ as the exponent; and half of the "
        "optimum is within reach if evaluation times are i.i.d.",
        stated_by="cardinality-theorem",
        note=_BY_OURS,
        steps="cardinality-guarantee cardinality-greedy-iid",
        main=True,
        missing_proof="none given",
        existence=True,
        limit=_CITED,
    ),
    "Theorem 3.1": Statement(
        "No online policy earns more than the LP.",
        stated_by="lp-upper-bound",
        steps="later-survival-irrelevant policy-marginals-feasible lp-horizon-suffices",
        missing_proof="a gap: the horizon",
        main=True,
    ),
    "Theorem 3.2": Statement(
        "Given the exact $f$, Algorithm 1 earns $(1 - 1/e)/2$ of the optimum.",
        stated_by="algorithm1-guarantee",
        steps="lp-solution-feasible f-union-bound algorithm1-well-defined",
        cites=("Theorem 3.1", "Claim 3.3", "Lemma 3.4"),
        main=True,
    ),
    "Remark 3.1": Statement(
        "Polynomially many samples estimate $f$ well enough for the analysis of Algorithm 1.",
        stated_by="sampled-guarantee sampling-additive-error",
        limit=f"This is for the modified algorithm's own $f$, not Algorithm 1's. {_CITED}",
        steps="sampling-own-f-floor sampling-factor sampling-consideration-original-f "
        "sampling-consideration sampling-selection-given-alive "
        "sampling-well-defined sampling-small-x-relative sampling-chernoff sampling-sample-size "
        "sampling-success-factor",
        cites=("Theorem 3.2",),
        existence=True,
    ),
    "Claim 3.3": Statement(
        "Given that $j$ is available later, (1) another option is selected with probability at "
        "most $x/2$, and (2) $j$ is considered with at most $x/(2p)$.",
        stated_by="selection-given-alive consideration-given-alive",
        steps="consideration-probability survivor-only-hinders",
    ),
    "Lemma 3.4": Statement(
        "At each time, Algorithm 1 earns $(1 - 1/e)/2$ of what the LP earns then.",
        stated_by="key-lemma",
        steps="best-considered-selected considered-independent alive-independent-of-free "
        "alpha-formula telescoping-sum one-plus-x-at-most-exp saturation-decreasing "
        "key-lemma-last-display",
        cites=("Claim 3.5",),
    ),
    "Claim 3.5": Statement(
        "Under Algorithm 1, the decision-maker is free at each time with probability at least 1/2.",
        stated_by="free-half-the-time",
        steps="consideration-probability",
    ),
    "Lemma 3.6": Statement(
        r"Algorithm 1 can earn as little as $1 - 1/\sqrt{e}$ of the LP, in the limit.",
        stated_by="algorithm1-tight-example algorithm1-tight-limit",
        steps="algorithm1-tight-limit",
        existence=True,
        note="It needs the proof's $x$: on an optimal vertex, Algorithm 1 earns 1/2.",
    ),
    "Lemma 3.7": Statement(
        "The optimum can be as little as $1 - 1/e$ of the LP, in the limit.",
        stated_by="lp-gap-example lp-gap-limit",
        steps="lp-gap-limit",
        existence=True,
    ),
    "Theorem 3.8": Statement(
        "With deadlines too, no online policy earns more than the LP.",
        stated_by="deadline-lp-upper-bound",
        steps="deadline-reward",
        cites=("Theorem 3.1",),
        missing_proof="omitted",
    ),
    "Theorem 3.9": Statement(
        "With deadlines, Algorithm 1 earns $(1 - 1/e)/2$ of the optimum.",
        stated_by="deadline-guarantee-raw-ranking",
        steps="deadline-step-raw-ranking",
        cites=("Theorem 3.8", "Theorem 3.2"),
    ),
    "Theorem 3.10": Statement(
        "Under a knapsack, Algorithm 1 earns $(1 - 1/e)/2$ of the optimum, less a share that is "
        "exponentially small in $W^2 / (n w_{max})$.",
        stated_by="knapsack-guarantee-as-printed",
        steps="knapsack-lp-upper-bound knapsack-expected-weight knapsack-failure-probability",
        cites=("Theorem 3.2",),
    ),
    "Lemma 4.1": Statement(
        "Make the optimal policy greedy up to time $t$. Twice its value up to then, plus its value "
        "afterwards, is at least the optimum.",
        stated_by="greedy-hybrid-bound",
        note=_COUPLED,
        steps="greedy-row-step",
    ),
    "Example A.1": Statement(
        "Knowing the future can be worth a factor of order $n$.",
        stated_by="clairvoyant-gap clairvoyant-gap-limit",
        steps="clairvoyant-gap-limit",
    ),
    "Proposition B.1": Statement(
        r"Some policy that stops at a finite time earns $1 - \epsilon$ of the optimum.",
        stated_by="bounded-service",
        steps="bounded-service-event best-value-at-most-optimum",
        existence=True,
        limit="This is for evaluation times with finitely many values. The step to unbounded ones "
        "is not machine-checked.",
    ),
    "Proposition B.2": Statement(
        "A small chance of expiring later never lowers the optimum (left), and raises it by a "
        r"factor of at most $1 + n^2 \epsilon$ (right).",
        stated_by="expiry-extension-monotone expiry-extension-close",
        steps="expiry-tail-bound best-value-at-most-optimum",
    ),
    "Theorem C.1": Statement(
        r"Estimates within $1 \pm \epsilon$ of Algorithm 1's $f$ cost only a factor "
        r"$1 - O(\epsilon)$.",
        stated_by="sampling-guarantee-original-f",
        steps="sampling-consideration-original-f sampling-selection-given-alive "
        "sampling-well-defined-original-f sampling-factor sampling-loss-original-f",
        cites=("Lemma 3.4",),
        existence=True,
    ),
    "Remark D.1": Statement(
        "Each randomised policy has a deterministic one with the same value.",
        stated_by="deterministic-same-value",
        missing_proof="none given",
        note="This is a slip: the standard result gives at least the same value.",
    ),
    "Proposition D.1": Statement(
        "The intermediate policy, which is greedy whenever the optimal one selects, earns half of "
        "the optimum.",
        stated_by="greedy-intermediate-half",
        steps="greedy-maximum-includes-selected greedy-truncation greedy-row-step",
        limit="A slip in Appendix D lets greedy choose an option twice. This is for the intended "
        "policy, as Section 4 defines it.",
        note=_COUPLED,
    ),
    "Proposition D.2": Statement(
        "Greedy earns at least as much as the intermediate policy.",
        stated_by="greedy-beats-intermediate",
        note=_COUPLED,
        steps="greedy-beats-hybrid-at-t",
    ),
}
