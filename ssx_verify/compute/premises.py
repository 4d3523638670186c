"""Whether a case lies within a claim's family. Only such a case can refute it."""

from reference import lp
from reference.model import Starts
from reference.policies import earned
from ssx_verify.claims.cases import Case
from ssx_verify.claims.claims import Claim
from ssx_verify.claims.family import Family
from ssx_verify.compute import literal
from ssx_verify.compute.values import lp_value
from ssx_verify.model.instance import Instance
from ssx_verify.model.rationals import quote


def unmet_premise(claim: Claim, case: Case) -> str | None:
    """Why the case lies outside the claim's family, if it does."""
    family = claim.over
    if family.instance != (case.instance is not None):
        return f"the claim takes {'an' if family.instance else 'no'} instance"
    if bool(family.x) != (case.x is not None):
        return f"the claim takes {'an' if family.x else 'no'} x"
    if set(case.parameters) != set(family.parameters):
        return f"the claim's parameters are: {', '.join(family.parameters) or 'none'}"
    for name, value in case.parameters.items():
        if value not in family.parameters[name]:
            return f"{name} = {quote(value)} is not among the values that the claim lists"
    if case.instance is not None:
        if premise := family.unmet(case.instance):
            return f"the claim needs {premise}"
        if case.x is not None:
            return unmet_by_x(family, case.instance, case.x)
    return None


def unmet_by_x(family: Family, instance: Instance, x: Starts) -> str | None:
    """Why x is not one that the family allows, if it is not."""
    if not lp.is_feasible(instance, x):
        return "x is not feasible for the LP"
    if family.x != "feasible" and earned(instance, x) != lp_value(instance):
        return "x is not optimal for the LP"
    if family.x == "unique" and not literal.has_one_optimum(instance):
        return "the LP has more than one optimal x"
    return None
