"""Greedy under i.i.d. service: Section 4 and Appendix D.

In the hybrids, the greedy choice is the best option that is alive and unselected, which repairs
`greedy-maximum-includes-selected`. Waits are kept, and they run to the optimum's last action.
"""

from dataclasses import replace
from fractions import Fraction

import ssx_verify as ssx
from proofs_checks import explanations
from proofs_checks.common import (
    HALF,
    arbitrary_rule,
    best_until,
    fractions,
    greedy_gets_half,
    service_quantile,
    starts_under,
    stopped_optimum,
)
from reference import coupling
from reference.coupling import CoupledPath
from reference.distribution import total
from reference.work import spend
from ssx_verify import Family, Instance, at_least, claim, equal
from ssx_verify.claims import Steps, guarantee
from ssx_verify.compute import literal
from ssx_verify.compute.literal import earned
from ssx_verify.model.listening import explained

COUPLED = Family(iid=True)
EPS = {"eps": fractions("1/10 1/2 1/100")}
Paths = dict[CoupledPath, Fraction]


def optimal_paths(instance: Instance) -> Paths:
    return literal.coupled_paths(instance, literal.solve(instance, idle=True).action)


def start_times(paths: Paths) -> list[int]:
    return sorted({start.time for path in paths for start in path})


@explained(explanations.hybrid)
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
    replace(COUPLED, parameters={"policy": range(100)}),
    paper="proof of Proposition D.1",
    kind="step",
    formal="greedy_row_step",
)
def greedy_row_step(instance: Instance, policy: int) -> Steps:
    """On each coupled sample path, the row sums in the table of Appendix D never decrease.

    Row $t$ lists what $ALG^t$ earns, with its earnings up to time $t$ counted twice. Its sum is at
    least that of row $t - 1$. This holds for any policy in place of $OPT$, so the check uses
    arbitrary policies, which often wait.
    """
    rule = arbitrary_rule(instance, policy, randomised=False)
    paths = literal.coupled_paths(instance, lambda state: next(iter(rule(state))))
    value = earned(instance, starts_under(instance, rule))
    yield equal(
        hybrid_value(instance, paths, 0),
        value,
        sides=("the mean over sample paths", "the policy's value"),
    )
    for path in paths:
        for t in (start.time for start in path):
            row, row_before = boosted(instance, path, t), boosted(instance, path, t - 1)
            yield at_least(
                row, row_before, f"time {t}", sides=("the sum of row t", "that of row t - 1")
            )


@claim(
    "greedy-hybrid-bound",
    COUPLED,
    uses="greedy-row-step",
    paper="Lemma 4.1",
    kind="step",
    formal="greedy_hybrid_bound",
)
def greedy_hybrid_bound(instance: Instance) -> Steps:
    """Twice the value of $ALG^t$ up to time $t$, plus its value after $t$, is at least the optimum.

    Here $ALG^t$ is the optimal policy, changed to select greedily up to time $t$.
    """
    paths = optimal_paths(instance)
    for t in start_times(paths):
        spend(len(paths))
        value = total(chance * boosted(instance, path, t) for path, chance in paths.items())
        yield at_least(
            value,
            ssx.optimum(instance, idle=True),
            f"t = {t}",
            sides=("ALG^t, counted twice up to time t", "the optimum"),
        )


def printed_hybrid(instance: Instance, path: CoupledPath) -> Fraction:
    """What ALG' earns if each start takes the best unexpired option, which pays only once."""
    chosen = {max(start.alive, key=lambda j: instance.options[j].value) for start in path}
    return total(instance.options[j].value for j in chosen)


@explained(explanations.printed_hybrid)
def printed_hybrid_value(instance: Instance, paths: Paths) -> Fraction:
    return total(chance * printed_hybrid(instance, path) for path, chance in paths.items())


@claim(
    "greedy-maximum-includes-selected",
    replace(COUPLED, strict=True),
    expect="false",
    paper="Appendix D, the choice of i*",
    kind="slip",
)
def greedy_maximum_includes_selected(instance: Instance) -> Steps:
    r"""The intermediate policy $ALG'$, exactly as Appendix D builds it, earns half of the optimum.

    Whenever $OPT$ selects an option, $ALG'$ takes the option $i^*$ of highest value in $R_{t-1}$,
    the set of unexpired options. Proposition D.1 states that $v(ALG') \geq v(OPT) / 2$.

    Looks right: In Section 1.1, an option leaves $R_t$ once it is selected.

    Goes wrong: Appendix D defines the greedy choice $i^*$ as the best option in $R_{t-1}$, but
    there this set still contains the options already selected. So the intermediate policy $ALG'$
    chooses the best option again and again, and is paid for it once.

    Repair: Define $i^*$ as the best unexpired option that has not yet been selected, as Section 4
    does. Proposition D.1 then holds.
    """
    value = printed_hybrid_value(instance, optimal_paths(instance))
    sides = ("ALG' as printed", "half of the optimum")
    yield at_least(value, HALF * ssx.optimum(instance, idle=True), sides=sides)


@claim(
    "greedy-intermediate-half",
    COUPLED,
    uses="greedy-row-step greedy-truncation",
    repairs="greedy-maximum-includes-selected",
    paper="Proposition D.1",
    kind="step",
    formal="greedy_intermediate_half",
)
def greedy_intermediate_half(instance: Instance) -> Steps:
    r"""The intermediate policy $ALG'$ earns half of the optimum, on every coupled sample path and
    in expectation.

    $v(ALG') \geq v(OPT) / 2$. Whenever $OPT$ selects an option, $ALG'$ selects the best one that is
    unexpired and that it has not yet selected.
    """
    paths = optimal_paths(instance)
    last = start_times(paths)[-1]
    for path in paths:
        greedy = total(coupling.hybrid(instance, path, until=last))
        optimal = total(coupling.hybrid(instance, path, until=0))
        yield at_least(greedy, HALF * optimal, "one sample path", sides=("ALG'", "half of OPT"))
    value = hybrid_value(instance, paths, last)
    yield from guarantee(
        value, HALF, ssx.optimum(instance, idle=True), ("ALG'", "half of the optimum")
    )


@claim(
    "greedy-beats-intermediate",
    COUPLED,
    repairs="greedy-beats-hybrid-at-t",
    paper="Proposition D.2",
    kind="step",
    formal="greedy_beats_intermediate",
)
def greedy_beats_intermediate(instance: Instance) -> Steps:
    r"""Greedy earns at least as much as the intermediate policy $ALG'$.

    $v(ALG_{Greedy}) \geq v(ALG')$, where $ALG'$ is $ALG^t$ for the last time $t$ at which $OPT$ can
    select an option.
    """
    paths = optimal_paths(instance)
    hybrid = hybrid_value(instance, paths, start_times(paths)[-1])
    yield at_least(ssx.value(instance, "greedy"), hybrid, sides=("greedy", "ALG'"))


@claim(
    "greedy-beats-hybrid-at-t",
    replace(COUPLED, strict=True),
    expect="false",
    paper="Section 4, with ALG' = ALG^T",
    kind="reading",
)
def greedy_beats_hybrid_at_t(instance: Instance) -> Steps:
    r"""Greedy earns at least as much as $ALG^T$, where $T$ is the longest evaluation time.

    Section 4 sets $ALG' = ALG^T$, the optimal policy changed to select greedily up to time $T$, and
    asserts that $v(ALG_{Greedy}) \geq v(ALG')$. This reading takes $T$ from Section 1.1, as the
    bound on evaluation times.

    Looks right: Section 1.1 uses $T$ both for the longest evaluation time and for the last time of
    a decision.

    Goes wrong: Section 4 asserts that greedy earns at least as much as $ALG^T$, which fails if $T$
    is the longest evaluation time. After time $T$ that policy still follows the optimal one, and so
    can beat greedy.

    Repair: Define $ALG'$ as $ALG^t$ for the last time $t$ at which the optimal policy can select an
    option, as Appendix D intends.

    Caveat: This reads $T$ as the longest evaluation time. If $T$ is the last time of a decision,
    the step holds.
    """
    hybrid = hybrid_value(instance, optimal_paths(instance), instance.longest_service)
    yield at_least(ssx.value(instance, "greedy"), hybrid, sides=("greedy", "ALG^T"))


@claim(
    "greedy-truncation",
    replace(COUPLED, strict=True, parameters=EPS),
    expect="false",
    paper="Appendix D",
    kind="slip",
)
def greedy_truncation(instance: Instance, eps: Fraction) -> Steps:
    r"""Stopping the optimal policy at a high quantile of one evaluation time keeps $1 - \epsilon$
    of its value.

    Appendix D takes the least $T$ with $\Pr(S > T) \leq \epsilon / n$. It asserts that the optimal
    policy still earns $(1 - \epsilon) v(OPT)$ if it selects nothing after $T$.

    Looks right: With probability at least $1 - \epsilon$, no evaluation is longer than $T$.

    Goes wrong: Appendix D stops the optimal policy at a time $T$ that is long enough for one
    evaluation, but the policy may need $n$ of them in a row. In the counterexample, no policy that
    stops at $T$ earns $(1 - \epsilon) v(OPT)$.

    Repair: Stop the optimal policy at $nT$ in place of $T$. If it may wait, omit the truncation:
    each sample path has at most $n$ selections, so on each path $ALG^t$ stops changing after
    finitely many steps.
    """
    last = service_quantile(instance, eps / len(instance))
    sides = ("the best policy that stops at T", "(1 - eps) of the optimum")
    yield at_least(
        best_until(instance, last),
        (1 - eps) * ssx.optimum(instance),
        f"T = {last}",
        sides=sides,
    )


@claim(
    "greedy-truncation-repaired",
    Family(iid=True, parameters=EPS),
    repairs="greedy-truncation",
    paper="Appendix D, repaired",
    kind="step",
    formal="greedy_truncation_repaired recursion_is_optimal",
)
def greedy_truncation_repaired(instance: Instance, eps: Fraction) -> Steps:
    r"""Stopping the optimal policy of Section 1.1 at time $nT$ loses at most an $\epsilon$ fraction
    of the optimum.

    Let $T$ be least with $\Pr(S > T) \leq \epsilon / n$. The loss is at most $\epsilon$ times the
    optimum over policies that may wait.

    Argument: A policy that never waits selects an option after $nT$ only if some evaluation took
    longer than $T$, which has probability at most $\epsilon$. What it earns from then on, a policy
    that waits could earn too.
    """
    last = len(instance) * service_quantile(instance, eps / len(instance))
    kept = ssx.optimum(instance) - eps * ssx.optimum(instance, idle=True)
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
    """With i.i.d. evaluation times, greedy earns at least half of the optimum.

    Whenever the DM is free, greedy selects the available option of highest value. The optimum is
    over policies that may wait.
    """
    yield from greedy_gets_half(instance, ssx.optimum(instance, idle=True))
