"""One more call of a claim on its witness, in which each number remembers where it came from."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from types import CellType, FunctionType
from typing import Any, NamedTuple

from proofs_checks import events
from proofs_checks.vocabulary.comparisons import Comparison
from proofs_checks.vocabulary.family import Parameter
from proofs_checks.vocabulary.numbers import Constant, ExpSum, Symbolic
from reference.model import Instance, Starts
from reference.paths import Run
from reference.rounding import Offer
from reference.support.errors import LimitError
from reference.support.merged_run import Summary
from reference.support.observing import listening
from reference.support.starts import LPSolution, SparseStarts
from ssx_verify import policies, values
from ssx_verify.decisions import OptimalPolicy
from ssx_verify.layout import words
from ssx_verify.results import Case
from ssx_verify.working import chances, ledger_sums, optima, programs, writing
from ssx_verify.working.formulas import (
    Formula,
    Number,
    Quantity,
    Symbol,
    Traced,
    combined,
    traced,
    untraced,
)
from ssx_verify.working.plays import Play

MOST_OPERATIONS = 200_000  # a claim that computes more goes on untraced, and so at its own speed
_SIGNS = {"+", "-", "*", "/", "**", "abs"}


class Compared(NamedTuple):
    comparison: Comparison
    left: Formula
    right: Formula
    lately: list[Quantity]  # what the claim asked for since its comparison before this one


class Recorder:
    """The listener of `reference.support.observing`.

    A method `_on_KIND` hears each kind of call. Any other kind is a function of `ledger_sums`.
    """

    def __init__(self) -> None:
        self.compared: list[Compared] = []
        self._lately: list[Quantity] = []
        self._operations = 0
        self._plays: list[Play] = []
        # What is known of objects that cannot carry it. Each is kept, so that its id stays its own.
        self._notes: dict[int, tuple[object, Any]] = {}

    def __call__(self, kind: str, arguments: dict[str, Any], result: Any) -> Any:
        if kind.removeprefix("reflected ") in _SIGNS:
            operands = [self.formula(operand) for operand in arguments.values()]
            sign = kind.removeprefix("reflected ")
            return self._marked(result, sign, operands if sign == kind else operands[::-1])
        if hear := getattr(self, f"_on_{kind}", None):
            return hear(result, *arguments.values())
        instance = arguments.get("instance")
        given = tuple(map(untraced, arguments.values()))
        return self._asked(Quantity(Fraction(result), getattr(ledger_sums, kind), given, instance))

    def formula(self, number: Any) -> Formula:
        if isinstance(number, Traced):
            return number.formula or Number(untraced(number))
        noted: Formula = self._noted(number) or Number(number)
        return noted

    def trace(self, function: Callable[..., Any], *arguments: Any) -> Formula:
        with listening(self):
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
        if isinstance(formula, Number) or self._operations > MOST_OPERATIONS:
            return result
        if isinstance(result, Fraction):
            return traced(formula)
        # SymPy shares its rationals between all who use them.
        is_own = isinstance(result, Symbolic) and not getattr(result, "is_Atom", True)
        if isinstance(result, ExpSum | Constant) or is_own:
            self._note(result, formula)
        return result

    def _asked(self, quantity: Quantity) -> Fraction:
        self._lately.append(quantity)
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

    def _on_comparison(self, made: Comparison, left: Any, _: str, right: Any, *words: Any) -> Any:
        self.compared.append(Compared(made, self.formula(left), self.formula(right), self._lately))
        self._lately = []
        return made

    def _on_optimum(self, value: Any, instance: Instance, idle: bool, exact: bool = True) -> Any:
        if not exact:
            return value
        return self._asked(Quantity(value, optima.best_policy, (instance, bool(idle)), instance))

    def _on_optimal_policy(self, policy: OptimalPolicy, instance: Instance, idle: bool) -> Any:
        policy.value = self._on_optimum(policy.value, instance, idle)
        return self._note(policy, (policies.Optimum(bool(idle)), None))

    def _on_safe(self, policy: object, x: Starts) -> Any:
        return self._note(policy, (policies.Safe(), x))

    def _on_lp(self, solution: Any, instance: Instance, last: int | None, rows: Any = ()) -> Any:
        value = self._asked(
            Quantity(solution.value, programs.program, (instance, last, rows), instance)
        )
        x: Starts = {}
        with suppress(LimitError):  # then the claim cannot have read x either
            x = solution.x
        return LPSolution(value, _symbols(instance, x, is_named=False))

    def _on_public_lp(self, solution: Any, instance: Instance, exact: bool, rows: Any) -> Any:
        if not exact or isinstance(rows, Iterator):  # which is used up by now
            return solution
        return self._on_lp(solution, instance, None, values.checked_rows(instance, rows) or ())

    def _on_earned(self, value: Fraction, instance: Instance, starts: Starts) -> Fraction:
        formulas = {start: self.formula(share) for start, share in starts.items()}
        return self._asked(
            Quantity(value, programs.reward_of_starts, (instance, formulas), instance)
        )

    def _on_value(
        self, value: Fraction, instance: Instance, policy: Any, x: Any = None, horizon: Any = None
    ) -> Any:
        play = self._play(instance, policy, x, horizon)
        match play.policy:
            case policies.Optimum(idle):
                return self._on_optimum(value, instance, idle)
            case policies.Bound.LP:
                return self._asked(
                    Quantity(value, programs.program, (instance, None, ()), instance)
                )
            case policies.Bound.CLAIRVOYANT:
                return self._asked(Quantity(value, optima.clairvoyant, (instance,), instance))
        return self._asked(Quantity(value, chances.policy_value, (play,), instance))

    def _on_literal_value(
        self, value: Fraction, instance: Instance, policy: Any, horizon: Any, last_start: Any
    ) -> Any:
        return (
            value
            if last_start is not None
            else self._on_value(value, instance, policy, None, horizon)
        )

    def _on_run(
        self, run: Run, instance: Instance, policy: Any, x: Any, horizon: Any = None
    ) -> Any:
        play = self._play(instance, policy, x, horizon)
        offers, coins = _offers_and_coins(play, run.offers, run.coins)
        return self._note(replace(run, offers=offers, coins=coins), play)

    def _on_algorithm1(self, run: Run, instance: Instance, x: Starts, rounding: Any) -> Any:
        return self._on_run(run, instance, rounding, x)

    def _of_run(self, value: Fraction, run: Run, explain: Any, *asked: Any) -> Fraction:
        play = self._noted(run)
        return (
            self._asked(Quantity(value, explain, (play, *asked), run.instance)) if play else value
        )

    def _on_run_value(self, value: Fraction, run: Run) -> Fraction:
        return self._of_run(value, run, chances.policy_value)

    def _on_probability(self, value: Fraction, run: Run, event: Any, given: Any) -> Fraction:
        return self._of_run(value, run, chances.probability, _frozen(event), _frozen(given))

    def _on_mean(self, value: Fraction, run: Run, quantity: Any, given: Any) -> Fraction:
        return self._of_run(value, run, chances.mean, _frozen(quantity), _frozen(given))

    def _on_summary(self, summary: Summary, instance: Instance, x: Starts, rounding: Any) -> Any:
        play = self._play(instance, rounding, x)

        def chance(value: Fraction, event: Any) -> Fraction:
            return traced(Quantity(value, chances.probability, (play, event), instance))

        def free(time: int) -> Fraction:
            with listening(None):
                return chance(summary.free(time), events.free(time))

        return Summary(
            *_offers_and_coins(play, summary.offers, summary.coins),
            {s: chance(p, events.considered(*s)) for s, p in summary.considered.items()},
            {s: chance(p, events.selected(*s)) for s, p in summary.selected.items()},
            free,
            chance(summary.overweight, events.overweight),
            traced(Quantity(summary.value, chances.policy_value, (play,), instance)),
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
