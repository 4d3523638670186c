"""Coq confirms a stored witness, and no other numbers."""

import json
import shutil
from dataclasses import replace

import pytest

import ssx_verify as ssx
from proofs_checks import PAPER
from proofs_checks.ledger import CLAIMS
from ssx_verify.claims.results import Outcome
from ssx_verify.files.witnesses import stored_witness, witness_from
from ssx_verify.judge.formal.building import build
from ssx_verify.judge.formal.proving import Proofs
from ssx_verify.judge.formal.terms import witness_term
from tests.support.command_line import ssx_verify
from tests.support.coq import SOURCES, needs_built, needs_coq  # noqa: F401

SELECTION, INDEPENDENT = "selection-given-alive", "considered-independent"


@pytest.fixture
def built(needs_coq):  # noqa: F811
    needs_built("CounterexampleTheorems")


def document(id):
    return json.loads((PAPER.witnesses / f"{id}.json").read_text())


def test_a_tampered_witness_fails_and_spares_the_others(built, tmp_path, monkeypatch):
    """A replay ignores the recorded sides, so only Coq can notice this."""
    folder = shutil.copytree(PAPER.witnesses, tmp_path / "witnesses")
    (folder / f"{SELECTION}.json").write_text(json.dumps(document(SELECTION) | {"left": "1/3"}))
    monkeypatch.setitem(vars(PAPER), "witnesses", folder)
    options = ("--proofs", "--json", "--jobs", 1, "--out", tmp_path / "out")
    ran = ssx_verify("check", SELECTION, INDEPENDENT, *options)
    kinds = {c["id"]: (c["verdict"], c["evidence"][-1]["kind"]) for c in ran.json["claims"]}
    assert kinds == {SELECTION: ("refuted", "stored"), INDEPENDENT: ("refuted", "formal")}
    assert ran.code == 3
    assert "the formal proof fails" in ran.err


def test_each_premise_is_tested(built):
    """All of these are wrong in one way. The last two keep the recorded sides true."""
    stored = stored_witness(CLAIMS[SELECTION])
    instance, x = stored.case.instance, stored.case.x

    def with_options(options):
        return witness_term(stored, instance.replace(options=options))

    def with_x(other):
        return witness_term(replace(stored, case=replace(stored.case, x=other)), instance)

    last = max(t for _, t in x) + instance.longest_service
    terms = {
        "stored": witness_term(stored, instance),
        "right side": witness_term(witness_from(document(SELECTION) | {"right": "0"}), instance),
        "infeasible x": with_x({**x, (0, last): 1}),
        "x is not optimal": with_options([*instance.options, ssx.Option(100, 1, "never")]),
        "a deadline": with_options(
            [o.replace(deadline=100) for o in instance.options[:1]] + [*instance.options[1:]]
        ),
    }
    tests = "".join(f"Eval vm_compute in selection_test {term}.\n" for term in terms.values())
    with build(SOURCES) as coq:
        coq.add("Tests", f"Require Import BinInt SSX.proofs.Counterexamples.\n{tests}")
        coq.compile(["Tests"])
    assert not coq.errors
    passes = [answer.split()[0] == "true" for answer in coq.printed["Tests"].split("= ")[1:]]
    assert dict(zip(terms, passes, strict=True)) == {name: name == "stored" for name in terms}


@pytest.mark.parametrize(("searched", "trouble"), [("supported", None), ("proved", "crash")])
def test_a_claim_that_coq_refutes_is_never_said_to_hold(searched, trouble):
    claim = CLAIMS[SELECTION]
    outcome = Proofs("8.16.1", {claim: ""}).applied(claim, Outcome(searched))
    assert (outcome.verdict, outcome.trouble) == ("inconclusive", trouble)
    assert "so there is one" in outcome.reason
