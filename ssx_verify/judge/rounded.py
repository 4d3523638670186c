"""A float such as 1 / 3 is not the number that was meant, so it can refute nothing."""

from fractions import Fraction

from ssx_verify.claims.claims import Claim
from ssx_verify.claims.comparisons import Undecided
from ssx_verify.claims.results import Finding
from ssx_verify.judge.reach import reached_by
from ssx_verify.model.rationals import Rounded, is_computed

WITHIN_ROUNDING = Fraction(1, 10**12)


def require_no_rounding(claim: Claim, violation: Finding) -> None:
    """While a claim runs, a computed float is refused. This finds those that were read earlier."""
    listed = claim.over.parameters
    chosen = [v for name, value in violation.parameters.items() for v in listed[name] if v == value]
    numbers = [n for n in (*chosen, *reached_by(claim)) if isinstance(n, Fraction | float)]
    rounded: list[Fraction | float] = [number for number in numbers if isinstance(number, Rounded)]
    if -violation.comparison.slack < WITHIN_ROUNDING:
        # The author may have converted the float, or computed another number from it.
        rounded += filter(_has_the_digits_of_a_float, numbers)
    if rounded:
        raise Undecided(
            f"{claim.place}: a comparison fails, but the claim uses the computed float "
            f"{float(rounded[0])}, whose rounding may be the cause. Write the number exactly, "
            f"such as Fraction(1, 3) for 1 / 3.\n{violation.sentence}"
        )


def _has_the_digits_of_a_float(number: Fraction | float) -> bool:
    if not -1e300 < number < 1e300 or not is_computed(nearest := float(number)):
        return False
    exactly = Fraction(nearest)
    is_binary = number == exactly and exactly.numerator.bit_length() > 45
    return is_binary or number == Fraction(repr(nearest))
