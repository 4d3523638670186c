"""The extensions that each piece of fast code knows, so that none ignores a field in silence.

Given an instance with any other, an exact engine leaves it to the reference, and the rest refuse.
"""

from ssx_verify.model.errors import InputError
from ssx_verify.model.instance import Instance

STATES = "the recursion with identical options counted"
SWEEP = "the exact sweep over sets of options"
MERGED_RUN = "the run with merged states"
MERGED_LP = "the LP with identical options merged"
COUNTED_CLAIRVOYANT = "the clairvoyant optimum with identical options counted"
FLOAT_LP = "the LP in floats"
SIMULATION = "the simulation"
PRISM = "the export to PRISM"

_FOR_ONE_DM = {"deadline", "release", "value_from", "capacity", "weight"}
_FOR_SEVERAL = _FOR_ONE_DM | {"decision_makers"}

SUPPORTED = {
    STATES: _FOR_SEVERAL,
    SWEEP: _FOR_ONE_DM,
    MERGED_RUN: _FOR_SEVERAL,
    MERGED_LP: _FOR_SEVERAL,
    COUNTED_CLAIRVOYANT: _FOR_SEVERAL,
    FLOAT_LP: _FOR_SEVERAL,
    SIMULATION: _FOR_SEVERAL,
    PRISM: _FOR_ONE_DM,
}


def supports(engine: str, instance: Instance) -> bool:
    return instance.extensions <= SUPPORTED[engine]


def require_support(engine: str, instance: Instance) -> None:
    if unknown := instance.extensions - SUPPORTED[engine]:
        raise InputError(f"{engine} does not take {' or '.join(sorted(unknown))}")
