"""The paper's numbered statements, and the claims that test each. What they say is in our words.

Mathematics stands between dollar signs, as in a claim's docstring.
"""

from dataclasses import dataclass


@dataclass(frozen=True)
class Statement:
    """Ids are separated by spaces. The repairs are the claims whose `repairs` names one of them."""

    paper: str  # the name and number that LaTeX prints
    says: str
    stated_by: str  # the claims that together state it
    steps: str = ""  # the claims that are steps of its own printed proof, or readings of it
    cites: tuple[str, ...] = ()  # the statements that its printed proof relies on
    main: bool = False
    has_proof: bool = True  # whether the paper argues for it at all
    unargued: str = ""  # a part for which it gives no proof
    # It says that something exists, and the claims try one candidate. So they cannot refute it.
    existence: bool = False
    untested: str = ""  # a part of it that no claim states, so that no run proves all of it
    note: str = ""  # how the claims read it, where that matters

    @property
    def own_claims(self) -> list[str]:
        return f"{self.stated_by} {self.steps}".split()

    @property
    def all_cited(self) -> list["Statement"]:
        """Whatever its proof cites, at any depth."""
        cited = (STATEMENTS[paper] for paper in self.cites)
        return list(dict.fromkeys(s for first in cited for s in (first, *first.all_cited)))

    @property
    def all_claims(self) -> list[str]:
        return list(dict.fromkeys(id for s in (self, *self.all_cited) for id in s.own_claims))


_RUNNING_TIME = "the polynomial running time"
_OUR_CAPACITY = "capacity-guarantee-constant capacity-guarantee-scaled capacity-guarantee-exponents"

_IN_ORDER = (
    Statement(
        "Remark 1.1",
        "The results extend to random values, and to values that depend on the starting time.",
        stated_by="uncertain-values time-varying-values",
        steps="time-varying-values-printed-horizon",
        has_proof=False,
    ),
    Statement(
        "Theorem 1.1",
        r"Some polynomial-time algorithm earns $0.316 - \epsilon$ of the optimum.",
        stated_by="sampling-simulation sampling-guarantee",
        steps="guarantee-constant",
        cites=("Theorem 3.2", "Remark 3.1"),
        main=True,
        existence=True,
        untested=_RUNNING_TIME,
    ),
    Statement(
        "Theorem 1.2",
        "With i.i.d. evaluation times, a polynomial-time algorithm (greedy) earns half of the "
        "optimum.",
        stated_by="greedy-iid-half",
        cites=("Lemma 4.1", "Proposition D.1", "Proposition D.2"),
        main=True,
        existence=True,
    ),
    Statement(
        "Example 1.1",
        "Greedy can earn as little as half of the optimum, in the limit.",
        stated_by="greedy-iid-tight greedy-iid-tight-limit",
    ),
    Statement(
        "Example 1.2",
        "Without i.i.d. evaluation times, greedy by value can lose a factor $n$.",
        stated_by="greedy-by-value-example",
        steps="greedy-examples-limit",
    ),
    Statement(
        "Example 1.3",
        "Greedy by value per unit of evaluation time can lose any factor.",
        stated_by="greedy-by-ratio-example",
        steps="greedy-examples-limit",
    ),
    Statement(
        "Theorem 1.3",
        r"With deadlines, some polynomial-time algorithm earns $0.316 - \epsilon$ of the optimum, "
        "and half of it if evaluation times are i.i.d.",
        stated_by="deadline-guarantee deadline-greedy-iid",
        steps="deadline-greedy-raw-ranking",
        cites=("Theorem 3.9", "Remark 3.1"),
        main=True,
        existence=True,
        untested=_RUNNING_TIME,
        unargued="the i.i.d. half",
        note="It holds for algorithms that rank options by expected reward, not by value.",
    ),
    Statement(
        "Theorem 1.4",
        r"Under a knapsack, some polynomial-time algorithm earns $0.316 - \epsilon$ of the "
        "optimum, less a share that is exponentially small in $W^2 / (n w_{max}^2)$.",
        stated_by=_OUR_CAPACITY,
        steps="knapsack-guarantee",
        cites=("Theorem 3.10", "Remark 3.1"),
        main=True,
        existence=True,
        untested=_RUNNING_TIME,
    ),
    Statement(
        "Theorem 1.5",
        "With at most $k$ selections, the same holds with $k$ as the exponent; and half of the "
        "optimum is within reach if evaluation times are i.i.d.",
        stated_by=f"{_OUR_CAPACITY} cardinality-greedy-iid",
        steps="cardinality-guarantee",
        main=True,
        has_proof=False,
        existence=True,
        untested=_RUNNING_TIME,
    ),
    Statement(
        "Theorem 3.1",
        "No online policy earns more than the LP.",
        stated_by="lp-upper-bound",
        steps="later-survival-irrelevant policy-marginals-feasible lp-horizon-suffices",
        main=True,
    ),
    Statement(
        "Theorem 3.2",
        "Given the exact $f$, Algorithm 1 earns $(1 - 1/e)/2$ of the optimum.",
        stated_by="algorithm1-guarantee",
        steps="lp-solution-feasible f-union-bound algorithm1-well-defined",
        cites=("Theorem 3.1", "Claim 3.3", "Lemma 3.4"),
        main=True,
    ),
    Statement(
        "Remark 3.1",
        "Polynomially many samples estimate $f$ well enough for the analysis of Algorithm 1.",
        stated_by="sampling-sample-size-repaired sampling-guarantee",
        steps="sampling-factor sampling-consideration sampling-selection-given-alive "
        "sampling-well-defined sampling-small-x-relative sampling-chernoff sampling-sample-size "
        "sampling-success-factor",
        cites=("Theorem 3.2",),
        existence=True,
    ),
    Statement(
        "Claim 3.3",
        "Given that option $j$ is still available later, (1) another option is selected with "
        "probability at most $x/2$, and (2) $j$ is considered with probability at most $x/(2p)$.",
        stated_by="selection-given-alive consideration-given-alive",
        steps="consideration-probability survivor-only-hinders",
    ),
    Statement(
        "Lemma 3.4",
        "At each time, Algorithm 1 earns $(1 - 1/e)/2$ of what the LP earns then.",
        stated_by="key-lemma",
        steps="best-considered-selected considered-independent alive-independent-of-free "
        "alpha-formula telescoping-sum one-plus-x-at-most-exp saturation-decreasing "
        "key-lemma-last-display",
        cites=("Claim 3.5",),
    ),
    Statement(
        "Claim 3.5",
        "Under Algorithm 1, the decision-maker is free at each time with probability at least 1/2.",
        stated_by="free-half-the-time",
        steps="consideration-probability",
    ),
    Statement(
        "Lemma 3.6",
        r"Algorithm 1 can earn as little as $1 - 1/\sqrt{e}$ of the LP, in the limit.",
        stated_by="algorithm1-tight-example algorithm1-tight-limit",
        existence=True,
        note="It needs the proof's $x$: on an optimal vertex, Algorithm 1 earns 1/2.",
    ),
    Statement(
        "Lemma 3.7",
        "The optimum can be as little as $1 - 1/e$ of the LP, in the limit.",
        stated_by="lp-gap-example lp-gap-limit",
        existence=True,
    ),
    Statement(
        "Theorem 3.8",
        "With deadlines too, no online policy earns more than the LP.",
        stated_by="deadline-lp-upper-bound",
        steps="deadline-reward",
        cites=("Theorem 3.1",),
        note="The paper omits the proof, as similar to that of Theorem 3.1.",
    ),
    Statement(
        "Theorem 3.9",
        "With deadlines, Algorithm 1 earns $(1 - 1/e)/2$ of the optimum.",
        stated_by="deadline-guarantee-raw-ranking",
        steps="deadline-step-raw-ranking",
        cites=("Theorem 3.8", "Theorem 3.2"),
    ),
    Statement(
        "Theorem 3.10",
        "Under a knapsack, Algorithm 1 earns $(1 - 1/e)/2$ of the optimum, less a share that is "
        "exponentially small in $W^2 / (n w_{max})$.",
        stated_by="knapsack-guarantee-as-printed",
        steps="knapsack-lp-upper-bound knapsack-expected-weight knapsack-failure-probability",
        cites=("Theorem 3.2",),
    ),
    Statement(
        "Lemma 4.1",
        "Make the optimal policy greedy up to time $t$. Twice its value up to then, plus its value "
        "afterwards, is at least the optimum.",
        stated_by="greedy-hybrid-bound",
        steps="greedy-row-step",
    ),
    Statement(
        "Example A.1",
        "Knowing the future can be worth a factor of order $n$.",
        stated_by="clairvoyant-gap clairvoyant-gap-limit",
    ),
    Statement(
        "Proposition B.1",
        r"Some policy that stops at a finite time earns $1 - \epsilon$ of the optimum.",
        stated_by="bounded-service",
        steps="bounded-service-event best-value-at-most-optimum",
        existence=True,
    ),
    Statement(
        "Proposition B.2",
        "A small chance of expiring later never lowers the optimum (left), and raises it by a "
        r"factor of at most $1 + n^2 \epsilon$ (right).",
        stated_by="expiry-extension-monotone expiry-extension-close",
        steps="expiry-tail-bound best-value-at-most-optimum",
    ),
    Statement(
        "Theorem C.1",
        r"Estimates within $1 \pm \epsilon$ of Algorithm 1's $f$ cost only a factor "
        r"$1 - O(\epsilon)$.",
        stated_by="sampling-guarantee-original-f",
        steps="sampling-consideration-original-f sampling-selection-given-alive "
        "sampling-well-defined-original-f sampling-factor sampling-loss-original-f",
        cites=("Lemma 3.4",),
        existence=True,
    ),
    Statement(
        "Remark D.1",
        "A randomised policy earns no more than the best deterministic one.",
        stated_by="recursion-with-waiting",
        has_proof=False,
        note="The paper cites this as a standard result.",
    ),
    Statement(
        "Proposition D.1",
        "The intermediate policy, which is greedy whenever the optimal one selects, earns half of "
        "the optimum.",
        stated_by="greedy-intermediate-half",
        steps="greedy-maximum-includes-selected greedy-truncation greedy-row-step",
        note="We take the greedy choice among the options not yet selected, as Section 4 does.",
    ),
    Statement(
        "Proposition D.2",
        "Greedy earns at least as much as the intermediate policy.",
        stated_by="greedy-beats-intermediate",
        steps="greedy-beats-hybrid-at-t",
    ),
)

STATEMENTS = {statement.paper: statement for statement in _IN_ORDER}
