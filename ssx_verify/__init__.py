"""An exact referee for "Sequential Selection with Expirations". This is the one public import.

Names load on first use, since pytest imports this package in every project that installs it.
"""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "1.0.0"

if TYPE_CHECKING:
    from reference.errors import InputError as InputError
    from reference.errors import LimitError as LimitError
    from reference.errors import limit as limit
    from reference.model import Instance as Instance
    from reference.model import Option as Option
    from reference.policies import greedy as greedy
    from ssx_verify.files.instances import load as load

_HOMES = {
    "InputError": "reference.errors",
    "LimitError": "reference.errors",
    "limit": "reference.errors",
    "Instance": "reference.model",
    "Option": "reference.model",
    "greedy": "reference.policies",
    "load": "ssx_verify.files.instances",
    "optimum": "ssx_verify.values",
    "lp": "ssx_verify.values",
    "value": "ssx_verify.values",
    "algorithm1": "ssx_verify.values",
    "attenuated": "ssx_verify.values",
    "solve": "ssx_verify.values",
    "search": "ssx_verify.worst_case",
    "simulate": "ssx_verify.simulation",
}
__all__ = list(_HOMES)


def _refuse_shadowing() -> None:
    module = import_module("reference")
    if not getattr(module, "IS_SSX_REFERENCE", False):
        raise ImportError(
            f"{module.__file__} hides the package 'reference' that ssx-verify installs; "
            "rename your module"
        )


if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'ssx_verify' has no attribute {name!r}")
        _refuse_shadowing()
        globals()[name] = getattr(import_module(_HOMES[name]), name)
        return globals()[name]

    def __dir__() -> list[str]:
        return sorted([*__all__, "__version__"])
