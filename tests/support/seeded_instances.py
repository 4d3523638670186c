"""Small random instances that between them use every extension of the model."""

import random
from fractions import Fraction

from ssx_verify.model.instance import Instance, Option


def _table(rng, keys):
    weights = {key: rng.randint(1, 4) for key in rng.sample(keys, rng.randint(1, 3))}
    return {key: Fraction(weight, sum(weights.values())) for key, weight in weights.items()}


def _option(rng, extended):
    expiry = rng.choice(
        [
            _table(rng, [2, 3, 4, 6, 8]),
            _table(rng, [2, 3, 5, "never"]),
            {"geometric": Fraction(rng.randint(1, 3), 5)},
            {2: "1/4", "later": "3/4", "geometric": "1/3"},
        ]
    )
    extras = {
        "deadline": rng.randint(3, 8),
        "weight": Fraction(rng.randint(0, 4), 2),
        "release": rng.randint(1, 3),
        "value_from": {rng.randint(2, 5): rng.randint(0, 9)},
    }
    used = {key: entry for key, entry in extras.items() if extended and rng.random() < 0.4}
    return Option(rng.randint(1, 9), _table(rng, [1, 2, 3, 4]), expiry, **used)


def seeded_instance(seed, *, decision_makers=1):
    """Three or four options, the first often twice. Odd seeds leave the base model."""
    rng, extended = random.Random(seed), seed % 2 == 1
    options = [_option(rng, extended) for _ in range(3)]
    options += options[: rng.randint(0, 1)]
    capacity = rng.choice([None, 2, Fraction(5, 2)]) if extended else None
    return Instance(options, capacity, decision_makers=decision_makers)
