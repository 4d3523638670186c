"""Make a witness small enough to check by hand, whichever search found it."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from itertools import takewhile
from typing import Any

from proofs_checks.vocabulary.family import Family
from reference import distribution
from reference.distribution import Distribution
from reference.model import Instance, Option
from reference.support.errors import InputError, LimitError
from ssx_verify.results import Case, Finding
from ssx_verify.runner import points
from ssx_verify.runner.judging import Tally

MOST_CALLS = 1200
TASTES = 4
ENTRY = 20  # one more entry in a table weighs as much as this in the size of its numbers

_PLAIN = [
    Fraction(k, d) for d in (2, 3, 4, 5, 10) for k in range(1, d) if Fraction(k, d).denominator == d
]


def shrink(tally: Tally) -> Finding:
    """Take any edit that keeps a violation and lowers `size`, until none does."""
    family, last_call = tally.claim.over, tally.calls + MOST_CALLS
    best = min((finding.case for finding in tally.violations), key=size)
    with suppress(StopIteration, LimitError):
        while True:
            bound, tried = (
                size(best),
                takewhile(lambda _: tally.calls < last_call, _simpler(family, best)),
            )
            best = next(case for case in tried if size(case) < bound and tally.measure(case) < 0)
    return next(finding for finding in tally.violations if finding.case == best)


def size(case: Case) -> tuple[int, ...]:
    """What a reader must work through: options first, then entries and the size of numbers."""
    parameters = sum(_length(v) for v in case.parameters.values() if not isinstance(v, str))
    if case.instance is None:
        return (parameters,)
    x = sum(ENTRY + amount.denominator.bit_length() for amount in (case.x or {}).values())
    # A solver returns a vertex, so a witness on one is worth one more option.
    return 2 * len(case.instance) + 3 * case.needs_mixture, _bulk(case.instance) + x, parameters


def _bulk(instance: Instance) -> int:
    numbers: list[Fraction | int] = [instance.capacity or 0, instance.decision_makers]
    entries = 0
    for o in instance.options:
        pairs = [*o.service.table, *o.expiry.table, *o.value_from]
        entries += len(pairs) + bool(o.expiry.leftover) + 2 * bool(o.expiry.hazard)
        numbers += [o.value, o.weight, o.release, o.deadline or 0, o.expiry.hazard]
        numbers += [o.expiry.leftover, *(number for pair in pairs for number in pair)]
    return ENTRY * entries + sum(map(_length, numbers))


def _length(number: Fraction | int) -> int:
    return abs(number.numerator) + 2 * (number.denominator - 1)


def _simpler(family: Family, case: Case) -> Iterator[Case]:
    for name, values in family.parameters.items():
        for value in values[:20]:
            yield replace(case, parameters=case.parameters | {name: value})
    if (current := case.instance) is None:
        return
    bulk = len(current), _bulk(current)
    for instance in (current, *_edited(current, family.iid)):
        if (len(instance), _bulk(instance)) > bulk or family.unmet(instance):
            continue
        if case.x is None:
            yield replace(case, instance=instance)
            continue
        if family.accepts(instance, case.x):
            yield replace(case, instance=instance)
        for x in points.menu(instance, TASTES, family.x == "optimal"):
            yield replace(case, instance=instance, x=x)


def _edited(instance: Instance, iid: bool) -> Iterator[Instance]:
    options = instance.options

    def having(changed: Any, **fields: Any) -> Iterator[Instance]:
        with suppress(InputError):  # an edit may leave the model, as with an expiry of 1
            yield replace(instance, options=tuple(changed), **fields)

    for j in range(len(options)):
        yield from having(options[:j] + options[j + 1 :])
    ranks = sorted({option.value for option in options})
    for offset in (0, 1, 3):
        yield from having(
            replace(o, value=Fraction(ranks.index(o.value) + 1 + offset)) for o in options
        )
    for cut in range(2, min(instance.settles_at, 40) + 1):
        yield from having(_without_step(option, cut, services=False) for option in options)
        yield from having(_without_step(option, cut, services=True) for option in options)
    for j, option in enumerate(options):
        for edit in _edits(option):
            everyone = iid and "service" in edit
            yield from having(
                replace(o, **edit) if i == j or everyone else o for i, o in enumerate(options)
            )
    for capacity in _smaller(instance.capacity or 0):
        yield from having(options, capacity=capacity)
    yield from having(options, decision_makers=instance.decision_makers - 1)


def _without_step(option: Option, cut: int, services: bool) -> Option:
    """The option on a time line from which one step is taken out."""
    expiry = _moved(option.expiry, {t: t - 1 for t, _ in option.expiry.table if t > cut})
    longer = {s: s - 1 for s, _ in option.service.table if services and s >= cut}
    deadline = option.deadline and option.deadline - (option.deadline > cut)
    return replace(option, expiry=expiry, service=_moved(option.service, longer), deadline=deadline)


def _edits(option: Option) -> Iterator[dict[str, Any]]:
    yield from ({"service": d} for d in _plainer(option.service, least=1))
    yield from ({"expiry": d} for d in _plainer(option.expiry, least=2))
    if option.deadline:
        yield {"deadline": None}
    for name in ("value", "weight", "release", "deadline"):
        yield from ({name: number} for number in _smaller(getattr(option, name) or 0))
    for time, value in option.value_from:
        others = {t: v for t, v in option.value_from if t != time}
        yield {"value_from": others}
        yield from ({"value_from": others | {t: value}} for t in _smaller(time))
        yield from ({"value_from": others | {time: v}} for v in _smaller(value))


def _smaller(number: Fraction | int) -> list[int]:
    tried = (1, 2, 3, number // 10, number // 2, int(number) - 1, int(number))
    return [k for k in dict.fromkeys(tried) if 0 < k < number]


def _plainer(given: Distribution, least: int) -> Iterator[Distribution]:
    times = [time for time, _ in given.table]
    yield from (Distribution(((time, Fraction(1)),)) for time in (least, *times))
    if given.leftover:
        yield Distribution(())
        yield Distribution(given.table)
    for time in times:
        yield from (_moved(given, {time: other}) for other in times if other != time)
        yield from (_moved(given, {time: t}) for t in _smaller(time) if t >= least)
        if given.leftover:
            yield Distribution(
                tuple(entry for entry in given.table if entry[0] != time), given.hazard
            )
    # Two outcomes at plain odds; with a tail, one time against the tail.
    for chance in _PLAIN:
        if given.leftover:
            yield from (Distribution(((time, chance),)) for time in times or [least])
        elif len(times) > 1:
            yield Distribution(((times[0], chance), (times[-1], 1 - chance)))
        if given.hazard:
            yield Distribution(given.table, chance)
        if given.leftover and len(times) == 2 and chance < Fraction(9, 10):
            yield Distribution(((times[0], chance), (times[1], Fraction(9, 10) - chance)))


def _moved(given: Distribution, moves: dict[int, int]) -> Distribution:
    table: dict[int, Fraction] = {}
    for time, mass in given.table:
        target = moves.get(time, time)
        table[target] = table.get(target, distribution.ZERO) + mass
    return Distribution(tuple(sorted(table.items())), given.hazard)
