"""The values of an instance, as users ask for them."""

import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping
from fractions import Fraction
from typing import Any

from reference import algorithms, display, policies
from reference import lp as reference_lp
from reference import optimum as reference_optimum
from reference.errors import InputError, Note
from reference.model import Instance
from reference.policies import Policy, Starts
from reference.rationals import approximate, nonnegative, quote, whole, write
from ssx_verify.files.documents import suggest

USUAL = ("optimum", "optimum_idle", "lp", "x", "algorithm1", "greedy", "attenuated")
NAMES = (*USUAL, "clairvoyant", "greedy_by_ratio", "greedy_raw", "algorithm1_raw")


def _checked(instance: object) -> Instance:
    if not isinstance(instance, Instance):
        raise InputError(
            f"expected an Instance, got {quote(instance)}; "
            "make one with ssx.load(path) or ssx.Instance([ssx.Option(...), ...])"
        )
    return instance


def optimum(instance: Instance, *, idle: bool = False, exact: bool = True) -> Any:
    """The value of the best policy. With `idle`, it may wait although an option is available."""
    best = reference_optimum.optimum(_checked(instance), idle)
    return best if exact else float(best)


def lp(instance: Instance, *, exact: bool = True) -> Any:
    """The time-indexed LP: its `value`, and an optimal `x` as {(option, time): probability}."""
    solution = reference_lp.lp(_checked(instance))
    if exact:
        return solution
    x: Any = {start: float(amount) for start, amount in solution.x.items()}
    return reference_lp.LPSolution(float(solution.value), x)  # type: ignore[arg-type]


def value(instance: Instance, policy: Policy, *, horizon: int | None = None) -> Fraction:
    """The exact expected reward of a policy. One that still waits past `horizon` is an error."""
    return policies.value(_checked(instance), policy, horizon=horizon)


def _feasible(instance: Instance, x: Mapping[Any, Any] | None) -> Starts:
    if x is None:
        return reference_lp.lp(instance).x
    if not isinstance(x, Mapping) or not all(isinstance(k, tuple) and len(k) == 2 for k in x):
        raise InputError(f"x: expected {{(option, time): probability}}, got {quote(x)}")
    starts = {
        (whole(j, "x: option", 0), whole(t, "x: time", 1)): share
        for (j, t), amount in x.items()
        if (share := nonnegative(amount, f"x[{j}, {t}]"))
    }
    if not reference_lp.is_feasible(instance, starts):
        raise InputError("x is not feasible for this instance's LP")
    return starts


def algorithm1(instance: Instance, x: Mapping[Any, Any] | None = None) -> Fraction:
    """The exact value of Algorithm 1 on a feasible x: by default, that of `lp`."""
    return algorithms.algorithm1(_checked(instance), _feasible(instance, x)).value


def attenuated(instance: Instance, x: Mapping[Any, Any] | None = None) -> Fraction:
    """The exact value of the attenuated policy on a feasible x: by default, that of `lp`."""
    return algorithms.attenuated(_checked(instance), _feasible(instance, x)).value


def _full(number: object) -> str:
    return write(number) if isinstance(number, Fraction) else ""


class Values(Mapping[str, Any]):
    """What `solve` found: read it as `values.optimum` or as `values["optimum"]`."""

    def __init__(self, found: Mapping[str, Any]) -> None:
        self.__dict__.update(found)

    def __getitem__(self, name: str) -> Any:
        return self.__dict__[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self.__dict__)

    def __len__(self) -> int:
        return len(self.__dict__)

    def _rows(self) -> list[list[str]]:
        return [
            [name, "none" if v is None else approximate(Fraction(v), 10), _full(v)]
            for name, v in self.items()
            if name != "x"
        ]

    def __repr__(self) -> str:
        return f"Values({', '.join(f'{name}={e or a}' for name, a, e in self._rows())})"

    def _repr_html_(self) -> str:
        return display.html_table([["", "value", "exactly"], *self._rows()])


def _exactly(instance: Instance, name: str) -> Any:
    if name in ("algorithm1", "algorithm1_raw", "attenuated") and instance.decision_makers > 1:
        warnings.warn(f"{name} is defined for one decision-maker only", Note, stacklevel=4)
        return None
    routes: dict[str, Callable[[], Any]] = {
        "optimum": lambda: optimum(instance),
        "optimum_idle": lambda: optimum(instance, idle=True),
        "lp": lambda: lp(instance).value,
        "x": lambda: lp(instance).x,
        "algorithm1": lambda: algorithm1(instance),
        "greedy": lambda: value(instance, policies.greedy),
        "attenuated": lambda: attenuated(instance),
        "clairvoyant": lambda: reference_optimum.clairvoyant(instance),
        "greedy_by_ratio": lambda: value(instance, policies.greedy_by_ratio),
        "greedy_raw": lambda: value(instance, policies.greedy_by_raw_value),
        "algorithm1_raw": lambda: algorithms.algorithm1(instance, lp(instance).x, raw=True).value,
    }
    return routes[name]()


def solve(
    instance: Instance, *, only: str | Iterable[str] | None = None, exact: bool = True
) -> Values:
    """The usual values of the instance, or `only` the named ones."""
    _checked(instance)
    names = USUAL if only is None else only.split(",") if isinstance(only, str) else list(only)
    for name in names:
        if name not in NAMES:
            raise InputError(f"only: unknown value {quote(name)}; {suggest(str(name), NAMES)}")
    found = {name: _exactly(instance, name) for name in names}
    if not exact:
        for name, v in found.items():
            if v is not None:
                found[name] = {k: float(a) for k, a in v.items()} if name == "x" else float(v)
    return Values(found)
