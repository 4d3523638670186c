"""The page of an experiment: its tables, with our figures plotted beside the paper's."""

from collections.abc import Iterator, Sequence

from markupsafe import Markup
from matplotlib.figure import Figure

from ssx_verify.experiments import describe
from ssx_verify.experiments.printed_tables import POLICIES
from ssx_verify.experiments.results import Reproduction
from ssx_verify.experiments.scoring import ScoredRow
from ssx_verify.show import figures
from ssx_verify.show.pages import render

_PARAMETERS = {1: "copies of each model", 2: "deadline", 3: "cardinality", 4: "callers"}
_COLOURS = (figures.BLUE, figures.GREEN, figures.AMBER, figures.RED, "#7b3fa0")
_MARKERS = "osD^v"


def _plot(rows: Sequence[ScoredRow], ours: str, width: float) -> Markup:
    figure = Figure(figsize=(width, 3.2), layout="constrained")
    left, right = figure.subplots(1, 2, sharex=True, sharey=True)
    places = range(len(rows))
    for policy, colour, marker in zip(POLICIES, _COLOURS, _MARKERS, strict=True):
        look = {"color": colour, "marker": marker, "markersize": 3, "linewidth": 1}
        shares = [row.shares[policy] for row in rows]
        left.plot(places, [share.mean for share in shares], label=policy, **look)
        lows, highs = [share.low for share in shares], [share.high for share in shares]
        left.fill_between(places, lows, highs, color=colour, alpha=0.12, linewidth=0)
        right.plot(places, [(row.printed(policy) or (0, 0))[0] for row in rows], **look)
    if all("optimum" in row.shares for row in rows):
        best = [row.shares["optimum"].mean for row in rows]
        left.plot(places, best, "--", color=figures.TEXT_COLOUR, linewidth=1, label="optimum")
    for axes, title in ((left, ours), (right, "printed")):
        axes.set_title(title, fontsize=9)
        axes.set_xticks(places, [row.name.partition("-")[2] for row in rows])
        axes.set_xlabel(_PARAMETERS[rows[0].table])
        axes.grid(axis="y")
    left.set_ylabel("share of the LP")
    if rows[0].table < 4:  # its regimes stand side by side
        left.set_ylim(0, 1.05)
    figure.legend(loc="outside lower center", ncols=3, fontsize=8)
    return figures.svg(figure)


def _plots(result: Reproduction, table: int | None) -> Iterator[tuple[str, Markup]]:
    rows = [row for row in result.rows if row.table == table]
    ours = "ours (synthetic)" if result.data == "synthetic" else "ours"
    families = dict.fromkeys(row.family for row in rows)
    for family in families:
        own = [row for row in rows if row.family == family]
        yield family, _plot(own, ours, width=3.9 if len(families) > 1 else 5.6)


def page(result: Reproduction) -> str:
    with figures.style():
        sections = [(s, list(_plots(result, s.table))) for s in describe.sections(result)]
    return render(
        "experiments.html.j2",
        result=result,
        introduction=describe.introduction(result),
        sections=sections,
        differs=describe.DIFFERS,
    )
