"""The benchmark's false conjectures are false, and its true claims survive their witnesses."""

import runpy
from pathlib import Path

import pytest

import ssx_verify as ssx
from reference import lp
from ssx_verify.judge.checking import claims_of_file

FOLDER = Path(__file__).parents[1] / "benchmarks" / "conjectures"
WITNESSES = runpy.run_path(str(FOLDER / "witnesses.py"))
CASES = WITNESSES["TUNING"] | WITNESSES["HELD_OUT"] | WITNESSES["INDEPENDENT"] | WITNESSES["UNSEEN"]
SETS = ("tuning.py", "held_out.py", "independent.py", "unseen.py")
FALSE = [c for name in SETS for c in claims_of_file(FOLDER / name)]


def test_each_conjecture_has_one_witness():
    assert sorted(claim.id for claim in FALSE) == sorted(CASES)


@pytest.mark.parametrize("conjecture", FALSE, ids=lambda claim: claim.id)
def test_the_witness_meets_the_premises_and_breaks_the_conjecture(conjecture):
    case, family = CASES[conjecture.id], conjecture.over
    instance, more = case if isinstance(case, tuple) else (case, {})
    assert family.unmet(instance) is None
    if family.x:
        assert (lp.is_optimal if family.x == "optimal" else lp.is_feasible)(instance, more)
        more = {"x": more}
    else:
        assert all(value in family.parameters[name] for name, value in more.items())
    assert not all(comparison.holds for comparison in conjecture(instance, **more))


@pytest.mark.parametrize("claim", claims_of_file(FOLDER / "true_claims.py"), ids=lambda c: c.id)
def test_a_true_claim_holds_where_it_is_tight_or_nearly(claim):
    options = [ssx.Option(11, 1, 3), ssx.Option(10, 1, 2)]
    instance = ssx.Instance(options, capacity=2 if claim.over.capacity else None)
    assert ssx.check(claim, instance=instance).verdict == "supported"
