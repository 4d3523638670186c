"""The ratios that a run saw: against each guarantee, and along each tight example."""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from math import sqrt

from markupsafe import Markup

from ssx_verify.claims.comparisons import Ratio
from ssx_verify.claims.numbers import Exact, near
from ssx_verify.claims.results import Result
from ssx_verify.model.rationals import approximate
from ssx_verify.show import figures

WIDTH = 4.0  # inches: one column of the page, or a phone
BINS = 100
MOST_STRIPS = 6


def seen(result: Result) -> list[Ratio]:
    return [ratio for ratio in result.outcome.ratios if ratio.at is None]


def sequence(result: Result) -> list[Ratio]:
    return [ratio for ratio in result.outcome.ratios if ratio.at is not None]


def span(ratios: Sequence[Ratio]) -> str:
    """Such as "0.41 to 1, bound 0.316"."""

    def ends(numbers: Sequence[Fraction]) -> str:
        return " to ".join(dict.fromkeys(approximate(end(numbers), 3) for end in (min, max)))

    bounds = [near(bound) for bound in {ratio.bound for ratio in ratios}]
    return f"{ends([ratio.value for ratio in ratios])}, bound {ends(bounds)}"


def guarantee_charts(results: Sequence[Result]) -> list[Markup]:
    """A histogram for each guarantee, a few to a figure, since each figure costs time."""
    listed = [result for result in results if seen(result)]
    return [_strips(listed[at : at + MOST_STRIPS]) for at in range(0, len(listed), MOST_STRIPS)]


def _strips(results: Sequence[Result]) -> Markup:
    from matplotlib.figure import Figure

    height = 0.72 * len(results) + 0.3
    with figures.style():
        figure = Figure(figsize=(WIDTH, height))
        axes = figure.add_axes((0.03, 0.3 / height, 0.94, 1 - 0.3 / height))
        for row, result in enumerate(results):
            ratios, floor = seen(result), -row
            counts = Counter(_bin(ratio.value) for ratio in ratios)
            # Square roots, so that the one ratio nearest to the bound still shows.
            tops = [floor + 0.06 + 0.34 * sqrt(n / max(counts.values())) for n in counts.values()]
            colour = figures.RED if result.witness else figures.BLUE
            axes.plot([0, 1], [floor, floor], color=figures.RULE, linewidth=0.8)
            axes.vlines(list(counts), floor, tops, color=colour, linewidth=2)
            bounds = sorted({_bin(bound) for bound in {ratio.bound for ratio in ratios}})
            axes.plot(
                bounds, [floor - 0.06] * len(bounds), "^", color=figures.TEXT_COLOUR, markersize=5
            )
            place = result.claim.paper if result.claim.source.typeset else ""
            name = (place or result.claim.id) + " (ours)" * result.claim.ours
            axes.text(0, floor + 0.62, name, fontsize=9, fontweight="bold")
            told = f"{result.claim.id}: " * bool(place) + span(ratios)
            axes.text(0, floor + 0.44, told, fontsize=8, color=figures.MUTED)
        axes.set(xlim=(-0.01, 1.01), ylim=(0.8 - len(results), 0.8), yticks=[])
        axes.set_xticks([0, 0.25, 0.5, 0.75, 1], ["0", "0.25", "0.5", "0.75", "≥ 1"])
        axes.spines["left"].set_visible(False)
        return figures.svg(figure)


def _bin(number: Exact) -> float:
    return min(max(round(near(number) * BINS), 0), BINS) / BINS


def convergence_chart(result: Result) -> Markup:
    from matplotlib.figure import Figure

    series: dict[Exact, dict[int, Fraction]] = {}
    for ratio in sequence(result):
        series.setdefault(ratio.bound, {})[ratio.at or 0] = ratio.value
    places = [at for points in series.values() for at in points]
    with figures.style():
        figure = Figure(figsize=(WIDTH, 1.9))
        axes = figure.add_axes((0.12, 0.14, 0.72, 0.82))
        for bound, points in series.items():
            ats, values = zip(*sorted(points.items()), strict=True)
            axes.plot(ats, list(map(float, values)), "o-", color=figures.BLUE, markersize=3, lw=1.2)
            axes.axhline(float(bound), color=figures.TEXT_COLOUR, linestyle="--", linewidth=0.9)
            limit, edge = f"limit\n{approximate(near(bound), 4)}", axes.get_yaxis_transform()
            axes.text(1.02, float(bound), limit, transform=edge, va="center", fontsize=8.5)
        if 0 < 30 * min(places) < max(places):
            axes.set_xscale("log")
            axes.minorticks_off()
            axes.xaxis.set_major_formatter("{x:g}")
        else:
            axes.locator_params("x", integer=True, nbins=6)
        axes.locator_params("y", nbins=4)
        return figures.svg(figure)
