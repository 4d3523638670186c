"""Section 6: release times, and several decision-makers."""

import ssx_verify as ssx
from proofs_checks.common import HALF, algorithm1_guarantee, lp_bounds_optimum
from reference.model import Starts
from ssx_verify import Family, Instance, Option, claim
from ssx_verify.claims import Steps, guarantee
from ssx_verify.model.distribution import Distribution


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


def as_arrivals(instance: Instance) -> Instance:
    """Whatever would expire before its release expires just then, so nobody can tell sooner."""

    def arrival(option: Option) -> Option:
        expiry, release = option.expiry, option.release
        if expiry.tail(release - 1) == 1:
            return option
        later = tuple((t, mass) for t, mass in expiry.table if t > release)
        table = ((release, 1 - expiry.tail(release)), *later)
        return option.replace(expiry=Distribution(table, expiry.hazard))

    return instance.replace(options=[arrival(option) for option in instance.options])


@claim(
    "independent-arrivals",
    Family(releases=True, x="optimal", make=as_arrivals),
    uses="release-times attenuated-exactly-half",
    paper="Section 6, beyond the paper",
    ours=True,
    formal="independent_arrivals",
)
def independent_arrivals(instance: Instance, x: Starts) -> Steps:
    """If options arrive independently, our attenuated policy earns half of the optimum.

    Section 6 leaves open the model in which an option of type $k$ arrives at time $t$ with
    probability $q_{t,k}$. Write each possible arrival as an option that is released at $t$, expires
    just then with probability $1 - q_{t,k}$, and cannot expire sooner. On any optimal $x$ of that
    instance, the attenuated policy earns at least half of what any policy earns.

    Caveat: The arrivals must be independent, also within one time. This says nothing of arrivals in
    random order.

    Note: No option may expire before its release. The DM sees an expiration when it happens, so it
    would learn ahead of time which options will not come. Nothing expires at time 1, so count the
    arrivals' times from 2.
    """
    sides = ("the attenuated policy", "half of the optimum")
    yield from guarantee(ssx.attenuated(instance, x), HALF, ssx.optimum(instance, idle=True), sides)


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
