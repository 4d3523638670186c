"""False conjectures that were model-written without sight of the search.

Some have since guided work on it, so only unseen.py measures it fairly.
"""

from fractions import Fraction as F

import ssx_verify as ssx
from ssx_verify import Family, Instance, Option, at_least, at_most


def conjecture(name, **family):
    return ssx.claim(name, over=Family(**family))


def changed(option, **changes):
    kept = ("value", "service", "expiry", "deadline", "weight", "release", "value_from")
    return Option(**{field: getattr(option, field) for field in kept} | changes)


def highest(score):
    """The policy that starts the available option with the highest `score(option, time)`."""

    def policy(instance, time, available):
        return max(available, key=lambda j: score(instance.options[j], time))

    return policy


densest = highest(lambda option, time: option.value / option.service.mean())


def greedy(instance):
    return ssx.value(instance, ssx.greedy)


def top_value(instance):
    return max(option.value for option in instance.options)


def geometric(instance):
    expiries = [option.expiry for option in instance.options]
    return all(e.tail(2) == 0 or (e.hazard and not e.table) for e in expiries)


# Simple policies


@conjecture("better-of-two-greedies-a-fifth")
def better_of_two_greedies(instance):
    """The better of greedy by value and greedy by density earns a fifth of the optimum."""
    better = max(greedy(instance), ssx.value(instance, densest))
    yield at_least(better, ssx.optimum(instance) / 5)


@conjecture("iid-value-lottery-a-third", iid=True)
def value_lottery(instance):
    """Under i.i.d. services, drawing options in proportion to value earns a third."""

    def lottery(instance, time, available):
        total = sum(instance.options[j].value for j in available)
        return {j: instance.options[j].value / total for j in available}

    if all(option.value for option in instance.options):
        yield at_least(ssx.value(instance, lottery), ssx.optimum(instance) / 3)


@conjecture("iid-greedy-regret-four-values", iid=True)
def greedy_regret(instance):
    """Under i.i.d. services, greedy loses at most four times the top value."""
    yield at_most(ssx.optimum(instance) - greedy(instance), 4 * top_value(instance))


@conjecture("greedy-loses-twice-log-t")
def greedy_log_t(instance):
    """Greedy is within a factor 2 floor(log2 T) + 4 of the optimum."""
    factor = 2 * instance.longest_service.bit_length() + 2
    yield at_least(factor * greedy(instance), ssx.optimum(instance))


@conjecture("geometric-c-mu-theta-a-twentieth")
def c_mu_theta(instance):
    """Under geometric expiries, the index value * hazard / mean service earns a twentieth."""
    if not geometric(instance):
        return
    index = highest(lambda o, time: o.value * (1 - o.survival(2)) / o.service.mean())
    yield at_least(ssx.value(instance, index), ssx.optimum(instance) / 20)


@conjecture("budget-two-greedies-052", expiry="budget")
def budget_two_greedies(instance):
    """On instances from knapsack, the better of the two greedy policies earns 0.52."""
    better = max(greedy(instance), ssx.value(instance, densest))
    yield at_least(better, F(52, 100) * ssx.optimum(instance))


@conjecture("iid-deadlines-face-value-a-twentieth", iid=True, deadlines=True)
def face_value(instance):
    """Under i.i.d. services, the top value that can still meet its deadline earns a twentieth."""
    hopeful = highest(lambda option, time: option.value if option.reward(time) else 0)
    yield at_least(ssx.value(instance, hopeful), ssx.optimum(instance) / 20)


@conjecture("iid-falling-first-ranking-a-fifth", iid=True, values="falling")
def first_ranking(instance):
    """Under i.i.d. services and falling values, keeping the ranking of time 1 earns a fifth."""
    stale = highest(lambda option, time: option.value)
    yield at_least(ssx.value(instance, stale), ssx.optimum(instance) / 5)


@conjecture("iid-knapsack-value-or-thrift-a-fifth", iid=True, capacity="knapsack")
def value_or_thrift(instance):
    """Under i.i.d. services, the better of greedy by value and by value/weight earns a fifth."""
    if not all(0 < option.weight <= instance.capacity for option in instance.options):
        return
    thrifty = highest(lambda option, time: option.value / option.weight)
    better = max(greedy(instance), ssx.value(instance, thrifty))
    yield at_least(better, ssx.optimum(instance) / 5)


# Gaps of the LP


@conjecture("geometric-lp-gap-one-minus-1-over-e")
def geometric_lp_gap(instance):
    """Under geometric expiries, the optimum is at least 1 - 1/e of the LP."""
    if not geometric(instance):
        return
    yield at_least(ssx.optimum(instance, idle=True), (1 - ssx.exp(-1)) * ssx.lp(instance).value)


@conjecture("two-servers-lp-gap-0675", decision_makers=2)
def two_servers_lp_gap(instance):
    """With two decision-makers, the optimum is at least 0.675 of the LP."""
    if instance.decision_makers != 2:
        return
    yield at_least(ssx.optimum(instance, idle=True), F(675, 1000) * ssx.lp(instance).value)


@conjecture("releases-lp-excess-two-values", releases=True)
def lp_excess(instance):
    """With releases, the LP exceeds the optimum by at most twice the top value."""
    excess = ssx.lp(instance).value - ssx.optimum(instance, idle=True)
    yield at_most(excess, 2 * top_value(instance))


@conjecture("knapsack-releases-lp-gap-28", capacity="knapsack", releases=True)
def knapsack_lp_gap(instance):
    """With releases and a knapsack that each option fits, the LP is at most 2.8 optima."""
    if not all(option.weight <= instance.capacity for option in instance.options):
        return
    yield at_most(ssx.lp(instance).value, F(28, 10) * ssx.optimum(instance, idle=True))


# The LP's solution and its roundings


@conjecture("lp-support-ten-per-option")
def lp_support(instance):
    """The LP's solution has at most 10n positive entries."""
    yield at_most(len(ssx.lp(instance).x), 10 * len(instance.options))


@conjecture("large-entries-keep-two-thirds", x="optimal")
def large_entries(instance, x):
    """The starts with x/p of at least 1/25 hold two thirds of the LP's value."""
    kept = sum(
        amount * instance.reward(j, t)
        for (j, t), amount in x.items()
        if 25 * amount >= instance.options[j].survival(t)
    )
    yield at_least(kept, F(2, 3) * ssx.lp(instance).value)


@conjecture("mean-start-order-a-twenty-fifth", x="optimal")
def mean_start_order(instance, x):
    """List scheduling by the mean start time in x earns 1/25 of the optimum."""

    def rank(option):
        starts = {t: amount for (j, t), amount in x.items() if j == option and amount}
        if not starts:
            return 1, 0
        return 0, sum(t * amount for t, amount in starts.items()) / sum(starts.values())

    ranks = [rank(j) for j in range(len(instance.options))]

    def listed(instance, time, available):
        return min(available, key=lambda j: (ranks[j], -instance.options[j].value))

    yield at_least(ssx.value(instance, listed), ssx.optimum(instance) / 25)


@conjecture("halved-x-keeps-at-most-0558", x="feasible")
def halved_x(instance, x):
    """Algorithm 1 is nearly linear in x: on x/2 it earns at most 0.558 of what it does on x."""
    halved = {start: amount / 2 for start, amount in x.items()}
    yield at_most(ssx.algorithm1(instance, halved), F(558, 1000) * ssx.algorithm1(instance, x))


# Changes to the instance


@conjecture("second-server-costs-greedy-half")
def second_server(instance):
    """A second decision-maker costs greedy at most half of its value."""
    yield at_least(greedy(Instance(instance.options, decision_makers=2)), greedy(instance) / 2)


@conjecture("squared-survival-keeps-a-third", expiry="finite")
def squared_survival(instance):
    """Squaring every survival probability keeps a third of the optimum."""

    def squared(option):
        p = option.survival
        return changed(
            option, expiry={t: p(t - 1) ** 2 - p(t) ** 2 for t, _ in option.expiry.table}
        )

    hastier = Instance([squared(option) for option in instance.options])
    yield at_least(ssx.optimum(hastier), ssx.optimum(instance) / 3)


@conjecture("tenfold-overruns-keep-070")
def overruns(instance):
    """If one service in ten takes ten times as long, 0.7 of the optimum remains."""

    def overrunning(option):
        service = {time: F(9, 10) * mass for time, mass in option.service.table}
        for time, mass in option.service.table:
            service[10 * time] = service.get(10 * time, 0) + mass / 10
        return changed(option, service=service)

    slower = Instance([overrunning(option) for option in instance.options])
    yield at_least(ssx.optimum(slower), F(7, 10) * ssx.optimum(instance))


@conjecture("pruning-small-values-costs-five-eps", parameters={"eps": [0.1, 0.01]})
def pruning(instance, eps):
    """Dropping the options below eps times the top value loses at most 5 eps of the optimum."""
    kept = Instance([o for o in instance.options if o.value >= eps * top_value(instance)])
    yield at_least(ssx.optimum(kept), (1 - 5 * eps) * ssx.optimum(instance))


@conjecture("cardinality-plateau-a-third", capacity="cardinality")
def plateau(instance):
    """Where one more selection adds nothing, lifting the limit at most triples the optimum."""
    limited = ssx.optimum(instance)
    if not limited or ssx.optimum(Instance(instance.options, instance.capacity + 1)) != limited:
        return
    yield at_most(ssx.optimum(Instance(instance.options)), 3 * limited)


@conjecture("start-by-deadline-gains-fivefold", deadlines=True)
def start_by_deadline(instance):
    """If each option alone is surely on time, paying for any start before the deadline
    multiplies the optimum by at most 5."""
    if not all(option.reward(1) == option.value > 0 for option in instance.options):
        return
    lenient = [changed(o, deadline=None, value_from={o.deadline: 0}) for o in instance.options]
    yield at_most(ssx.optimum(Instance(lenient)), 5 * ssx.optimum(instance))


@conjecture("peak-values-gain-sixfold", values="varying")
def peak_values(instance):
    """Fixing each value at the peak of v(t) p(t) multiplies the optimum by at most 6."""

    def at_peak(option):
        times = [1, *(time for time, _ in option.value_from)]
        peak = max(option.value_at(time) * option.survival(time) for time in times)
        return changed(option, value=peak, value_from={})

    fixed = Instance([at_peak(option) for option in instance.options])
    yield at_most(ssx.optimum(fixed), 6 * ssx.optimum(instance, idle=True))
