"""Decorators that refuse a job which cannot finish, and say what would. None changes a result."""

from collections import Counter
from collections.abc import Callable, Sized
from functools import wraps
from math import prod
from typing import Any, TypeVar, cast

from reference.model import Instance, Option, Starts
from reference.support.errors import afford
from reference.support.work import metered, spend

Function = TypeVar("Function", bound=Callable[..., Any])

MOST_RECURSION_STEPS = 20_000_000
MOST_POLICY_STEPS = 6_000_000
MOST_TREE_STEPS = 80_000
MOST_COUPLING_STEPS = 300_000
MOST_SURVIVOR_SETS = 2**18
MOST_LP_ENTRIES = 3_000_000
MOST_LP_ROWS = 3_000

_TREE = "The tree of every outcome"
_INSTEAD_OF_TREE = "ssx.value for its value alone", "ssx.simulate for an estimate", "fewer options"


def _checked_by(check: Callable[..., None]) -> Callable[[Function], Function]:
    """A decorator that first hands the function's arguments to `check`."""

    def decorate(function: Function) -> Function:
        @wraps(function)
        def checked(*arguments: Any, **keywords: Any) -> Any:
            check(*arguments, **keywords)
            return function(*arguments, **keywords)

        return cast(Function, checked)

    return decorate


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


def afford_recursion(instance: Instance, idle: bool = False, first: object = None) -> None:
    job, instead = "The optimum by the literal recursion", ("--only lp", "simulate")
    afford(recursion_steps(instance, idle), MOST_RECURSION_STEPS, job, "steps", *instead)


def realisations(option: Option, late: int) -> int:
    """How many pairs of a service and an expiry it has, if all expiries from `late` on are one."""
    expiry = option.expiry
    early = sum(time < late for time, _ in expiry.table)
    in_tail = max(0, late - 1 - expiry.last) if expiry.hazard else 0
    return len(option.service.table) * (early + in_tail + bool(expiry.tail(late - 1)))


def _afford_clairvoyant(instance: Instance) -> None:
    job, n = "The clairvoyant optimum", len(instance)
    late = max(option.last_change for option in instance.options) + n * instance.longest_service
    afford(late * n, MOST_RECURSION_STEPS // 100, job)
    draws = prod(realisations(option, late) for option in instance.options[:200])
    afford(draws * recursion_steps(instance, idle=True) // 8, MOST_RECURSION_STEPS, job)


def _afford_lp(instance: Instance, last: int) -> None:
    options, instead = instance.options, ("--float", "--only without lp", "a coarser unit of time")
    spans = [option.start_times(last) for option in options]
    counts = [max(0, span.stop - span.start) for span in spans]
    afford(max(counts) + len(options), MOST_LP_ROWS, "The exact LP", "rows", *instead)
    times = len({time for span in spans for time in span})
    entries = sum(c * min(o.service.last, times) for c, o in zip(counts, options, strict=True))
    afford(entries, MOST_LP_ENTRIES, "The exact LP", "entries", *instead)
    spend(5 + sum(counts) // 2 + entries // 15)


def _afford_coins(instance: Instance, x: Starts, rounding: object = None) -> None:
    """Each coin of one time doubles the paths, so a hopeless tree is refused before it grows."""
    most = max(Counter(time for _, time in x).values(), default=0)
    afford(2**most, MOST_TREE_STEPS, _TREE, "steps", *_INSTEAD_OF_TREE)


def cost_of_digits(instance: Instance, time: int) -> int:
    """How much slower a product is by then: under a geometric tail, the numbers grow with time."""
    bits = time * sum(o.expiry.hazard.denominator.bit_length() - 1 for o in instance.options)
    return 1 + (bits // 3000) ** 2


def survivors(function: Function) -> Function:
    @wraps(function)
    def counted(instance: Instance, options: tuple[int, ...], now: int, then: int) -> Sized:
        per_set = (4 + len(options)) * cost_of_digits(instance, then)
        spend(1 + per_set // 6 + 4 * (min(instance.decision_makers, len(instance)) - 1))
        if len(options) > 6:
            survivals = (instance.options[j].survival for j in options)
            sets = 2 ** sum(0 < survival(then) < survival(now) for survival in survivals)
            afford(sets, MOST_SURVIVOR_SETS, "Listing who survives", "sets", "simulate")
            spend(sets * per_set // 6)
        subsets: Sized = function(instance, options, now, then)
        if len(options) <= 6:  # so few sets are listed as quickly as they are counted
            spend(len(subsets) * per_set // 6)
        return subsets

    return cast(Function, counted)


def _spend_on_branch(path: Any, *draw: Any, **changes: Any) -> None:
    spend(1 + (path.chance.denominator.bit_length() // 1000) ** 2)


def _spend_on_rows(instance: Instance, x: Starts) -> None:
    spend(len(x) * (200 + 60 * len({time for _, time in x}) + len(instance)) // 200)


def _spend_on_paths(paths: Sized, function: object) -> None:
    spend(len(paths) // 8)


recursion = _checked_by(afford_recursion)
clairvoyant = _checked_by(_afford_clairvoyant)
lp = _checked_by(_afford_lp)
rows = _checked_by(_spend_on_rows)
branch = _checked_by(_spend_on_branch)
each_path = _checked_by(_spend_on_paths)
policy_value = metered(MOST_POLICY_STEPS, "The exact value of this policy", "simulate")
coupled_paths = metered(MOST_COUPLING_STEPS, "Listing the coupled sample paths")
coins = _checked_by(_afford_coins)
tree = metered(MOST_TREE_STEPS, _TREE, *_INSTEAD_OF_TREE)
question = metered(10 * MOST_TREE_STEPS, "This question about the run", "one about fewer expiries")
