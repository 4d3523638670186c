"""The time-indexed LP in the CPLEX LP format, which HiGHS, Gurobi, GLPK and CBC read."""

from collections.abc import Iterable
from decimal import Context, Decimal
from fractions import Fraction
from textwrap import wrap

from reference import lp
from reference.errors import InputError
from reference.model import Instance
from ssx_verify.engines.guards import afford_survivals
from ssx_verify.exports import legend

_DOUBLE = Context(prec=17)
LARGEST_NUMBER = 10**15  # HiGHS rejects larger coefficients


def to_lp(instance: Instance) -> str:
    """The variables are y = x / p_j(t): in x, a row would hold 1 / p_j(t), which solvers reject."""
    last, n = lp.horizon(instance), len(instance)
    afford_survivals(instance, last)
    variables, (objective, columns, bounds) = lp.formulate(instance, last)
    gains: list[tuple[Fraction, str]] = []
    rows: list[list[tuple[Fraction, str]]] = [[] for _ in bounds]
    for (j, t), gain, column in zip(variables, objective, columns, strict=True):
        survival = instance.options[j].survival(t)
        gains.append((gain * survival, f"y_{j}_{t}"))
        for row, entry in column.items():
            rows[row].append((entry * survival, f"y_{j}_{t}"))

    times = sorted({t for _, t in variables})
    names = [*(f"option_{j}" for j in range(n)), *(f"time_{t}" for t in times), "capacity"]
    lines = [
        *(f"\\ {line}" for line in legend(instance)),
        "\\ y_j_t is the chance of starting option j at time t, given that it is still there",
        "Maximize",
        *_line("value", gains or [(Fraction(0), "nothing")]),
        "Subject To",
    ]
    for name, terms, bound in zip(names, rows, bounds, strict=False):
        if terms:
            lines += _line(name, terms, f" <= {_decimal(bound)}")
    return "\n".join([*lines, "End"]) + "\n"


def _decimal(number: Fraction) -> str:
    if number >= LARGEST_NUMBER:
        raise InputError(
            "a value, weight or capacity of 1e15 or more is beyond LP solvers; rescale"
        )
    return f"{_DOUBLE.divide(Decimal(number.numerator), Decimal(number.denominator)):g}"


def _line(name: str, terms: Iterable[tuple[Fraction, str]], end: str = "") -> list[str]:
    """Some readers limit the length of a line."""
    text = " + ".join(f"{_decimal(factor)} {variable}" for factor, variable in terms)
    return wrap(f" {name}: {text}{end}", 100, subsequent_indent="   ", break_on_hyphens=False)
