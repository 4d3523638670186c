"""Section 6: release times, and several decision-makers."""

from proofs_checks.common import (
    algorithm1_guarantee,
    lp_bounds_optimum,
)
from reference.model import Starts
from ssx_verify.claims import Family, Steps, claim
from ssx_verify.model.instance import Instance


@claim(
    "release-times",
    Family(releases=True, x="optimal"),
    uses="lp-upper-bound algorithm1-guarantee",
    paper="Section 6",
    formal="release_times",
)
def release_times(instance: Instance, x: Starts) -> Steps:
    """Theorems 3.1 and 3.2 carry over to deterministic release times.

    The LP has variables for an option only from its release time on, and its horizon is $nT$ past
    the last release.
    """
    yield from lp_bounds_optimum(instance)
    yield from algorithm1_guarantee(instance, x)


@claim(
    "multi-dm-upper-bound",
    Family(decision_makers=3),
    uses="lp-upper-bound",
    paper="Section 6",
    formal="multi_dm_upper_bound",
)
def multi_dm_upper_bound(instance: Instance) -> Steps:
    """With several decision-makers, the LP still bounds the optimum.

    Section 6 gives each DM its own copy of the constraint for each time. The DMs are identical, so
    these copies add up to one constraint whose right side is the number of DMs.
    """
    yield from lp_bounds_optimum(instance)
