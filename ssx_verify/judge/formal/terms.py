"""Instances and stored witnesses as terms of Coq, in the records of a paper's `Witness.v`.

Nothing here is trusted. Coq computes a refutation from the term, and a wrong term gives none.
"""

from collections.abc import Iterable
from fractions import Fraction

from reference import lp
from ssx_verify.compute import literal
from ssx_verify.files.witnesses import Witness
from ssx_verify.model.instance import Instance, Option
from ssx_verify.model.rationals import rational


def witness_term(witness: Witness, instance: Instance) -> str:
    x = witness.case.x or {}
    rows = (_table((t, x[i, t]) for i, t in x if i == j) for j in range(len(instance)))
    parameters = (rational(value, name) for name, value in witness.case.parameters.items())
    sides = (rational(witness.recorded[side], side) for side in ("left", "right"))
    return _record(
        "Witness",
        instance_term(instance),
        _list(rows),
        _list(map(_number, parameters)),
        _prices(instance),
        *map(_number, sides),
    )


def instance_term(instance: Instance) -> str:
    capacity = "None" if instance.capacity is None else f"(Some {_number(instance.capacity)})"
    return _record("StoredInstance", _list(map(_option, instance.options)), capacity)


def _option(option: Option) -> str:
    return _record(
        "StoredOption",
        _number(option.value),
        _table(option.service.table),
        _table(option.expiry.table),
        _number(option.expiry.hazard),
        "None" if option.deadline is None else f"(Some {option.deadline}%nat)",
        _number(option.weight),
        f"{option.release}%nat",
        _table(option.value_from),
    )


def _prices(instance: Instance) -> str:
    """The LP's dual, whose rows are those of the options, of the times and of the capacity."""
    last, n = lp.horizon(instance), len(instance)
    times = sorted({t for _, t in literal.formulate(instance, last)[0]})
    dual = literal.certified_lp(instance, last).dual
    prices = [dual.get(row, Fraction(0)) for row in range(n + len(times) + 1)]
    of_times = _table(zip(times, prices[n:-1], strict=True))
    return _record("Prices", _table(enumerate(prices[:n])), of_times, _number(prices[-1]))


def _record(name: str, *fields: str) -> str:
    return f"(SSX.Witness.{name} {' '.join(fields)})"


def _list(terms: Iterable[str]) -> str:
    return f"({''.join(f'{term} :: ' for term in terms)}nil)%list"


def _table(rows: Iterable[tuple[int, Fraction]]) -> str:
    return _list(f"({key}%nat, {_number(number)})" for key, number in rows)


def _number(number: Fraction) -> str:
    return _record("Fraction", f"({number.numerator})", str(number.denominator))
