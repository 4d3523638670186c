from fractions import Fraction
from random import Random

import pytest
import sympy

from ssx_verify.compute.solvers import solve_equations


@pytest.mark.parametrize("seed", range(30))
def test_sparse_elimination_agrees_with_sympy(seed):
    random, n = Random(seed), 7
    entries = (0, 0, 0, 1, -1, 2, Fraction(1, 3))
    matrix = sympy.zeros(n)
    while not matrix.det():
        matrix = sympy.Matrix(n, n, lambda *_: random.choice(entries))
    sides = sympy.Matrix([random.randint(0, 5) for _ in range(n)])
    equations = [
        ({k: Fraction(matrix[r, k]) for k in range(n) if matrix[r, k]}, Fraction(sides[r]))
        for r in range(n)
    ]
    expected = {k: Fraction(amount) for k, amount in enumerate(matrix.solve(sides)) if amount}
    assert solve_equations([*equations, equations[0]]) == expected


def test_an_unknown_left_free_is_zero():
    assert solve_equations([({0: Fraction(2), 1: Fraction(1)}, Fraction(3))]) == {0: Fraction(3, 2)}
