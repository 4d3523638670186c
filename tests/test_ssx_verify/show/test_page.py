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
from ssx_verify.claims.results import Evidence, Finding, Result
from ssx_verify.model.instance import Instance, Option
from ssx_verify.show.html import report_page
from tests.support.browser import browser, visit  # noqa: F401
from tests.support.made_up_results import expected, expected_run, made_up, report_of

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
    report = expected_run(proofs=True)
    first = report.results[0]
    report.results[0] = Result(first.claim, replace(first.outcome, ratios=ratios))
    return report


@pytest.fixture(scope="module")
def html(ledger):
    return report_page(ledger)


def overflow(page):
    return page.evaluate("document.documentElement.scrollWidth - innerWidth")


def test_the_same_report_gives_the_same_page(ledger, html):
    assert report_page(ledger) == html


def open_everything(page):
    page.evaluate("document.querySelectorAll('main details').forEach(d => d.open = true)")


def test_the_first_screen_has_the_bottom_line_and_the_graph(visit, html):
    page = visit(html)
    assert "The main results are true" in page.locator(".bottom-line p").first.inner_text()
    nodes = dict(
        page.eval_on_selector_all(
            ".node", "all => all.map(n => n.innerText.split('\\n')).map(lines => lines.slice(0, 2))"
        )
    )
    assert set(nodes) == set(STATEMENTS)
    assert (nodes["Theorem 1.1"], nodes["Theorem C.1"]) == ("proved*", "not settled")
    assert (
        "Theorem 1.5: Running time is not machine-checked"
        in page.locator(".graph + p").inner_text()
    )
    assert page.locator(".node", has_text="Theorem 3.2").bounding_box()["y"] < 800
    assert page.locator(".claim[open]").count() == 0
    assert page.evaluate("document.documentElement.scrollHeight") < 7000


def test_each_count_agrees_with_the_list_beside_it(visit, html):
    page = visit(html)
    for legend, listed in zip(page.locator(".legend").all(), ("tr", ".claim"), strict=True):
        counts = [text[2:].rsplit(" ", 1) for text in legend.locator("dt").all_text_contents()]
        found = page.eval_on_selector_all(
            f"{listed}[data-conclusion]", "all => all.map(e => e.dataset.conclusion)"
        )
        assert {name: int(count) for name, count in counts} == Counter(found)


def test_one_thing_has_one_word(html):
    text = re.sub(r"(?s)<(pre|style|script).*?</\1>|<[^>]*>", "", html)
    assert not re.findall(r"(?i)\b(?:refuted|supported|inconclusive|looks right)\b", text)


def test_the_mathematics_of_a_title_and_of_a_comparison_is_typeset(visit):
    page = visit(report_page(report_of([expected("expiry-tail-bound")])))
    assert page.locator(".claim .title msup").count() == page.locator(".side msup").count() == 1
    assert "eps" not in page.locator(".comparison").text_content()


def test_every_claim_has_a_card_and_every_link_leads_somewhere(visit, html, ledger):
    page = visit(html)
    assert page.eval_on_selector_all(".claim", "all => all.map(a => a.id)") == list(CLAIMS)
    ids = page.eval_on_selector_all("[id]", "all => all.map(e => e.id)")
    assert len(ids) == len(set(ids))
    false = [result.claim.id for result in ledger.results if result.witness]
    files = {f for id in false for f in (f"witnesses/{id}.json", f"notebooks/{id}.ipynb")}
    files.add("review.md")
    links = set(page.eval_on_selector_all("a", "all => all.map(a => a.getAttribute('href'))"))
    assert files <= links <= files | {f"#{id}" for id in ids}
    found = page.eval_on_selector_all(".points a", "all => all.map(a => a.hash.slice(1))")
    assert set(false) <= set(found)
    assert page.locator("#_ratios ~ details:has(.plot)").count() == 2


def test_the_keyboard_leads_from_the_graph_to_a_definition_in_coq(visit, html):
    page = visit(html)
    steps = [
        (".node:has-text('Theorem 3.1'):not(:has-text('3.10'))", "tr:target .claims"),
        ("tr:target .claims a", "#lp-upper-bound .statement"),
        ("#lp-upper-bound .formal > summary", "#lp-upper-bound .formal pre"),
        ("#lp-upper-bound a[href='#coq:valid']", "pre :target"),
    ]
    for link, shown in steps:
        page.locator(link).first.press("Enter")
        page.locator(shown).first.wait_for(timeout=20_000)
    assert page.locator(".bar").bounding_box()["y"] == 0
    assert 40 < page.locator("pre :target").bounding_box()["y"] < 800


def test_the_filter_leaves_what_matches_and_a_link_lifts_it(visit, html, ledger):
    page = visit(html, 390)
    page.select_option("#_only", "false")
    assert page.locator(".claim:visible").count() == sum(bool(r.witness) for r in ledger.results)
    page.fill("#_filter", "proposition  B.2")
    assert page.locator(".statements tr:visible th a").all_inner_texts() == ["Proposition B.2"]
    page.fill("#_filter", "no such words")
    assert page.locator("main").inner_text().startswith("The filter leaves 0 of")
    page.click("#_contents summary")
    page.click("#_contents >> text=What rests on what")
    page.locator(".graph").wait_for(timeout=20_000)


def test_nothing_runs_off_the_side_or_into_its_neighbour(visit, html):
    page = visit(html)
    open_everything(page)
    clipped = """() => [...document.querySelectorAll(
        ".node > *, .claim > summary > *, .statements td, .scroll, .wide")]
        .filter(e => e.scrollWidth > e.clientWidth + 1 && !e.matches(".overflows[tabindex]"))
        .map(e => e.textContent.slice(0, 60))"""
    for width in (1440, 768, 680, 390):
        page.set_viewport_size({"width": width, "height": 800})
        page.evaluate("new Promise(r => requestAnimationFrame(() => requestAnimationFrame(r)))")
        page.evaluate("new Promise(requestAnimationFrame)")
        assert (overflow(page), page.evaluate(clipped)) == (0, []), width


def test_it_prints_within_the_margins(visit, html):
    page = visit(html, width=688)  # A4, less the margins
    page.emulate_media(media="print")
    assert overflow(page) <= 0
    assert page.pdf(page_ranges="1-2").startswith(b"%PDF")


def test_a_refutation_shows_its_instance_both_sides_and_the_command(visit):
    result = expected("idling-never-helps")
    card = visit(report_page(report_of([result]))).locator(".claim")
    card.locator("summary").first.click()
    assert card.locator(".instance tbody tr").count() == len(result.witness.instance)
    assert card.locator(".timeline svg").is_visible()
    sides = list(map(Fraction, card.locator(".side b").all_inner_texts()))
    assert sides == [result.witness.left, result.witness.right]
    assert (
        card.locator("pre").first.inner_text()
        == "ssx-verify replay witnesses/idling-never-helps.json"
    )


def test_claims_outside_a_paper_show_their_faults_and_what_those_cost(visit):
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
    assert page.locator(".points dt").all_inner_texts() == ["pen", "step", "wrong"]
    told = page.locator(".points dd").nth(1).inner_text()
    assert told.startswith("Claimed: Title. This is false. It breaks. Badly.")
    assert told.endswith("Fix. Mend it. So.")
    cluster = page.locator(".cluster", has_text="saved").locator(".node")
    assert [node.get_attribute("class") for node in cluster.all()] == ["node blue", "node red"]
    assert "Repaired by mended" in page.locator("#saved .cost").text_content()
    assert "not every fault in its proof" in page.locator("#exposed .cost").text_content()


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
    open_everything(page)
    assert page.locator("main script, img, math").count() == 0
    for shown in (
        ".claim .title",
        ".statement",
        ".claim td",
        ".side span",
        ".reason",
        ".points dt",
    ):
        assert page.locator(shown).first.inner_text().strip() == MARKUP
    assert overflow(page) <= 0


def test_long_numbers_and_large_instances_stay_small(visit):
    many = Instance([Option(j, 2**44, {"geometric": "1/3"}) for j in range(90)])
    results = [
        refuted("long", left=Fraction(1, 3**200), instance=many),
        refuted("longer", left=Fraction(1, 3**20_000), instance=None),
    ]
    html = report_page(report_of(results))
    assert len(html) < 50_000
    page = visit(html, width=360)
    open_everything(page)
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
    open_everything(page)
    assert page.locator(".claim > summary .badge").all_inner_texts() == ["? not settled"] * 3
    assert page.locator("#crashed .reason").inner_text() == "The check crashed. Boom\non this"
    assert "expected to be false, but this run found no" in page.locator("#missed").inner_text()
    assert page.locator("#_unexpected a").count() == 3


def test_on_one_instance_a_false_claim_that_holds_is_no_finding(visit):
    result = replace(made_up("false", "supported", expect="false"), one_instance=True)
    page = visit(report_page(report_of([result], instance=SMALL)))
    assert page.locator(".points").count() == 0
    assert page.locator(".instance tbody tr").count() == 2
    assert "expected to be false" in page.locator(".claim .note").text_content()


@pytest.mark.parametrize(("ids", "warned"), [(["top"], True), (["top", "step"], False)])
def test_a_run_says_when_it_left_out_steps_of_a_proof(ids, warned):
    results = [made_up(id, "supported", uses="step" * (id == "top")) for id in ids]
    assert ("<code>step</code> (not in this run)" in report_page(report_of(results))) == warned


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
from tests.support.made_up_results import expected, expected_run, made_up, report_of
report_page(report_of([made_up("mine", "supported")]))
print(sorted({"matplotlib", "latex2mathml", "proofs_checks.common"} & set(sys.modules)))
"""
    assert subprocess.check_output([sys.executable, "-c", program], text=True).strip() == "[]"
