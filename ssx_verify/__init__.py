"""An exact referee for "Sequential Selection with Expirations". This is the one public import.

The public names are listed in __init__.pyi. They load on first use, since pytest imports this
package in every project that installs it.
"""

from importlib import import_module

import lazy_loader

_load, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
__all__.remove("__version__")


def _refuse_shadowing() -> None:
    module = import_module("reference")
    if not getattr(module, "IS_SSX_REFERENCE", False):
        raise ImportError(
            f"{module.__file__} hides the package 'reference' that ssx-verify installs; "
            "rename your module"
        )


def __getattr__(name: str) -> object:
    if name in __all__:
        _refuse_shadowing()
    globals()[name] = _load(name)
    return globals()[name]
