"""How the climb gets about among patterns."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from random import Random
from typing import Any

from ssx_verify.claims.family import Family
from ssx_verify.finding.families.patterns import Block, OptionGroup, Pattern, changed, formulas
from ssx_verify.finding.families.terms import GROWING, TIMES, UNIT, Term, plus, role
from ssx_verify.finding.landscape import Moves

MOST_GROUPS, MOST_ROWS, MOST_BLOCKS = 5, 3, 3
CHANCES = ("chance", "amount")
LARGE, SMALL, JUST_OVER, JUST_UNDER = Term(1, 1), Term(1, -1), Term(1, -1, 1), Term(-1, -1, 1)
LARGEST_TIME = 4  # a larger constant would pass for k at the small k where a climb looks


class PatternMoves(Moves[Pattern]):
    def __init__(self, over: Family, random: Random) -> None:
        self.over, self.random, self.pick = over, random, random.choice
        self.grows = over.bounds[1] is None  # whether the number of options may

    def term(self, kind: str, indexed: bool = False) -> Term:
        """A random number for that role: the simpler, the likelier."""
        small = self.pick((1, 1, 1, 1, 2, 2, 3))
        if kind == "count":
            return LARGE if self.grows and self.random.random() < 0.6 else Term(small)
        if kind in TIMES:
            late = Term(self.pick((1, 1, 1, 2)), 1, self.pick((0, 0, 1, 1, 2)))
            term = late if self.random.random() < 0.45 else Term(small + self.pick((0, 1)))
        elif kind in CHANCES:
            fixed = Term(Fraction(self.pick((1, small)), small + 1))
            term = self.pick((SMALL, SMALL, JUST_UNDER, fixed, fixed))
        else:
            nearly = self.pick((JUST_UNDER, JUST_OVER))
            term = self.pick((Term(small), Term(small), LARGE, LARGE, SMALL, nearly, Term(1, 2)))
        if not indexed:
            return term
        way = -1 if kind in CHANCES else 1
        powers = (Term(base=2), Term(base=GROWING), Term(of_i=-1)) if way == 1 else ()
        return self.pick((Term(of_i=way), replace(term, of_i=way), *powers))

    def fresh(self) -> Pattern:
        over, least = self.over, self.over.bounds[0]
        sizes = [UNIT] * min(self.pick((1, 2, 2, 2, 3)), over.bounds[1] or MOST_GROUPS)
        sizes[0] = Term(max(1, least - len(sizes) + 1))
        if self.grows and self.random.random() < 0.3:
            sizes[self.random.randrange(len(sizes))] = plus(LARGE, least - 1)
        pattern = Pattern(
            tuple(self.group()._replace(count=size) for size in sizes),
            self.term("count") if over.capacity else None,
            self.random.randint(1, over.decision_makers),
            tuple((name, self.pick(values)) for name, values in over.parameters.items()),
        )
        for _ in range(self.pick((0, 0, 1, 2, 4))):
            pattern = self.neighbour(pattern)
        return self.fitted(pattern)

    def group(self) -> OptionGroup:
        def maybe(kind: str, usual: Term) -> Term:
            return self.term(kind) if self.random.random() < 0.5 else usual

        service, expiry = maybe("time", UNIT), maybe("time", Term(2))
        expiry = Term(2) if expiry == UNIT else expiry
        group = OptionGroup(UNIT, maybe("value", UNIT), ((service, None),), ((expiry, None),))
        if self.over.deadlines is True:
            group = group._replace(deadline=Term(1, 1, 1))
        if self.over.x == "feasible":
            group = group._replace(starts=(Block(UNIT, maybe("length", UNIT), UNIT),))
        return self.extended(group) if self.random.random() < 0.3 else group

    def extended(self, group: OptionGroup) -> OptionGroup:
        """With one more part."""
        over, time, chance = self.over, self.term("time"), self.term("chance")
        parts: list[dict[str, Any]] = []
        for name in ("service", "expiry"):
            rows = getattr(group, name)
            parts += [{name: ((time, chance), *rows)}] * (len(rows) < MOST_ROWS)
        if over.expiry == "any":
            never = ("never", None)
            parts += [
                {"expiry": self.pick(((never,), ((time, chance), never), (("geometric", chance),)))}
            ]
        block = Block(time, self.pick((UNIT, UNIT, LARGE)), self.pick((UNIT, UNIT, chance)))
        wants_x = over.x == "feasible" or (over.x and self.random.random() < 0.3)
        extensions = {
            "deadline": over.deadlines and time,
            "release": over.releases and time,
            "weight": over.capacity == "knapsack" and self.term("weight"),
            "value_from": over.values != "fixed" and ((time, self.term("value")),),
            "starts": wants_x and (*group.starts[1 - MOST_BLOCKS :], block),
        }
        parts += [{name: part} for name, part in extensions.items() if part] * 2
        return group._replace(**self.pick(parts)) if parts else group

    def neighbour(self, pattern: Pattern) -> Pattern:
        if self.random.random() < 0.08 and (extended := list(self.extensions(pattern))):
            return self.pick(extended)
        while True:
            pattern = self._moved(pattern)
            if self.random.random() < 0.6:
                return self.fitted(pattern)

    def _moved(self, pattern: Pattern) -> Pattern:
        groups, move = list(pattern.groups), self.random.random()
        at = self.random.randrange(len(groups))
        if move < 0.72:
            return self._renumbered(pattern)
        if move < 0.80:
            groups[at] = self.extended(groups[at])
        elif move < 0.87:
            return self.pick([pattern, *self._smaller(pattern)])
        elif move < 0.94 and len(groups) < MOST_GROUPS:
            twin = groups[at] if groups[at].is_indexed else groups[at]._replace(count=UNIT)
            groups.insert(self.random.randint(0, len(groups)), self.pick((self.group(), twin)))
        elif move < 0.96 and not groups[at].is_indexed:  # as a premise of the user's may need
            name = self.pick(("value", "service", "expiry"))
            groups = [group._replace(**{name: getattr(groups[at], name)}) for group in groups]
        elif move < 0.98 and (self.over.parameters or self.over.decision_makers > 1):
            return self.fresh()._replace(groups=pattern.groups, capacity=pattern.capacity)
        else:
            self.random.shuffle(groups)
        return pattern._replace(groups=tuple(groups))

    def _renumbered(self, pattern: Pattern) -> Pattern:
        numbers = list(formulas(pattern))
        (place, old), move = self.pick(numbers), self.random.random()
        kind, step = role(place), self.pick((1, -1))
        in_a_group = len(place) > 2 and kind != "count"
        may_index = in_a_group and pattern.groups[place[1]].count.of_k
        if move < 0.45:
            new = self.term(kind, indexed=may_index and self.random.random() < 0.25)
        elif move < 0.65:  # what matters is often just above or below another number
            kin = [n for p, n in numbers if (role(p) in TIMES) == (kind in TIMES)]
            new = self.pick([n for n in kin if may_index or not n.has_index] or [old])
            new = plus(new, self.pick((0, 0, 1, 1, -1, 2))) if kind in TIMES else new
        elif kind in (*TIMES, "count"):
            new = plus(old, step) if move < 0.92 else replace(old, scale=old.scale + step)
        else:
            top, bottom = old.scale.numerator, old.scale.denominator
            more, less = self.pick(((step, 0), (0, step), (1, 1), (top + step, bottom)))
            scale = Fraction(top + more, bottom + less or 1)
            new = replace(old, scale=scale) if move < 0.9 else replace(old, of_k=old.of_k + step)
        if kind in (*TIMES, "count") and not new.of_k and new.scale > max(old.scale, LARGEST_TIME):
            new = Term(1, 1)
        return self._with(pattern, place, new)

    def _with(self, pattern: Pattern, place: tuple[Any, ...], new: Term) -> Pattern:
        if role(place) == "count":
            is_copied = len(place) > 2 and pattern.groups[place[1]].is_indexed and not new.of_k
            if new.has_index or is_copied or new.of_k not in (0, self.grows):
                return pattern
        result: Pattern = changed(pattern, place, new) if new.is_positive else pattern
        if self.over.iid and "service" in place:  # `fitted` would undo it
            return _all_served(result, result.groups[place[1]])
        return self.fitted(result)

    def extensions(self, pattern: Pattern) -> Iterator[Pattern]:
        """A constant may only have stood for something large, or small."""
        constants = [(p, n) for p, n in formulas(pattern) if not n.of_k and not n.has_index]
        for place, old in constants:
            if role(place) == "count" and old.scale > 1:  # the times may have to grow with it
                grown = pattern
                for at, time in constants:
                    if at == place or (role(at) in TIMES and time.scale >= max(old.scale, 3)):
                        grown = self._with(grown, at, plus(LARGE, int(time.scale - old.scale)))
                yield grown
            if not 1 / 2 <= old.scale <= 2:
                for new in (LARGE, plus(LARGE, 1), Term(2, 1)) if old.scale > 1 else [SMALL]:
                    yield self._with(pattern, place, new)

    def fitted(self, pattern: Pattern) -> Pattern:
        """To i.i.d. service, which a change of one number would always break."""
        return _all_served(pattern, pattern.groups[0]) if self.over.iid else pattern

    def length(self, pattern: Pattern) -> int:
        # The climb charges little for a bit, and a family should be short enough to print.
        return 4 * sum(2 + number.bits for _, number in formulas(pattern))

    def _smaller(self, pattern: Pattern) -> Iterator[Pattern]:
        groups = pattern.groups
        for at, group in enumerate(groups):
            if len(groups) > 1:
                yield pattern._replace(groups=groups[:at] + groups[at + 1 :])
            for name in ("service", "expiry"):
                rows = getattr(group, name)
                for row in range(len(rows) if len(rows) > 1 else 0):
                    *others, (last, _) = rows[:row] + rows[row + 1 :]
                    yield changed(pattern, ("groups", at, name), (*others, (last, None)))
            for name, nothing in OptionGroup._field_defaults.items():
                if getattr(group, name):
                    yield changed(pattern, ("groups", at, name), nothing)
            if len(group.starts) > 1:
                yield changed(pattern, ("groups", at, "starts"), group.starts[:-1])

    def tidier(self, pattern: Pattern) -> Iterator[Pattern]:
        yield from map(self.fitted, self._smaller(pattern))
        for place, old in formulas(pattern):
            plainer = [UNIT, Term(2), Term(Fraction(1, 2)), LARGE, SMALL, Term(1, old.of_k)]
            plainer += [Term(1, old.of_k, 1), replace(old, shift=0), plus(old, -1)]
            plainer += [replace(old, of_i=0), replace(old, base=1)]
            scales = (Fraction(old.scale).limit_denominator(most) for most in (1, 3, 10))
            plainer += [replace(old, scale=scale) for scale in scales]
            for new in dict.fromkeys(plainer):
                if new.bits < old.bits:
                    yield self._with(pattern, place, new)


def _all_served(pattern: Pattern, model: OptionGroup) -> Pattern:
    return pattern._replace(groups=tuple(g._replace(service=model.service) for g in pattern.groups))
