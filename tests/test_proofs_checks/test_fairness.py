"""The ledger says no more against the paper than it has shown, and shows its caveats."""

import json
from fractions import Fraction
from pathlib import Path

import pytest

import ssx_verify as ssx
from proofs_checks import our_heuristic_counterexamples
from proofs_checks.common import GUARANTEE
from proofs_checks.ledger import CLAIMS
from reference import lp
from ssx_verify.claims import Excuse
from ssx_verify.claims.results import Outcome, Result
from ssx_verify.files.witnesses import load_witness, stored_witness
from ssx_verify.judge.standing import standings
from ssx_verify.show.html import report_page
from ssx_verify.show.notebooks import replay_cells
from tests.support.command_line import ssx_verify
from tests.support.made_up_results import expected, report_of

RELEASED = Path(__file__).parent / "released-witnesses"
RELEASED_SAFE = RELEASED / "safe-guarantee-first.json"


@pytest.fixture(scope="module")
def results():
    """Each false claim on its stored witness; the others are taken to hold."""
    return {id: expected(id) for id in CLAIMS}


def excused(case):
    steps = CLAIMS["safe-guarantee"](case.instance, case.x)
    return any(isinstance(step, Excuse) for step in steps)


def test_the_stored_safe_witness_holds_whether_or_not_safe_waits():
    case = stored_witness(CLAIMS["safe-guarantee"]).case
    # The long job goes first with probability 5/6, and then the dear one is left 1 time in 100.
    by_hand = Fraction(5, 6) * (1 + Fraction(10, 100)) + Fraction(1, 6) * (10 + Fraction(1, 100))
    assert our_heuristic_counterexamples.safe_never_waiting(case.instance, case.x) == by_hand
    assert by_hand < GUARANTEE * lp.lp(case.instance).value
    assert not excused(case)


def test_the_released_safe_witness_replays_but_needs_the_wait():
    case = load_witness(RELEASED_SAFE).case
    assert ssx.replay(RELEASED_SAFE).witness.left == Fraction(31, 12)
    assert our_heuristic_counterexamples.safe_never_waiting(case.instance, case.x) == Fraction(
        27, 4
    )
    assert excused(case)


@pytest.mark.parametrize(
    ("id", "paper", "standing"),
    [
        ("deadline-guarantee-raw-ranking", "Theorem 3.9", "false"),
        ("deadline-step-raw-ranking", "proof of Theorem 3.9", "faulty-step"),
        ("cardinality-guarantee", "Theorem 1.5, if Algorithm 1 is meant", "answered"),
        ("sampling-guarantee-original-f", "Theorem C.1, for the algorithm in its proof", "false"),
        ("sampling-consideration-original-f", "proof of Theorem C.1", "faulty-step"),
        ("greedy-maximum-includes-selected", "Appendix D, the choice of i*", "slip"),
        ("greedy-iid-half", "Theorem 1.2", "repaired"),
    ],
)
def test_standing(results, id, paper, standing):
    assert (CLAIMS[id].paper, standings(list(results.values()))[id].key) == (paper, standing)


def test_the_figures_in_the_caveats(results):
    deadlines = results["deadline-guarantee-raw-ranking"]
    found = deadlines.witness
    assert f"{len(found.instance)} options" in deadlines.caveat
    # The optimum lies between what the good options earn and the LP.
    for optimum in (
        Fraction(13, 2),
        sum(found.instance.reward(*s) * a for s, a in found.x.items()),
    ):
        assert f"is {float(found.left / optimum):.4f}." in deadlines.claim.sections["Goes wrong"]
    loss = results["sampling-loss-original-f"]
    assert f"{len(loss.witness.instance)} options" in loss.caveat


def test_every_counterexample_has_only_one_optimal_x(results):
    for id, result in results.items():
        found = result.witness
        if found and found.x and len(found.instance) > 10:  # the claim tries its small members
            assert "one optimal $x$" in result.claim.sections["Note"], id
        elif found and found.x:
            solution = ssx.lp(found.instance)
            assert (solution.x, solution.unique) == (found.x, True), id
        assert "several optimal" not in result.caveat, id


@pytest.mark.parametrize("path", sorted(RELEASED.iterdir()), ids=lambda path: path.stem)
def test_a_released_witness_replays_and_says_if_its_x_was_chosen(path):
    result, stored = ssx.replay(path), load_witness(path)
    assert result.verdict == "refuted"
    if stored.case.instance:
        assert result.witness.comparison.rationals()[0] == Fraction(stored.recorded["left"])
        assert ("chooses one" in result.caveat) != ssx.lp(stored.case.instance).unique


def test_a_reading_has_a_caveat(results):
    for id, result in results.items():
        assert result.caveat or result.claim.kind != "reading", id
        assert "\\" not in result.caveat, f"{id}: the terminal cannot typeset this"


@pytest.mark.parametrize("length", [2, 5, 10])
def test_the_family_against_the_heuristics_needs_no_chosen_x(length):
    instance = ssx.Instance([ssx.Option(length, 1, length + 1), ssx.Option(1, length, 2)])
    assert ssx.lp(instance).unique


def test_the_constant_guarantee_needs_the_options_that_do_not_fit_left_out():
    instance = ssx.Instance([ssx.Option(1, 1, 2), ssx.Option(100, 1, 2, weight=2)], capacity=1)
    assert ssx.optimum(instance) < lp.lp(instance).value / 17
    assert ssx.check("capacity-guarantee-constant", instance=instance).verdict == "supported"
    assert "options that fit" in CLAIMS["capacity-guarantee-constant"].title


def test_a_caveat_shows_wherever_its_finding_does(results, tmp_path):
    id, words = "deadline-guarantee-raw-ranking", "The counterexample needs 133 options"
    first_screen, card = report_page(report_of([results[id]])).split('id="_claims"')
    checked = ssx_verify("check", id, "--jobs", "1", "--out", tmp_path)
    places = {
        "first screen": first_screen,
        "card": card,
        "notebook": next(replay_cells(results[id])).source,
        "check": " ".join(checked.out.split()),
        "review": (tmp_path / "review.md").read_text(),
        "replay": ssx_verify("replay", tmp_path / "witnesses" / f"{id}.json").out,
        "JSON": json.loads((tmp_path / "report.json").read_text())["claims"][0]["caveat"],
        "repr": repr(results[id]),
        "display": results[id]._repr_html_(),
    }
    assert [place for place, text in places.items() if words not in text] == []


def test_a_caveat_is_not_shown_without_its_finding():
    assert Result(CLAIMS["safe-guarantee"], Outcome("supported")).caveat == ""
