"""The optimum and a policy's value for the ledger, which may not import the fast exact engines.

`ssx_verify.runner` installs them here. They obey `switch.reference_only`. A small instance goes to
the literal reference all the same: that is as quick, and so the ledger keeps testing it.
"""

from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

from reference import optimum as recursion
from reference import policies
from reference.model import Instance
from reference.support import limits, work
from reference.support.observing import observed

FEW_STEPS = 32  # of the literal recursion


class Engines(NamedTuple):
    optimum: Callable[..., Fraction]  # (instance, idle=...)
    value: Callable[[Instance, policies.Greedy], Fraction]


# The ledger's claims meet the same small instances, so this holds a whole grid.
LITERAL = Engines(work.remembered(4096)(recursion.optimum), policies.value)
_installed = LITERAL


def install(engines: Engines) -> None:
    global _installed
    _installed = engines


def _for(instance: Instance) -> Engines:
    return LITERAL if limits.recursion_steps(instance, idle=True) <= FEW_STEPS else _installed


@observed("optimum")
def optimum(instance: Instance, idle: bool) -> Fraction:
    return _for(instance).optimum(instance, idle=idle)


@observed("value")
def greedy_value(instance: Instance, policy: policies.Greedy = policies.greedy) -> Fraction:
    return _for(instance).value(instance, policy)
