"""The paper, as the tool sees it. A new claim needs no entry here; a new file does."""

from pathlib import Path

from proofs_checks.numbered_statements import STATEMENTS
from proofs_checks.review import BOTTOM_LINE, REVIEW
from ssx_verify.claims.paper import Paper

_FILES = {
    "The model": ("section_1_1_model",),
    "The main theorems, from end to end": ("section_1_2_main_theorems",),
    "Where greedy does badly": ("section_1_2_greedy_examples",),
    "The LP as an upper bound": ("section_3_1_lp",),
    "Algorithm 1": ("section_3_2_algorithm", "section_3_2_key_lemma", "section_3_2_inequalities"),
    "Tight examples": ("section_3_3_limitations",),
    "Deadlines": ("section_3_4_deadlines",),
    "Knapsack and cardinality": ("section_3_4_capacity", "section_3_4_capacity_limits"),
    "Greedy under i.i.d. service": ("section_4_greedy",),
    "The experiments": ("section_5_tables",),
    "Further extensions": ("section_6_extensions",),
    "Hardness and reductions": ("appendix_a_hardness", "appendix_b_reductions"),
    "Estimating f": (
        "appendix_c_estimates",
        "appendix_c_no_constant",
        "appendix_c_sampling",
        "appendix_c_own_f",
    ),
    "Beyond the paper": (
        "our_attenuated_policy",
        "our_priced_policy",
        "our_algorithm1_ratio",
        "our_capacity_guarantees",
        "our_heuristic_counterexamples",
    ),
}

PAPER = Paper(
    "Sequential Selection with Expirations",
    authors="Xu, Ghuge and Perez-Salazar (arXiv:2406.15691)",
    statements=STATEMENTS,
    bottom_line=BOTTOM_LINE,
    review=REVIEW,
    parts={title: [f"proofs_checks.{name}" for name in names] for title, names in _FILES.items()},
    witnesses=Path(__file__).with_name("witnesses"),
    proofs=Path(__file__).with_name("formal"),
    typeset=True,
    search_share=1 / 5,
)
