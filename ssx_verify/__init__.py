"""An exact referee for "Sequential Selection with Expirations". This is the one public import.

Names load on first use, since pytest imports this package in every project that installs it.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from ssx_verify.version import __version__ as __version__

if TYPE_CHECKING:
    from proofs_checks.vocabulary.claims import claim as claim
    from proofs_checks.vocabulary.comparisons import at_least as at_least
    from proofs_checks.vocabulary.comparisons import at_most as at_most
    from proofs_checks.vocabulary.comparisons import equal as equal
    from proofs_checks.vocabulary.family import Family as Family
    from proofs_checks.vocabulary.numbers import exp as exp
    from reference.model import Instance as Instance
    from reference.model import Option as Option
    from reference.policies import greedy as greedy
    from reference.process import STOP as STOP
    from reference.rounding import Rounding as Rounding
    from reference.support.errors import InputError as InputError
    from reference.support.errors import LimitError as LimitError
    from reference.support.errors import limit as limit
    from ssx_verify import strategies as strategies
    from ssx_verify import symbolic as symbolic
    from ssx_verify.decisions import optimal_policy as optimal_policy
    from ssx_verify.experiments.entry import fit as fit
    from ssx_verify.experiments.entry import reproduce as reproduce
    from ssx_verify.files.instances import load as load
    from ssx_verify.files.saving import save as save
    from ssx_verify.runner.checking import check as check
    from ssx_verify.runner.checking import replay as replay
    from ssx_verify.runs import run as run
    from ssx_verify.simulation import simulate as simulate
    from ssx_verify.solving import solve as solve
    from ssx_verify.values import algorithm1 as algorithm1
    from ssx_verify.values import attenuated as attenuated
    from ssx_verify.values import lp as lp
    from ssx_verify.values import optimum as optimum
    from ssx_verify.values import value as value
    from ssx_verify.worst_case import search as search

_HOMES = {
    "InputError": "reference.support.errors",
    "LimitError": "reference.support.errors",
    "limit": "reference.support.errors",
    "Instance": "reference.model",
    "Option": "reference.model",
    "greedy": "reference.policies",
    "load": "ssx_verify.files.instances",
    "save": "ssx_verify.files.saving",
    "optimum": "ssx_verify.values",
    "lp": "ssx_verify.values",
    "value": "ssx_verify.values",
    "algorithm1": "ssx_verify.values",
    "attenuated": "ssx_verify.values",
    "solve": "ssx_verify.solving",
    "Rounding": "reference.rounding",
    "STOP": "reference.process",
    "run": "ssx_verify.runs",
    "optimal_policy": "ssx_verify.decisions",
    "claim": "proofs_checks.vocabulary.claims",
    "Family": "proofs_checks.vocabulary.family",
    "at_least": "proofs_checks.vocabulary.comparisons",
    "at_most": "proofs_checks.vocabulary.comparisons",
    "equal": "proofs_checks.vocabulary.comparisons",
    "exp": "proofs_checks.vocabulary.numbers",
    "check": "ssx_verify.runner.checking",
    "replay": "ssx_verify.runner.checking",
    "fit": "ssx_verify.experiments.entry",
    "reproduce": "ssx_verify.experiments.entry",
    "search": "ssx_verify.worst_case",
    "simulate": "ssx_verify.simulation",
}
__all__ = ["strategies", "symbolic"]
__all__ += _HOMES


def _refuse_shadowing() -> None:
    module = import_module("reference")
    if not getattr(module, "IS_SSX_REFERENCE", False):
        raise ImportError(
            f"{module.__file__} hides the package 'reference' that ssx-verify installs; "
            "rename your module"
        )


if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module 'ssx_verify' has no attribute {name!r}")
        _refuse_shadowing()
        if name not in _HOMES:
            return import_module(f"{__name__}.{name}")
        globals()[name] = getattr(import_module(_HOMES[name]), name)
        return globals()[name]

    def __dir__() -> list[str]:
        return sorted([*__all__, "__version__"])
