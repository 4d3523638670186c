"""Many claims at once, and the public `check` and `replay`."""

import os
import platform
from collections.abc import Callable, Mapping, Sequence
from contextlib import closing
from importlib import metadata
from typing import Any, NamedTuple

from ssx_verify.claims.claims import Claim, claims_in
from ssx_verify.claims.ledger import Ledger, builtin_ledger
from ssx_verify.claims.results import Finding, Outcome, Report, Result
from ssx_verify.compute.workers import Progress, report_progress, run_tasks
from ssx_verify.files.documents import at, suggest
from ssx_verify.files.modules import load_module
from ssx_verify.files.text import FilePath
from ssx_verify.files.witnesses import Witness, load_witness, stored_witness, witness_from
from ssx_verify.finding.stages import EFFORTS
from ssx_verify.judge import verdicts
from ssx_verify.judge.formal.proving import Proofs, check_proofs
from ssx_verify.model.errors import InputError, LimitError
from ssx_verify.model.instance import Instance
from ssx_verify.model.rationals import quote, whole
from ssx_verify.version import __version__

_LIBRARIES = ("hypothesis", "numpy", "scipy", "sympy")


class _Task(NamedTuple):
    """All that a worker on another machine needs."""

    id: str
    file: tuple[str, str] | None  # the path and the text of a user's file
    effort: str
    seed: int
    fresh: bool
    blind: bool
    instance: Instance | None


def ledger_claim(id: str) -> Claim:
    claims = builtin_ledger().claims
    if id not in claims:
        hint = suggest(id, claims)
        raise InputError(
            f"no claim has the id {quote(id)}; {hint} (`ssx-verify claims` lists them)"
        )
    return claims[id]


def claims_of_file(path: FilePath, source: str | None = None) -> list[Claim]:
    claims = claims_in(load_module(path, source))
    if not claims:
        raise InputError(f"{path}: it holds no claim; mark a function with @ssx.claim")
    return claims


def check_all(
    claims: Sequence[Claim],
    *,
    effort: str = "standard",
    seed: int = 0,
    fresh: bool = False,
    blind: bool = False,
    instance: Instance | None = None,
    files: Mapping[str, tuple[str, str]] | None = None,
    ledger: Ledger | None = None,
    proofs: Proofs | None = None,
    jobs: int | None = 1,
    scheduler: str | None = None,
    done: Callable[[Result], None] = lambda _: None,
    watch: Callable[[Claim, Progress], None] = lambda *_: None,
) -> Report:
    """One task a claim, seeded by (seed, id): no result depends on the others, or on `jobs`."""
    files = files or {}
    # Open questions get the most work. Begun last, one of them would run on alone.
    begun = sorted(claims, key=lambda claim: claim.expect != "open") if jobs != 1 else claims
    tasks = [_Task(c.id, files.get(c.id), effort, seed, fresh, blind, instance) for c in begun]
    results: dict[str, Result] = {}
    outcomes = run_tasks(
        _run,
        tasks,
        jobs=jobs,
        scheduler=scheduler,
        lost=_lost,
        watch=lambda index, progress: watch(begun[index], progress),
    )
    with closing(outcomes):
        for index, outcome in outcomes:
            claim = begun[index]
            if proofs:
                outcome = proofs.applied(claim, outcome)
            results[claim.id] = Result(claim, outcome, instance is not None)
            done(results[claim.id])
    named = tuple(dict.fromkeys(path for path, _ in files.values()))
    ordered = [results[claim.id] for claim in claims]
    used = versions() | ({"coq": proofs.version} if proofs else {})
    ledger = ledger or builtin_ledger()
    return Report(ordered, seed, effort, fresh or blind, used, instance, named, blind, ledger)


def _run(task: _Task) -> Outcome:
    report_progress(0, "started")
    if task.file is None:
        claim = ledger_claim(task.id)
    else:
        claim = next(c for c in claims_of_file(*task.file) if c.id == task.id)
    if task.instance is not None:
        return verdicts.on_instance(claim, task.instance)
    return verdicts.search(
        claim, task.effort, task.seed, task.fresh, blind=task.blind, progress=report_progress
    )


def _lost(_: _Task, message: str) -> Outcome:
    return Outcome(trouble="crash", reason=message)


def versions() -> dict[str, str]:
    """A seed repeats only on the same versions."""
    own = {"ssx-verify": __version__, "python": platform.python_version()}
    return own | {name: metadata.version(name) for name in _LIBRARIES}


def check(
    claim: Claim | str,
    *,
    effort: str = "standard",
    seed: int = 0,
    fresh: bool = False,
    blind: bool = False,
    instance: Instance | None = None,
    proofs: bool = False,
) -> Result:
    """Judge one claim: your own, or one of the ledger by its id. Nothing is written.

    `fresh` ignores a stored witness. `blind` also withholds hints, and the larger budget of a claim
    that is expected to be false. With `instance`, the claim is judged on that alone.
    `proofs` has Coq check the claim's formal proof too, if it has one.
    A mistake in the claim, such as a float in a comparison, is raised as an InputError.
    """
    if not isinstance(claim, Claim | str):
        raise InputError(
            f"check: expected a function marked @ssx.claim, or an id; got {quote(claim)}"
        )
    if effort not in EFFORTS:
        raise InputError(f"effort: unknown {quote(effort)}; {suggest(str(effort), EFFORTS)}")
    if not isinstance(instance, Instance | None):
        raise InputError(f"instance: expected an Instance, got {quote(instance)}")
    if proofs and instance is not None:
        raise InputError("check: a proof speaks of a whole family; give `proofs` or `instance`")
    chosen = ledger_claim(claim) if isinstance(claim, str) else claim
    checked = check_proofs([chosen]) if proofs else None
    if instance is None:
        outcome = verdicts.search(chosen, effort, whole(seed, "seed", 0), fresh, blind=blind)
    else:
        outcome = verdicts.on_instance(chosen, instance)
    if outcome.trouble == "mistake":
        raise InputError(outcome.reason)
    if checked:
        outcome = checked.applied(chosen, outcome)
    return Result(chosen, outcome, instance is not None)


def replay(
    witness: FilePath | Mapping[str, Any] | Finding, claim: Claim | FilePath | None = None
) -> Result:
    """Recompute a witness, a file, a dict or a result's. If it stands, the verdict is "refuted".

    For a claim of your own, pass the claim, or the Python file that holds it.
    """
    if isinstance(witness, Finding):
        if not isinstance(claim, Claim):
            raise InputError("replay: with a result's witness, pass its claim: result.claim")
        return replay_loaded(Witness(claim.id, witness.case, {}), claim)
    if isinstance(witness, str | os.PathLike):
        loaded = load_witness(witness)
        with at(witness):
            return replay_loaded(loaded, claim)
    return replay_loaded(witness_from(witness), claim)


def replay_loaded(witness: Witness, source: Claim | FilePath | None) -> Result:
    claim = _claim_of(witness, source)
    outcome = verdicts.on_case(claim, witness.case_for(claim))
    if outcome.trouble in ("limit", "mistake"):
        raise (LimitError if outcome.trouble == "limit" else InputError)(outcome.reason)
    return Result(claim, outcome, one_instance=True)


def replay_stored(claim: Claim) -> Result | None:
    """The refutation that the claim's stored witness gives, if it has one."""
    witness = stored_witness(claim)
    if witness is None:
        return None
    result = replay_loaded(witness, claim)
    if result.verdict != "refuted":
        raise ValueError(f"the stored witness no longer refutes its claim: {result!r}")
    return Result(claim, result.outcome)


def _claim_of(witness: Witness, source: Claim | FilePath | None) -> Claim:
    if source is None and witness.users_claim:
        raise InputError(f"{quote(witness.claim)} is a claim of your own; name its Python file too")
    if source is None:
        try:
            return ledger_claim(witness.claim)
        except InputError as error:
            raise InputError(
                f"{error}. For a claim of your own, name its Python file too"
            ) from None
    offered = [source] if isinstance(source, Claim) else claims_of_file(source)
    for claim in offered:
        if claim.id == witness.claim:
            return claim
    ids = ", ".join(claim.id for claim in offered)
    raise InputError(f"the witness is for {quote(witness.claim)}, but the claims given are: {ids}")
