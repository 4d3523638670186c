"""One more call of a claim on its witness, in which each number remembers where it came from."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from types import CellType, FunctionType
from typing import Any, NamedTuple

from reference import events
from reference.model import Starts
from reference.paths import Run
from reference.rounding import Offer
from ssx_verify.claims.cases import Case
from ssx_verify.claims.comparisons import Comparison
from ssx_verify.claims.family import Parameter
from ssx_verify.claims.numbers import Constant, ExpSum, Symbolic
from ssx_verify.compute import policies, values
from ssx_verify.compute.summary import Summary
from ssx_verify.explain import chances, limits, optima, programs, writing
from ssx_verify.explain.formulas import (
    Formula,
    PlainNumber,
    Quantity,
    Symbol,
    Traced,
    combined,
    traced,
    untraced,
)
from ssx_verify.explain.plays import Play
from ssx_verify.layout import words
from ssx_verify.model import listening as heard
from ssx_verify.model.context import using
from ssx_verify.model.errors import LimitError
from ssx_verify.model.instance import Instance
from ssx_verify.model.starts import LPSolution, SparseStarts

MOST_OPERATIONS = 200_000  # a claim that computes more goes on untraced, and so at its own speed


class Compared(NamedTuple):
    comparison: Comparison
    left: Formula
    right: Formula
    lately: list[Quantity]  # what the claim asked for since its comparison before this one


class Recorder:
    """The listener that makes each number which a claim asks for a `Quantity`."""

    def __init__(self) -> None:
        self.compared: list[Compared] = []
        self._lately: list[Quantity] = []
        self._operations = 0
        self._plays: list[Play] = []
        # What is known of objects that cannot carry it. Each is kept, so that its id stays its own.
        self._notes: dict[int, tuple[object, Any]] = {}

    def __call__(self, event: object, result: Any) -> Any:
        match event:
            case heard.Calculated(sign, operands):
                return self._marked(result, sign, list(map(self.formula, operands)))
            case heard.ComparisonMade(left, _, right):
                return self._on_comparison(result, left, right)
            case heard.OptimumAsked(instance, idle, exact) if exact:
                return self._on_optimum(result, instance, idle)
            case heard.OptimalPolicyAsked(instance, idle):
                result.value = self._on_optimum(result.value, instance, idle)
                return self._note(result, (policies.Optimum(bool(idle)), None))
            # Rows that came as an iterator are used up by now.
            case heard.LPAsked(instance, last, exact, rows) if exact and not isinstance(
                rows, Iterator
            ):
                return self._on_lp(
                    result, instance, last, values.checked_rows(instance, rows) or ()
                )
            case heard.RunAsked(instance, policy, x, horizon):
                return self._on_run(result, self._play(instance, policy, x, horizon))
            case heard.ValueAsked(instance, policy, x, horizon):
                return self._on_value(result, self._play(instance, policy, x, horizon))
            case heard.SummaryAsked(instance, x, rounding):
                return _traced_summary(result, self._play(instance, rounding, x))
            case heard.RewardAsked(instance, starts):
                formulas = {start: self.formula(share) for start, share in starts.items()}
                return self._asked(result, programs.reward_of_starts, instance, formulas)
            case heard.RunValueAsked(run):
                return self._of_run(result, run, chances.policy_value)
            case heard.ProbabilityAsked(run, about, given):
                return self._of_run(
                    result, run, chances.probability, _frozen(about), _frozen(given)
                )
            case heard.MeanAsked(run, about, given):
                return self._of_run(result, run, chances.mean, _frozen(about), _frozen(given))
            case heard.LimitAsked():
                return self._asked(Fraction(result), limits.limit, *event)
            case heard.OwnQuantityAsked(explain, arguments):
                return self._asked(Fraction(result), explain, *map(untraced, arguments))
        return result

    def formula(self, number: Any) -> Formula:
        if isinstance(number, Traced):
            return number.formula or PlainNumber(untraced(number))
        noted: Formula = self._noted(number) or PlainNumber(number)
        return noted

    def trace(self, function: Callable[..., Any], *arguments: Any) -> Formula:
        with using(listener=self):
            return self.formula(function(*arguments))

    def traced_case(self, case: Case, shown: Case) -> Case:
        """The same case, in which x and the parameters that are fractions are symbols."""
        parameters: dict[str, Parameter] = {
            name: traced(Symbol(value, name, f"parameters[{name!a}]".replace("'", '"')))
            if isinstance(value, Fraction)
            else value
            for name, value in case.parameters.items()
        }
        if case.instance is None or case.x is None:
            return Case(case.instance, case.x, parameters)
        return Case(case.instance, _symbols(case.instance, case.x, case.x == shown.x), parameters)

    def _noted(self, thing: object) -> Any:
        return self._notes.get(id(thing), (None, None))[1]

    def _note(self, thing: Any, note: object) -> Any:
        self._notes[id(thing)] = thing, note
        return thing

    def _marked(self, result: Any, sign: str, operands: list[Formula]) -> Any:
        formula = combined(result, sign, tuple(operands))
        self._operations += 1
        if isinstance(formula, PlainNumber) or self._operations > MOST_OPERATIONS:
            return result
        if isinstance(result, Fraction):
            return traced(formula)
        # SymPy shares its rationals between all who use them.
        is_own = isinstance(result, Symbolic) and not getattr(result, "is_Atom", True)
        if isinstance(result, ExpSum | Constant) or is_own:
            self._note(result, formula)
        return result

    def _asked(self, value: Fraction, explain: Callable[..., Any], *arguments: Any) -> Fraction:
        """The quantity is about the instance, or the play, that comes first in its arguments."""
        subject = arguments[0].instance if isinstance(arguments[0], Play) else arguments[0]
        instance = subject if isinstance(subject, Instance) else None
        self._lately.append(quantity := Quantity(value, explain, arguments, instance))
        return traced(quantity)

    def _play(self, instance: Instance, given: Any, x: Any = None, horizon: Any = None) -> Play:
        policy = policies.definition(given)
        if noted := self._noted(policy):
            policy, x = noted
        x = values.feasible_x(instance, x) if policies.uses_x(policy) else None
        x = None if x is None else {start: untraced(share) for start, share in x.items()}
        for play in self._plays:
            if (play.instance, play.policy, play.x, play.horizon) == (instance, policy, x, horizon):
                return play
        self._plays.append(Play(instance, policy, x, self.trace, horizon))
        return self._plays[-1]

    def _on_comparison(self, made: Comparison, left: Any, right: Any) -> Comparison:
        self.compared.append(Compared(made, self.formula(left), self.formula(right), self._lately))
        self._lately = []
        return made

    def _on_optimum(self, value: Fraction, instance: Instance, idle: bool) -> Fraction:
        return self._asked(value, optima.best_policy, instance, bool(idle))

    def _on_lp(self, solution: Any, instance: Instance, last: int | None, rows: Any) -> LPSolution:
        value = self._asked(solution.value, programs.program, instance, last, rows)
        x: Starts = {}
        with suppress(LimitError):  # then the claim cannot have read x either
            x = solution.x
        return LPSolution(value, _symbols(instance, x, is_named=False), solution.decide_unique)

    def _on_value(self, value: Fraction, play: Play) -> Fraction:
        match play.policy:
            case policies.Optimum(idle):
                return self._on_optimum(value, play.instance, idle)
            case policies.Bound.LP:
                return self._asked(value, programs.program, play.instance, None, ())
            case policies.Bound.CLAIRVOYANT:
                return self._asked(value, optima.clairvoyant, play.instance)
        return self._asked(value, chances.policy_value, play)

    def _on_run(self, run: Run, play: Play) -> Any:
        offers, coins = _offers_and_coins(play, run.offers, run.coins)
        return self._note(replace(run, offers=offers, coins=coins), play)

    def _of_run(self, value: Fraction, run: Run, explain: Any, *asked: Any) -> Fraction:
        play = self._noted(run)
        return self._asked(value, explain, play, *asked) if play else value


def _traced_summary(summary: Summary, play: Play) -> Summary:
    def chance(value: Fraction, event: Any) -> Fraction:
        return traced(Quantity(value, chances.probability, (play, event), play.instance))

    return Summary(
        *_offers_and_coins(play, summary.offers, summary.coins),
        {s: chance(p, events.considered(*s)) for s, p in summary.considered.items()},
        {s: chance(p, events.selected(*s)) for s, p in summary.selected.items()},
        lambda time: chance(summary.free(time), events.free(time)),
        chance(summary.overweight, events.overweight),
        traced(Quantity(summary.value, chances.policy_value, (play,), play.instance)),
    )


def _frozen(function: Any) -> Any:
    """A copy that keeps today's values of the loop variables that the function closes over."""
    if not isinstance(function, FunctionType) or not function.__closure__:
        return function
    try:
        cells = tuple(CellType(cell.cell_contents) for cell in function.__closure__)
    except ValueError:  # a variable that has no value yet
        return function
    copy = FunctionType(function.__code__, function.__globals__, None, function.__defaults__, cells)
    copy.__kwdefaults__ = function.__kwdefaults__
    return copy


def _symbols(instance: Instance, x: Starts, is_named: bool) -> Starts:
    """`is_named` says that the notebook knows it as `x`."""

    def symbol(j: int, t: int) -> Symbol:
        code = f"x[{j}, {t}]" if is_named else writing.copied(x[j, t])
        return Symbol(x[j, t], f"x[{words.name(instance, j)}, t={t}]", code)

    return SparseStarts({start: traced(symbol(*start)) for start in x})


def _offers_and_coins(
    play: Play, offers: dict[tuple[int, int], Offer], coins: Starts
) -> tuple[dict[tuple[int, int], Offer], Starts]:
    def marked(value: Fraction, field: str, start: tuple[int, int]) -> Fraction:
        return traced(Quantity(value, chances.offered, (play, field, *start), play.instance))

    return (
        {s: o._replace(f=marked(o.f, "f", s), g=marked(o.g, "g", s)) for s, o in offers.items()},
        {start: marked(coin, "coin", start) for start, coin in coins.items()},
    )
