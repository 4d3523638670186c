"""Where the search may go, and the candidates that it visits there."""

from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from itertools import groupby
from typing import Any, NamedTuple

from reference.distribution import ONE
from reference.work import spend
from ssx_verify.claims.cases import Case
from ssx_verify.claims.family import MOST_OPTIONS, Family, Parameter, falls
from ssx_verify.compute.limits import cost_of_digits
from ssx_verify.compute.literal import has_one_optimum
from ssx_verify.compute.premises import unmet_by_x
from ssx_verify.finding.points import Recipe, follow, own
from ssx_verify.model.distribution import Distribution
from ssx_verify.model.instance import Instance, Option

LATEST_TIME = 10_000
SHARED = -1  # in the place of a group's index, for what belongs to the whole instance
SLIGHT = (Fraction(1, 10), Fraction(1, 100), Fraction(1, 1000))  # chances of never expiring
_PLAIN = Instance([Option(1, 1, 2)])


class Group(NamedTuple):
    """Identical options, side by side."""

    option: Option
    copies: int = 1


def groups_of(instance: Instance) -> tuple[Group, ...]:
    return tuple(Group(option, len(list(run))) for option, run in groupby(instance.options))


def latest_time(instance: Instance) -> int:
    return max(instance.settles_at, instance.longest_service)


class Candidate(NamedTuple):
    """A case in a form that is easy to change: copies are counted, and x is a recipe."""

    groups: tuple[Group, ...] = ()
    shared: Instance = _PLAIN  # holds the instance's other fields; its options are ignored
    recipe: Recipe = Recipe()
    parameters: tuple[tuple[str, Parameter], ...] = ()

    @classmethod
    def of(cls, case: Case) -> "Candidate":
        parameters = tuple(case.parameters.items())
        if case.instance is None:
            return cls(parameters=parameters)
        shared = case.instance.replace(options=_PLAIN.options)
        recipe = Recipe(given=tuple((case.x or {}).items()))
        return cls(groups_of(case.instance), shared, recipe, parameters)

    @property
    def size(self) -> int:
        return sum(group.copies for group in self.groups)

    def instance(self) -> Instance:
        options = tuple(option for option, copies in self.groups for _ in range(copies))
        return self.shared.replace(options=options)

    def field(self, group: int, name: str) -> Any:
        return getattr(self.shared if group == SHARED else self.groups[group].option, name)

    def with_fields(self, group: int, **fields: Any) -> "Candidate":
        if group == SHARED:
            return self._replace(shared=self.shared.replace(**fields))
        option, copies = self.groups[group]
        return self.with_group(group, Group(option.replace(**fields), copies))

    def with_group(self, index: int, *groups: Group) -> "Candidate":
        """With these groups, or none, in the place of that one."""
        return self._replace(groups=(*self.groups[:index], *groups, *self.groups[index + 1 :]))

    def with_recipe(self, **fields: Any) -> "Candidate":
        return self._replace(recipe=self.recipe._replace(**fields))


@dataclass(frozen=True, eq=False)
class Space:
    """The cases of a family in which no time is past `latest`."""

    family: Family
    latest: int = LATEST_TIME

    @cached_property
    def options(self) -> range:
        least, most = self.family.bounds[0], self.family.most_searched or MOST_OPTIONS
        return range(least, max(least, min(most, MOST_OPTIONS)) + 1)

    @property
    def longest_service(self) -> int:
        return min(self.latest, self.family.search_service or self.latest)

    def narrowed(self, **fields: Any) -> "Space":
        """With these fields of its family replaced."""
        return Space(replace(self.family, **fields), self.latest)

    def holds(self, instance: Instance) -> bool:
        """Whether the instance is of a size that is searched."""
        return len(instance) in self.options and instance.longest_service <= self.longest_service

    def fitted(self, candidate: Candidate, leader: int = 0) -> Candidate:
        """The candidate, with the premises that tie its numbers together restored.

        Where options must agree, they follow the group `leader`.
        """
        family = self.family
        if not candidate.groups:
            return candidate
        model = candidate.groups[leader].option
        for index, (option, _) in enumerate(candidate.groups):
            if family.iid and option.service != model.service:
                candidate = candidate.with_fields(index, service=model.service)
            if family.values == "falling" and not falls(option):
                later = dict(option.value_from)
                first, *rest = sorted([option.value, *later.values()], reverse=True)
                later = dict(zip(later, rest, strict=True))
                candidate = candidate.with_fields(index, value=first, value_from=later)
        if family.expiry == "budget":
            services = [min(g.option.service.last, self.latest - 1) for g in candidate.groups]
            total = min(model.service.last + model.expiry.last, self.latest + min(services))
            total = max(total, max(services) + 2)
            for index, service in enumerate(services):
                candidate = candidate.with_fields(index, service=service, expiry=total - service)
        return self._within_sizes(candidate)

    def _within_sizes(self, candidate: Candidate) -> Candidate:
        """Add copies to the largest group or take them away, until the number is allowed."""
        while candidate.size not in self.options:
            change = min(max(candidate.size, self.options[0]), self.options[-1]) - candidate.size
            index, (option, copies) = max(enumerate(candidate.groups), key=lambda g: g[1].copies)
            kept = max(copies + change, copies // 2)
            candidate = candidate.with_group(index, *[Group(option, kept)] * (kept > 0))
        return candidate

    def case(self, candidate: Candidate) -> Case | None:
        """What the candidate stands for, or None if that fails a premise."""
        family, parameters = self.family, dict(candidate.parameters)
        if not family.instance:
            return Case(parameters=parameters)
        spend(5 + candidate.size)
        instance = candidate.instance()
        if family.make and family.unmet_before_make(instance):
            return None
        instance = family.made(instance)
        # Under a geometric tail the numbers grow with time, and all that the claim does is slow.
        longest = max(latest_time(instance), instance.longest_service * min(len(instance), 4))
        spend(10 * (cost_of_digits(instance, longest) - 1))
        if family.unmet(instance):
            return None
        if not family.x:
            return Case(instance, None, parameters)
        if family.x == "unique":
            return Case(instance, own(instance), parameters) if has_one_optimum(instance) else None
        x = dict(candidate.recipe.given)
        if not x or unmet_by_x(family, instance, x):
            x = follow(candidate.recipe, instance)
        return Case(instance, x, parameters)


def made_strict(candidate: Candidate, chance: Fraction) -> Candidate:
    """Each option that surely expires gets this chance of never expiring, and each can earn."""
    for index, (option, _) in enumerate(candidate.groups):
        if not option.expiry.leftover:
            table = tuple((time, mass * (ONE - chance)) for time, mass in option.expiry.table)
            candidate = candidate.with_fields(index, expiry=Distribution(table))
        if option.deadline:
            soonest = option.release + option.service.table[0][0]
            candidate = candidate.with_fields(index, deadline=max(option.deadline, soonest))
        if (capacity := candidate.shared.capacity) is not None:
            candidate = candidate.with_fields(SHARED, capacity=max(capacity, option.weight))
    return candidate
