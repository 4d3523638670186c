"""The ledger's claims reach large instances, and a refutation still rests on the reference."""

from fractions import Fraction
from itertools import product
from math import prod

import pytest

import ssx_verify as ssx
from proofs_checks.appendix_a_hardness import best_knapsack
from proofs_checks.our_capacity_guarantees import chance_of_no_room
from reference import optimum
from ssx_verify.compute.engines import sparse
from ssx_verify.compute.supported import MERGED_RUN
from ssx_verify.compute.values import summarise
from ssx_verify.model.context import reference_only


def crowd(n):
    """Unit jobs that all leave at time 2 or 3, on a fair coin each."""
    return ssx.Instance([ssx.Option(1, 1, {2: "1/2", 3: "1/2"})] * n)


def test_a_claim_reaches_forty_options():
    result = ssx.check("greedy-iid-half", instance=crowd(40))
    assert result.verdict == "supported"
    assert result.tightest.left == 2 * result.tightest.right == 2 - Fraction(1, 2**39)


def test_a_wrong_engine_steers_but_does_not_decide(monkeypatch):
    monkeypatch.setattr(sparse, "within", lambda *_: Fraction(-1))
    instance = ssx.Instance([*crowd(5).options, ssx.Option(Fraction(7, 1234), 1, 2)])
    assert ssx.optimum(instance) == -1
    with reference_only() as stand_ins:
        assert ssx.optimum(instance) == optimum.optimum(instance) > 0
    assert not stand_ins


@pytest.mark.parametrize(("n", "routes_named"), [(4, set()), (21, {MERGED_RUN})])
def test_a_run_too_large_for_the_tree_names_what_stood_in(n, routes_named):
    instance = ssx.Instance([ssx.Option(1, 1, "never")] * n)
    with reference_only() as stand_ins:
        run = summarise(instance, {(j, j + 1): Fraction(1) for j in range(n)})
    assert (run.value, stand_ins) == (Fraction(n, 2), routes_named)


@pytest.mark.parametrize("capacity", [1, 2, 4, 7, 20])
def test_the_knapsack_helpers_against_every_subset(capacity):
    weights, numbers = [2, 1, 3, 3, 0], [Fraction(k, 7) for k in (1, 5, 2, 3, 6)]
    instance = ssx.Instance([ssx.Option(1, 1, 2, weight=w) for w in weights], capacity)
    best, no_room = 0, 0
    for taken in product((0, 1), repeat=5):
        weight = sum(w * t for w, t in zip(weights, taken, strict=True))
        if weight <= capacity:
            best = max(best, sum(v * t for v, t in zip(numbers, taken, strict=True)))
        elif taken[0]:
            no_room += prod(numbers[j] if taken[j] else 1 - numbers[j] for j in range(1, 5))
    assert best_knapsack(numbers, weights, capacity) == best
    assert chance_of_no_room(instance, dict(enumerate(numbers)), option=0) == no_room
