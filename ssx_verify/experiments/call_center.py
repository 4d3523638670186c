"""The instances of Table 4: callers drawn from the fitted classes."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from ssx_verify.experiments.fits import Fit
from ssx_verify.experiments.printed_tables import POLICIES, TABLES
from ssx_verify.experiments.scoring import OTHER_POLICIES, Simulation
from ssx_verify.files.documents import at, suggest
from ssx_verify.model.errors import InputError
from ssx_verify.model.instance import Instance, Option
from ssx_verify.model.rationals import Number, quote

INSTANCES = 10
# The paper calls class 0 its priority callers. The data's documentation says they are class 2.
LABELS: dict[str, Mapping[str, Number]] = {
    "paper": {"0": 8, "1": 2, "2": 1},
    "data": {"0": 1, "1": 2, "2": 8},
}


@dataclass(frozen=True)
class Setting:
    """The choices behind a table. `variant` says how they differ from the main table's."""

    fit: Fit
    values: Mapping[str, Number]
    variant: str = ""


def instance(fit: Fit, values: Mapping[str, Number], size: int, *entropy: int) -> Instance:
    """`size` callers, each of a class drawn with its frequency in the log."""
    kinds = []
    for group in fit.classes:
        if group.name not in values:
            raise InputError(
                f"class {quote(group.name)} has no value; give it with --value CLASS=N"
            )
        with at(f"class {quote(group.name)}"):
            kinds.append(Option(values[group.name], group.service, group.expiry, name=group.name))
    shares = [group.calls / fit.calls for group in fit.classes]
    drawn = np.random.default_rng((size, *entropy)).choice(len(kinds), size, p=shares)
    return Instance([kinds[kind] for kind in sorted(drawn)])


def settings(
    fits: Mapping[str, Fit], patience: str, labels: str, values: Mapping[str, Number]
) -> list[Setting]:
    """The chosen setting, and then one for each choice that the paper leaves open."""
    names = [group.name for group in fits[patience].classes]
    for name in values:
        if name not in names:
            raise InputError(f"--value: no class {quote(name)}; {suggest(name, names)}")
    main = Setting(fits[patience], {**LABELS[labels], **values})
    others = [replace(main, fit=fits[p], variant=f"{p} patience") for p in fits if p != patience]
    if not values:
        others += [
            replace(main, values=LABELS[other], variant=f"the {other}'s labels")
            for other in LABELS
            if other != labels
        ]
    return [main, *others]


def tasks(setting: Setting, runs: int, seed: int) -> Iterator[Simulation]:
    """Every setting gets the same callers and the same random numbers."""
    policies = POLICIES if setting.variant else (*POLICIES, *OTHER_POLICIES, "optimum")
    for row in TABLES[4]:
        size = int(row.removeprefix("Call-"))
        for index in range(INSTANCES):
            callers = instance(setting.fit, setting.values, size, seed, index)
            entropy = (seed, size, index)
            yield Simulation(4, row, callers, entropy, runs, policies, setting.variant)
