"""What a referee would point out in the paper, though it needs no counterexample."""

from typing import NamedTuple


class Remark(NamedTuple):
    paper: str  # where it stands
    text: str  # marked up like a claim's docstring
    about: str  # a report shows the remark if this claim holds in its run
    change: str  # what the authors should do, in a line
    major: bool = False
    statement: str = ""  # the numbered statement that must change, if any
    criticism: bool = True  # the review leaves out what is none


REMARKS = (
    Remark(
        "Theorem 1.5",
        "At unit weights Theorem 1.4 has the exponent $k^2/n$, not $k$, so this is no special "
        "case of it. The paper gives neither half of this theorem a proof.",
        about="cardinality-greedy-iid",
        change="Add a proof, for an algorithm that scales $x$ down. For i.i.d. evaluation times, "
        "the proof of Theorem 1.2 carries over.",
        major=True,
        statement="Theorem 1.5",
    ),
    Remark(
        "Section 5",
        "The tables give SimAlg up to 0.867 of the LP. With the printed probabilities and the "
        "exact $f$, Eq. (1) holds it to 1/2, even if it may reconsider an option.",
        about="algorithm1-at-most-half",
        change="Say which probabilities the experiments used.",
        major=True,
    ),
    Remark(
        "Theorem 1.1",
        '"Polynomial time" needs $T$ to be polynomial in $n$, as Section 3.1 says and the theorem '
        "does not. Appendix A shows no hardness there, since a knapsack with small sizes is easy.",
        about="sampling-simulation",
        change="Assume that $T$ is polynomial in $n$.",
        statement="Theorem 1.1",
    ),
    Remark(
        "Section 3.1",
        "The LP ends at time $nT$, and a policy that waits can select an option later. A longer "
        "horizon does not raise the LP, but the paper does not say why.",
        about="lp-horizon-suffices",
        change="Justify the horizon $nT$: moving $x$ earlier, where there is room, loses nothing.",
        statement="Theorem 3.1",
        criticism=False,
    ),
    Remark(
        "The abstract",
        "The abstract requires an evaluation to finish before the option expires. The model and "
        "the proofs require only that it starts before then.",
        about="lp-upper-bound",
        change="Make the abstract agree with the model.",
    ),
)
