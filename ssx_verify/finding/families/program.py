"""The LP of a family for all large k, between two programs whose size does not grow with k."""

from itertools import pairwise

from reference import lp
from reference.distribution import ONE, ZERO
from ssx_verify.finding.families.recursion import LargeInstance, Number, Span, require

Rows = list[tuple[list[Number], Number]]


def _spans(run: LargeInstance) -> tuple[list[Number], list[Span]]:
    """Cuts up to the LP's horizon, and each stretch between two in which an option may start."""
    end = lp.horizon(run.instance) + 1
    if not all(option.deadline for option in run.options):
        end += (sum(run.counts) - len(run.counts)) * run.instance.longest_service
    cuts = run.cuts()
    cuts += [cut + step for cut in cuts for step in (-1, 1)]
    cuts += [1 + s for option in run.options for s, _ in option.service.table]
    cuts = sorted({end, *(cut for cut in cuts if 1 <= cut < end)})
    return cuts, [
        (j, a, b)
        for j in range(len(run.options))
        for a, b in pairwise(cuts)
        if _may_start(run, j, a)
    ]


def _may_start(run: LargeInstance, j: int, time: Number) -> bool:
    option = run.options[j]
    return bool(option.release <= time <= (option.deadline or time) and option.survival(time))


def _load(run: LargeInstance, j: int, first: Number, last: Number, time: Number) -> Number:
    """At that time, from one start of j at each time in a span."""
    overlaps = (
        (min(last, time + 1) - max(first, time + 1 - s), p) for s, p in run.options[j].service.table
    )
    return sum(p * max(overlap, ZERO) for overlap, p in overlaps)


def _rows(run: LargeInstance, spans: list[Span], by_time: Rows) -> Rows:
    """Rows and bounds. A variable is the sum of x over the copies, at each time of its span."""
    rows = [
        (
            [(b - a) / option.survival(a) if i == j else ZERO for i, a, b in spans],
            run.counts[j],
        )
        for j, option in enumerate(run.options)
    ]
    if run.instance.capacity is not None:
        rows.append(([(b - a) * run.options[j].weight for j, a, b in spans], run.instance.capacity))
    return rows + by_time


def _rows_at_corners(run: LargeInstance, spans: list[Span]) -> Rows:
    """The load is linear in time between these corners, so they stand for every row."""
    corners = {
        end + s - 1
        for j, *ends in spans
        for end in ends
        for s, _ in (*run.options[j].service.table, (0, 0))
    }
    return _rows(
        run, spans, [([_load(run, *span, t) for span in spans], ONE) for t in sorted(corners)]
    )


def _gains(run: LargeInstance, spans: list[Span]) -> list[Number]:
    return [(b - a) * run.options[j].reward(a) for j, a, b in spans]


def lp_from_above(run: LargeInstance) -> Number:
    """The rows of a stretch are added up. Then a start between two corners is a mix of them."""
    cuts, stretches = _spans(run)
    corners = {
        (j, t, t + 1)
        for j, a, b in stretches
        for t in (
            a,
            b - 1,
            *(cut - s for cut in cuts for s, _ in run.options[j].service.table),
        )
        if a <= t < b
    }
    starts = sorted(corners)
    # With time reversed, what a start puts on a stretch is what a stretch puts on one time.
    by_time = [
        ([_load(run, j, 1 - b, 1 - a, -t) for j, t, _ in starts], b - a) for a, b in pairwise(cuts)
    ]
    return _maximum(_gains(run, starts), _rows(run, starts, by_time))


def lp_value(run: LargeInstance) -> Number:
    """The best x that is level between cuts is optimal if it meets the bound from above."""
    above, (_, spans) = lp_from_above(run), _spans(run)
    if run.x and worth_of_x(run) == above:
        return above
    require(_maximum(_gains(run, spans), _rows_at_corners(run, spans)) == above, "a level x")
    return above


def worth_of_x(run: LargeInstance) -> Number:
    """It raises unless x is feasible."""
    pieces = {
        span: a * run.counts[span[0]]
        for span in _spans(run)[1]
        for (j, first, last), a in run.x.items()
        if span[0] == j and first <= span[1] < last
    }
    require(
        sum(b - a for _, a, b in pieces) == sum(b - a for _, a, b in run.x),
        "an x within the LP's times",
    )

    def total(row: list[Number]) -> Number:
        return sum(entry * amount for entry, amount in zip(row, pieces.values(), strict=True))

    require(
        all(total(row) <= bound for row, bound in _rows_at_corners(run, list(pieces))),
        "a feasible x",
    )
    return total(_gains(run, list(pieces)))


def _maximum(gains: list[Number], rows: list[tuple[list[Number], Number]]) -> Number:
    """Of a packing LP, by the simplex method with Bland's rule."""
    slacks = range(len(gains), len(gains) + len(rows))
    tableau = [
        [*row, *(ONE * (s == slack) for s in slacks), bound]
        for (row, bound), slack in zip(rows, slacks, strict=True)
    ]
    basis, costs = list(slacks), [*gains, *[ZERO] * (len(rows) + 1)]
    while (c := next((c for c, cost in enumerate(costs[:-1]) if cost > 0), None)) is not None:
        blocking = (r for r, row in enumerate(tableau) if row[c] > 0)
        r = min(blocking, key=lambda r: (tableau[r][-1] / tableau[r][c], basis[r]))
        pivot, basis[r] = [entry / tableau[r][c] for entry in tableau[r]], c
        *tableau, costs = (
            [a - row[c] * b for a, b in zip(row, pivot, strict=True)] if row[c] else row
            for row in (*tableau, costs)
        )
        tableau[r] = pivot
    return -costs[-1]
