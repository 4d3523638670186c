"""Instances that are known to be hard. `check` tries them on a claim; `search` never does."""

from fractions import Fraction
from functools import cache
from importlib.resources import files
from typing import NamedTuple

from reference.model import Starts
from ssx_verify.claims.cases import Case
from ssx_verify.files.documents import parse_json
from ssx_verify.files.instances import instance_from, x_from
from ssx_verify.files.witnesses import stored_witnesses
from ssx_verify.model.instance import Instance
from ssx_verify.model.rationals import rational


class Record(NamedTuple):
    """`name` is such as "optimum/lp". `x` is optimal, or None if the ratio does not use one."""

    name: str
    iid: bool
    instance: Instance
    x: Starts | None
    ratio: Fraction


def records() -> list[Record]:
    text = files("ssx_verify.finding").joinpath("records.json").read_text("utf-8")
    return [
        Record(
            entry["name"],
            entry["iid"],
            instance_from(entry["instance"]),
            x_from(entry["x"]) if "x" in entry else None,
            rational(entry["ratio"], "ratio"),
        )
        for entry in parse_json(text)
    ]


@cache
def hard_cases() -> list[Case]:
    """The stored counterexamples, and the records."""
    stored = [witness.case for witness in stored_witnesses() if witness.case.instance]
    return stored + [Case(record.instance, record.x) for record in records()]
