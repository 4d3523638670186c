"""Slow, plain routes that share no logic with the reference. They read only an option's fields."""

from collections import defaultdict
from fractions import Fraction
from itertools import product
from math import prod

from scipy.optimize import linprog


def expiry_table(option, late):
    """Every expiry time, with all from `late` on counted as `late`."""
    table = {t: p for t, p in option.expiry.table if t < late}
    left = 1 - sum(p for _, p in option.expiry.table)
    for t in range(max(option.expiry.last, 1) + 1, late):
        table[t] = left * option.expiry.hazard
        left -= table[t]
    table[late] = 1 - sum(table.values(), Fraction(0))
    return [(t, p) for t, p in table.items() if p]


def worlds(instance, late):
    """(services, expiries, probability) for every way that chance can fall."""
    draws = [list(product(o.service.table, expiry_table(o, late))) for o in instance.options]
    return [
        (
            [s for (s, _), _ in draw],
            [e for _, (e, _) in draw],
            prod(p * q for (_, p), (_, q) in draw),
        )
        for draw in product(*draws)
    ]


def paid(option, time, service):
    value = [option.value, *(v for since, v in option.value_from if since <= time)][-1]
    return value if option.deadline is None or time + service <= option.deadline else 0


def best_policy(instance, idle, last):
    """The best policy that sees whole histories, step by step, and stops after time `last`.

    A history is the set of worlds that agree with all that has been seen.
    """
    options = instance.options

    def observe(group, time, starts):
        if time > last:
            return 0
        seen = defaultdict(list)
        for services, expiries, chance in group:
            alive = tuple(j for j, e in enumerate(expiries) if e > time and j not in starts)
            busy = tuple(j for j, began in starts.items() if began + services[j] > time)
            seen[alive, busy].append((services, expiries, chance))
        return sum(act(part, time, starts, *view) for view, part in seen.items())

    def act(group, time, starts, alive, busy):
        if not alive:
            return 0
        used = sum(options[j].weight for j in starts)
        startable = [
            j
            for j in alive
            if len(busy) < instance.decision_makers
            and options[j].release <= time
            and (instance.capacity is None or used + options[j].weight <= instance.capacity)
        ]
        values = [observe(group, time + 1, starts)] if idle or not startable else []
        for j in startable:
            now = sum(chance * paid(options[j], time, s[j]) for s, _, chance in group)
            rest = tuple(i for i in alive if i != j)
            values.append(now + act(group, time, starts | {j: time}, rest, (*busy, j)))
        return max(values)

    return observe(worlds(instance, last + 1), 1, {})


def algorithm1_paths(instance, x):
    """Algorithm 1 on every world and every fall of the coins: (coins, paths).

    A path is (services, expiries, probability, considered {j: t}, selected {j: t}).
    """
    options, times = instance.options, sorted({t for _, t in x})
    paths = [(*world, {}, {}) for world in worlds(instance, max(times, default=1) + 2)]
    coins = {}

    def mean_pay(j, t):
        return sum(p * paid(options[j], t, s) for s, p in options[j].service.table)

    for t in times:

        def open_to(path, j, t=t):
            services, expiries, _, considered, selected = path
            free = all(began + services[i] <= t for i, began in selected.items())
            return free and expiries[j] > t and j not in considered

        offered = [j for j, time in x if time == t]
        for j in offered:  # p f is the chance of being alive, unconsidered and with a free DM
            coins[j, t] = x[j, t] / (2 * sum(path[2] for path in paths if open_to(path, j)))
        longer = []
        for path in paths:
            services, expiries, chance, considered, selected = path
            pool = [j for j in offered if open_to(path, j)]
            for falls in product((True, False), repeat=len(pool)):
                heads = [j for j, head in zip(pool, falls, strict=True) if head]
                odds = prod(coins[j, t] if j in heads else 1 - coins[j, t] for j in pool)
                winner = sorted(heads, key=lambda j, t=t: (-mean_pay(j, t), j))[:1]
                now = considered | dict.fromkeys(heads, t), selected | dict.fromkeys(winner, t)
                longer.append((services, expiries, chance * odds, *now))
        paths = longer
    return coins, paths


def attenuated_paths(instance, x):
    """The same for the attenuated policy, with any number of decision-makers."""
    last = max((t for _, t in x), default=1)
    paths, coins = [(*world, {}, {}) for world in worlds(instance, last + 2)], {}
    for t, j in sorted((t, j) for j, t in x):
        reached, others = [], []
        for path in paths:
            services, expiries, _, _, selected = path
            busy = sum(began + services[i] > t for i, began in selected.items())
            reaches = busy < instance.decision_makers and expiries[j] > t and j not in selected
            (reached if reaches else others).append(path)
        coin = coins[j, t] = x[j, t] / (2 * sum(path[2] for path in reached))
        paths = others
        for services, expiries, chance, _, selected in reached:
            paths.append((services, expiries, chance * (1 - coin), {}, selected))
            paths.append((services, expiries, chance * coin, {}, selected | {j: t}))
    return coins, paths


def value_of_paths(instance, paths):
    options, total = instance.options, 0
    for services, _, chance, _, selected in paths:
        if (
            instance.capacity is None
            or sum(options[j].weight for j in selected) <= instance.capacity
        ):
            total += chance * sum(paid(options[j], t, services[j]) for j, t in selected.items())
    return total


def literal_lp(instance, last):
    """The LP with every row and column that the paper writes, per DM, solved in floats."""
    options, crew = instance.options, range(instance.decision_makers)
    survival = [
        [sum(p for e, p in expiry_table(o, last + 1) if e > t) for t in range(last + 1)]
        for o in options
    ]
    starts = [
        (j, t, i)
        for j, o in enumerate(options)
        for t in range(o.release, min(last, o.deadline or last) + 1)
        for i in crew
        if survival[j][t]
    ]
    if not starts:
        return 0.0

    def still_running(j, age):
        return sum(p for s, p in options[j].service.table if s > age)

    rows = [[1 / survival[j][t] * (j == k) for j, t, _ in starts] for k in range(len(options))]
    rows += [
        [still_running(j, now - t) * (t <= now and i == k) for j, t, i in starts]
        for now in range(1, last + 1)
        for k in crew
    ]
    bounds = [1] * len(rows)
    if instance.capacity is not None:
        rows.append([options[j].weight for j, _, _ in starts])
        bounds.append(instance.capacity)
    pay = [
        sum(p * paid(options[j], t, s) for s, p in options[j].service.table) for j, t, _ in starts
    ]
    matrix = [[float(entry) for entry in row] for row in rows]
    return -linprog([-float(c) for c in pay], matrix, [float(b) for b in bounds]).fun
