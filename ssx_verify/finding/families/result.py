"""A family with its ratio: as text, as a notebook shows it, as LaTeX, and as claims."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from io import StringIO
from pathlib import Path
from textwrap import shorten
from typing import Any

import sympy
from jinja2 import Environment
from sympy.printing.str import StrPrinter

from reference.model import Starts
from ssx_verify.claims.cases import Case
from ssx_verify.claims.numbers import near
from ssx_verify.finding.descent import WorstCase
from ssx_verify.finding.families.closing import Closed
from ssx_verify.finding.families.patterns import INDEX, K, NoMember, OptionGroup, Pattern
from ssx_verify.finding.ratios import InFile
from ssx_verify.layout import latex
from ssx_verify.layout.blocks import Block, Table
from ssx_verify.layout.html import as_html
from ssx_verify.layout.text import as_text
from ssx_verify.model.display import short
from ssx_verify.model.errors import InputError
from ssx_verify.model.fields import instance_rows
from ssx_verify.model.instance import Instance
from ssx_verify.model.rationals import approximate, whole
from ssx_verify.model.starts import SparseStarts

Write = Callable[..., str]  # joins words and SymPy expressions
SHOWN_AT, MOST_ROWS, MOST_CLAIMED = 3, 8, 8


def _plain(*parts: Any) -> str:
    return "".join(p if isinstance(p, str) else str(p).replace("**", "^") for p in parts)


def _typeset(*parts: Any) -> str:
    return latex.joined(*(p if isinstance(p, str) else latex.formula(p) for p in parts))


class HardFamily:
    """A family of instances, one for each whole `k`, and what is known of a ratio on it.

    ratio       a SymPy expression in `k`, or None if no form was found
    holds_from  the form holds, or was seen to hold, at every whole k from here
    limit       a SymPy number; a float if it is only extrapolated; None if the values keep swinging
    status      "proved" for all those k; "confirmed" exactly, at k that the guess did not see;
                or "numeric"
    """

    k = K

    def __init__(self, closed: Closed, plain: WorstCase | None = None) -> None:
        self._members, self._pattern, self._unseen = closed.members, closed.pattern, closed.unseen
        self._plain = plain
        self.name = closed.members.quotient.name
        self.ratio, self.limit = closed.ratio, closed.limit
        self.status, self.holds_from = closed.status, closed.holds_from

    def _case(self, k: int) -> Case:
        try:
            return self._members.case(whole(k, "k", 1))
        except NoMember as reason:
            raise InputError(f"the family has no instance at k = {k}. {reason}".strip()) from None

    def instance(self, k: int) -> Instance:
        instance = self._case(k).instance
        assert instance
        return instance

    def x(self, k: int) -> Starts | None:
        """None where no side needs one."""
        x = self._case(k).x
        return None if x is None else SparseStarts(x)

    def values(self) -> dict[int, Fraction]:
        """The ratio at each k at which it was computed; to ten digits, if it is irrational."""
        return {k: near(self._members.ratio(k)) for k in sorted(self._members.sides)}

    def _blocks(self, write: Write) -> Iterator[Block]:
        plain, over, ks = self._plain, self._members.over, sorted(self._members.sides)
        k = next((k for k in ks if k >= max(self.holds_from, SHOWN_AT)), ks[-1])
        if plain and float(plain.nearly) < float(self.limit) - 1e-9:
            yield (
                "Plain search does better than this family: `search` has an instance with the "
                f"ratio {approximate(plain.nearly)}, which is below the limit."
            )
        if self._pattern:
            then = ", and apply the family's `make`" if over.make else ""
            yield write("For each whole ", K, f", take these options{then}.")
            yield from _described(self._pattern, write)
        else:
            yield f"At k = {k} the family is this."
            header, *rows = instance_rows(self.instance(k))
            yield Table(header, rows[:MOST_ROWS] + [["…"] * len(header)] * (len(rows) > MOST_ROWS))
        if over.x and not (self._pattern and self._pattern.has_x):
            entries = shorten(Case(self.instance(k), self.x(k)).lines()[-1], 400)
            yield f"At k = {k}, {entries}. No formula was found for x."
        if over.x:
            kind = "feasible" if over.x == "feasible" else "optimal"
            where = "" if self.status == "proved" else ", at each k that was tried"
            yield f"This x is {kind} for the LP{where}."
        yield from self._form(write)
        yield self._limit(write)

    def _form(self, write: Write) -> Iterator[Block]:
        if self.ratio is None:
            yield f"No closed form of {self.name} was found. Its exact values are these."
            values = list(self.values().items())
            shown = values[:: -max(1, len(values) // MOST_ROWS)][::-1]
            rows = [[str(k), short(value), approximate(value)] for k, value in shown]
            yield Table(["k", self.name, "nearly"], rows)
            return
        from_on = sympy.Ge(K, self.holds_from, evaluate=False)
        yield write(f"Then {self.name} is ", self.ratio, " for ", from_on, ".")
        if self.status == "proved":
            yield "That is proved for all those k: the recursion was run on k as a symbol."
        else:
            unseen = ", ".join(map(str, sorted({*self._unseen[:4], self._unseen[-1]})))
            yield f"That is a guess, no proof. It is exact at k = {unseen}, which it did not see."

    def _limit(self, write: Write) -> str:
        if self.limit is None:
            return "No limit is given, since the values keep rising and falling."
        if isinstance(self.limit, float):
            return f"The values seem to tend to {self.limit:.3g}. That is only an extrapolation."
        over = self._members.over
        nearly = "" if self.limit.is_Rational else f" ({float(self.limit):.4g})"
        so = "So" if self.status == "proved" and not over.where else "If this holds for every k,"
        worst = "the worst case" + " over all feasible x" * (over.x == "feasible")
        rest = f"{nearly}. {so} {worst} is at most that; it may be lower."
        return write("The limit is ", self.limit, rest)

    def __repr__(self) -> str:
        return as_text(self._blocks(_plain))

    def _repr_html_(self) -> str:
        return as_html(self._blocks(_plain)) + self._plot()

    def latex(self) -> str:
        """A piece to paste into a paper."""
        return latex.piece(self._blocks(_typeset), [self.name])

    def _plot(self) -> str:
        from matplotlib import rc_context
        from matplotlib.figure import Figure

        values = {k: float(v) for k, v in self.values().items() if k <= self.holds_from + 100}
        figure, picture = Figure(figsize=(5, 2.6), layout="constrained"), StringIO()
        axes = figure.subplots()
        axes.plot(list(values), list(values.values()), "o", markersize=4, label="exact")
        if self.limit is not None and abs(float(self.limit)) < float("inf"):
            label = "extrapolated" if isinstance(self.limit, float) else "limit"
            axes.axhline(float(self.limit), color="grey", linestyle="--", label=label)
        axes.set(xlabel="k", ylabel=self.name.replace("$", r"\$"))
        axes.legend(frameon=False)
        with rc_context({"svg.hashsalt": "ssx", "svg.fonttype": "none"}):  # the same file each time
            figure.savefig(picture, format="svg", metadata={"Date": None, "Creator": None})
        return picture.getvalue()[picture.getvalue().index("<svg") :]


def _words(entry: Any, is_chances: bool) -> list[Any]:
    """One of an option's arguments."""
    if not isinstance(entry, dict):
        return [entry]
    if "geometric" in entry:
        return ["geometric, ", entry["geometric"], " a step"]
    if is_chances and len(entry) == 1:
        return list(entry)
    rows = ((t, " w.p. ", n) if is_chances else (n, " from time ", t) for t, n in entry.items())
    return [part for row in rows for part in ("; ", *row)][1:]


def _described(pattern: Pattern, write: Write) -> Iterator[Block]:
    def cells(group: OptionGroup) -> dict[str, str]:
        found = {"options": write(*[INDEX, " = 1, …, "] * group.is_indexed, group.count(K))}
        for name, entry in group.arguments(K, INDEX).items():
            words = _words(entry, is_chances=name != "value_from")
            found[name.replace("value_from", "later value")] = write(*words)
        x = []
        for first, length, amount in ([part(K) for part in block] for block in group.starts):
            until = [] if length == 1 else [" to ", first + length - 1]
            x += ["; ", amount, " at times " if until else " at time ", first, *until]
        return found | ({"x of each": write(*x[1:])} if x else {})

    rows = list(map(cells, pattern.groups))
    header = list(dict.fromkeys(name for row in rows for name in row))
    usual = dict.fromkeys(header, "none") | {"weight": "1", "release": "1"}
    yield Table(header, [[(usual | row)[name] for name in header] for row in rows])
    if pattern.capacity:
        yield write("The capacity is ", pattern.capacity(K), ".")
    if pattern.decision_makers > 1:
        yield f"There are {pattern.decision_makers} decision-makers."
    yield from (f"The parameter {name} is {value}." for name, value in pattern.parameters)


class _Python(StrPrinter):  # type: ignore[misc]
    """Source in which no division of whole numbers gives a float."""

    def _print_Rational(self, number: Any) -> str:
        return f"Fraction({number.p}, {number.q})"


def _source(entry: Any) -> str:
    if isinstance(entry, dict):
        if len(entry) == 1 and list(entry.values()) == [1]:
            return _source(*entry)
        return "{" + ", ".join(f"{_source(t)}: {_source(p)}" for t, p in entry.items()) + "}"
    return repr(entry) if isinstance(entry, str) else str(_Python().doprint(sympy.sympify(entry)))


def as_claims(found: HardFamily) -> str:
    """A file for `check`. It holds the form to the exact values, and decides the limit."""
    members = found._members
    ks = [k for k in found.values() if found.holds_from <= k][:MOST_CLAIMED]
    environment = Environment(trim_blocks=True, lstrip_blocks=True, keep_trailing_newline=True)
    environment.filters["source"] = _source
    template = Path(__file__).with_name("claims.py.jinja").read_text(encoding="utf-8")
    given = members.quotient.given
    return environment.from_string(template).render(
        {"found": found, "pattern": found._pattern, "over": members.over, "k": K, "i": INDEX},
        sides=[f"{side.path}:{side.name}" if isinstance(side, InFile) else side for side in given],
        instances={k: found.instance(k) for k in ks},
        values={k: str(members.ratio(k)) for k in ks},
        xs={k: {start: str(share) for start, share in (found.x(k) or {}).items()} for k in ks},
    )
