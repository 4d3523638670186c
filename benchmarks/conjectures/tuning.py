"""False conjectures on which the search may be tuned. Each id says what it asserts."""

from dataclasses import replace
from fractions import Fraction
from math import ceil

import ssx_verify as ssx


def greedy(instance):
    return ssx.value(instance, ssx.greedy)


def best_value(instance):
    return max(option.value for option in instance.options)


def only(instance, options):
    return replace(instance, options=tuple(options))


def changed(instance, **fields):
    """The instance with fields of every option replaced, each by a function of the option."""
    options = [
        replace(o, **{name: new(o) for name, new in fields.items()}) for o in instance.options
    ]
    return replace(instance, options=tuple(options))


def mapped(table, new_time):
    """A distribution with each time moved."""
    moved = {}
    for time, chance in table:
        moved[new_time(time)] = moved.get(new_time(time), 0) + chance
    return moved


def all_geometric(instance):
    return all(o.expiry.hazard and not o.expiry.table for o in instance.options)


def all_fit(instance):
    return all(o.weight <= instance.capacity for o in instance.options)


def clairvoyant(instance):
    return ssx.solve(instance, only="clairvoyant").clairvoyant


def shortest_first(instance, time, available):
    return min(available, key=lambda j: instance.options[j].service.mean())


def best_rate(instance, time, available):
    return max(
        available, key=lambda j: instance.reward(j, time) / instance.options[j].service.mean()
    )


def at_random(instance, time, available):
    return {j: Fraction(1, len(available)) for j in available}


def expected_loss(instance, time, j):
    option = instance.options[j]
    stays = option.survival(time + 1) / option.survival(time)
    return option.reward(time) - stays * option.reward(time + 1)


def largest_loss_first(instance, time, available):
    return max(available, key=lambda j: expected_loss(instance, time, j))


@ssx.claim("ties-change-greedy-at-most-fourfold")
def ties_change_greedy_at_most_fourfold(instance):
    yield ssx.at_most(greedy(only(instance, instance.options[::-1])), 4 * greedy(instance))


@ssx.claim("waiting-for-each-peak-gets-a-quarter", over=ssx.Family(values="varying", iid=True))
def waiting_for_each_peak_gets_a_quarter(instance):
    def at_peak(instance, time, available):
        def ready(option):
            later = (v for t, v in option.value_from if t > time and option.survival(t) == 1)
            return option.value_at(time) >= max(later, default=0)

        peaking = [j for j in available if ready(instance.options[j])]
        return max(peaking, key=lambda j: instance.reward(j, time), default=None)

    yield ssx.at_least(ssx.value(instance, at_peak), ssx.optimum(instance, idle=True) / 4)


@ssx.claim("most-urgent-gets-a-two-hundredth", over=ssx.Family(iid=True))
def most_urgent_gets_a_two_hundredth(instance):
    def most_urgent(instance, time, available):
        def key(j):
            option = instance.options[j]
            return option.survival(time + 1) / option.survival(time), -option.value

        return min(available, key=key)

    yield ssx.at_least(ssx.value(instance, most_urgent), ssx.optimum(instance) / 200)


@ssx.claim("lp-gap-stays-below-two-by-one-over-20-n")
def lp_gap_stays_below_two_by_one_over_20_n(instance):
    gap = 2 - Fraction(1, 20 * len(instance))
    yield ssx.at_most(ssx.lp(instance).value, gap * ssx.optimum(instance, idle=True))


@ssx.claim("shortest-first-serves-a-quarter")
def shortest_first_serves_a_quarter(instance):
    alike = changed(instance, value=lambda _: 1)
    yield ssx.at_least(ssx.value(alike, shortest_first), ssx.optimum(alike) / 4)


@ssx.claim("random-choice-gets-a-tenth")
def random_choice_gets_a_tenth(instance):
    yield ssx.at_least(ssx.value(instance, at_random), ssx.optimum(instance) / 10)


@ssx.claim("a-thousandth-more-room-gains-under-half", over=ssx.Family(capacity="knapsack"))
def a_thousandth_more_room_gains_under_half(instance):
    if all_fit(instance):
        roomier = replace(instance, capacity=instance.capacity * Fraction(1001, 1000))
        yield ssx.at_most(ssx.optimum(roomier), Fraction(3, 2) * ssx.optimum(instance))


@ssx.claim("knapsack-greedy-gets-a-seventh", over=ssx.Family(capacity="knapsack", iid=True))
def knapsack_greedy_gets_a_seventh(instance):
    yield ssx.at_least(greedy(instance), ssx.optimum(instance) / 7)


@ssx.claim("more-servers-gain-at-most-fivefold", over=ssx.Family(decision_makers=8))
def more_servers_gain_at_most_fivefold(instance):
    alone = replace(instance, decision_makers=1)
    yield ssx.at_most(ssx.lp(instance).value, 5 * ssx.lp(alone).value)


@ssx.claim("proportional-choice-gets-two-fifths", over=ssx.Family(iid=True))
def proportional_choice_gets_two_fifths(instance):
    def in_proportion(instance, time, available):
        total = sum(instance.options[j].value for j in available)
        return {j: instance.options[j].value / total for j in available}

    yield ssx.at_least(ssx.value(instance, in_proportion), ssx.optimum(instance) * Fraction(2, 5))


@ssx.claim("iid-greedy-loses-three-options", over=ssx.Family(iid=True))
def iid_greedy_loses_three_options(instance):
    yield ssx.at_least(greedy(instance), ssx.optimum(instance) - 3 * best_value(instance))


@ssx.claim("geometric-largest-loss-gets-a-fifteenth")
def geometric_largest_loss_gets_a_fifteenth(instance):
    if all_geometric(instance):
        yield ssx.at_least(ssx.value(instance, largest_loss_first), ssx.optimum(instance) / 15)


@ssx.claim("separate-queues-keep-over-half", over=ssx.Family(options=(2, None)))
def separate_queues_keep_over_half(instance):
    apart = sum(ssx.optimum(only(instance, instance.options[k::2])) for k in range(2))
    pooled = ssx.optimum(replace(instance, decision_makers=2))
    yield ssx.at_least(apart, Fraction(501, 1000) * pooled)


@ssx.claim("nothing-matters-after-time-300", over=ssx.Family(expiry="finite"))
def nothing_matters_after_time_300(instance):
    cut = changed(instance, expiry=lambda o: mapped(o.expiry.table, lambda e: min(e, 300)))
    yield ssx.at_least(ssx.optimum(cut), Fraction(9, 10) * ssx.optimum(instance))


@ssx.claim("greedy-loses-log-n")
def greedy_loses_log_n(instance):
    yield ssx.at_least(greedy(instance) * (4 + len(instance).bit_length()), ssx.optimum(instance))


@ssx.claim("unlikely-survivors-can-be-ignored", over=ssx.Family(values="varying", expiry="finite"))
def unlikely_survivors_can_be_ignored(instance):
    def without_tail(option):
        last = next(t for t, _ in option.expiry.table if option.survival(t) < Fraction(1, 1000))
        return mapped(option.expiry.table, lambda e: min(e, last))

    simpler = changed(instance, expiry=without_tail)
    yield ssx.at_least(ssx.optimum(simpler, idle=True), ssx.optimum(instance, idle=True) / 2)


@ssx.claim("half-of-x-earns-little-over-half", over=ssx.Family(x="feasible"))
def half_of_x_earns_little_over_half(instance, x):
    half = {start: amount / 2 for start, amount in x.items()}
    yield ssx.at_most(
        ssx.algorithm1(instance, half), Fraction(558, 1000) * ssx.algorithm1(instance, x)
    )


@ssx.claim("foresight-of-releases-gains-under-double", over=ssx.Family(releases=True, iid=True))
def foresight_of_releases_gains_under_double(instance):
    yield ssx.at_most(clairvoyant(instance), Fraction(199, 100) * ssx.optimum(instance, idle=True))


@ssx.claim("mean-services-keep-a-fifth")
def mean_services_keep_a_fifth(instance):
    sure = changed(instance, service=lambda o: ceil(o.service.mean()))
    yield ssx.at_least(ssx.optimum(sure), ssx.optimum(instance) / 5)


@ssx.claim("greedy-is-nearly-subadditive", over=ssx.Family(options=(2, None)))
def greedy_is_nearly_subadditive(instance):
    for cut in (1, len(instance) - 1):
        parts = instance.options[:cut], instance.options[cut:]
        apart = sum(greedy(only(instance, part)) for part in parts)
        yield ssx.at_most(greedy(instance), 3 * apart, f"cut at {cut}")


@ssx.claim("rare-service-times-can-be-ignored")
def rare_service_times_can_be_ignored(instance):
    def likely(option):
        kept = {s: p for s, p in option.service.table if p >= Fraction(1, 100)}
        return {s: p / sum(kept.values()) for s, p in kept.items()} or option.service

    simpler = changed(instance, service=likely)
    yield ssx.at_most(ssx.optimum(simpler), Fraction(102, 100) * ssx.optimum(instance))


@ssx.claim("waiting-for-releases-gains-at-most-500", over=ssx.Family(releases=True))
def waiting_for_releases_gains_at_most_500(instance):
    yield ssx.at_most(ssx.optimum(instance, idle=True), 500 * ssx.optimum(instance))


@ssx.claim("better-of-two-greedies-gets-a-fifth")
def better_of_two_greedies_gets_a_fifth(instance):
    better = max(greedy(instance), ssx.value(instance, best_rate))
    yield ssx.at_least(better, ssx.optimum(instance) / 5)


@ssx.claim("x-can-be-rounded-down-to-fortieths", over=ssx.Family(x="optimal"))
def x_can_be_rounded_down_to_fortieths(instance, x):
    kept = sum(instance.reward(j, t) * Fraction(int(40 * a), 40) for (j, t), a in x.items())
    yield ssx.at_least(kept, Fraction(11, 20) * ssx.lp(instance).value)


@ssx.claim("instant-service-keeps-a-third-of-greedy")
def instant_service_keeps_a_third_of_greedy(instance):
    first, *rest = instance.options
    yield ssx.at_least(
        greedy(only(instance, [replace(first, service=1), *rest])), greedy(instance) / 3
    )


@ssx.claim("lp-is-within-two-options", over=ssx.Family(releases=True))
def lp_is_within_two_options(instance):
    bound = ssx.optimum(instance, idle=True) + 2 * best_value(instance)
    yield ssx.at_most(ssx.lp(instance).value, bound)


@ssx.claim("dropping-an-option-helps-greedy-at-most-sixfold", over=ssx.Family(options=(2, None)))
def dropping_an_option_helps_greedy_at_most_sixfold(instance):
    yield ssx.at_most(greedy(only(instance, instance.options[1:])), 6 * greedy(instance))


@ssx.claim("tiny-x-can-be-dropped", over=ssx.Family(x="optimal", releases=True))
def tiny_x_can_be_dropped(instance, x):
    large = {start: amount for start, amount in x.items() if amount >= Fraction(1, 2000)}
    yield ssx.at_least(ssx.algorithm1(instance, large), ssx.algorithm1(instance, x) / 2)


@ssx.claim("best-rate-loses-40-n")
def best_rate_loses_40_n(instance):
    yield ssx.at_least(40 * len(instance) * ssx.value(instance, best_rate), ssx.optimum(instance))


@ssx.claim("waiting-for-better-values-gains-at-most-300", over=ssx.Family(values="varying"))
def waiting_for_better_values_gains_at_most_300(instance):
    yield ssx.at_most(ssx.optimum(instance, idle=True), 300 * ssx.optimum(instance))


@ssx.claim("foresight-beats-the-lp-by-at-most-half")
def foresight_beats_the_lp_by_at_most_half(instance):
    yield ssx.at_most(clairvoyant(instance), Fraction(3, 2) * ssx.lp(instance).value)


@ssx.claim("better-half-keeps-a-quarter")
def better_half_keeps_a_quarter(instance):
    ranked = sorted(instance.options, key=lambda o: -o.value)
    half = only(instance, ranked[: ceil(len(ranked) / 2)])
    yield ssx.at_least(ssx.optimum(half), ssx.optimum(instance) / 4)


@ssx.claim("one-step-slower-costs-three-options")
def one_step_slower_costs_three_options(instance):
    slower = changed(instance, service=lambda o: mapped(o.service.table, lambda s: s + 1))
    yield ssx.at_least(ssx.optimum(slower), ssx.optimum(instance) - 3 * best_value(instance))


@ssx.claim("releases-cost-at-most-sixfold", over=ssx.Family(releases=True))
def releases_cost_at_most_sixfold(instance):
    if all(o.survival(o.release) == 1 for o in instance.options):
        at_once = changed(instance, release=lambda _: 1)
        yield ssx.at_most(ssx.optimum(at_once), 6 * ssx.optimum(instance, idle=True))


@ssx.claim("two-servers-shrink-the-lp-gap", over=ssx.Family(decision_makers=2))
def two_servers_shrink_the_lp_gap(instance):
    if instance.decision_makers == 2:
        yield ssx.at_least(
            ssx.optimum(instance, idle=True), Fraction(68, 100) * ssx.lp(instance).value
        )


@ssx.claim("optimum-is-concave-in-a-large-quota", over=ssx.Family(capacity="cardinality"))
def optimum_is_concave_in_a_large_quota(instance):
    if instance.capacity >= 4:
        low, middle, high = (
            ssx.optimum(replace(instance, capacity=instance.capacity + k)) for k in range(3)
        )
        yield ssx.at_least(2 * middle, low + high)
