from fractions import Fraction
from itertools import count
from random import Random

import pytest

import ssx_verify as ssx
from proofs_checks.ledger import CLAIMS
from ssx_verify.claims import Excuse
from ssx_verify.claims.results import Outcome, Result
from ssx_verify.files.witnesses import stored_witness
from ssx_verify.judge.checking import check_all
from ssx_verify.judge.standing import standings
from ssx_verify.model.context import current

TINY = ssx.Family(options=(1, 2), search_service=2)


def quick(function, family=TINY, **keywords):
    return ssx.check(ssx.claim("mine", family)(function), effort="quick", **keywords)


def test_greedy_is_refuted_on_the_smallest_instance():
    def greedy_is_optimal(instance):
        yield ssx.equal(ssx.value(instance, ssx.greedy), ssx.optimum(instance))

    result = quick(greedy_is_optimal, ssx.Family(options=(2, 6), deadlines="some", releases=True))
    assert (result.verdict, result.as_expected, len(result.witness.instance)) == (
        "refuted",
        False,
        2,
    )
    assert "refuted" in result._repr_html_()


def test_a_rare_violation_is_found_and_shrunk_to_its_edge():
    def values_are_small(instance):
        yield ssx.at_most(max(option.value for option in instance.options), 16)

    result = quick(values_are_small, ssx.Family())
    assert result.witness.instance.options in [(ssx.Option(17, 1, e),) for e in (2, "never")]


def test_a_crash_while_shrinking_does_not_lose_the_refutation():
    failed = []

    def fragile(instance):
        assert not failed or instance in failed
        if instance.options[0].value > 1:
            failed.append(instance)
        yield ssx.at_most(instance.options[0].value, 1)

    assert quick(fragile).verdict == "refuted"


def test_parameters_with_equal_hashes_are_both_judged():
    family = ssx.Family(instance=False, parameters={"k": [-1, -2]}, complete=True)
    assert quick(lambda k: [ssx.at_least(k, -1)], family).verdict == "refuted"


def test_a_seed_repeats_and_another_differs():
    first, again, other = (ssx.check("greedy-iid-half", effort="quick", seed=s) for s in (1, 1, 2))
    assert first.outcome == again.outcome != other.outcome
    assert [e.kind for e in first.outcome.evidence] == ["hypothesis", "grid", "known", "climb"]
    assert first.instances >= 100


def test_vacuous_instances_are_not_counted():
    only = ssx.Instance([ssx.Option(1, 1, 2)])

    def hardly_ever(instance):
        if instance == only:
            yield ssx.at_least(1, 0)

    assert quick(hardly_ever).instances == 1
    never = quick(lambda instance: [])
    assert never.verdict == "inconclusive"
    assert "test_verdicts.py:" in never.outcome.reason


def test_only_the_reference_can_refute():
    def false_by_a_wrong_engine(instance):
        yield ssx.equal(int(current().backend == "engines"), 0)

    result = quick(false_by_a_wrong_engine)
    assert (result.verdict, result.outcome.trouble) == ("inconclusive", "crash")


def test_a_claim_that_is_not_deterministic_refutes_nothing():
    calls = count()
    with pytest.raises(ssx.InputError, match=r"test_verdicts.py:\d+: mine answers differently"):
        quick(lambda instance: [ssx.at_least(next(calls), 1)])
    with pytest.raises(ssx.InputError, match="answers differently"):  # though it never fails
        quick(lambda instance: [ssx.at_least(next(calls), 1)])
    coin = Random(0)
    with pytest.raises(ssx.InputError, match="answers differently"):  # though it mostly fails
        quick(lambda instance: [ssx.at_least(int(coin.random() < 0.2), 1)])


def test_a_random_policy_refutes_nothing():
    coin = Random(0)

    def uniform_gets_half(instance):
        def uniform(instance, time, available):
            return coin.choice(available)

        yield ssx.at_least(ssx.value(instance, uniform), ssx.optimum(instance) / 2)

    with pytest.raises(ssx.InputError, match="uniform: it answers differently"):
        quick(uniform_gets_half, ssx.Family(2))


def test_a_users_claim_meets_the_known_hard_instances():
    known = stored_witness(CLAIMS["idling-never-helps"]).case.instance

    def fails_there_alone(instance):
        yield ssx.equal(int(instance == known), 0)

    assert quick(fails_there_alone, ssx.Family(), fresh=True).verdict == "supported"
    result = quick(fails_there_alone, ssx.Family())
    assert result.witness.instance == known
    assert ssx.replay(result.witness, result.claim).verdict == "refuted"


def test_a_violation_with_an_excuse_still_refutes():
    assert quick(lambda instance: [ssx.equal(0, 1), Excuse("always")]).verdict == "refuted"


def test_a_fault_that_needs_a_sure_expiry_refutes_a_strict_claim():
    def survives(instance):
        yield ssx.at_least(int(instance.options[0].survival(30) > 0), 1)

    assert quick(survives, ssx.Family(1, strict=True)).verdict == "refuted"


def test_only_a_complete_check_is_a_proof():
    def square(k):
        yield ssx.at_least(k * k, k)

    def verdict(values, complete):
        family = ssx.Family(instance=False, parameters={"k": values}, complete=complete)
        return quick(square, family).verdict

    assert verdict(range(9), True) == "proved"
    assert verdict(range(9), False) == verdict(range(5000), True) == "supported"
    assert verdict([1, 0.5], True) == "refuted"


def test_a_limit_is_reported_as_such():
    huge = ssx.Instance(ssx.Option(k, 1, {2: "1/2", 99: "1/2"}) for k in range(60))
    outcome = ssx.check("lp-upper-bound", instance=huge).outcome
    assert (outcome.verdict, outcome.trouble) == ("inconclusive", "limit")


def test_a_claim_is_not_judged_outside_its_premises():
    mixed = ssx.Instance([ssx.Option(2, 9, 3), *[ssx.Option(1, 1, 9)] * 5])
    result = ssx.check("greedy-iid-half", instance=mixed)
    assert (result.verdict, result.as_expected) == ("inconclusive", True)
    assert "i.i.d." in result.outcome.reason


@pytest.mark.parametrize("seed", [1, 2])
@pytest.mark.parametrize(
    "id", ["selection-given-alive", "key-lemma-last-display", "greedy-truncation"]
)
def test_a_fresh_search_finds_small_witnesses(id, seed):
    result = ssx.check(id, seed=seed, fresh=True)
    assert result.verdict == "refuted"
    assert "stored" not in {evidence.kind for evidence in result.outcome.evidence}
    assert len(result.witness.instance) <= 3


def test_results_do_not_depend_on_jobs_or_on_company():
    claims = [CLAIMS[id] for id in ("greedy-iid-half", "free-half-the-time", "greedy-truncation")]
    alone = [ssx.check(claim, effort="quick").outcome for claim in claims]
    assert [r.outcome for r in check_all(claims, effort="quick", jobs=2).results] == alone


def standing_of(id, verdicts):
    return standings([Result(CLAIMS[i], Outcome(v)) for i, v in verdicts.items()])[id]


def test_a_theorem_inherits_the_faults_of_its_steps():
    run = {
        "algorithm1-guarantee": "supported",
        "key-lemma": "supported",
        "considered-independent": "refuted",
    }
    assert standing_of("algorithm1-guarantee", run).key == "unrepaired"
    run["key-lemma-repaired"] = "supported"
    assert standing_of("algorithm1-guarantee", run)[:3] == (
        "repaired",
        ("considered-independent",),
        ("key-lemma-repaired",),
    )
    assert standing_of("key-lemma", run).faults == ("considered-independent",)
    assert standing_of("key-lemma", {"key-lemma": "refuted"}).key == "false"


def test_a_replay_checks_that_x_is_optimal():
    option = {"value": 1, "service": 1, "expiry": 2}
    witness = {"claim": "key-lemma-last-display", "instance": {"options": [option]}}
    result = ssx.replay(witness | {"x": [{"option": 0, "time": 1, "x": Fraction(1, 2)}]})
    assert (result.verdict, result.outcome.reason) == (
        "inconclusive",
        "x is not optimal for the LP",
    )
