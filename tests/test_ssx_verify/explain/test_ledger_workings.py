"""The working of every stored witness, and some of them against a calculation by hand."""

import json
import pickle
from fractions import Fraction as F
from functools import cache
from pathlib import Path

import pytest

import proofs_checks
import ssx_verify as ssx
from proofs_checks.ledger import CLAIMS
from ssx_verify.claims.cases import Case
from ssx_verify.claims.results import Report
from ssx_verify.explain.premise import step_for_x
from ssx_verify.explain.sheet import Sheet
from ssx_verify.judge.checking import replay_stored
from ssx_verify.show.html import report_page
from tests.support.command_line import ssx_verify
from tests.support.tex import compiled
from tests.support.workings import (
    all_code,
    check_the_sums,
    result_of,
    sides_by_the_cells,
    step,
    tables,
)

FALSE = [id for id, claim in CLAIMS.items() if claim.expect == "false"]


@cache
def refuted(id):
    return replay_stored(CLAIMS[id])


@pytest.mark.parametrize("id", FALSE)
def test_a_working_is_whole_short_and_adds_up(id):
    working = refuted(id).working
    text = repr(working)
    assert working.steps
    assert "cannot be shown" not in text
    assert "too large" not in text
    assert max(map(len, text.splitlines())) <= 80
    assert len(text.splitlines()) < 320
    check_the_sums(working)
    assert repr(pickle.loads(pickle.dumps(working))) == text
    assert json.loads(json.dumps(working.document()))["conclusion"] == working.conclusion


@pytest.mark.parametrize("id", FALSE)
def test_the_cells_compute_both_sides_with_the_public_names(id):
    result = refuted(id)
    assert "result.witness" not in all_code(result.working)
    assert "copied in" not in all_code(result.working)
    left, right = sides_by_the_cells(result)
    assert ssx.equal(left, result.witness.left)
    assert ssx.equal(right, result.witness.right)


def test_a_conditional_probability():
    # Option 2 needs tails at time 3 or a busy DM then, and heads at time 4. By hand: option 1
    # blocks time 2 with chance 1/4, and otherwise option 3 has a coin of 2/3. Option 2 lasts to
    # time 4 with chance 9/10, and option 3 to time 5 with chance 1/4.
    both_last = F(9, 10) * F(1, 4)
    blocked = F(1, 4) * both_last * F(2, 3) * F(1, 3)
    unblocked = F(3, 4) * both_last * (F(2, 3) + F(1, 3) * F(2, 3)) * F(1, 3)
    working = refuted("selection-given-alive").working
    coins, *_ = tables(step(working, "The run of Algorithm 1").blocks)
    assert coins.header == ["time", "option", "x", "p", "f", "coin"]
    assert [row[4] for row in coins.rows] == ["1", "3/4", "3/4", "3/4"]
    assert [row[5].split(" = ")[1] for row in coins.rows] == ["1/2", "2/3", "1/3", "1/3"]
    asked = step(
        working, "(a) Pr(option 2 is selected at time 4 | option 3 is unexpired at time 5)"
    )
    numerator, denominator = tables(asked.blocks)
    assert len(numerator.rows) == 5
    assert result_of(numerator.total[-1]) == blocked + unblocked == F(1, 16)
    assert denominator.rows == [["option 3 is unexpired at time 5", "1/4"]]
    assert "x[2, t=4] / 2 = (9/20) / 2 = 9/40" in working.conclusion[1]
    assert working.conclusion[2].endswith("it is larger by 1/40.")
    assert check_the_sums(working) == 6


def test_only_what_feeds_the_failing_comparison_is_explained():
    # The claim asks about every pair of options, and only one question matters.
    assert len(refuted("selection-given-alive").working.steps) == 3  # the run, (a), and x
    # This one also runs a scaled instance, as a supporting step.
    assert "Instance 2" not in repr(refuted("knapsack-guarantee-as-printed").working)


def test_an_optimum_has_its_tree():
    working = refuted("idling-never-helps").working
    waiting = step(working, "(b) The optimum with waiting = 23/12").blocks[0]
    assert waiting.lines[1].text.startswith("wait")
    assert result_of(waiting.lines[1].text.partition(": ")[2]) == (F(7, 3) + F(3, 2)) / 2
    assert [child.edge for child in waiting.children] == ["1/2", "1/2"]


def test_a_claim_about_two_instances_shows_both():
    working = refuted("expiry-extension-monotone").working
    titles = [s.title.partition(" = ")[0] for s in working.steps]
    assert titles == [
        "Instance 2, which the claim builds",
        "(a) The optimum without waiting on instance 2",
        "(b) The optimum without waiting",
    ]
    assert len(working.steps[0].blocks[0].rows) == len(working.given[0].rows) == 4


def test_an_optimal_x_has_a_dual_that_covers_every_start():
    _, _, prices, checks = tables(step(refuted("safe-guarantee").working, "x is feasible").blocks)
    assert result_of(prices.total[-1]) == F(5, 6) + 10 + F(1, 600)
    assert len(checks.rows) == 2 * 12
    assert all(F(reward) <= result_of(price) for _, _, reward, price in checks.rows)


@pytest.mark.parametrize("id", FALSE)
def test_every_x_is_shown_to_be_optimal(id):
    result = refuted(id)
    shown = [s for s in result.working.steps if s.title.startswith("x is feasible, and optimal")]
    assert len(shown) == bool(result.witness.shown.x)


def test_the_sums_and_prices_of_an_x_under_a_knapsack():
    # By hand: the light option, and 4/5 of the heavy one, whose value is 3/5 for a unit of weight.
    working = refuted("knapsack-guarantee-as-printed").working
    sums, _, prices, _ = tables(step(working, "x is feasible, and optimal: LP = 17/5").blocks)
    assert [result_of(row[2]) for row in sums.rows] == [F(4, 5), 1, 1, F(4, 5), 5]
    assert [row[:2] for row in prices.rows] == [["option 2", "2/5"], ["the capacity", "3/5"]]


@pytest.mark.parametrize("solved", [True, False])
def test_an_x_that_is_not_optimal_is_not_called_so(solved):
    instance = ssx.Instance([ssx.Option(1, 1 if solved else 1000, "never")] * 2)
    made = step_for_x(Sheet(Case(instance)), instance, {(0, 1): F(1, 2)})
    assert made.title == "x is feasible"
    assert ("it earns 1/2, and the LP 2" if solved else "too large") in made.blocks[-1]


def test_many_options_are_summarised():
    result = refuted("deadline-guarantee-raw-ranking")
    assert len(result.witness.instance) == 133
    assert "124 more" in repr(result.working)
    assert len(result.working.html()) < 20_000


def test_replay_prints_the_working():
    witness = Path(proofs_checks.__file__).with_name("witnesses") / "selection-given-alive.json"
    printed = ssx_verify("replay", witness)
    assert printed.code == 0
    assert "The quotient is (1/16) / (1/4) = 1/4." in printed.out
    assert max(map(len, printed.out.splitlines())) <= 80
    working = ssx_verify("replay", witness, "--json").json["working"]
    assert {
        "header": ["path", "probability"],
        "rows": [["option 3 is unexpired at time 5", "1/4"]],
    } in (working["steps"][1]["blocks"])


def test_the_report_and_a_notebook_show_the_working():
    result = refuted("idling-never-helps")
    for page in (report_page(Report([result], 0, "quick", False, {})), result._repr_html_()):
        assert page.count('aria-label="A decision tree"') == 2
        assert "(b) The optimum with waiting = 23/12" in page
        assert page.count(".ssx-working .title") == 1


def test_every_counterexample_compiles_as_latex_and_fits_the_page(tmp_path):
    compiled("\n".join(refuted(id).latex() for id in FALSE), tmp_path)


def test_replay_prints_latex():
    witness = Path(proofs_checks.__file__).with_name("witnesses") / "selection-given-alive.json"
    printed = ssx_verify("replay", witness, "--latex")
    assert (printed.code, printed.out) == (0, refuted("selection-given-alive").latex())
    assert r"but it is larger by $\tfrac{1}{40}$." in printed.out
    assert ssx_verify("replay", witness, "--latex", "--json").json["latex"] == printed.out


def test_there_is_no_latex_without_a_counterexample():
    result = ssx.check("lp-upper-bound", instance=ssx.Instance([ssx.Option(1, 1, 2)]))
    with pytest.raises(ssx.InputError, match="no counterexample"):
        result.latex()
