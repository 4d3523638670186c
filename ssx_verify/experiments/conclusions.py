"""What the paper concludes from its tables, each as one number that any set of tables yields.

The paper gives no thresholds. Each one here is a round number that its own tables meet.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from statistics import mean
from typing import Any, Literal

from ssx_verify.experiments.printed_tables import POLICIES
from ssx_verify.experiments.scoring import Failure, ScoredRow


class Figures:
    """Ratios and variances by table and row: ours, or those printed for the same rows."""

    def __init__(self, rows: Sequence[ScoredRow], printed: bool) -> None:
        self.rows, self.printed = rows, printed

    def _pair(self, row: ScoredRow, policy: str) -> tuple[float, float]:
        ours = row.shares[policy].mean, row.shares[policy].variance
        return (self.printed and row.printed(policy)) or ours

    def ratios(self, policy: str, *tables: int) -> list[float]:
        return [self._pair(row, policy)[0] for row in self.rows if row.table in tables]

    def variances(self, policy: str, table: int) -> list[float]:
        return [self._pair(row, policy)[1] for row in self.rows if row.table == table]

    def series(self, policy: str, table: int) -> dict[str, list[float]]:
        """The ratios in each value regime, as the table's parameter grows."""
        series = defaultdict(list)
        for row in (row for row in self.rows if row.table == table):
            series[row.family].append(self._pair(row, policy)[0])
        return series

    def swing(self, policy: str, table: int) -> float:
        return max(max(ratios) - min(ratios) for ratios in self.series(policy, table).values())

    def rises(self, policy: str, table: int) -> list[float]:
        return [ratios[-1] - ratios[0] for ratios in self.series(policy, table).values()]

    def leads(self, policy: str, rivals: Sequence[str], table: int) -> list[float]:
        columns = (self.ratios(name, table) for name in (policy, *rivals))
        return [own - max(others) for own, *others in zip(*columns, strict=True)]


@dataclass(frozen=True)
class TableClaim:
    tables: tuple[int, ...]
    statement: str
    measure: str
    number: Callable[[Figures], float]
    relation: Literal["at least", "at most"]
    threshold: float

    def judge(self, rows: Sequence[ScoredRow], variants: Sequence[ScoredRow]) -> dict[str, Any]:
        ours = self.number(Figures(rows, printed=False))
        others = {
            name: self.number(Figures([r for r in variants if r.variant == name], printed=False))
            for name in dict.fromkeys(row.variant for row in variants)
        }
        return {
            "tables": list(self.tables),
            "statement": self.statement,
            "measure": self.measure,
            "needs": f"{self.relation} {self.threshold:g}",
            "paper": self.number(Figures(rows, printed=True)),
            "ours": ours,
            "agrees": self._met(ours),
            "reversed_by": [name for name, n in others.items() if self._met(n) != self._met(ours)],
        }

    def _met(self, number: float) -> bool:
        return number >= self.threshold if self.relation == "at least" else number <= self.threshold


def _swing(table: int, policy: str, statement: str, steady: bool) -> TableClaim:
    bound: Any = ("at most", 0.2) if steady else ("at least", 0.15)
    measure = "the widest range within a regime" if table < 4 else "the range over the sizes"
    return TableClaim((table,), statement, measure, lambda f: f.swing(policy, table), *bound)


def _vr2_edge(figures: Figures) -> float:
    means = {regime: mean(ratios) for regime, ratios in figures.series("greedy", 1).items()}
    return means.pop("VR2") - max(means.values())


def _deadline_gain(figures: Figures) -> float:
    largest = [ratios[-1] for ratios in figures.series("ens", 1).values()]
    return mean(figures.ratios("ens", 2)) - mean(largest)


# fmt: off
CONCLUSIONS = (
    _swing(1, "simalg", "SimAlg is steady as options are added", steady=True),
    TableClaim((1,), "SimAlg varies little from run to run", "its largest variance",
               lambda f: max(f.variances("simalg", 1)), "at most", 0.1),
    TableClaim((1,), "Safe beats SimAlg and ConSet", "its mean lead over the better of them",
               lambda f: mean(f.leads("safe", ("simalg", "conset"), 1)), "at least", 0.05),
    _swing(1, "greedy", "Greedy swings as options are added", steady=False),
    _swing(1, "ens", "ENS swings as options are added", steady=False),
    TableClaim((1,), "Greedy does best under VR2", "its mean there, less the next regime's",
               _vr2_edge, "at least", 0.1),
    _swing(2, "simalg", "SimAlg is steady across deadlines", steady=True),
    TableClaim((2,), "Greedy suffers under a tight deadline", "its least rise from 40 to 600",
               lambda f: min(f.rises("greedy", 2)), "at least", 0.1),
    TableClaim((2,), "ConSet falls as the deadline grows", "its mean fall from 40 to 600",
               lambda f: -mean(f.rises("conset", 2)), "at least", 0.02),
    TableClaim((1, 2), "ENS gains from deadlines", "its mean gain at 260 options",
               _deadline_gain, "at least", 0.1),
    _swing(3, "simalg", "SimAlg is steady across cardinalities", steady=True),
    TableClaim((3,), "Safe does well throughout", "its lowest ratio",
               lambda f: min(f.ratios("safe", 3)), "at least", 0.8),
    _swing(3, "greedy", "Greedy swings with the cardinality", steady=False),
    _swing(3, "ens", "ENS swings with the cardinality", steady=False),
    TableClaim((1, 2, 3), "SimAlg does well throughout", "its lowest ratio",
               lambda f: min(f.ratios("simalg", 1, 2, 3)), "at least", 0.45),
    _swing(4, "simalg", "SimAlg is steady as callers are added", steady=True),
    TableClaim((4,), "SimAlg's variance is moderate", "its largest variance",
               lambda f: max(f.variances("simalg", 4)), "at most", 0.2),
    TableClaim((4,), "ConSet is close to SimAlg", "their largest difference",
               lambda f: max(map(abs, f.leads("conset", ("simalg",), 4))), "at most", 0.05),
    TableClaim((4,), "Greedy does well", "its least lead over the LP's policies",
               lambda f: min(f.leads("greedy", POLICIES[:3], 4)), "at least", 0.05),
)
# fmt: on


def judge(
    rows: Sequence[ScoredRow], variants: Sequence[ScoredRow] = (), failed: Sequence[Failure] = ()
) -> list[dict[str, Any]]:
    """The conclusions whose tables have all their rows."""
    tables = {row.table for row in rows} - {failure.table for failure in failed}
    return [c.judge(rows, variants) for c in CONCLUSIONS if tables.issuperset(c.tables)]
