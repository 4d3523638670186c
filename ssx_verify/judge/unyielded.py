"""A comparison that a claim never yields would go unchecked, and leave the claim standing.

Python drops a value or an unstarted generator in silence, so the source of the claim and of its
helpers is read for such lines.
"""

import ast
import inspect
from collections.abc import Iterator
from functools import cache, partial
from textwrap import dedent
from types import FunctionType

from ssx_verify.claims.claims import Claim
from ssx_verify.judge.reach import is_authors, reached_by
from ssx_verify.model.errors import InputError

_COMPARISONS = ("at_least", "at_most", "equal", "identity", "no_less", "tends_to")
_COLLECTORS = ("list", "tuple", "iter", "next")


def require_all_yielded(claim: Claim) -> None:
    """Name the first line that makes comparisons, or a generator, and then drops the result."""
    reached = (item for item in reached_by(claim) if isinstance(item, FunctionType))
    functions = [function for function in reached if is_authors(function, claim)]
    for function in functions:
        source = _Source(function, functions)
        for value in _dropped(source.tree):
            if source.makes_steps(value):
                line = function.__code__.co_firstlineno + value.lineno - 1
                raise InputError(
                    f"{function.__code__.co_filename}:{line}: {claim.id} does not yield "
                    f"`{ast.unparse(value)}`, so it would never be checked; write `yield` before "
                    "a comparison, and `yield from` before a helper that yields"
                )


@cache
def _parsed(function: FunctionType) -> ast.Module:
    try:
        return ast.parse(dedent(inspect.getsource(function.__code__)))
    except (OSError, SyntaxError):  # no source, or none that stands alone
        return ast.Module([], [])


def _own_nodes(definition: ast.AST) -> Iterator[ast.AST]:
    """The nodes of a function, without those of the functions inside it."""
    for child in ast.iter_child_nodes(definition):
        yield child
        if not isinstance(child, ast.FunctionDef | ast.Lambda):
            yield from _own_nodes(child)


def _yields(definition: ast.AST) -> bool:
    return any(isinstance(node, ast.Yield | ast.YieldFrom) for node in _own_nodes(definition))


def _returned(definition: ast.AST) -> list[ast.expr]:
    if isinstance(definition, ast.Lambda):
        return [definition.body]
    return [n.value for n in _own_nodes(definition) if isinstance(n, ast.Return) and n.value]


def _dropped(tree: ast.Module) -> Iterator[ast.expr]:
    """Each expression that stands alone, or is given a name that nothing reads."""
    names = (node for node in ast.walk(tree) if isinstance(node, ast.Name))
    read = {name.id for name in names if isinstance(name.ctx, ast.Load)}
    for node in ast.walk(tree):
        match node:
            case ast.Expr(ast.YieldFrom()):
                continue
            case ast.Expr(value):
                yield value
            case ast.Assign([ast.Name(name)], value) if name not in read:
                yield value
            case ast.FunctionDef() if _yields(node):
                yield from _returned(node)  # `yield from` does not yield what is returned


class _Source:
    """One function's syntax tree, and what the names in it may stand for."""

    def __init__(self, function: FunctionType, helpers: list[FunctionType]) -> None:
        self.tree, self.helpers = _parsed(function), helpers
        self.outer = function.__globals__ | dict(inspect.getclosurevars(function).nonlocals)
        self.local: dict[str, list[ast.AST]] = {}
        for node in ast.walk(self.tree):
            match node:
                case ast.FunctionDef(name):
                    self.local.setdefault(name, []).append(node)
                case ast.arg(name):
                    self.local.setdefault(name, [])
                case ast.Assign([ast.Name(name)], value) | ast.For(ast.Name(name), value):
                    self.local.setdefault(name, []).append(value)

    def makes_steps(self, node: ast.AST, depth: int = 5) -> bool:
        """Whether the value of the expression is, or holds, a comparison or a generator."""
        parts: list[ast.expr] = []
        match node:
            case ast.Call(ast.Attribute(comparison, "on")):
                parts = [comparison]
            case ast.Call(ast.Name(name), arguments) if name in _COLLECTORS:
                parts = arguments
            case ast.Call(ast.Name("map"), [called, *_]) | ast.Call(called) if depth:
                return any(self._gives_steps(f, depth - 1) for f in self._meanings(called, depth))
            case ast.ListComp(part) | ast.GeneratorExp(part) | ast.SetComp(part):
                parts = [part]
            case ast.BoolOp(values=values):
                parts = values[-1:]
            case ast.IfExp(body=first, orelse=second):
                parts = [first, second]
            case ast.Tuple(items) | ast.List(items):
                parts = items
        return any(self.makes_steps(part, depth) for part in parts)

    def _meanings(self, node: ast.AST, depth: int) -> list[object]:
        """The functions that an expression may stand for, or hold: as objects, or as syntax."""
        match node:
            case ast.Name(name) if name in self.local:
                return [m for n in self.local[name] if depth for m in self._meanings(n, depth - 1)]
            case ast.Name(name):
                found = self.outer.get(name)
                found = list(found.values()) if isinstance(found, dict) else found
                return list(found) if isinstance(found, list | tuple) else [found]
            case ast.Attribute(owner, name):
                members = (getattr(m, name, None) for m in self._meanings(owner, depth))
                methods = [f for f in self.helpers if f.__qualname__.endswith(f".{name}")]
                return [member for member in members if member is not None] or [*methods]
            case ast.Tuple(items) | ast.List(items):
                return [meaning for item in items for meaning in self._meanings(item, depth)]
            case ast.Subscript(collection):
                return self._meanings(collection, depth)
        return [node] if isinstance(node, ast.FunctionDef | ast.Lambda) else []

    def _gives_steps(self, called: object, depth: int) -> bool:
        if isinstance(called, ast.AST):
            return _yields(called) or any(self.makes_steps(v, depth) for v in _returned(called))
        if isinstance(called, Claim) or inspect.isgeneratorfunction(called):
            return True
        if isinstance(called, partial):
            return self._gives_steps(called.func, depth)
        if not inspect.isroutine(called):
            return False
        function = inspect.unwrap(getattr(called, "__func__", called))
        if function not in self.helpers:
            is_ours = str(function.__module__).startswith("ssx_verify.claims")
            return is_ours and function.__name__ in _COMPARISONS
        source = _Source(function, self.helpers)
        definitions = (
            n for n in ast.walk(source.tree) if isinstance(n, ast.FunctionDef | ast.Lambda)
        )
        return source._gives_steps(next(definitions, None), depth)
