"""From a call log to a service and an expiry distribution for each class of caller."""

import re
import warnings
from collections import Counter
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from fractions import Fraction
from importlib.resources import files
from itertools import pairwise
from typing import Any

import numpy as np

from reference import distribution
from reference.distribution import Distribution
from reference.errors import InputError, Note, afford
from reference.rationals import quote, write
from ssx_verify.engines.float_lp import Floats, Ints, tails
from ssx_verify.experiments import describe
from ssx_verify.files.documents import FORMAT, at, parse_json
from ssx_verify.files.tables import Table, read_table
from ssx_verify.files.text import FilePath

STEP = 20
LONGEST_SECONDS = 1800  # a longer service or patience counts as this long
MOST_CLASSES = 100
PATIENCE = ("hung-up", "kaplan-meier")
CREDIT = 'the "Anonymous Bank" call-center data of Ilan Guedj and Avi Mandelbaum, Technion'
COLUMNS = {
    "class": ("priority", "class"),
    "wait": ("q_time", "wait"),
    "service": ("ser_time", "service"),
    "outcome": ("outcome",),
}
_OUTCOMES = {
    **dict.fromkeys(("agent", "served", "answered"), "served"),
    **dict.fromkeys(("hang", "hung up", "abandoned"), "hung up"),
    "phantom": "phantom",
}
_SECONDS = ("s", "sec")
_NO_CLASS = re.compile(r"n/?a|nan|null|none|inf|[-?]|#.*[!?]|#n/a", re.IGNORECASE)


@dataclass(frozen=True)
class Log:
    """The calls that count. Times are seconds; `service` is NaN for a caller who hung up."""

    names: list[str]
    class_of: Ints
    wait: Floats
    service: Floats
    left_out: Counter[str]


@dataclass(frozen=True)
class CallerClass:
    name: str
    calls: int
    hung_up: int
    service: Distribution
    expiry: Distribution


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
        return describe.classes(self).html()


def read_log(path: FilePath, renamed: Mapping[str, str] | None = None) -> Log:
    """As in the paper's counts, phantom calls and hang-ups that never queued are left out."""
    table = read_table(path, COLUMNS, renamed)
    with at(path):
        times = table.numbers({"wait": _SECONDS, "service": _SECONDS})
        wait, service = (np.array(times[role], dtype=float) for role in ("wait", "service"))
        served, hung_up = _outcomes(table)
        kept = served | (hung_up & (wait != 0))
        names, class_of = _classes(table)
        gaps = {
            "class": class_of < 0,
            "wait": np.isnan(wait),
            "service": np.isnan(service) & served,
        }
        for role, empty in gaps.items():
            if (empty & kept).any():
                raise table.error(role, int((empty & kept).argmax()), "the cell is empty")
        if not kept.any():
            raise InputError("no call was served, or hung up after queueing")
    left_out = table.left_out + Counter(
        {
            "a phantom call": int((~served & ~hung_up).sum()),
            "hung up without queueing": int((hung_up & ~kept).sum()),
        }
    )
    return Log(names, class_of[kept], wait[kept], np.where(served, service, np.nan)[kept], left_out)


def _outcomes(table: Table) -> tuple[Any, Any]:
    """For each row, whether the caller was served, and whether they hung up."""
    meaning = {}
    for cell in dict.fromkeys(table.cells["outcome"]):
        if (word := " ".join(cell.casefold().split())) not in _OUTCOMES:
            raise table.refuse("outcome", cell, f"is not one of {', '.join(_OUTCOMES)}")
        meaning[cell] = _OUTCOMES[word]
    outcomes = np.array([meaning[cell] for cell in table.cells["outcome"]], dtype=object)
    return outcomes == "served", outcomes == "hung up"


def _classes(table: Table) -> tuple[list[str], Ints]:
    """The names, in order, and each row's place among them: -1 for an empty cell."""
    name_of, seen = {}, dict[str, str]()
    for cell in filter(None, dict.fromkeys(table.cells["class"])):
        if _NO_CLASS.fullmatch(cell):
            raise table.refuse("class", cell, "marks a missing cell, not a class")
        name_of[cell] = name = _class_name(cell)
        if (twin := seen.setdefault(" ".join(name.casefold().split()), name)) != name:
            raise table.refuse("class", cell, f"may or may not be the class {quote(twin)}")
    names = sorted(seen.values())
    afford(len(names), MOST_CLASSES, f"column {quote(table.headers['class'])}", "classes")
    places = {cell: names.index(name) for cell, name in name_of.items()}
    return names, np.array([places.get(cell, -1) for cell in table.cells["class"]])


def _class_name(cell: str) -> str:
    """A spreadsheet may write the class 2 as 2.00 or 2E+00."""
    with suppress(ValueError):
        if (number := float(cell.replace(",", "."))).is_integer() and abs(number) < 10**9:
            return str(int(number))
    return cell


def fit(log: Log, step: int = STEP, patience: str = PATIENCE[0]) -> Fit:
    """A service of s seconds takes ceil(s / step) steps. A caller who bears w seconds is there
    at the start of ceil(w / step) steps, so E is one more."""
    classes = []
    for index, name in enumerate(log.names):
        wait, service = log.wait[log.class_of == index], log.service[log.class_of == index]
        hung_up = np.isnan(service)
        if not len(wait):
            continue
        if hung_up.all():
            raise InputError(f"class {quote(name)}: nobody was served, so it has no service time")
        expiry: Mapping[Any, Fraction | int] = {"never": 1}
        if not hung_up.any():
            if patience == "hung-up":
                warnings.warn(f"class {quote(name)}: nobody hung up, so it never expires", Note, 2)
        elif patience == "hung-up":
            expiry = _frequencies(_steps(wait[hung_up], step) + 1)
        else:
            expiry = _kaplan_meier(wait[hung_up], wait[~hung_up], step)
        lasts = distribution.service(_frequencies(_steps(service[~hung_up], step)))
        classes.append(
            CallerClass(name, len(wait), int(hung_up.sum()), lasts, distribution.expiry(expiry))
        )
    cut = int((np.fmax(log.wait, log.service) > LONGEST_SECONDS).sum())
    return Fit(step, patience, tuple(classes), dict(log.left_out), cut)


def _steps(seconds: Floats, step: int) -> Ints:
    return np.asarray(np.ceil(seconds.clip(max=LONGEST_SECONDS) / step).clip(1), dtype=np.int64)


def _frequencies(steps: Ints) -> dict[int, Fraction]:
    return {time: Fraction(count, len(steps)) for time, count in Counter(steps.tolist()).items()}


def _kaplan_meier(hung_up: Floats, served: Floats, step: int) -> dict[int, Fraction]:
    """A served caller would have waited longer. Whoever outlasts the longest wait leaves then."""
    from scipy.stats import CensoredData, ecdf

    last = int(_steps(np.append(hung_up, served), step).max())
    curve = ecdf(CensoredData(hung_up, right=served)).sf.evaluate(step * np.arange(1, last))
    survival = [Fraction(1), *(Fraction(round(p * 10**9), 10**9) for p in curve), Fraction(0)]
    return {t: before - after for t, (before, after) in enumerate(pairwise(survival), start=2)}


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
            "expiry": rmse(group.expiry, others[group.name].expiry, 2, -(-seconds // one.step)),
            "service": rmse(group.service, others[group.name].service, 1, -(-seconds // one.step)),
        }
        for group in one.classes
        if group.name in others
        for seconds in (300, 600, LONGEST_SECONDS)
    ]


def fit_document(found: Fit) -> dict[str, Any]:
    """Each class's "service" and "expiry" can be pasted into an instance file."""

    def table(times: Distribution) -> dict[str, str]:
        return {str(time): write(mass) for time, mass in times.table} or {"never": "1"}

    return {
        "format": FORMAT,
        "step": found.step,
        "patience": found.patience,
        "calls": found.calls,
        "left_out": dict(found.left_out),
        "cut": found.cut,
        "classes": [
            {**vars(group), "service": table(group.service), "expiry": table(group.expiry)}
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
            distribution.service(entry["service"]),
            distribution.expiry(entry["expiry"]),
        )
        for entry in document["classes"]
    )
    return Fit(document["step"], patience, classes, document["left_out"], document["cut"])
