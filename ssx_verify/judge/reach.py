"""What a claim can get at by itself: the functions and the data of its author that it names."""

import gc
import sys
import sysconfig
from collections.abc import Iterator
from types import CodeType, FunctionType, ModuleType

from ssx_verify.claims.claims import Claim

_OUR_PACKAGES = ("reference.", "ssx_verify.")
_LIBRARIES = tuple(sysconfig.get_path(name) for name in ("stdlib", "purelib", "platlib"))


def reached_by(claim: Claim) -> list[object]:
    """The claim's function, then each object that it names or holds, at any depth."""
    found: dict[int, object] = {}
    unread: list[object] = [claim.over.where, claim.over.make, claim.function]
    while unread:
        item = unread.pop()
        if id(item) not in found:
            found[id(item)] = item
            unread += _held_by(item, claim)
    return list(found.values())


def is_authors(item: FunctionType | type | ModuleType, claim: Claim) -> bool:
    """Whether it comes from the claim's author, and not from this tool or a library."""
    name = item.__name__ if isinstance(item, ModuleType) else str(item.__module__)
    if name.partition(".")[0] in sys.stdlib_module_names or f"{name}.".startswith(_OUR_PACKAGES):
        return False
    if name.partition(".")[0] == claim.function.__module__.partition(".")[0]:
        return True
    return not str(getattr(sys.modules.get(name), "__file__", "")).startswith(_LIBRARIES)


def _held_by(item: object, claim: Claim) -> list[object]:
    if isinstance(item, FunctionType):
        held: list[object] = [item.__closure__, item.__defaults__, item.__kwdefaults__]
        return held + _named_by(item, claim) if is_authors(item, claim) else held
    if isinstance(item, type):
        return [*vars(item).values(), *item.__bases__] if is_authors(item, claim) else []
    if isinstance(item, ModuleType):
        return []
    if isinstance(item, Claim):
        return [item.function]
    if hasattr(type(item), "cache_info"):  # what a cache holds depends on what ran before
        return [getattr(item, "__wrapped__", None)]
    return gc.get_referents(item)


def _named_by(function: FunctionType, claim: Claim) -> list[object]:
    names = list(dict.fromkeys(_names_in(function.__code__)))
    named = [function.__globals__[name] for name in names if name in function.__globals__]
    for item in named:  # it grows, since a module may hold a module
        if isinstance(item, ModuleType) and is_authors(item, claim):
            members = [vars(item)[name] for name in names if name in vars(item)]
            named += [member for member in members if all(member is not old for old in named)]
    return named


def _names_in(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names_in(constant)
