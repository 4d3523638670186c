"""The recursion, the hybrids, the heuristics and the examples, run in Coq, are the ledger's."""

from fractions import Fraction

import pytest

import ssx_verify as ssx
from proofs_checks import examples
from proofs_checks.common import best_until, starts_under
from proofs_checks.ledger import CLAIMS
from proofs_checks.section_4_greedy import boosted
from reference import coupling, optimum, policies
from reference.algorithm1 import algorithm1
from reference.rounding import CONSET
from ssx_verify.compute.summary import summary_of
from ssx_verify.files.witnesses import stored_witness
from tests.support.coq import (
    assert_agreement,
    instance_term,
    needs_coq,  # noqa: F401
    rational,
    x_term,
)
from tests.support.seeded_instances import seeded_instance

pytestmark = pytest.mark.usefixtures("needs_coq")

LAST = 4  # Coq follows every outcome of every expiry, so its runs are kept short
EPS = Fraction(1, 3)
INSTANCES = [ssx.Instance(seeded_instance(seed).options[:3]) for seed in (0, 2, 4)]


def recursion_questions():
    for instance in INSTANCES:
        expected = {f"optimum I with_waiting {LAST}": best_until(instance, LAST)}
        yield {"I": instance_term(instance)}, expected
    instance = stored_witness(CLAIMS["idling-never-helps"]).case.instance
    eager, patient = optimum.optimum(instance), optimum.optimum(instance, idle=True)
    assert eager < patient
    expected = {"optimum I without_waiting 9": eager, "optimum I with_waiting 9": patient}
    yield {"I": instance_term(instance)}, expected


def hybrid_questions():
    """The policy waits at time 2, and otherwise starts the last option that remains."""
    policy = "by_rule I (fun t rest => if t == 2%N then None else ohead (rev rest))"
    for instance in INSTANCES:
        paths = coupling.paths(instance, lambda s: None if s.time == 2 else s.remaining[-1])
        cut = [(tuple(s for s in path if s.time <= LAST), p) for path, p in paths.items()]
        expected = {
            f"mean_over_paths I P {LAST} (row_sum I {until})": sum(
                chance * boosted(instance, path, until) for path, chance in cut
            )
            for until in (0, 1, LAST)
        }
        yield {"I": instance_term(instance), "P": policy}, expected


def heuristic_questions():
    for instance in INSTANCES:
        x = {
            (j, t): option.survival(t) / (4 + j)
            for j, option in enumerate(instance.options)
            for t in option.start_times(3)
        }
        safe = starts_under(instance, policies.rule_of(instance, policies.safe(x)))
        expected = {
            "value I (safe I x (fun _ _ => None)) 3": policies.earned(instance, safe),
            "value I (conset I x) 3": summary_of(algorithm1(instance, x, CONSET)).value,
        }
        yield {"I": instance_term(instance), "x": x_term(x)}, expected


def same_instance(term, instance, x_in_coq="fun _ _ : nat => 0 : Q", x=None):
    expected = {"(n I)%:R": len(instance)}
    for j, option in enumerate(instance.options):
        expected[f"first_value (I {j}%N)"] = option.value
        for t in range(1, 8):
            expected[f"survival (I {j}%N) {t}"] = option.survival(t)
            expected[f"service_tail I {j} {t}"] = option.service.tail(t)
            if x:
                expected[f"x {j}%N {t}%N"] = x.get((j, t), 0)
    return {"I": term, "x": x_in_coq}, expected


def example_questions():
    eps = rational(EPS)
    yield same_instance(f"example_1_1 {eps}", examples.greedy_iid(EPS))
    yield same_instance(f"example_1_2 3 {eps}", examples.greedy_by_value(3, EPS))
    yield same_instance(f"example_1_3 3 {eps}", examples.greedy_by_ratio(3, EPS))
    yield same_instance("example_A_1 Q 3", examples.clairvoyant_gap(3))
    identical, x = examples.algorithm1_tight(2)
    yield same_instance("identical Q 2", identical, "spread_evenly Q 2", x)
    typed, x = examples.lp_gap(3, 2)
    yield same_instance("typed Q 3 2", typed, "typed_x Q 2", x)
    packed = examples.from_knapsack([EPS, EPS], [2, 4], 6)
    yield same_instance(f"from_knapsack [:: ({eps}, 2%N); ({eps}, 4%N)] 6", packed)
    finite = ssx.Instance([ssx.Option(1, service=1, expiry={2: "1/4", 5: "3/4"})])
    longer = f"longer_lives {instance_term(finite)} {eps}"
    yield same_instance(longer, examples.longer_lives(finite, EPS))


def test_coq_computes_the_references_numbers():
    assert_agreement(
        [*recursion_questions(), *hybrid_questions(), *heuristic_questions(), *example_questions()],
        "Optimum OptimumStatements HybridStatements TightnessStatements BeyondStatements",
    )
