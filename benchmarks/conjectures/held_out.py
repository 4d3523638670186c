"""False conjectures that were once held out. Some have since guided work on the search.

They and those of tuning.py were written as one list, and split by a seeded shuffle.
"""

from dataclasses import replace
from fractions import Fraction
from math import isqrt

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


@ssx.claim("falling-values-cost-the-lp-at-most-fivefold", over=ssx.Family(values="falling"))
def falling_values_cost_the_lp_at_most_fivefold(instance):
    frozen = changed(instance, value_from=lambda _: ())
    yield ssx.at_most(ssx.lp(frozen).value, 5 * ssx.lp(instance).value)


@ssx.claim("services-beyond-150-are-all-alike")
def services_beyond_150_are_all_alike(instance):
    capped = changed(instance, service=lambda o: mapped(o.service.table, lambda s: min(s, 150)))
    yield ssx.at_most(ssx.optimum(capped), Fraction(11, 10) * ssx.optimum(instance))


@ssx.claim("optimum-is-nearly-submodular", over=ssx.Family(options=(3, None)))
def optimum_is_nearly_submodular(instance):
    def gain_of_last(options):
        return ssx.optimum(only(instance, options)) - ssx.optimum(only(instance, options[:-1]))

    allowance = Fraction(99, 100) * best_value(instance)
    yield ssx.at_most(
        gain_of_last(instance.options), gain_of_last(instance.options[1:]) + allowance
    )


@ssx.claim("greedy-gets-a-quarter-of-attenuation")
def greedy_gets_a_quarter_of_attenuation(instance):
    yield ssx.at_least(greedy(instance), ssx.attenuated(instance) / 4)


@ssx.claim("iid-greedy-beats-half-by-a-hair", over=ssx.Family(iid=True))
def iid_greedy_beats_half_by_a_hair(instance):
    yield ssx.at_least(greedy(instance), Fraction(5001, 10000) * ssx.optimum(instance))


@ssx.claim(
    "halving-a-common-hazard-at-most-doubles",
    over=ssx.Family(parameters={"hazard": [0.1, 0.5, 0.9]}),
)
def halving_a_common_hazard_at_most_doubles(instance, hazard):
    def optimum_with(chance):
        return ssx.optimum(changed(instance, expiry=lambda _: {"geometric": chance}))

    yield ssx.at_most(optimum_with(hazard / 2), 2 * optimum_with(hazard))


@ssx.claim("shortest-first-gets-a-thousandth")
def shortest_first_gets_a_thousandth(instance):
    yield ssx.at_least(ssx.value(instance, shortest_first), ssx.optimum(instance) / 1000)


@ssx.claim("one-pick-lp-gap-is-under-1.98", over=ssx.Family(releases=True))
def one_pick_lp_gap_is_under_1_98(instance):
    once = replace(changed(instance, service=lambda _: 1), capacity=1)
    yield ssx.at_most(ssx.lp(once).value, Fraction(198, 100) * ssx.optimum(once, idle=True))


@ssx.claim("greedy-loses-root-t")
def greedy_loses_root_t(instance):
    yield ssx.at_least(
        greedy(instance) * (3 + isqrt(instance.longest_service)), ssx.optimum(instance)
    )


@ssx.claim("meetable-deadlines-cost-at-most-sixfold", over=ssx.Family(deadlines=True))
def meetable_deadlines_cost_at_most_sixfold(instance):
    if all(o.reward(1) == o.value for o in instance.options):
        relaxed = changed(instance, deadline=lambda _: None)
        yield ssx.at_most(ssx.optimum(relaxed), 6 * ssx.optimum(instance))


@ssx.claim("many-options-help-iid-greedy", over=ssx.Family(options=(8, None), iid=True))
def many_options_help_iid_greedy(instance):
    yield ssx.at_least(greedy(instance), Fraction(11, 20) * ssx.optimum(instance))


@ssx.claim("largest-loss-first-gets-an-eightieth", over=ssx.Family(values="falling", iid=True))
def largest_loss_first_gets_an_eightieth(instance):
    yield ssx.at_least(ssx.value(instance, largest_loss_first), ssx.optimum(instance) / 80)


@ssx.claim("geometric-unit-greedy-gets-0.51", over=ssx.Family(iid=True))
def geometric_unit_greedy_gets_0_51(instance):
    if all_geometric(instance):
        unit = changed(instance, service=lambda _: 1)
        yield ssx.at_least(greedy(unit), Fraction(51, 100) * ssx.optimum(unit))


@ssx.claim("earliest-deadline-serves-a-quarter", over=ssx.Family(deadlines=True))
def earliest_deadline_serves_a_quarter(instance):
    def earliest_deadline(instance, time, available):
        return min(
            available, key=lambda j: (not instance.reward(j, time), instance.options[j].deadline)
        )

    alike = changed(instance, value=lambda _: 1)
    yield ssx.at_least(ssx.value(alike, earliest_deadline), ssx.optimum(alike) / 4)


@ssx.claim("geometric-greedy-gets-a-quarter")
def geometric_greedy_gets_a_quarter(instance):
    if all_geometric(instance):
        yield ssx.at_least(greedy(instance), ssx.optimum(instance) / 4)


@ssx.claim("impatient-options-yield-three")
def impatient_options_yield_three(instance):
    if all(o.survival(2) <= Fraction(1, 3) for o in instance.options):
        yield ssx.at_most(ssx.optimum(instance), 3 * best_value(instance))


@ssx.claim("ignoring-deadlines-keeps-a-hundredth", over=ssx.Family(deadlines=True, iid=True))
def ignoring_deadlines_keeps_a_hundredth(instance):
    def highest_value(instance, time, available):
        return max(
            available, key=lambda j: (instance.reward(j, time) > 0, instance.options[j].value)
        )

    yield ssx.at_least(ssx.value(instance, highest_value), ssx.optimum(instance) / 100)


@ssx.claim("knapsack-lp-gap-is-under-2.8", over=ssx.Family(capacity="knapsack"))
def knapsack_lp_gap_is_under_2_8(instance):
    if all_fit(instance):
        yield ssx.at_most(
            ssx.lp(instance).value, Fraction(14, 5) * ssx.optimum(instance, idle=True)
        )


@ssx.claim("one-step-earlier-deadlines-keep-something", over=ssx.Family(deadlines=True))
def one_step_earlier_deadlines_keep_something(instance):
    tighter = ssx.optimum(changed(instance, deadline=lambda o: max(1, o.deadline - 1)))
    if tighter:
        yield ssx.at_least(tighter, ssx.optimum(instance) / 5000)


@ssx.claim("second-server-never-halves-greedy")
def second_server_never_halves_greedy(instance):
    yield ssx.at_least(greedy(replace(instance, decision_makers=2)), greedy(instance) / 2)


@ssx.claim("algorithm1-keeps-up-with-attenuation", over=ssx.Family(x="feasible"))
def algorithm1_keeps_up_with_attenuation(instance, x):
    yield ssx.at_least(
        ssx.algorithm1(instance, x), Fraction(795, 1000) * ssx.attenuated(instance, x)
    )


@ssx.claim("following-the-largest-x-gets-a-quarter", over=ssx.Family(x="optimal"))
def following_the_largest_x_gets_a_quarter(instance, x):
    def largest_x(instance, time, available):
        return max(available, key=lambda j: (x.get((j, time), 0), instance.reward(j, time)))

    yield ssx.at_least(ssx.value(instance, largest_x), ssx.optimum(instance) / 4)


@ssx.claim(
    "better-of-value-and-density-gets-a-third", over=ssx.Family(capacity="knapsack", iid=True)
)
def better_of_value_and_density_gets_a_third(instance):
    def densest(instance, time, available):
        return min(available, key=lambda j: instance.options[j].weight / instance.options[j].value)

    yield ssx.at_least(
        max(greedy(instance), ssx.value(instance, densest)), ssx.optimum(instance) / 3
    )


@ssx.claim("better-of-two-greedies-packs-0.51", over=ssx.Family(expiry="budget"))
def better_of_two_greedies_packs_0_51(instance):
    better = max(greedy(instance), ssx.value(instance, best_rate))
    yield ssx.at_least(better, Fraction(51, 100) * ssx.optimum(instance))


@ssx.claim("random-order-serves-two-thirds")
def random_order_serves_two_thirds(instance):
    plain = changed(instance, value=lambda _: 1, service=lambda _: 1)
    yield ssx.at_least(ssx.value(plain, at_random), Fraction(2, 3) * ssx.optimum(plain))


@ssx.claim("lp-solution-is-sparse")
def lp_solution_is_sparse(instance):
    yield ssx.at_most(len(ssx.lp(instance).x), 15 * len(instance))


@ssx.claim("median-expiries-keep-a-quarter", over=ssx.Family(expiry="finite"))
def median_expiries_keep_a_quarter(instance):
    def median(option):
        return next(t for t, _ in option.expiry.table if option.survival(t) <= Fraction(1, 2))

    yield ssx.at_least(ssx.optimum(changed(instance, expiry=median)), ssx.optimum(instance) / 4)


@ssx.claim("doubling-a-value-keeps-a-quarter-of-greedy")
def doubling_a_value_keeps_a_quarter_of_greedy(instance):
    first, *rest = instance.options
    raised = only(instance, [replace(first, value=2 * first.value), *rest])
    yield ssx.at_least(greedy(raised), greedy(instance) / 4)
