"""`solve`: several values of one instance, side by side."""

import warnings
from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from functools import cache
from typing import Any

from reference.policies import Greedy
from reference.rounding import Rounding
from ssx_verify.compute import policies
from ssx_verify.compute.engines.merged_run import merged_run
from ssx_verify.compute.routes import Route, backend
from ssx_verify.compute.values import known_by_proof, lp, value_of
from ssx_verify.files.documents import suggest
from ssx_verify.model import display
from ssx_verify.model.errors import InputError, LimitError, Note
from ssx_verify.model.instance import Instance, require_instance
from ssx_verify.model.rationals import approximate, printable, quote, to_float, write
from ssx_verify.model.starts import FloatSparseStarts

USUAL = ("optimum", "optimum_idle", "lp", "x", "algorithm1", "greedy", "attenuated")
NAMES = (*policies.NAMED, "x")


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


def _asked_for(only: object) -> dict[str, policies.Definition | None]:
    """Each value's definition, by the name that it gets in the result. None stands for x."""
    if isinstance(only, str):
        only = [name.strip() for name in only.split(",") if name.strip()]
    listed = list(USUAL if only is None else only if isinstance(only, Iterable) else [only])
    if not listed:
        raise InputError(f"only: name at least one of {', '.join(NAMES)}")
    asked: dict[str, policies.Definition | None] = {}
    for given in listed:
        if not (given in NAMES or policies.names_a_file(given) or policies.is_policy(given)):
            raise InputError(f"only: unknown value {quote(given)}; {suggest(str(given), NAMES)}")
        defined = None if given == "x" else policies.definition(given)
        name = given if isinstance(given, str) else policies.name_of(given)
        while asked.get(name, defined) != defined:  # two policies of one name
            name += "'"
        asked[name] = defined
    return asked


def solve(
    instance: Instance,
    *,
    only: policies.Given | Iterable[policies.Given] | None = None,
    exact: bool = True,
) -> Values:
    """The usual values of the instance, or `only` those named in a list or as "optimum,lp".

    The policies that follow an x are run on that of `lp`. With several DMs, the paper's are None.
    """
    require_instance(instance)
    asked = _asked_for(only)
    # The sweeps take longest, and their cost is known: refuse them first, and run them last.
    sweeps: dict[str, Route[Fraction | float]] = {}
    for name, defined in asked.items():
        if isinstance(defined, policies.Optimum):
            sweeps[name] = backend().optimum(instance, defined.idle, exact)
        elif isinstance(defined, Greedy):
            sweeps[name] = backend().greedy(instance, defined, exact)
    exact_x = exact or not backend().HAS_FLOATS
    solution = cache(lambda: lp(instance, exact=exact_x))

    def compute(name: str, defined: policies.Definition | None) -> Any:
        if defined is None:
            return solution().x
        if defined is policies.Bound.LP:
            return solution().value
        if not policies.is_defined_on(instance, defined):
            warnings.warn(f"{name} is defined for one decision-maker only", Note, stacklevel=4)
            return None
        if isinstance(defined, Rounding) and not exact_x:
            return _run_in_floats(instance, solution().x, defined)
        x = solution().x if policies.uses_x(defined) else {}
        return value_of(instance, defined, {start: Fraction(a) for start, a in x.items() if a})

    found = {name: compute(name, defined) for name, defined in asked.items() if name not in sweeps}
    found |= {name: route.take() for name, route in sweeps.items()}
    return Values({name: (_in_full if exact else _in_floats)(found[name]) for name in asked})


def _run_in_floats(instance: Instance, x: Mapping[Any, Any], rounding: Rounding) -> Fraction:
    """Not exact, though a Fraction."""
    starts = {start: Fraction(float(amount)) for start, amount in x.items() if float(amount) > 0}
    try:
        return merged_run(instance, starts, rounding, float).value
    except LimitError as too_long:
        return known_by_proof(instance, starts, rounding, too_long)


def _in_full(found: Any) -> Any:
    return printable(found) if isinstance(found, Fraction) else found


def _in_floats(found: Any) -> Any:
    if isinstance(found, dict):
        return FloatSparseStarts({start: float(amount) for start, amount in found.items()})
    return None if found is None else to_float(found)
