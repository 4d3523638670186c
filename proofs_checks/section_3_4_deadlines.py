"""Options with deadlines: Theorem 1.3 and Section 3.4.

The reward of a start is its value times the chance that it meets its deadline. The paper applies
Algorithm 1 unchanged, so it ranks options by raw value. Ranking by reward is the repair.
"""

from dataclasses import replace
from fractions import Fraction

import ssx_verify as ssx
from proofs_checks.common import (
    GUARANTEE,
    algorithm1_guarantee,
    by_time,
    earned_at,
    fractions,
    greedy_gets_half,
    lp_bounds_optimum,
    only_optimum,
    optimal_by_duality,
    over_parameters,
    place,
    starts_under,
)
from proofs_checks.section_3_2_key_lemma import each_time_earns_its_share
from reference import policies
from reference.distribution import total
from reference.model import Starts
from reference.rounding import ALGORITHM1_RAW
from ssx_verify import Family, Instance, Option, at_least, at_most, claim, equal
from ssx_verify.claims import WRITTEN_DOWN, Excuse, Steer, Steps, given
from ssx_verify.compute.asking import Asker
from ssx_verify.compute.values import summarise

DEADLINES = Family(deadlines=True)
ROUNDED = replace(DEADLINES, x="optimal")


@claim("deadline-reward", DEADLINES, paper="Section 3.4", kind="step", formal="deadline_reward")
def deadline_reward(instance: Instance) -> Steps:
    r"""With deadlines, the LP's coefficient of $x_{j,t}$ is the expected reward of selecting $j$ at
    $t$.

    That selection pays $v_j$ if $t + S_j \leq D_j$, so its expected reward is
    $v_j \Pr(S_j \leq D_j - t)$.
    """
    for j, option in enumerate(instance.options):
        deadline = option.deadline or 0
        just_in_time = [deadline - s for s, _ in option.service.table]
        just_too_late = [t + 1 for t in just_in_time]
        for t in sorted({max(1, t) for t in just_in_time + just_too_late}):
            mean = total(option.value * p for s, p in option.service.table if t + s <= deadline)
            yield equal(
                option.reward(t),
                mean,
                place(instance, j, t),
                sides=("the LP's coefficient", "the expected reward"),
            )


@claim(
    "deadline-lp-upper-bound",
    DEADLINES,
    uses="policy-marginals-feasible deadline-reward",
    paper="Theorem 3.8",
    formal="deadline_lp_upper_bound",
)
def deadline_lp_upper_bound(instance: Instance) -> Steps:
    r"""With deadlines, no policy earns more than the LP of Section 3.4.

    That LP has a variable $x_{j,t}$ for each $t \leq D_j$, with the coefficient
    $v_j \Pr(S_j \leq D_j - t)$.
    """
    yield from lp_bounds_optimum(instance)


@claim(
    "deadline-guarantee",
    ROUNDED,
    uses="deadline-lp-upper-bound algorithm1-guarantee",
    repairs="deadline-step-raw-ranking deadline-guarantee-raw-ranking",
    paper="Theorem 3.9, repaired",
    formal="deadline_guarantee",
)
def deadline_guarantee(instance: Instance, x: Starts) -> Steps:
    r"""With deadlines, Algorithm 1 earns $(1 - 1/e)/2$ of the LP if it ranks options by expected
    reward.

    From the consideration set it selects the option with the highest $v_j \Pr(S_j \leq D_j - t)$,
    in place of the highest $v_j$. Lemma 3.4 then holds at each time too.
    """
    yield from algorithm1_guarantee(instance, x)
    yield from each_time_earns_its_share(instance, x, summarise(instance, x))


def excuses_for_raw_ranking(instance: Instance, starts: Starts) -> Steps:
    if len({option.value for option in instance.options}) < len(instance):
        yield Excuse("a tie in value could have been broken by expected reward")
    if not all(instance.reward(*start) for start in starts):
        yield Excuse("nobody would select an option that is sure to miss its deadline")


def distance_to_crowding(instance: Instance, x: Starts) -> Fraction:
    """Small if, at some time, the option of highest value has most of x and little of the pay."""
    distances = [Fraction(1)]
    for t, offered in by_time(x).items():
        top = max(offered, key=lambda j: instance.options[j].value)
        if pay := earned_at(instance, x, t):
            share_of_the_others = 1 - x[top, t] * instance.reward(top, t) / pay
            crowding = (1 + 3 * x[top, t]) / 4  # never 0, so that the search always has a slope
            distances.append(1 - share_of_the_others * crowding)
    return min(distances)


@claim(
    "deadline-step-raw-ranking",
    replace(ROUNDED, strict=True, search_options=3),
    expect="false",
    paper="proof of Theorem 3.9",
    kind="step",
    formal="not_deadline_step_raw_ranking",
)
def deadline_step_raw_ranking(instance: Instance, x: Starts) -> Steps:
    r"""With deadlines, Lemma 3.4 holds for Algorithm 1 exactly as printed.

    Section 3.4 proves Theorem 3.9 by repeating the analysis of Section 3.2. That needs Algorithm 1,
    which selects the considered option of highest $v_j$, to earn at each time at least
    $\frac{1}{2} (1 - 1/e)$ of what the LP earns at that time.

    Looks right: The constraints of the LP keep their form, and only its objective changes.

    Goes wrong: The proof of Theorem 3.9 reuses Lemma 3.4 with deadlines, but the lemma fails there,
    because Algorithm 1 ranks options by $v_j$ while the LP pays $v_j \Pr(S_j \leq D_j - t)$. An
    option of high value that will almost surely miss its deadline is then selected in place of one
    that would meet its own.

    Repair: Let Algorithm 1 select the considered option with the highest expected reward
    $v_j \Pr(S_j \leq D_j - t)$. The analysis of Section 3.2 then applies unchanged.
    """
    yield from each_time_earns_its_share(instance, x, summarise(instance, x, ALGORITHM1_RAW))
    yield from excuses_for_raw_ranking(instance, x)
    yield Steer(distance_to_crowding(instance, x))


def crowding_family(rounds: int, rare: Fraction, slight: Fraction) -> tuple[Instance, Starts]:
    """Good options that are rarely available, each offered beside a risky one of higher value,
    which has only a slight chance of meeting its deadline."""
    times = [3 * 2**k - 1 for k in range(rounds)]
    good = Option(1, 1, {2: 1 - rare, "never": rare}, deadline=2 * times[-1])
    lasting = {2: rare, "never": 1 - rare}
    risky = [Option(2, {1: slight, t + 1: 1 - slight}, lasting, deadline=t + 1) for t in times]
    x = {(0, 1): Fraction(1)}
    for k, t in enumerate(times, 1):
        x |= {(k, t): rare, (rounds + k, t): 1 - rare}
    return Instance([*[good] * (rounds + 1), *risky]), x


def crowding_with_one_optimum(rounds: int) -> tuple[Instance, Starts]:
    """The same, with no room to move x: each good option lasts until the next round, and one more
    fills the time that the risky one's slight chance leaves free."""
    rare, slight = Fraction(1, 8), Fraction(1, 10**6)
    loose, _ = crowding_family(rounds, rare, slight)
    options, x = [loose.options[0].replace(deadline=2)], {(0, 1): Fraction(1)}
    for risky in loose.options[rounds + 1 :]:
        t, spare = risky.service.last - 1, slight * (1 - rare)
        good = Option(1, t + 1, {2: 1 - rare, "never": rare}, deadline=2 * t + 1)
        filler = good.replace(service=t, expiry={2: 1 - spare, "never": spare})
        for option, time in ((good, t), (risky, t), (filler, t + 1)):
            x[len(options), time] = option.survival(time)
            options.append(option)
    return Instance(options), x


@claim(
    "deadline-guarantee-raw-ranking",
    WRITTEN_DOWN,
    expect="false",
    uses="deadline-step-raw-ranking",
    paper="Theorem 3.9",
    formal="not_deadline_guarantee_raw_ranking",
)
def deadline_guarantee_raw_ranking() -> Steps:
    r"""With deadlines, Algorithm 1 exactly as printed earns $(1 - 1/e)/2$ of the optimum, on any
    optimal $x$.

    Theorem 3.9 states this ratio for Algorithm 1 unchanged, which selects the considered option of
    highest $v_j$ whether or not it is likely to meet its deadline.

    Looks right: What ranking by $v_j$ loses at one time, it might win back at the others. It does
    on every small instance that we searched.

    Goes wrong: Theorem 3.9 claims the ratio $(1 - 1/e)/2$ for Algorithm 1 with deadlines, but the
    algorithm can earn less, because it ranks options by $v_j$ and ignores their deadlines. At each
    of 44 times, $x$ pairs an option of value 1, which is available with probability $1/8$, with one
    of value 2 that almost surely misses its deadline. Algorithm 1 prefers the second, while
    selecting only the first earns $1 + 44/8$. The ratio is 0.3149. With more such times it tends to
    $9/32$, and to $1/4$ if the first option is rarer.

    Repair: Let Algorithm 1 select the considered option with the highest expected reward
    $v_j \Pr(S_j \leq D_j - t)$. The analysis of Section 3.2 then applies unchanged, and gives the
    ratio of Theorem 3.9.

    Caveat: The counterexample needs 133 options for $x$ to be the only optimum. Coq checks a
    simpler one, with 89.

    Note: Its LP has one optimal $x$. Every optimal $x$ uses each option in full and in time for its
    deadline, and the options of the first $k$ rounds then fill all the time before the next. The
    limits are in `deadline-raw-ranking-limit`.
    """
    for rounds in (1, 2):
        small, x = crowding_with_one_optimum(rounds)
        yield only_optimum(small, x)
        sides = ("the optimum", "what the options of value 1 earn")
        yield given(at_least(ssx.optimum(small), 1 + Fraction(rounds, 8), sides=sides))
    instance, x = crowding_with_one_optimum(44)
    yield from optimal_by_duality(instance, x)
    value, good = ssx.value(instance, "algorithm1_raw", x=x), 1 + Fraction(44, 8)
    sides = ("Algorithm 1 as printed", "(1 - 1/e)/2 of what the options of value 1 earn")
    yield at_least(value, GUARANTEE * good, sides=sides).on(instance, x)


@claim(
    "deadline-raw-ranking-limit",
    over_parameters(rounds=(1, 2, 3, 10), rare=fractions("1/8 1/2 1/100")),
    paper="Theorem 3.9, how far it fails",
    kind="example",
    ours=True,
    formal="deadline_raw_ranking_limit",
)
def deadline_raw_ranking_limit(rounds: int, rare: Fraction) -> Steps:
    r"""With deadlines, the ratio of Algorithm 1 as printed can tend to $9/32$, and even to $1/4$.

    At each of $K$ times, let an optimal $x$ pair an option of value 1, which is available with
    probability $q$, with one of value 2, which is available with probability $1 - q$ and meets its
    deadline with probability $s$. One more option of value 1 has time 1. Some policy earns
    $1 + K q$, and Algorithm 1 earns $1/2 + K (q (1 + q)/4 + (1 - q) s)$. That is at most
    $(1 + q)/4 + (s + 1/K)/q$ of the optimum. As $K$ grows and $s$ shrinks this tends to
    $(1 + q)/4$, which is $9/32$ at $q = 1/8$.
    """
    slight = Fraction(1, 10 * rounds)
    instance, x = crowding_family(rounds, rare, slight)
    yield from optimal_by_duality(instance, x)
    value, limit = ssx.value(instance, "algorithm1_raw", x=x), (1 + rare) / 4
    formula = Fraction(1, 2) + rounds * (rare * limit + (1 - rare) * slight)
    yield equal(value, formula, sides=("Algorithm 1 as printed", "its closed form")).on(instance, x)
    bound = (limit + (slight + Fraction(1, rounds)) / rare) * (1 + rounds * rare)
    yield at_most(value, bound, sides=("Algorithm 1 as printed", "its bound")).on(instance, x)
    if rounds <= 2:
        sides = ("the optimum", "1 + K q")
        yield at_least(ssx.optimum(instance), 1 + rounds * rare, sides=sides).on(instance)


@claim(
    "deadline-greedy-iid",
    replace(DEADLINES, iid=True),
    uses="greedy-iid-half",
    repairs="deadline-greedy-raw-ranking",
    paper="Theorem 1.3",
    formal="deadline_greedy_iid",
)
def deadline_greedy_iid(instance: Instance) -> Steps:
    r"""With deadlines and i.i.d. evaluation times, greedy by expected reward earns at least half of
    the optimum.

    At time $t$ it selects the available option with the highest $v_j \Pr(S_j \leq D_j - t)$.
    """
    yield from greedy_gets_half(instance, ssx.optimum(instance, idle=True))


@claim(
    "deadline-greedy-raw-ranking",
    replace(DEADLINES, iid=True, strict=True, search_options=3),
    expect="false",
    paper="Theorem 1.3, other reading",
    kind="reading",
)
def deadline_greedy_raw_ranking(instance: Instance) -> Steps:
    r"""With deadlines and i.i.d. evaluation times, greedy by $v_j$ earns at least half of the
    optimum.

    Theorem 1.3 states that some algorithm achieves $1/2$ here, and names none. This reading takes
    the greedy policy of Theorem 1.2, unchanged.

    Looks right: It is the only algorithm that the paper gives for i.i.d. evaluation times.

    Goes wrong: The i.i.d. half of Theorem 1.3 has no proof and names no algorithm, and the natural
    candidate, greedy by value, fails. Greedy selects a valuable option that will probably miss its
    deadline, and meanwhile loses one that would have met its own.

    Repair: Name the algorithm: greedy by the expected reward $v_j \Pr(S_j \leq D_j - t)$. That
    reward never rises with time, so the proof of Theorem 1.2 carries over.

    Caveat: Theorem 1.3 names no algorithm, so this does not make it false.
    """
    yield from greedy_gets_half(instance, ssx.optimum(instance), "greedy_raw")
    rule = Asker(instance, policies.greedy_by_raw_value)
    yield from excuses_for_raw_ranking(instance, starts_under(instance, rule))
