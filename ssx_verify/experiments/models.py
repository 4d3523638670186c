"""A table of language models: read from a file, or made up with the means that the paper states."""

import warnings
from collections import Counter, defaultdict
from collections.abc import Mapping
from statistics import median
from typing import NamedTuple
from unicodedata import normalize

import numpy as np

from ssx_verify.files.documents import at
from ssx_verify.files.headers import Role, bare
from ssx_verify.files.numbers import MISSING
from ssx_verify.files.tables import read_table
from ssx_verify.files.text import FilePath
from ssx_verify.files.units import SECONDS_IN, is_per, unit_in
from ssx_verify.model.errors import InputError, Note
from ssx_verify.model.rationals import quote
from ssx_verify.model.work import afford

COUNT = 26
TOKENS = 2000
LONGEST_SECONDS = 3600
ROLES = {
    "name": Role(("model_name", "model", "name", "model_id"), ("llm",)),
    "accuracy": Role(("gpqa_percent", "gpqa", "accuracy"), ("score", "quality", "mmlu")),
    "cost": Role(("input_usd_per_1m", "input_cost", "cost", "price"), ("usd", "input")),
    "speed": Role(
        ("speed_tokens_per_s", "speed", "tokens_per_s"), ("tokens/s", "throughput", "tps")
    ),
    "latency": Role(("latency_s", "latency"), ("ttft", "first token", "first chunk", "delay")),
}
_SUMMARIES = ("total", "totals", "grandtotal", "sum", "average", "mean", "median")
_UNITS = {
    "accuracy": ("%",),
    "cost": ("$", "us$", "usd", "\u20ac", "eur", "\u00a3"),
    "speed": ("t/s", "tok/s", "tokens/s"),
    "latency": ("s",),
}


class Model(NamedTuple):
    name: str
    accuracy: float
    cost: float
    speed: float  # tokens a second
    latency: float  # seconds


def read_models(
    path: FilePath, headers: Mapping[str, str] | None = None, sheet: str | None = None
) -> tuple[list[Model], Counter[str]]:
    """The 26 most accurate models, and the rows left out, by reason.

    A model with several rows, such as one for each provider, gets the median of each quantity.
    """
    columns = read_table(path, ROLES, headers, sheet)
    left_out = columns.left_out
    rows: dict[str, list[list[float]]] = defaultdict(list)
    with at(path):
        numbers = columns.numbers(_UNITS)
        numbers["speed"] = _tokens_a_second(numbers["speed"], columns.headers["speed"])
        for row, name in enumerate(columns.cells["name"]):
            cells = {role: column[row] for role, column in numbers.items()}
            if not name:
                raise columns.error("name", row, "the cell is empty")
            if MISSING.fullmatch(name):
                left_out["no name"] += 1
            elif bare(name) in _SUMMARIES:
                left_out["a total or an average"] += 1
            elif empty := [role for role, number in cells.items() if number is None]:
                left_out[f"no {empty[0]}"] += 1
            elif zero := [role for role in ("accuracy", "cost", "speed") if not cells[role]]:
                left_out[f"{zero[0]} 0"] += 1
            else:
                rows[normalize("NFC", " ".join(name.split()))].append(
                    [number or 0 for number in cells.values()]
                )
        if not rows:
            raise InputError("no row has an accuracy, a cost and a speed above 0, and a latency")
        models = [Model(name, *_column_medians(own)) for name, own in rows.items()]
        models.sort(key=lambda model: (-model.accuracy, model.name))
        for model in models[COUNT:]:
            left_out[f"not among the {COUNT} most accurate models"] += len(rows[model.name])
        for model in models[:COUNT]:
            seconds = min(TOKENS / model.speed + model.latency, 1e300)
            afford(int(seconds), LONGEST_SECONDS, f"a request to {model.name!r}", "seconds")
    return models[:COUNT], left_out


def _tokens_a_second(speeds: list[float | None], header: str) -> list[float | None]:
    """The header may say that they are tokens a minute, or a time for each token."""
    unit = unit_in(header) or "s"
    seconds = SECONDS_IN[unit]
    if is_per(header, "tok") or is_per(header, "output"):
        meaning, speeds = f"{unit} a token", [time and 1 / (time * seconds) for time in speeds]
    elif seconds == 1:
        return speeds
    elif is_per(header, unit):
        meaning, speeds = f"tokens per {unit}", [speed and speed / seconds for speed in speeds]
    else:
        advice = f'write "tokens/{unit}" or "{unit}/token" in the header'
        raise InputError(f"column {quote(header)} may be a speed or a time; {advice}")
    warnings.warn(f"column {quote(header)} is read as {meaning}", Note, stacklevel=2)
    return speeds


def _column_medians(rows: list[list[float]]) -> list[float]:
    return [median(column) for column in zip(*rows, strict=True)]


def synthetic_models(seed: int) -> list[Model]:
    """The paper states mean times of 21 s and 7.4 s, and costs from $0.07 to $75. The shapes,
    the accuracies and the independence of all four are this project's invention."""
    random = np.random.default_rng(seed)
    tokens, latency = random.lognormal(sigma=[[0.7], [1.0]], size=(2, COUNT))
    columns = (
        random.uniform(40, 88, COUNT).round(1),
        random.permutation(np.geomspace(0.07, 75, COUNT)),
        TOKENS / (21 * tokens / tokens.mean()),
        7.4 * latency / latency.mean(),
    )
    rows = np.transpose(columns).tolist()
    return [Model(f"synthetic-{index}", *row) for index, row in enumerate(rows, start=1)]
