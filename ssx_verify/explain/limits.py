"""The step for a limit."""

from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from ssx_verify.explain.sheet import Explanation, Sheet
from ssx_verify.layout.blocks import Block, Table
from ssx_verify.model.rationals import approximate


def limit(sheet: Sheet, value: Fraction, expression: Any, symbol: Any, point: Any) -> Explanation:
    is_infinite = str(point) == "oo"
    symbols = sorted(expression.free_symbols, key=str)
    others = [other for other in symbols if other != symbol]

    def blocks() -> Iterator[Block]:
        yield f"The expression is {str(expression).replace('**', '^')}."
        setting = "".join(f", with {other} = 1" for other in others)
        yield f"Its limit is found by exact algebra. These are some values on the way{setting}:"
        rows = []
        for power in (1, 2, 4):
            place = Fraction(10**power) if is_infinite else point + Fraction(1, 10**power)
            found = expression.subs(dict.fromkeys(others, 1)).evalf(30, subs={symbol: place})
            rows.append([str(place), approximate(Fraction(str(found)))])
        yield Table([str(symbol), "the expression"], rows)

    listed = " ".join(map(str, symbols))
    code = (
        f'symbols = {{name: sympy.Symbol(name, positive=True) for name in "{listed}".split()}}\n'
        f'expression = sympy.sympify(\n    "{expression}",\n    symbols,\n)\n\n'
        f'Fraction(sympy.limit(expression, symbols["{symbol}"], sympy.sympify("{point}")))'
    )
    way = "grows" if is_infinite else f"tends to {point}"
    return Explanation(f"The limit as {symbol} {way}", blocks, lambda: code)
