"""The page, as Chromium shows it."""

import re
import shlex
import subprocess
import sys
from collections import Counter
from dataclasses import replace
from fractions import Fraction

import pytest

from proofs_checks.ledger import CLAIMS
from proofs_checks.numbered_statements import STATEMENTS
from ssx_verify.claims import Ratio, at_least, exp
from ssx_verify.claims.cases import Case
from ssx_verify.claims.comparisons import Decided
from ssx_verify.claims.results import MEANINGS, Evidence, Finding, Outcome, Result
from ssx_verify.model.instance import Instance, Option
from ssx_verify.show.findings_page import replayed
from ssx_verify.show.html import report_page
from tests.support.browser import browser, visit  # noqa: F401
from tests.support.made_up_results import made_up, report_of

# ruff: noqa: F811
MARKUP = '</title></svg><script>document.write("x")</script><img src=x> $a_1$ `ok` {{ 6 * 7 }} &lt;'
SMALL = Instance([Option(1, 1, 8), Option(1, 7, 2)])


def refuted(id, doc=None, left=Fraction(1, 3), instance=SMALL, **declared):
    found = Finding(Case(instance), at_least(left, 1 - exp(-1), sides=("ours", "the bound")))
    return made_up(id, "refuted", doc, {"witness": found}, **declared)


@pytest.fixture(scope="module")
def ledger():
    """Every claim with its stored witness, and made-up ratios in place of a search."""
    ratios = [Ratio(Fraction(n, n + 1), Fraction(1), at) for n in (1, 2, 99) for at in (n, None)]
    results = [replayed(c) or Result(c, Outcome("supported")) for c in CLAIMS.values()]
    results[0].outcome.ratios = ratios
    return report_of(results)


@pytest.fixture(scope="module")
def html(ledger):
    return report_page(ledger)


def overflow(page):
    return page.evaluate("document.documentElement.scrollWidth - innerWidth")


def test_the_same_report_gives_the_same_page(ledger, html):
    assert report_page(ledger) == html


def test_the_first_screen_has_the_bottom_line_and_the_main_theorems(visit, html):
    page = visit(html)
    assert "the main theorems survive" in page.locator(".bottom-line p").first.inner_text()
    box = page.locator(".statements .row", has_text="Theorem 1.3.").bounding_box()
    assert box["y"] < 800
    meanings = page.locator(".verdicts").inner_text().lower()
    assert all(meaning.lower() in meanings for meaning in MEANINGS.values())


def test_each_count_agrees_with_the_list_beside_it(visit, html):
    page = visit(html)
    rows = page.eval_on_selector_all(
        ".statements .row",
        """all => all.map(row => [row.querySelector(".proof").textContent,
            row.querySelectorAll(".map .amber").length, row.querySelectorAll(".map .grey").length,
            row.querySelector(".badge").textContent])""",
    )
    assert len(rows) == len(STATEMENTS)
    for proof, steps, slips, _ in rows:
        for noun, marks in (("faulty step", steps), ("slip", slips)):
            assert marks == sum(map(int, re.findall(rf"(\d+) {noun}", proof)))
    legend = [text.rsplit(" ", 1) for text in page.locator(".conclusions dt").all_text_contents()]
    assert {name: int(count) for name, count in legend} == Counter(row[3] for row in rows)
    lists = page.eval_on_selector_all(
        ".findings h3",
        "all => all.map(h => [+h.lastChild.textContent, h.nextElementSibling.children.length])",
    )
    assert len(lists) > 4
    assert all(count == length for count, length in lists)
    tally = page.locator(".verdicts dt b").all_text_contents()
    assert sum(map(int, tally)) == page.locator("article").count()


def test_the_mathematics_of_a_title_is_typeset(visit):
    page = visit(report_page(report_of([replayed(CLAIMS["expiry-tail-bound"])])))
    assert page.locator("article h3 msup").count() == 1


def test_every_claim_has_a_card_and_every_link_leads_somewhere(visit, html, ledger):
    page = visit(html)
    assert page.eval_on_selector_all("article", "all => all.map(a => a.id)") == list(CLAIMS)
    ids = page.eval_on_selector_all("[id]", "all => all.map(e => e.id)")
    assert len(ids) == len(set(ids))
    false = [result.claim.id for result in ledger.results if result.witness]
    files = {f for id in false for f in (f"witnesses/{id}.json", f"notebooks/{id}.ipynb")}
    links = set(page.eval_on_selector_all("a", "all => all.map(a => a.getAttribute('href'))"))
    assert files <= links <= files | {f"#{id}" for id in ids}
    found = page.eval_on_selector_all(".listing a", "all => all.map(a => a.hash.slice(1))")
    assert set(false) <= set(found)
    marked = page.eval_on_selector_all("article:has(.ours)", "all => all.map(a => a.id)")
    assert marked == [id for id, claim in CLAIMS.items() if claim.ours]
    assert page.locator(".statement math").first.bounding_box()["width"] > 0
    for heading in ("_ratios", "_limits"):
        assert page.locator(f"#{heading} + p + .figures .plot").first.is_visible()


@pytest.mark.parametrize("width", [360, 768, 1440])
def test_nothing_runs_off_the_side(visit, html, width):
    assert overflow(visit(html, width)) <= 0


def test_it_prints_within_the_margins(visit, html):
    page = visit(html, width=688)  # A4, less the margins
    page.emulate_media(media="print")
    assert overflow(page) <= 0
    assert page.pdf(page_ranges="1-2").startswith(b"%PDF")


def test_a_refutation_shows_its_instance_both_sides_and_the_command(visit):
    result = replayed(CLAIMS["idling-never-helps"])
    card = visit(report_page(report_of([result]))).locator("article")
    assert card.locator(".instance tbody tr").count() == len(result.witness.instance)
    assert card.locator(".timeline svg").is_visible()
    sides = list(map(Fraction, card.locator(".side b").all_inner_texts()))
    assert sides == [result.witness.left, result.witness.right]
    assert card.locator("pre").inner_text() == "ssx-verify replay witnesses/idling-never-helps.json"


def test_findings_come_worst_first_and_say_what_a_fault_costs(visit):
    results = [
        refuted("pen", kind="slip"),
        refuted(
            "step", "Title.\n\nGoes wrong: It breaks. Badly.\n\nRepair: Mend it. So.", kind="step"
        ),
        made_up("mended", "supported", kind="step", repairs="step"),
        made_up("saved", "supported", uses="step"),
        made_up("exposed", "supported", uses="pen"),
        made_up("fine", "proved"),
        refuted("wrong"),
    ]
    page = visit(report_page(report_of(results)))
    order = ["wrong", "exposed", "step", "saved", "pen", "fine"]
    assert page.locator(".listing dt").all_inner_texts() == order
    told = page.locator(".listing dd").nth(2).inner_text()
    assert told.startswith("It breaks.\n")
    assert told.endswith("Repair. Mend it.")
    tree = page.locator(".tree", has_text="saved").locator(".node")
    assert [node.get_attribute("class") for node in tree.all()] == [
        "node blue",
        "node red",
        "node blue",
    ]


def test_users_text_stays_text(visit):
    instance = Instance([Option(1, 1, 2, name=MARKUP)])
    step = at_least(0, 1, MARKUP, sides=(MARKUP, MARKUP))
    outcome = {
        "witness": Finding(Case(instance, {(0, 1): Fraction(1)}, {"p": MARKUP}), step),
        "evidence": [Evidence("range", MARKUP, 1)],
        "decided": [Decided(MARKUP, MARKUP)],
        "reason": MARKUP,
    }
    doc = f"{MARKUP}\n\n{MARKUP}\n\nGoes wrong: {MARKUP}\n\nRepair: {MARKUP}"
    result = made_up("ok", "refuted", doc, outcome, paper=MARKUP, uses=[MARKUP])
    page = visit(report_page(report_of([result], instance=instance)), width=360)
    assert page.locator("script, img, math").count() == 0
    for shown in (
        "article h3",
        ".statement",
        "article td",
        ".side span",
        ".reason",
        ".listing dt",
    ):
        assert page.locator(shown).first.inner_text() == MARKUP
    assert overflow(page) <= 0


def test_long_numbers_and_large_instances_stay_small(visit):
    many = Instance([Option(j, 2**44, {"geometric": "1/3"}) for j in range(90)])
    results = [
        refuted("long", left=Fraction(1, 3**200), instance=many),
        refuted("longer", left=Fraction(1, 3**20_000), instance=None),
    ]
    html = report_page(report_of(results))
    assert len(html) < 40_000
    page = visit(html, width=360)
    assert f"1/{3**200}" in page.locator("#long .digits").text_content()
    assert "9,545 characters" in page.locator("#longer .comparison").inner_text()
    assert overflow(page) <= 0


def test_trouble_is_never_shown_as_a_pass(visit):
    results = [
        made_up("crashed", "inconclusive", outcome={"trouble": "crash", "reason": "Boom\non this"}),
        made_up("vacuous", "inconclusive", outcome={"reason": "never met"}),
        made_up("missed", "supported", expect="false"),
    ]
    page = visit(report_page(report_of(results)))
    assert page.locator(".findings .aside").all_inner_texts() == [
        "Boom",
        "never met",
        "It is expected to be false, but this run found no counterexample.",
    ]
    assert page.locator("#crashed .reason").inner_text() == "The check crashed. Boom\non this"
    assert page.locator(".findings .green").count() == 0


def test_on_one_instance_a_false_claim_that_holds_is_no_finding(visit):
    result = replace(made_up("false", "supported", expect="false"), one_instance=True)
    page = visit(report_page(report_of([result], instance=SMALL)))
    assert page.locator(".listing dt").count() == 0
    assert page.locator(".instance tbody tr").count() == 2
    assert "expected to be false" in page.locator("article .note").inner_text()


@pytest.mark.parametrize(("ids", "warned"), [(["top"], True), (["top", "step"], False)])
def test_a_run_says_when_it_left_out_steps_of_a_proof(visit, ids, warned):
    results = [made_up(id, "supported", uses="step" * (id == "top")) for id in ids]
    assert visit(report_page(report_of(results))).locator(".partial").count() == warned


def test_a_users_file_is_named_from_the_pages_folder(tmp_path):
    result = refuted("mine")
    html = report_page(report_of([result]), tmp_path)
    *command, file = shlex.split(re.search(r'"command">(.*?)<', html)[1].replace("&#39;", "'"))
    assert command == ["ssx-verify", "replay", "witnesses/mine.json"]
    assert (tmp_path / file).samefile(result.claim.file)


def test_a_page_without_plots_or_formulas_imports_neither_library():
    program = """
import sys
from ssx_verify.show.html import report_page
from tests.support.made_up_results import made_up, report_of
report_page(report_of([made_up("mine", "supported")]))
print(sorted({"matplotlib", "latex2mathml", "proofs_checks.ledger"} & set(sys.modules)))
"""
    assert subprocess.check_output([sys.executable, "-c", program], text=True).strip() == "[]"
