"""The ledger's mathematics, for a place that cannot typeset it."""

import re

_SPELT = {"epsilon": "eps", "pm": "+-", "geq": ">=", "leq": "<=", "neq": "!=", "cdot": "*"}


def plain_text(text: str) -> str:
    r"""Such as "1 - eps^(t - 1)" for "$1 - \epsilon^{t - 1}$"."""
    return re.sub(r"\$([^$]+)\$", lambda formula: _plain(formula[1]), text)


def _plain(latex: str) -> str:
    spelt = re.sub(r"\\([A-Za-z]+)", lambda command: _SPELT.get(command[1], command[1]), latex)
    return re.sub(r"_\{(\w+)\}", r"_\1", spelt).replace("{", "(").replace("}", ")")
