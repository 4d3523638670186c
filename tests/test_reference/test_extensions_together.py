"""Every combination of the extensions, on instances so tight that they really meet."""

from fractions import Fraction
from itertools import combinations
from pathlib import Path
from random import Random

import pytest

import ssx_verify as ssx
from reference import lp
from tests.support import brute_force

EXTENSIONS = ("deadline", "weight", "release", "value_from")
COMBINATIONS = [chosen for size in range(5) for chosen in combinations(EXTENSIONS, size)]


def tight(extensions, random):
    """A service decides whether its deadline is met, and any two options overflow the capacity."""

    def option(index):
        fields = {
            "deadline": index + random.randint(2, 3),
            "weight": random.randint(2, 3),
            "release": random.randint(1, index + 1),
            "value_from": {random.randint(2, 3): random.randint(1, 9)},
        }
        service = {1: "1/3", random.randint(2, 3): "2/3"}
        expiry = random.choice(["never", {3: "1/4", "never": "3/4"}])
        return ssx.Option(
            random.randint(1, 9), service, expiry, **{k: fields[k] for k in extensions}
        )

    instance = ssx.Instance(map(option, range(3)), 3 if "weight" in extensions else None)
    starts = [(0, 1), (1, 2), (2, 3), (0, 2), (1, 3)]
    return instance, dict.fromkeys(starts, Fraction(1, 5))


@pytest.mark.parametrize("extensions", COMBINATIONS, ids="+".join)
def test_roundings_and_optima_against_brute_force(extensions):
    for seed in range(2):
        instance, x = tight(extensions, Random(seed))
        assert lp.is_feasible(instance, x)
        for name in ("algorithm1", "attenuated"):
            _, paths = getattr(brute_force, f"{name}_paths")(instance, x)
            expected = brute_force.value_of_paths(instance, paths)
            assert ssx.run(instance, name, x=x).value == expected
            assert getattr(ssx, name)(instance, x) == expected
    assert ssx.optimum(instance, idle=True) == brute_force.best_policy(instance, True, 9)
    assert ssx.lp(instance).value == pytest.approx(
        brute_force.literal_lp(instance, lp.horizon(instance))
    )


def test_the_service_decides_both_the_pay_and_the_overflow():
    instance = ssx.load(Path(__file__).with_name("deadline-and-capacity.json"))
    assert ssx.algorithm1(instance) == ssx.attenuated(instance) == Fraction(13, 6)
