"""The unit of time that a column's header or cell names."""

import re
from itertools import pairwise

# Seconds in each unit. The micro sign is spelt as casefold() leaves it.
SECONDS_IN = {
    **dict.fromkeys(("ns", "nanoseconds"), 1e-9),
    **dict.fromkeys(("us", "\u03bcs", "usec", "micros", "microseconds"), 1e-6),
    **dict.fromkeys(("ms", "msec", "msecs", "millis", "millisecond", "milliseconds"), 1e-3),
    **dict.fromkeys(("s", "sec", "secs", "second", "seconds"), 1.0),
    **dict.fromkeys(("min", "mins", "minute", "minutes"), 60.0),
    **dict.fromkeys(("h", "hr", "hrs", "hour", "hours"), 3600.0),
    "days": 86400.0,
}
# "Min wait" may be a minimum, and "US latency" a region.
_OFTEN_NOT_UNITS = ("min", "us", "ns", "h", "hr", "hour", "minute", "second")
_PER = ("/", "per")


def _words(header: str) -> list[str]:
    apart = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", header)
    return re.findall(r"[^\W\d_]+|\d+|[/(\[:,]", apart.casefold())


def unit_in(header: str) -> str | None:
    """The unit in "TTFT (ms)", "talk_minutes" or "tokens/min", if the header names just one."""
    words = _words(header)
    units = {
        word
        for before, word, after in zip(["", *words], words, [*words[1:], ""], strict=False)
        if word in SECONDS_IN
        and ":" not in (before, after)  # as in h:mm
        and not before.isdigit()  # as in "last 30 days"
        and (word not in _OFTEN_NOT_UNITS or before in ("(", "[", "in", *_PER) or after in _PER)
    }
    return min(units) if len({SECONDS_IN[unit] for unit in units}) == 1 else None


def is_per(header: str, unit: str) -> bool:
    """Whether the header divides by this unit, as "tokens/min" does and "ms per token" does not."""
    return any(a in _PER and b.startswith(unit) for a, b in pairwise(_words(header)))
