"""The one table of policy names, for `value`, `run`, `solve`, `simulate` and `search`."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from enum import Enum

from reference import policies, rounding
from reference.beyond.attenuated import ATTENUATED
from reference.beyond.priced import PRICED
from reference.ens import ens
from reference.policies import Policy
from reference.policies import greedy as greedy
from reference.process import STOP as STOP
from reference.process import Action, State
from reference.rounding import Rounding
from ssx_verify.model.errors import InputError, PolicyError
from ssx_verify.model.instance import Instance
from ssx_verify.model.rationals import quote


@dataclass(frozen=True)
class Optimum:
    """The best policy. With `idle`, it may wait although an option is available."""

    idle: bool


@dataclass(frozen=True)
class Safe:
    """Stands for `reference.policies.safe(x)` until there is an x."""


class SeesState(ABC):
    """A policy of ours that reads the whole state, unreleased options and busy DMs included."""

    @abstractmethod
    def action(self, instance: Instance, state: State) -> Action: ...


class Bound(Enum):
    """A value that no policy of the process earns: it has no run."""

    LP = "lp"
    CLAIRVOYANT = "clairvoyant"


Definition = Policy | Rounding | Optimum | Safe | Bound
Given = str | Policy | Rounding  # a name, FILE.py:name, or the user's own object

NAMED: dict[str, Definition] = {
    "optimum": Optimum(idle=False),
    "optimum_idle": Optimum(idle=True),
    "lp": Bound.LP,
    "clairvoyant": Bound.CLAIRVOYANT,
    "algorithm1": rounding.ALGORITHM1,
    "algorithm1_raw": rounding.ALGORITHM1_RAW,
    "attenuated": ATTENUATED,
    "priced": PRICED,
    "greedy": greedy,
    "greedy_raw": policies.greedy_by_raw_value,
    "greedy_by_ratio": policies.greedy_by_ratio,
    "simalg": rounding.SIMALG,
    "simalg_half": rounding.SIMALG_HALF,
    "conset": rounding.CONSET,
    "safe": Safe(),
    "ens": ens,
}


def definition(given: object) -> Definition:
    """What a name, a FILE.py:name, a function or a Rounding stands for."""
    if isinstance(given, str):
        if given in NAMED:
            return NAMED[given]
        # Imported here, since confirming a refutation should load no more than it needs.
        from ssx_verify.files.documents import suggest
        from ssx_verify.files.modules import load_named

        if names_a_file(given):
            found: Definition = load_named(given, is_policy)
            return found
        raise InputError(
            f"unknown policy {quote(given)} (one of your own is FILE.py:name); "
            + suggest(given, NAMED)
        )
    name = getattr(given, "__name__", None)
    if name in NAMED and getattr(given, "__module__", None) == "ssx_verify.compute.values":
        return NAMED[name]  # ssx.algorithm1 and its kin, beside ssx.greedy
    if isinstance(given, Rounding) or callable(given):
        return given
    raise PolicyError(
        "expected a policy's name, a policy(instance, time, available) or a Rounding, "
        f"got {quote(given)}"
    )


def names_a_file(given: object) -> bool:
    return isinstance(given, str) and (":" in given or given.endswith(".py"))


def is_policy(candidate: object) -> bool:
    return callable(candidate) or isinstance(candidate, Rounding)


def name_of(given: object) -> str:
    """What to call the policy in a table."""
    if isinstance(given, str):
        return given.rpartition(":")[2]
    known = next((name for name, defined in NAMED.items() if defined is given), None)
    function = given.coin if isinstance(given, Rounding) else given
    name = known or getattr(function, "__name__", "<lambda>")
    return type(given).__name__.replace("function", "policy") if name == "<lambda>" else name


def is_ours(defined: Definition) -> bool:
    return isinstance(defined, SeesState) or any(defined is known for known in NAMED.values())


def uses_x(defined: Definition) -> bool:
    return isinstance(defined, Rounding | Safe)


def is_defined_on(instance: Instance, defined: Definition) -> bool:
    """The paper rounds the LP for one decision-maker only. Other roundings take any number."""
    papers = uses_x(defined) and defined not in (ATTENUATED, PRICED) and defined in NAMED.values()
    return instance.decision_makers == 1 or not papers


def require_defined_on(instance: Instance, defined: Definition) -> None:
    if not is_defined_on(instance, defined):
        raise InputError(
            'the paper rounds the LP for one decision-maker only; "attenuated" takes several, '
            'and so does "priced"'
        )


def no_run(bound: Bound) -> InputError:
    return InputError(
        f"{bound.value} is a bound, not a policy, so it has no run; ssx.value and solve compute it"
    )
