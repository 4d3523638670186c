"""Points of an instance's LP. Algorithm 1 may be handed any optimal one."""

from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache
from zlib import crc32

from reference import lp
from reference.model import Instance, Starts
from reference.support import vertices


@lru_cache(maxsize=4096)  # a whole grid
def own(instance: Instance) -> Starts:
    """The vertex that the solver finds."""
    return lp.lp(instance).x


@lru_cache(maxsize=256)  # a search changes a case a little at a time
def tasted(instance: Instance, taste: int, optimal: bool = True) -> Starts:
    """Another vertex. Taste 0 likes early starts and 1 late ones; the others are arbitrary."""
    last = lp.horizon(instance)

    def liking(option: int, time: int) -> int:
        if taste < 2:
            return time if taste else last + 1 - time
        return crc32(f"{taste} {option} {time}".encode()) % 97 - 20

    return vertices.vertex(instance, liking, optimal)


def mix(x: Starts, other: Starts, share: Fraction) -> Starts:
    """The point `share` of the way from x to the other."""
    return {
        start: (1 - share) * x.get(start, 0) + share * other.get(start, 0)
        for start in sorted({*x, *other})
    }


def menu(instance: Instance, tastes: int, optimal: bool = True) -> Iterator[Starts]:
    """Distinct vertices, the solver's first; then mixtures of them."""
    vertices = [own(instance)]
    yield vertices[0]
    for taste in range(tastes):
        for only_optimal in (True,) if optimal else (True, False):
            if (x := tasted(instance, taste, only_optimal)) not in vertices:
                vertices.append(x)
                yield x
    centre = vertices[0]
    for count, x in enumerate(vertices[1:], 2):
        yield mix(vertices[0], x, Fraction(1, 2))
        centre = mix(centre, x, Fraction(1, count))
    if len(vertices) > 2:
        yield centre
