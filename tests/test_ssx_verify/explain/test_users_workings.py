"""The working of users' claims, whatever they are made of."""

import json
import re
from fractions import Fraction as F

import pytest
import sympy
from hypothesis import given

import ssx_verify as ssx
from ssx_verify.explain import chances, stories
from ssx_verify.explain.recording import Recorder
from ssx_verify.judge.checking import check_all
from ssx_verify.judge.selection import select
from ssx_verify.model.context import current
from tests.support.browser import browser, visit  # noqa: F401
from tests.support.instances import examples, instances
from tests.support.tex import compiled
from tests.support.workings import all_code, check_the_sums, sides_by_the_cells, step, tables

INSTANCE = ssx.Instance(
    [ssx.Option(2, {1: "1/2", 2: "1/2"}, "never"), ssx.Option(1, 1, {2: "1/2", 4: "1/2"})]
)
X = {(0, 1): F(1, 2), (1, 1): F(1, 4), (1, 2): F(1, 4)}
BOLD = ssx.Rounding(lambda offer: F(3, 5) * offer.x / (offer.survival * offer.f), reconsider=True)
BY_TIME = ssx.Rounding(lambda offer: F(1, 1 + offer.time), order=lambda instance, j, t: j)


def last_first(instance, time, available, history):
    return {max(available): F(1, 3), ssx.STOP: F(2, 3)} if history else max(available)


def refute(number, instance=INSTANCE):
    """The result of claiming that this number is negative."""

    @ssx.claim("negative")
    def negative(instance):
        yield ssx.at_most(number(instance), -1)

    result = ssx.check(negative, instance=instance)
    assert result.verdict == "refuted", result
    return result


def on_x(instance):
    return ssx.run(instance, "algorithm1", x=X)


# Each with a piece of its working.
NUMBERS = {
    "The value of greedy = 5/2": lambda i: ssx.value(i, "greedy"),
    "the policy last_first": lambda i: ssx.value(i, last_first),
    "heads is 3/5": lambda i: ssx.value(i, BOLD, x=X),
    "the highest score": lambda i: ssx.value(i, BY_TIME, x=X),
    "x / (2 ": lambda i: ssx.attenuated(i),
    "each gets a price": lambda i: ssx.value(i, "priced", x=X),
    "The value of Safe": lambda i: ssx.value(i, "safe", x=X),
    "(run 2)": lambda i: ssx.algorithm1(i, X) + ssx.algorithm1(i),
    "The optimum with waiting = 3": lambda i: ssx.optimal_policy(i, idle=True).value,
    "the optimal policy": lambda i: ssx.run(i, ssx.optimal_policy(i)).value,
    "The dual solution": lambda i: ssx.lp(i).value,
    "further row 1": lambda i: ssx.lp(i, rows=[({(1, 1): 1, (1, 2): 1}, F(1, 4))]).value,
    "Each row is one future": lambda i: ssx.value(i, "clairvoyant"),
    "E[the total pay | the DM is free": lambda i: on_x(i).mean(
        lambda path: path.earned, given=lambda path: path.free(2)
    ),
    "Pr(`path.earned >= 2`)": lambda i: on_x(i).probability(lambda p: p.earned >= 2),
    "Pr(no DM is free at time 2 or option 2 has expired by time 3)": lambda i: on_x(i).probability(
        lambda path: not (path.free(2) and path.alive(1, 3))
    ),
    "The f of option 2 at time 2": lambda i: on_x(i).offers[1, 2].f,
    "The g of option 2 at time 1 = 3/4": lambda i: on_x(i).offers[1, 1].g,
    "The coin of option 1 at time 1 = 1/4": lambda i: on_x(i).coins[0, 1],
    "(a) / (4*log(2))": lambda i: ssx.optimum(i) / (4 * sympy.log(2)),
    "|1 - (a)|^2": lambda i: abs(1 - ssx.optimum(i)) ** 2 * (1 - ssx.exp(-2)),
    "Instance 2": lambda i: ssx.optimum(i) - ssx.optimum(ssx.Instance(i.options, capacity=1)),
}


@pytest.mark.parametrize("expected", NUMBERS)
def test_each_kind_of_number_is_explained_and_computed_again(expected):
    result = refute(NUMBERS[expected])
    assert expected in " ".join(repr(result.working).split())
    check_the_sums(result.working)
    assert not re.search(
        "result.witness|copied in|as the claim gives it\n", all_code(result.working)
    )
    assert ssx.equal(sides_by_the_cells(result)[0], result.witness.left)


def test_a_question_keeps_the_loop_variable_that_it_was_asked_with():
    def number(instance):
        run, chances = on_x(instance), []
        for time in (2, 5):
            chances.append(run.probability(lambda path: path.free(time)))  # noqa: B023
        return chances[0]

    assert step(refute(number).working, "(a)").title == "(a) Pr(the DM is free at time 2) = 7/8"


def test_arithmetic_that_cannot_be_followed_is_said_to_be_so():
    working = refute(lambda i: F(str(ssx.optimum(i)))).working
    assert working.conclusion[0] == "The claim computes (a), and goes on in code of its own."


def test_a_long_formula_and_many_quantities_stay_short():
    def number(instance):
        run = on_x(instance)
        return sum(run.probability(lambda path, t=t: path.free(t)) for t in range(1, 2000))

    result = refute(number)
    assert "by a long calculation from (a)" in result.working.conclusion[0]
    assert len(repr(result.working).splitlines()) < 150
    assert sides_by_the_cells(result)[0] == 1999 - F(1, 8)


def test_a_large_optimum_is_summarised():
    many = ssx.Instance([ssx.Option(j, 1, {2: "1/2", 3: "1/4", 9: "1/4"}) for j in range(1, 7)])
    text = repr(refute(ssx.optimum, many).working)
    assert "too many to list" in " ".join(text.split())
    assert len(text.splitlines()) < 150


def test_a_fault_in_the_working_changes_no_verdict(monkeypatch):
    honest = stories.probability_table
    monkeypatch.setattr(stories, "probability_table", lambda *a: (honest(*a)[0], F(0)))
    result = refute(lambda i: on_x(i).probability(lambda path: path.free(2)))
    assert not result.working.steps
    assert "a step comes to 0, and not to" in result.working.conclusion[0]
    assert type(result.witness.left) is F


def test_no_working_is_recorded_until_the_last_call():
    heard = []
    refute(lambda i: heard.append(isinstance(current().listener, Recorder)) or ssx.optimum(i))
    assert heard == [False] * (len(heard) - 1) + [True]


@examples(25)
@given(instances(3))
def test_merged_paths_agree_with_the_tree(instance):
    run = ssx.run(instance, "attenuated")
    for question in (lambda p: p.earned, lambda p: p.free(2) and p.alive(0, 3), chances._pay):
        told = stories.stories(run.paths, question)
        assert sum(story.chance for story in told) == 1
        for answer in {story.outcome for story in told}:
            merged = sum(story.chance for story in told if story.outcome == answer)
            assert merged == run.probability(lambda path, a=answer, q=question: q(path) == a)


THEIRS = """
import ssx_verify as ssx

@ssx.claim("rarely-earns", over=ssx.Family(options=2, x="feasible"))
def _(instance, x):
    run = ssx.run(instance, "algorithm1", x=x)
    yield ssx.at_most(run.probability(lambda path: path.earned > 0), 0)
"""


def test_workers_send_back_the_same_working(tmp_path):
    (tmp_path / "theirs.py").write_text(THEIRS)
    claims, files, _, _ = select([str(tmp_path / "theirs.py"), "selection-given-alive"])
    here, there = (check_all(claims, files=files, effort="quick", jobs=jobs) for jobs in (1, 2))
    assert "Pr(`path.earned > 0`)" in repr(there.results[0].working)
    assert [r.working for r in here.results] == [r.working for r in there.results]


NAME = "<b>$a$|*x*](y)"
NAMED = ssx.Instance([ssx.Option(2, {1: "1/2", 2: "1/2"}, 3, name=NAME), ssx.Option(1, 1, 4)])


@pytest.fixture(scope="module")
def named():
    return refute(lambda i: ssx.optimum(i) + ssx.algorithm1(i), NAMED)


def test_names_stay_whole_in_json(named):
    assert NAME in json.dumps(named.working.document())
    assert any(NAME in row for table in tables(named.working.given) for row in table.rows)


def test_names_stay_text_in_latex(named, tmp_path):
    assert "$a$" not in named.latex()
    compiled(named.latex(), tmp_path)


@pytest.mark.parametrize("width", [360, 1280])
def test_a_picture_keeps_its_text_in_its_boxes(named, visit, width):  # noqa: F811
    page = visit(f'<meta charset="utf-8">{named._repr_html_()}', width)
    assert page.locator("b").count() == 0
    assert f"select option {NAME}" in page.locator("svg").text_content()
    assert "$a$" not in named._repr_html_()
    spilt = page.evaluate(
        """[...document.querySelectorAll('svg rect')].filter(box => {
            const edge = box.getBBox().x + box.getBBox().width;
            let line = box.nextElementSibling;
            for (; line?.tagName == 'text'; line = line.nextElementSibling)
                if (line.getBBox().x + line.getBBox().width > edge) return true;
        }).length"""
    )
    assert spilt == 0
    assert page.evaluate("document.querySelector('.ssx-working').scrollWidth") <= width


def test_the_x_that_a_policy_rounds_is_shown_to_be_feasible_and_whether_it_is_optimal():
    # Both options can be served for sure, the second first, so the LP is 2 + 1.
    assert step(refute(ssx.algorithm1).working, "x is feasible, and optimal: LP = 3")
    chosen = step(refute(lambda i: ssx.algorithm1(i, X)).working, "x is feasible")
    assert [row[2].rpartition("= ")[2] for row in next(tables(chosen.blocks)).rows] == [
        "1/2",  # option 1
        "3/4",  # option 2: 1/4 + (1/4) / (1/2)
        "3/4",  # time 1
        "1/2",  # time 2: option 1 is still in service half of the time
    ]
    assert chosen.blocks[-1] == "It is not optimal: it earns 3/2, and the LP 3."
