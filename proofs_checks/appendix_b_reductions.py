"""Appendix B: the reductions to bounded service times and to unbounded lifetimes."""

from dataclasses import replace
from fractions import Fraction
from math import prod

import ssx_verify as ssx
from proofs_checks import examples, explanations
from proofs_checks.common import fractions, optimal_rule, place, service_quantile, stopped_optimum
from reference import process
from reference.distribution import total
from reference.work import spend
from ssx_verify import Family, Instance, at_least, at_most, claim
from ssx_verify.claims import Steps
from ssx_verify.compute import literal
from ssx_verify.model.listening import explained

TRUNCATED = Family(parameters={"eps": fractions("1/2 9/10 1/10")})
FINITE = Family(expiry="finite", parameters={"eps": fractions("1/10 1/2 1/100")})


@claim(
    "best-value-at-most-optimum",
    Family(),
    paper="proofs of B.1 and B.2",
    kind="step",
    formal="best_value_at_most_optimum",
)
def best_value_at_most_optimum(instance: Instance) -> Steps:
    """The optimum lies between the highest value $v_{max}$ and $n v_{max}$."""
    highest = max(option.value for option in instance.options)
    yield at_most(highest, ssx.optimum(instance), sides=("the highest value", "the optimum"))
    yield at_most(
        ssx.optimum(instance),
        len(instance) * highest,
        sides=("the optimum", "n times the highest value"),
    )


def long_service_and_late_start(
    instance: Instance, eps: Fraction, printed: bool
) -> tuple[Fraction, Fraction, str]:
    """Pr(A), that a service is too long, and Pr(B), that the optimum starts something after T."""
    n = len(instance)
    tau = service_quantile(instance, eps / n**2)
    too_long = n * tau if printed else tau
    where = f"tau = {tau}, T = {n * tau}"
    return (
        chance_of_a_long_service(instance, too_long),
        chance_of_a_late_start(instance, n * tau),
        where,
    )


@explained(explanations.long_service)
def chance_of_a_long_service(instance: Instance, length: int) -> Fraction:
    return 1 - prod((1 - o.service.tail(length) for o in instance.options), start=Fraction(1))


@explained(explanations.late_start)
def chance_of_a_late_start(instance: Instance, last: int) -> Fraction:
    taken = literal.visits(instance, optimal_rule(instance, idle=False), last_start=last)
    return total(
        chance * odds
        for (state, action), chance in taken.items()
        for after, odds in process.outcomes(instance, state, action)
        if after.time > last and after.remaining
    )


@claim(
    "bounded-service-event",
    replace(TRUNCATED, strict=True),
    expect="false",
    paper="proof of B.1",
    kind="slip",
)
def bounded_service_event(instance: Instance, eps: Fraction) -> Steps:
    r"""The optimal policy selects an option after $T$ no more often than some evaluation time
    exceeds $T$.

    The proof of Proposition B.1 takes $\tau$ with $\Pr(S_j > \tau) \leq \epsilon / n^2$ for all
    $j$, and $T = n \tau$. It asserts that $\Pr(B) \leq \Pr(A)$, where $B$ is the event that $OPT$
    selects an option after $T$, and $A$ the event that some $S_j > T$.

    Looks right: A late selection needs a long evaluation before it.

    Goes wrong: The proof of Proposition B.1 defines its event $A$ by $S_j > T$ where $S_j > \tau$
    is meant, so $\Pr(B) \leq \Pr(A)$ can fail. Evaluations that are each shorter than $T$ can add
    up to more than $T$.

    Repair: Define $A$ as the event that some $S_j > \tau$. Its probability is still at most
    $\epsilon / n$, and the rest of the proof stands.
    """
    some_long, late, where = long_service_and_late_start(instance, eps, printed=True)
    yield at_most(late, some_long, where, sides=("Pr(a selection after T)", "Pr(some S > T)"))


@claim(
    "bounded-service-event-repaired",
    TRUNCATED,
    repairs="bounded-service-event",
    paper="proof of B.1, repaired",
    kind="step",
    formal="bounded_service_event_repaired recursion_is_optimal",
)
def bounded_service_event_repaired(instance: Instance, eps: Fraction) -> Steps:
    r"""The optimal policy selects an option after $T$ no more often than some evaluation time
    exceeds $\tau$.

    Let $B$ be the event that the optimal policy of Section 1.1, which never waits, selects an
    option after $T = n \tau$. Then $\Pr(B) \leq \Pr(\exists j: S_j > \tau) \leq \epsilon / n$.
    """
    some_long, late, where = long_service_and_late_start(instance, eps, printed=False)
    yield at_most(late, some_long, where, sides=("Pr(a selection after T)", "Pr(some S > tau)"))
    yield at_most(some_long, eps / len(instance), where, sides=("Pr(some S > tau)", "eps/n"))


@claim(
    "bounded-service",
    TRUNCATED,
    uses="bounded-service-event best-value-at-most-optimum",
    paper="Proposition B.1",
    formal="bounded_service",
)
def bounded_service(instance: Instance, eps: Fraction) -> Steps:
    r"""Stopping the optimal policy at time $T$ keeps $1 - \epsilon$ of its value.

    Take $T = n \tau$ as in the proof of Proposition B.1. The optimal policy of Section 1.1, which
    never waits, earns at least $(1 - \epsilon) v(OPT)$ up to time $T$.
    """
    last = len(instance) * service_quantile(instance, eps / len(instance) ** 2)
    sides = ("the stopped optimum", "(1 - eps) of the optimum")
    yield at_least(
        stopped_optimum(instance, last),
        (1 - eps) * ssx.optimum(instance),
        f"T = {last}",
        sides=sides,
    )


@explained(explanations.survival)
def survival(instance: Instance, option: int, time: int) -> Fraction:
    return instance.options[option].survival(time)


def longer_lives(instance: Instance, eps: Fraction) -> Instance:
    """The modified instance has a table entry for every time, and their digits grow with it."""
    for option in instance.options:
        bits = option.expiry.last * eps.denominator.bit_length()
        spend(3 * option.expiry.last * (1 + (bits // 3000) ** 2))
    return examples.longer_lives(instance, eps)


def tails_exceed(instance: Instance, eps: Fraction, lag: int) -> Steps:
    longer = longer_lives(instance, eps)
    for j, option in enumerate(longer.options):
        spend(len(option.expiry.table) ** 2 // 4)  # each tail sums the table
        for t in range(1, option.expiry.last + 2):
            sides = ("p'(t)", "eps^(t - 1)" if lag else "eps^t")
            yield at_least(
                survival(longer, j, t), eps ** (t - lag), place(instance, j, t), sides=sides
            )


@claim("expiry-tail-bound", FINITE, expect="false", paper="Appendix B.2", kind="slip")
def expiry_tail_bound(instance: Instance, eps: Fraction) -> Steps:
    r"""The modified expiration times of Appendix B.2 have tails of at least $\epsilon^{t - 1}$.

    Appendix B.2 sets $E'_j = \max(E_j, G_j)$ with $\Pr(G_j = k) = \epsilon^{k - 1} (1 - \epsilon)$,
    and states that $p'_j(t) = \Pr(E'_j > t) \geq \epsilon^{t - 1}$.

    Looks right: The line before it gives $\Pr(E'_j \geq t) \geq \epsilon^{t - 1}$.

    Goes wrong: The exponent in Appendix B.2's bound $p'_j(t) \geq \epsilon^{t - 1}$ is off by one.
    The inequality in $p'_j(t) = \Pr(E'_j > t)$ is strict, and $\Pr(G_j > t) = \epsilon^t$.

    Repair: Write $p'_j(t) \geq \epsilon^t$. The reduction uses only that $p'_j(t)$ is positive.
    """
    yield from tails_exceed(instance, eps, lag=1)


@claim(
    "expiry-tail-bound-repaired",
    FINITE,
    repairs="expiry-tail-bound",
    paper="Appendix B.2, repaired",
    kind="step",
    formal="expiry_tail_bound_repaired",
)
def expiry_tail_bound_repaired(instance: Instance, eps: Fraction) -> Steps:
    r"""The modified expiration times have tails of at least $\epsilon^t$, and seldom differ from
    the original ones.

    $\Pr(E'_j > t) \geq \epsilon^t$, and $\Pr(\exists j: E'_j \neq E_j) \leq n \epsilon$.
    """
    yield from tails_exceed(instance, eps, lag=0)
    same = prod(1 - total(p * eps**t for t, p in o.expiry.table) for o in instance.options)
    yield at_most(
        1 - same, len(instance) * eps, sides=("Pr(some expiration time changes)", "n eps")
    )


@claim(
    "expiry-extension-monotone",
    FINITE,
    expect="false",
    paper="Proposition B.2, left",
    formal="not_expiry_extension_monotone",
)
def expiry_extension_monotone(instance: Instance, eps: Fraction) -> Steps:
    r"""Making options expire later never lowers the optimum.

    Appendix B.2 replaces each expiration time by $E'_j = \max(E_j, G_j)$, for a geometric $G_j$.
    The left inequality of Proposition B.2 states that the optimum does not fall:
    $v(OPT) \leq v'(OPT')$.

    Looks right: Whatever could be selected before can still be selected.

    Goes wrong: Proposition B.2 states that later expiration times cannot lower the optimum, but
    they can, because the DM learns less from seeing which options remain. Under $E_j$, an option
    that is still there after an early expiration time may be certain to last, and so safe to
    postpone; under $E'_j$ it may be about to expire. The loss is tiny, and the reduction still
    works.

    Repair: Weaken the left inequality of Proposition B.2 to
    $(1 - n^2 \epsilon) v(OPT) \leq v'(OPT')$. The paper's argument for the right inequality proves
    this too: the two instances differ with probability at most $n \epsilon$, and no run earns more
    than $n v(OPT)$.
    """
    sides = ("the optimum with later expirations", "the original optimum")
    yield at_least(
        ssx.optimum(longer_lives(instance, eps)),
        ssx.optimum(instance),
        sides=sides,
    )


@claim(
    "expiry-extension-close",
    FINITE,
    uses="expiry-tail-bound best-value-at-most-optimum",
    repairs="expiry-extension-monotone",
    paper="Proposition B.2, right, and the left repaired",
    formal="expiry_extension_close",
)
def expiry_extension_close(instance: Instance, eps: Fraction) -> Steps:
    r"""The modified expiration times change the optimum by a factor within $1 \pm n^2 \epsilon$.

    $(1 - n^2 \epsilon) v(OPT) \leq v'(OPT') \leq (1 + n^2 \epsilon) v(OPT)$, with or without
    waiting.
    """
    longer = longer_lives(instance, eps)
    margin = len(instance) ** 2 * eps
    for idle in (False, True):
        optimum = ssx.optimum(instance, idle=idle)
        change = abs(ssx.optimum(longer, idle=idle) - optimum)
        yield at_most(
            change,
            margin * optimum,
            sides=("the change in the optimum", "n^2 eps of the optimum"),
        )
