"""Cases of a family, built from small choices. Nothing is ever filtered out.

Hypothesis and the local search both drive this one builder. The first of any list of choices is
the simplest, so making earlier choices is what shrinking means.
"""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any, Protocol, TypeVar

from proofs_checks.vocabulary.family import Family
from reference.model import Instance, Option, Starts
from ssx_verify.results import Case
from ssx_verify.runner import points

T = TypeVar("T")


class Pick(Protocol):
    def __call__(self, label: str, choices: Sequence[T], /) -> T: ...


CHANCES = tuple(
    map(Fraction, ("1/2", "1/4", "3/4", "1/3", "2/3", "1/10", "9/10", "1/100", "99/100"))
)
MOST_MIXED = 14  # entries of a mixture: the digits of an exact run multiply with each
_SLIGHT = tuple(map(Fraction, ("1/10", "1/100", "1/1000")))

# Each instance draws all its values from one list, so that ties and lopsidedness are both common.
_VALUES: tuple[Sequence[int | Fraction], ...] = (
    (1, 2, 3),
    (1,),
    range(1, 10),
    range(1, 21),
    (4, 5, 6, 7),
    (10, 11, 12, 13),
    (1, 2, 4, 10, 30, 100, 1000),
    (1, Fraction(1, 2), Fraction(3, 2), Fraction(1, 10), Fraction(1, 100)),
)
_SERVICES = (("sure",), ("sure", "two"), ("sure", "two", "rare"), ("two", "three", "rare"))
_EXPIRIES = (
    ("sure", "two"),
    ("sure", "two", "lasting"),
    ("sure", "never", "two", "lasting", "geometric", "three", "tailed"),
    ("two", "lasting", "geometric"),
)
_FINITE = ("sure", "two", "three")


def build_case(family: Family, pick: Pick, draft: bool = False) -> Case:
    """A `draft` of a strict family's case lacks the slight chances of never expiring."""
    instance = build_instance(family, pick, draft) if family.instance else None
    x = build_x(instance, pick, family.x == "optimal") if instance and family.x else None
    return Case(instance, x, {name: pick(name, v) for name, v in family.parameters.items()})


def build_instance(family: Family, pick: Pick, draft: bool = False) -> Instance:
    # One option is seldom of interest, so the larger sizes get more of the draws.
    n = pick("n", [size for size in family.sizes for _ in range(min(size, 3))])
    longest = pick("longest", _favouring_short(family.search_service))
    shortest = min(longest, pick("shortest", (1, 1, 2)))
    durations = range(shortest, longest + 1)
    values, services = pick("values", _VALUES), pick("services", _SERVICES)
    expiries = [
        kind for kind in pick("expiries", _EXPIRIES) if family.expiry == "any" or kind in _FINITE
    ]
    # Early expiries inform the DM, and late ones decide the order of service.
    times = [*range(2, 5), *range(2, 3 + longest), *range(2, 3 + min(n, 3) * longest)]
    times.sort()
    shared = _service(_within(pick, "all"), services, durations) if family.iid else None

    options = []
    for index in range(n):
        own = _within(pick, str(index))
        service = shared or _service(own, services, durations)
        expiry = _expiry(own, expiries, times)
        if family.strict and not draft and not {"never", "geometric"} & set(expiry):
            slight = own("slight", _SLIGHT)
            expiry = {time: mass * (1 - slight) for time, mass in expiry.items()} | {
                "never": slight
            }
        value = own("value", values)
        extras = _extensions(family, own, value, times, min(service))
        if family.expiry == "budget":
            service, expiry = {min(service): Fraction(1)}, {longest + 2 - min(service): 1}
        options.append(Option(value, service, expiry, **extras))

    capacity = None
    if family.capacity:
        heaviest = int(max(option.weight for option in options))
        least = heaviest if family.strict or family.capacity == "cardinality" else 1
        capacity = pick("capacity", range(least, int(sum(o.weight for o in options)) + 1))
    crew = pick("crew", range(min(2, family.decision_makers), family.decision_makers + 1))
    return Instance(options, capacity, decision_makers=crew)


def build_x(instance: Instance, pick: Pick, optimal: bool) -> Starts:
    """The solver's own x, another vertex, or a mixture of several."""

    def vertex(label: str) -> Starts:
        anywhere = not optimal and pick(f"{label} anywhere", (False, True))
        return points.tasted(instance, pick(label, range(100)), optimal=not anywhere)

    kind = pick("x", ("own", "vertex", "two", "three"))
    x = points.own(instance) if kind == "own" else vertex("first")
    for label in {"two": ["second"], "three": ["second", "third"]}.get(kind, []):
        mixed = points.mix(x, vertex(label), pick(f"{label} share", CHANCES))
        x = mixed if len(mixed) <= MOST_MIXED else x
    return x


def _favouring_short(longest: int) -> list[int]:
    """Long services cost the most to judge, so they get fewer of the draws."""
    return [steps for steps in range(1, longest + 1) for _ in range(3 if steps <= 6 else 1)]


def _within(pick: Pick, prefix: str) -> Pick:
    return lambda label, choices: pick(f"{prefix} {label}", choices)


def _table(pick: Pick, name: str, keys: Sequence[Any]) -> dict[Any, Fraction]:
    """Probabilities on the keys, which may repeat."""
    table: dict[Any, Fraction] = dict.fromkeys(keys, Fraction(0))
    left = Fraction(1)
    for index, key in enumerate(keys[:-1]):
        table[key] += (mass := left * pick(f"{name} chance {index}", CHANCES))
        left -= mass
    table[keys[-1]] += left
    return table


def _service(pick: Pick, kinds: Sequence[str], durations: range) -> dict[int, Fraction]:
    kind = pick("service", kinds)
    if kind == "rare" and len(durations) > 1:
        slight = pick("service slight", (*_SLIGHT, *_SLIGHT, *(1 - s for s in _SLIGHT)))
        return {durations[0]: 1 - slight, pick("service 0", durations[1:]): slight}
    count = {"two": 2, "three": 3}.get(kind, 1)
    return _table(pick, "service", [pick(f"service {k}", durations) for k in range(count)])


def _expiry(pick: Pick, kinds: Sequence[str], times: Sequence[int]) -> dict[Any, Any]:
    kind = pick("expiry", kinds)
    count = {"never": 0, "geometric": 0, "two": 2, "three": 3}.get(kind, 1)
    # The earliest of several expiry times is often the very first.
    keys: list[int | str] = [
        pick(f"expiry {k}", times if k or kind == "sure" else [2] * (len(times) // 2) + [*times])
        for k in range(count)
    ]
    if kind in ("geometric", "tailed"):
        return _table(pick, "expiry", [*keys, "later"]) | {"geometric": pick("hazard", CHANCES)}
    return _table(pick, "expiry", [*keys, "never"] if kind in ("never", "lasting") else keys)


def _extensions(
    family: Family, pick: Pick, value: int | Fraction, times: Sequence[int], shortest: int
) -> dict[str, Any]:
    extras: dict[str, Any] = {}
    if family.releases:
        extras["release"] = pick("release", (1, 1, 2, 3, 5))
    if family.deadlines is True or (family.deadlines and pick("has deadline", (False, True))):
        earliest = extras.get("release", 1) + shortest if family.strict else 2
        extras["deadline"] = earliest + pick("deadline", [2, 3] * (len(times) // 2) + [*times]) - 2
    if family.capacity == "knapsack":
        extras["weight"] = pick("weight", (1, 2, 3, 5, 10))
    if family.values != "fixed":
        changes = sorted({pick(f"change {k}", times) for k in range(pick("changes", range(3)))})
        level, extras["value_from"] = Fraction(value), {}
        for k, time in enumerate(changes):
            rises = (2, 5) if family.values == "varying" else ()
            level *= pick(f"factor {k}", (*rises, *CHANCES[:3]))
            extras["value_from"][time] = level
    return extras
