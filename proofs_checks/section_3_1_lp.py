"""Section 3.1: the LP as an upper bound."""

import ssx_verify as ssx
from proofs_checks.common import (
    arbitrary_rule,
    lp_bounds_optimum,
    optimal_rule,
    place,
    starts_under,
    with_option,
)
from reference import lp
from reference.model import Starts
from ssx_verify import Family, Instance, at_most, claim, equal
from ssx_verify.claims import Steps
from ssx_verify.compute import literal
from ssx_verify.compute.literal import earned

ANY_POLICY = Family(parameters={"policy": range(100)})


@claim(
    "lp-upper-bound",
    uses="policy-marginals-feasible lp-horizon-suffices",
    ratio="optimum_idle/lp",
    paper="Theorem 3.1",
    formal="lp_upper_bound",
)
def lp_upper_bound(instance: Instance) -> Steps:
    """No online policy earns more than the value of the LP.

    The optimum over all online policies, including those that wait, is at most the value of the
    time-indexed LP with horizon $nT$.
    """
    yield from lp_bounds_optimum(instance)


@claim(
    "later-survival-irrelevant",
    ANY_POLICY,
    paper="proof of Theorem 3.1",
    kind="step",
    formal="later_survival_irrelevant",
)
def later_survival_irrelevant(instance: Instance, policy: int) -> Steps:
    r"""A policy's decision at time $\tau$ does not depend on how long after $\tau$ an option
    expires.

    For any policy and $\tau \leq t$: $\Pr(Y_{j,\tau} \mid E_j > t) = x_{j,\tau} / p_j(\tau)$. Here
    $Y_{j,\tau}$ is the event that the policy selects $j$ at $\tau$, and $x_{j,\tau}$ is its
    probability.
    """
    rule = arbitrary_rule(instance, policy)
    j = policy % len(instance)  # the seed of the policy picks the option too
    x = starts_under(instance, rule)
    if times := [t for i, t in x if i == j]:
        lasting = with_option(instance, j, expiry=max(times) + 1)
        conditioned = starts_under(lasting, rule, last_start=max(times))
        for t in times:
            yield equal(
                conditioned[j, t],
                x[j, t] / instance.options[j].survival(t),
                place(instance, j, t),
                sides=("Pr(selected, given available later)", "x/p"),
            )


def rows_hold(instance: Instance, x: Starts, times: set[int]) -> Steps:
    """Each option's row, and the load row at each of these times."""
    for j in range(len(instance)):
        where = f"option {instance.name(j)}"
        yield at_most(lp.usage(instance, x, j), 1, where, sides=("the sum of x/p", "its bound"))
    for t in sorted(times):
        yield at_most(
            lp.load(instance, x, t), 1, f"time {t}", sides=("the LP's time constraint", "its bound")
        )


@claim(
    "policy-marginals-feasible",
    ANY_POLICY,
    uses="later-survival-irrelevant",
    paper="proof of Theorem 3.1",
    kind="step",
    formal="policy_marginals_feasible",
)
def policy_marginals_feasible(instance: Instance, policy: int) -> Steps:
    r"""The selection probabilities of any policy satisfy the LP's constraints.

    Let $x_{j,t}$ be the probability that a policy selects $j$ at $t$. Then
    $\sum_t x_{j,t} / p_j(t) \leq 1$ for each $j$, and
    $\sum_{\tau \leq t} \sum_j \bar F_j(t - \tau) x_{j,\tau} \leq 1$ for each $t$. For the optimal
    policy, the LP's objective at $x$ equals the optimum.
    """
    arbitrary = starts_under(instance, arbitrary_rule(instance, policy))
    optimal = starts_under(instance, optimal_rule(instance, idle=True))
    for x in (arbitrary, optimal):
        yield from rows_hold(instance, x, {t for _, t in x})
    sides = ("the objective", "the optimum")
    yield equal(earned(instance, optimal), ssx.optimum(instance, idle=True), sides=sides)


@claim(
    "lp-solution-feasible",
    Family(deadlines="some", releases=True, capacity="knapsack"),
    paper="Sections 3.1, 3.4 and 6",
    kind="step",
)
def lp_solution_feasible(instance: Instance) -> Steps:
    """The $x$ that our LP solver returns satisfies each constraint as the paper writes it.

    The proofs use the LP's constraint at every time, also with deadlines, release times and a
    knapsack. Our solver is given a shorter list of constraints, so this check recomputes the
    paper's one by one.
    """
    x = ssx.lp(instance).x
    yield from rows_hold(instance, x, {t + later for _, t in x for later in (0, 1)})
    yield at_most(lp.weight(instance, x), instance.capacity or 0, sides=("the weight", "W"))


@claim(
    "lp-horizon-suffices",
    paper="Section 3.1",
    kind="step",
    formal="lp_horizon_suffices",
)
def lp_horizon_suffices(instance: Instance) -> Steps:
    """Extending the LP's time horizon past $nT$ does not raise its value.

    Theorem 3.1 needs this, since a policy that waits can gain by selecting an option after $nT$.
    The paper's reason for the horizon, that no evaluation is longer than $T$, covers only policies
    that never wait.
    """
    longer = lp.horizon(instance) + instance.settles_at + instance.longest_service
    sides = (f"the LP with horizon {longer}", "the LP with horizon nT")
    yield equal(literal.lp(instance, longer).value, ssx.lp(instance).value, sides=sides)
