"""A distribution of SciPy's or a Series of pandas', as a table. Neither library is imported."""

from fractions import Fraction
from math import isinf, isnan
from typing import Any

from ssx_verify.model.errors import InputError
from ssx_verify.model.work import afford

MOST_TIMES = 100_000
_LARGEST_DENOMINATOR = 10**6


def as_table(written: Any, place: str, least: int) -> Any:
    """The table that the object stands for. Anything of another kind is returned as it is."""
    if hasattr(written, "to_dict") and hasattr(written, "index"):
        return _of_series(written, place)
    if hasattr(written, "cdf") and hasattr(written, "support"):
        return _of_scipy(written, place, least)
    return written


def _of_series(series: Any, place: str) -> dict[Any, Any]:
    total = series.sum() if series.ndim == 1 and series.dtype.kind in "iuf" else None
    if series.ndim != 1 or not series.index.is_unique or (total and abs(total - 1) > 1e-9):
        raise InputError(
            f"{place}: a Series must have each time once in its index, and probabilities as its "
            "values. For observed times, pass series.value_counts(normalize=True); for counts, "
            "pass series / series.sum()"
        )
    return _simplest(series.to_dict())


def _of_scipy(distribution: Any, place: str, least: int) -> dict[Any, Any]:
    try:
        first, last = distribution.support()
    except TypeError:
        raise InputError(f"{place}: give its parameters, as in scipy.stats.randint(1, 4)") from None
    if getattr(first, "size", 1) > 1 or getattr(first, "ndim", 0):
        raise InputError(f"{place}: its parameters are arrays; give one number for each")
    if isnan(first):
        raise InputError(f"{place}: SciPy rejects the parameters of this distribution")
    conversion = (
        f"Make a table: times = range({least}, 30); weights = [%s for t in times]; "
        "{t: w / sum(weights) for t, w in zip(times, weights)}"
    )
    if not hasattr(distribution, "pmf") or not _has_atoms(distribution):
        steps = "d.cdf(t) - d.cdf(t - 1)"
        raise InputError(f"{place}: times are whole, and this is continuous. {conversion % steps}")
    if not isinf(first) and first != int(first):
        raise InputError(f"{place}: times are whole, and this can be {first}; is `loc` whole?")
    if first < least:
        shift = "" if isinf(first) else f"Shift it with loc={least - int(first)} more. Or: "
        raise InputError(
            f"{place}: must be at least {least}, and this can be {first}. "
            + shift
            + conversion % "d.pmf(t)"
        )
    if isinf(last):
        if place == "expiry" and getattr(getattr(distribution, "dist", None), "name", "") == "geom":
            (hazard,) = distribution.args[:1] or [distribution.kwds["p"]]
            before = {int(first) - 1: 0, "later": 1} if first > 2 else {}
            return before | {"geometric": _simple(hazard)}
        raise InputError(f"{place}: this distribution has no last time. {conversion % 'd.pmf(t)'}")
    # One that was built from a list of values may hold times that are not whole.
    listed = getattr(getattr(distribution, "dist", distribution), "xk", None)
    if listed is not None:
        times = (listed - listed.min() + first).tolist()
    else:
        afford(int(last - first), MOST_TIMES, f"{place}: this distribution", "times")
        times = [first + step for step in range(int(last - first) + 1)]
    return _simplest(dict(zip(times, distribution.pmf(times).tolist(), strict=True)))


def _has_atoms(distribution: Any) -> bool:
    return bool(
        distribution.pmf(distribution.median()) > 0
        or distribution.pmf(distribution.support()[0]) > 0
    )


def _simple(mass: Any) -> Any:
    """1/3 for 0.3333333333333333. A float that is near no simple fraction keeps its digits."""
    if not isinstance(mass, float) or not 0 <= mass <= 1:
        return mass
    simple = Fraction(mass).limit_denominator(_LARGEST_DENOMINATOR)
    return simple if abs(simple - mass) <= 1e-14 * mass else str(mass)


def _simplest(table: dict[Any, Any]) -> dict[Any, Any]:
    return {time: _simple(mass) for time, mass in table.items()}
