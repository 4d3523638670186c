import json
import re
from fractions import Fraction
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

import proofs_checks
import ssx_verify as ssx
from proofs_checks import appendix_c_no_constant, examples, section_3_4_capacity_limits
from proofs_checks.appendix_c_estimates import ALL_HIGH, estimated
from proofs_checks.ledger import CLAIMS
from ssx_verify.claims.family import is_strict
from ssx_verify.files.witnesses import stored_witness, witness_document
from tests.support import brute_force

FOLDER = Path(proofs_checks.__file__).parent
FALSE = [claim for claim in CLAIMS.values() if claim.expect == "false"]


def test_every_file_of_claims_is_in_the_ledger():
    written = {path.stem for path in FOLDER.glob("*.py") if "@claim(" in path.read_text()}
    assert written == {claim.function.__module__.split(".")[1] for claim in CLAIMS.values()}


def test_claims_name_only_claims_and_no_proof_is_circular():
    for claim in CLAIMS.values():
        cited = re.findall(r"`([a-z0-9]+(?:-[a-z0-9]+)+)`", claim.function.__doc__)
        assert {*claim.uses, *claim.repairs, *cited} <= set(CLAIMS), claim.id
        assert claim.paper
    TopologicalSorter({id: claim.uses for id, claim in CLAIMS.items()}).prepare()


def test_each_false_claim_is_explained_and_what_the_paper_needs_is_repaired():
    repaired = {id for claim in CLAIMS.values() if claim.expect == "holds" for id in claim.repairs}
    assert repaired <= {claim.id for claim in FALSE}
    unrepaired = {claim.id for claim in FALSE if claim.kind != "question"} - repaired
    assert not unrepaired
    for claim in FALSE:
        assert {"Looks right", "Goes wrong", "Repair"} <= set(claim.sections), claim.id


def test_there_is_one_stored_witness_for_each_false_claim():
    assert {path.stem for path in FOLDER.glob("witnesses/*")} == {claim.id for claim in FALSE}


@pytest.mark.parametrize("claim", [c for c in FALSE if c.over.instance], ids=lambda c: c.id)
def test_a_stored_witness_is_current_small_and_strict(claim):
    path = FOLDER / "witnesses" / f"{claim.id}.json"
    result = ssx.replay(path)
    assert witness_document(result.witness) == json.loads(path.read_text())
    assert len(result.witness.instance) <= 4
    assert is_strict(result.witness.instance) or not claim.over.strict


def witness(id):
    return stored_witness(CLAIMS[id]).case_for(CLAIMS[id])


def test_the_witness_against_claim_3_3_by_enumeration():
    case = witness("selection-given-alive")
    _, paths = brute_force.algorithm1_paths(case.instance, case.x)
    excess = [
        sum(p for _, e, p, _, taken in paths if taken.get(i) == tau and e[j] > tau + 1)
        / sum(p for _, e, p, _, _ in paths if e[j] > tau + 1)
        - amount / 2
        for (i, tau), amount in case.x.items()
        for j in range(len(case.instance))
        if j != i
    ]
    assert max(excess) > 0


def test_the_witnesses_about_the_optimum_by_brute_force():
    instance = witness("idling-never-helps").instance
    assert brute_force.best_policy(instance, True, 12) > brute_force.best_policy(
        instance, False, 13
    )
    case = witness("expiry-extension-monotone")
    longer = examples.longer_lives(case.instance, case.parameters["eps"])
    last = 1 + sum(sorted(option.service.last for option in longer.options)[1:])
    assert brute_force.best_policy(longer, False, last) < brute_force.best_policy(
        case.instance, False, last
    )


def test_the_cardinality_family_at_100():
    ratio = section_3_4_capacity_limits.long_job_value(100, 100) / 100
    assert round(ratio, 4) == Fraction("0.2961")


def test_the_ratios_seen_for_theorem_1_1_are_shares_of_the_lp():
    """One option gets x = 1, and a coin of (1 - eps) / (2 f), where f is at least 1 - eps."""
    result = ssx.check("sampling-guarantee", instance=ssx.Instance([ssx.Option(1, 1, 2)]))
    assert result.outcome.ratios
    assert all(ratio.bound < ratio.value <= Fraction(1, 2) for ratio in result.outcome.ratios)


def test_the_counterexample_for_theorem_c_1_by_the_exact_run_of_all_68_options():
    instance, x = appendix_c_no_constant.smaller_coins_family(67)
    value = estimated(instance, x, Fraction(1, 4), ALL_HIGH, original=True).value
    stored = Fraction(stored_witness(CLAIMS["sampling-guarantee-original-f"]).recorded["left"])
    assert stored - Fraction(1, 10**12) < value <= stored < Fraction("0.078908")


def test_an_x_that_is_infeasible_or_misses_a_value_does_not_earn_every_value():
    instance, x = appendix_c_no_constant.smaller_coins_family(3)
    assert appendix_c_no_constant.earns_every_value(instance, x)
    assert ssx.lp(instance).x == x
    share = x.pop((2, last := max(t for j, t in x if j == 2)))
    assert not appendix_c_no_constant.earns_every_value(instance, x)
    assert not appendix_c_no_constant.earns_every_value(instance, x | {(2, last - 1): share})
