"""The stages of a search, in order, and the budget of each."""

from collections.abc import Iterable, Iterator
from itertools import islice
from math import prod
from random import Random
from typing import NamedTuple

from proofs_checks.vocabulary.claims import Claim
from proofs_checks.vocabulary.family import Parameter
from reference.model import Instance, Starts
from ssx_verify.files.witnesses import stored_witness, stored_witnesses
from ssx_verify.results import Case, Evidence
from ssx_verify.runner import points
from ssx_verify.runner.grid import largest_grid, settings
from ssx_verify.runner.judging import Tally, unmet_premise


class Effort(NamedTuple):
    grid: int  # cases on the exhaustive grid, at most
    drawn: int  # distinct instances from Hypothesis
    climb: int  # evaluations of the local search, for a claim of the ledger that should hold
    probe: int  # the same for an open question, and for a user's claim
    hunt: int  # the same for a claim that should be false; it stops at the first violation
    worst_case: int  # float evaluations of the optimiser, for a claim that names a ratio


EFFORTS = {
    "quick": Effort(grid=60, drawn=100, climb=0, probe=200, hunt=3_000, worst_case=0),
    "standard": Effort(grid=460, drawn=250, climb=100, probe=1_500, hunt=40_000, worst_case=0),
    "deep": Effort(
        grid=2_000, drawn=1_000, climb=1_000, probe=15_000, hunt=300_000, worst_case=20_000
    ),
}

Stages = Iterator[Evidence]


def try_each(tally: Tally, cases: Iterator[Case]) -> int:
    """Judge cases up to the first violation, and count the new instances among them."""
    before = len(tally.seen)
    for case in cases:
        if tally.measure(case) < 0:
            break
    return len(tally.seen) - before


def full_search(tally: Tally, effort: str, seed: int, fresh: bool) -> Stages:
    """Each stage runs when its evidence is asked for."""
    claim, family, budget = tally.claim, tally.claim.over, EFFORTS[effort]
    if not family.instance and not family.parameters:
        count = try_each(tally, iter([Case()]))
        if count:
            yield Evidence("direct", f"{tally.comparisons} exact comparisons.", count)
        return
    if not fresh and (stored := stored_witness(claim)):
        case = stored.case_for(claim)
        if not unmet_premise(claim, case):
            yield Evidence("stored", "Recomputed by the reference.", try_each(tally, iter([case])))
    if not family.instance and prod(map(len, family.parameters.values())) <= 5 * budget.drawn:
        count = try_each(
            tally, (Case(parameters=setting) for setting in settings(family.parameters))
        )
        ranges = (f"{name}: {_some(values)}" for name, values in family.parameters.items())
        yield Evidence("range", f"Every combination of {'; '.join(ranges)}.", count)
        return
    if family.instance and (grid := largest_grid(family, budget.grid)):
        count = try_each(tally, grid.cases())
        yield Evidence("grid", grid.scope, count)

    from ssx_verify.runner import searching  # a stored witness needs no Hypothesis

    random = Random(f"{seed} {claim.id}")
    count = searching.by_hypothesis(tally, budget.drawn, random)
    yield Evidence("hypothesis", f"{_reach(claim)} Steered toward the least slack.", count)

    if family.instance and not claim.in_ledger and not fresh:
        count = try_each(tally, _within(claim, _known_hard()))
        yield Evidence(
            "known", "The ledger's witnesses and the record instances that apply.", count
        )

    trusted = budget.climb if claim.in_ledger else budget.probe
    if evaluations := {"holds": trusted, "open": budget.probe, "false": budget.hunt}[claim.expect]:
        before, calls = len(tally.seen), tally.calls
        searching.by_climbing(tally, evaluations, random)
        scope = f"{tally.calls - calls:,} further cases, by hill climbing from random starts."
        yield Evidence("climb", scope, len(tally.seen) - before)
    if claim.ratio and family.instance and budget.worst_case:
        proposed = _proposed(claim, budget.worst_case, random.getrandbits(32))
        count = try_each(tally, _within(claim, proposed))
        yield Evidence("worst-case", f"The lowest {claim.ratio} that an optimiser found.", count)


Candidates = Iterable[tuple[Instance, Starts | None]]


def _proposed(claim: Claim, evaluations: int, seed: int) -> Candidates:
    from ssx_verify.worst_case import propose

    most, iid = claim.over.sizes[-1], claim.over.iid
    return propose(claim.ratio or "", options=most, iid=iid, seed=seed, evaluations=evaluations)


def _known_hard() -> Candidates:
    """For users' claims alone: the ledger's search must find its faults by itself."""
    from ssx_verify.worst_case import records

    cases = [witness.case for witness in stored_witnesses()]
    stored = [(case.instance, case.x) for case in cases if case.instance]
    return stored + [(record.instance, record.x) for record in records()]


def _within(claim: Claim, candidates: Candidates) -> Iterator[Case]:
    """The candidates that meet the claim's premises, and are of a size that it searches."""
    family = claim.over
    for instance, x in candidates:
        if len(instance) in family.sizes and not family.unmet(instance):
            for parameters in islice(settings(family.parameters), 10):
                yield Case(instance, (x or points.own(instance)) if family.x else None, parameters)


def _some(values: Iterable[Parameter]) -> str:
    texts = list(map(str, values))
    return ", ".join(texts if len(texts) <= 8 else [*texts[:3], "...", texts[-1]])


def _reach(claim: Claim) -> str:
    family = claim.over
    if not family.instance:
        return "Combinations of the listed parameters."
    sizes = family.sizes
    x = f", on {family.x} x: vertices and mixtures" if family.x else ""
    count = f"{sizes[0]} to {sizes[-1]}" if len(sizes) > 1 else sizes[0]
    services = f"services of up to {family.search_service} steps"
    return f"Instances with {count} options, positive values and {services}{x}."
