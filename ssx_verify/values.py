"""The values of an instance, as users ask for them: each by the fastest route that applies."""

from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from typing import TYPE_CHECKING, Any, Literal, overload

from reference import lp as literal_lp
from reference.beyond.attenuated import ATTENUATED
from reference.model import Instance, Starts
from reference.policies import safe
from reference.rounding import ALGORITHM1, Rounding
from reference.support import work
from reference.support.errors import InputError
from reference.support.fields import require_instance
from reference.support.further_rows import Row, lp_with_rows
from reference.support.observing import observed
from reference.support.rationals import nonnegative, printable, quote, rational, whole
from reference.support.starts import LPSolution
from reference.support.switch import engines_on
from ssx_verify import policies
from ssx_verify.engines import relaxation, rounded, routes
from ssx_verify.engines.clairvoyance import clairvoyant
from ssx_verify.engines.guards import to_float

if TYPE_CHECKING:
    from ssx_verify.engines.float_lp import FloatSolution

GivenStarts = Mapping[tuple[int, int], Any]
GivenRows = Iterable[tuple[GivenStarts, Any]]


@work.remembered(1024)
def _fast_optimum(instance: Instance, idle: bool, exact: bool) -> Fraction | float:
    return routes.to_optimum(instance, idle, exact)()


@overload
def optimum(instance: Instance, *, idle: bool = ..., exact: Literal[True] = ...) -> Fraction: ...
@overload
def optimum(instance: Instance, *, idle: bool = ..., exact: Literal[False]) -> float: ...
@overload
def optimum(instance: Instance, *, idle: bool = ..., exact: bool) -> Fraction | float: ...
@observed("optimum")
def optimum(instance: Instance, *, idle: bool = False, exact: bool = True) -> Fraction | float:
    """The value of the best policy. With `idle`, it may wait although an option is available."""
    require_instance(instance)
    if engines_on():
        best = _fast_optimum(instance, bool(idle), bool(exact))
    else:  # a confirmation must not read an answer that an engine left behind
        best = routes.to_optimum(instance, bool(idle), bool(exact))()
    return printable(Fraction(best)) if exact else to_float(best)


@overload
def lp(instance: Instance, *, exact: Literal[True] = ..., rows: GivenRows = ...) -> LPSolution: ...
@overload
def lp(
    instance: Instance, *, exact: bool, rows: GivenRows = ...
) -> "LPSolution | FloatSolution": ...
@observed("public_lp")
def lp(
    instance: Instance, *, exact: bool = True, rows: GivenRows = ()
) -> "LPSolution | FloatSolution":
    """The time-indexed LP: its `value`, and an optimal `x` as {(option, time): probability}.

    Each of `rows` is a pair (a, b), and adds the row: the sum of a[j, t] x[j, t] is at most b.
    """
    require_instance(instance)
    if further := checked_rows(instance, rows):
        solution = lp_with_rows(instance, further)
        return solution if exact else relaxation.rounded(solution)
    return (relaxation.exactly if exact else relaxation.in_floats)(instance)


@observed("value")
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
        case policies.Bound():
            return lp(instance).value if defined is policies.Bound.LP else clairvoyant(instance)
        case Rounding():
            return rounded.exactly(instance, x, defined)
        case policies.Safe():
            return Fraction(routes.to_value(instance, safe(x), True)())
    return Fraction(routes.to_value(instance, defined, True, horizon)())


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
