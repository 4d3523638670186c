"""The guess from values, and the recursion on a k that stands for all, each by itself."""

from fractions import Fraction
from functools import partial
from random import Random

import pytest
from sympy import Rational

import ssx_verify as ssx
from ssx_verify.claims.numbers import Undecided
from ssx_verify.compute import policies
from ssx_verify.finding.families import guessing
from ssx_verify.finding.families.large import expression, for_large_k
from ssx_verify.finding.families.moves import PatternMoves
from ssx_verify.finding.families.patterns import K, NoMember
from ssx_verify.finding.families.proving import value
from ssx_verify.finding.families.recursion import LargeInstance


@pytest.mark.parametrize(
    "form",
    [
        (K + 2) / (3 * K**2 + 1),
        2 - K * Rational(2, 3) ** K,
        1 - (1 - 2 / (3 * K + 1)) ** K / K,
        Rational(1, 2) ** K + Rational(1, 3) ** K,
        (2**K - 1) / (2**K + K),
    ],
)
def test_a_shape_is_read_off_the_values(form):
    guess = guessing.formula({k: Fraction(form.subs(K, k)) for k in range(4, 20)}, [])
    assert (guess - form).subs(K, 57) == 0


def on_symbols(pattern, name, k):
    return expression(value(LargeInstance(pattern, k), policies.definition(name)))


def disagreements(seeds):
    """Of the recursion on symbols with the values of real instances, and how many were compared."""
    over = ssx.Family(deadlines="some", releases=True, values="varying", x="feasible")
    names = ["optimum", "optimum_idle", "greedy", "greedy_by_ratio", "lp", "clairvoyant"]
    wrong, compared = [], 0
    for seed in seeds:
        random = Random(seed)
        family = random.choice([ssx.Family(), ssx.Family(capacity="knapsack"), over])
        moves = PatternMoves(family, random)
        pattern = moves.neighbour(moves.fresh())
        name = random.choice(["safe", "algorithm1", "conset", "attenuated"] if family.x else names)
        try:
            form, start = for_large_k(partial(on_symbols, pattern, name), 4)
            for k in (start, start + 1, start + 4) if start < 30 else ():
                x = pattern.x(k) if family.x else None
                wrong += [(seed, k)] * (
                    ssx.value(pattern.instance(k), name, x=x) != form.subs(K, k)
                )
                compared += 1
        except (Undecided, NoMember, ssx.InputError, TypeError, ZeroDivisionError):
            continue
    return wrong, compared


def test_the_recursion_on_symbols_agrees_with_real_instances():
    wrong, compared = disagreements(range(25))
    assert not wrong
    assert compared > 20
