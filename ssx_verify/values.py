"""The values of an instance, as users ask for them: each by the fastest route that applies."""

import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping
from fractions import Fraction
from functools import cache, lru_cache, partial
from typing import TYPE_CHECKING, Any, Literal, overload

from reference import display, policies
from reference import lp as literal_lp
from reference.errors import InputError, Note
from reference.lp import LPSolution
from reference.model import Instance
from reference.optimum import clairvoyant
from reference.policies import Policy, Starts
from reference.rationals import approximate, nonnegative, printable, quote, whole, write
from ssx_verify.engines import relaxation, rounded, routes
from ssx_verify.engines.guards import to_float
from ssx_verify.engines.switch import engines_on
from ssx_verify.files.documents import suggest

if TYPE_CHECKING:
    from ssx_verify.engines.float_lp import FloatSolution

USUAL = ("optimum", "optimum_idle", "lp", "x", "algorithm1", "greedy", "attenuated")
NAMES = (*USUAL, "clairvoyant", "greedy_by_ratio", "greedy_raw", "algorithm1_raw")

_GREEDY: dict[str, Policy] = {
    "greedy": policies.greedy,
    "greedy_by_ratio": policies.greedy_by_ratio,
    "greedy_raw": policies.greedy_by_raw_value,
}
_ROUNDED: dict[str, Callable[[Instance, rounded.X, bool], Fraction | float]] = {
    "algorithm1": rounded.algorithm1,
    "algorithm1_raw": partial(rounded.algorithm1, raw=True),
    "attenuated": rounded.attenuated,
}


def _checked(instance: object) -> Instance:
    if not isinstance(instance, Instance):
        raise InputError(
            f"expected an Instance, got {quote(instance)}; "
            "make one with ssx.load(path) or ssx.Instance([ssx.Option(...), ...])"
        )
    return instance


@lru_cache(maxsize=1024)
def _optimum(instance: Instance, idle: bool, exact: bool, engines: bool) -> Fraction | float:
    """`engines` is part of the key: a confirmation must not read an engine's answer."""
    return routes.to_optimum(instance, idle, exact)()


@overload
def optimum(instance: Instance, *, idle: bool = ..., exact: Literal[True] = ...) -> Fraction: ...
@overload
def optimum(instance: Instance, *, idle: bool = ..., exact: Literal[False]) -> float: ...
@overload
def optimum(instance: Instance, *, idle: bool = ..., exact: bool) -> Fraction | float: ...
def optimum(instance: Instance, *, idle: bool = False, exact: bool = True) -> Fraction | float:
    """The value of the best policy. With `idle`, it may wait although an option is available."""
    best = _optimum(_checked(instance), bool(idle), bool(exact), engines_on.get())
    return printable(Fraction(best)) if exact else to_float(best)


@overload
def lp(instance: Instance, *, exact: Literal[True] = ...) -> LPSolution: ...
@overload
def lp(instance: Instance, *, exact: bool) -> "LPSolution | FloatSolution": ...
def lp(instance: Instance, *, exact: bool = True) -> "LPSolution | FloatSolution":
    """The time-indexed LP: its `value`, and an optimal `x` as {(option, time): probability}."""
    return (relaxation.exactly if exact else relaxation.in_floats)(_checked(instance))


def value(instance: Instance, policy: Policy, *, horizon: int | None = None) -> Fraction:
    """The exact expected reward of a policy. One that still waits past `horizon` is an error."""
    horizon = None if horizon is None else whole(horizon, "horizon", 0)
    return printable(Fraction(routes.to_value(_checked(instance), policy, True, horizon)()))


def algorithm1(instance: Instance, x: Mapping[tuple[int, int], Any] | None = None) -> Fraction:
    """The exact value of Algorithm 1 on a feasible x: by default, that of `lp`."""
    return printable(Fraction(rounded.algorithm1(instance, _feasible(_checked(instance), x), True)))


def attenuated(instance: Instance, x: Mapping[tuple[int, int], Any] | None = None) -> Fraction:
    """The exact value of the attenuated policy on a feasible x: by default, that of `lp`."""
    return printable(Fraction(rounded.attenuated(instance, _feasible(_checked(instance), x), True)))


def _feasible(instance: Instance, x: Mapping[Any, Any] | None) -> Starts:
    if x is None:
        return lp(instance).x
    if not isinstance(x, Mapping) or not all(isinstance(k, tuple) and len(k) == 2 for k in x):
        raise InputError(f"x: expected {{(option, time): probability}}, got {quote(x)}")
    starts = {
        (whole(j, "x: option", 0), whole(t, "x: time", 1)): share
        for (j, t), amount in x.items()
        if (share := nonnegative(amount, f"x[{j}, {t}]"))
    }
    if not literal_lp.is_feasible(instance, starts):
        raise InputError(f"x is not feasible: {next(_violations(instance, starts))}")
    return starts


def _violations(instance: Instance, x: Starts) -> Iterator[str]:
    for j, t in x:
        if j >= len(instance):
            yield f"there is no option {j}; they count from 0"
        elif t not in literal_lp.start_times(instance.options[j], literal_lp.horizon(instance)):
            yield f"the LP cannot start option {j} at time {t}"
    for j, t in x:
        if (usage := literal_lp.usage(instance, x, j)) > 1:
            yield f"the sum of x/p over option {j}'s times is {quote(usage)}, over 1"
        if (load := literal_lp.load(instance, x, t)) > instance.decision_makers:
            yield f"the load at time {t} is {quote(load)}, over {instance.decision_makers}"
    yield f"its weight is {quote(literal_lp.weight(instance, x))}, over the capacity"


class Values(Mapping[str, Any]):
    """What `solve` found: read it as `values.optimum` or as `values["optimum"]`."""

    def __init__(self, found: Mapping[str, Any]) -> None:
        self.__dict__.update(found)

    def __getitem__(self, name: str) -> Any:
        return self.__dict__[name]

    def __getattr__(self, name: str) -> Any:
        raise AttributeError(f"no value {name!r} was computed; there are: {', '.join(self)}")

    def __iter__(self) -> Iterator[str]:
        return iter(self.__dict__)

    def __len__(self) -> int:
        return len(self.__dict__)

    def __repr__(self) -> str:
        parts = [f"{row[0]}={row[-1] or row[1]}" for row in value_rows(self, longest=40)[1:]]
        parts += [f"x=<{len(self['x'])} entries>"] if "x" in self else []
        return f"Values({', '.join(parts)})"

    def _repr_html_(self) -> str:
        return display.html_table(value_rows(self, longest=80))


def value_rows(values: Mapping[str, Any], longest: int | None = None) -> list[list[str]]:
    """A header, then each number in decimals and, if exact and not too long, in full."""
    numbers = {name: number for name, number in values.items() if name != "x"}
    exact = any(isinstance(number, Fraction) for number in numbers.values())
    rows = [["", "value", "exactly"]]
    for name, number in numbers.items():
        short, full = "none", ""
        if isinstance(number, Fraction):
            short, full = approximate(number, 12), write(number)
        elif number is not None:
            short = f"{number:.12g}"
        rows.append([name, short, full if len(full) <= (longest or len(full)) else ""])
    return rows if exact else [row[:2] for row in rows]


def _names(only: str | Iterable[str] | None) -> list[str]:
    if isinstance(only, str):
        only = [name.strip() for name in only.split(",") if name.strip()]
    names = list(USUAL if only is None else only if isinstance(only, Iterable) else [only])
    if not names:
        raise InputError(f"only: name at least one of {', '.join(NAMES)}")
    for name in names:
        if name not in NAMES:
            raise InputError(f"only: unknown value {quote(name)}; {suggest(str(name), NAMES)}")
    return list(dict.fromkeys(names))


def solve(
    instance: Instance, *, only: str | Iterable[str] | None = None, exact: bool = True
) -> Values:
    """The usual values of the instance, or `only` those named in a list or as "optimum,lp".

    The policies that round an x are run on that of `lp`; with several DMs they are None.
    """
    instance, names = _checked(instance), _names(only)
    # The sweeps take longest, and their cost is known: refuse them first, and run them last.
    sweeps = {
        name: routes.to_value(instance, _GREEDY[name], exact)
        if name in _GREEDY
        else routes.to_optimum(instance, name == "optimum_idle", exact)
        for name in names
        if name in ("optimum", "optimum_idle", *_GREEDY)
    }
    # Under `reference_only` even a float is rounded from an exact run.
    exact_x = exact or not engines_on.get()
    solution = cache(lambda: lp(instance, exact=exact_x))
    found: dict[str, Any] = {}
    for name in sorted(names, key=lambda name: name in sweeps):
        if name in sweeps:
            found[name] = sweeps[name]()
        elif name == "clairvoyant":
            found[name] = clairvoyant(instance)
        elif name in ("lp", "x"):
            found[name] = solution().value if name == "lp" else dict(solution().x)
        elif instance.decision_makers > 1:
            warnings.warn(f"{name} is defined for one decision-maker only", Note, stacklevel=2)
            found[name] = None
        else:
            found[name] = _ROUNDED[name](instance, solution().x, exact_x)
    return Values({name: (_in_full if exact else _in_floats)(found[name]) for name in names})


def _in_full(found: Any) -> Any:
    return printable(found) if isinstance(found, Fraction) else found


def _in_floats(found: Any) -> Any:
    if isinstance(found, dict):
        return {start: float(amount) for start, amount in found.items()}
    return None if found is None else to_float(found)
