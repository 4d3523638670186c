"""The values of an instance, as users ask for them: each by the fastest route that applies."""

import warnings
from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from functools import partial
from typing import TYPE_CHECKING, Any, Literal, overload

from reference import lp as literal_lp
from reference.beyond.attenuated import ATTENUATED
from reference.model import Starts
from reference.policies import Greedy, earned
from reference.rounding import ALGORITHM1, Rounding
from ssx_verify.compute import literal, policies
from ssx_verify.compute.further_rows import Row, lp_with_rows
from ssx_verify.compute.routes import Backend, Route, already, backend
from ssx_verify.compute.summary import Summary
from ssx_verify.model.context import Purpose, current, using
from ssx_verify.model.errors import InputError, LimitError, Note
from ssx_verify.model.instance import Instance, require_instance
from ssx_verify.model.listening import LPAsked, OptimumAsked, SummaryAsked, ValueAsked, heard
from ssx_verify.model.rationals import nonnegative, printable, quote, rational, to_float, whole
from ssx_verify.model.rounding import require_repeatable_rounding
from ssx_verify.model.starts import LPSolution
from ssx_verify.model.work import remembered

if TYPE_CHECKING:
    from ssx_verify.compute.engines.float_lp import FloatSolution

GivenStarts = Mapping[tuple[int, int], Any]
GivenRows = Iterable[tuple[GivenStarts, Any]]


@remembered(4096)  # a paper's claims meet the same small instances, so this holds a whole grid
def _optimum(by: Backend, instance: Instance, idle: bool, exact: bool) -> Route[Fraction | float]:
    route = by.optimum(instance, idle, exact)
    return already(route.name, route.run())


@overload
def optimum(instance: Instance, *, idle: bool = ..., exact: Literal[True] = ...) -> Fraction: ...
@overload
def optimum(instance: Instance, *, idle: bool = ..., exact: Literal[False]) -> float: ...
@overload
def optimum(instance: Instance, *, idle: bool = ..., exact: bool) -> Fraction | float: ...
@heard(OptimumAsked)
def optimum(instance: Instance, *, idle: bool = False, exact: bool = True) -> Fraction | float:
    """The value of the best policy. With `idle`, it may wait although an option is available."""
    require_instance(instance)
    best = _optimum(backend(), instance, bool(idle), bool(exact)).take()
    return printable(Fraction(best)) if exact else to_float(best)


@overload
def lp(instance: Instance, *, exact: Literal[True] = ..., rows: GivenRows = ...) -> LPSolution: ...
@overload
def lp(
    instance: Instance, *, exact: bool, rows: GivenRows = ...
) -> "LPSolution | FloatSolution": ...
@heard(LPAsked)
def lp(
    instance: Instance, *, exact: bool = True, rows: GivenRows = ()
) -> "LPSolution | FloatSolution":
    """The time-indexed LP: its `value`, and an optimal `x` as {(option, time): probability}.

    `unique` says whether x is the only optimum.
    Each of `rows` is a pair (a, b), and adds the row: the sum of a[j, t] x[j, t] is at most b.
    """
    require_instance(instance)
    further = checked_rows(instance, rows)
    if not exact:
        from ssx_verify.compute.engines import relaxation

        if further:
            return relaxation.rounded(lp_with_rows(instance, further))
        return relaxation.in_floats(instance)
    if further:
        return lp_with_rows(instance, further)
    return literal.lp(instance) if current().purpose is Purpose.ASKING else _Deferred(instance)


class _Deferred(LPSolution):
    """It finds its x only when asked. Most claims need the value alone, which is cheaper."""

    def __init__(self, instance: Instance) -> None:
        self.__dict__["_instance"] = instance
        self.__dict__["decide_unique"] = partial(literal.has_one_optimum, instance)

    def __getattr__(self, name: str) -> Any:
        if name not in ("value", "x"):
            raise AttributeError(name)
        instance = self.__dict__["_instance"]
        with using(listener=None):
            self.__dict__[name] = lp_value(instance) if name == "value" else literal.lp(instance).x
        return self.__dict__[name]


def lp_value(instance: Instance) -> Fraction:
    return printable(backend().lp_value(instance).take())


@heard(SummaryAsked)
def summarise(instance: Instance, x: Starts, rounding: Rounding = ALGORITHM1) -> Summary:
    """The exact run on a feasible x, without its paths, which lets it be far larger."""
    summary = backend().summary(instance, x, rounding).take()
    require_repeatable_rounding(instance, rounding, summary.offers, summary.coins)
    return summary


@heard(ValueAsked)
def value(
    instance: Instance,
    policy: policies.Given,
    *,
    x: GivenStarts | None = None,
    horizon: int | None = None,
) -> Fraction:
    """The exact expected reward of a policy: a name, a function, a Rounding or FILE.py:name.

    A policy that follows an x gets this one, or else that of `lp`. One that still waits past
    `horizon` is an error.
    """
    require_instance(instance)
    horizon = None if horizon is None else whole(horizon, "horizon", 0)
    defined = policies.definition(policy)
    policies.require_defined_on(instance, defined)
    starts = feasible_x(instance, x) if policies.uses_x(defined) or x is not None else {}
    return printable(Fraction(value_of(instance, defined, starts, horizon)))


def value_of(
    instance: Instance, defined: policies.Definition, x: Starts, horizon: int | None = None
) -> Fraction:
    """`value`, for arguments that have been checked."""
    match defined:
        case policies.Optimum(idle):
            return optimum(instance, idle=idle)
        case policies.Bound.LP:
            return lp_value(instance)
        case policies.Bound.CLAIRVOYANT:
            return backend().clairvoyant(instance).take()
        case Greedy():
            return Fraction(backend().greedy(instance, defined, exact=True).take())
        case Rounding():
            try:
                return summarise(instance, x, defined).value
            except LimitError as too_long:
                return known_by_proof(instance, x, defined, too_long)
    return literal.value(instance, defined, x, horizon)


def known_by_proof(
    instance: Instance, x: Starts, rounding: Rounding, too_long: LimitError
) -> Fraction:
    """A theorem may stand in for a run only for a person who asks. In a check it is no evidence."""
    has_theorem = rounding is ATTENUATED and instance.capacity is None
    if not has_theorem or current().purpose is not Purpose.ASKING:
        raise too_long
    note = "attenuated: too large to run; this is half of the value of x, which it provably earns"
    warnings.warn(note, Note, stacklevel=5)
    return earned(instance, x) / 2


def algorithm1(instance: Instance, x: GivenStarts | None = None) -> Fraction:
    """The exact value of Algorithm 1 on a feasible x: by default, that of `lp`."""
    return value(instance, ALGORITHM1, x=x)


def attenuated(instance: Instance, x: GivenStarts | None = None) -> Fraction:
    """The exact value of the attenuated policy on a feasible x: by default, that of `lp`."""
    return value(instance, ATTENUATED, x=x)


def _by_start(given: object, place: str, meaning: str) -> dict[tuple[int, int], object]:
    if not isinstance(given, Mapping) or not all(
        isinstance(k, tuple) and len(k) == 2 for k in given
    ):
        raise InputError(f"{place}: expected {{(option, time): {meaning}}}, got {quote(given)}")
    return {
        (whole(j, f"{place}: option", 0), whole(t, f"{place}: time", 1)): entry
        for (j, t), entry in given.items()
    }


def checked_rows(instance: Instance, rows: object) -> list[Row]:
    if not isinstance(rows, Iterable) or isinstance(rows, Mapping | str):
        raise InputError(f"rows: expected a list of pairs (coefficients, bound), got {quote(rows)}")
    checked = []
    for index, row in enumerate(rows):
        place = f"rows[{index}]"
        if not isinstance(row, tuple | list) or len(row) != 2:
            raise InputError(f"{place}: expected a pair (coefficients, bound), got {quote(row)}")
        coefficients = {
            (instance.index(j), t): rational(a, f"{place}[{j}, {t}]")
            for (j, t), a in _by_start(row[0], place, "coefficient").items()
        }
        checked.append((coefficients, rational(row[1], f"{place}: the bound")))
    return checked


def feasible_x(instance: Instance, x: GivenStarts | None) -> Starts:
    """The non-zero entries of a user's x, if it is feasible. Without one, the x of `lp`."""
    if x is None:
        return lp(instance).x
    starts = {
        (j, t): share
        for (j, t), amount in _by_start(x, "x", "probability").items()
        if (share := nonnegative(amount, f"x[{j}, {t}]"))
    }
    if not literal_lp.is_feasible(instance, starts):
        raise InputError(f"x is not feasible: {next(_violations(instance, starts))}")
    return starts


def _violations(instance: Instance, x: Starts) -> Iterator[str]:
    horizon = literal_lp.horizon(instance)
    for j, t in x:
        if j >= len(instance):
            yield f"there is no option {j}; they count from 0"
        elif t > horizon:
            yield f"the LP cannot start option {j} at time {t}, past its horizon of {horizon}"
        elif t not in instance.options[j].start_times(horizon):
            yield (
                f"the LP cannot start option {j} at time {t}, "
                "when it is not yet released, has surely expired or is past its deadline"
            )
    for j, t in x:
        if (usage := literal_lp.usage(instance, x, j)) > 1:
            yield f"the sum of x/p over option {j}'s times is {quote(usage)}, over 1"
        if (load := literal_lp.load(instance, x, t)) > instance.decision_makers:
            yield f"the load at time {t} is {quote(load)}, over {instance.decision_makers}"
    yield f"its weight is {quote(literal_lp.weight(instance, x))}, over the capacity"
