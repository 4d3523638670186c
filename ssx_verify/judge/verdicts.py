"""One claim, from its first case to its verdict."""

from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import islice
from math import inf
from random import Random

from reference import lp
from ssx_verify.claims.cases import Case
from ssx_verify.claims.claims import Claim
from ssx_verify.claims.comparisons import Undecided
from ssx_verify.claims.judging import judge
from ssx_verify.claims.results import Evidence, Finding, Outcome
from ssx_verify.compute.literal import has_one_optimum
from ssx_verify.compute.premises import unmet_premise
from ssx_verify.compute.vertices import is_vertex
from ssx_verify.explain.composing import working_of
from ssx_verify.files.modules import explain
from ssx_verify.files.witnesses import stored_witness
from ssx_verify.finding import points, shrinking
from ssx_verify.finding.climbing import Climber
from ssx_verify.finding.edits import CandidateMoves
from ssx_verify.finding.grid import settings
from ssx_verify.finding.space import Candidate
from ssx_verify.finding.stages import Progress, Stages, full_search, try_cases
from ssx_verify.finding.tally import VIOLATED, Tally, Violation
from ssx_verify.judge.confirming import confirm
from ssx_verify.judge.rounded import require_no_rounding
from ssx_verify.judge.unyielded import require_all_yielded
from ssx_verify.model.context import Purpose, reference_only, using
from ssx_verify.model.errors import InputError, LimitError
from ssx_verify.model.instance import Instance
from ssx_verify.model.work import metered

MOST_RATIOS = 2000
SMALLER = "a smaller instance"  # the advice at a limit, in place of other commands' flags
SMALL_OPTIONS, SMALL_HORIZON = 5, 40  # up to here, a given instance is tried on many x
SHRINKING_WORK = 500_000
MOST_REPEATS, REPEATING_WORK = 40, 50_000  # to see that a claim gives one answer


def search(
    claim: Claim,
    effort: str,
    seed: int,
    fresh: bool,
    *,
    blind: bool = False,
    progress: Progress | None = None,
) -> Outcome:
    """Try to break the claim. The same arguments give the same outcome, in any process.

    `blind` searches it as one that should hold: with no stored case, no hint and no more work.
    """
    if blind:
        claim = replace(claim, over=replace(claim.over, strict=False))
    tally = Tally(claim, hints=not blind)
    return _conclude(tally, full_search(tally, effort, seed, fresh or blind, blind, progress))


def on_instance(claim: Claim, instance: Instance) -> Outcome:
    """Judge the claim on this instance alone, on as many x and parameters as its size allows."""
    tally, family = Tally(claim), claim.over

    def stages() -> Stages:
        if not family.instance:
            raise Undecided("the claim does not apply: it takes no instance")
        if premise := family.unmet(instance):
            raise Undecided(f"the claim does not apply: it needs {premise}")
        if not family.where and family.made(instance) != instance:
            raise Undecided("the claim does not apply: its `make` would change this instance")
        if family.x == "unique" and not has_one_optimum(instance):
            raise Undecided("the claim does not apply: it needs an LP with one optimal x")
        small = len(instance) <= SMALL_OPTIONS and lp.horizon(instance) <= SMALL_HORIZON
        recipes = islice(points.usual_recipes(instance, family), None if small else 1)
        xs = (points.follow(recipe, instance) for recipe in recipes) if family.x else [None]
        listed = list(islice(settings(family.parameters), 200 if small else 20))
        count = try_cases(tally, (Case(instance, x, setting) for x in xs for setting in listed))
        scope = f"{tally.calls} choices of x and parameters." if tally.calls > 1 else "As given."
        yield Evidence("instance", scope, count)

    return _conclude(tally, stages(), searched=False)


def on_case(claim: Claim, case: Case) -> Outcome:
    """Recompute one case, trusting nothing about it: its premises are checked too."""
    tally = Tally(claim)

    def stages() -> Stages:
        if premise := unmet_premise(claim, case):
            raise Undecided(premise)
        yield Evidence("stored", "Recomputed in exact arithmetic.", try_cases(tally, [case]))

    with reference_only():
        return _conclude(tally, stages(), searched=False)


@using(purpose=Purpose.CHECKING)
def _conclude(tally: Tally, stages: Stages, searched: bool = True) -> Outcome:
    outcome = Outcome()
    try:
        for evidence in stages:
            outcome.evidence.append(evidence)
            if tally.violations:
                break
        tally.settle()
        tally.case = None
        (_refute if tally.violations else _support)(tally, outcome, searched)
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


def _support(tally: Tally, outcome: Outcome, searched: bool) -> None:
    claim, kinds = tally.claim, {evidence.kind for evidence in outcome.evidence}
    sampled = bool(kinds & {"hypothesis", "instance"})
    if tally.limits and not (sampled and tally.comparisons):
        raise tally.limits[0]
    if not (tally.comparisons or tally.decided):
        made = "; does what `make` returns meet them?" if claim.over.make else ""
        raise Undecided(f"{_at(claim)}it yields no comparison: its premises were never met{made}")
    require_all_yielded(claim)
    if tally.tightest:
        _require_one_answer(claim, tally.tightest, repeats=3)
    if tally.limits:
        outcome.reason = f"cases left out: {len(tally.limits)}. {tally.limits[0].advising(SMALLER)}"
    covered = searched and claim.over.complete and kinds <= {"direct", "range"}
    outcome.verdict, outcome.tightest = "proved" if covered else "supported", tally.tightest
    outcome.trends = tally.by_size.trends() if searched else []


def _refute(tally: Tally, outcome: Outcome, searched: bool) -> None:
    claim, last = tally.claim, outcome.evidence[-1]
    found = searched and last.kind not in ("stored", "direct", "range")
    smallest = _shrink(tally) if found else tally.violations[0].finding
    worst = min((v.finding for v in tally.violations), key=lambda f: f.comparison.slack)
    witness, outcome.confirmed_by = _confirm(claim, smallest)
    require_no_rounding(claim, witness)
    if worst.comparison.slack < smallest.comparison.slack:
        with suppress(LimitError), metered(REPEATING_WORK * 4):
            confirmed, stand_ins = _confirm(claim, worst)
            outcome.worst = confirmed if set(stand_ins) <= set(outcome.confirmed_by) else None
    if last.kind == "range":
        stopped = f"Stopped at the first counterexample. Planned: {last.scope}"
        outcome.evidence[-1] = last._replace(scope=stopped)
    outcome.verdict, outcome.witness = "refuted", witness
    instance, x = smallest.case.instance, smallest.case.x
    outcome.mixture = bool(instance and x and not is_vertex(instance, x))
    if instance and claim.over.x == "optimal":
        with suppress(LimitError):
            outcome.chosen_x = not has_one_optimum(instance)
    outcome.working = working_of(witness, partial(judge, claim))


def _shrink(tally: Tally) -> Finding:
    """Simplify by edits. Then climb with one option fewer, and start again if that succeeds."""
    last_step, found = tally.work + SHRINKING_WORK, tally.violations

    def size(violation: Violation) -> tuple[int, ...]:
        return shrinking.size(violation.finding.case)

    def climb_with_fewer_options(candidate: Candidate) -> None:
        space, random = tally.space.narrowed(search_options=candidate.size - 1), Random(0)
        most, known, left = SHRINKING_WORK // 4, len(found), last_step - tally.work
        climber = Climber(CandidateMoves(space, random), tally.attempt, random, 0, most)
        start = space.fitted(candidate)
        climber.improve(start, most, lambda: len(found) > known or climber.spent > left)

    tried = None
    while (smallest := min(found, key=size)) is not tried:
        left = last_step - tally.work
        shrinking.shrink(tally, smallest.candidate, smallest.finding.case, VIOLATED, left)
        tried = min(found, key=size)
        if tried.candidate.size > max(2, tally.space.options[0]):
            climb_with_fewer_options(tried.candidate)
    tally.case = None
    return smallest.finding


def _confirm(claim: Claim, finding: Finding) -> tuple[Finding, list[str]]:
    """Only the reference may refute, and only within the claim's premises.

    The list names the fast exact routes that stood in where the case was too large for it.
    """
    premise, broken, stand_ins = confirm(claim, finding.case)
    stored = stored_witness(claim)  # an earlier run has seen this claim fail on that case too
    is_known = stored and stored.case_for(claim) == finding.case
    _require_one_answer(claim, finding, 1 if is_known else MOST_REPEATS)
    if premise or broken is None:
        cause = premise or "a fast engine disagrees with the exact reference"
        raise RuntimeError(f"the reference does not confirm a violation: {cause}\n{finding!r}")
    return replace(finding, comparison=broken), stand_ins


def _require_one_answer(claim: Claim, finding: Finding, repeats: int) -> None:
    """Call the claim again. One that draws random numbers or keeps state shows nothing."""
    first = finding.comparison
    with using(purpose=Purpose.SEARCHING), metered(inf) as meter:
        for _ in range(repeats):
            again = judge(claim, finding.case).tightest
            where = claim.over.where
            is_same = again is not None and (again.left, again.right) == (first.left, first.right)
            if not is_same or (
                where and finding.case.instance and not where(finding.case.instance)
            ):
                raise InputError(
                    f"{claim.place}: {claim.id} answers differently when called again on the same "
                    "case. It must depend on its arguments alone: take a seed from `parameters`"
                )
            if meter.spent > REPEATING_WORK:
                return


def _at(claim: Claim) -> str:
    return f"{claim.place}: " if claim.needs_file else ""


def _blame(tally: Tally, outcome: Outcome, error: BaseException) -> None:
    claim, case = tally.claim, tally.case
    if isinstance(error, InputError):
        outcome.trouble = "limit" if isinstance(error, LimitError) else "mistake"
    else:
        outcome.trouble = "crash"
    cause = error.advising(SMALLER) if isinstance(error, LimitError) else error
    # The ledger's files lie wherever it is installed, and a report should not depend on that.
    outcome.reason = explain(cause, claim.file if claim.needs_file else "")
    if case is not None and case.instance is not None and outcome.trouble != "limit":
        outcome.reason += "\n" + "\n".join([f"on {case.instance!r}", *case.lines()])
