"""The one catalogue of edits. The climb picks from it at random; tidying and shrinking try theirs
in every way. No edit knows of any particular instance."""

from collections.abc import Callable, Iterator
from functools import partial
from random import Random
from typing import NamedTuple

from ssx_verify.claims.family import Family
from ssx_verify.finding import edits_of_numbers as of_numbers
from ssx_verify.finding import edits_of_parts as of_parts
from ssx_verify.finding.choices import Pick, every_way, happens
from ssx_verify.finding.drawing import CrowdStyle, draw
from ssx_verify.finding.landscape import Moves
from ssx_verify.finding.numbers import numbers_of
from ssx_verify.finding.space import Candidate, Space

BITS_OF_A_NUMBER = 4  # besides its digits


class Edit(NamedTuple):
    make: Callable[[Space, Candidate, Pick], Candidate]
    odds: int = 0  # of being a climb's next move
    tidies: bool = False  # a climb tries it in every way, to shed what it does not need
    shrinks: bool = False  # it is tried in every way on a result; the coarsest stand first
    needs: Callable[[Family], object] = lambda family: family.instance

    def all_of(self, space: Space, candidate: Candidate) -> Iterator[Candidate]:
        made = every_way(partial(self.make, space, candidate))
        return (edited for edited in made if edited != candidate)


def _has_many_x(family: Family) -> bool:
    return family.x in ("optimal", "feasible")


CATALOGUE = (
    Edit(of_parts.drop_group, odds=2, tidies=True, shrinks=True),
    Edit(of_parts.drop_copies, tidies=True),
    Edit(of_parts.simplify_field, odds=3, tidies=True, shrinks=True),
    Edit(of_numbers.close_gap, tidies=True),
    Edit(of_numbers.rank_values, shrinks=True),
    Edit(of_numbers.lower_together, shrinks=True),
    Edit(of_numbers.shorten_number, shrinks=True),
    Edit(of_parts.merge_groups, odds=1, shrinks=True),
    Edit(of_parts.drop_preference, shrinks=True, needs=_has_many_x),
    Edit(of_numbers.early_parameter, shrinks=True, needs=lambda family: family.parameters),
    Edit(of_parts.continue_progression, odds=2),
    Edit(of_numbers.change_number, odds=8),
    Edit(of_numbers.change_equal_numbers, odds=3),
    Edit(of_numbers.tie_number, odds=6),
    Edit(of_numbers.break_tie, odds=2),
    Edit(of_numbers.narrow_gaps, odds=2),
    Edit(of_numbers.scale_together, odds=4),
    Edit(of_numbers.change_parameter, odds=3, needs=lambda family: family.parameters),
    Edit(of_parts.add_group, odds=3),
    Edit(of_parts.move_group, odds=1),
    Edit(of_parts.copy_field, odds=4),
    Edit(of_parts.add_outcome, odds=3),
    Edit(of_parts.extend_values, odds=4, needs=lambda f: f.instance and f.values != "fixed"),
    Edit(of_parts.change_recipe, odds=6, needs=_has_many_x),
)


def edits_for(space: Space) -> list[Edit]:
    return [edit for edit in CATALOGUE if edit.needs(space.family)]


class CandidateMoves(Moves[Candidate]):
    """How a climb gets about among the candidates of a space."""

    def __init__(self, space: Space, random: Random) -> None:
        self.space, self.random, self.pick = space, random, random.choice
        self._edits = edits_for(space)
        self._bag = [edit for edit in self._edits for _ in range(edit.odds)]

    def fresh(self) -> Candidate:
        """Crowded, or small, or grown from a small one by a few moves."""
        if self.random.random() < 0.15:
            return self.crowded()
        candidate = draw(self.space, self.pick)
        while self.random.random() < 0.45:
            if candidate.groups and happens(self.pick, 70):
                candidate = of_numbers.scale_together(self.space, candidate, self.pick)
            else:
                candidate = self.neighbour(candidate)
        if candidate.groups and happens(self.pick, 15):  # many a fault lies just past a tie
            candidate = of_numbers.break_tie(self.space, candidate, self.pick)
        return candidate

    def crowded(self) -> Candidate:
        return draw(self.space, self.pick, CrowdStyle)

    def neighbour(self, candidate: Candidate) -> Candidate:
        """Mostly one edit away, but some valleys take several to cross."""
        changed = candidate = candidate.with_recipe(given=())
        for _ in range(10 if self._bag else 0):
            changed = self.pick(self._bag).make(self.space, changed, self.pick)
            if changed != candidate and self.random.random() < 0.7:
                break
        return changed

    def leap(self, candidate: Candidate) -> Candidate:
        if not candidate.groups or happens(self.pick, 30):
            return self.neighbour(self.neighbour(candidate))
        return of_parts.add_level(self.space, candidate.with_recipe(given=()), self.pick)

    def tidier(self, candidate: Candidate) -> Iterator[Candidate]:
        for edit in self._edits:
            yield from edit.all_of(self.space, candidate) if edit.tidies else ()

    def length(self, candidate: Candidate) -> int:
        numbers = numbers_of(self.space, candidate).values()
        return sum(BITS_OF_A_NUMBER + (a.numerator * a.denominator).bit_length() for a in numbers)
