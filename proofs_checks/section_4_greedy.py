"""Greedy under i.i.d. service: Section 4 and Appendix D.

In the hybrids, the greedy choice is the best option that is alive and unselected, which repairs
`greedy-maximum-includes-selected`. Waits are kept, and they run to the optimum's last action.
"""

from dataclasses import replace
from fractions import Fraction

from proofs_checks.common import (
    HALF,
    arbitrary_rule,
    fractions,
    greedy_gets_half,
    optimum_with_waiting,
    printed_optimum,
    service_quantile,
    starts_under,
    stopped_optimum,
)
from proofs_checks.vocabulary import Family, Steps, at_least, claim, equal, guarantee
from reference import coupling, optimum, policies
from reference.coupling import CoupledPath
from reference.model import Instance
from reference.support import fast_routes
from reference.support.rationals import total
from reference.support.work import spend

COUPLED = Family(iid=True, search_service=3)
EPS = {"eps": fractions("1/10 1/2 1/100")}
Paths = dict[CoupledPath, Fraction]


def optimal_paths(instance: Instance) -> Paths:
    return coupling.paths(instance, optimum.solve(instance, idle=True).action)


def start_times(paths: Paths) -> list[int]:
    return sorted({start.time for path in paths for start in path})


def hybrid_value(instance: Instance, paths: Paths, until: int) -> Fraction:
    return total(
        chance * total(coupling.hybrid(instance, path, until)) for path, chance in paths.items()
    )


def boosted(instance: Instance, path: CoupledPath, until: int) -> Fraction:
    """A row of the table in Appendix D: what ALG^until earns up to that time counts twice."""
    earned = zip(path, coupling.hybrid(instance, path, until), strict=True)
    return total(2 * value if start.time <= until else value for start, value in earned)


@claim(
    "greedy-row-step",
    replace(COUPLED, search_options=3, parameters={"policy": range(100)}),
    paper="proof of Proposition D.1",
    kind="step",
)
def greedy_row_step(instance: Instance, policy: int) -> Steps:
    r"""On each coupled sample path, making one more time greedy never lowers the boosted sum.

    Count twice what $ALG^t$ earns up to time $t$. That sum is at least the same for $ALG^{t-1}$.
    This holds from any base policy, so arbitrary ones, which wait often, are tried.
    """
    rule = arbitrary_rule(instance, policy, randomised=False)
    paths = coupling.paths(instance, lambda state: next(iter(rule(state))))
    value = policies.earned(instance, starts_under(instance, rule))
    yield equal(
        hybrid_value(instance, paths, 0), value, sides=("the mean over paths", "the base's value")
    )
    for path in paths:
        for t in (start.time for start in path):
            row, row_before = boosted(instance, path, t), boosted(instance, path, t - 1)
            yield at_least(row, row_before, f"time {t}", sides=("row t", "row t - 1"))


@claim("greedy-hybrid-bound", COUPLED, uses="greedy-row-step", paper="Lemma 4.1", kind="step")
def greedy_hybrid_bound(instance: Instance) -> Steps:
    r"""Twice a hybrid's greedy part, plus the rest of it, covers the optimum.

    Let $ALG^t$ be the optimal policy, made greedy up to time $t$. Twice its value up to $t$, plus
    its value after $t$, is at least $v(OPT)$.
    """
    paths = optimal_paths(instance)
    for t in start_times(paths):
        spend(len(paths))
        value = total(chance * boosted(instance, path, t) for path, chance in paths.items())
        yield at_least(
            value,
            optimum_with_waiting(instance),
            f"t = {t}",
            sides=("the boosted hybrid", "the optimum"),
        )


def printed_hybrid(instance: Instance, path: CoupledPath) -> Fraction:
    """What ALG' earns if each start takes the best unexpired option, which pays only once."""
    chosen = {max(start.alive, key=lambda j: instance.options[j].value) for start in path}
    return total(instance.options[j].value for j in chosen)


@claim(
    "greedy-maximum-includes-selected",
    replace(COUPLED, strict=True),
    expect="false",
    paper="Appendix D, the choice of i*",
    kind="slip",
)
def greedy_maximum_includes_selected(instance: Instance) -> Steps:
    r"""The hybrid that Appendix D builds, exactly as printed, earns half of the optimum.

    At each start of $OPT$, $ALG'$ takes the option $i^*$ of highest value in $R_{t-1}$, the set of
    unexpired options. Then $v(ALG') \geq v(OPT) / 2$.

    Looks right: In Section 1.1, $R_t$ loses an option once it is selected.

    Goes wrong: Appendix D takes its maximum over a set that still holds the selected options. So
    $ALG'$ chooses the best option again and again, and is paid once.

    Repair: Take the maximum over the unexpired options that have not been selected, as Section 4
    does: see `greedy-intermediate-half`.
    """
    paths = optimal_paths(instance)
    value = total(chance * printed_hybrid(instance, path) for path, chance in paths.items())
    sides = ("ALG' as printed", "half of the optimum")
    yield at_least(value, HALF * optimum_with_waiting(instance), sides=sides)


@claim(
    "greedy-intermediate-half",
    COUPLED,
    uses="greedy-row-step greedy-truncation",
    repairs="greedy-maximum-includes-selected",
    paper="Proposition D.1",
    kind="step",
)
def greedy_intermediate_half(instance: Instance) -> Steps:
    r"""The fully greedy hybrid earns half of the optimum, on every coupled path and on average.

    $v(ALG') \geq v(OPT) / 2$, where $ALG'$ is greedy at every time at which $OPT$ starts an option.
    """
    paths = optimal_paths(instance)
    last = start_times(paths)[-1]
    for path in paths:
        greedy = total(coupling.hybrid(instance, path, until=last))
        optimal = total(coupling.hybrid(instance, path, until=0))
        yield at_least(greedy, HALF * optimal, "one path", sides=("ALG'", "half of OPT"))
    value = hybrid_value(instance, paths, last)
    yield from guarantee(
        value, HALF, optimum_with_waiting(instance), ("ALG'", "half of the optimum")
    )


@claim(
    "greedy-beats-intermediate",
    COUPLED,
    repairs="greedy-beats-hybrid-at-t",
    paper="Proposition D.2",
    kind="step",
)
def greedy_beats_intermediate(instance: Instance) -> Steps:
    r"""Greedy earns at least as much as the fully greedy hybrid.

    $v(ALG_{greedy}) \geq v(ALG')$, where the hybrids run to the optimum's last action.
    """
    paths = optimal_paths(instance)
    hybrid = hybrid_value(instance, paths, start_times(paths)[-1])
    yield at_least(fast_routes.greedy_value(instance), hybrid, sides=("greedy", "ALG'"))


@claim(
    "greedy-beats-hybrid-at-t",
    replace(COUPLED, strict=True),
    expect="false",
    paper="Section 4, with ALG' = ALG^T",
    kind="reading",
)
def greedy_beats_hybrid_at_t(instance: Instance) -> Steps:
    r"""Greedy earns at least as much as the hybrid that is greedy up to the longest service.

    Section 4 sets $ALG' = ALG^T$. Read with the $T$ of Section 1.1, it says that
    $v(ALG_{greedy}) \geq v(ALG^T)$.

    Looks right: Section 1.1 uses $T$ both for the longest service and for the last time of a
    decision.

    Goes wrong: The hybrid at the longest service $T$ is not yet greedy. It follows the optimum from
    then on, and so can beat greedy.

    Repair: Let the hybrids run to the optimum's last action, as Appendix D intends.

    Caveat: This reads $T$ as the longest service. Read as the last time of a decision, the step
    holds.
    """
    hybrid = hybrid_value(instance, optimal_paths(instance), instance.longest_service)
    yield at_least(fast_routes.greedy_value(instance), hybrid, sides=("greedy", "ALG^T"))


@claim(
    "greedy-truncation",
    replace(COUPLED, strict=True, parameters=EPS),
    expect="false",
    paper="Appendix D",
    kind="slip",
)
def greedy_truncation(instance: Instance, eps: Fraction) -> Steps:
    r"""Stopping the optimum at a high quantile of one service time keeps 1 - eps of its value.

    Let $T$ be least with $\Pr(S > T) \leq \epsilon / n$. A policy that starts nothing after $T$ can
    earn $(1 - \epsilon) v(OPT)$.

    Looks right: With probability $1 - \epsilon$, no service is longer than $T$.

    Goes wrong: The cut-off $T$ covers one service, but the optimum may need $n$ of them in a row.
    No policy at all that stops at $T$ keeps the value.

    Repair: Stop at $nT$. For a policy that waits, no cut is needed: each sample path has at most
    $n$ starts, so the hybrids settle on each path.
    """
    last = service_quantile(instance, eps / len(instance))
    worthless_after = (replace(o, value_from=((last + 1, Fraction(0)),)) for o in instance.options)
    sides = ("the best policy that stops at T", "(1 - eps) of the optimum")
    yield at_least(
        optimum_with_waiting(Instance(worthless_after)),
        (1 - eps) * printed_optimum(instance),
        f"T = {last}",
        sides=sides,
    )


@claim(
    "greedy-truncation-repaired",
    Family(iid=True, parameters=EPS),
    repairs="greedy-truncation",
    paper="Appendix D, repaired",
    kind="step",
)
def greedy_truncation_repaired(instance: Instance, eps: Fraction) -> Steps:
    r"""Stopping the recursion's policy at nT loses at most eps of the optimum.

    With $T$ as before, the loss is at most $\epsilon$ times the optimum over policies that may
    wait.

    Argument: A policy that never idles starts something after $nT$ only if a service exceeded $T$,
    which has probability at most $\epsilon$. What it earns from then on, a policy that waits could
    earn too.
    """
    last = len(instance) * service_quantile(instance, eps / len(instance))
    kept = printed_optimum(instance) - eps * optimum_with_waiting(instance)
    sides = ("the stopped policy", "the optimum, less eps of it")
    yield at_least(stopped_optimum(instance, last), kept, f"nT = {last}", sides=sides)


@claim(
    "greedy-iid-half",
    Family(iid=True),
    uses="greedy-hybrid-bound greedy-maximum-includes-selected greedy-intermediate-half "
    "greedy-beats-intermediate",
    ratio="greedy/optimum_idle",
    paper="Theorem 1.2",
    formal="greedy_iid_half",
)
def greedy_iid_half(instance: Instance) -> Steps:
    """With i.i.d. service times, greedy earns at least half of the optimum.

    Greedy starts the available option of highest value. The optimum may wait.
    """
    yield from greedy_gets_half(instance, optimum_with_waiting(instance))
