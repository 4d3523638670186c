"""A service and an expiry distribution for each class of caller, fitted to a call log."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from importlib.resources import files
from itertools import pairwise
from math import ceil
from typing import Any

import numpy as np

from ssx_verify.compute.engines.float_lp import Floats, Ints, tails
from ssx_verify.experiments.calls import LONGEST_SECONDS, Log
from ssx_verify.experiments.section import TitledTable, rows_left_out
from ssx_verify.files.documents import FORMAT, parse_json
from ssx_verify.model import parsing
from ssx_verify.model.distribution import Distribution
from ssx_verify.model.errors import InputError
from ssx_verify.model.rationals import quote, write

STEP = 20
PATIENCE = ("hung-up", "kaplan-meier")
CREDIT = 'the "Anonymous Bank" call-center data of Ilan Guedj and Avi Mandelbaum, Technion'


@dataclass(frozen=True)
class CallerClass:
    """Under Kaplan-Meier, `tail` is the probability in `expiry` that the tail rule placed, and
    `last_hang_up` that which rests on one caller, who waited longest and then hung up."""

    name: str
    calls: int
    hung_up: int
    service: Distribution
    expiry: Distribution
    tail: Fraction
    last_hang_up: Fraction


@dataclass(frozen=True)
class Fit:
    """`cut` counts the calls whose service or wait ran past LONGEST_SECONDS."""

    step: int
    patience: str
    classes: tuple[CallerClass, ...] = field(repr=False)
    left_out: Mapping[str, int]
    cut: int

    @property
    def calls(self) -> int:
        return sum(group.calls for group in self.classes)

    def _repr_html_(self) -> str:
        return fit_section(self).html()


def fit(log: Log, step: int = STEP, patience: str = PATIENCE[0]) -> Fit:
    """A service of s seconds takes ceil(s / step) steps. A caller who bears w seconds is there
    at the start of ceil(w / step) steps, so E is one more."""
    classes = []
    for index, name in enumerate(log.names):
        own = log.class_of == index
        if own.any():
            classes.append(_fit_class(name, log.wait[own], log.service[own], step, patience))
    cut = int((np.fmax(log.wait, log.service) > LONGEST_SECONDS).sum())
    return Fit(step, patience, tuple(classes), dict(log.left_out), cut)


def _fit_class(name: str, wait: Floats, service: Floats, step: int, patience: str) -> CallerClass:
    hung_up = np.isnan(service)
    if hung_up.all():
        raise InputError(f"class {quote(name)}: nobody was served, so it has no service time")
    expiry: Mapping[Any, Fraction | int]
    tail = last_hang_up = Fraction(0)
    if not hung_up.any():
        expiry = {"never": 1}
    elif patience == "hung-up":
        expiry = _frequencies(_steps(wait[hung_up], step) + 1)
    else:
        expiry, tail, last_hang_up = _kaplan_meier(wait[hung_up], wait[~hung_up], step)
    lasts = parsing.service(_frequencies(_steps(service[~hung_up], step)))
    leaves = parsing.expiry(expiry)
    return CallerClass(name, len(wait), int(hung_up.sum()), lasts, leaves, tail, last_hang_up)


def _steps(seconds: Floats, step: int) -> Ints:
    return np.asarray(np.ceil(seconds.clip(max=LONGEST_SECONDS) / step).clip(1), dtype=np.int64)


def _frequencies(steps: Ints) -> dict[int, Fraction]:
    return {time: Fraction(count, len(steps)) for time, count in Counter(steps.tolist()).items()}


def _kaplan_meier(
    hung_up: Floats, served: Floats, step: int
) -> tuple[dict[int, Fraction], Fraction, Fraction]:
    """The masses of E, given that a served caller would have waited longer; then a CallerClass's
    `tail` and `last_hang_up`.

    The data say nothing past the longest wait. The tail rule has whoever outlasts it leave then.
    """
    from scipy.stats import CensoredData, ecdf

    curve = ecdf(CensoredData(hung_up, right=served)).sf

    def outlasts(seconds: float) -> Fraction:
        return Fraction(round(float(curve.evaluate(seconds)) * 10**9), 10**9)

    waits = np.sort(np.append(hung_up, served))
    last = int(_steps(waits, step).max())
    survival = [Fraction(1), *(outlasts(step * time) for time in range(1, last)), Fraction(0)]
    masses = {t: before - after for t, (before, after) in enumerate(pairwise(survival), start=2)}
    tail = outlasts(step * last)
    # With no tail, the longest wait ended in a hang-up, which took all that the others left.
    return masses, tail, Fraction(0) if tail else outlasts(waits[-2])


def assumptions(found: Fit) -> list[str]:
    """A sentence for each part of the fit that a rule or a single call decided."""
    sentences = [
        f"class {quote(group.name)}: nobody hung up, so it never expires"
        for group in found.classes
        if not group.hung_up
    ]
    shares_by_cause = {
        "Kaplan-Meier's tail rule (whoever outlasts the longest wait leaves then)": {
            group.name: group.tail for group in found.classes
        },
        "a single call in Kaplan-Meier's tail (the longest wait, which ended in a hang-up)": {
            group.name: group.last_hang_up for group in found.classes
        },
    }
    for cause, shares in shares_by_cause.items():
        placed = [
            f"{100 * float(share):.3g}% of the probability in class {quote(name)}"
            for name, share in shares.items()
            if share
        ]
        if placed:
            sentences.append(f"{cause} placed {', and '.join(placed)}")
    return sentences


def fit_section(found: Fit) -> TitledTable:
    rows = [
        [
            group.name,
            f"{group.calls:,}",
            f"{group.hung_up:,}",
            f"{float(group.service.mean()):.2f}",
            "no limit" if group.expiry.leftover else f"{float(group.expiry.mean() - 1):.2f}",
        ]
        for group in found.classes
    ]
    note = (
        f"{found.calls:,} calls, in steps of {found.step} s, with {found.patience} patience. "
        f"{rows_left_out(found.left_out)} Calls cut to 30 minutes: {found.cut:,}."
    )
    note += "".join(f" Note: {sentence}." for sentence in assumptions(found))
    header = ["class", "calls", "hung up", "mean service, steps", "mean patience, steps"]
    return TitledTable("The fitted classes", note, header, rows)


def rmse(one: Distribution, other: Distribution, first: int, steps: int) -> float:
    """The root mean squared difference between two mass functions, on so many steps."""
    times = np.arange(first - 1, first + steps)
    return float(np.sqrt(np.mean(np.diff(tails(one, times) - tails(other, times)) ** 2)))


def drift(one: Fit, other: Fit) -> list[dict[str, Any]]:
    """Each shared class's RMSEs. Empty steps dilute an RMSE, so it is given over several spans."""
    others = {group.name: group for group in other.classes}
    return [
        {
            "class": group.name,
            "seconds": seconds,
            "expiry": rmse(group.expiry, others[group.name].expiry, 2, ceil(seconds / one.step)),
            "service": rmse(group.service, others[group.name].service, 1, ceil(seconds / one.step)),
        }
        for group in one.classes
        if group.name in others
        for seconds in (300, 600, LONGEST_SECONDS)
    ]


def drift_section(errors: Sequence[Mapping[str, Any]], title: str, note: str = "") -> TitledTable:
    rows = [
        [e["class"], f"{e['seconds'] // 60} minutes", f"{e['expiry']:.4f}", f"{e['service']:.4f}"]
        for e in errors
    ]
    note = f"The RMSE of the mass functions falls as more steps are counted. {note}".strip()
    return TitledTable(title, note, ["class", "over the first", "expiry", "service"], rows)


def fit_document(found: Fit) -> dict[str, Any]:
    """Each class's "service" and "expiry" can be pasted into an instance file."""

    def masses(times: Distribution) -> dict[str, str]:
        return {str(time): write(mass) for time, mass in times.table} or {"never": "1"}

    return {
        "format": FORMAT,
        "step": found.step,
        "patience": found.patience,
        "calls": found.calls,
        "left_out": dict(found.left_out),
        "cut": found.cut,
        "classes": [
            {
                "name": group.name,
                "calls": group.calls,
                "hung_up": group.hung_up,
                "service": masses(group.service),
                "expiry": masses(group.expiry),
                "tail": write(group.tail),
                "last_hang_up": write(group.last_hang_up),
            }
            for group in found.classes
        ],
    }


def shipped(month: str = "january", patience: str = PATIENCE[0]) -> Fit:
    """The bank's distributions, as `ssx-verify fit --json` gave them. See data/README.md."""
    source = files("ssx_verify.experiments") / "data" / f"{month}-{patience}.json"
    document = parse_json(source.read_text(encoding="utf-8"))
    classes = tuple(
        CallerClass(
            entry["name"],
            entry["calls"],
            entry["hung_up"],
            parsing.service(entry["service"]),
            parsing.expiry(entry["expiry"]),
            Fraction(entry["tail"]),
            Fraction(entry["last_hang_up"]),
        )
        for entry in document["classes"]
    )
    return Fit(document["step"], patience, classes, document["left_out"], document["cut"])
