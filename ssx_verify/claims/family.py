"""What a claim ranges over, as plain data."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from fractions import Fraction
from itertools import pairwise
from typing import Any, Literal

from ssx_verify.model import answers
from ssx_verify.model.errors import InputError
from ssx_verify.model.instance import Instance, Option
from ssx_verify.model.rationals import quote, rational, whole
from ssx_verify.model.repeatable import whereabouts
from ssx_verify.model.work import afford

Parameter = int | Fraction | str
Some = bool | Literal["some"]

FEW_OPTIONS = 4  # the most that are drawn at first, unless the family names a number
MOST_DRAWN = 12
MOST_OPTIONS = 500
MOST_PARAMETER_VALUES = 100_000

_CHOICES: dict[str, tuple[object, ...]] = {
    "iid": (False, True),
    "expiry": ("any", "finite", "budget"),
    "deadlines": (False, True, "some"),
    "releases": (False, True),
    "capacity": (None, "knapsack", "cardinality"),
    "values": ("fixed", "falling", "varying"),
    "x": (None, "optimal", "feasible", "unique"),
    "instance": (False, True),
    "complete": (False, True),
    "strict": (False, True),
}


@dataclass(frozen=True)
class Family:
    """The premises of a claim, and how far to search within them.

    options          how many: n, (least, most), or (least, None)
    iid              all options share one service distribution
    expiry           "finite": every option expires by some time. "budget": S and E are sure,
                     with the same S + E for all, as in the reduction from knapsack
    deadlines        True: every option has one. "some": any may
    releases         options may have release times
    capacity         "knapsack", or "cardinality" (all weights 1)
    values           "falling" or "varying" with the time of the start
    decision_makers  up to this many
    x                the claim takes `x`: any "optimal", or any "feasible", point of the LP.
                     "unique": only instances whose LP has one optimal x, and that x
    parameters       the claim takes each of these by keyword, with any of the listed values
    where            a premise of your own: a function that says whether an instance meets it
    instance         False: the claim takes no instance
    complete         with no instance: its comparisons cover its whole statement, so it is proved

    The rest steer the search, and are no premises.

    make             a function that turns each instance of the search into the one that is judged
    strict           prefer a witness that nobody could wave away: p_j(t) > 0 at all times, every
                     deadline can be met, and every option fits alone
    search_options   the most options tried; by default, as many as the budget allows
    search_service   the longest service tried, likewise
    """

    options: int | tuple[int, int | None] = (1, None)
    _: KW_ONLY
    iid: bool = False
    expiry: Literal["any", "finite", "budget"] = "any"
    deadlines: Some = False
    releases: bool = False
    capacity: Literal["knapsack", "cardinality"] | None = None
    values: Literal["fixed", "falling", "varying"] = "fixed"
    decision_makers: int = 1
    x: Literal["optimal", "feasible", "unique"] | None = None
    parameters: Mapping[str, Sequence[Any]] = field(default_factory=dict)  # made `Parameter`s
    where: Callable[[Instance], object] | None = None
    make: Callable[[Instance], Instance] | None = None
    instance: bool = True
    complete: bool = False
    strict: bool = False
    search_options: int | None = None
    search_service: int | None = None

    def __post_init__(self) -> None:
        for name, choices in _CHOICES.items():
            if getattr(self, name) not in choices:
                wrong = quote(getattr(self, name))
                raise InputError(f"Family: {name} must be one of {choices}, got {wrong}")
        for name in ("decision_makers", "search_options", "search_service"):
            if name == "decision_makers" or getattr(self, name) is not None:
                object.__setattr__(self, name, whole(getattr(self, name), f"Family: {name}", 1))
        afford(self.bounds[0], MOST_OPTIONS, "Family: the search", "options")
        for name in ("where", "make"):
            if not (getattr(self, name) is None or callable(getattr(self, name))):
                wrong = quote(getattr(self, name))
                raise InputError(f"Family: {name} must be a function of an instance, got {wrong}")
        for name in ("x", "where", "make"):
            if getattr(self, name) and not self.instance:
                raise InputError(f"Family: `{name}` needs an instance")
        if self.complete and self.instance:
            raise InputError("Family: `complete` needs instance=False")
        if self.strict and self.expiry != "any":
            raise InputError("Family: `strict` rules out a finite expiry")
        if not isinstance(self.parameters, Mapping):
            raise InputError("Family: parameters must map each name to a list of its values")
        listed = {name: _listed(name, values) for name, values in self.parameters.items()}
        object.__setattr__(self, "parameters", listed)

    @property
    def bounds(self) -> tuple[int, int | None]:
        """The least and the most options that the claim speaks of."""
        pair = self.options if isinstance(self.options, tuple | list) else (self.options,) * 2
        if len(pair) != 2:
            raise InputError("Family: options must be a number, or (least, most)")
        least = whole(pair[0], "Family: options", 1)
        return least, None if pair[1] is None else whole(pair[1], "Family: options", least)

    @property
    def most_searched(self) -> int | None:
        """The most options that are tried, if the family names a number."""
        least, most = self.bounds
        named = [bound for bound in (most, self.search_options) if bound]
        return max(least, min(named)) if named else None

    @property
    def sizes(self) -> range:
        """The numbers of options with which the search begins."""
        least = self.bounds[0]
        return range(least, max(least, min(self.most_searched or FEW_OPTIONS, MOST_DRAWN)) + 1)

    def made(self, drawn: Instance) -> Instance:
        """The instance that is judged in the place of a drawn one."""
        made = self.make(drawn) if self.make else drawn
        if not isinstance(made, Instance):
            raise InputError(
                f"{whereabouts(self.make)}: `make` must return an Instance, got {quote(made)}"
            )
        return made

    def unmet(self, instance: Instance) -> str | None:
        """The first premise that the instance fails, if any."""
        if premise := self.unmet_before_make(instance):
            return premise
        if self.where and not answers.truth(self.where, self.where(instance)):
            return "an instance for which its `where` is true"
        return None

    def unmet_before_make(self, instance: Instance) -> str | None:
        """The same, but for `where`, which may need `make` to be met."""
        options, (least, most) = instance.options, self.bounds
        premises = {
            "another number of options": least <= len(options) <= (most or len(options)),
            "i.i.d. service": not self.iid or instance.iid,
            "finite expiries": self.expiry == "any" or not any(o.expiry.leftover for o in options),
            "sure times with one S + E": self.expiry != "budget" or _one_budget(options),
            "no deadlines": bool(self.deadlines) or not any(o.deadline for o in options),
            "a deadline for each option": self.deadlines is not True
            or all(o.deadline for o in options),
            "no release times": self.releases or all(o.release == 1 for o in options),
            "a capacity": not self.capacity or instance.capacity is not None,
            "no capacity": bool(self.capacity) or instance.capacity is None,
            "weights of 1 and a whole capacity": self.capacity != "cardinality"
            or (all(o.weight == 1 for o in options) and (instance.capacity or 0) % 1 == 0),
            "fixed values": self.values != "fixed" or not any(o.value_from for o in options),
            "falling values": self.values != "falling" or all(map(falls, options)),
            "fewer decision-makers": instance.decision_makers <= self.decision_makers,
        }
        return next((premise for premise, met in premises.items() if not met), None)


def falls(option: Option) -> bool:
    values = [option.value, *(value for _, value in option.value_from)]
    return all(earlier >= later for earlier, later in pairwise(values))


def is_strict(instance: Instance) -> bool:
    """Whether the instance is one that `Family.strict` asks for."""
    return all(
        option.expiry.leftover
        and option.reward(option.release)
        and (instance.capacity is None or option.weight <= instance.capacity)
        for option in instance.options
    )


def _one_budget(options: Sequence[Option]) -> bool:
    sure = all(len(o.service.table) == len(o.expiry.table) == 1 for o in options)
    return sure and len({o.service.last + o.expiry.last for o in options}) == 1


def _listed(name: str, values: Sequence[object]) -> tuple[Parameter, ...]:
    place = f"Family: parameters[{name!r}]"
    if not (isinstance(name, str) and name.isidentifier()) or name in ("instance", "x"):
        raise InputError(f"{place}: cannot be the name of a parameter")
    if isinstance(values, str) or not isinstance(values, Sequence) or not values:
        raise InputError(f"{place}: expected a list of values, got {quote(values)}")
    afford(len(values), MOST_PARAMETER_VALUES, place, "values")
    kept = (v if type(v) is int or isinstance(v, str) else rational(v, place) for v in values)
    return tuple(dict.fromkeys(kept))


DECIDED = Family(instance=False, complete=True)  # settled outright, by SymPy or a finite check
WRITTEN_DOWN = Family(instance=False)  # tried on instances that the claim builds itself
