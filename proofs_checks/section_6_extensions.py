"""Section 6: release times, and several decision-makers."""

from proofs_checks.common import (
    algorithm1_guarantee,
    lp_bounds_optimum,
)
from proofs_checks.vocabulary import Family, Steps, claim
from reference.model import Instance, Starts


@claim(
    "release-times",
    Family(releases=True, x="optimal", search_service=4),
    uses="lp-upper-bound algorithm1-guarantee",
    paper="Section 6",
    formal="release_times",
)
def release_times(instance: Instance, x: Starts) -> Steps:
    """The bound and the guarantee carry over to sure release times.

    The LP has variables only from each release on, and its horizon is $nT$ past the last release.
    """
    yield from lp_bounds_optimum(instance)
    yield from algorithm1_guarantee(instance, x)


@claim(
    "multi-dm-upper-bound",
    Family(decision_makers=3, search_service=3),
    uses="lp-upper-bound",
    paper="Section 6",
    formal="multi_dm_upper_bound",
)
def multi_dm_upper_bound(instance: Instance) -> Steps:
    """With several decision-makers, the LP still bounds the optimum.

    Each DM has its own load rows. The DMs are alike, so the rows of one time add up to a single
    row whose bound is their number.
    """
    yield from lp_bounds_optimum(instance)
