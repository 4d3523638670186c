"""The time-indexed LP in the CPLEX LP format, which HiGHS, Gurobi, GLPK and CBC read.

Solvers work in floats with absolute tolerances, and drop tiny coefficients. So numbers far from 1
are scaled by powers of ten, and the file's opening comments declare each change.
"""

from collections.abc import Mapping
from decimal import Context, Decimal
from fractions import Fraction
from textwrap import wrap
from typing import NamedTuple

from reference import lp
from ssx_verify.compute import literal
from ssx_verify.compute.exports import legend
from ssx_verify.compute.limits import afford_survivals
from ssx_verify.model.instance import Instance

Terms = dict[str, Fraction]  # each variable's coefficient

TEN = Fraction(10)
# HiGHS drops a coefficient of this size or less, while GLPK keeps it and may lose its accuracy.
NEGLIGIBLE = Fraction(1, 10**9)
# The orders of magnitude that need no scaling.
ORDINARY_GAINS = range(-1, 9)
ORDINARY_CAPACITIES = range(6)
MOST_OVERWEIGHT = 1000  # how many times the capacity an unscaled variable may weigh

_GLPK_ADVICE = "run glpsol with --nopresol --noscale, or small coefficients may mislead it"
_DOUBLE = Context(prec=17)


class LPFile(NamedTuple):
    """The LP's value is the optimum of `text` times 10 ** `objective_exponent`."""

    text: str
    objective_exponent: int


class _Row(NamedTuple):
    terms: Terms
    bound: Fraction


def to_lp(instance: Instance) -> LPFile:
    """The variables are y = x / p_j(t): in x, a row would hold 1 / p_j(t), which solvers reject."""
    gains, rows = _formulate(instance)
    comments = legend(instance)
    comments.append(
        "y_j_t is the chance of starting option j at time t, given that it is still there"
    )
    if "capacity" in rows:
        comments += _scale_heavy_variables(gains, rows)
        comments += _scale_capacity(rows)
    comments += _drop_negligible(rows)

    exponent = _magnitude(max(gains.values(), default=Fraction(0)))
    if exponent in ORDINARY_GAINS:
        exponent = 0
    else:
        gains = {variable: gain / TEN**exponent for variable, gain in gains.items()}
        comments.append(objective_note(exponent))
    comments.append(_GLPK_ADVICE)
    if not gains:  # GLPK rejects an empty objective, and an empty list of constraints
        gains = {"nothing": Fraction(0)}
        rows = {"nothing_can_start": _Row({"nothing": Fraction(1)}, Fraction(0))}

    lines = [*(f"\\ {comment}" for comment in comments), "Maximize", *_lines("value", gains)]
    lines.append("Subject To")
    for name, (terms, bound) in rows.items():
        if terms:
            lines += _lines(name, terms, f" <= {_decimal(bound)}")
    return LPFile("\n".join([*lines, "End"]) + "\n", exponent)


def objective_note(exponent: int) -> str:
    return f"the objective is scaled: multiply the solver's optimum by 1e{exponent}"


def _formulate(instance: Instance) -> tuple[Terms, dict[str, _Row]]:
    """The reference's objective and rows in y, without the options that a capacity of 0 bars."""
    last, n = lp.horizon(instance), len(instance)
    afford_survivals(instance, last)
    variables, (objective, columns, bounds) = literal.formulate(instance, last)
    time_rows = [f"time_{t}" for t in sorted({t for _, t in variables})]
    names = [*(f"option_{j}" for j in range(n)), *time_rows, "capacity"]
    rows = {name: _Row({}, bound) for name, bound in zip(names, bounds, strict=False)}
    for name in time_rows:  # more than n decision-makers change nothing, and might overflow
        rows[name] = _Row({}, min(rows[name].bound, Fraction(n)))
    gains: Terms = {}
    for (j, t), gain, column in zip(variables, objective, columns, strict=True):
        option, variable = instance.options[j], f"y_{j}_{t}"
        if instance.capacity != 0 or option.weight == 0:
            survival = option.survival(t)
            gains[variable] = gain * survival
            for row, entry in column.items():
                rows[names[row]].terms[variable] = entry * survival
    return gains, rows


def _scale_heavy_variables(gains: Terms, rows: Mapping[str, _Row]) -> list[str]:
    """Give a smaller unit to each variable that the capacity keeps tiny, and say so."""
    weights, capacity = rows["capacity"]
    exponents = {
        variable: _magnitude(weight / capacity)
        for variable, weight in weights.items()
        if weight > MOST_OVERWEIGHT * capacity
    }
    for terms in (gains, *(row.terms for row in rows.values())):
        for variable in terms.keys() & exponents.keys():
            terms[variable] /= TEN ** exponents[variable]
    return [f"{variable} is scaled: multiply it by 1e-{e}" for variable, e in exponents.items()]


def _scale_capacity(rows: dict[str, _Row]) -> list[str]:
    """Bring the capacity between 1 and 10 if it is far from there, and say so."""
    weights, capacity = rows["capacity"]
    exponent = _magnitude(capacity)
    if exponent in ORDINARY_CAPACITIES:
        return []
    unit = TEN**exponent
    rows["capacity"] = _Row({v: weight / unit for v, weight in weights.items()}, capacity / unit)
    return [f"the capacity row is in units of 1e{exponent}"]


def _drop_negligible(rows: Mapping[str, _Row]) -> list[str]:
    """Leave out what only some solvers would, and say so.

    Every bound is at least 1, and an option's variables add up to about 1 at most. So each option
    can raise the optimum by about a share `NEGLIGIBLE` of it, and no more.
    """
    tiny = [(terms, v) for terms, _ in rows.values() for v in terms if terms[v] <= NEGLIGIBLE]
    for terms, variable in tiny:
        del terms[variable]
    return ["coefficients of 1e-9 or less are left out of the constraints"] if tiny else []


def _rounded(number: Fraction) -> Decimal:
    return _DOUBLE.divide(Decimal(number.numerator), Decimal(number.denominator))


def _magnitude(number: Fraction) -> int:
    """The power of ten of the first digit; 0 for 0."""
    return _rounded(number).adjusted()


def _decimal(number: Fraction) -> str:
    return f"{_rounded(number):g}"


def _lines(name: str, terms: Terms, end: str = "") -> list[str]:
    """Wrapped, since some readers limit the length of a line."""
    text = " + ".join(f"{_decimal(factor)} {variable}" for variable, factor in terms.items())
    return wrap(f" {name}: {text}{end}", 100, subsequent_indent="   ", break_on_hyphens=False)
