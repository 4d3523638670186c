"""The steps for the LP: what an x earns, and the dual solution that shows that none earns more."""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Any

from reference import lp
from reference.certificate import Program, price
from reference.model import Starts
from reference.policies import earned
from ssx_verify.compute import literal
from ssx_verify.compute.further_rows import Row, lp_with_rows, program_with
from ssx_verify.compute.solvers import maximise
from ssx_verify.explain import writing
from ssx_verify.explain.formulas import Formula, Quantity, Symbol
from ssx_verify.explain.sheet import Explanation, Sheet, agree, equation, summed
from ssx_verify.explain.writing import NoCode
from ssx_verify.layout import words
from ssx_verify.layout.blocks import Block, Fold, Table
from ssx_verify.model.display import short
from ssx_verify.model.instance import Instance

MOST_COLUMNS = 30


def earnings(
    instance: Instance, x: Starts, heading: str = "x", told: Mapping[Any, str] | None = None
) -> Table:
    """`told` has the text for any entry that is more than a number."""
    rows = []
    for t, j in sorted((t, j) for j, t in x):
        reward, share = instance.reward(j, t), (told or {}).get((j, t), short(x[j, t]))
        place = [str(t), words.name(instance, j)]
        rows.append([*place, share, short(reward), short(reward * x[j, t])])
    return summed(["time", "option", heading, "reward", "product"], rows, earned(instance, x))


def reward_of_starts(
    sheet: Sheet, value: Fraction, instance: Instance, starts: dict[tuple[int, int], Formula]
) -> Explanation:
    """The rewards, weighted by entries of x or by a run's probabilities of selection."""
    x = {start: formula.value for start, formula in starts.items()}
    of_a_run = any(isinstance(formula, Quantity) for formula in starts.values())
    is_whole_x = x == sheet.shown.x and not of_a_run
    times = {t for _, t in x}
    when = f" at time {min(times)}" if len(times) == 1 and not is_whole_x else ""

    def blocks() -> Iterator[Block]:
        lettered = {s: f for s, f in starts.items() if not isinstance(f, Symbol)}
        shown = {s: equation([sheet.in_symbols(f)], f.value) for s, f in lettered.items()}
        yield earnings(instance, x, "Pr(selected)" if of_a_run else "x", shown)

    def code() -> str:
        name = sheet.instance_name(instance)
        if is_whole_x:
            return f"sum({name}.reward(j, t) * share for (j, t), share in x.items())"
        terms = [f"{name}.reward{start} * ({sheet.in_code(f)})" for start, f in starts.items()]
        return writing.bracketed("sum([", terms, "], Fraction(0))", used=4)

    title = "The expected reward" if of_a_run else "The LP's value of x"
    return Explanation(f"{title}{when}{sheet.on(instance)}", blocks, code)


def program(
    sheet: Sheet, value: Fraction, instance: Instance, last: int | None, rows: Sequence[Row]
) -> Explanation:
    def blocks() -> Iterator[Block]:
        x = (lp_with_rows(instance, rows) if rows else literal.lp(instance, last)).x
        agree(earned(instance, x), value)
        for number, (coefficients, bound) in enumerate(rows[:MOST_COLUMNS], 1):
            terms = (
                f"{words.operand(a)} x[{words.name(instance, j)}, t={t}]"
                for (j, t), a in coefficients.items()
            )
            summed = words.cut(" + ".join(terms) or "0", 300)
            yield f"Further row {number}: {summed} is at most {short(bound)}."
        yield from ("This x is feasible, and earns that much:", earnings(instance, x))
        if all(bound >= 0 for _, bound in rows):
            yield from dual_blocks(instance, last, rows, value)

    def code() -> str:
        name, horizon = sheet.instance_name(instance), lp.horizon(instance)
        if last is not None and last > horizon:
            raise NoCode
        if last is not None:
            late = f"for j in range(len({name})) for t in range({last + 1}, {horizon + 1})"
            return f"late = {{(j, t): 1 {late}}}\n\nssx.lp({name}, rows=[(late, 0)]).value"
        if not rows:
            return f"ssx.lp({name}).value"
        further = (f"({writing.starts_code(a)}, {writing.fraction_code(b)})" for a, b in rows)
        return f"rows = {writing.bracketed('[', further, ']')}\n\nssx.lp({name}, rows=rows).value"

    scope = " with further rows" if rows else "" if last is None else f" up to time {last}"
    return Explanation(f"The LP{scope}{sheet.on(instance)}", blocks, code)


def prices(priced: Sequence[tuple[str, Fraction, Fraction]], value: Fraction) -> Iterator[Block]:
    """Each constraint comes with its name, its price and its bound."""
    agree(sum((cost * bound for _, cost, bound in priced), Fraction(0)), value)
    yield (
        "The dual solution gives the constraints these prices, and all others the price 0. No "
        "selection earns more than the price of what it uses, so no x earns more than the sum."
    )
    rows = [[name, *map(short, (cost, bound, cost * bound))] for name, cost, bound in priced]
    yield summed(["constraint of", "price", "bound", "product"], rows, value)


def dual_blocks(
    instance: Instance, last: int | None, further: Sequence[Row], value: Fraction
) -> Iterator[Block]:
    last = lp.horizon(instance) if last is None else last
    variables, (objective, columns, bounds) = program_with(instance, last, further)
    names = [words.options(instance, [j]) for j in range(len(instance))]
    names += [f"time {t}" for t in sorted({t for _, t in variables})]
    names += ["the capacity"] * (instance.capacity is not None)
    names += [f"further row {number}" for number in range(1, len(further) + 1)]
    if further:
        _, dual = maximise(Program(objective, columns, bounds))
    else:
        dual = literal.certified_lp(instance, last).dual
    dual = {row: cost for row, cost in sorted(dual.items()) if cost}
    yield from prices([(names[row], cost, bounds[row]) for row, cost in dual.items()], value)
    if 0 < len(variables) <= MOST_COLUMNS:
        checks = []
        for (j, t), reward, column in zip(variables, objective, columns, strict=True):
            priced = ((use, dual[row]) for row, use in column.items() if row in dual)
            terms = [words.product([use] * (use != 1) + [cost]) for use, cost in priced]
            cost = words.equals(" + ".join(terms), price(column, dual))
            checks.append([str(t), words.name(instance, j), short(reward), cost])
        legend = (
            "A selection uses 1/p of its option's constraint, and of each time's constraint the "
            "probability that it is in service then. Each term is a use times a price."
        )
        table = Table(["time", "option", "reward", "price of what it uses"], checks)
        yield Fold("No selection earns more than its price", [legend, table])
