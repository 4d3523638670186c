"""The pattern of a user's function of k, found by calling it on a k that stands for all."""

import dis
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from types import CellType, CodeType, FunctionType, SimpleNamespace
from typing import Any

import ssx_verify
from ssx_verify.finding.families.large import Large, expression, for_large_k
from ssx_verify.finding.families.patterns import ONE, Block, Formula, OptionGroup, Pattern, group_of
from ssx_verify.finding.families.recursion import require
from ssx_verify.model.fields import option_fields
from ssx_verify.model.instance import Instance, Option
from ssx_verify.model.rationals import rational


def formula_of(number: Any) -> Formula:
    return Formula(expression(number if isinstance(number, Large) else rational(number, "")))


@dataclass
class _Options:
    group: OptionGroup
    tables: list[Mapping[Any, Any]]  # as the function gave them

    def __eq__(self, other: object) -> bool:
        raise TypeError("two options may be equal at some k only")

    def times(self, count: Any) -> "_Options":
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
    """Whether it cannot look anything up: it has no subscript, `in`, method or helper."""

    def is_plain(thing: object) -> bool:
        return isinstance(thing, int | Fraction | Option) or _stand_in(thing) is not thing

    def reads_no_table(code: CodeType) -> bool:
        steps = [f"{step.opname} {step.argrepr}" for step in dis.get_instructions(code)]
        inner = (constant for constant in code.co_consts if isinstance(constant, CodeType))
        names = set(code.co_names) - ({"min", "max", "abs", "range"} - function.__globals__.keys())
        return (
            not any(re.match(r"BINARY_SUBSCR|BINARY_OP \[\]|CONTAINS_OP", step) for step in steps)
            and all(is_plain(function.__globals__.get(n)) for n in names - {"Option", "Instance"})
            and all(map(reads_no_table, inner))
        )

    held = [cell.cell_contents for cell in function.__closure__ or ()]
    held += function.__defaults__ or ()
    return all(map(is_plain, held)) and reads_no_table(function.__code__)


def traced(function: Callable[[int], Any]) -> tuple[Pattern, int] | None:
    """The pattern, and the k from which the function follows it. None if it loops over k, say."""

    def pattern_of(k: Large) -> Pattern:
        names = {name: _stand_in(thing) for name, thing in function.__globals__.items()}
        cells = tuple(
            CellType(_stand_in(cell.cell_contents)) for cell in function.__closure__ or ()
        )
        before = Large.blind_uses
        made = FunctionType(function.__code__, names, None, function.__defaults__, cells)(k)
        instance, x = (made, {}) if isinstance(made, _Instance) else made
        # A time is hashed once, as it enters its table or x. Any other hash is a look-up.
        tables = {id(table): table for table in instance.tables}.values()
        times = [*(time for table in tables for time in table), *(time for _, time in x)]
        keys = sum(isinstance(time, Large) for time in times)
        require(Large.blind_uses - before == keys, "a function that does not look k up")
        # A table would also miss that such a time may equal a number that is looked up in it.
        require(not keys or _only_builds(function), "a function that reads no table")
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
