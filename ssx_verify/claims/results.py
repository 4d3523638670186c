"""What a check finds. Reports, witnesses and notebooks are all drawn from these."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Literal, NamedTuple

from reference.model import Starts
from ssx_verify.claims.cases import Case
from ssx_verify.claims.claims import Claim
from ssx_verify.claims.comparisons import Comparison, Decided, Ratio
from ssx_verify.claims.family import Parameter
from ssx_verify.claims.ledger import Ledger, builtin_ledger
from ssx_verify.claims.numbers import Exact, near
from ssx_verify.layout import latex
from ssx_verify.layout.working import Working
from ssx_verify.model import display
from ssx_verify.model.errors import InputError
from ssx_verify.model.instance import Instance
from ssx_verify.model.rationals import approximate, write

Verdict = Literal["proved", "supported", "refuted", "inconclusive"]
Trouble = Literal["limit", "mistake", "crash"]

MEANINGS: dict[Verdict, str] = {
    "proved": "the whole statement was established: by Coq, by algebra, or by checking every case",
    "supported": "no counterexample in the stated search. This is evidence, not a proof",
    "refuted": "a counterexample meets the premises and breaks the statement, in exact arithmetic",
    "inconclusive": "the premises were never met, or a limit or an error stopped the check",
}

EVIDENCE = {
    "stored": "stored counterexample",
    "grid": "exhaustive grid",
    "hypothesis": "Hypothesis search",
    "known": "known hard instances",
    "climb": "growing search",
    "worst-case": "worst-case search",
    "range": "every listed parameter",
    "symbolic": "algebra",
    "formal": "Coq",
    "direct": "exact calculation",
    "instance": "the given instance",
}

SHOULD = {"<=": "be at most", ">=": "be at least", "==": "equal"}


def exact_and_rounded(number: Exact) -> tuple[str, str]:
    text = write(number) if isinstance(number, Fraction) else repr(number)
    return text, approximate(near(number))


def show(number: Exact) -> str:
    """Such as "3", "7/4 (1.75)" or "1/2 - 1/2*exp(-1) (0.31606)"; a very long one is rounded."""
    text, rounded = exact_and_rounded(number)
    if len(text) > 60:
        return f"about {approximate(near(number), 12)}"
    return text if text == rounded else f"{text} ({rounded})"


@dataclass(frozen=True, repr=False)
class Finding:
    """One comparison, and the case on which it was made."""

    case: Case
    comparison: Comparison
    # What a witness file says of the claim. `Result.witness` fills it in, for `ssx.save`.
    about: dict[str, str | bool] = field(default_factory=dict, compare=False)

    @property
    def shown(self) -> Case:
        """The case; or the instance that a claim built for itself, if it names one."""
        if self.comparison.instance is None:
            return self.case
        return Case(self.comparison.instance, self.comparison.x, self.case.parameters)

    @property
    def instance(self) -> Instance | None:
        return self.shown.instance

    @property
    def x(self) -> Starts | None:
        return self.shown.x

    @property
    def parameters(self) -> dict[str, Parameter]:
        return self.case.parameters

    @property
    def left(self) -> Exact:
        return self.comparison.left

    @property
    def relation(self) -> str:
        return self.comparison.relation

    @property
    def right(self) -> Exact:
        return self.comparison.right

    @property
    def sentence(self) -> str:
        c = self.comparison
        verb = f"is {show(c.left)}, {'and' if c.holds else 'but'} should {SHOULD[c.relation]}"
        text = f"{c.sides[0]} {verb} {c.sides[1]}, {show(c.right)}"
        if not c.holds and c.slack > Fraction(-1, 1000):
            text += f"; they differ by {approximate(abs(near(c.left - c.right)), 3)}"
        return f"{c.where}: {text}" if c.where else text

    def __repr__(self) -> str:
        table = repr(self.instance).splitlines() if self.instance else []
        return "\n".join([*table, *self.shown.lines(), self.sentence])

    def _repr_html_(self) -> str:
        table = self.instance._repr_html_() if self.instance else ""
        return table + display.html_table(
            [[], *([t] for t in [*self.shown.lines(), self.sentence])]
        )


class Evidence(NamedTuple):
    kind: str  # a key of EVIDENCE
    scope: str  # what was covered, in a sentence
    instances: int


SIZES = {
    "options": "{} options",
    "time": "times of {}",
    "spread": "value ratios or odds of {} to 1",
}


def _readable(size: int) -> str:
    return f"{size:,}" if size < 10**9 else approximate(size, 2)


class Trend(NamedTuple):
    """The least slack on the cases up to each size, by one of the measures in `SIZES`."""

    measure: str
    points: list[tuple[int, float]]
    falling_at: int | None  # the largest size that was tried well, if the slack still fell there

    def words(self, size: int) -> str:
        return SIZES[self.measure].format(_readable(size))

    @property
    def warning(self) -> str:
        last = [(size, slack) for size, slack in self.points if size <= (self.falling_at or 0)][-3:]
        return f"The slack was still falling at {self.words(last[-1][0])}: {self.listed(last)}."

    @staticmethod
    def listed(points: list[tuple[int, float]]) -> str:
        return ", ".join(f"{percent(slack)} up to {_readable(size)}" for size, slack in points)


def confirmation(stand_ins: Sequence[str]) -> str:
    """What to say where fast exact routes stood in for the reference."""
    routes = " and ".join(stand_ins)
    return routes and f"Too large for the reference implementation, so confirmed by {routes}."


def percent(share: float) -> str:
    return f"{100 * share:.3g}%"


@dataclass
class Outcome:
    """What a worker sends back: plain data."""

    verdict: Verdict = "inconclusive"
    instances: int = 0  # distinct instances on which a comparison was really made
    comparisons: int = 0
    evidence: list[Evidence] = field(default_factory=list)
    witness: Finding | None = None  # the smallest violation
    worst: Finding | None = None  # the largest violation, where that is another
    tightest: Finding | None = None  # the least slack, where nothing was violated
    trends: list[Trend] = field(default_factory=list)  # how that slack depends on the size
    confirmed_by: list[str] = field(default_factory=list)  # fast routes, where one had to stand in
    working: Working | None = None  # of the witness
    mixture: bool = False  # whether the witness's x is no vertex
    chosen_x: bool = False  # whether it is one of several optima
    decided: list[Decided] = field(default_factory=list)
    ratios: list[Ratio] = field(default_factory=list)
    trouble: Trouble | None = None
    reason: str = ""  # why it is inconclusive, or what was skipped

    @property
    def still_falling(self) -> bool:
        return self.verdict == "supported" and any(trend.falling_at for trend in self.trends)

    @property
    def reach(self) -> str:
        """How far a search that found nothing went, and how close it came."""
        if self.verdict != "supported" or not self.trends:
            return ""
        warnings = [trend.warning for trend in self.trends if trend.falling_at]
        *first, last = (trend.words(trend.points[-1][0]) for trend in self.trends)
        slack = self.trends[0].points[-1][1]
        closest = f"The least slack was {percent(slack)}." if slack else "Some cases were tight."
        return " ".join(
            [*warnings, f"The search went up to {', '.join(first)} and {last}.", closest]
        )

    @property
    def confirmation(self) -> str:
        return confirmation(self.confirmed_by)


@dataclass(frozen=True, repr=False)
class Result:
    """The verdict on one claim."""

    claim: Claim
    outcome: Outcome
    one_instance: bool = False  # judged on a given instance alone

    @property
    def verdict(self) -> Verdict:
        return self.outcome.verdict

    @property
    def instances(self) -> int:
        return self.outcome.instances

    @property
    def witness(self) -> Finding | None:
        flags = {"mixture": self.outcome.mixture, "users_claim": self.claim.needs_file}
        about: dict[str, str | bool] = {"claim": self.claim.id}
        about |= {flag: True for flag, raised in flags.items() if raised}
        return self.outcome.witness and replace(self.outcome.witness, about=about)

    @property
    def working(self) -> Working | None:
        """How to recompute both sides of the witness by hand."""
        return self.outcome.working

    def latex(self) -> str:
        """The counterexample and its working, as a piece to paste into a paper."""
        if self.witness is None or self.working is None:
            raise InputError(f"latex: {self.claim.id} is {self.verdict}, with no counterexample")
        text = latex.marked if self.claim.source.typeset else latex.joined
        title = text(f"A counterexample to this claim: {self.claim.marked_title}")
        options = self.witness.instance.options if self.witness.instance else ()
        names = {option.name for option in options if option.name}
        return self.working.latex(title, names, self.caveat and text(f"Caveat: {self.caveat}"))

    @property
    def tightest(self) -> Finding | None:
        """The case that came closest to failing, where none failed."""
        return self.outcome.tightest

    @property
    def checked_by_coq(self) -> bool:
        """Whether Coq confirmed the verdict in this run: the proof, or the counterexample."""
        formal = any(evidence.kind == "formal" for evidence in self.outcome.evidence)
        return formal and self.verdict in ("proved", "refuted")

    @property
    def holds(self) -> bool:
        """Whether it passed, and is not known to be false on a case that the run missed."""
        passed = self.verdict in ("proved", "supported") and not self.outcome.trouble
        return passed and self.claim.expect != "false"

    @property
    def as_expected(self) -> bool:
        if self.outcome.trouble in ("crash", "mistake"):
            return False
        if self.one_instance:
            return not (self.claim.expect == "holds" and self.verdict == "refuted")
        suits = {"holds": ("proved", "supported"), "false": ("refuted",), "open": MEANINGS}
        return self.verdict in suits[self.claim.expect]

    @property
    def caveat(self) -> str:
        """The claim's caveat, unless this run lacks the finding that it qualifies."""
        lacking = self.witness is None and self.claim.expect == "false"
        own = "" if lacking or self.verdict == "inconclusive" else self.claim.caveat
        chosen = "The LP has several optimal solutions, and this counterexample chooses one."
        return f"{own} {chosen}".strip() if self.outcome.chosen_x else own

    @property
    def caveat_line(self) -> str:
        """The caveat with its label, where no mathematics is typeset."""
        text = self.claim.source.plain(self.caveat)
        return text and f"Caveat: {text}"

    @property
    def headline(self) -> str:
        count = f", {self.instances:,} instance{'s' * (self.instances != 1)}" * bool(self.instances)
        return f"{self.claim.id}: {self.verdict} (expected: {self.claim.expect}{count})"

    def __repr__(self) -> str:
        details = (
            self.outcome.reason,
            self.outcome.reach,
            repr(self.witness) if self.witness else "",
            self.outcome.confirmation,
            self.caveat_line,
        )
        return "\n".join([self.headline, *filter(None, details)])

    def _repr_html_(self) -> str:
        outcome = self.outcome
        notes = [self.claim.title, MEANINGS[self.verdict], outcome.reason, outcome.reach]
        notes += [outcome.confirmation, self.caveat_line]
        head = display.html_table([[self.headline], *([note] for note in notes if note)])
        return head + "".join(part._repr_html_() for part in (self.witness, self.working) if part)


@dataclass(frozen=True)
class Report:
    results: list[Result]
    seed: int
    effort: str
    fresh: bool
    versions: dict[str, str]
    instance: Instance | None = None  # with --instance
    files: tuple[str, ...] = ()  # the Python files named on the command line
    blind: bool = False
    ledger: Ledger = field(default_factory=builtin_ledger)  # the paper that it reports on
