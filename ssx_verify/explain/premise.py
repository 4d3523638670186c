"""The step for the x that a counterexample rests on: why it is feasible, and why it is optimal."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from fractions import Fraction
from functools import partial

from reference import lp
from reference.model import Starts
from reference.policies import earned
from ssx_verify.compute import literal
from ssx_verify.explain.programs import dual_blocks, earnings, prices
from ssx_verify.explain.sheet import Sheet, abridged, bounded
from ssx_verify.layout import words
from ssx_verify.layout.blocks import Block, Fold, Table
from ssx_verify.layout.working import Step
from ssx_verify.model.display import short
from ssx_verify.model.errors import LimitError
from ssx_verify.model.instance import Instance
from ssx_verify.model.rationals import write

MOST_STARTS_SOLVED = 2000
MOST_ENTRIES_UNFOLDED = 4
MOST_TERMS = 6
_SUMS = (
    "An option's constraint adds up x/p over its times, where p is the probability that it is "
    "unexpired. A time's constraint adds up each x times the probability that the selection is "
    "in service then. That sum can rise only when something starts, so no other time is listed."
)


def step_for_x(sheet: Sheet, instance: Instance, x: Starts) -> Step:
    """Its title says no more than its tables show."""
    value, best = earned(instance, x), _optimum(instance)
    priced = _plain_prices(instance, value) if best is None else None
    is_optimal = best == value or priced is not None

    def feasibility() -> Iterator[Block]:
        yield _SUMS
        yield Table(["constraint of", "bound", "sum"], abridged(list(_constraints(instance, x))))

    def optimality() -> Iterator[Block]:
        yield earnings(instance, x)
        yield from prices(priced, value) if priced else dual_blocks(instance, None, (), value)

    blocks = bounded(feasibility)
    if len(x) > MOST_ENTRIES_UNFOLDED:
        blocks = [Fold("Why x is feasible", blocks)]
    if is_optimal:
        blocks.append(Fold("Why no feasible x earns more", bounded(optimality)))
    elif best is None:
        blocks.append("The LP is too large to show here whether any x earns more.")
    else:
        blocks.append(f"It is not optimal: it earns {short(value)}, and the LP {short(best)}.")
    name, title = sheet.instance_name(instance), f"x is feasible{sheet.on(instance)}"
    title += f", and optimal: {words.equals('LP', value)}" * is_optimal
    code = f"starts = {sheet.x_code(x)}\n"
    code += f"print(sum({name}.reward(j, t) * share for (j, t), share in starts.items()))"
    if best is None:
        return Step(title, blocks, code, write(value))
    code += f"\nprint(ssx.lp({name}).value)"
    return Step(title, blocks, code, f"{write(value)}\n{write(best)}")


def _optimum(instance: Instance) -> Fraction | None:
    """Of the LP, if that is quick to solve."""
    if len(instance) * lp.horizon(instance) <= MOST_STARTS_SOLVED:
        with suppress(LimitError):
            return literal.lp(instance).value
    return None


def _constraints(instance: Instance, x: Starts) -> Iterator[list[str]]:
    """The LP's rows, as the reference defines them."""

    def row(name: str, left: Callable[[Starts], Fraction], bound: Fraction | int) -> list[str]:
        if left(x) > bound:
            raise ArithmeticError(f"x breaks the constraint of {name}")
        uses = [(amount, left({start: Fraction(1)})) for start, amount in sorted(x.items())]
        terms = [words.product([amount] + [use] * (use != 1)) for amount, use in uses if use]
        written = " + ".join(terms) if len(terms) <= MOST_TERMS else ""
        return [name, short(bound), words.equals(written, left(x))]

    for j in sorted({j for j, _ in x}):
        yield row(words.options(instance, [j]), partial(lp.usage, instance, option=j), 1)
    for t in sorted({t for _, t in x}):
        yield row(f"time {t}", partial(lp.load, instance, time=t), instance.decision_makers)
    if instance.capacity is not None:
        yield row("the capacity", partial(lp.weight, instance), instance.capacity)


def _plain_prices(
    instance: Instance, value: Fraction
) -> list[tuple[str, Fraction, Fraction]] | None:
    """A dual solution of this value that prices only the options and time 1, if there is one.

    It needs no solver. If no reward ever rises, then an option's price covers all later times once
    it covers time 2.
    """
    if any(option.last_change > 1 or option.survival(1) < 1 for option in instance.options):
        return None
    worth = [
        (instance.reward(j, 1), instance.reward(j, 2) * option.survival(2))
        for j, option in enumerate(instance.options)
    ]
    one, makers = Fraction(1), Fraction(instance.decision_makers)
    for first in sorted({Fraction(0), *(now - later for now, later in worth if now > later)}):
        costs = [max(now - first, later) for now, later in worth]
        if first * makers + sum(costs) == value:
            priced = [(words.options(instance, [j]), cost, one) for j, cost in enumerate(costs)]
            return [row for row in [*priced, ("time 1", first, makers)] if row[1]]
    return None
