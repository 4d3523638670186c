"""A comparison that a claim makes and never yields would go unchecked, and leave it `supported`."""

import ast
import inspect
from textwrap import dedent

from proofs_checks.vocabulary.claims import Claim
from reference.support.errors import InputError

_STEPS = ("at_least", "at_most", "equal", "identity", "no_less", "tends_to")


def require_all_yielded(claim: Claim) -> None:
    """Name the first line of the claim that is only a call of `ssx.at_least` or its kin."""
    try:
        lines, first = inspect.getsourcelines(claim.function)
        tree = ast.parse(dedent("".join(lines)))
    except (OSError, SyntaxError):  # no source, or none that stands alone
        return
    for node in ast.walk(tree):
        if isinstance(node, ast.Expr) and isinstance(node.value, ast.Call):
            called = ast.unparse(node.value.func)
            if called.rpartition(".")[2] in _STEPS and _is_ours(claim, called):
                raise InputError(
                    f"{claim.file}:{first + node.lineno - 1}: {claim.id} does not yield this "
                    f"comparison, so it would never be checked; write `yield {called}(...)`"
                )


def _is_ours(claim: Claim, dotted_name: str) -> bool:
    name, *attributes = dotted_name.split(".")
    function = inspect.unwrap(claim.function)
    found = {**function.__globals__, **inspect.getclosurevars(function).nonlocals}.get(name)
    for attribute in attributes:
        found = getattr(found, attribute, None)
    return str(getattr(found, "__module__", "")).startswith("proofs_checks.vocabulary")
