"""The steps in a working for the few numbers that the claims compute for themselves.

A claim's function names its step here with `@explained`.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator
from fractions import Fraction
from itertools import combinations
from textwrap import dedent

from reference import coupling
from reference.coupling import CoupledPath
from reference.distribution import total
from reference.model import Starts
from ssx_verify.compute import decision_trees, literal, runs
from ssx_verify.experiments.printed_tables import POLICIES, TABLES
from ssx_verify.explain import stories, writing
from ssx_verify.explain.sheet import Explanation, Sheet, abridged, agree, summed
from ssx_verify.layout import words
from ssx_verify.layout.blocks import Block, Fold, Table
from ssx_verify.model.display import describe, short
from ssx_verify.model.instance import Instance
from ssx_verify.model.work import afford

Paths = dict[CoupledPath, Fraction]
MOST_ITEMS = 14

_HYBRID = """\
def hybrid(path):
    taken = set()
    for option, time, _ in path.starts:
        alive = [j for j in range(len({name})) if path.alive(j, time)]
        choices = {choices}
        taken.update(sorted(choices, key=lambda j: -{name}.options[j].value)[:1])
    return sum({name}.options[j].value for j in taken)

ssx.run({name}, "optimum_idle").mean(hybrid)"""


def hybrid(
    sheet: Sheet, value: Fraction, instance: Instance, paths: Paths, until: int
) -> Explanation:
    rule = (
        f"It selects an option whenever the optimal policy does: up to time {until} the best that "
        "is unexpired and not taken, and later the optimal policy's own, unless that is taken."
    )
    choices = f"[j for j in (alive if time <= {until} else [option]) if j not in taken]"
    return Explanation(
        f"The value of ALG^{until}{sheet.on(instance)}",
        lambda: _coupled(
            instance, paths, value, rule, lambda p: coupling.hybrid(instance, p, until)
        ),
        lambda: _HYBRID.format(name=sheet.instance_name(instance), choices=choices),
    )


def printed_hybrid(sheet: Sheet, value: Fraction, instance: Instance, paths: Paths) -> Explanation:
    rule = (
        "Whenever the optimal policy selects an option, it takes the best that is unexpired, "
        "selected or not. An option pays only once."
    )

    def pays(path: CoupledPath) -> list[Fraction]:
        best = [max(start.alive, key=lambda j: instance.options[j].value) for start in path]
        return [instance.options[j].value * (j not in best[:k]) for k, j in enumerate(best)]

    return Explanation(
        f"The value of ALG' as printed{sheet.on(instance)}",
        lambda: _coupled(instance, paths, value, rule, pays),
        lambda: _HYBRID.format(name=sheet.instance_name(instance), choices="alive"),
    )


def _coupled(
    instance: Instance,
    paths: Paths,
    value: Fraction,
    rule: str,
    pays: Callable[[CoupledPath], list[Fraction]],
) -> Iterator[Block]:
    merged: dict[tuple[str, tuple[Fraction, ...]], Fraction] = defaultdict(Fraction)
    for path, chance in paths.items():
        starts = (f"{words.options(instance, [j])} at time {time}" for time, j, _ in path)
        merged["; ".join(starts), tuple(pays(path))] += chance
    rows = []
    for (told, paid), chance in merged.items():
        arithmetic = words.equals(" + ".join(map(words.operand, paid)), total(paid))
        rows.append([told, short(chance), arithmetic, short(chance * total(paid))])
    agree(total(chance * total(pays(path)) for path, chance in paths.items()), value)
    header = ["the optimal policy selects", "probability", "the hybrid earns", "product"]
    yield from (rule, summed(header, rows, value))
    yield _optimal_tree(instance, idle=True)


def _optimal_tree(instance: Instance, idle: bool) -> Fold:
    tree = decision_trees.grow(instance, literal.solve(instance, idle))
    return Fold("The optimal policy", [decision_trees.LEGEND, tree])


def knapsack(
    sheet: Sheet, value: Fraction, values: list[Fraction], sizes: list[int], budget: int
) -> Explanation:
    def blocks() -> Iterator[Block]:
        afford(len(values), MOST_ITEMS, "Listing the subsets")
        items = range(len(values))
        subsets = (subset for k in range(len(items) + 1) for subset in combinations(items, k))
        fitting = [subset for subset in subsets if sum(sizes[i] for i in subset) <= budget]
        best = max(fitting, key=lambda subset: sum(values[i] for i in subset))
        agree(total(values[i] for i in best), value)
        rows = [[str(i + 1), short(values[i]), str(sizes[i]), "yes" * (i in best)] for i in items]
        packed = ["packed", short(value), str(sum(sizes[i] for i in best)), ""]
        yield Table(["item", "value", "size", "in the best subset"], rows, packed)

    def code() -> str:
        items = (f"({writing.fraction_code(v)}, {s})" for v, s in zip(values, sizes, strict=True))
        return (
            f"items = {writing.bracketed('[', items, ']')}  # (value, size)\n"
            "packings = [(0, 0)]\nfor value, size in items:\n"
            f"    packings += [(v + value, s + size) for v, s in packings if s + size <= {budget}]"
            "\n\nmax(packings)[0]"
        )

    return Explanation(f"The best knapsack of size {budget}", blocks, code)


def long_service(sheet: Sheet, value: Fraction, instance: Instance, length: int) -> Explanation:
    def blocks() -> Iterator[Block]:
        within = [1 - option.service.tail(length) for option in instance.options]
        rows = [[words.name(instance, j), short(chance)] for j, chance in enumerate(within)]
        last = ["1 minus their product", words.equals(f"1 - {words.product(within)}", value)]
        yield Table(["option", f"Pr(service at most {length})"], abridged(rows), last)

    options = f"{sheet.instance_name(instance)}.options"
    return Explanation(
        f"Pr(some service takes over {length} steps){sheet.on(instance)}",
        blocks,
        lambda: (
            f"from math import prod\n\n1 - prod(1 - o.service.tail({length}) for o in {options})"
        ),
    )


def late_start(sheet: Sheet, value: Fraction, instance: Instance, last: int) -> Explanation:
    def blocks() -> Iterator[Block]:
        paths = runs.run(instance, "optimum").paths
        yield from stories.probability_blocks(
            sheet, paths, lambda path: any(start.time > last for start in path.starts), value
        )
        yield _optimal_tree(instance, idle=False)

    run = f'ssx.run({sheet.instance_name(instance)}, "optimum")'
    return Explanation(
        f"Pr(the optimal policy selects an option after time {last}){sheet.on(instance)}",
        blocks,
        lambda: f"{run}.probability(lambda path: any(t > {last} for _, t, _ in path.starts))",
    )


def survival(
    sheet: Sheet, value: Fraction, instance: Instance, option: int, time: int
) -> Explanation:
    def blocks() -> Iterator[Block]:
        expiry = instance.options[option].expiry
        masses = (words.operand(mass) for at, mass in expiry.table if at <= time)
        arithmetic = " - ".join(["1", *masses])
        if expiry.hazard and time > expiry.last:
            stays = f"(1 - {words.operand(expiry.hazard)})^{time - expiry.last}"
            arithmetic = f"({arithmetic}){words.TIMES}{stays}"
        remaining = words.equals(arithmetic, value)
        yield f"Its expiry time is: {describe(expiry)}. That leaves {remaining}."

    return Explanation(
        f"Pr({words.options(instance, [option])} is unexpired at time {time}){sheet.on(instance)}",
        blocks,
        lambda: f"{sheet.instance_name(instance)}.options[{option}].survival({time})",
    )


def dropped(
    sheet: Sheet, value: Fraction, instance: Instance, x: Starts, eps: Fraction
) -> Explanation:
    n, longest = len(instance), instance.longest_service

    def blocks() -> Iterator[Block]:
        rows, lost = [], Fraction(0)
        for (j, t), share in sorted(x.items()):
            if worth := instance.options[j].value:
                least = eps / (worth * n**2 * longest)
                below = f"({short(eps)}) / ({words.product([worth, n**2, longest])})"
                lost += (loss := instance.reward(j, t) * share * (share < least))
                place = [str(t), words.name(instance, j), short(share)]
                rows.append([*place, words.equals(below, least), short(loss)])
        agree(lost, value)
        yield "An entry of x below eps/(v n^2 T) is dropped, which loses x times its reward."
        yield summed(["time", "option", "x", "eps/(v n^2 T)", "loss"], rows, lost)

    name = sheet.instance_name(instance)
    code = f"""\
        sum(
            {name}.reward(j, t) * share
            for (j, t), share in {{x}}.items()
            if share * {name}.options[j].value * {n}**2 * {longest} < {writing.fraction_code(eps)}
        )"""
    return Explanation(
        "What dropping the small entries of x loses",
        blocks,
        lambda: dedent(code).format(x=sheet.x_code(x)),
    )


def smaller_coins(sheet: Sheet, value: Fraction, m: int, scale: Fraction) -> Explanation:
    told = [
        f"There are m = {m} rounds. Each coin is c = {scale} times Algorithm 1's, which are "
        "1/(m + 1), ..., 1/3, 1/2 in every round. So a free DM reaches a round's last offer with "
        "probability P = (1 - c/3) ... (1 - c/(m + 1)).",
        "The DM is free for the first round with probability F = 1 - c/2 + c/(2m). A round selects "
        "its option with probability F (1 - P (1 - c/2)), and turns F into F (1 - c P/2) + c/(2m). "
        "The last round's option is worth 1, and each other option 10^-9. The sum is rounded up.",
    ]
    code = f"""\
        from math import ceil, prod

        m, c, tiny = {m}, {writing.fraction_code(scale)}, Fraction(1, 10**9)
        P = prod(1 - c / r for r in range(3, m + 2))
        F, earned = 1 - c / 2 + c / (2 * m), tiny * c / 2
        for worth in [tiny] * (m - 1) + [1]:
            earned += worth * F * (1 - P * (1 - c / 2))
            F = F * (1 - c * P / 2) + c / (2 * m)

        Fraction(ceil(earned * 10**12), 10**12)"""
    return Explanation(f"The value with {m + 1} options", lambda: told, lambda: dedent(code))


def differing_figures(
    sheet: Sheet, value: Fraction, first: tuple[int, str], second: tuple[int, str]
) -> Explanation:
    one, other = (TABLES[table][name] for table, name in (first, second))
    names = [f"Table {table}, {name}" for table, name in (first, second)]
    printed = [[", ".join(map(str, row[p])) for p in POLICIES] for row in (one, other)]

    def blocks() -> Iterator[Block]:
        yield "Each cell holds the printed mean and variance."
        yield Table(["policy", *names], list(zip(POLICIES, *printed, strict=True)))

    rows = [" ".join(cells).replace(",", "") for cells in printed]
    code = f'first = "{rows[0]}"\nsecond = "{rows[1]}"\n\n'
    code += "sum(one != other for one, other in zip(first.split(), second.split()))"
    return Explanation("The number of figures that differ", blocks, lambda: code)
