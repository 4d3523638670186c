"""Distributions, from the forms in which people write them."""

import warnings
from collections.abc import Mapping
from difflib import get_close_matches
from fractions import Fraction
from functools import lru_cache
from typing import Any, Protocol

from reference import distribution
from reference.distribution import ONE, ZERO
from ssx_verify.model.distribution import Distribution
from ssx_verify.model.errors import InputError, Note
from ssx_verify.model.other_libraries import as_table
from ssx_verify.model.rationals import approximate, nonnegative, printable, quote, whole

_WORDS = ("never", "later", "geometric")


class SciPyDistribution(Protocol):
    def pmf(self, k: Any, /) -> Any: ...


class PandasSeries(Protocol):
    def to_dict(self) -> Any: ...


Written = Distribution | int | str | Mapping[Any, Any] | SciPyDistribution | PandasSeries


def service(written: Written) -> Distribution:
    """S_j from a whole number or a table."""
    if isinstance(written, distribution.Distribution):
        if written.leftover:
            raise InputError("service: must be a finite table")
        return _ours(written)
    if type(written) is int:
        return _sure(whole(written, "service", 1))
    written = as_table(written, "service", least=1)
    table = written if isinstance(written, Mapping) else {whole(written, "service", 1): 1}
    return _distribution(table, ZERO, ZERO, "service", least=1)


def expiry(written: Written) -> Distribution:
    """E_j from a whole number, "never", or a table that may hold the keys in `_WORDS`."""
    if isinstance(written, distribution.Distribution):
        if written.tail(1) != 1:
            raise InputError("expiry: must be at least 2, since every option is there at time 1")
        return _ours(written)
    if type(written) is int:
        return _sure(whole(written, "expiry", 2))
    written = as_table(written, "expiry", least=2)
    table = dict(written) if isinstance(written, Mapping) else {_expiry_key(written): 1}
    if not isinstance(written, Mapping) and written in ("later", "geometric"):
        raise InputError('expiry: a geometric expiry is written {"geometric": q}')
    for key in table:
        _expiry_key(key)
    if "geometric" not in table:
        if "later" in table:
            raise InputError('expiry: "later" needs "geometric", the chance per step of expiring')
        never = nonnegative(table.pop("never", 0), 'expiry["never"]')
        return _distribution(table, never, ZERO, "expiry", least=2)
    if "never" in table:
        raise InputError('expiry: with "geometric", call the tail\'s probability "later"')
    hazard = nonnegative(table.pop("geometric"), 'expiry["geometric"]')
    if hazard > 1:
        raise InputError(f'expiry["geometric"]: must be at most 1, got {quote(hazard)}')
    if table and "later" not in table:
        raise InputError('expiry: a table with "geometric" needs "later", the tail\'s probability')
    later = nonnegative(table.pop("later", 1), 'expiry["later"]')
    return _distribution(table, later, hazard, "expiry", least=2)


def _ours(given: distribution.Distribution) -> Distribution:
    if isinstance(given, Distribution):
        return given
    return _sure(given.last) if given.is_sure else Distribution(given.table, given.hazard)


@lru_cache(1024)  # shared, a distribution works out each of its tails once
def _sure(time: int) -> Distribution:
    return Distribution(((time, ONE),))


def _expiry_key(key: object) -> object:
    if isinstance(key, str) and key[:1].isalpha():
        if key not in _WORDS:
            guess = get_close_matches(key.lower()[:20], _WORDS, n=1)
            hint = f'did you mean "{guess[0]}"?' if guess else 'expected a time or "never"'
            raise InputError(f"expiry: unknown word {quote(key)}; {hint}")
        return key
    return whole(key, "expiry", 2)


def by_time(table: Mapping[Any, Any], place: str, least: int) -> dict[int, Fraction]:
    """A table from whole times to numbers that are not negative, in order of time."""
    entries: dict[int, Fraction] = {}
    for key, number in table.items():
        time = whole(key, place, least)
        if time in entries:
            raise InputError(f"{place}: time {quote(time)} is given twice")
        entries[time] = nonnegative(number, f"{place}[{quote(time)}]")
    return dict(sorted(entries.items()))


def _distribution(
    table: Mapping[Any, Any], leftover: Fraction, hazard: Fraction, place: str, least: int
) -> Distribution:
    masses = by_time(table, place, least)
    if not leftover and list(masses.values()) == [1]:
        return _sure(*masses)
    total = leftover + sum(masses.values())
    if total != 1:
        if abs(total - 1) > Fraction(1, 10**9):
            raise InputError(f"{place}: probabilities sum to {approximate(total, 12)}, not 1")
        off = approximate(abs(total - 1), 2)
        warnings.warn(f"{place}: probabilities miss 1 by {off}; rescaled", Note, stacklevel=6)
        masses = {time: type(mass)(mass / total) for time, mass in masses.items()}  # stays Rounded
    last = max(masses, default=1)
    if hazard == 1:
        masses[last + 1], leftover = leftover / total, ZERO
    hazard = hazard if leftover else ZERO
    # A last entry of probability 0 stays if it marks where a geometric tail starts.
    kept = tuple((t, printable(p)) for t, p in masses.items() if p or (hazard and t == last))
    return Distribution(kept, hazard)
