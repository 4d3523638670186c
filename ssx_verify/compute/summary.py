"""What the proofs need to know of a rounding's run, whichever route computed it."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

from reference.distribution import total
from reference.model import Starts
from reference.paths import Run
from reference.rounding import Offer


@dataclass(frozen=True)
class Summary:
    """The probabilities that the proofs speak of, for each (j, t) with x_{j,t} > 0."""

    offers: dict[tuple[int, int], Offer]
    coins: Starts  # as computed; one over 1 is flipped as 1
    considered: Starts
    selected: Starts
    free: Callable[[int], Fraction]  # Pr(DF_t)
    overweight: Fraction
    value: Fraction


def summary_of(run: Run) -> Summary:
    considered, selected = ({start: list[Fraction]() for start in run.offers} for _ in range(2))
    for path in run.paths:
        for start in path.considerations:
            considered[start].append(path.chance)
        for j, t, _ in path.starts:
            selected[j, t].append(path.chance)
    return Summary(
        run.offers,
        run.coins,
        {start: total(chances) for start, chances in considered.items()},
        {start: total(chances) for start, chances in selected.items()},
        lambda time: run.probability(lambda path: path.free(time)),
        run.probability(lambda path: (path.room or 0) < 0),
        run.value,
    )
