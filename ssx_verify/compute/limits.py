"""How large a job the reference is given, and the estimates of a job's size."""

from math import log10, prod

from reference.optimum import too_late
from reference.work import spend
from ssx_verify.model.instance import Instance, Option
from ssx_verify.model.rationals import MOST_DIGITS
from ssx_verify.model.work import afford

MOST_RECURSION_STEPS = 20_000_000
MOST_POLICY_STEPS = 6_000_000
MOST_TREE_STEPS = 80_000
MOST_OPTIONS_ON_TREE = 20  # each about doubles the paths
MOST_COUPLING_STEPS = 300_000
MOST_LP_ENTRIES = 3_000_000
MOST_LP_ROWS = 3_000
MOST_LP_MEGABYTES = 500


def recursion_steps(instance: Instance, idle: bool) -> int:
    """An upper estimate of the work of `optimum.solve`."""
    n, options = len(instance), instance.options
    waits = idle or any(option.release > 1 for option in options)
    branches = max(len(option.service.table) for option in options)
    times = min(n * instance.longest_service, (n * branches) ** min(n, 30))
    subsets = prod(2 if option.expiry.is_sure else 3 for option in options[:200])
    busy: int = (n * instance.longest_service) ** (min(instance.decision_makers, n, 30) - 1)
    # Under a geometric tail the numbers themselves grow with time.
    span = n * instance.longest_service + instance.settles_at
    growth = 1 + (span // 1000) ** 2 * any(option.expiry.hazard for option in options)
    return (times + waits * instance.settles_at) * subsets * n * branches * busy * growth // 8


def afford_recursion(instance: Instance, idle: bool = False) -> None:
    job, instead = "The optimum by the literal recursion", ("--only lp", "simulate")
    afford(recursion_steps(instance, idle), MOST_RECURSION_STEPS, job, "steps", *instead)


def realisations(option: Option, late: int) -> int:
    """How many pairs of a service and an expiry it has, if all expiries from `late` on are one."""
    expiry = option.expiry
    early = sum(time < late for time, _ in expiry.table)
    in_tail = max(0, late - 1 - expiry.last) if expiry.hazard else 0
    return len(option.service.table) * (early + in_tail + bool(expiry.tail(late - 1)))


def afford_clairvoyant(instance: Instance) -> None:
    job, n = "The clairvoyant optimum", len(instance)
    late = too_late(instance)
    afford(late * n, MOST_RECURSION_STEPS // 100, job)
    draws = prod(realisations(option, late) for option in instance.options[:200])
    afford(draws * recursion_steps(instance, idle=True) // 8, MOST_RECURSION_STEPS, job)


def _bits_per_step(option: Option) -> int:
    """How much longer its exact survival probability gets at each step of a geometric tail."""
    return option.expiry.hazard.denominator.bit_length() - 1


def afford_lp(instance: Instance, last: int) -> None:
    options, instead = instance.options, ("--float", "--only without lp", "a coarser unit of time")
    spans = [option.start_times(last) for option in options]
    counts = [max(0, span.stop - span.start) for span in spans]
    afford(max(counts) + len(options), MOST_LP_ROWS, "The exact LP", "rows", *instead)
    times = len({time for span in spans for time in span})
    entries = sum(c * min(o.service.last, times) for c, o in zip(counts, options, strict=True))
    afford(entries, MOST_LP_ENTRIES, "The exact LP", "entries", *instead)
    # Under a geometric tail, each column holds a p_j(t) that is as long as t is large.
    bits = sum(c**2 * _bits_per_step(o) for c, o in zip(counts, options, strict=True))
    afford(bits // (8 * 10**6), MOST_LP_MEGABYTES, "The exact LP", "MB", *instead)
    spend(5 + sum(counts) // 2 + entries // 15)


def afford_survivals(instance: Instance, latest: int, *remedies: str) -> None:
    """Under a geometric tail, an exact p_j(t) is as long as t is large."""
    for expiry in (option.expiry for option in instance.options if option.expiry.hazard):
        digits = (latest - expiry.last) * int(1000 * log10(expiry.hazard.denominator)) // 1000
        job = "The exact chance of surviving that long"
        afford(digits, MOST_DIGITS, job, "digits", *remedies, "simulate")


def cost_of_digits(instance: Instance, time: int) -> int:
    """How much slower a product is by then: under a geometric tail, the numbers grow with time."""
    bits = time * sum(map(_bits_per_step, instance.options))
    return 1 + (bits // 3000) ** 2
