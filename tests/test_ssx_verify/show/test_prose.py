import ast
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from markdown_it import MarkdownIt

from proofs_checks.ledger import CLAIMS
from ssx_verify.show.cells import literal, quoted
from ssx_verify.show.prose import (
    fenced,
    ledger_html,
    ledger_markdown,
    linked,
    mathml,
    with_formulas,
)

FEW = settings(derandomize=True, database=None, deadline=None, max_examples=100)
AWKWARD = st.text("'\"\\\n\r\t`$<>[]()*#! a\0\u2028é", max_size=30) | st.text(max_size=10)


@pytest.mark.parametrize(
    ("text", "marked"),
    [
        ("x[i, tau]/2", r"$x_{i, \tau }$/2"),
        ("eps^(t-1) of a policy's value", r"$\epsilon ^{t-1}$ of a policy's value"),
        ("Pr(a selection after T), i.e. f_(j,t)", "Pr(a selection after $T$), i.e. $f_{j,t}$"),
        ("1/2*exp(-1)", "1/2 $e^{-1}$"),
    ],
)
def test_a_programs_notation_is_typeset(text, marked):
    assert with_formulas(text) == marked


def test_a_statements_name_is_a_link_only_if_it_is_whole():
    anchors = {"Lemma 1.1": "a", "Lemma 1.2": "b"}
    assert linked("Lemmas 1.1 and 1.2 <, Lemma 1.10, Lemma 1.1.", anchors) == (
        'Lemmas <a href="#a">1.1</a> and <a href="#b">1.2</a> &lt;, Lemma 1.10, '
        '<a href="#a">Lemma 1.1</a>.'
    )


def test_only_ids_in_the_run_are_linked():
    assert ledger_html("`here` < `absent`", {}, {"here": 1}) == (
        '<a href="#here"><code>here</code></a> &lt; <code>absent</code>'
    )


def test_text_within_a_formula_is_escaped():
    tree = ElementTree.fromstring(mathml(r"a < \text{<b>&}"))
    assert [(e.tag, e.text) for e in tree] == [("mi", "a"), ("mo", "<"), ("mtext", "<b>&")]


def test_a_long_formula_can_break_and_loses_nothing():
    pieces = mathml(" + ".join("abcdefghijklmnop")).split("<wbr>")
    assert len(pieces) > 2
    text = "".join(t for piece in pieces for t in ElementTree.fromstring(piece).itertext())
    assert text == "+".join("abcdefghijklmnop")


def test_every_formula_of_the_ledger_is_typeset():
    for claim in CLAIMS.values():
        for text in (claim.marked_title, claim.statement, *claim.sections.values()):
            assert not set("\\$`") & set(ledger_html(text, {}, {})), claim.id


def test_markdown_escapes_words_and_leaves_formulas():
    assert ledger_markdown("a_b * $x_1 <y$ `id`") == r"a\_b \* $x_1 < y$ `id`"


@FEW
@given(AWKWARD)
def test_fenced_text_is_one_block_of_code(text):
    assert [token.type for token in MarkdownIt().parse(fenced(text))] == ["fence"]


@FEW
@given(AWKWARD)
def test_a_quoted_file_reads_back(text):
    assert ast.literal_eval(quoted(text + "\n")) == text + "\n"


@FEW
@given(st.recursive(AWKWARD | st.integers(), lambda s: st.lists(s) | st.dictionaries(AWKWARD, s)))
def test_a_literal_reads_back(document):
    assert ast.literal_eval(literal(document)) == document
