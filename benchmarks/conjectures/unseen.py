"""False conjectures that only measure the search. Do not read them while you work on it.

They were model-written without sight of the search.
"""

from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import permutations, product
from math import ceil

import ssx_verify as ssx


def greedy(instance):
    return ssx.value(instance, ssx.greedy)


def only(instance, options):
    return replace(instance, options=tuple(options))


def changed(instance, **fields):
    """The instance with fields of every option replaced, each by a function of the option."""
    options = [
        replace(o, **{name: new(o) for name, new in fields.items()}) for o in instance.options
    ]
    return replace(instance, options=tuple(options))


def earliest(distribution):
    return min(time for time, _ in distribution.table)


def all_fit(instance):
    return all(o.weight <= instance.capacity for o in instance.options)


def in_order(order):
    """The policy that starts the first available option of a list."""

    def policy(instance, time, available):
        return next(j for j in order if j in available)

    return policy


# Simple policies


@ssx.claim("iid-lookahead-gets-three-fifths", over=ssx.Family(iid=True))
def iid_lookahead_gets_three_fifths(instance):
    @cache
    def ranked(time):
        return sorted(range(len(instance)), key=lambda j: -instance.reward(j, time))

    def expected_best(alive, now, later):
        total, none_better = 0, 1
        for j in ranked(later):
            if none_better and j in alive:
                stays = instance.options[j].survival(later) / instance.options[j].survival(now)
                total += none_better * stays * instance.reward(j, later)
                none_better *= 1 - stays
        return total

    def best_pair(instance, time, available):
        def key(j):
            rest = [k for k in available if k != j]
            following = sum(
                chance * expected_best(rest, time, time + steps)
                for steps, chance in instance.options[j].service.table
            )
            return instance.reward(j, time) + following, instance.reward(j, time)

        return max(available, key=key)

    yield ssx.at_least(ssx.value(instance, best_pair), Fraction(3, 5) * ssx.optimum(instance))


@ssx.claim("best-fixed-list-gets-seven-eighths", over=ssx.Family(options=(2, 4)))
def best_fixed_list_gets_seven_eighths(instance):
    best = max(ssx.value(instance, in_order(order)) for order in permutations(range(len(instance))))
    yield ssx.at_least(best, Fraction(7, 8) * ssx.optimum(instance))


@ssx.claim("sure-rollout-of-greedy-gets-a-quarter", over=ssx.Family(expiry="finite"))
def sure_rollout_of_greedy_gets_a_quarter(instance):
    def rollout(instance, time, available):
        ranked = sorted(available, key=lambda j: -instance.options[j].value)

        def then_greedy(first):
            now, total = time, 0
            for j in [first, *(k for k in ranked if k != first)]:
                if instance.options[j].survival(now):
                    total += instance.options[j].value
                    now += earliest(instance.options[j].service)
            return total

        return max(ranked, key=then_greedy)

    sure = changed(
        instance, service=lambda o: earliest(o.service), expiry=lambda o: earliest(o.expiry)
    )
    yield ssx.at_least(ssx.value(sure, rollout), ssx.optimum(sure) / 4)


@ssx.claim("better-of-value-and-urgency-gets-0.51", over=ssx.Family(iid=True, expiry="finite"))
def better_of_value_and_urgency_gets_0_51(instance):
    plain = changed(instance, service=lambda _: 1, expiry=lambda o: earliest(o.expiry))
    urgency = [(earliest(o.expiry), -o.value) for o in plain.options]
    urgent_first = in_order(sorted(range(len(plain)), key=lambda j: urgency[j]))
    better = max(greedy(plain), ssx.value(plain, urgent_first))
    yield ssx.at_least(better, Fraction(51, 100) * ssx.optimum(plain))


@ssx.claim(
    "best-threshold-gets-a-third", over=ssx.Family(values="varying", iid=True, expiry="finite")
)
def best_threshold_gets_a_third(instance):
    def waiting_for(threshold):
        def policy(instance, time, available):
            best = max(available, key=lambda j: instance.reward(j, time))
            return best if instance.reward(best, time) >= threshold else None

        return policy

    levels = {o.value for o in instance.options}
    levels |= {value for o in instance.options for _, value in o.value_from}
    best = max(ssx.value(instance, waiting_for(level)) for level in sorted(levels))
    yield ssx.at_least(best, ssx.optimum(instance, idle=True) / 3)


@ssx.claim("iid-greedy-gets-a-hundredth-of-never-waiting", over=ssx.Family(releases=True, iid=True))
def iid_greedy_gets_a_hundredth_of_never_waiting(instance):
    yield ssx.at_least(greedy(instance), ssx.optimum(instance) / 100)


@ssx.claim("four-greedy-servers-get-half-of-one-optimal")
def four_greedy_servers_get_half_of_one_optimal(instance):
    yield ssx.at_least(greedy(replace(instance, decision_makers=4)), ssx.optimum(instance) / 2)


# The LP and its roundings


@ssx.claim("alike-unit-options-get-0.65-of-the-lp", over=ssx.Family(releases=True, iid=True))
def alike_unit_options_get_0_65_of_the_lp(instance):
    plain = changed(instance, value=lambda _: 1, service=lambda _: 1)
    yield ssx.at_least(ssx.optimum(plain, idle=True), Fraction(65, 100) * ssx.lp(plain).value)


@ssx.claim("options-that-x-uses-keep-0.55", over=ssx.Family(x="optimal"))
def options_that_x_uses_keep_0_55(instance, x):
    used = sorted({j for (j, _), amount in x.items() if amount})
    if used:
        kept = only(instance, [instance.options[j] for j in used])
        yield ssx.at_least(ssx.optimum(kept), Fraction(55, 100) * ssx.optimum(instance))


@ssx.claim("drawing-from-x-gets-a-twentieth", over=ssx.Family(x="optimal"))
def drawing_from_x_gets_a_twentieth(instance, x):
    def drawn(instance, time, available):
        shares = {
            j: x[j, time] / instance.options[j].survival(time)
            for j in available
            if x.get((j, time))
        }
        if not shares:
            return max(available, key=lambda j: instance.reward(j, time))
        total = sum(shares.values())
        return {j: share / total for j, share in shares.items()}

    yield ssx.at_least(ssx.value(instance, drawn), ssx.lp(instance).value / 20)


@ssx.claim("algorithm1-is-nearly-monotone-in-x", over=ssx.Family(options=(2, None), x="feasible"))
def algorithm1_is_nearly_monotone_in_x(instance, x):
    without_first = {(j, t): amount for (j, t), amount in x.items() if j}
    yield ssx.at_most(
        ssx.algorithm1(instance, without_first), Fraction(1035, 1000) * ssx.algorithm1(instance, x)
    )


# Changes to the instance


@ssx.claim("mean-expiries-overstate-at-most-sixfold", over=ssx.Family(expiry="finite"))
def mean_expiries_overstate_at_most_sixfold(instance):
    sure = changed(instance, expiry=lambda o: ceil(sum(t * p for t, p in o.expiry.table)))
    yield ssx.at_most(ssx.optimum(sure), 6 * ssx.optimum(instance))


@ssx.claim("half-speed-keeps-a-quarter", over=ssx.Family(releases=True))
def half_speed_keeps_a_quarter(instance):
    slower = changed(instance, service=lambda o: {2 * s: p for s, p in o.service.table})
    yield ssx.at_least(ssx.optimum(slower, idle=True), ssx.optimum(instance, idle=True) / 4)


@ssx.claim("half-as-long-again-gains-at-most-fourfold", over=ssx.Family(deadlines=True))
def half_as_long_again_gains_at_most_fourfold(instance):
    if all(o.reward(1) == o.value for o in instance.options):
        extended = changed(instance, deadline=lambda o: 1 + 3 * (o.deadline - 1) // 2)
        yield ssx.at_most(ssx.optimum(extended), 4 * ssx.optimum(instance))


@ssx.claim("one-class-of-values-keeps-a-third")
def one_class_of_values_keeps_a_third(instance):
    classes = [
        [o for o in instance.options if low <= o.value < 2 * low]
        for low in sorted({o.value for o in instance.options if o.value})
    ]
    if classes:
        best = max(ssx.optimum(only(instance, options)) for options in classes)
        yield ssx.at_least(best, ssx.optimum(instance) / 3)


@ssx.claim("a-third-server-adds-no-more-than-the-second")
def a_third_server_adds_no_more_than_the_second(instance):
    one, two, three = (ssx.optimum(replace(instance, decision_makers=m)) for m in (1, 2, 3))
    yield ssx.at_most(three - two, two - one)


@ssx.claim("best-split-keeps-nine-tenths-of-pooling", over=ssx.Family(options=(2, 8), iid=True))
def best_split_keeps_nine_tenths_of_pooling(instance):
    @cache
    def alone(options):
        return ssx.optimum(only(instance, options)) if options else 0

    def apart(sides):
        placed = list(zip(instance.options, (0, *sides), strict=True))
        return sum(alone(tuple(o for o, side in placed if side == queue)) for queue in (0, 1))

    best = max(apart(sides) for sides in product((0, 1), repeat=len(instance) - 1))
    yield ssx.at_least(best, Fraction(9, 10) * ssx.optimum(replace(instance, decision_makers=2)))


@ssx.claim("twice-the-room-keeps-a-fifth-of-greedy", over=ssx.Family(capacity="knapsack"))
def twice_the_room_keeps_a_fifth_of_greedy(instance):
    if all_fit(instance):
        roomier = replace(instance, capacity=2 * instance.capacity)
        yield ssx.at_least(greedy(roomier), greedy(instance) / 5)


@ssx.claim("time-or-room-alone-bounds-within-six", over=ssx.Family(capacity="knapsack"))
def time_or_room_alone_bounds_within_six(instance):
    if all_fit(instance):
        time_alone = ssx.optimum(replace(instance, capacity=None))
        room_alone = ssx.optimum(changed(instance, service=lambda _: 1, expiry=lambda _: "never"))
        yield ssx.at_most(min(time_alone, room_alone), 6 * ssx.optimum(instance))


@ssx.claim("richest-and-quickest-fill-half-a-quota", over=ssx.Family(capacity="cardinality"))
def richest_and_quickest_fill_half_a_quota(instance):
    options, length = instance.options, 2 * ceil(instance.capacity)
    richest = sorted(range(len(options)), key=lambda j: -options[j].value)
    quickest = sorted(richest, key=lambda j: options[j].service.mean())
    shortlist = [options[j] for j in sorted({*richest[:length], *quickest[:length]})]
    if shortlist:
        yield ssx.at_least(ssx.optimum(only(instance, shortlist)), ssx.optimum(instance) / 2)
