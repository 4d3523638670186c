import ast
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from markdown_it import MarkdownIt

from proofs_checks.ledger import CLAIMS
from ssx_verify.show.cells import literal, quoted
from ssx_verify.show.prose import fenced, first_sentence, ledger_html, ledger_markdown, mathml

FEW = settings(derandomize=True, database=None, deadline=None, max_examples=100)
AWKWARD = st.text("'\"\\\n\r\t`$<>[]()*#! a\0\u2028é", max_size=30) | st.text(max_size=10)


@pytest.mark.parametrize(
    ("text", "first"),
    [
        ("One. Two.", "One."),
        ("Eq. (1) fails. So does the rest.", "Eq. (1) fails."),
        ("Theorem 3.2 gives 0.316. It is tight.", "Theorem 3.2 gives 0.316."),
        ("With i.i.d. $S$ it fails. $T$ is short.", "With i.i.d. $S$ it fails."),
        ("It is $n! + 1$ at most. More.", "It is $n! + 1$ at most."),
        ("No full stop", "No full stop"),
    ],
)
def test_first_sentence(text, first):
    assert first_sentence(text) == first


def test_only_ids_in_the_run_are_linked():
    assert ledger_html("`here` < `absent`", {"here"}) == (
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
            assert not set("\\$`") & set(ledger_html(text)), claim.id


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
