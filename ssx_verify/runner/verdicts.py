"""One claim, from its first case to its verdict."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import islice, product
from math import prod
from random import Random
from typing import NamedTuple

from proofs_checks.vocabulary.claims import Claim
from proofs_checks.vocabulary.comparisons import Undecided
from proofs_checks.vocabulary.family import Parameter
from reference.errors import InputError, LimitError
from reference.model import Instance
from ssx_verify.engines.switch import reference_only
from ssx_verify.files.modules import explain
from ssx_verify.files.witnesses import stored_witness
from ssx_verify.runner import points
from ssx_verify.runner.grid import largest_grid
from ssx_verify.runner.judging import Tally, judge, unmet_premise
from ssx_verify.runner.results import Case, Evidence, Finding, Outcome
from ssx_verify.runner.shrinking import shrink

MOST_RATIOS = 2000


class Effort(NamedTuple):
    grid: int  # cases on the exhaustive grid, at most
    drawn: int  # distinct instances from Hypothesis
    climb: int  # evaluations of the local search, for a claim of the ledger that should hold
    probe: int  # the same for an open question, and for a user's claim
    hunt: int  # the same for a claim that should be false; it stops at the first violation
    worst_case: int  # float evaluations of the optimiser, for a claim that names a ratio


EFFORTS = {
    "quick": Effort(grid=60, drawn=100, climb=0, probe=200, hunt=3_000, worst_case=0),
    "standard": Effort(grid=460, drawn=250, climb=100, probe=1_000, hunt=40_000, worst_case=0),
    "deep": Effort(
        grid=2_000, drawn=1_000, climb=1_000, probe=10_000, hunt=300_000, worst_case=20_000
    ),
}

Stages = Iterator[Evidence]


def search(claim: Claim, effort: str, seed: int, fresh: bool) -> Outcome:
    """Try to break the claim. The same arguments give the same outcome, in any process."""
    return _conclude(claim, lambda tally: _stages(tally, effort, seed, fresh))


def on_instance(claim: Claim, instance: Instance) -> Outcome:
    """Judge the claim on this instance alone, on several x and all listed parameters."""

    def stages(tally: Tally) -> Stages:
        family = claim.over
        if premise := family.unmet(instance) if family.instance else "it takes no instance":
            raise Undecided(f"the claim does not apply to this instance: {premise}")
        xs = points.menu(instance, 6, family.x == "optimal") if family.x else [None]
        settings = list(islice(_settings(claim), 200))
        cases = (Case(instance, x, parameters) for x in xs for parameters in settings)
        count = _try(tally, cases)
        yield Evidence(
            "instance", f"{tally.calls} choices of x and parameters." * (tally.calls > 1), count
        )

    return _conclude(claim, stages, searched=False)


def on_case(claim: Claim, case: Case) -> Outcome:
    """Recompute one case, trusting nothing about it: its premises are checked too."""

    def stages(tally: Tally) -> Stages:
        if premise := unmet_premise(claim, case):
            raise Undecided(premise)
        yield Evidence("stored", "Recomputed by the reference.", _try(tally, iter([case])))

    with reference_only():
        return _conclude(claim, stages, searched=False)


def _try(tally: Tally, cases: Iterator[Case]) -> int:
    """Judge cases up to the first violation, and count the new instances among them."""
    before = len(tally.seen)
    for case in cases:
        if tally.measure(case) < 0:
            break
    return len(tally.seen) - before


def _settings(claim: Claim) -> Iterator[dict[str, Parameter]]:
    listed = claim.over.parameters
    return (dict(zip(listed, values, strict=True)) for values in product(*listed.values()))


def _stages(tally: Tally, effort: str, seed: int, fresh: bool) -> Stages:
    """Each stage runs when its evidence is asked for."""
    claim, family, budget = tally.claim, tally.claim.over, EFFORTS[effort]
    if not family.instance and not family.parameters:
        count = _try(tally, iter([Case()]))
        if count:
            yield Evidence("direct", f"{tally.comparisons} exact comparisons.", count)
        return
    if not fresh and (stored := stored_witness(claim)):
        case = stored.case_for(claim)
        if not unmet_premise(claim, case):
            yield Evidence("stored", "Recomputed by the reference.", _try(tally, iter([case])))
    if not family.instance and prod(map(len, family.parameters.values())) <= 5 * budget.drawn:
        count = _try(tally, (Case(parameters=setting) for setting in _settings(claim)))
        ranges = (f"{name}: {_some(values)}" for name, values in family.parameters.items())
        yield Evidence("range", f"Every combination of {'; '.join(ranges)}.", count)
        return
    if family.instance and (grid := largest_grid(family, budget.grid)):
        count = _try(tally, grid.cases())
        yield Evidence("grid", grid.scope, count)

    from ssx_verify.runner import searching  # a stored witness needs no Hypothesis

    random = Random(f"{seed} {claim.id}")
    count = searching.by_hypothesis(tally, budget.drawn, random)
    yield Evidence("hypothesis", f"{_reach(claim)} Steered toward the least slack.", count)

    trusted = budget.climb if claim.in_ledger else budget.probe
    if evaluations := {"holds": trusted, "open": budget.probe, "false": budget.hunt}[claim.expect]:
        before, calls = len(tally.seen), tally.calls
        searching.by_climbing(tally, evaluations, random)
        scope = f"{tally.calls - calls:,} further cases, by hill climbing from random starts."
        yield Evidence("climb", scope, len(tally.seen) - before)
    if claim.ratio and family.instance and budget.worst_case:
        count = _try(tally, _proposed(claim, budget.worst_case, random.getrandbits(32)))
        yield Evidence("worst-case", f"The lowest {claim.ratio} that an optimiser found.", count)


def _proposed(claim: Claim, evaluations: int, seed: int) -> Iterator[Case]:
    from ssx_verify.worst_case import propose

    family = claim.over
    for instance, x in propose(
        claim.ratio or "",
        options=family.sizes[-1],
        iid=family.iid,
        seed=seed,
        evaluations=evaluations,
    ):
        for parameters in islice(_settings(claim), 10):
            case = Case(instance, (x or points.own(instance)) if family.x else None, parameters)
            if not unmet_premise(claim, case):
                yield case


def _some(values: object) -> str:
    assert isinstance(values, tuple)
    texts = list(map(str, values))
    return ", ".join(texts if len(texts) <= 8 else [*texts[:3], "...", texts[-1]])


def _reach(claim: Claim) -> str:
    family = claim.over
    if not family.instance:
        return "Combinations of the listed parameters."
    sizes = family.sizes
    x = f", on {family.x} x: vertices and mixtures" if family.x else ""
    count = f"{sizes[0]} to {sizes[-1]}" if len(sizes) > 1 else sizes[0]
    return f"Instances with {count} options and services of up to {family.search_service} steps{x}."


def _conclude(claim: Claim, stages: Callable[[Tally], Stages], searched: bool = True) -> Outcome:
    tally, outcome = Tally(claim, choosy=searched), Outcome()
    try:
        for evidence in stages(tally):
            outcome.evidence.append(evidence)
            if tally.violations:
                break
        tally.settle()
        kinds = {evidence.kind for evidence in outcome.evidence}
        sampled = "hypothesis" in kinds
        if tally.violations:
            _refute(tally, outcome, searched)
        elif tally.limits and not (sampled and tally.comparisons):
            raise tally.limits[0]
        elif not (tally.comparisons or tally.decided):
            raise Undecided(f"{_at(claim)}it yields no comparison: its premises were never met")
        else:
            if tally.limits:
                outcome.reason = f"{len(tally.limits)} cases were left out: {tally.limits[0]}"
            covered = searched and claim.over.complete and kinds <= {"direct", "range"}
            outcome.verdict, outcome.tightest = "proved" if covered else "supported", tally.tightest
    except Undecided as error:
        outcome.reason = str(error)
    except (Exception, SystemExit) as error:
        _blame(tally, outcome, error)
    outcome.instances, outcome.comparisons = len(tally.seen), tally.comparisons
    outcome.decided = list(tally.decided)
    if outcome.decided:
        count = f"{len(outcome.decided)} statement{'s' * (len(outcome.decided) > 1)}"
        outcome.evidence.append(Evidence("symbolic", f"{count}, for all values of the symbols.", 0))
    thinned = tally.ratios[:: 1 + len(tally.ratios) // MOST_RATIOS]
    lowest = [min(tally.ratios, key=lambda r: r.value)] if thinned != tally.ratios else []
    outcome.ratios = thinned + lowest
    return outcome


def _refute(tally: Tally, outcome: Outcome, searched: bool) -> None:
    claim, last = tally.claim, outcome.evidence[-1]
    found = searched and last.kind not in ("stored", "direct", "range")
    smallest = shrink(tally) if found else tally.violations[0]
    worst = min(tally.violations, key=lambda finding: finding.comparison.slack)
    outcome.witness = (
        _confirm(claim, smallest) if last.kind != "direct" or not claim.in_ledger else smallest
    )
    if worst.comparison.slack < smallest.comparison.slack:
        outcome.worst = _confirm(claim, worst)
    if last.kind in ("grid", "range"):
        stopped = f"Stopped at the first counterexample. Planned: {last.scope}"
        outcome.evidence[-1] = last._replace(scope=stopped)
    outcome.verdict, outcome.mixture = "refuted", smallest.case.needs_mixture


def _confirm(claim: Claim, finding: Finding) -> Finding:
    """Only the reference may refute, and only within the claim's premises."""
    with reference_only():
        premise = unmet_premise(claim, finding.case)
        again = judge(claim, finding.case).tightest
    if premise or again is None or again.holds:
        cause = premise or "either the claim is not deterministic, or an engine is wrong"
        raise RuntimeError(f"the reference does not confirm a violation: {cause}\n{finding!r}")
    return replace(finding, comparison=again)


def _at(claim: Claim) -> str:
    return "" if claim.in_ledger else f"{claim.place}: "


def _blame(tally: Tally, outcome: Outcome, error: BaseException) -> None:
    claim, case = tally.claim, tally.current
    bad_input = "limit" if isinstance(error, LimitError) else "mistake"
    outcome.trouble = bad_input if isinstance(error, InputError) else "crash"  # type: ignore[assignment]
    # The ledger's files lie wherever it is installed, and a report should not depend on that.
    outcome.reason = explain(error, "" if claim.in_ledger else claim.file)
    if case is not None and case.instance is not None and outcome.trouble != "limit":
        outcome.reason += "\n" + "\n".join([f"on {case.instance!r}", *case.lines()])
