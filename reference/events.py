"""The events that the proofs name, for `run.probability(A, given=B)`."""

from reference.paths import Event, Path


def alive(option: int, time: int) -> Event:
    """A_{j,t}: the option has not expired by that time."""
    return lambda path: path.alive(option, time)


def expired(option: int, time: int) -> Event:
    return lambda path: not path.alive(option, time)


def free(time: int) -> Event:
    """DF_t."""
    return lambda path: path.free(time)


def considered(option: int, time: int) -> Event:
    """C_{j,t}."""
    return lambda path: path.considered(option, time)


def unconsidered_through(option: int, time: int) -> Event:
    """The option is considered neither at that time nor before."""
    return lambda path: all(j != option or t > time for j, t in path.considerations)


def selected(option: int, time: int) -> Event:
    """Select_{j,t}."""
    return lambda path: path.selected(option, time)


def both(first: Event, second: Event) -> Event:
    return lambda path: first(path) and second(path)


def overweight(path: Path) -> bool:
    """The selected options weigh more than the capacity."""
    return path.room is not None and path.room < 0
