"""The pattern of a user's function of k, found by calling it on a k that stands for all."""

import dis
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from types import CellType, FunctionType, SimpleNamespace
from typing import Any, ClassVar

import ssx_verify
from ssx_verify.finding.families.large import Large, expression, for_large_k
from ssx_verify.finding.families.patterns import ONE, Block, Formula, OptionGroup, Pattern, group_of
from ssx_verify.finding.families.recursion import require
from ssx_verify.model.fields import option_fields
from ssx_verify.model.instance import Instance, Option
from ssx_verify.model.rationals import rational

_HARMLESS = ("Option", "Instance", "append", "extend", "min", "max", "abs")
# Python's steps that can read a list or a table, or that make a function which might.
_READING = re.compile(
    r"\w*(SUBSCR|SLICE|CONTAINS|ITER|UNPACK|MATCH|LEN|MAKE_FUNCTION|FUNCTION_EX)|BINARY_OP \[\]"
)


def formula_of(number: Any) -> Formula:
    return Formula(expression(number if isinstance(number, Large) else rational(number, "")))


@dataclass
class _Options:
    group: OptionGroup
    tables: list[Mapping[Any, Any]]  # as the function gave them
    copyings: ClassVar[int] = 0  # how often `[option] * k` has been met

    def __eq__(self, other: object) -> bool:
        raise TypeError("two options may be equal at some k only")

    def times(self, count: Any) -> "_Options":
        _Options.copyings += 1
        total = Formula(self.group.count.expression * expression(count))
        return _Options(self.group._replace(count=total), self.tables)


@dataclass
class _Instance:
    pattern: Pattern
    tables: list[Mapping[Any, Any]]


def _option(value: Any, service: Any, expiry: Any, **others: Any) -> _Options:
    given = {"value": value, "service": service, "expiry": expiry} | others
    group = group_of(given, formula_of)._replace(name=given.get("name"))
    return _Options(group, [entry for entry in given.values() if isinstance(entry, Mapping)])


def _instance(options: Any, capacity: Any = None, *, decision_makers: int = 1) -> _Instance:
    recorded = [_option(**option_fields(o)) if isinstance(o, Option) else o for o in options]
    room = None if capacity is None else formula_of(capacity)
    pattern = Pattern(tuple(entry.group for entry in recorded), room, int(decision_makers))
    return _Instance(pattern, [table for entry in recorded for table in entry.tables])


def _fraction(top: Any = 0, bottom: Any = 1) -> Any:
    return (top if isinstance(top, Large) else Fraction(top)) / bottom


def _stand_in(thing: Any) -> Any:
    """What the function sees in the place of a name that would refuse such a k."""
    recorders = SimpleNamespace(Option=_option, Instance=_instance)
    pairs = (ssx_verify, recorders), (Option, _option), (Instance, _instance), (Fraction, _fraction)
    return next((stand_in for real, stand_in in pairs if thing is real), thing)


def _only_builds(function: Any) -> bool:
    """Whether it reads no list or table: it has no loop, subscript, `in`, `len` or helper."""

    def is_plain(thing: object) -> bool:
        return isinstance(thing, int | Fraction | Option) or _stand_in(thing) is not thing

    code, known = function.__code__, function.__globals__
    held = [cell.cell_contents for cell in function.__closure__ or ()]
    held += function.__defaults__ or ()
    held += [known.get(name) for name in code.co_names if name in known or name not in _HARMLESS]
    steps = (f"{step.opname} {step.argrepr}" for step in dis.get_instructions(code))
    return all(map(is_plain, held)) and not any(map(_READING.match, steps))


def traced(function: Callable[[int], Any]) -> tuple[Pattern, int] | None:
    """The pattern, and the k from which the function follows it. None if it loops over k, say."""

    def pattern_of(k: Large) -> Pattern:
        names = {name: _stand_in(thing) for name, thing in function.__globals__.items()}
        cells = tuple(
            CellType(_stand_in(cell.cell_contents)) for cell in function.__closure__ or ()
        )
        before, copyings = Large.blind_uses, _Options.copyings
        made = FunctionType(function.__code__, names, None, function.__defaults__, cells)(k)
        instance, x = (made, {}) if isinstance(made, _Instance) else made
        # A time is hashed once, as it enters its table or x. Any other hash is a look-up.
        tables = {id(table): table for table in instance.tables}.values()
        times = [*(time for table in tables for time in table), *(time for _, time in x)]
        keys = sum(isinstance(time, Large) for time in times)
        require(Large.blind_uses - before == keys, "a function that does not look k up")
        # A list holds k copies as one entry, and a table misses that k may equal a number.
        has_copies = _Options.copyings > copyings
        require(not (keys or has_copies) or _only_builds(function), "no list or table to be read")
        groups = list(instance.pattern.groups)
        for (j, time), amount in x.items():
            if any(group.count != ONE for group in groups):
                raise TypeError("an option's number is not that of its group")
            block = Block(formula_of(time), ONE, formula_of(amount))
            groups[j] = groups[j]._replace(starts=(*groups[j].starts, block))
        return Pattern(tuple(groups), *instance.pattern[1:])

    try:
        return for_large_k(pattern_of, 1)
    except Exception:  # the user's code met a k that is no int; it is still called on real ones
        return None
