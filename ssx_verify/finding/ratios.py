"""What `search` lowers: one value over another, or one side of a claim over the other."""

import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from fractions import Fraction
from typing import Any, NamedTuple

from ssx_verify.claims.cases import Case
from ssx_verify.claims.claims import Claim, claims_in
from ssx_verify.claims.comparisons import Comparison
from ssx_verify.claims.family import Family, Parameter
from ssx_verify.claims.judging import Judgement, judge
from ssx_verify.claims.ledger import builtin_ledger
from ssx_verify.claims.numbers import Exact, near, sign
from ssx_verify.compute import policies
from ssx_verify.compute.values import GivenStarts, feasible_x, value_of
from ssx_verify.files.documents import suggest
from ssx_verify.files.modules import explain, load_module
from ssx_verify.files.text import read_text
from ssx_verify.finding.own_work import OwnWork
from ssx_verify.model.context import Purpose, using
from ssx_verify.model.errors import InputError, LimitError
from ssx_verify.model.instance import Instance, Option, require_instance
from ssx_verify.model.rationals import quote

BASE_MODEL = Family(expiry="finite")

Sides = tuple[Exact, Exact]  # above and below the line


class InFile(NamedTuple):
    """FILE.py:name. The file's text travels along, for workers on other machines."""

    path: str
    source: str
    name: str


def all_sides(judgement: Judgement) -> list[tuple[Fraction, Sides]]:
    """Of each comparison that has a ratio: nearly that ratio, and its sides. The least is first."""
    unequal = (c for c in judgement.comparisons if c.relation != "==")
    pairs = ((c.left, c.right) if c.relation == ">=" else (c.right, c.left) for c in unequal)
    ratios = [(near(a) / near(b), (a, b)) for a, b in pairs if sign(b) > 0]
    return sorted(ratios, key=lambda entry: entry[0])


class Quotient(ABC):
    name: str
    uses_x: bool
    definitions: Sequence[policies.Definition] = ()  # of the two values, if it is no claim
    usual_family: Family

    def __init__(self, *given: Any) -> None:
        self.given = given

    def __reduce__(self) -> Any:
        return type(self), self.given

    @abstractmethod
    def family(self, over: Family | None = None) -> Family:
        """The cases to search: those of `over`, with the x and parameters that the ratio takes."""

    @abstractmethod
    def judge(self, case: Case) -> Judgement:
        """The comparisons whose ratios are meant."""

    def metered_judge(self) -> Callable[[Case], Judgement]:
        """The same, for one stretch of a search."""
        return self.judge

    def sides(self, case: Case) -> Sides | None:
        """None if the case has no ratio."""
        return next((sides for _, sides in all_sides(self.judge(case))), None)

    def of(self, case: Case) -> Exact | None:
        sides = self.sides(case)
        return sides[0] / sides[1] if sides else None


class _OfValues(Quotient):
    usual_family = BASE_MODEL

    def __init__(self, *given: Any) -> None:
        super().__init__(*given)
        self.name = "/".join(
            g.name if isinstance(g, InFile) else policies.name_of(g) for g in given
        )
        self.definitions = [
            policies.definition(
                getattr(load_module(*g[:2]), g.name) if isinstance(g, InFile) else g
            )
            for g in given
        ]
        self.uses_x = any(map(policies.uses_x, self.definitions))

    def family(self, over: Family | None = None) -> Family:
        over = over or self.usual_family
        several = Instance([Option(1, 1, 2)], decision_makers=over.decision_makers)
        for defined in self.definitions:
            policies.require_defined_on(several, defined)
        # With "unique", the premise narrows the instances even if no side follows x.
        x = (over.x or "optimal") if self.uses_x or over.x == "unique" else None
        return replace(over, x=x, parameters={}, strict=False)

    def judge(self, case: Case) -> Judgement:
        assert case.instance
        values = []
        for given, defined in zip(self.given, self.definitions, strict=True):
            policies.require_defined_on(case.instance, defined)
            with _blaming(given.path if isinstance(given, InFile) else None, case):
                values.append(value_of(case.instance, defined, case.x or {}))
        return Judgement([Comparison(values[0], ">=", values[1])])


class _OfClaim(Quotient):
    def __init__(self, given: Claim | InFile | str) -> None:
        super().__init__(given)
        self.claim = given if isinstance(given, Claim) else _named_claim(given)
        self.name, self.usual_family = self.claim.id, self.claim.over
        self.uses_x = bool(self.claim.over.x)

    def family(self, over: Family | None = None) -> Family:
        own, over = self.usual_family, over or self.usual_family
        if over.instance != own.instance:
            raise InputError(f"{self.name} takes no instance, so it has no family to change")
        x, where, make = own.x and (over.x or own.x), over.where or own.where, over.make or own.make
        return replace(over, x=x, where=where, make=make, parameters=own.parameters, strict=False)

    def judge(self, case: Case) -> Judgement:
        with _blaming(self.claim.file, case):
            return judge(self.claim, case)

    def metered_judge(self) -> Callable[[Case], Judgement]:
        return OwnWork(self.claim, self.judge).judge


@contextmanager
def _blaming(file: str | None, case: Case) -> Iterator[None]:
    """An error in a user's file is a mistake, which is named with its line and its instance."""
    try:
        yield
    except (LimitError, RecursionError, OverflowError):
        raise
    except (Exception, SystemExit) as error:
        if file is None:
            raise
        raise InputError(f"{explain(error, file)}, on {case.instance or case.parameters}") from None


def _named_claim(given: InFile | str) -> Claim:
    if isinstance(given, InFile):
        id, claims = given.name, {c.id: c for c in claims_in(load_module(*given[:2]))}
    else:
        id, claims = given, builtin_ledger().claims
    if id not in claims:
        wanted = "a ratio such as optimum/lp, or a claim's id"
        hint = f"; {suggest(id, claims)}" if claims else ""
        raise InputError(f"expected {wanted}, got {quote(id)}{hint}")
    return claims[id]


def _sendable(given: Any) -> Any:
    """In a form that another process can load, if there is one."""
    if policies.names_a_file(given):
        path, _, name = given.rpartition(":")
        if not path:
            raise InputError(f"{given}: name one claim of the file, as FILE.py:ID")
        return InFile(path, read_text(path), name)
    is_listed = isinstance(given, Claim) and given.source.parts
    return given.id if is_listed and builtin_ledger().has(given) else given


def ratio_of(first: Any, second: Any = None) -> Quotient:
    """The ratio of two values, which may be written "A/B"; or that of one claim, which may be
    written as FILE.py:ID or as an id of the ledger."""
    if second is None and isinstance(first, str) and (sides := split(first)):
        first, second = sides
    if second is None:
        if not isinstance(first, Claim | str):
            raise InputError(f"expected two values or one claim, got only {quote(first)}")
        return _OfClaim(_sendable(first))
    for given in (first, second):
        if isinstance(given, Claim):
            raise InputError(f"{given.id} is a claim, which has both sides; give it alone")
        policies.definition(given)
    return _OfValues(_sendable(first), _sendable(second))


def ratio(
    claim: Claim | str,
    instance: Instance,
    *,
    x: GivenStarts | None = None,
    parameters: Mapping[str, Parameter] | None = None,
) -> Any:
    """The claim's ratio on this instance, which `search` lowers. No premise is checked.

    It is a Fraction, or a SymPy number if it is irrational. A claim that takes an x gets this one,
    or else that of `lp`.
    """
    require_instance(instance)
    quotient, given = ratio_of(claim), parameters or {}
    over = quotient.usual_family
    if not (over.instance and isinstance(given, Mapping) and set(given) == set(over.parameters)):
        wanted = ", ".join(["an instance"] * over.instance + [*over.parameters]) or "nothing"
        raise InputError(f"ratio: {quotient.name} takes {wanted}")
    starts = feasible_x(instance, x) if quotient.uses_x else None
    with using(purpose=Purpose.CHECKING):
        found = quotient.of(Case(instance, starts, dict(given)))
    if found is None:
        raise InputError(f"{quotient.name} has no ratio on this instance")
    return found if isinstance(found, Fraction) else found._sympy_()


def split(text: str) -> tuple[str, str] | None:
    """The two sides of "A/B". A file's path may hold slashes too, so "a/b.py:c" is one claim."""
    match = re.fullmatch(r"(.+?:\w+)/(.+)", text) or re.fullmatch(r"([^/]+)/(.+)", text)
    if not match or (":" in match[2] and ":" not in match[1] and match[1] not in policies.NAMED):
        return None
    return match[1], match[2]
