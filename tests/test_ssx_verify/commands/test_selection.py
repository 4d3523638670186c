"""Naming claims by the paper's numbers, and within a user's file."""

import pytest

from tests.support.command_line import ssx_verify

TWO = """
import ssx_verify as ssx

@ssx.claim("first", ssx.Family(instance=False))
def first(): yield ssx.equal(1, 1)

@ssx.claim("key-lemma", ssx.Family(instance=False))
def second(): yield ssx.equal(1, 2)
"""


def ids(*names):
    return [claim["id"] for claim in ssx_verify("claims", *names, "--json").json]


@pytest.mark.parametrize("names", [["lemma 3.4"], ["Lemma", "3.4"], ["Lem. 3.4"], ["3.4"]])
def test_a_statement_gives_its_claim_its_steps_and_their_repairs(names):
    found = ids(*names)
    assert found[0] == "key-lemma"
    assert {"considered-independent", "key-lemma-repaired", "free-half-the-time"} < set(found)
    assert "algorithm1-guarantee" not in found


def test_a_number_is_matched_whole():
    assert "knapsack-guarantee-as-printed" not in ids("Theorem 3.1")
    assert ids("thm 3.10")[0] == "knapsack-guarantee-as-printed"
    assert ids("Claim 3.3(1)") == ids("claim 3.3")
    assert "tables-rows-distinct" in ids("Table 3")
    assert "release-times" in ids("Section 6")


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("Theorem 3.4", 'did you mean "Lemma 3.4"?'),
        ("1.2", '"Theorem 1.2" or "Example 1.2"'),
        ("Theorem 9.9", "the paper has no 'Theorem 9.9'"),
        ("Section 2", "no claim stands at"),
    ],
)
def test_a_wrong_number_is_one_clear_error(name, message):
    ran = ssx_verify("claims", name)
    assert (ran.code, ran.out) == (2, "")
    assert message in ran.err


def test_ids_narrow_a_file(tmp_path):
    (file := tmp_path / "two.py").write_text(TWO)
    assert ids(file, "first") == ids("first", file) == ["first"]
    assert ids(file, "lp-upper-bound") == ["first", "key-lemma", "lp-upper-bound"]
    assert 'did you mean "first"' in ssx_verify("claims", file, "firts").err
    ran = ssx_verify("check", file, "key-lemma", "--out", tmp_path / "out", "--jobs", 1, "--json")
    assert [claim["verdict"] for claim in ran.json["claims"]] == ["refuted"]
    assert {statement["conclusion"] for statement in ran.json["statements"]} == {"not checked"}


def test_checking_a_statement_settles_its_row(tmp_path):
    flags = ("--effort", "quick", "--jobs", 1, "--out", tmp_path, "--json")
    ran = ssx_verify("check", "Proposition B.1", *flags)
    (row,) = (row for row in ran.json["statements"] if row["conclusion"] != "not checked")
    assert (ran.code, row["paper"]) == (0, "Proposition B.1")
    assert (row["conclusion"], row["proof"]) == ("no counterexample", "1 slip")
    assert row["claims"] == [claim["id"] for claim in ran.json["claims"]]
