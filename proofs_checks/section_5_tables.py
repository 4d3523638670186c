"""What can be said exactly of Section 5. `ssx-verify reproduce` reruns the experiments."""

from itertools import combinations

import ssx_verify as ssx
from proofs_checks import explanations
from proofs_checks.common import HALF
from proofs_checks.section_3_2_algorithm import FEASIBLE
from reference.model import Starts
from ssx_verify import Instance, at_least, at_most, claim
from ssx_verify.claims import DECIDED, Steps
from ssx_verify.compute.literal import earned
from ssx_verify.experiments.printed_tables import POLICIES, TABLES
from ssx_verify.model.listening import explained

MEAN, VARIANCE = 0, 1  # the two figures of a cell
REPEATED = {("VR1-200", "VR1-16"), ("VR1-600", "VR1-25")}


@claim(
    "algorithm1-at-most-half",
    FEASIBLE,
    uses="consideration-probability",
    paper="Eq. (1) against Section 5",
    kind="step",
    formal="algorithm1_at_most_half",
)
def algorithm1_at_most_half(instance: Instance, x: Starts) -> Steps:
    """Algorithm 1 never earns more than half of the LP, and nor does SimAlg with the same
    probabilities.

    SimAlg, the version in Section 5, may consider an option again. With exact $f_{j,t}$ it still
    selects $j$ at $t$ with probability at most $x_{j,t} / 2$.

    Note: The tables give SimAlg up to 0.867 of the LP. So the experiments cannot have used the
    printed probability $x_{j,t} / (2 p_j(t) f_{j,t})$. `ssx-verify reproduce` runs SimAlg with the
    factor $1/2$ and without it.
    """
    half = HALF * earned(instance, x)
    yield at_most(ssx.algorithm1(instance, x), half, sides=("Algorithm 1", "half of the LP"))
    simalg = ssx.value(instance, "simalg_half", x=x)
    yield at_most(simalg, half, sides=("SimAlg", "half of the LP"))


@explained(explanations.differing_figures)
def differing_figures(first: tuple[int, str], second: tuple[int, str]) -> int:
    """Of two rows, each given by its table's number and its name."""
    row, other = (TABLES[number][name] for number, name in (first, second))
    return sum(row[p][k] != other[p][k] for p in POLICIES for k in (MEAN, VARIANCE))


def rows_differ(leave_out: set[tuple[str, str]]) -> Steps:
    rows = [(number, name) for number, table in TABLES.items() for name in table]
    for (table, name), (other_table, other_name) in combinations(rows, 2):
        if (table, other_table) != (2, 3) or (name, other_name) not in leave_out:
            differing = differing_figures((table, name), (other_table, other_name))
            where = f"Table {table}'s {name} and Table {other_table}'s {other_name}"
            yield at_least(differing, 1, where, sides=("the number of figures that differ", "one"))


@claim("tables-rows-distinct", DECIDED, expect="false", paper="Tables 2 and 3", kind="slip")
def tables_rows_distinct() -> Steps:
    """Different experiments have different rows in the tables.

    Tables 1 to 4 report a separate experiment in each row, so no two rows should agree in all five
    means and all five variances.

    Looks right: Each row averages its own random runs, under its own constraint.

    Goes wrong: Table 3's rows VR1-16 and VR1-25 duplicate Table 2's VR1-200 and VR1-600. They
    report different experiments, so a copying slip is the likely cause.

    Repair: Recompute the rows VR1-16 and VR1-25 of Table 3.
    """
    yield from rows_differ(set())


@claim(
    "tables-other-rows-distinct",
    DECIDED,
    repairs="tables-rows-distinct",
    paper="Tables 1 to 4",
    kind="step",
)
def tables_other_rows_distinct() -> Steps:
    """Apart from the two rows that Table 3 repeats from Table 2, all rows of the tables differ."""
    yield from rows_differ(REPEATED)
