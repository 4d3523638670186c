"""What the search does beyond small instances, and what it says of that."""

import gc
import json
from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import permutations

import pytest

import ssx_verify as ssx
from proofs_checks.ledger import CLAIMS
from ssx_verify.claims import Steer
from ssx_verify.cli import main
from ssx_verify.finding import stages
from ssx_verify.finding.stages import budget_of
from ssx_verify.finding.trends import SlackBySize
from ssx_verify.judge import verdicts


def check(function, family=None, effort="quick", **keywords):
    return ssx.check(ssx.claim("mine", family)(function), effort=effort, fresh=True, **keywords)


def greedy_gets_a_twentieth(instance):
    yield ssx.at_least(ssx.value(instance, "greedy"), ssx.optimum(instance) / 20)


def test_a_bound_that_needs_many_options_is_refuted_by_the_fewest():
    # Greedy earns the best value, so it takes 21 options to leave it under a twentieth.
    result = check(greedy_gets_a_twentieth, effort="standard")
    assert len(result.witness.instance) == 21
    assert result.outcome.confirmed_by == ["the recursion with identical options counted"]
    assert "confirmed by the recursion with" in repr(result)


def test_a_search_that_was_misled_for_a_moment_still_spends_its_budget(monkeypatch):
    climbers, run = [], stages.Climber.run

    def run_and_forget(climber, is_over):
        run(climber, is_over)
        climber.kept.clear()  # so the closest case no longer has the fewest options
        climbers.append(climber)

    def loosens(instance):
        yield ssx.at_least(len(instance) + 1, 1)

    monkeypatch.setattr(stages.Climber, "run", run_and_forget)
    assert check(loosens).verdict == "supported"
    assert climbers[0].spent > stages.EFFORTS["quick"].climbing_work


def test_search_options_and_search_service_bound_the_search():
    met = []

    def noting(instance):
        met.append((len(instance), instance.longest_service))
        yield from greedy_gets_a_twentieth(instance)

    assert check(noting, ssx.Family(search_options=6, search_service=5)).verdict == "supported"
    assert [max(sizes) for sizes in zip(*met, strict=True)] == [6, 5]


def test_supported_says_first_that_the_slack_was_still_falling():
    outcome = check(lambda instance: [ssx.at_most(len(instance), len(instance) + 1)]).outcome
    assert outcome.verdict == "supported"
    by_options = outcome.trends[0]
    assert by_options.points == [(n, 1 / (n + 1)) for n, _ in by_options.points]
    assert by_options.falling_at > 30
    assert outcome.reach.startswith(
        f"The slack was still falling at {by_options.falling_at} options"
    )


def test_a_slack_that_has_levelled_off_is_not_falling():
    by_size = SlackBySize()
    for n in [*range(1, 33)] * 20:
        by_size.note(ssx.Instance([ssx.Option(1, 1, 2)] * n), Fraction(1, 1 + min(n, 8)))
    by_options = by_size.trends()[0]
    assert by_options.points == [
        (1, 1 / 2),
        (2, 1 / 3),
        (4, 1 / 5),
        (8, 1 / 9),
        (16, 1 / 9),
        (32, 1 / 9),
    ]
    assert by_options.falling_at is None


def test_a_huge_spread_is_rounded_in_words():
    by_size = SlackBySize()
    by_size.note(ssx.Instance(ssx.Option(v, 1, 2) for v in (1, 364 * 10**15 + 2)), Fraction(1))
    spread = by_size.trends()[-1]
    assert spread.words(spread.points[-1][0]) == "value ratios or odds of 3.6e+17 to 1"


def test_a_claim_whose_own_code_is_exponential_does_not_run_away():
    def by_brute_force(instance):
        orders = sum(1 for _ in permutations(instance.options))
        yield ssx.at_most(orders, orders + 1)  # which draws the search toward more options

    outcome = check(by_brute_force).outcome
    assert outcome.verdict == "supported"
    assert 5 <= outcome.trends[0].points[-1][0] <= 9


def test_own_code_is_charged_where_its_work_does_not_follow_the_size():
    loops = 0

    def costly_on_lopsided_values(instance):
        nonlocal loops
        values = [option.value for option in instance.options]
        spread = min(int(max(values) / min(values)), 5_000)
        for _ in range(spread):
            loops += 1
        yield ssx.at_most(spread, spread + 1)  # which draws the search toward that work

    assert check(costly_on_lopsided_values).outcome.verdict == "supported"
    budget = budget_of(ssx.claim("mine")(costly_on_lopsided_values), "quick", blind=False)
    assert loops < 3 * (2 * budget.small_work + budget.climbing_work)


def test_progress_rises_within_a_claim():
    shares = []
    claim = ssx.claim("mine")(lambda instance: [ssx.at_least(ssx.optimum(instance), 0)])
    verdicts.search(claim, "quick", 0, True, progress=lambda share, text: shares.append(share))
    assert shares == sorted(shares)
    assert shares[0] < 0.1 < 0.5 < shares[-1] <= 1


def test_blind_gives_no_hint_and_no_larger_budget():
    false, holds = CLAIMS["idling-never-helps"], CLAIMS["lp-upper-bound"]
    assert budget_of(false, "standard", blind=True) == budget_of(holds, "standard", blind=False)

    def flat(instance, steer):
        yield ssx.at_least(1, 0)
        yield from [Steer(Fraction(1, len(instance)))] * steer

    hinted, plain = (check(lambda i, s=steer: flat(i, s), blind=True) for steer in (True, False))
    assert hinted.instances == plain.instances != check(lambda i: flat(i, True)).instances


def test_blind_is_a_flag_and_the_trend_is_in_the_report(tmp_path, capsys):
    flags = ["--blind", "--effort", "quick", "--jobs", "1", "--json", "--out", str(tmp_path)]
    assert main(["check", "greedy-truncation", "lp-upper-bound", *flags]) == 0
    report = json.loads(capsys.readouterr().out)
    refuted, supported = report["claims"]
    assert (report["blind"], report["fresh"]) == (True, True)
    assert "stored" not in {evidence["kind"] for evidence in refuted["evidence"]}
    assert [trend["measure"] for trend in supported["trends"]] == ["options", "time", "spread"]
    assert supported["reach"] in (tmp_path / "report.html").read_text("utf-8")


def test_a_claim_and_its_witness_get_a_sparse_x():
    result = check(lambda instance, x: [ssx.at_least(x[0, 2], 1)], ssx.Family(x="feasible"))
    assert result.witness.x[0, 2] == 0


def greedy_is_optimal(instance):
    yield ssx.equal(ssx.value(instance, "greedy"), ssx.optimum(instance))


def test_where_is_a_premise_for_the_search_for_replay_and_for_a_given_instance():
    def distinct(instance):
        return len({option.value for option in instance.options}) == len(instance)

    free, held = (check(greedy_is_optimal, ssx.Family(where=w)) for w in (None, distinct))
    assert not distinct(free.witness.instance)
    assert distinct(held.witness.instance)
    for result in (
        ssx.replay(free.witness, held.claim),
        ssx.check(held.claim, instance=free.witness.instance),
    ):
        assert result.verdict == "inconclusive"
        assert "`where`" in result.outcome.reason


def test_the_witness_is_what_make_returns():
    def sevenfold(instance):
        return ssx.Instance(replace(o, value=7 * o.value) for o in instance.options)

    result = check(greedy_is_optimal, ssx.Family(make=sevenfold))
    assert [option.value for option in result.witness.instance.options] == [7, 7]
    assert ssx.replay(result.witness, result.claim).verdict == "refuted"
    assert ssx.check(result.claim, instance=result.witness.instance).verdict == "inconclusive"


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"where": 3}, "where must be a function"),
        ({"where": len, "instance": False}, "`where` needs an instance"),
        ({"complete": True}, "`complete` needs instance=False"),
        ({"make": lambda instance: None}, r"test_growing.py:\d+: <lambda>: `make` must return"),
        ({"where": lambda instance: None}, r"test_growing.py:\d+: <lambda>: .*True or False"),
    ],
)
def test_a_bad_family_is_one_message(fields, message):
    with pytest.raises(ssx.InputError, match=message):
        check(greedy_is_optimal, ssx.Family(**fields))


def test_make_is_handed_only_instances_of_its_family():
    def common_deadline(instance):
        assert len(instance) in (2, 3)
        last = max(option.deadline for option in instance.options)
        return ssx.Instance(replace(option, deadline=last) for option in instance.options)

    family = ssx.Family(options=(2, 3), deadlines=True, make=common_deadline)
    claim = ssx.claim("mine", family)(lambda instance: [ssx.at_least(len(instance), 0)])
    assert ssx.check(claim, effort="quick").verdict == "supported"


def test_when_make_fails_its_instance_is_shown():
    result = check(greedy_is_optimal, ssx.Family(options=1, make=lambda i: i.options[1]))
    assert result.verdict == "inconclusive"
    assert "IndexError" in result.outcome.reason
    assert "on Instance([" in result.outcome.reason


@cache
def slow_sum(count):
    return sum(k for k in range(300 * count))


def test_a_report_ignores_garbage_collection_and_warm_caches():
    def wasteful(instance):
        lists = [[k] for k in range(200)]
        yield ssx.at_least(slow_sum(len(instance)) + len(lists), 1)

    family, usual = ssx.Family(options=(2, 7)), gc.get_threshold()
    first = check(wasteful, family).outcome
    gc.set_threshold(20)
    try:
        assert check(wasteful, family).outcome.evidence == first.evidence
    finally:
        gc.set_threshold(*usual)
