"""What is refused, what is not, and what a refusal says."""

from fractions import Fraction
from itertools import combinations

import pytest

import ssx_verify as ssx
from tests.support.command_line import ssx_verify


def test_a_knapsack_with_fine_weights_is_solved_by_its_reachable_states():
    values = [8, 71, 71, 19, 20, 6, 37, 23, 63, 95, 76, 32, 22, 24, 19]
    grams = [38125, 26812, 15860, 71430, 15711, 44845, 99868, 72944, 39276, 89926, 84886, 38250]
    grams += [91088, 45488, 64285]
    items = list(zip(values, grams, strict=True))
    options = [ssx.Option(v, 1, "never", weight=Fraction(g, 1000)) for v, g in items]
    subsets = (chosen for size in range(16) for chosen in combinations(items, size))
    best = max(sum(v for v, _ in s) for s in subsets if sum(g for _, g in s) <= 503_000)
    assert ssx.optimum(ssx.Instance(options, 503)) == best == 497


def waiting_helps(k):
    sure = [ssx.Option(v, 2**v, 3) for v in range(1, k + 1)]
    odds = {v: Fraction(1, v) for v in range(2, k + 1)}
    lucky = [ssx.Option(v, 2**v, {2: 1 - p, 2**v + 1: p}) for v, p in odds.items()]
    return ssx.Instance(sure + lucky)


def test_many_options_that_expire_at_once_are_solved():
    def ratio(k):
        return ssx.optimum(waiting_helps(k)) / ssx.optimum(waiting_helps(k), idle=True)

    assert [ratio(2), ratio(3), ratio(4)] == [Fraction(4, 5), Fraction(18, 23), Fraction(3, 4)]
    assert 0.6995 < ratio(10) < ratio(8)


def test_a_count_that_was_cut_short_is_not_called_the_size():
    services = [1000 + 2 ** (j + 3) for j in range(22)]
    options = [
        ssx.Option(j + 1, s, {2: "1/2", 33_576_425 - s: "1/2"}) for j, s in enumerate(services)
    ]
    with pytest.raises(ssx.LimitError, match="needs more than 200,000 steps"):
        ssx.optimum(ssx.Instance(options))


@pytest.mark.parametrize(
    ("command", "advises_floats"),
    [(["export", "--to", "lp"], False), (["solve", "--only", "lp"], True)],
)
def test_advice_names_only_flags_that_the_command_takes(tmp_path, command, advises_floats):
    long = ssx.Instance([ssx.Option(1, 10**9, "never"), ssx.Option(1, 1, 3)])
    ssx.save(long, tmp_path / "long.json")
    ran = ssx_verify(command[0], tmp_path / "long.json", *command[1:])
    assert ran.code == 2
    assert ("--float" in ran.err) == advises_floats


def test_no_claim_takes_the_theorem_for_the_attenuated_run():
    instance = ssx.Instance(ssx.Option(j + 1, 1, "never") for j in range(22))
    x = {(j, t): Fraction(1, 44) for j in range(22) for t in (1, 2)}

    @ssx.claim("theorem-as-evidence", over=ssx.Family(instance=False, complete=True))
    def exactly_half():
        """The attenuated policy earns half of x."""
        half = sum(instance.reward(*start) * x[start] for start in x) / 2
        yield ssx.equal(ssx.attenuated(instance, x), half)

    assert ssx.check(exactly_half, effort="quick").verdict == "inconclusive"
