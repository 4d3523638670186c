"""The results of one experiment: as data, as JSON and as CSV."""

import csv
from dataclasses import dataclass, field
from io import StringIO
from typing import Any

from ssx_verify.experiments import conclusions, describe
from ssx_verify.experiments.fits import Fit
from ssx_verify.experiments.scoring import Failure, ScoredRow
from ssx_verify.files.documents import FORMAT


@dataclass(frozen=True)
class Reproduction:
    """`data` is "shipped", "file" or "synthetic". `variants` redo the rows under other choices.

    `assumptions` says what a rule decided in each variant's fit; "" stands for the main rows.
    """

    experiment: str
    data: str
    source: str
    seed: int
    runs: int
    rows: list[ScoredRow] = field(repr=False)
    variants: list[ScoredRow] = field(default_factory=list, repr=False)
    left_out: dict[str, int] = field(default_factory=dict, repr=False)
    fit: Fit | None = field(default=None, repr=False)
    drift: list[dict[str, Any]] = field(default_factory=list, repr=False)
    failed: list[Failure] = field(default_factory=list)
    assumptions: dict[str, list[str]] = field(default_factory=dict, repr=False)

    def _repr_html_(self) -> str:
        return "".join(section.html() for section in describe.sections(self))

    def document(self) -> dict[str, Any]:
        """What `ssx-verify reproduce --json` prints."""
        plain = ("experiment", "data", "source", "seed", "runs", "left_out", "assumptions")
        return {
            "format": FORMAT,
            **{name: getattr(self, name) for name in plain},
            "rows": [row.document() for row in self.rows],
            "variants": [row.document() for row in self.variants],
            "failed": [failure._asdict() for failure in self.failed],
            "conclusions": conclusions.judge(self.rows, self.variants, self.failed),
            "rmse": self.drift,
        }

    def csv(self) -> str:
        """A line for each row and policy. No cell holds a user's text, so none is a formula."""
        lines = [
            {"data": self.data, "table": row.table, "instance": row.name, "variant": row.variant}
            | {"lp": row.lp, "policy": policy, **figures}
            for row in (*self.rows, *self.variants)
            for policy, figures in row.document()["policies"].items()
        ]
        stream = StringIO()
        writer = csv.DictWriter(stream, list(lines[0]), lineterminator="\n")
        writer.writeheader()
        writer.writerows(lines)
        return stream.getvalue()
