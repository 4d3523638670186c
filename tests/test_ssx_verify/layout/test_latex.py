"""Pieces of LaTeX compile, fit the page, and keep text as text."""

import random

import pytest
import sympy

from ssx_verify.layout.blocks import Fold, Line, Table, Tree
from ssx_verify.layout.latex import display, formula, joined, piece, typeset
from tests.support.tex import compiled


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("It earns 1/2 + 1/3 = 5/6.", r"It earns $\tfrac{1}{2} + \tfrac{1}{3} = \tfrac{5}{6}$."),
        ("By Theorem 3.10, a policy earns 1,000", "By Theorem 3.10, a policy earns 1,000"),
        ("so x[2, t=4] <= 2^10 eps", r"so $x_{2,4} \le  2^{10}\ \varepsilon $"),
        ("1/2^3 and (1/2)^3", r"$1/2^{3}$ and $(\tfrac{1}{2})^{3}$"),
        ("gpt-4 is $5 & 10%", r"gpt-4 is \$5 \& 10\%"),
        ("#{x} Zoë 中", r"\#\{x\} Zo\"{e} (U+4E2D)"),
    ],
)
def test_formulas_are_in_math_mode_and_the_rest_is_escaped(text, expected):
    assert typeset(text) == expected


def test_a_name_that_looks_like_a_formula_stays_text():
    assert typeset("option x_1 earns x_2", names=["x_1"]) == r"option x\_1 earns $x_{2}$"


def test_any_text_compiles_and_fits(tmp_path):
    draw = random.Random(0)
    parts = [*"\\{}$&#^_~%[]()<>|*/,.'\"`-=+ \n12xeé中", " ", " ", "eps", "Pr(", "\\par", "9" * 40]

    def text():
        return "".join(draw.choices(parts, k=draw.randrange(14)))

    tree = Tree([Line("time 1")])
    for _ in range(20):
        tree = Tree([Line(text()), Line(text())], "1/2", [tree])
    tables = [
        Table([text() for _ in range(width)], [[text() for _ in range(width)] for _ in range(rows)])
        for width in range(1, 5)
        for rows in (1, 40)
    ]
    k = sympy.Symbol("k")
    sympy_blocks = [joined("For 100% of ", formula(k >= 2), ":"), display(k / (2 * k - 1))]
    compiled(
        piece([*(text() for _ in range(600)), Fold(text(), tables), tree, *sympy_blocks]), tmp_path
    )
