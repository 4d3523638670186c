"""The paper's statements: their table, the conclusions of a run, the review and the terminal."""

import re
from dataclasses import replace
from fractions import Fraction
from functools import cache

import pytest
from markdown_it import MarkdownIt

from proofs_checks.ledger import CLAIMS
from proofs_checks.numbered_statements import STATEMENTS
from proofs_checks.remarks import REMARKS
from proofs_checks.review_points import PHRASES, POINTS
from proofs_checks.section_3_4_deadlines import crowding_family
from ssx_verify.claims import at_least
from ssx_verify.claims.cases import Case
from ssx_verify.claims.plain import plain_text
from ssx_verify.claims.results import Evidence, Finding, Outcome, Result
from ssx_verify.model.instance import Instance, Option
from ssx_verify.show.bottom_line import bottom_line
from ssx_verify.show.conclusions import all_rows, rows_of
from ssx_verify.show.findings_page import replayed
from ssx_verify.show.prose import ledger_html, without_ids
from ssx_verify.show.review import review
from ssx_verify.show.terminal import print_claims, print_report
from tests.support.made_up_results import made_up, report_of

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
BY_COQ = Outcome("proved", evidence=[Evidence("formal", "", 0)])


@cache
def expected(id):
    return replayed(CLAIMS[id]) or Result(CLAIMS[id], Outcome("supported"))


def run(changed=None, only=CLAIMS):
    """Each false claim on its stored witness; the others hold, unless they are changed."""
    changed = changed or {}
    return [Result(CLAIMS[id], changed[id]) if id in changed else expected(id) for id in only]


def table(results):
    return {row.paper: row for row in all_rows(results)}


def said(results, **fields):
    return " ".join(bottom_line(report_of(results, **fields)))


def test_the_table_has_every_numbered_statement():
    listed = {f"{kind} {number}" for kind, numbers in NUMBERS.items() for number in numbers.split()}
    assert set(STATEMENTS) == listed


@pytest.mark.parametrize("statement", STATEMENTS.values(), ids=STATEMENTS)
def test_a_statement_lists_every_fault_that_its_claims_use(statement):
    assert set(statement.all_claims) <= set(CLAIMS)
    # The paper has no proof that our own algorithms work, nor that greedy does under a constraint.
    unprinted = {"deadline-greedy-iid", "cardinality-greedy-iid", "time-varying-values"}
    unread = [id for id in statement.own_claims if not CLAIMS[id].ours and id not in unprinted]
    while unread:
        claim = CLAIMS[unread.pop()]
        unread += claim.uses
        assert claim.expect != "false" or claim.id in statement.all_claims


def test_each_false_claim_is_in_one_point():
    ids = [id for point in POINTS for id in point.claims.split()]
    assert sorted(ids) == sorted(id for id, claim in CLAIMS.items() if claim.expect == "false")
    assert {remark.statement for remark in REMARKS} <= {"", *STATEMENTS}


def test_all_mathematics_is_typeset_or_spelt_out():
    short = [claim.marked_title for claim in CLAIMS.values()]
    short += [text for s in STATEMENTS.values() for text in (s.says, s.note)]
    short += [item.change for item in (*POINTS, *REMARKS)]
    for text in short:
        assert not set("\\$") & set(ledger_html(text) + plain_text(text)), text
    assert plain_text(r"$1 \pm \epsilon^{t - 1} w_{max}$ {a}") == "1 +- eps^(t - 1) w_max {a}"


@pytest.mark.parametrize(
    ("paper", "conclusion", "proof"),
    [
        ("Theorem 1.1", "no counterexample", "inherits 4 faulty steps, 3 slips"),
        ("Theorem 1.2", "no counterexample", "inherits 2 slips"),
        ("Theorem 1.4", "no counterexample", "1 fault; inherits 9"),
        ("Theorem 1.5", "no counterexample", "none given"),
        ("Theorem 3.1", "no counterexample", "no fault found"),
        ("Claim 3.3", "false", "fails"),
        ("Lemma 3.4", "no counterexample", "2 faulty steps, 1 slip"),
        ("Theorem 3.10", "false", "fails"),
        ("Theorem C.1", "not settled", "3 faults; inherits 3"),
        ("Proposition D.2", "no counterexample", "no fault found"),
    ],
)
def test_the_conclusions_of_a_whole_run(paper, conclusion, proof):
    row = table(run())[paper]
    assert (row.conclusion, row.proof_in_brief) == (conclusion, proof)


def test_a_fault_counts_once_and_is_charged_to_its_own_statement():
    rows = table(run())
    # Claim 3.3(1) and its proof are one fault. The proof of Lemma 3.4 has two, and a slip.
    assert rows["Theorem 3.2"].proof == (
        "no fault of its own; inherits 3 faulty steps and 1 slip from Claim 3.3 and Lemma 3.4"
    )
    assert len(rows["Theorem 3.2"].faults) == 5
    assert rows["Theorem 1.3"].proof.startswith("none given for the i.i.d. half; inherits 5")
    assert rows["Lemma 3.4"].proof == "2 faulty steps, 1 slip"


def test_the_bottom_line_of_a_whole_run():
    survive, false, proofs, coq = bottom_line(report_of(run()))
    assert survive.startswith("Running times aside, the main theorems survive")
    assert survive.endswith(
        "for Theorems 1.4 and 1.5 another algorithm attains the ratio, and we have not shown that "
        "it runs in polynomial time."
    )
    assert "while Theorems 1.1, 1.3 and 3.2 inherit some (running times aside, all can" in proofs
    assert "this run did not check" in coq
    assert false == (
        "False as printed, but repairable: Claim 3.3 (in part), Theorem 3.9 (on 133 options) and "
        "Theorem 3.10, for an LP solution of our choosing; and Proposition B.2 (in part)."
    )
    assert "Theorem C.1 is not settled" in proofs
    assert "`ssx-verify check --proofs`" in coq


def test_only_what_coq_covers_in_this_run_is_proved():
    results = run({id: BY_COQ for id, claim in CLAIMS.items() if claim.formal})
    proved = [paper for paper, row in table(results).items() if row.conclusion == "proved"]
    theorems = [f"Theorem {number}" for number in ("1.2", "3.1", "3.2")]
    assert proved == [*theorems, "Lemma 3.4", "Claim 3.5", "Theorem 3.8"]
    assert "Not checked: the polynomial running time" in table(results)["Theorem 1.4"].grounds
    assert "In this run Coq proved Theorems 1.2, 3.1 and 3.2, and parts of" in said(results)


def test_a_proof_is_announced_once():
    results = run({"lp-upper-bound": BY_COQ}, only=["lp-upper-bound"])
    assert bottom_line(report_of(results))[1:] == ["This run proved Theorem 3.1."]


def test_a_partial_run_claims_no_more_than_it_checked():
    results = run(only=["algorithm1-guarantee", "considered-independent", "greedy-iid-half"])
    assert [(row.paper, row.conclusion, row.proof_in_brief) for row in rows_of(results)] == [
        ("Theorem 1.2", "no counterexample", "not checked in full"),
        ("Theorem 3.2", "no counterexample", "not checked in full; inherits 1"),
        ("Lemma 3.4", "not checked", "1 faulty step so far"),
    ]
    assert said(results).startswith(f"This run judged 3 of our {len(CLAIMS)} claims")
    assert not re.search("survive|repair", said(results))


def test_one_instance_confirms_nothing():
    ids = ["lp-upper-bound", "knapsack-guarantee-as-printed"]
    results = [Result(CLAIMS[id], Outcome("supported"), one_instance=True) for id in ids]
    assert {(row.conclusion, row.proof, row.in_coq) for row in rows_of(results)} == {
        ("holds here", "not checked in full", "")
    }
    assert "not confirm" in said(results, instance=ONE)


@pytest.mark.parametrize(
    ("id", "outcome", "paper", "conclusion"),
    [
        ("lp-upper-bound", REFUTED, "Theorem 3.1", "false"),
        ("lp-upper-bound", Outcome("inconclusive", trouble="crash"), "Theorem 3.1", "not settled"),
        ("capacity-guarantee-constant", REFUTED, "Theorem 1.4", "not settled"),  # some other may do
        ("knapsack-guarantee-as-printed", Outcome("supported"), "Theorem 3.10", "not settled"),
    ],
)
def test_a_surprise_comes_first(id, outcome, paper, conclusion, capsys):
    results = run({id: outcome})
    assert table(results)[paper].conclusion == conclusion
    assert said(results).startswith("Take care: 1 verdict is not as expected")
    assert ("main theorems survive" in said(results)) == (paper == "Theorem 3.10")
    assert CLAIMS[id].paper in review(report_of(results))
    print_report(report_of(results), "out")
    printed = " ".join(capsys.readouterr().out.split())
    assert re.search(rf"\[{id}\]: {outcome.verdict}.*UNEXPECTED", printed)
    assert ("option value service expiry" in printed) == bool(outcome.witness)


def test_a_repair_that_fails_is_not_offered():
    assert "a repaired form" in table(run())["Theorem 3.9"].grounds
    results = run({"deadline-guarantee": REFUTED})
    assert "repair" not in table(results)["Theorem 3.9"].grounds
    assert "repairable" not in said(results)
    assert review(report_of(results)).count("did not confirm the fix") == 1
    assert "unexpected counterexample" in table(results)["Theorem 1.3"].changes[-1]


def test_a_users_claim_says_nothing_of_the_paper():
    copy = Result(replace(CLAIMS["key-lemma"]), Outcome("supported"))
    results = [made_up("lp-upper-bound", "supported", paper="Theorem 3.1"), copy]
    assert rows_of(results) == []
    assert "says nothing of the paper" in said(results)


def test_the_review_stands_alone():
    text = review(report_of(run()))
    headings = ["Summary", "Major points", "Minor points", "Typos and small slips"]
    assert re.findall("^## (.*)", text, re.MULTILINE) == headings
    assert not [id for id in CLAIMS if id in text]
    assert "a related check" not in text
    points = re.split(r"\n\*\*\d+\. ", text)[1:]
    raised = [point for point in POINTS if point.weight != "question" and point.criticism]
    assert len(points) == len(raised) + sum(remark.criticism for remark in REMARKS)
    assert all("*Fix:*" in point for point in points)
    assert sum("*Counterexample:*" in point for point in points) == len(raised) - 1  # the tables
    (claim_3_3,) = (point for point in points if point.startswith("Claim 3.3(1)"))
    for shown in ("(2, 2, never)", "x[2,4] = x[3,2] = 1/2", "is 5/18", "is 1/4", "†"):
        assert shown in claim_3_3
    assert text.count("several optimal") == 1
    assert "marked †:* The LP can have several optimal" in text
    assert "Algorithm 1 earns 9/10, but the theorem promises about 0.9482." in text
    assert len(text.split()) <= 2450


@pytest.mark.parametrize("id", ["greedy-beats-hybrid-at-t", "conset-guarantee"])
def test_what_is_no_criticism_is_reviewed_only_on_its_own(id):
    assert CLAIMS[id].caveat[:30] in review(report_of(run(only=[id])))
    assert CLAIMS[id].caveat[:30] not in review(report_of(run()))


def test_each_phrase_is_for_a_side_that_a_counterexample_has():
    names = {name for r in run() if r.witness for name in r.witness.comparison.sides}
    assert set(PHRASES) <= names


def test_the_large_counterexample_is_as_the_review_describes_it():
    instance, x = crowding_family(44)
    times, rare, slight = [3 * 2**k - 1 for k in range(44)], Fraction(1, 8), Fraction(1, 10**6)
    good = Option(1, 1, {2: "7/8", "never": rare}, deadline=2 * times[43])
    lasting = {2: rare, "never": "7/8"}
    risky = [Option(2, {1: slight, t + 1: 1 - slight}, lasting, deadline=t + 1) for t in times]
    assert instance == Instance([good] * 45 + risky)
    assert instance == expected("deadline-guarantee-raw-ranking").witness.instance
    assert sorted((t, amount) for (_, t), amount in x.items()) == [
        (1, 1),
        *((t, amount) for t in times for amount in (rare, 1 - rare)),
    ]


def test_the_counterexample_for_theorem_c_1_is_as_the_review_describes_it():
    found, cheap = expected("sampling-loss-original-f").witness, Fraction(1, 10**9)
    rare = {2: "19/20", "never": "1/20"}
    uniform = Option(cheap, dict.fromkeys(range(1, 21), "1/20"), "never")
    blockers = [Option(cheap, 40 - k, rare) for k in range(1, 20)]
    first = Option(1, 1, rare)
    assert found.instance == Instance([first, uniform, *blockers, *[first] * 20])
    assert found.x == {(j - 1, j): 1 if j <= 2 else Fraction(1, 20) for j in range(1, 42)}


def test_a_pointer_is_left_out():
    assert without_ids("Rank it (`a-b`): see `c-d`. Run `make`.") == "Rank it. Run `make`."


def test_a_users_text_stays_text_in_the_review():
    text = "<img src=x> [a](b) $c$ *d* `e`"
    found = Finding(Case(ONE, None, {"p": text}), at_least(0, 1, text, sides=(text, text)))
    doc = f"{text}\n\n{text}\n\nRepair: {text}"
    result = made_up("mine", "refuted", doc, {"witness": found}, paper=text)
    page = MarkdownIt().render(review(report_of([result])))
    assert page.count("&lt;img src=x&gt; [a](b) $c$ *d* `e`") == 8


def test_the_terminal_fits_80_columns_and_breaks_no_id(capsys):
    print_report(report_of(run()), "out")
    brief = capsys.readouterr().out
    assert len(brief.splitlines()) < 90
    assert not [id for id in CLAIMS if id in brief]
    rows = re.findall(r"^\w+ \w\.\d+ {2,}(\w+(?: \w+)?)", brief, re.MULTILINE)
    assert len(rows) == len(STATEMENTS)
    assert all(f"\n{rows.count(name)} {name}: " in brief for name in rows)
    print_report(report_of(run()), "out", every_claim=True)
    every = capsys.readouterr().out
    print_claims(list(CLAIMS.values()), [])
    for printed in (every, capsys.readouterr().out):
        assert all(f"[{id}]" in printed for id in CLAIMS)
        assert max(map(len, (brief + printed).splitlines())) <= 80
