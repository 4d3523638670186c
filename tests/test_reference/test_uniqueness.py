"""`lp(...).unique`, against a list of every vertex."""

import pickle
import random
from fractions import Fraction
from itertools import combinations

import pytest
from flint import fmpq, fmpq_mat

import ssx_verify as ssx
from reference import lp

HALF = Fraction(1, 2)


def optimal_vertices(instance, further=()):
    """Each choice of as many tight rows as there are variables in use, solved exactly."""
    starts, (objective, columns, bounds) = lp.formulate(instance, lp.horizon(instance))
    rows = [([column.get(r, 0) for column in columns], bound) for r, bound in enumerate(bounds)]
    rows += [([a.get(start, 0) for start in starts], bound) for a, bound in further]
    exact = [
        ([fmpq(*a.as_integer_ratio()) for a in row], fmpq(*b.as_integer_ratio())) for row, b in rows
    ]
    vertices = set()
    for size in range(len(starts) + 1):
        for used in combinations(range(len(starts)), size):
            for tight in combinations(exact, size):
                matrix = fmpq_mat(size, size, [row[k] for row, _ in tight for k in used])
                if matrix.det():
                    solved = matrix.solve(fmpq_mat(size, 1, [b for _, b in tight])).entries()
                    x = dict(zip(used, solved, strict=True))
                    fits = all(sum(row[k] * x[k] for k in x) <= b for row, b in exact)
                    if fits and all(amount > 0 for amount in solved):
                        vertices.add(tuple((k, Fraction(str(a))) for k, a in x.items()))
    worth = {vertex: sum(objective[k] * a for k, a in vertex) for vertex in vertices}
    return [vertex for vertex in vertices if worth[vertex] == max(worth.values())]


def tiny_instance(rng):
    """Few numbers, so that ties are common."""

    def option():
        expiry = rng.choice([2, 3, 4, {2: HALF, 3: HALF}, {2: HALF, 4: HALF}, {3: HALF, 4: HALF}])
        service = rng.choice([1, 2, {1: HALF, 2: HALF}])
        extras = {"weight": rng.randint(0, 2), "deadline": rng.choice([None, None, 3])}
        return ssx.Option(rng.choice([0, 1, 1, 2, 2, 3]), service, expiry, **extras)

    options = [option() for _ in range(rng.choice([1, 2, 2, 3]))]
    capacity, dms = rng.choice([None, None, 1, 2]), rng.choice([1, 1, 1, 2])
    return ssx.Instance(options, capacity, decision_makers=dms)


def test_against_every_vertex():
    rng, answers = random.Random(0), []
    for instance in (tiny_instance(rng) for _ in range(120)):
        answers.append(ssx.lp(instance).unique)
        assert answers[-1] == (len(optimal_vertices(instance)) == 1), instance
    assert 30 < sum(answers) < 90


def test_with_further_rows_against_every_vertex():
    rng, answers = random.Random(1), []
    for instance in (tiny_instance(rng).replace(capacity=None) for _ in range(40)):
        rows = [rng.choice([({(0, 1): 1}, HALF), ({(0, 1): -1}, -HALF), ({(0, 1): -1}, -1)])]
        answers.append(ssx.lp(instance, rows=rows).unique)
        assert answers[-1] == (len(optimal_vertices(instance, rows)) == 1), (instance, rows)
    assert 5 < sum(answers) < 35


def test_a_difference_that_no_float_can_see():
    def two(second):
        return ssx.lp(ssx.Instance([ssx.Option(1, 1, 2), ssx.Option(second, 1, 2)]))

    assert not two(1).unique
    assert pickle.loads(pickle.dumps(two(1 + Fraction(1, 10**30)))).unique


def test_floats_cannot_tell():
    with pytest.raises(ssx.InputError, match="exact"):
        ssx.lp(ssx.Instance([ssx.Option(1, 1, 2)]), exact=False).unique  # noqa: B018


def test_a_claim_over_unique_x_sees_no_other():
    @ssx.claim("only-one", ssx.Family(x="unique"))
    def only_one(instance, x):
        solution = ssx.lp(instance)
        yield ssx.equal(int(solution.unique and solution.x == x), 1)

    assert ssx.check(only_one, effort="quick").verdict == "supported"
    tied = ssx.Instance([ssx.Option(1, 1, 2)] * 2)
    assert ssx.check(only_one, instance=tied).verdict == "inconclusive"
