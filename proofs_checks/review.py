"""What we say of the paper as a whole. Each sentence names the verdicts that it rests on."""

from proofs_checks.review_points import POINTS
from ssx_verify.claims.paper import Review, Sentence

_MAIN = tuple(f"Theorem {number}" for number in ("1.1", "1.2", "1.3", "1.4", "1.5", "3.1", "3.2"))
_FALSE = ("Theorem 3.9", "Theorem 3.10", "Claim 3.3", "Proposition B.2", "Remark D.1")
_FAULTY_STEPS = ("considered-independent", "sampling-guarantee-original-f", "knapsack-guarantee")
_REPAIRS = ("key-lemma-repaired", "sampled-guarantee", "deadline-guarantee", "knapsack-theorem")

BOTTOM_LINE = (
    Sentence(
        "The main results are true: Coq checked proofs of Theorems 1.1 to 1.5, 3.1 and 3.2. "
        "Running times are unchecked: LP solving is cited, for $T$ polynomial in $n$.",
        proved=_MAIN,
        otherwise=Sentence(
            "The main results, Theorems 1.1 to 1.5, 3.1 and 3.2, have no counterexample. Their "
            "ratios have proofs in Coq, which this run did not check; `--proofs` does.",
            in_coq=_MAIN,
        ),
    ),
    Sentence(
        "False as printed: Theorems 3.9 and 3.10, Claim 3.3(1), half of Proposition B.2 and, by a "
        "slip, Remark D.1.",
        false=_FALSE,
    ),
    Sentence(
        "Theorem C.1 is not settled: the algorithm in its proof fails.",
        false=["sampling-guarantee-original-f"],
    ),
    Sentence(
        "The authors should repair the proof of Theorem 1.1, rank options by expected reward under "
        "deadlines, and use another algorithm under a knapsack.",
        holds=_REPAIRS,
        false=_FAULTY_STEPS,
    ),
)

_SUMMARY = (
    Sentence(
        "A decision-maker (DM) evaluates options one at a time, for random lengths of time, while "
        "the others may expire. The paper bounds every online policy by a linear program (LP), and "
        "rounds the LP to earn $0.316$ of the optimum. It shows that greedy earns $1/2$ if "
        "evaluation times are i.i.d., and adds deadlines and a knapsack."
    ),
    Sentence(
        "The model is natural, and the LP is its main asset: it is small, and supports more than "
        "the paper draws from it. The analysis of greedy is neat, and tight. That of the "
        "rounding is the weak part.",
        holds=("Theorem 3.1", "Theorem 1.2", "Example 1.1", "attenuated-exactly-half"),
        false=_FAULTY_STEPS,
    ),
    Sentence(
        "The main results, Theorems 1.1 to 1.5, 3.1 and 3.2, are true. We proved them in the proof "
        "assistant Coq, apart from the running times. For those we cite that an LP is solved in "
        "polynomial time, and assume that the longest evaluation time $T$ is polynomial in $n$.",
        proved=_MAIN,
        otherwise=Sentence(
            "We found no counterexample to the main results, Theorems 1.1 to 1.5, 3.1 and 3.2. "
            "Their ratios, and the fixes of our major points, have proofs in the proof assistant "
            "Coq, which we did not recheck for this report.",
            in_coq=(*_MAIN, *_REPAIRS),
        ),
    ),
    Sentence(
        "But the printed proof of Theorem 1.1 has five faulty steps, three of them major. Theorems "
        "3.9 and 3.10, Claim 3.3(1), half of Proposition B.2 and Remark D.1 are false. Our proofs "
        "of Theorems 1.4 and 1.5 use another algorithm. Our counterexamples are exact, and their "
        "LP solutions unique unless we say more.",
        false=(*_FALSE, *_FAULTY_STEPS),
        holds=("knapsack-theorem", "cardinality-theorem"),
    ),
)

_RECOMMENDATION = Sentence(
    "Major revision. The results deserve publication, and every fault in a proof has a fix. But "
    "the proofs cannot appear as they stand, and the knapsack extension must be rewritten. We have "
    "not judged novelty against the literature.",
    holds=(*_MAIN, *_REPAIRS),
    false=(*_FALSE, *_FAULTY_STEPS),
)

_IMPROVEMENTS = (
    Sentence(
        "Exactly one half. At each time go through the options in order. If the DM is free and "
        "$j$ is available, an event of probability $g_{j,t}$, select $j$ with probability "
        r"$x_{j,t}/(2g_{j,t})$. A union bound gives $g_{j,t} \geq x_{j,t}/2$. So this earns "
        "exactly half of the LP, with a shorter proof. It also gives one half in two cases that "
        "Section 6 leaves open: several DMs, and independent arrivals.",
        holds=("attenuated-exactly-half", "attenuated-several-dms", "independent-arrivals"),
    ),
    Sentence(
        "The gap is tight. On the options $(1, 1, L + 1)$ and $(1, L, 2)$, the optimum is 1 "
        "and the LP is $2 - 1/L$. So no policy can promise more than half of the LP. This "
        "strengthens Lemma 3.7.",
        holds=["lp-gap-half"],
    ),
    Sentence(
        r"Algorithm 1 earns 0.36. The union bound on $f$ has room to spare early in an "
        r"option's life. Averaging it over time gives the ratio $1/(4 \ln 2)$.",
        holds=["algorithm1-better-guarantee"],
    ),
    Sentence(
        "No sampling. With no knapsack, the priced policy above earns $1/3$ of the LP. "
        "It proves Theorem 1.1 with no estimates, so Appendix C could go.",
        holds=("priced-earns-a-third", "priced-theorem"),
        false=["knapsack-guarantee"],  # that point defines the policy
    ),
)

REVIEW = Review(_SUMMARY, [_RECOMMENDATION], POINTS, _IMPROVEMENTS)
