"""Exhaustive small scope: every instance on a small grid, up to the order of its options."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import combinations_with_replacement, product
from math import comb, prod
from typing import Any

from reference import distribution
from ssx_verify.claims.cases import Case
from ssx_verify.claims.family import Family
from ssx_verify.finding.space import Candidate
from ssx_verify.finding.traits import INSTANCE_TRAITS, OPTION_TRAITS, varying
from ssx_verify.model import display
from ssx_verify.model.instance import Instance, Option

Axes = dict[str, tuple[Any, ...]]


@dataclass(frozen=True)
class Grid:
    """Each option takes any point on every axis of `own`; `shared` holds the instance's axes."""

    family: Family
    sizes: range
    own: Axes
    shared: Axes
    parameters: Axes

    @property
    def count(self) -> int:
        kinds = prod(map(len, self.own.values()))
        whole = prod(map(len, [*self.shared.values(), *self.parameters.values()]))
        return whole * sum(comb(kinds + n - 1, n) for n in self.sizes)

    def candidates(self) -> Iterator[Candidate]:
        for size, whole in ((n, whole) for n in self.sizes for whole in settings(self.shared)):
            kinds = list(settings(self.own))
            if service := whole.pop("service", None):
                kinds = [fields | {"service": service} for fields in kinds]
            if total := whole.pop("service_plus_expiry", None):
                kinds = [fields | {"expiry": total - fields["service"].last} for fields in kinds]
            options = [Option(**fields) for fields in kinds]
            for chosen in combinations_with_replacement(options, size):
                for parameters in settings(self.parameters):
                    yield Candidate.of(Case(Instance(chosen, **whole), None, parameters))

    @property
    def scope(self) -> str:
        def listed(axes: Axes, prefix: str = "") -> list[str]:
            return [
                f"{prefix}{name.replace('_', ' ')} {' or '.join(map(_text, values))}"
                for name, values in axes.items()
            ]

        least, most = self.sizes[0], self.sizes[-1]
        count = "at most" if least == 1 else "exactly" if least == most else f"{least} to"
        x = " Each uses the x that the LP solver finds." if self.family.x else ""
        axes = [*listed(self.own), *listed(self.shared, "shared "), *listed(self.parameters)]
        x += " Each was passed through the family's `make`." if self.family.make else ""
        return (
            f"Every instance with {count} {most} option{'s' * (most > 1)}, listed in one order, "
            f"on this grid: {'; '.join(axes)}.{x}"
        )


def largest_grid(family: Family, budget: int) -> Grid | None:
    """Two points on each axis, as many options as fit up to three, then more points."""
    own, shared = _axes(family)

    def fitting(most: int, points: int) -> Grid | None:
        sizes = range(family.sizes[0], min(most, family.sizes[-1]) + 1)
        first = {name: tuple(values[:1]) for name, values in family.parameters.items()}
        grid = Grid(family, sizes, _cut(own, points), _cut(shared, points), first)
        return grid if 0 < grid.count <= budget else None

    grid = fitting(4, 3) or fitting(3, 2) or fitting(2, 2) or fitting(1, 2)
    for _ in range(2):
        for group, axes in (("own", own), ("shared", shared), ("parameters", family.parameters)):
            for name, values in axes.items():
                if grid is not None:
                    held: Any = getattr(grid, group)
                    more: Any = {group: held | {name: tuple(values[: len(held[name]) + 1])}}
                    grid = wider if (wider := replace(grid, **more)).count <= budget else grid
    return grid


def _axes(family: Family) -> tuple[Axes, Axes]:
    own, shared = (
        {field: trait.on_grid(family) for field, trait in varying(traits, family).items()}
        for traits in (OPTION_TRAITS, INSTANCE_TRAITS)
    )
    if family.iid:
        shared["service"] = own.pop("service")
    if family.expiry == "budget":
        del own["expiry"]
        shared["service_plus_expiry"] = (5, 6)
    return own, shared


def settings(axes: Mapping[str, Sequence[Any]]) -> Iterator[dict[str, Any]]:
    """Every way to take one point on each axis."""
    return (dict(zip(axes, values, strict=True)) for values in product(*axes.values()))


def _cut(axes: Axes, points: int) -> Axes:
    return {name: values[:points] for name, values in axes.items()}


def _text(point: object) -> str:
    if isinstance(point, distribution.Distribution):
        text = display.describe(point)
        return f"[{text}]" if " " in text else text
    if isinstance(point, tuple):
        return ", ".join(f"time {time} on is {value}" for time, value in point) or "none"
    return "none" if point is None else str(point)
