"""The definitions that the theorems speak of, run in Coq, give the reference's numbers exactly."""

import random
from dataclasses import replace
from fractions import Fraction

import pytest

from proofs_checks.common import starts_under
from proofs_checks.our_attenuated_policy import half_gap_times
from proofs_checks.our_capacity_guarantees import (
    attenuated_on_scaled,
    chance_of_no_room,
    chances_of_copies,
)
from proofs_checks.section_3_4_deadlines import crowding_family
from reference import lp, optimum, policies, process
from reference.algorithm1 import algorithm1
from reference.beyond.attenuated import ATTENUATED
from reference.rounding import ALGORITHM1, ALGORITHM1_RAW, SIMALG_HALF, with_estimates
from ssx_verify.compute.summary import summary_of
from ssx_verify.model.instance import Instance, Option
from tests.support.coq import (
    assert_agreement,
    instance_term,
    listed,
    needs_coq,  # noqa: F401
    rational,
    x_term,
)
from tests.support.seeded_instances import seeded_instance

pytestmark = pytest.mark.usefixtures("needs_coq")

LAST = 4  # Coq follows every outcome of every expiry, so its runs are kept short


def three_options(seed):
    """The last is often a copy of the first, which makes ties."""
    instance = seeded_instance(seed)
    options = instance.options
    return Instance(options[:2] + options[-1:], instance.capacity)


INSTANCES = [three_options(seed) for seed in (0, 2, *range(1, 20, 2))]


def crowded_x(instance, seed, last=LAST):
    """A feasible x with a tight row, in which options compete at the same times."""
    rng = random.Random(seed)
    starts = [(j, t) for j, o in enumerate(instance.options) for t in o.start_times(last)]
    chosen = rng.sample(starts, min(6, len(starts)))
    x = {(j, t): rng.randint(1, 3) * instance.options[j].survival(t) for j, t in chosen}
    rows = [lp.usage(instance, x, j) for j in range(len(instance))]
    rows += [lp.load(instance, x, t) / instance.decision_makers for _, t in x]
    rows += [lp.weight(instance, x) / instance.capacity] if instance.capacity else []
    return {start: amount / max(rows) for start, amount in x.items()}


def test_the_instances_have_every_extension():
    options = [option for instance in INSTANCES for option in instance.options]
    assert any(o.deadline and o.deadline <= LAST for o in options)
    assert any(o.release > 1 for o in options)
    assert any(o.value_at(LAST) > o.value for o in options)
    assert any(o.value_at(LAST) < o.value for o in options)
    assert any(o.expiry.hazard and o.expiry.table for o in options)
    assert any(o.expiry.hazard and not o.expiry.table for o in options)
    assert any(o.expiry.leftover and not o.expiry.hazard for o in options)
    assert any(not o.survival(LAST) for o in options)
    assert any(i.capacity and sum(o.weight for o in i.options) > i.capacity for i in INSTANCES)
    assert any(len(set(i.options)) < len(i) for i in INSTANCES)


def points(instance, seed):
    """Points on the boundary, and points that break one constraint each."""
    best, crowded = dict(lp.lp(instance).x), crowded_x(instance, seed)
    yield from (best, crowded, {start: a * Fraction(101, 100) for start, a in crowded.items()})
    for j, option in enumerate(instance.options):
        late = min(option.deadline or 7, lp.horizon(instance) - 1)
        yield from ({(j, t): Fraction(1, 1000)} for t in {1, 2, late, late + 1})
        yield {(j, option.release): Fraction(-1, 1000)}
        yield {(j, 2): option.survival(2) + Fraction(1, 1000)}


def test_the_lp_has_the_same_horizon_rows_and_objective():
    with_deadlines = [
        Instance([replace(o, deadline=3 + j) for j, o in enumerate(i.options)], i.capacity)
        for i in INSTANCES[:3]
    ]
    questions, feasible = [], set()
    for seed, instance in enumerate(INSTANCES + with_deadlines):
        names = {"I": instance_term(instance), "last": "horizon I"}
        expected = {"last%:R": lp.horizon(instance)}
        for j, option in enumerate(instance.options):
            for t in range(1, 10):
                expected[f"reward I {j} {t}"] = option.reward(t)
                expected[f"survival (I {j}%N) {t}"] = option.survival(t)
        for k, x in enumerate(points(instance, seed)):
            names[f"x{k}"] = x_term(x)
            expected[f"(is_feasible I last x{k})%:R"] = lp.is_feasible(instance, x)
            feasible.add(lp.is_feasible(instance, x))
            if k < 2:
                expected[f"objective I last x{k}"] = policies.earned(instance, x)
                expected[f"total_weight I last x{k}"] = lp.weight(instance, x)
                expected[f"usage I last x{k} 1"] = lp.usage(instance, x, 1)
                expected[f"load I x{k} 3"] = lp.load(instance, x, 3)
        questions.append((names, expected))
    assert feasible == {True, False}
    assert_agreement(questions)


HESITANT = """
Definition hesitant (I : instance Q) : policy Q := Policy tt (fun t E L _ f =>
  let highest := ohead (rev [seq j <- options I | available I E t L j]) in
  (f (None, tt) + 2 * f (highest, tt)) / 3).
Definition by_table (I : instance Q) (table : seq (nat * seq nat * option Q * nat)) : policy Q :=
  Policy tt (fun t E L _ f =>
    let remaining := [seq j <- options I | alive E t j && ~~ used L j] in
    let room := omap (fun W => W - carried I L) (capacity I) in
    f (ohead [seq row.2 | row <- table & row.1 == (t, remaining, room)], tt)).
"""


def hesitant_value(instance):
    def rule(state):
        startable = process.available(instance, state)
        return {None: Fraction(1, 3), startable[-1]: Fraction(2, 3)} if startable else {None: 1}

    return policies.earned(instance, policies.marginals(policies.visits(instance, rule, LAST)))


def test_policies_that_choose_wait_and_randomise_have_the_same_values():
    questions = []
    for instance in INSTANCES:
        greedy = policies.earned(
            instance, starts_under(instance, policies.rule_of(instance, policies.greedy), LAST)
        )
        expected = {
            f"value I (greedy I) {LAST}": greedy,
            f"value I (hesitant I) {LAST}": hesitant_value(instance),
        }
        questions.append(({"I": instance_term(instance)}, expected))
    assert_agreement(questions, definitions=HESITANT)


def test_the_recursions_optimum_is_the_value_of_a_policy():
    """The theorems bound every policy, and the claims bound the recursion. This joins the two."""
    questions = []
    for three in INSTANCES:
        instance = Instance(three.options[:2], three.capacity)
        best = optimum.solve(instance, idle=True)
        taken = policies.visits(instance, lambda state, best=best: {best.action(state): 1})
        starts = [(state, j) for state, j in taken if j is not None]
        table = listed(
            f"({state.time}%N, {listed(map(str, state.remaining))}%N, "
            f"{'None' if state.room is None else f'Some {rational(state.room)}'}, {j}%N)"
            for state, j in starts
        )
        last = max(state.time for state, _ in starts)
        names = {"I": instance_term(instance), "P": f"by_table I {table}"}
        questions.append((names, {f"value I P {last}": best.value}))
    assert_agreement(questions, definitions=HESITANT)


def rounding_question(instance, x, rounding, rules, coin):
    run = summary_of(algorithm1(instance, x, replace(rounding, skip=True)))
    names = {"I": instance_term(instance), "x": x_term(x), "how": rules, "coin": coin}
    names["P"] = "rounding I how coin"
    expected = {f"value I P {LAST}": run.value, f"chance_free I P {LAST}": run.free(LAST)}
    for (j, t), offer in run.offers.items():
        expected |= {
            f"coin {j}%N {t}%N": run.coins[j, t],
            f"f I how coin {j}%N {t}%N": offer.f,
            f"g I how coin {j}%N {t}%N": offer.g,
            f"considered I how coin {j}%N {t}%N": run.considered[j, t],
            f"selected I P {j}%N {t}%N": run.selected[j, t],
        }
    return names, expected


@pytest.mark.parametrize(
    ("name", "rounding"),
    [("algorithm1", ALGORITHM1), ("attenuated", ATTENUATED), ("simalg", SIMALG_HALF)],
)
def test_a_rounding_has_the_same_coins_and_probabilities(name, rounding):
    rules, coin = f"{name}_rules I", f"{name}_coin I {LAST} x"
    assert_agreement(
        [
            rounding_question(instance, crowded_x(instance, seed), rounding, rules, coin)
            for seed, instance in enumerate(INSTANCES)
        ]
    )


def test_the_repairs_and_the_gap_speak_of_the_ledgers_policies_and_instances():
    eps, gamma, questions = Fraction(1, 10), Fraction(13, 20), []
    modified = with_estimates(eps, lambda o: o.f * (1 + eps if o.option == o.time else 1 - eps))
    estimate = f"(fun (j t : nat) f => f * (1 + (if j == t then 1 else -1) * {rational(eps)}))"
    for seed, instance in enumerate(INSTANCES):
        x = crowded_x(instance, seed)
        if instance.capacity is None and seed < 4:
            coin = f"estimated_coin I {LAST} x {rational(eps)} {estimate}"
            questions.append(rounding_question(instance, x, modified, "algorithm1_rules I", coin))
        elif instance.capacity is not None:
            names = {"I": instance_term(instance), "x": x_term(x), "gamma": rational(gamma)}
            scaled = attenuated_on_scaled(instance, x, gamma)
            expected = {f"value I (scaled_policy I {LAST} gamma x) {LAST}": scaled.value}
            for j in range(len(instance)):
                no_room = chance_of_no_room(instance, chances_of_copies(x, gamma), j)
                expected[f"no_room I {LAST} gamma x {j}%N"] = no_room
            questions.append((names, expected))
    for size in (1, 2, 5):
        gap = Instance([Option(1, *times) for times in half_gap_times(size)])
        expected = {"(horizon I)%:R": lp.horizon(gap)}
        for j, option in enumerate(gap.options):
            for t in range(7):
                expected[f"survival (I {j}%N) {t}"] = option.survival(t)
                expected[f"service_tail I {j} {t}"] = option.service.tail(t)
        questions.append(({"I": f"half_gap Q {size}"}, expected))
    assert_agreement(questions, "EstimatesStatements CapacityStatements ImprovementStatements")


TEAM_GREEDY = """
Definition team_greedy (I : instance Q) : team_policy Q := TeamPolicy tt (fun t E J _ f =>
  f (head (n I) [seq j <- highest_reward I t | available I E t (map fst J) j], tt)).
"""


def test_several_decision_makers_have_the_same_values_and_rows():
    questions, told_apart = [], False
    for seed, alone in enumerate(INSTANCES[:8]):
        size = 3 if seed == 0 else 2
        team = Instance(alone.options, alone.capacity, decision_makers=size)
        greedy = policies.earned(
            team, starts_under(team, policies.rule_of(team, policies.greedy), LAST)
        )
        names = {"I": instance_term(team)}
        expected = {f"team_value I {size} (team_greedy I) {LAST}": greedy}
        first = {(j, o.release): o.survival(o.release) for j, o in enumerate(team.options)}
        all_at_once = {start: amount for start, amount in first.items() if amount}
        for k, x in enumerate([dict(lp.lp(team).x), all_at_once]):
            names[f"x{k}"] = x_term(x)
            expected[f"(team_feasible I {size} (horizon I) x{k})%:R"] = lp.is_feasible(team, x)
            told_apart |= lp.is_feasible(team, x) != lp.is_feasible(alone, x)
        questions.append((names, expected))
    assert told_apart
    assert_agreement(questions, "Team", TEAM_GREEDY)


def test_the_attenuated_policy_of_a_team_has_the_same_coins_and_value():
    questions, last = [], 2
    for seed, alone in enumerate(INSTANCES[:6]):
        team = Instance(alone.options, decision_makers=2)
        x = crowded_x(team, seed, last)
        run = summary_of(algorithm1(team, x, ATTENUATED))
        names = {"I": instance_term(team), "x": x_term(x), "coin": f"team_coin I 2 {last} x"}
        expected = {f"after_offers I 2 {last} x (earned I)": run.value}
        for (j, t), offer in run.offers.items():
            expected[f"coin {j}%N {t}%N"] = run.coins[j, t]
            expected[f"team_g I 2 {last} coin {j}%N {t}%N"] = offer.g
        questions.append((names, expected))
    assert_agreement(questions, "ImprovementStatements")


def test_the_family_against_theorem_3_9_is_the_ledgers():
    questions = []
    for rounds in (1, 2):
        instance, x = crowding_family(rounds, Fraction(1, 8), Fraction(1, 10**6))
        family = f"{rational(Fraction(1, 8))} {rational(Fraction(1, 10**6))} {rounds}"
        run = summary_of(algorithm1(instance, x, ALGORITHM1_RAW))
        expected = {
            "(horizon I)%:R": lp.horizon(instance),
            "objective I (horizon I) x": lp.lp(instance).value,
            "value I (algorithm1_by_value I x) (horizon I)": run.value,
        }
        questions.append(({"I": f"crowding {family}", "x": f"crowding_x {family}"}, expected))
    assert_agreement(questions, "DeadlineStatements")
