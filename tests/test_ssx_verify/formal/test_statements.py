"""The claims name statements that exist, and are no wider than those. This needs no Coq."""

import re
from pathlib import Path

import pytest

from proofs_checks.ledger import CLAIMS
from ssx_verify.claims import Family
from ssx_verify.claims.ledger import reachable
from ssx_verify.judge.formal.auditing import _forbidden
from ssx_verify.judge.formal.installation import PACKAGES
from ssx_verify.judge.formal.proving import witness_terms
from ssx_verify.judge.formal.statements import statements, statements_of
from tests.support.coq import SOURCES

# The ways in which a family can differ from the base model, and the premises that forbid some.
EXTENSIONS = {"deadlines", "releases", "values", "capacity"}
RULED_OUT_BY = {
    "roundable": {"capacity"},
    "no_releases": {"releases"},
    "values_never_rise": {"values"},
}
# Premises of just one part of a statement, where the claim too has a part for that case alone.
OF_ONE_PART = {
    "time-varying-values": {"values_never_rise"},
    "deadline-theorem": {"iid_service"},
    "cardinality-theorem": {"iid_service"},
    "knapsack-theorem": {"iid_service", "unit_weights"},
    "priced-knapsack": {"unit_weights"},
}
FORMAL = {id: claim for id, claim in CLAIMS.items() if claim.formal}
WRITTEN = "\n".join(path.read_text() for path in SOURCES.glob("*Statements.v"))
CODE = re.sub(r"\(\*.*?\*\)", "", WRITTEN, flags=re.DOTALL)
BODIES = dict(re.findall(r"^Definition (\w+)(.*?\.)(?=\s)", CODE, re.MULTILINE | re.DOTALL))


def words_in(name):
    return [word for word in re.findall(r"\w+", BODIES[name]) if word in BODIES]


def test_just_the_false_claims_name_a_negation():
    for id, claim in FORMAL.items():
        assert any(s.refutes for s in statements_of(claim)) == (claim.expect == "false"), id


def test_each_statement_that_takes_a_witness_gets_one():
    waiting = [name for name, statement in statements(SOURCES).items() if statement.takes_witness]
    assert sorted(witness_terms(FORMAL.values())) == sorted(waiting)


@pytest.mark.parametrize("id", [id for id, claim in FORMAL.items() if claim.expect != "false"])
def test_a_claims_family_lies_within_the_premises_of_its_statements(id):
    """A guard against a family that is widened later. It is no substitute for reading both."""
    claim, base = CLAIMS[id], Family()
    assert claim.expect == "holds"
    used = reachable([statement.name for statement in statements_of(claim)], words_in)
    words = set(used) - OF_ONE_PART.get(id, set())
    text = " ".join(BODIES[word] for word in words)
    added = {name for name in EXTENSIONS if getattr(claim.over, name) != getattr(base, name)}
    assert not any(added & RULED_OUT_BY.get(word, set()) for word in words)
    assert not (added and "base_model" in text)
    assert claim.over.iid or "iid_service" not in words or not claim.over.instance
    assert claim.over.capacity == "cardinality" or "unit_weights" not in words
    assert claim.over.capacity or "within" not in words or not claim.over.instance
    assert not (claim.over.capacity and "capacity I = None" in text)
    assert claim.over.decision_makers == 1 or "team" in text


def test_every_statement_is_read_whole():
    for statement in statements(SOURCES).values():
        assert re.search(re.escape(statement.text) + r"( *\(\*.*\*\))?$", WRITTEN, re.MULTILINE)
        assert statement.text.count("Definition ") == 1
    assert sorted(statements(SOURCES)) == sorted(re.findall(r"Definition (\w+)\s*:\s*Prop\b", CODE))


def test_ci_installs_the_packages_that_the_error_names():
    for file in (".ci/run", ".ci/proofs", "docs/coq.md"):
        assert PACKAGES in (Path(__file__).parents[3] / file).read_text()


@pytest.mark.parametrize("colon", [" : ", " :\n  ", "\n  : "])
def test_axioms_are_read_wherever_coq_breaks_the_line(colon):
    allowed = f"Axioms:\nboolp.functional_extensionality_dep{colon}forall A, A\n"
    assert _forbidden(allowed) == ""
    assert "cheat" in _forbidden(f"{allowed}cheat{colon}False\n")
