"""The experiments as users ask for them."""

import warnings
from collections.abc import Collection, Mapping

from ssx_verify.experiments import active_search, call_center, calls, fits
from ssx_verify.experiments import models as model_table
from ssx_verify.experiments.results import Reproduction
from ssx_verify.experiments.scoring import (
    PAPER_RUNS,
    Failure,
    RowDone,
    ScoredRow,
    Simulation,
    score,
)
from ssx_verify.files.documents import at, suggest
from ssx_verify.files.text import FilePath
from ssx_verify.model.errors import InputError, Note
from ssx_verify.model.rationals import Number, quote, whole

EXPERIMENTS = ("call-center", "active-search")
_SHIPPED_LOG = "the bank's January"


def _one_of(word: object, known: Collection[str], place: str) -> str:
    if not isinstance(word, str) or word not in known:
        raise InputError(f"{place}: unknown word {quote(word)}; {suggest(str(word), known)}")
    return word


def fit(
    log: FilePath | None = None,
    *,
    step: int = fits.STEP,
    patience: str = "hung-up",
    columns: Mapping[str, str] | None = None,
    outcomes: Mapping[str, str] | None = None,
    sheet: str | None = None,
) -> fits.Fit:
    """Each class's `service` and `expiry`, which `Option` accepts, fitted to a call log.

    With no log, they are those of the bank in the paper's Table 4. `columns` maps a role to its
    header, and `outcomes` a word to "served", "hung-up" or "ignore".
    """
    _one_of(patience, fits.PATIENCE, "patience")
    step = whole(step, "step", 1)
    if step > calls.LONGEST_SECONDS:
        raise InputError(
            f"step: must be at most {calls.LONGEST_SECONDS}, the longest time that the fit keeps"
        )
    if log is None and (step != fits.STEP or columns or outcomes or sheet):
        raise InputError("another step, columns, outcomes and a sheet all need a log")
    read = None if log is None else calls.read_log(log, columns, outcomes, sheet)
    with at(log or _SHIPPED_LOG):
        found = _fit(read, patience, step)
        _note_assumptions(found)
    return found


def _fit(log: calls.Log | None, patience: str, step: int = fits.STEP) -> fits.Fit:
    return fits.shipped("january", patience) if log is None else fits.fit(log, step, patience)


def _note_assumptions(found: fits.Fit) -> None:
    for sentence in fits.assumptions(found):
        warnings.warn(sentence, Note, stacklevel=2)


def reproduce(
    experiment: str,
    file: FilePath | None = None,
    *,
    runs: int = PAPER_RUNS,
    seed: int = 0,
    jobs: int | None = 1,
    columns: Mapping[str, str] | None = None,
    outcomes: Mapping[str, str] | None = None,
    sheet: str | None = None,
    patience: str | None = None,
    labels: str | None = None,
    values: Mapping[str, Number] | None = None,
    progress: RowDone | None = None,
) -> Reproduction:
    """Table 4 ("call-center", from a log) or Tables 1-3 ("active-search", from a model table)."""
    _one_of(experiment, EXPERIMENTS, "experiment")
    runs, seed = whole(runs, "runs", 2), whole(seed, "seed", 0)
    if (columns or outcomes or sheet) and file is None:
        raise InputError("--column, --outcome and --sheet need a file")
    if experiment == "active-search":
        if patience or labels or values or outcomes:
            raise InputError("--patience, --labels, --value and --outcome belong to call-center")
        if file is None:
            models, left_out = model_table.synthetic_models(seed), {}
            data, source = "synthetic", f"{len(models)} synthetic models, with the paper's means"
        else:
            models, counted = model_table.read_models(file, columns, sheet)
            noun = "model" if len(models) == 1 else "models"
            data, source, left_out = "file", f"{len(models)} {noun} from {file}", dict(counted)
        tasks = list(active_search.tasks(models, runs, seed))
        rows, variants, failed = _scored(tasks, jobs, progress)
        return Reproduction(
            experiment, data, source, seed, runs, rows, variants, left_out, failed=failed
        )

    patience = _one_of(patience or "hung-up", fits.PATIENCE, "patience")
    labels = _one_of(labels or "paper", call_center.LABELS, "labels")
    log = None if file is None else calls.read_log(file, columns, outcomes, sheet)
    with at(file or experiment):
        fit_by_patience = {method: _fit(log, method) for method in fits.PATIENCE}
        chosen = fit_by_patience[patience]
        _note_assumptions(chosen)
        settings = call_center.settings(fit_by_patience, patience, labels, values or {})
        tasks = [task for setting in settings for task in call_center.tasks(setting, runs, seed)]
    rows, variants, failed = _scored(tasks, jobs, progress)
    worth = ", ".join(f"{c.name} is worth {settings[0].values[c.name]}" for c in chosen.classes)
    return Reproduction(
        experiment,
        "file" if file else "shipped",
        f"{file or f'January 1999 in {fits.CREDIT}'}; class {worth}",
        seed,
        runs,
        rows,
        variants,
        left_out=dict(chosen.left_out),
        fit=chosen,
        drift=[] if file else fits.drift(fits.shipped("january"), fits.shipped("february")),
        assumptions={setting.variant: fits.assumptions(setting.fit) for setting in settings},
        failed=failed,
    )


def _scored(
    tasks: list[Simulation], jobs: int | None, progress: RowDone | None
) -> tuple[list[ScoredRow], list[ScoredRow], list[Failure]]:
    """The main rows, the variants, and the rows that failed."""
    evenly = [task.shared_evenly() for task in tasks if not task.variant]
    rows, failed = score(tasks + evenly, jobs, progress)
    return [row for row in rows if not row.variant], [row for row in rows if row.variant], failed
