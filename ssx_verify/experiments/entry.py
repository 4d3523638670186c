"""The experiments as users ask for them."""

from collections.abc import Collection, Mapping

from reference.errors import InputError
from reference.rationals import Number, quote, whole
from ssx_verify.experiments import active_search, call_center, calls
from ssx_verify.experiments import models as model_table
from ssx_verify.experiments.results import Reproduction
from ssx_verify.experiments.scoring import PAPER_RUNS, Failure, Progress, Row, Task, score
from ssx_verify.files.documents import at, suggest
from ssx_verify.files.text import FilePath

EXPERIMENTS = ("call-center", "active-search")


def _one_of(word: object, known: Collection[str], place: str) -> str:
    if not isinstance(word, str) or word not in known:
        raise InputError(f"{place}: unknown word {quote(word)}; {suggest(str(word), known)}")
    return word


def fit(
    log: FilePath | None = None,
    *,
    step: int = calls.STEP,
    patience: str = "hung-up",
    columns: Mapping[str, str] | None = None,
) -> calls.Fit:
    """Each class's `service` and `expiry`, which `Option` accepts, fitted to a call log.

    With no log, they are those of the bank in the paper's Table 4.
    """
    _one_of(patience, calls.PATIENCE, "patience")
    step = whole(step, "step", 1)
    if step > calls.LONGEST_SECONDS:
        raise InputError(f"step: must be at most {calls.LONGEST_SECONDS}, where times are cut")
    if log is None:
        if step != calls.STEP or columns:
            raise InputError("another step, or other columns, need a log")
        return calls.shipped("january", patience)
    read = calls.read_log(log, columns)
    with at(log):
        return calls.fit(read, step, patience)


def reproduce(
    experiment: str,
    file: FilePath | None = None,
    *,
    runs: int = PAPER_RUNS,
    seed: int = 0,
    jobs: int | None = 1,
    columns: Mapping[str, str] | None = None,
    patience: str | None = None,
    labels: str | None = None,
    values: Mapping[str, Number] | None = None,
    progress: Progress | None = None,
) -> Reproduction:
    """Table 4 ("call-center", from a log) or Tables 1-3 ("active-search", from a model table)."""
    _one_of(experiment, EXPERIMENTS, "experiment")
    runs, seed = whole(runs, "runs", 2), whole(seed, "seed", 0)
    if columns and file is None:
        raise InputError("--column needs a file")
    if experiment == "active-search":
        if patience or labels or values:
            raise InputError("--patience, --labels and --value belong to call-center")
        if file is None:
            models, left_out = model_table.synthetic_models(seed), {}
            data, source = "synthetic", f"{len(models)} synthetic models, with the paper's means"
        else:
            models, counted = model_table.read_models(file, columns)
            data, source, left_out = "file", f"{len(models)} models from {file}", dict(counted)
        tasks = list(active_search.tasks(models, runs, seed))
        rows, variants, failed = _scored(tasks, jobs, progress)
        return Reproduction(
            experiment, data, source, seed, runs, rows, variants, left_out, failed=failed
        )

    patience = _one_of(patience or "hung-up", calls.PATIENCE, "patience")
    labels = _one_of(labels or "paper", call_center.LABELS, "labels")
    fits = _fits(file, columns)
    with at(file or experiment):
        settings = call_center.settings(fits, patience, labels, values or {})
        tasks = [task for setting in settings for task in call_center.tasks(setting, runs, seed)]
    rows, variants, failed = _scored(tasks, jobs, progress)
    worth = ", ".join(
        f"{c.name} is worth {settings[0].values[c.name]}" for c in fits[patience].classes
    )
    return Reproduction(
        experiment,
        "file" if file else "shipped",
        f"{file or f'January 1999 in {calls.CREDIT}'}; class {worth}",
        seed,
        runs,
        rows,
        variants,
        left_out=dict(fits[patience].left_out),
        fit=fits[patience],
        failed=failed,
        drift=[] if file else calls.drift(calls.shipped("january"), calls.shipped("february")),
    )


def _scored(
    tasks: list[Task], jobs: int | None, progress: Progress | None
) -> tuple[list[Row], list[Row], list[Failure]]:
    """The main rows, the variants, and the rows that failed."""
    evenly = [task.shared_evenly() for task in tasks if not task.variant]
    rows, failed = score(tasks + evenly, jobs, progress)
    return [row for row in rows if not row.variant], [row for row in rows if row.variant], failed


def _fits(log: FilePath | None, columns: Mapping[str, str] | None) -> dict[str, calls.Fit]:
    if log is None:
        return {patience: fit(patience=patience) for patience in calls.PATIENCE}
    read = calls.read_log(log, columns)
    with at(log):
        return {patience: calls.fit(read, patience=patience) for patience in calls.PATIENCE}
