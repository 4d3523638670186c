"""Make a candidate small enough to check by hand, while it still does what it was found for."""

from collections.abc import Iterator
from fractions import Fraction

from ssx_verify.claims.cases import Case
from ssx_verify.compute.vertices import is_vertex
from ssx_verify.finding.edits import edits_for
from ssx_verify.finding.edits_of_numbers import length
from ssx_verify.finding.evaluator import Evaluator
from ssx_verify.finding.points import Recipe, usual_recipes
from ssx_verify.finding.space import Candidate, Space
from ssx_verify.model.distribution import Distribution
from ssx_verify.model.fields import INSTANCE_FIELDS, OPTION_FIELDS
from ssx_verify.model.instance import Instance

ENTRY = 20  # one more entry in a table weighs as much as this in the length of its numbers
FEW_OPTIONS, FEW_STEPS = 5, 40  # up to here, each edit is tried with many x


def size(case: Case) -> tuple[int, ...]:
    """What a reader must work through: options first, then entries and the size of numbers."""
    parameters = sum(length(v) for v in case.parameters.values() if not isinstance(v, str))
    if case.instance is None:
        return (parameters,)
    x = sum(ENTRY + amount.denominator.bit_length() for amount in (case.x or {}).values())
    # A solver returns a vertex, so a witness on one is worth one more option.
    is_mixture = bool(case.x) and not is_vertex(case.instance, case.x or {})
    return 2 * len(case.instance) + 3 * is_mixture, _bulk(case.instance) + x, parameters


def _bulk(instance: Instance) -> int:
    shared = [getattr(instance, field) for field in INSTANCE_FIELDS]
    own = [getattr(option, field) for option in instance.options for field in OPTION_FIELDS]
    return sum(map(_bulk_of_field, shared + own))


def _bulk_of_field(held: object) -> int:
    if isinstance(held, Distribution):
        tail = [held.leftover, held.hazard, held.hazard]  # a geometric one is the hardest
        return _bulk_of_field(held.table) + sum(ENTRY + length(p) for p in tail if p)
    if isinstance(held, tuple):
        return sum(ENTRY + length(time) + length(amount) for time, amount in held)
    return length(held) if isinstance(held, Fraction | int) else 0


def shrink(
    evaluator: Evaluator, candidate: Candidate, case: Case, score: float, work: int
) -> tuple[Candidate, Case]:
    """Take each edit that lowers `size` and keeps to the score, until none does or the work is
    spent."""
    space, last_step = evaluator.space, evaluator.work + work
    edits = [edit for edit in edits_for(space) if edit.shrinks]

    def first_smaller(candidates: Iterator[Candidate]) -> tuple[Candidate, Case] | None:
        smallest = size(case)
        for edited in (c for each in candidates for c in _with_each_x(space, each, case)):
            if evaluator.work > last_step:
                break
            is_as_low = evaluator.attempt(edited, work // 4).score <= score
            if is_as_low and evaluator.case and size(evaluator.case) < smallest:
                return edited, evaluator.case
        return None

    is_smaller = True
    while is_smaller:
        before = candidate
        for edit in edits:
            while found := first_smaller(edit.all_of(space, candidate)):
                candidate, case = found
        candidate, case = first_smaller(iter([candidate])) or (candidate, case)  # another x
        is_smaller = candidate is not before
    return candidate, case


def _with_each_x(space: Space, edited: Candidate, old: Case) -> Iterator[Candidate]:
    """The edited candidate with the x that it had, then with others, unless it is no smaller."""
    if old.instance is None:
        yield edited
        return
    instance = edited.instance()
    is_larger = (len(instance), _bulk(instance)) > (len(old.instance), _bulk(old.instance))
    if is_larger and not space.family.make:
        return
    yield edited
    if old.x and len(instance) <= FEW_OPTIONS and instance.settles_at <= FEW_STEPS:
        recipes = [Recipe(given=tuple(old.x.items())), *usual_recipes(instance, space.family)]
        yield from (edited._replace(recipe=recipe) for recipe in recipes)
