"""The decision process as a Markov decision process in the PRISM language.

It is written from the model alone and shares nothing with the engines. One step of time is a run
of micro-steps, in each of which one option may expire, so the file grows with n and not with 2^n.
"""

import re
from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import pairwise
from math import gcd, lcm

from ssx_verify.compute.exports import legend
from ssx_verify.compute.supported import PRISM, require_support
from ssx_verify.model.errors import InputError
from ssx_verify.model.instance import Instance, Option
from ssx_verify.model.rationals import write
from ssx_verify.model.work import afford

PROPERTY = 'R{"value"}max=? [F "done"]'
LARGEST_INTEGER = 2**31 - 1
MOST_LINES = 1_000_000
_BEYOND_FLOATS = re.compile(r"\d{309}")


def to_prism(instance: Instance, idle: bool = False) -> str:
    """The model, on which `PROPERTY` is `optimum` or, with `idle`, `optimum_idle`."""
    if instance.decision_makers > 1:
        raise InputError("decision_makers: the PRISM model has one decision-maker; try --to lp")
    require_support(PRISM, instance)
    options, n = instance.options, len(instance)
    afford(n * n // 100 + sum(map(_lines, options)), MOST_LINES, "The PRISM model", "lines")
    weights, room = _whole_weights(instance)
    if max(instance.settles_at, instance.longest_service, room or 0) >= LARGEST_INTEGER:
        raise InputError("a time, or the capacity in whole units, is beyond PRISM's integers")

    def startable(j: int) -> str:
        tests = [f"alive{j}"]
        if options[j].release > 1:
            tests.append(f"time>={options[j].release}")
        if room is not None:
            tests.append(f"room>={min(weights[j], room + 1)}")
        return " & ".join(tests)

    last = instance.settles_at
    lines = [
        *(f"// {line}" for line in legend(instance)),
        f"// {'optimum_idle' if idle else 'optimum'} is {PROPERTY}",
        "mdp",
        "",
        "module selection",
        f"  time : [1..{last + 1}] init 1; // stops at {last}: nothing changes with it after that",
        f"  busy : [0..{instance.longest_service}] init 0; // steps until the next decision",
        f"  turn : [0..{n}] init 0; // the option that may expire next",
        *([] if room is None else [f"  room : [0..{room + 1}] init {room};"]),
        *(f"  alive{j} : bool init true;" for j in range(n)),
        "",
    ]
    for j, option in enumerate(options):
        spends = "" if room is None else f" & (room'=room-{min(weights[j], room)})"
        effects = [(m, f"(busy'={s}) & (alive{j}'=false){spends}") for s, m in option.service.table]
        lines.append(f"  [start{j}] busy=0 & {startable(j)} -> {_lottery(effects)};")
    stuck = " & ".join(f"!({startable(j)})" for j in range(n))
    lines += [
        f"  [wait] busy=0 & time<{last}{'' if idle else f' & {stuck}'} -> (busy'=1);",
        f"  [stop] busy=0 & time={last} & {stuck} -> true;",
        "",
    ]
    for j, option in enumerate(options):
        lines += _expiries(j, option)
    lines += [
        f"  [] busy>0 & turn={n} -> (turn'=0) & (busy'=busy-1) & (time'=min(time+1,{last}));",
        "endmodule",
        "",
        f'label "done" = busy=0 & time={last} & {stuck};',
        "",
        'rewards "value"',
        *(line for j, option in enumerate(options) for line in _rewards(j, option)),
        "endrewards",
    ]
    if any(map(_BEYOND_FLOATS.search, lines)):
        lines.insert(n, "// some numbers here overflow a float: use the checker's exact mode")
    return "\n".join(lines) + "\n"


def _whole_weights(instance: Instance) -> tuple[list[int], int | None]:
    """The weights and the usable capacity, in the largest unit that makes every weight whole."""
    exact = [option.weight for option in instance.options]
    unit = Fraction(gcd(*(w.numerator for w in exact)) or 1, lcm(*(w.denominator for w in exact)))
    weights = [int(weight / unit) for weight in exact]
    if instance.capacity is None:
        return weights, None
    return weights, min(int(instance.capacity / unit), sum(weights))


def _lines(option: Option) -> int:
    return 4 + len(option.expiry.table) + len(option.service.table) + len(option.value_from)


def _number(number: Fraction) -> str:
    """Long whole numbers are written as decimals, which an exact parser reads in full."""
    parts = write(number).split("/")
    return "/".join(f"{part}.0" if len(part) > 9 else part for part in parts)


def _lottery(effects: Iterable[tuple[Fraction, str]]) -> str:
    return " + ".join(f"{_number(chance)} : {effect}" for chance, effect in effects if chance)


def _expiries(j: int, option: Option) -> Iterator[str]:
    """Option j's micro-step, on the way from `time` to `time` + 1."""
    expiry, turn, passes = option.expiry, f"busy>0 & turn={j}", f"(turn'={j + 1})"
    hazards = {f"time={at - 1}": mass / expiry.tail(at - 1) for at, mass in expiry.table}
    if expiry.hazard:
        hazards[f"time>={expiry.last}"] = expiry.hazard
    for when, hazard in hazards.items():
        effects = [(hazard, f"{passes} & (alive{j}'=false)"), (1 - hazard, passes)]
        yield f"  [] {turn} & alive{j} & {when} -> {_lottery(effects)};"
    yield f"  [] {turn} & !(alive{j} & ({' | '.join(hazards) or 'false'})) -> {passes};"


def _rewards(j: int, option: Option) -> Iterator[str]:
    """A line for each stretch of time in which the reward is constant."""
    changes = {1, *(time for time, _ in option.value_from)}
    if option.deadline:
        changes |= {max(1, option.deadline - service + 1) for service, _ in option.service.table}
    for first, until in pairwise([*sorted(changes), 0]):
        if reward := option.reward(first):
            when = f"time>={first}" + (f" & time<{until}" if until else "")
            yield f"  [start{j}] {when} : {_number(reward)};"
    if not option.reward(1):
        # A reward structure may not be empty.
        yield f"  [start{j}] false : 0;"
