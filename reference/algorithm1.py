"""Algorithm 1 as printed, over the full tree of coins, services and expiries.

The numbers are those of the pseudocode's lines. Line 2 is the caller's, since any x may be given.
"""

from functools import partial

from reference.distribution import ONE, total
from reference.model import Instance, Starts
from reference.paths import Path, Run, root, split
from reference.rounding import ALGORITHM1, Offer, Rounding


def algorithm1(instance: Instance, x: Starts, rounding: Rounding = ALGORITHM1) -> Run:
    offers: dict[tuple[int, int], Offer] = {}
    paths, coins = [root(instance)], {}  # 3: every option is in the pool C
    for t, options in rounding.offered(instance, x).items():  # 4; a coin is 0 where x is
        for j in options:  # 7
            waiting, others = split(paths, partial(gets_a_coin, rounding, j, t))  # 5, 11
            p = instance.options[j].survival(t)
            f = total(path.chance for path in waiting) / p
            g = total(w.chance for w in waiting if len(best(rounding, w, t)) < w.free_dms(t))
            used = total(o.x / o.survival for o in offers.values() if o.option == j)
            offers[j, t] = Offer(j, t, x[j, t], p, f, g, used)
            if (coin := rounding.coin_at(offers[j, t])) is not None:
                coins[j, t] = coin
            heads = min(coins.get((j, t), ONE), ONE)
            paths = [after for path in waiting for after in path.flip(j, t, heads)] + others  # 8
        paths = [after for path in paths for after in path.select(best(rounding, path, t), t)]  # 10
    return Run(instance, paths, offers, coins)


def gets_a_coin(rounding: Rounding, j: int, t: int, path: Path) -> bool:
    """DF_t, NC_{j,t} and A_{j,t}: the DM is free, and j is in the pool and has not expired."""
    out_of_pool = path.starts if rounding.reconsider else path.considerations
    return path.free(t) and all(entry[0] != j for entry in out_of_pool) and path.alive(j, t)


def best(rounding: Rounding, path: Path, t: int) -> list[int]:
    """Line 9: the best option in the consideration set C*, or one for each free DM."""
    chosen, room = [], path.room if rounding.skip else None
    for j in (j for j, time in path.considerations if time == t):  # they were offered best first
        weight = path.instance.options[j].weight
        if room is None or weight <= room:
            chosen.append(j)
            room = None if room is None else room - weight
    return chosen[: path.free_dms(t)]
