"""Edits that change a candidate's numbers, and leave its parts as they are."""

from fractions import Fraction
from itertools import pairwise

from reference.distribution import ONE, ZERO
from ssx_verify.finding.choices import Pick, happens, up_to
from ssx_verify.finding.numbers import HAIRS, LARGEST, Numbers, Place, numbers_of, with_numbers
from ssx_verify.finding.space import Candidate, Space

FACTORS = tuple(map(Fraction, ("2", "2", "3/2", "3/2", "5/4", "11/10", "3", "4", "10", "100")))
_GROWTH = tuple(map(Fraction, ("2", "2", "2", "2", "3/2", "3/2", "3", "4", "1/2", "2/3")))
NEARLY = Fraction(6, 5)  # two numbers within this factor may be meant to be equal


def nearby(place: Place, amount: Fraction, pick: Pick) -> Fraction:
    if not place.is_whole:
        return amount * pick(FACTORS) ** pick((1, -1))
    scaled, beside = amount * pick(FACTORS[:-2]) ** pick((1, -1)), amount + pick((1, -1))
    return pick((beside, beside, scaled, scaled, Fraction(pick((1, 1, 2, 3)))))


def change_number(space: Space, candidate: Candidate, pick: Pick) -> Candidate:
    place, amount = pick(list(numbers_of(space, candidate).items()))
    return with_numbers(space, candidate, {place: nearby(place, amount, pick)})


def change_equal_numbers(space: Space, candidate: Candidate, pick: Pick) -> Candidate:
    """Numbers that are equal often have to stay so."""
    numbers = numbers_of(space, candidate)
    place, amount = pick(list(numbers.items()))
    equal = [other for other in numbers if numbers[other] == amount]
    of_its_kind = [other for other in equal if other.kind == place.kind]
    in_its_field = [other for other in of_its_kind if other.field == place.field]
    chosen = pick((in_its_field, of_its_kind, equal if amount > 1 else in_its_field))
    return with_numbers(space, candidate, dict.fromkeys(chosen, nearby(place, amount, pick)))


def tie_number(space: Space, candidate: Candidate, pick: Pick) -> Candidate:
    """Set a number to another, or to a sum, a product or a proportion; or just beside that."""
    numbers = numbers_of(space, candidate)
    place = pick(list(numbers))
    large = [amount for amount in numbers.values() if amount > 1] or [ONE]
    alike = [numbers[p] for p in numbers if p.kind == place.kind and p != place] or large
    first, proportion = pick(alike), _in_proportion(numbers, place, pick)
    tied = pick(
        (first, first, first + pick(alike), pick(large), first * pick(large), proportion or first)
    )
    if place.is_whole:
        tied += pick((0, 0, 0, 1, -1))
    elif happens(pick, 40):
        tied = _by_a_hair(tied, pick)
    return with_numbers(space, candidate, {place: tied})


def _in_proportion(numbers: Numbers, place: Place, pick: Pick) -> Fraction | None:
    """The amount at which its ratio to a number of its own group is as in another group."""
    beside, other = pick([p for p in numbers if p.group == place.group]), pick(list(numbers))
    theirs, beside_theirs = (numbers.get(p._replace(group=other.group)) for p in (place, beside))
    return theirs and beside_theirs and numbers[beside] * theirs / beside_theirs


def break_tie(space: Space, candidate: Candidate, pick: Pick) -> Candidate:
    numbers = numbers_of(space, candidate)
    place = pick([place for place in numbers if place.kind in ("value", "weight")])
    return with_numbers(space, candidate, {place: _by_a_hair(numbers[place], pick)})


def _by_a_hair(amount: Fraction, pick: Pick) -> Fraction:
    return amount * (1 + Fraction(1, pick(HAIRS))) ** pick((1, -1))


def close_gap(space: Space, candidate: Candidate, pick: Pick) -> Candidate:
    """Make two numbers equal that nearly are."""
    kind = pick(("value", "weight", "time"))
    numbers = {p: amount for p, amount in numbers_of(space, candidate).items() if p.kind == kind}
    gaps = [(a, b) for a, b in pairwise(sorted(set(numbers.values()))) if b < NEARLY * a]
    if not gaps:
        return candidate
    low, high = pick(gaps)
    return with_numbers(space, candidate, {p: high for p in numbers if numbers[p] == low})


def narrow_gaps(space: Space, candidate: Candidate, pick: Pick) -> Candidate:
    """Double the values, weights and times, but keep the gaps between those that are nearly equal.
    So each 1 + eps becomes 1 + eps/2."""
    numbers, changes = numbers_of(space, candidate), Numbers()
    for kind in ("value", "weight", "time"):
        places = [p for p in numbers if p.kind == kind and (numbers[p] > 1 or not p.is_whole)]
        lowest = ZERO  # of a run of nearly equal numbers
        for place in sorted(places, key=numbers.__getitem__):
            lowest = lowest if numbers[place] <= NEARLY * lowest else numbers[place]
            changes[place] = numbers[place] + lowest
    return with_numbers(space, candidate, changes)


def scale_together(space: Space, candidate: Candidate, pick: Pick) -> Candidate:
    """Scale the larger numbers of one or more kinds, which keeps the ties among them."""
    numbers = numbers_of(space, candidate)
    if happens(pick, 25):  # or those of any kind that are near one number
        pivot = pick([amount for amount in numbers.values() if amount > 1] or [ONE])
        most = pick((2 * pivot, Fraction(LARGEST)))
        places = [place for place, amount in numbers.items() if pivot * 2 / 3 <= amount <= most]
    else:
        # A kind that has begun to grow is the likelier to need more.
        grown = dict.fromkeys(place.kind for place in numbers if numbers[place] > 1)
        kinds = [*dict.fromkeys(place.kind for place in numbers), *grown, *grown]
        chosen = dict.fromkeys(pick(kinds) for _ in range(pick((1, 2, 2, 3, 5))))
        places = [place for kind in chosen for place in _larger(numbers, kind, pick)]
    # A shift keeps the gaps between whole numbers, where a factor keeps their ratios.
    factor, shift = pick(_GROWTH), happens(pick, 36) and pick((1, 1, -1, pick(range(2, 9))))
    changes = {
        p: numbers[p] + shift if shift and p.is_whole else numbers[p] * factor for p in places
    }
    return with_numbers(space, candidate, changes)


def _larger(numbers: Numbers, kind: str, pick: Pick) -> list[Place]:
    """Those of the kind from some threshold up; at times only within one group, or one field."""
    places = [place for place in numbers if place.kind == kind]
    amounts, anchor = sorted(numbers[place] for place in places), pick(places)
    above_least = [amount for amount in amounts if amount > amounts[0]]
    if not above_least:
        return places if kind == "weight" or happens(pick, 20) else [anchor]
    threshold = pick((amounts[-1], above_least[0], pick(above_least), numbers[anchor]))
    if kind != "value":
        threshold *= Fraction(3, 4)
    larger = [place for place in places if numbers[place] >= threshold]
    in_its_group = [place for place in larger if place.group == anchor.group]
    in_its_field = [place for place in places if place._replace(group=anchor.group) == anchor]
    return pick((*[larger] * 5, in_its_group or larger, in_its_field))


def rank_values(space: Space, candidate: Candidate, pick: Pick) -> Candidate:
    """Replace the values by small ones in the same order, or all by 1."""
    if pick((False, True)):  # the order of the options breaks ties, so it can stand for values
        candidate = candidate._replace(groups=candidate.groups[::-1])
    values = {p: amount for p, amount in numbers_of(space, candidate).items() if p.kind == "value"}
    old = sorted(set(values.values()))
    ranks = ([Fraction(least + rank) for rank in range(len(old))] for least in (1, 2, 4))
    new = pick(([ONE] * len(old), *ranks, [amount / (old[0] or 1) for amount in old]))
    changes = {place: new[old.index(amount)] for place, amount in values.items()}
    return with_numbers(space, candidate, changes)


def lower_together(space: Space, candidate: Candidate, pick: Pick) -> Candidate:
    """Lower the numbers of some kinds from a threshold up, which keeps their ties."""
    kinds = pick((None, ("count", "time"), ("time",), ("value",), ("value", "weight"), ("odds",)))
    numbers = numbers_of(space, candidate)
    chosen = {p: a for p, a in numbers.items() if a > 1 and (kinds is None or p.kind in kinds)}
    if not chosen:
        return candidate
    threshold = pick(sorted(set(chosen.values())))
    factor = pick((Fraction(1, 2), Fraction(7, 8), None)) if threshold > 3 else None
    changes = {
        place: Fraction(round(amount * factor)) if factor else amount - 1
        for place, amount in chosen.items()
        if amount >= threshold
    }
    return with_numbers(space, candidate, changes)


def shorten_number(space: Space, candidate: Candidate, pick: Pick) -> Candidate:
    place, amount = pick(list(numbers_of(space, candidate).items()))
    whole = int(amount)
    tried = [*map(Fraction, (1, 2, 3, whole // 10, whole // 2, whole * 7 // 8, whole - 1, whole))]
    tried += [amount.limit_denominator(most) for most in (1, 2, 5, 10)]
    allowed = [new for new in dict.fromkeys(tried) if new > 0 or (new == 0 and place.is_whole)]
    shorter = [new for new in allowed if length(new) < length(amount)]
    return with_numbers(space, candidate, {place: pick(shorter)}) if shorter else candidate


def length(number: Fraction | int) -> int:
    """How hard the number is to work with by hand."""
    return abs(number.numerator) + 2 * (number.denominator - 1)


def change_parameter(space: Space, candidate: Candidate, pick: Pick) -> Candidate:
    name, value = pick(candidate.parameters)
    values = space.family.parameters[name]
    step = pick((1, -1)) * up_to(pick, len(values))
    new = values[min(max(values.index(value) + step, 0), len(values) - 1)]
    return candidate._replace(parameters=tuple((dict(candidate.parameters) | {name: new}).items()))


def early_parameter(space: Space, candidate: Candidate, pick: Pick) -> Candidate:
    """Set a parameter to one of its first values."""
    name, _ = pick(candidate.parameters)
    new = pick(space.family.parameters[name][:20])
    return candidate._replace(parameters=tuple((dict(candidate.parameters) | {name: new}).items()))
