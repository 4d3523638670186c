"""One claim, from its first case to its verdict."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from itertools import islice, takewhile

from proofs_checks.vocabulary.claims import Claim
from proofs_checks.vocabulary.comparisons import Undecided
from reference import lp
from reference.model import Instance
from reference.support.errors import InputError, LimitError
from reference.support.repeatable import CONFIRMING, scrutiny
from reference.support.switch import reference_only
from ssx_verify.files.modules import explain
from ssx_verify.results import Case, Evidence, Finding, Outcome
from ssx_verify.runner import points
from ssx_verify.runner.grid import settings
from ssx_verify.runner.judging import Tally, judge, unmet_premise
from ssx_verify.runner.shrinking import shrink
from ssx_verify.runner.stages import Stages, full_search, try_each

MOST_RATIOS = 2000
SMALLER = "a smaller instance"  # the advice at a limit, in place of other commands' flags
SMALL_OPTIONS, SMALL_HORIZON = 5, 40  # up to here, a given instance is tried on many x


def search(claim: Claim, effort: str, seed: int, fresh: bool) -> Outcome:
    """Try to break the claim. The same arguments give the same outcome, in any process."""
    return _conclude(claim, lambda tally: full_search(tally, effort, seed, fresh))


def on_instance(claim: Claim, instance: Instance) -> Outcome:
    """Judge the claim on this instance alone, on as many x and parameters as its size allows."""

    def stages(tally: Tally) -> Stages:
        family = claim.over
        if not family.instance:
            raise Undecided("the claim does not apply: it takes no instance")
        if premise := family.unmet(instance):
            raise Undecided(f"the claim does not apply: it needs {premise}")
        small = len(instance) <= SMALL_OPTIONS and lp.horizon(instance) <= SMALL_HORIZON
        xs = points.menu(instance, 6 if small else 0, family.x == "optimal") if family.x else [None]
        listed = list(
            islice(settings(family.parameters), 200 if small or not claim.in_ledger else 2)
        )
        cases = (Case(instance, x, parameters) for x in xs for parameters in listed)
        # After one case is too large, so are the rest.
        count = try_each(tally, takewhile(lambda _: not tally.limits, cases))
        scope = f"{tally.calls} choices of x and parameters." if tally.calls > 1 else "As given."
        yield Evidence("instance", scope, count)

    return _conclude(claim, stages, searched=False)


def on_case(claim: Claim, case: Case) -> Outcome:
    """Recompute one case, trusting nothing about it: its premises are checked too."""

    def stages(tally: Tally) -> Stages:
        if premise := unmet_premise(claim, case):
            raise Undecided(premise)
        yield Evidence("stored", "Recomputed by the reference.", try_each(tally, iter([case])))

    with reference_only():
        return _conclude(claim, stages, searched=False)


def _conclude(claim: Claim, stages: Callable[[Tally], Stages], searched: bool = True) -> Outcome:
    tally, outcome = Tally(claim, choosy=searched), Outcome()
    try:
        for evidence in stages(tally):
            outcome.evidence.append(evidence)
            if tally.violations:
                break
        tally.settle()
        kinds = {evidence.kind for evidence in outcome.evidence}
        sampled = bool(kinds & {"hypothesis", "instance"})
        if tally.violations:
            _refute(tally, outcome, searched)
        elif tally.limits and not (sampled and tally.comparisons):
            raise tally.limits[0]
        elif not (tally.comparisons or tally.decided):
            raise Undecided(f"{_at(claim)}it yields no comparison: its premises were never met")
        else:
            if tally.limits:
                outcome.reason = (
                    f"cases left out: {len(tally.limits)}. {tally.limits[0].advising(SMALLER)}"
                )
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
    witness, mixture = _confirm(claim, smallest), smallest.case.needs_mixture
    if worst.comparison.slack < smallest.comparison.slack:
        with suppress(LimitError):
            outcome.worst = _confirm(claim, worst)
    if last.kind in ("grid", "range"):
        stopped = f"Stopped at the first counterexample. Planned: {last.scope}"
        outcome.evidence[-1] = last._replace(scope=stopped)
    outcome.verdict, outcome.witness, outcome.mixture = "refuted", witness, mixture


def _confirm(claim: Claim, finding: Finding) -> Finding:
    """Only the reference may refute, and only within the claim's premises."""
    with reference_only(), scrutiny(CONFIRMING):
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
    if isinstance(error, InputError):
        outcome.trouble = "limit" if isinstance(error, LimitError) else "mistake"
    else:
        outcome.trouble = "crash"
    cause = error.advising(SMALLER) if isinstance(error, LimitError) else error
    # The ledger's files lie wherever it is installed, and a report should not depend on that.
    outcome.reason = explain(cause, "" if claim.in_ledger else claim.file)
    if case is not None and case.instance is not None and outcome.trouble != "limit":
        outcome.reason += "\n" + "\n".join([f"on {case.instance!r}", *case.lines()])
