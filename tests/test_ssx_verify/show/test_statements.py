"""The paper's statements: their table, the conclusions of a run, the review and the terminal."""

import re
from dataclasses import replace
from fractions import Fraction
from random import Random

import pytest
from markdown_it import MarkdownIt

import ssx_verify as ssx
from proofs_checks import PAPER
from proofs_checks.ledger import CLAIMS
from proofs_checks.review_points import POINTS
from proofs_checks.section_3_4_deadlines import crowding_family
from ssx_verify.claims import at_least
from ssx_verify.claims.cases import Case
from ssx_verify.claims.ledger import builtin_ledger
from ssx_verify.claims.plain import plain_text
from ssx_verify.claims.results import Finding, Outcome, Result
from ssx_verify.judge.assessment import Assessment
from ssx_verify.model.instance import Instance, Option
from ssx_verify.show.document import report_document
from ssx_verify.show.prose import ledger_html
from ssx_verify.show.review import review
from ssx_verify.show.terminal import print_claims, print_report
from tests.support.made_up_results import expected, expected_run, made_up, report_of

LEDGER, STATEMENTS = builtin_ledger(), PAPER.statements
# LaTeX counts theorems, lemmas, claims and propositions together, and the other two kinds apart.
NUMBERS = {
    "Theorem": "1.1 1.2 1.3 1.4 1.5 3.1 3.2 3.8 3.9 3.10 C.1",
    "Lemma": "3.4 3.6 3.7 4.1",
    "Claim": "3.3 3.5",
    "Proposition": "B.1 B.2 D.1 D.2",
    "Example": "1.1 1.2 1.3 A.1",
    "Remark": "1.1 3.1 D.1",
}
ONE = Instance([Option(1, 1, 2)])
REFUTED = Outcome("refuted", witness=Finding(Case(ONE), at_least(Fraction(1, 3), Fraction(1, 2))))


def table(report):
    return Assessment(report).statements


def said(report):
    return " ".join(Assessment(report).bottom_line)


def test_the_table_has_every_numbered_statement():
    listed = {f"{kind} {number}" for kind, numbers in NUMBERS.items() for number in numbers.split()}
    assert set(STATEMENTS) == listed


@pytest.mark.parametrize("name", STATEMENTS)
def test_a_statement_lists_every_fault_that_its_claims_use(name):
    assert set(LEDGER.all_claims(name)) <= set(CLAIMS)
    # The paper has no proof that our own algorithms work, nor that greedy does under a constraint.
    unprinted = {"deadline-greedy-iid", "cardinality-greedy-iid", "time-varying-values"}
    unread = [id for id in LEDGER.own_claims(name) if not CLAIMS[id].ours and id not in unprinted]
    while unread:
        claim = CLAIMS[unread.pop()]
        unread += claim.uses
        assert claim.expect != "false" or claim.id in LEDGER.all_claims(name)


def test_each_false_claim_is_in_one_point():
    ids = [id for point in POINTS for id in point.false.split()]
    assert sorted(ids) == sorted(id for id, claim in CLAIMS.items() if claim.expect == "false")
    assert len(Assessment(expected_run()).points) == len(POINTS)


def test_all_mathematics_is_typeset_or_spelt_out():
    short = [claim.marked_title for claim in CLAIMS.values()]
    short += [text for s in STATEMENTS.values() for text in (s.says, s.note, s.limit)]
    short += [point.change for point in POINTS]
    for text in short:
        assert not set("\\$") & set(ledger_html(text, {}, {}) + plain_text(text)), text
    assert plain_text(r"$1 \pm \epsilon^{t - 1} w_{max}$ {a}") == "1 +- eps^(t - 1) w_max {a}"


@pytest.mark.parametrize(
    ("name", "label", "proof"),
    [
        ("Theorem 1.1", "proved*", "inherits faulty steps"),
        ("Theorem 1.2", "proved", "inherits slips"),
        ("Theorem 1.4", "proved*", "1 faulty step"),
        ("Theorem 1.5", "proved*", "none given"),
        ("Theorem 3.1", "proved", "a gap: the horizon"),
        ("Claim 3.5", "proved", "no fault found"),
        ("Claim 3.3", "false in part", "fails"),
        ("Lemma 3.4", "proved", "2 faulty steps, 1 slip"),
        ("Theorem 3.8", "proved", "omitted"),
        ("Theorem 3.10", "false", "fails"),
        ("Theorem C.1", "not settled", "fails"),
    ],
)
def test_the_conclusions_of_a_whole_run(name, label, proof):
    row = table(expected_run(proofs=True))[name]
    assert (row.label, row.proof_in_brief) == (label, proof)
    unproved = label.replace("proved", "no counterexample")
    assert table(expected_run())[name].label == unproved


def test_a_fault_counts_once_and_is_charged_to_its_own_statement():
    row = table(expected_run())["Theorem 3.2"]
    # Claim 3.3(1) and its proof are one fault. The proof of Lemma 3.4 has two, and a slip.
    assert row.proof == (
        "no fault of its own; inherits 3 faulty steps and 1 slip from Claim 3.3 and Lemma 3.4"
    )
    assert len(row.faults) == 5
    # The review's summary gives this count in words.
    assert "inherits 5 faulty steps" in table(expected_run())["Theorem 1.1"].proof


@pytest.mark.parametrize("proofs", [False, True])
def test_a_whole_run_bears_out_all_that_is_written(proofs):
    found = Assessment(expected_run(proofs=proofs))
    for written in (
        PAPER.bottom_line,
        *(getattr(PAPER.review, part) for part in ("summary", "recommendation", "improvements")),
    ):
        assert len(found.said(written)) == len(written)
    text = " ".join(found.bottom_line)
    assert ("are true" in text, "did not check" in text) == (proofs, not proofs)
    (about_false,) = (s for s in PAPER.bottom_line if s.text.startswith("False"))
    assert set(about_false.false) == {s.name for s in found.shown if s.conclusion == "false"}


def test_any_bottom_line_is_short():
    random, outcomes = Random(0), [REFUTED, Outcome("inconclusive"), Outcome("supported")]
    runs = [expected_run(), expected_run(proofs=True)]
    for size in [*range(1, len(CLAIMS), 4), *[len(CLAIMS)] * 5]:
        ids = random.sample(list(CLAIMS), size)
        changed = {id: random.choice(outcomes) for id in ids[:4]}
        runs.append(expected_run(changed, ids, proofs=size % 3 == 0))
    for text in map(said, runs):
        assert len(text.split()) <= 90, text
        assert max(len(s.split()) for s in re.split(r"(?<=\.) ", text)) <= 30, text


@pytest.mark.parametrize("only", [None, ["sampled-theorem", "priced-theorem"]])
def test_a_cited_fact_is_said_wherever_its_proof_is(only, capsys):
    report = expected_run(only=only, proofs=True)
    print_report(report, "out")
    document = report_document(report)
    (row,) = (row for row in document["statements"] if row["paper"] == "Theorem 1.1")
    (line,) = re.findall(r"\| Theorem 1\.1 .*", review(report))
    _, terminal = capsys.readouterr().out.split("printed proof  ")
    assert row["conclusion"] == "proved"
    assert all(
        "is cited" in text for text in (row["grounds"], document["bottom_line"], line, terminal)
    )


def test_a_counterexample_is_called_confirmed_only_if_coq_checked_it():
    only = ["considered-independent", "selection-given-alive"]
    assert review(expected_run(only=only, proofs=True)).count("Coq confirmed the fault") == 2
    assert "Coq confirmed" not in review(expected_run(only=only))
    assert "Coq checked a counter" in table(expected_run(proofs=True))["Claim 3.3"].grounds
    assert "not rechecked" in table(expected_run())["Claim 3.3"].grounds


def test_a_partial_run_claims_no_more_than_it_checked():
    report = expected_run(
        only=["algorithm1-guarantee", "considered-independent", "greedy-iid-half"]
    )
    assert [(row.name, row.conclusion, row.own_proof) for row in Assessment(report).shown] == [
        ("Theorem 1.2", "no counterexample", "not checked in full"),
        ("Theorem 3.2", "no counterexample", "not checked in full"),
        ("Lemma 3.4", "not checked", "1 faulty step so far"),
    ]
    assert said(report).startswith(f"This run judged 3 of the {len(CLAIMS)} claims")
    assert "Recommendation" not in review(report)


def test_one_instance_confirms_nothing():
    ids = ["key-lemma", "knapsack-guarantee-as-printed"]
    results = [Result(CLAIMS[id], Outcome("supported"), one_instance=True) for id in ids]
    report = report_of(results, instance=ONE)
    assert {(row.conclusion, row.proof, row.in_coq) for row in Assessment(report).shown} == {
        ("holds here", "not checked in full", "")
    }
    assert "not confirm" in said(report)


@pytest.mark.parametrize(
    ("id", "outcome", "name", "conclusion"),
    [
        ("lp-upper-bound", REFUTED, "Theorem 3.1", "false"),
        ("lp-upper-bound", Outcome("inconclusive", trouble="crash"), "Theorem 3.1", "not settled"),
        ("knapsack-theorem", REFUTED, "Theorem 1.4", "not settled"),  # some other may do
        ("knapsack-guarantee-as-printed", Outcome("supported"), "Theorem 3.10", "not settled"),
    ],
)
def test_a_surprise_comes_first(id, outcome, name, conclusion, capsys):
    report = expected_run({id: outcome})
    assert table(report)[name].conclusion == conclusion
    assert said(report).startswith(f"Not as expected: {id}.")
    assert CLAIMS[id].paper in review(report)
    assert "Recommendation" not in review(report)
    print_report(report, "out")
    printed = " ".join(capsys.readouterr().out.split())
    assert re.search(rf"\[{id}\]: (false|not settled).*UNEXPECTED", printed)
    assert ("option value service expiry" in printed) == bool(outcome.witness)


def test_a_repair_that_fails_is_not_offered():
    assert "can be repaired" in table(expected_run())["Theorem 3.9"].grounds
    report = expected_run({"deadline-guarantee": REFUTED})
    assert "repair" not in table(report)["Theorem 3.9"].grounds
    assert review(report).count("did not confirm the fix") == 1


def test_a_users_claim_says_nothing_of_the_paper():
    copy = Result(replace(CLAIMS["key-lemma"]), Outcome("supported"))
    report = report_of([made_up("lp-upper-bound", "supported", paper="Theorem 3.1"), copy])
    assert Assessment(report).shown == []
    assert "says nothing of the paper" in said(report)


@pytest.mark.parametrize("proofs", [False, True])
def test_the_review_is_short_and_stands_alone(proofs):
    text = review(expected_run(proofs=proofs))
    main, _ = text.split("## Appendix")
    assert (len(main.split()) <= 1500, len(text.split()) <= 6000) == (True, True)
    assert "## Recommendation (a draft, for the referee to decide)" in main
    assert not [name for name in (*CLAIMS, "report.html", "{left}", "{right}") if name in text]
    points = re.split(r"\n\*\*\d+\. ", text)[1:]
    assert len(points) == len(POINTS)
    assert [point.split(".**")[0] for point in points[:4]] == [
        "Claim 3.3(1)",
        "Proof of Lemma 3.4",
        "Proof of Theorem C.1",
        "Theorem 3.9",
    ]
    found = expected("selection-given-alive").witness
    assert f"the probability is {found.left}, against {found.right}" in points[0]
    assert points[0].count("x_{") >= len(found.x)


def test_the_family_against_theorem_3_9_is_as_the_review_describes_it():
    rare, slight, times = Fraction(1, 8), Fraction(1, 10**6), [2, 5, 11]
    instance, x = crowding_family(3, rare, slight)
    good = Option(1, 1, {2: "7/8", "never": rare}, deadline=22)
    lasting = {2: rare, "never": "7/8"}
    risky = [Option(2, {1: slight, t + 1: 1 - slight}, lasting, deadline=t + 1) for t in times]
    assert instance == Instance([good] * 4 + risky)
    assert sorted((t, amount) for (_, t), amount in x.items()) == [
        (1, 1),
        *((t, amount) for t in times for amount in (rare, 1 - rare)),
    ]
    each = Fraction(9, 256) + 7 * slight / 8
    assert ssx.value(instance, "algorithm1_raw", x=x) == Fraction(1, 2) + 3 * each
    assert (Fraction(1, 2) + 44 * each) / (1 + Fraction(44, 8)) < Fraction("0.315")


def test_the_counterexample_for_theorem_c_1_is_as_the_review_describes_it():
    found, cheap = expected("sampling-loss-original-f").witness, Fraction(1, 10**9)
    rare = {j: {2: "19/20", j + 1: "1/40", "never": "1/40"} for j in range(3, 42)}
    first = Option(1, 1, {2: "39/40", "never": "1/40"})
    uniform = Option(cheap, dict.fromkeys(range(1, 21), "1/20"), {3: "1/2", "never": "1/2"})
    blockers = [Option(cheap, 40 - k, rare[k + 2]) for k in range(1, 20)]
    last = [Option(1, 1, rare[j]) for j in range(22, 42)]
    assert found.instance == Instance([first, uniform, *blockers, *last])
    assert found.x == {(j - 1, j): 1 if j <= 2 else Fraction(1, 20) for j in range(1, 42)}


def test_a_users_text_stays_text_in_the_review():
    text = "<img src=x> [a](b) $c$ *d* `e`"
    found = Finding(Case(ONE, None, {"p": text}), at_least(0, 1, text, sides=(text, text)))
    doc = f"{text}\n\n{text}\n\nRepair: {text}"
    result = made_up("mine", "refuted", doc, {"witness": found}, paper=text)
    page = MarkdownIt().render(review(report_of([result])))
    assert page.count("&lt;img src=x&gt; [a](b) $c$ *d* `e`") == 8


def test_the_terminal_fits_80_columns_and_breaks_no_id(capsys):
    print_report(expected_run(), "out")
    brief = capsys.readouterr().out
    assert len(brief.splitlines()) < 70
    assert not [id for id in CLAIMS if id in brief]
    rows = re.findall(r"^\w+ \w\.\d+ {2,}(false|\w+(?: \w+)?)", brief, re.MULTILINE)
    assert len(rows) == len(STATEMENTS)
    assert all(f"\n{rows.count(name)} {name}: " in brief for name in rows)
    print_report(expected_run(), "out", every_claim=True)
    every = capsys.readouterr().out
    print_claims(list(CLAIMS.values()), LEDGER, [])
    for printed in (every, capsys.readouterr().out):
        assert all(f"[{id}]" in printed for id in CLAIMS)
        assert max(map(len, (brief + printed).splitlines())) <= 80
