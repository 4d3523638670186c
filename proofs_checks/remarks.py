"""What a referee would point out in the paper, though there is nothing to compute."""

from typing import NamedTuple


class Remark(NamedTuple):
    paper: str  # where it stands
    text: str  # marked up like a claim's docstring
    about: str  # a report shows the remark if it judges this claim


REMARKS = (
    Remark(
        "Theorem 1.1 against Appendix A",
        '"Polynomial time" needs $T$ to be polynomial in $n$. Section 3.1 says so, and Theorem 1.1 '
        "does not. The hardness of Appendix A needs a large $T$, since a knapsack with small sizes "
        "is easy. So the paper does not show hardness where its algorithm is polynomial.",
        about="sampling-simulation",
    ),
    Remark(
        "The abstract against Section 1.1",
        "The abstract pays for an option only if its evaluation finishes before it expires. The "
        "model pays if it starts before then, since a selected option cannot expire. The proofs, "
        "and every check here, follow the model.",
        about="lp-upper-bound",
    ),
)
