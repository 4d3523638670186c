"""Witnesses, to and from JSON. A witness is data: reading one never imports code."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from ssx_verify.claims.cases import Case
from ssx_verify.claims.claims import Claim
from ssx_verify.claims.family import Parameter
from ssx_verify.claims.paper import builtin_paper
from ssx_verify.claims.results import Finding
from ssx_verify.files.documents import FORMAT, at, read_json, table_of
from ssx_verify.files.instances import instance_document, instance_from, x_document, x_from
from ssx_verify.files.text import FilePath
from ssx_verify.model.errors import InputError
from ssx_verify.model.rationals import quote, rational, write

# For people to read. A replay recomputes all of it.
_RECORDED = ("left", "relation", "right", "left_exact", "right_exact", "where", "sides")
_NUMBERING = "x counts the options from 0; where and sides count them from 1, or give their names"
_OPTIONAL = (
    "format",
    "instance",
    "x",
    "parameters",
    "mixture",
    "illustration",
    "users_claim",
    "numbering",
    *_RECORDED,
)


@dataclass(frozen=True)
class Witness:
    claim: str
    case: Case  # its parameters are as written, until `case_for` matches them to a claim's
    recorded: dict[str, Any]
    users_claim: bool = False

    def case_for(self, claim: Claim) -> Case:
        parameters = dict(self.case.parameters)
        for name, written in parameters.items():
            listed = claim.over.parameters.get(name, ())
            is_word = isinstance(written, str) and written in listed
            if not is_word and not all(isinstance(value, str) for value in listed):
                number = rational(written, f"parameters: {name}")
                parameters[name] = next((value for value in listed if value == number), number)
        return Case(self.case.instance, self.case.x, parameters)


def load_witness(path: FilePath) -> Witness:
    document = read_json(path)
    with at(path):
        return witness_from(document)


def stored_witness(claim: Claim) -> Witness | None:
    """The witness that the claim's paper keeps for it."""
    folder = claim.source.witnesses
    path = folder / f"{claim.id}.json" if folder else None
    return load_witness(path) if path and path.is_file() else None


def stored_witnesses() -> list[Witness]:
    """Those of the built-in paper."""
    folder = builtin_paper().witnesses
    return [load_witness(path) for path in sorted(folder.glob("*.json"))] if folder else []


def witness_from(document: Any) -> Witness:
    if isinstance(document, dict) and "claim" not in document:
        for key, kind in (("options", "an instance"), ("claims", "a report")):
            if key in document:
                raise InputError(
                    f"this is {kind}, not a witness; `check` writes those to witnesses/"
                )
    top = table_of(document, ("claim",), _OPTIONAL)
    if not isinstance(top["claim"], str):
        raise InputError(f"claim: expected an id, got {quote(top['claim'])}")
    with at("instance"):
        instance = None if top.get("instance") is None else instance_from(top["instance"])
    x = None if top.get("x") is None else x_from(top["x"])
    written = {} if top.get("parameters") is None else top["parameters"]
    if not isinstance(written, dict):
        raise InputError(f"parameters: expected an object in braces, got {quote(written)}")
    parameters: dict[str, Parameter] = {
        name: value if isinstance(value, str) else rational(value, f"parameters: {name}")
        for name, value in written.items()
    }
    recorded = {key: top[key] for key in _RECORDED if key in top}
    return Witness(
        top["claim"], Case(instance, x, parameters), recorded, bool(top.get("users_claim"))
    )


def witness_document(witness: Finding) -> dict[str, Any]:
    """For the `witness` of a result, which knows its claim."""
    document = {"format": FORMAT, **witness.about, **finding_document(witness)}
    return document | {"numbering": _NUMBERING} if witness.instance else document


def finding_document(finding: Finding) -> dict[str, Any]:
    comparison = finding.comparison
    left, right = comparison.rationals()
    document = _case_document(finding.case)
    document |= {"left": write(left), "relation": comparison.relation, "right": write(right)}
    for key, side in (("left_exact", comparison.left), ("right_exact", comparison.right)):
        if not isinstance(side, Fraction):
            document[key] = repr(side)
    document |= {"where": comparison.where, "sides": list(comparison.sides)}
    if comparison.instance is not None:
        document["illustration"] = _case_document(Case(comparison.instance, comparison.x))
    return document


def _case_document(case: Case) -> dict[str, Any]:
    document: dict[str, Any] = {}
    if case.instance is not None:
        document["instance"] = instance_document(case.instance)
    if case.x is not None:
        document["x"] = x_document(case.x)
    if case.parameters:
        document["parameters"] = {
            name: write(value) if isinstance(value, Fraction) else value
            for name, value in case.parameters.items()
        }
    return document
