"""The search's peer: what a careful user of Hypothesis would write, with wide ranges and `target`.

It does not shrink, and it drops a slow example, so that its time goes into finding a violation.
"""

import signal
from contextlib import suppress
from fractions import Fraction
from itertools import count
from traceback import walk_stack
from types import FrameType

from hypothesis import HealthCheck, Phase, given, seed, settings, target
from hypothesis import strategies as st
from hypothesis.errors import Flaky

import ssx_verify as ssx
from ssx_verify.claims.claims import Claim
from ssx_verify.claims.comparisons import Comparison

MOST_OPTIONS = 30
SECONDS_AN_EXAMPLE = 0.25
RING_AGAIN_AFTER = 0.05  # Python drops an exception that is raised while it collects garbage
EXAMPLES_A_ROUND = 200  # Hypothesis follows `target` only in the second half of a round

# One example keeps to one scale of time, or nearly all would be slow.
LATEST = st.shared(st.sampled_from([6, 40, 500]), key="latest")
TIMES = st.integers(1, 6) | LATEST.flatmap(lambda latest: st.integers(1, latest))
AMOUNTS = st.integers(1, 10) | st.integers(1, 10_000)


def tables(times: st.SearchStrategy) -> st.SearchStrategy:
    weights = st.dictionaries(times, AMOUNTS, min_size=1, max_size=3)
    return weights.map(lambda w: {time: Fraction(a, sum(w.values())) for time, a in w.items()})


LATER = TIMES.map(lambda time: time + 1)
GEOMETRIC = st.builds(lambda a, b: {"geometric": Fraction(a, a + b)}, AMOUNTS, AMOUNTS)
EXPIRIES = {"finite": tables(LATER), "any": tables(LATER | st.just("never")) | GEOMETRIC}


@st.composite
def options(draw: st.DrawFn, family: ssx.Family, service: dict | None, budget: int) -> ssx.Option:
    fields = {"value": draw(AMOUNTS)}
    if family.expiry == "budget":
        length = draw(st.integers(1, budget))
        fields |= {"service": length, "expiry": budget + 2 - length}
    else:
        fields["service"] = service or draw(tables(TIMES))
        fields["expiry"] = draw(EXPIRIES[family.expiry])
    if family.deadlines:
        fields["deadline"] = draw(LATER if family.deadlines is True else st.none() | LATER)
    if family.releases:
        fields["release"] = draw(TIMES)
    if family.capacity == "knapsack":
        fields["weight"] = draw(AMOUNTS)
    if family.values != "fixed":
        changes = draw(st.dictionaries(LATER, AMOUNTS, max_size=2))
        if family.values == "falling":
            fields["value"], *lower = sorted([fields["value"], *changes.values()], reverse=True)
            changes = dict(zip(sorted(changes), lower, strict=True))
        fields["value_from"] = changes
    return ssx.Option(**fields)


@st.composite
def instances(draw: st.DrawFn, family: ssx.Family) -> ssx.Instance:
    least, most = family.bounds
    option = options(family, draw(tables(TIMES)) if family.iid else None, draw(TIMES))
    capacities = {None: st.none(), "knapsack": AMOUNTS, "cardinality": st.integers(1, 10)}
    return ssx.Instance(
        draw(st.lists(option, min_size=least, max_size=most or MOST_OPTIONS)),
        draw(capacities[family.capacity]),
        decision_makers=draw(st.integers(1, family.decision_makers)),
    )


class Refuted(KeyboardInterrupt):
    """An interrupt, so that Hypothesis stops at once."""


class TooSlow(BaseException):
    """No `Exception`, so that the claim's own code does not catch it."""


def too_slow(_: int, frame: FrameType | None) -> None:
    if any(caller.f_code is try_one.__code__ for caller, _ in walk_stack(frame)):
        raise TooSlow


def try_one(claim: Claim, data: st.DataObject) -> None:
    family = claim.over
    instance = data.draw(instances(family))
    if getattr(family, "make", None):
        instance = family.make(instance)
    if family.unmet(instance):
        return
    more = {name: data.draw(st.sampled_from(values)) for name, values in family.parameters.items()}
    if family.x:
        more["x"] = data.draw(ssx.strategies.lp_points(instance, optimal=family.x != "feasible"))
    slacks = [step.slack for step in claim(instance, **more) if isinstance(step, Comparison)]
    if slacks and min(slacks) < 0:
        raise Refuted
    if slacks:
        target(-float(min(slacks)))


def run_until_refuted(claim: Claim, first_seed: int) -> None:
    """On a true claim this never returns; the caller interrupts it."""
    plain = settings(
        max_examples=EXAMPLES_A_ROUND,
        database=None,
        deadline=None,
        phases=(Phase.generate, Phase.target),
        suppress_health_check=list(HealthCheck),
    )

    def test(data: st.DataObject) -> None:
        signal.setitimer(signal.ITIMER_VIRTUAL, SECONDS_AN_EXAMPLE, RING_AGAIN_AFTER)
        try:
            # gmpy2 turns a timer's exception into a SystemError.
            with suppress(ssx.LimitError, TooSlow, SystemError):
                try_one(claim, data)
        finally:
            signal.setitimer(signal.ITIMER_VIRTUAL, 0)

    signal.signal(signal.SIGVTALRM, too_slow)
    with suppress(Refuted):
        for number in count():
            with suppress(Flaky):  # an example that was dropped once may finish the next time
                seed(f"{first_seed} {number}")(plain(given(st.data())(test)))()
