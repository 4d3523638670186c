"""The stored records and the results of docs/proofs.md, replayed with the reference."""

import math
from fractions import Fraction
from random import Random

import pytest

from reference import lp
from ssx_verify.claims.cases import Case
from ssx_verify.compute import vertices
from ssx_verify.compute.values import summarise
from ssx_verify.finding.drawing import draw
from ssx_verify.finding.known import records
from ssx_verify.finding.ratios import BASE_MODEL, ratio_of
from ssx_verify.finding.space import Space
from ssx_verify.model.context import reference_only
from ssx_verify.model.instance import Instance, Option


@pytest.fixture(autouse=True)
def by_the_reference():
    with reference_only():
        yield


@pytest.mark.parametrize("record", records(), ids=lambda r: f"{r.name}-{float(r.ratio):.4f}")
def test_a_record_replays(record):
    ratio = ratio_of(record.name)
    assert ratio.of(Case(record.instance, record.x)) == record.ratio
    assert record.instance.iid or not record.iid
    assert lp.is_optimal(record.instance, record.x) if ratio.uses_x else record.x is None


def test_no_record_of_algorithm1_is_below_the_papers_example():
    found = {len(r.instance): r.ratio for r in records() if r.name == "algorithm1/lp"}
    assert found == {n: 1 - (1 - Fraction(1, 2 * n)) ** n for n in range(1, 9)}


@pytest.mark.parametrize("length", range(2, 10))
def test_one_long_job_defeats_safe_and_conset(length):
    instance = Instance([Option(length, 1, length + 1), Option(1, length, 2)])
    x = {(0, t): Fraction(1, length) for t in range(1, length + 1)}
    x[1, 1] = 1 - Fraction(1, length)
    for start, sign in [(start, sign) for start in x for sign in (1, -1)]:  # the only optimum
        assert vertices.vertex(instance, lambda *at, s=start, sign=sign: sign * (at == s)) == x
    bound = length**2 + length - 1
    assert ratio_of("safe", "lp").of(Case(instance, x)) == Fraction(2 * length - 1, bound)
    conset = Fraction(3 * length**2 - 3 * length + 1, length * bound)
    assert ratio_of("conset", "lp").of(Case(instance, x)) == conset


@pytest.mark.parametrize(("n", "length"), [(2, 4), (3, 9), (5, 17)])
def test_algorithm1_under_rising_values(n, length):
    short = Option(0, 1, length + 2, value_from={length + 1: 1})
    instance = Instance([*[short] * n, Option(0, length, 2)])
    gap = Fraction(n - 1, length - 1)
    x = {(j, t): gap / n for j in range(n) for t in range(2, length + 1)}
    x |= {(j, length + 1): Fraction(1, n) for j in range(n)} | {(n, 1): 1 - gap}
    assert lp.is_optimal(instance, x)
    blocked = (1 - gap) / 2
    left = 1 - Fraction(n - 1, 2 * n) / (1 - blocked)
    missed = blocked * Fraction(n, n + 1) ** n + (1 - blocked) * (1 - left / (n + 1)) ** n
    assert ratio_of("algorithm1", "lp").of(Case(instance, x)) == 1 - missed


@pytest.mark.parametrize("seed", range(25))
def test_the_steps_that_give_algorithm1_a_quarter_over_ln_2(seed):
    random = Random(seed)
    instance = draw(Space(BASE_MODEL, latest=9), random.choice).instance()
    x = {}
    for _ in range(4):
        for start, share in vertices.vertex(
            instance, lambda j, t: random.randrange(9), False
        ).items():
            x[start] = x.get(start, 0) + share / 4
    run = summarise(instance, x)
    used = {(j, t): lp.usage(instance, {s: a for s, a in x.items() if s[1] < t}, j) for j, t in x}
    ranking = sorted(range(len(instance)), key=lambda j: -instance.options[j].value)
    for count, t in {(ranking.index(j) + 1, t) for j, t in x}:
        top = [(j, t) for j in ranking[:count] if (j, t) in x]
        total = sum(x[start] for start in top)
        assert all(run.offers[start].f >= (1 - used[start] / 2) * total for start in top)
        crowd = sum(x[start] / (2 - used[start]) for start in top) / total
        assert sum(run.selected[start] for start in top) >= total / 2 * -math.expm1(-crowd) / crowd
    for option in ranking:
        own = [start for start in x if start[0] == option]
        assert sum(x[s] / (2 - used[s]) for s in own) <= math.log(2) * sum(x[s] for s in own)
