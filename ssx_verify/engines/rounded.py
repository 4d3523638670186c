"""The value of a Rounding, on the run with merged states: exactly, or in floats."""

import warnings
from collections.abc import Mapping
from fractions import Fraction
from math import inf

from reference.beyond.attenuated import ATTENUATED
from reference.model import Instance, Starts
from reference.policies import earned
from reference.rounding import Rounding
from reference.support.answers import require_repeatable_rounding
from reference.support.errors import LimitError, Note
from reference.support.merged_run import merged_run, summarise
from reference.support.rationals import typed_floats_only
from reference.support.switch import engines_on
from reference.support.work import room_left


def exactly(instance: Instance, x: Starts, rounding: Rounding) -> Fraction:
    try:
        summary = summarise(instance, x, rounding)
    except LimitError as error:
        return _known_by_proof(instance, x, rounding, error)
    require_repeatable_rounding(instance, rounding, summary.offers, summary.coins)
    return summary.value


def in_floats(
    instance: Instance, x: Mapping[tuple[int, int], Fraction | float], rounding: Rounding
) -> Fraction:
    """Not exact, though a Fraction. The x may come from the float LP."""
    starts = {start: Fraction(float(amount)) for start, amount in x.items() if float(amount) > 0}
    try:
        return merged_run(instance, starts, rounding, float).value
    except LimitError as error:
        return _known_by_proof(instance, starts, rounding, error)


def _known_by_proof(
    instance: Instance, x: Starts, rounding: Rounding, too_long: LimitError
) -> Fraction:
    if (
        typed_floats_only.get() or room_left() < inf
    ):  # a claim or a search: a theorem is no evidence
        raise too_long
    if rounding is not ATTENUATED or instance.capacity is not None or not engines_on():
        raise too_long
    message = (
        "attenuated: too large to run; this is half of the value of x, which it provably earns"
    )
    warnings.warn(message, Note, stacklevel=5)
    return earned(instance, x) / 2
