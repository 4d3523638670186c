"""A family of instances, written as a paper would: groups of options, with formulas in k."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from math import prod
from typing import Any, NamedTuple

import sympy

from reference import lp
from reference.model import Starts
from reference.work import spend
from ssx_verify.claims.family import Parameter
from ssx_verify.compute.engines.merged_lp import merged_lp
from ssx_verify.compute.engines.plan import identical
from ssx_verify.model.errors import InputError
from ssx_verify.model.instance import Instance, Option
from ssx_verify.model.rationals import whole

K, INDEX = sympy.symbols("k i", positive=True, integer=True)
WORDS = ("never", "later", "geometric")
MOST_OPTIONS = 3000


class NoMember(Exception):
    """The family has no instance for this k, as when two of its times coincide."""


def raised(base: Any, exponent: Any) -> Any:
    """A Fraction would turn into a float before it let another kind of exponent do the work."""
    return base**exponent if isinstance(exponent, Fraction) else exponent.__rpow__(base)


@dataclass(frozen=True)
class Formula:
    """A number that may depend on k, and on the index i of an option in its group."""

    expression: Any

    @property
    def has_index(self) -> bool:
        return bool(self.expression.has(INDEX))

    def __call__(self, k: Any, i: Any = None) -> Any:
        """In whatever arithmetic k brings: fractions, SymPy's, or that of a proof."""

        def value(part: Any) -> Any:
            if part.is_Atom:
                return k if part is K else i if part is INDEX else Fraction(part.p, part.q)
            first, *others = map(value, part.args)
            if part.is_Pow:
                return raised(first, others[0])
            if not (part.is_Add or part.is_Mul):
                raise TypeError(f"{part} is no sum, product or power")
            return sum(others, first) if part.is_Add else prod(others, start=first)

        return value(self.expression)


ONE = Formula(sympy.S.One)
Table = tuple[tuple[Any, Any], ...]  # formulas; a time may be a word, and a chance None: the rest


class Block(NamedTuple):
    """x is `amount` for each option of a group, at `length` times in a row."""

    first: Any
    length: Any
    amount: Any


class OptionGroup(NamedTuple):
    """`count` options. They are copies, unless a formula has the index i."""

    count: Any
    value: Any
    service: Table
    expiry: Table
    deadline: Any = None
    weight: Any = None
    release: Any = None
    value_from: Table = ()
    starts: tuple[Block, ...] = ()
    name: str | None = None  # which only a user's policy can tell

    @property
    def is_indexed(self) -> bool:
        return any(formula.has_index for _, formula in formulas(self))

    def arguments(self, k: Any, i: Any = None) -> dict[str, Any]:
        """Those of `Option`, for the i-th of the group."""
        found = {}
        for name, entry in self._asdict().items():
            if entry and name not in ("count", "starts", "name"):
                found[name] = entry(k, i) if callable(entry) else _table(entry, k, i)
        return found


def _table(rows: Table, k: Any, i: Any) -> dict[Any, Any]:
    rest = 1 - sum(chance(k, i) for time, chance in rows if chance and time != "geometric")
    table = {
        time if time in WORDS else time(k, i): chance(k, i) if chance else rest
        for time, chance in rows
    }
    if len(table) < len(rows):
        raise NoMember
    return table


class Pattern(NamedTuple):
    groups: tuple[OptionGroup, ...]
    capacity: Any = None
    decision_makers: int = 1
    parameters: tuple[tuple[str, Parameter], ...] = ()

    @property
    def has_x(self) -> bool:
        return any(group.starts for group in self.groups)

    def members(self, k: int) -> Iterator[tuple[OptionGroup, int]]:
        """Each option's group, and its index there."""
        for group in self.groups:
            if not 0 <= (count := group.count(Fraction(k))) <= MOST_OPTIONS or count % 1:
                raise NoMember
            yield from ((group, i) for i in range(1, int(count) + 1))

    def instance(self, k: int) -> Instance:
        size, options = Fraction(k), list[Option]()
        try:
            for group, i in self.members(k):
                is_copy = i > 1 and not group.is_indexed
                options.append(
                    options[-1] if is_copy else Option(**group.arguments(size, Fraction(i)))
                )
            capacity = self.capacity and self.capacity(size)
            return Instance(options, capacity, decision_makers=self.decision_makers)
        except (InputError, ZeroDivisionError):
            raise NoMember from None

    def x(self, k: int) -> Starts:
        x: Starts = {}
        for j, (group, i) in enumerate(self.members(k)):
            for block in group.starts:
                try:
                    first, length, amount = (part(Fraction(k), Fraction(i)) for part in block)
                    times = range(
                        whole(first, "", 1), whole(first + min(length, MOST_OPTIONS), "", 1)
                    )
                except (InputError, ZeroDivisionError):
                    raise NoMember from None
                if length > MOST_OPTIONS or any((j, t) in x for t in times):
                    raise NoMember
                x |= {(j, t): amount for t in times if amount}
        return x


def formulas(part: Any, place: tuple[Any, ...] = ()) -> Iterator[tuple[tuple[Any, ...], Any]]:
    """Each formula within, and the names and positions that lead to it."""
    if callable(part):
        yield place, part
    elif isinstance(part, tuple):
        for name, inner in zip(getattr(part, "_fields", range(len(part))), part, strict=True):
            yield from formulas(inner, (*place, name))


def changed(part: Any, place: tuple[Any, ...], new: Any) -> Any:
    if not place:
        return new
    name, deeper = place[0], place[1:]
    if isinstance(name, str):
        return part._replace(**{name: changed(getattr(part, name), deeper, new)})
    return (*part[:name], changed(part[name], deeper, new), *part[name + 1 :])


def group_of(arguments: Mapping[str, Any], formula: Callable[[Any], Any]) -> OptionGroup:
    """One option, from the arguments of `Option`."""

    def table(given: Any) -> Table:
        rows = given.items() if isinstance(given, Mapping) else [(given, 1)]
        return tuple(
            (t if isinstance(t, str) and t in WORDS else formula(t), formula(p)) for t, p in rows
        )

    fields: dict[str, Any] = {
        name: table(given) if name in ("service", "expiry", "value_from") else formula(given)
        for name, given in arguments.items()
        if name != "name" and given is not None
    }
    return OptionGroup(ONE, **fields)


def shared_evenly(instance: Instance) -> Starts:
    """An optimal x that treats copies alike. A vertex of the LP would favour one of them."""
    classes = identical(instance.options)
    totals = merged_lp(instance, classes).optimum
    shares = (
        (j, t, total / len(classes[c])) for (c, t), total in totals.items() for j in classes[c]
    )
    return {(j, t): share for j, t, share in sorted(shares)}


def filled(pattern: Pattern, instance: Instance, k: int) -> Starts:
    """The x in which each block gets as much of its amount as earlier blocks leave room for."""
    x: Starts = {}
    members, last = list(pattern.members(k)), lp.horizon(instance)
    alike = {j: i > 1 and not group.is_indexed for j, (group, i) in enumerate(members)}
    for first, (group, i) in enumerate(members):
        copies = range(first, first + (1 if group.is_indexed else int(group.count(Fraction(k)))))
        for block in () if alike[first] else group.starts:
            begin, length, wanted = (part(Fraction(k), Fraction(i)) for part in block)
            allowed = instance.options[first].start_times(last)
            if begin % 1 or length % 1 or begin not in allowed or not 0 < length <= MOST_OPTIONS:
                raise NoMember
            times = range(int(begin), min(int(begin + length), allowed.stop))
            unit = {(j, t): Fraction(1) for j in copies for t in times}
            rows = [(1 - lp.usage(instance, x, first), lp.usage(instance, unit, first))]
            if instance.capacity is not None:
                rows.append((instance.capacity - lp.weight(instance, x), lp.weight(instance, unit)))
            for t in {t for _, t in x | unit if t >= begin}:
                spend(len(x) + len(unit))
                rows.append(
                    (instance.decision_makers - lp.load(instance, x, t), lp.load(instance, unit, t))
                )
            if (amount := min(wanted, *(room / use for room, use in rows if use))) > 0:
                x |= {start: x.get(start, 0) + amount for start in unit}
    return x
