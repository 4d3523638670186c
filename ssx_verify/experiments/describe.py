"""Results as titled tables of text, which the terminal, the page and notebooks all show."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from statistics import mean
from typing import TYPE_CHECKING, Any, NamedTuple

from reference.display import html_table
from reference.printed_tables import POLICIES
from ssx_verify.experiments import conclusions
from ssx_verify.experiments.scoring import OTHER_POLICIES, Row

if TYPE_CHECKING:
    from ssx_verify.experiments.calls import Fit
    from ssx_verify.experiments.results import Reproduction

TITLES = {
    1: "Table 1: active search, by copies of each model",
    2: "Table 2: active search, by deadline",
    3: "Table 3: active search, by cardinality",
    4: "Table 4: the call center, by number of callers",
}
DIFFERS = "*"


class Section(NamedTuple):
    """`table` is set on a section that stands for one of the paper's tables."""

    title: str
    note: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    table: int | None = None

    def html(self) -> str:
        return html_table([self.header, *self.rows], f"{self.title}. {self.note}")


def left_out(reasons: Mapping[str, int]) -> str:
    listed = "; ".join(f"{reason}: {count:,}" for reason, count in reasons.items())
    return f"Rows left out: {sum(reasons.values()):,}{f' ({listed})' if listed else ''}."


def classes(fit: Fit) -> Section:
    rows = [
        [
            group.name,
            f"{group.calls:,}",
            f"{group.hung_up:,}",
            f"{float(group.service.mean()):.2f}",
            "no limit" if group.expiry.leftover else f"{float(group.expiry.mean() - 1):.2f}",
        ]
        for group in fit.classes
    ]
    note = (
        f"{fit.calls:,} calls, in steps of {fit.step} s, with {fit.patience} patience. "
        f"{left_out(fit.left_out)} Calls cut to 30 minutes: {fit.cut:,}."
    )
    header = ["class", "calls", "hung up", "mean service, steps", "mean patience, steps"]
    return Section("The fitted classes", note, header, rows)


def drift(errors: Sequence[Mapping[str, Any]], title: str, note: str = "") -> Section:
    rows = [
        [e["class"], f"{e['seconds'] // 60} minutes", f"{e['expiry']:.4f}", f"{e['service']:.4f}"]
        for e in errors
    ]
    note = f"The RMSE of the mass functions falls as more steps are counted. {note}".strip()
    return Section(title, note, ["class", "over the first", "expiry", "service"], rows)


def _label(result: Reproduction) -> str:
    return " (synthetic models)" * (result.data == "synthetic")


def _cell(row: Row, policy: str) -> str:
    if (share := row.shares.get(policy)) is None:
        return "over the limit"
    text = f"{share.mean:.3f} \u00b1{share.high - share.mean:.3f}"
    if printed := row.printed(policy):
        text += f" ({printed[0]:.3f}){DIFFERS * (row.matches(policy) is False)}"
    return text


def _cut(rows: Sequence[Row], policy: str) -> str:
    shares = [row.shares[policy] for row in rows]
    return f"{policy} {sum(s.coins_cut for s in shares):,} of {sum(s.coins for s in shares):,}"


def _factor(rows: Sequence[Row]) -> str:
    printed = [(row.printed("simalg") or (0, 0))[0] for row in rows]
    whole, half = (
        mean(abs(row.shares[policy].mean - ratio) for row, ratio in zip(rows, printed, strict=True))
        for policy in ("simalg", "simalg_half")
    )
    return (
        f"The printed SimAlg is on average {whole:.3f} from simalg, whose coin lacks Algorithm 1's "
        f"factor 1/2, and {half:.3f} from simalg_half, which keeps it."
    )


def _tables(result: Reproduction, table: int) -> Iterator[Section]:
    rows = [row for row in result.rows if row.table == table]
    label = _label(result)
    note = "Our share of the LP, with its 95% interval, and the printed share in brackets. "
    if table == 4:
        matches = [row.matches(policy) for row in rows for policy in POLICIES]
        note += (
            f"{matches.count(True)} of {len(matches)} printed figures are within sampling error "
            f"of ours; {DIFFERS} marks the rest."
        )
    else:
        note += "The paper's models are not public, so compare patterns, not digits."
    cells = [[row.name, *(_cell(row, policy) for policy in POLICIES)] for row in rows]
    yield Section(TITLES[table] + label, note, ["instance", *POLICIES], cells, table)

    others = list(dict.fromkeys(p for row in rows for p in row.shares if p not in POLICIES))
    cuts = ", ".join(_cut(rows, policy) for policy in ("simalg", *OTHER_POLICIES))
    note = f"{_factor(rows)} Coins cut to 1: {cuts}."
    if "optimum" in others:
        note += (
            " The optimum is computed, not simulated. No policy can earn the LP's excess over it;"
            " what lies between it and a policy is that policy's own shortfall. An estimate may"
            " pass it by chance."
        )
    elif table == 4:
        note += " The optimum is over the limit; --limit FACTOR raises it."
    cells = [[row.name, f"{row.lp:.5g}", *(_cell(row, p) for p in others)] for row in rows]
    yield Section(f"Beyond Table {table}{label}", note, ["instance", "LP", *others], cells)


def _variants(result: Reproduction) -> Section:
    tables = {"as above": result.rows}
    for row in result.variants:
        tables.setdefault(row.variant, []).append(row)
    means = {
        name: [mean(row.lp for row in rows)]
        + [mean(row.shares[policy].mean for row in rows) for policy in POLICIES]
        for name, rows in tables.items()
    }
    base = means.pop("as above")
    cells = [["as above", f"{base[0]:.4g}", *(f"{share:.3f}" for share in base[1:])]]
    for name, (lp, *shares) in means.items():
        moves = (f"{new:.3f} ({new - old:+.3f})" for new, old in zip(shares, base[1:], strict=True))
        cells.append([name, f"{lp:.4g}", *moves])
    note = (
        "Means over all rows, with one choice changed at a time. The LP has many optima: "
        "above, identical options take up x one after another."
    )
    return Section(
        f"What the open choices move{_label(result)}", note, ["choice", "LP", *POLICIES], cells
    )


def _conclusions(result: Reproduction) -> Section:
    judged = conclusions.judge(result.rows, result.variants, result.failed)
    cells = [
        [
            ", ".join(map(str, c["tables"])),
            c["statement"],
            f"{c['measure']}: {c['needs']}",
            f"{c['paper']:.3f}",
            f"{c['ours']:.3f}",
            "agrees" if c["agrees"] else "differs",
            ", ".join(c["reversed_by"]),
        ]
        for c in judged
    ]
    note = (
        f"Ours agree with {sum(c['agrees'] for c in judged)} of {len(judged)}"
        f"{' on synthetic models' * (result.data == 'synthetic')}. The thresholds are this "
        "project's, set so that the printed tables meet them. An estimate refutes nothing."
    )
    header = [
        "table",
        "the paper concludes",
        "measured by",
        "printed",
        "ours",
        "finding",
        "reversed by",
    ]
    return Section("The paper's conclusions", note, header, cells)


def sections(result: Reproduction) -> Iterator[Section]:
    if result.failed:
        note = "They are missing below, and no conclusion is drawn from their tables."
        cells = [[str(table), row, reason] for table, row, reason in result.failed]
        yield Section("Rows that failed", note, ["table", "instance", "reason"], cells)
    for table in dict.fromkeys(row.table for row in result.rows):
        yield from _tables(result, table)
    if result.variants:
        yield _variants(result)
    yield _conclusions(result)
    if result.fit:
        yield classes(result.fit)
    if result.drift:
        note = "The paper gives 0.013 and 0.006, and does not say how many it counted."
        yield drift(result.drift, "January against February", note)


def introduction(result: Reproduction) -> str:
    rows = f" {left_out(result.left_out)}" if result.data == "file" else ""
    return f"Data: {result.source}.{rows} {result.runs:,} runs an instance, seed {result.seed}."
