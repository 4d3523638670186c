"""An experiment's results as sections."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from statistics import mean
from typing import TYPE_CHECKING

from ssx_verify.experiments import conclusions
from ssx_verify.experiments.fits import drift_section, fit_section
from ssx_verify.experiments.printed_tables import POLICIES
from ssx_verify.experiments.scoring import OTHER_POLICIES, ScoredRow
from ssx_verify.experiments.section import TitledTable, rows_left_out

if TYPE_CHECKING:
    from ssx_verify.experiments.results import Reproduction

TITLES = {
    1: "Table 1: active search, by copies of each model",
    2: "Table 2: active search, by deadline",
    3: "Table 3: active search, by cardinality",
    4: "Table 4: the call center, by number of callers",
}
DIFFERS = "*"


def _label(result: Reproduction) -> str:
    return " (synthetic models)" * (result.data == "synthetic")


def _cell(row: ScoredRow, policy: str) -> str:
    if (share := row.shares.get(policy)) is None:
        return "over the limit"
    text = f"{share.mean:.3f} \u00b1{share.high - share.mean:.3f}"
    if printed := row.printed(policy):
        text += f" ({printed[0]:.3f}){DIFFERS * (row.matches(policy) is False)}"
    return text


def _coins_cut(rows: Sequence[ScoredRow], policy: str) -> str:
    shares = [row.shares[policy] for row in rows]
    return f"{policy} {sum(s.coins_cut for s in shares):,} of {sum(s.coins for s in shares):,}"


def _distance_from_printed_simalg(rows: Sequence[ScoredRow]) -> str:
    printed = [(row.printed("simalg") or (0, 0))[0] for row in rows]
    whole, half = (
        mean(abs(row.shares[policy].mean - ratio) for row, ratio in zip(rows, printed, strict=True))
        for policy in ("simalg", "simalg_half")
    )
    return (
        f"The paper's figures for SimAlg differ on average by {whole:.3f} from simalg, which omits "
        f"Algorithm 1's factor 1/2, and by {half:.3f} from simalg_half, which keeps it."
    )


def _tables(result: Reproduction, table: int) -> Iterator[TitledTable]:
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
    yield TitledTable(TITLES[table] + label, note, ["instance", *POLICIES], cells, table)

    others = list(dict.fromkeys(p for row in rows for p in row.shares if p not in POLICIES))
    cuts = ", ".join(_coins_cut(rows, policy) for policy in ("simalg", *OTHER_POLICIES))
    note = (
        f"{_distance_from_printed_simalg(rows)} Probabilities above 1, which were cut to 1: {cuts}."
    )
    if "optimum" in others:
        note += (
            " The optimum is computed, not simulated. No policy can close the gap from it to the"
            " LP, so only the gap from a policy to the optimum is that policy's loss. A simulated"
            " value may exceed the optimum by chance."
        )
    elif table == 4:
        note += " The optimum is too large to compute; --limit FACTOR raises the size limit."
    cells = [[row.name, f"{row.lp:.5g}", *(_cell(row, p) for p in others)] for row in rows]
    yield TitledTable(f"Beyond Table {table}{label}", note, ["instance", "LP", *others], cells)


def _variants(result: Reproduction) -> TitledTable:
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
        "The paper leaves some details of the experiment open. These are means over all rows, "
        "with one detail changed at a time. The LP has many optimal x: the tables above use one "
        "that fills identical options one after another."
    )
    for variant, sentences in result.assumptions.items():
        if variant:
            note += "".join(f" With {variant}, {sentence}." for sentence in sentences)
    return TitledTable(
        f"The effect of details that the paper leaves open{_label(result)}",
        note,
        ["choice", "LP", *POLICIES],
        cells,
    )


def _conclusions(result: Reproduction) -> TitledTable:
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
    return TitledTable("The paper's conclusions", note, header, cells)


def sections(result: Reproduction) -> Iterator[TitledTable]:
    if result.failed:
        note = "They are missing below, and no conclusion is drawn from their tables."
        cells = [[str(table), row, reason] for table, row, reason in result.failed]
        yield TitledTable("Rows that failed", note, ["table", "instance", "reason"], cells)
    for table in dict.fromkeys(row.table for row in result.rows):
        yield from _tables(result, table)
    if result.variants:
        yield _variants(result)
    yield _conclusions(result)
    if result.fit:
        yield fit_section(result.fit)
    if result.drift:
        note = "The paper gives 0.013 and 0.006, and does not say over how many time steps."
        yield drift_section(result.drift, "January against February", note)


def introduction(result: Reproduction) -> str:
    rows = f" {rows_left_out(result.left_out)}" if result.data == "file" else ""
    return f"Data: {result.source}.{rows} {result.runs:,} runs an instance, seed {result.seed}."
