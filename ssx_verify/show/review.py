"""A draft of a referee's report, in Markdown. It needs nothing but the paper beside it."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import count, groupby

from ssx_verify.claims.numbers import near
from ssx_verify.claims.paper import Paper, Weight
from ssx_verify.claims.results import SHOULD, Finding, Report
from ssx_verify.judge.assessment import Assessment, Raised, on_its_own
from ssx_verify.judge.conclusions import MEANINGS, conclusion_of
from ssx_verify.layout.markdown import escaped, markdown_table
from ssx_verify.model import fields
from ssx_verify.model.display import short
from ssx_verify.model.instance import Instance
from ssx_verify.model.rationals import approximate, write
from ssx_verify.show import exhibits
from ssx_verify.show.prose import ledger_markdown, with_formulas

HEADINGS: dict[Weight, str] = {
    "major": "Major points",
    "minor": "Minor points",
    "typo": "Slips of the pen",
    "question": "Further questions",
}
_NOTATION = (
    "An option is written $(v, S, E)$: its value, evaluation time and expiration time. "
    "It is available at $t$ if $t < E$. "
    "{2: 1/4, never: 3/4} is a time that is 2 with probability 1/4, and otherwise infinite. "
    "Options count from 1, and unlisted entries of the LP's solution $x$ are 0."
)


def review(report: Report, notebooks: str = "", math: str = "${}$") -> str:
    """`notebooks` is a folder to link to, and `math` is how the reader's Markdown marks LaTeX."""
    return "\n\n".join(_Writer(Assessment(report), notebooks, math).blocks()) + "\n"


@dataclass
class _Writer:
    assessment: Assessment
    notebooks: str
    math: str
    numbers: Iterator[int] = field(default_factory=lambda: count(1))

    def words(self, text: str, source: Paper | None = None) -> str:
        typeset = (source or self.assessment.paper).typeset
        return ledger_markdown(text, self.math) if typeset else escaped(text)

    def blocks(self) -> Iterator[str]:
        found, paper = self.assessment, self.assessment.paper
        own = [on_its_own(result) for result in found.others if result.witness]
        yield f'# Report on "{escaped(paper.title)}"' if found.judged else "# Report on your claims"
        authors = f"By {escaped(paper.authors)}. " * bool(found.judged and paper.authors)
        yield f"{authors}*This report is a draft, from one run of the program ssx-verify.*"
        yield from self.section("Summary", found.said(paper.review.summary) or found.bottom_line)
        advice = found.said(paper.review.recommendation)
        yield from self.section("Recommendation (a draft, for the referee to decide)", advice)
        if any(result.witness for result in found.report.results):
            yield from ["## Notation", ledger_markdown(_NOTATION, self.math)]
        by_weight = {w: [p for p in found.points if p.point.weight == w] for w in HEADINGS}
        yield from self.points(f"## {HEADINGS['major']}", by_weight.pop("major"))
        yield from self.points("## Your claims that are false", own)
        if better := found.said(paper.review.improvements):
            yield "## What would make the paper better"
            yield "\n".join(f"- {self.words(sentence)}" for sentence in better)
        if open_claims := [r for r in found.report.results if conclusion_of(r) == "not settled"]:
            lines = (f"{r.claim.paper or r.claim.id}: {r.claim.title}" for r in open_claims)
            yield "## Not settled by this run"
            yield "\n".join(f"- {escaped(line)}" for line in lines)
        if found.shown or any(by_weight.values()):
            yield "## Appendix"
        for weight, raised in by_weight.items():
            yield from self.points(f"### {HEADINGS[weight]}", raised)
        if found.shown:
            yield from self.statements()

    def section(self, heading: str, paragraphs: Sequence[str]) -> list[str]:
        return [f"## {heading}", *map(self.words, paragraphs)] if paragraphs else []

    def points(self, heading: str, raised: Sequence[Raised]) -> Iterator[str]:
        yield from [heading] * bool(raised)
        for point, source, refuted, unconfirmed in raised:
            told = [f"**{next(self.numbers)}. {escaped(point.place)}.**"]
            told.append(self.words(point.fault, source))
            if refuted:
                lead = refuted[0]
                assert lead.witness is not None
                example = self.words(point.example, source)
                told.append(example or self.example(lead.witness, point.numbers, source))
                told.append("Coq confirmed the fault." * lead.checked_by_coq)
                told.append(lead.caveat and f"*Caveat:* {self.words(lead.caveat, source)}")
                link = f"[The working]({self.notebooks}/{lead.claim.id}.ipynb)."
                told.append(self.notebooks and link)
            fix = self.words(f"{point.change} {point.how}".strip(), source)
            fix = fix and f"*Fix:* {fix}" + " This run did not confirm the fix." * unconfirmed
            finding = " ".join(filter(None, told))
            paragraphs = list(filter(None, [finding, fix]))
            yield from paragraphs if point.weight == "major" else [" ".join(paragraphs)]

    def example(self, found: Finding, numbers: str, source: Paper) -> str:
        """The witness, in sentences. `numbers` says what its two sides are."""

        def notation(text: str) -> str:
            return self.words(with_formulas(text), source) if source.typeset else escaped(text)

        left, right = _sides(found)
        if numbers:
            then = self.words(numbers.replace("{left}", left).replace("{right}", right), source)
        else:
            first, second = map(notation, found.comparison.sides)
            then = f"{first} is {left}, but should {SHOULD[found.relation]} {second}, {right}"
        given = [notation(f"{name} = {value}") for name, value in found.parameters.items()]
        given += [ledger_markdown(entries, self.math) for entries in _x(found)]
        where = found.comparison.where and f" ({notation(found.comparison.where)})"
        told = [f"Take {escaped(_options(found.instance))}."] if found.instance else []
        told += [f"Let {', '.join(given)}."] * bool(given)
        return " ".join([*told, f"{'Then' if told else 'Here'} {then}{where}."])

    def statements(self) -> Iterator[str]:
        rows = [row for group in self.assessment.groups.values() for row in group]
        yield "### Each numbered statement"
        cells = [
            [r.name, r.statement.says, f"{r.label.capitalize()}. {r.grounds} {r.caveats}", r.proof]
            for r in rows
        ]
        header = ["Statement", "It says", "Conclusion", "Printed proof"]
        yield from ["A star marks a limit, which its row gives."] * bool(self.assessment.limits)
        yield markdown_table(
            [header, *([self.words(cell.strip()) for cell in row] for row in cells)]
        )
        used = {row.conclusion for row in rows}
        yield " ".join(
            f"*{name.capitalize()}:* {m}." for name, m in MEANINGS.items() if name in used
        )


def _options(instance: Instance) -> str:
    """Such as: (1, 1, 2); 2 copies of (3, {1: 1/2, 4: 1/2}, never)."""

    def option(row: Sequence[str], more: Sequence[str]) -> str:
        masses = [re.sub(r" \(([^()]+)\)", r": \1", cell) for cell in row[1:]]
        masses = [re.sub(r"([\d/]+) a step after", r"at rate \1 after time", m) for m in masses]
        cells = [f"{{{cell}}}" if "," in cell else cell for cell in masses]
        further = (f" with {name} {cell}" for name, cell in zip(more, cells[3:], strict=False))
        return f"({', '.join(cells[:3])}){''.join(further)}" if cells else row[0]

    header, *rows = exhibits.table(instance)
    runs = ((text, len(list(same))) for text, same in groupby(option(r, header[4:]) for r in rows))
    shown = [f"{copies} copies of " * (copies > 1) + text for text, copies in runs]
    names = [option.name for option in instance.options if option.name]
    called = f"the names are {', '.join(names[: exhibits.MOST_OPTIONS])}" * bool(names)
    return "; ".join(filter(None, [*shown, fields.instance_caption(instance), called]))


def _x(found: Finding) -> list[str]:
    starts = sorted((found.x or {}).items())
    by_amount: dict[Fraction, list[str]] = {}
    for (j, t), amount in starts[: exhibits.MOST_STARTS]:
        by_amount.setdefault(amount, []).append(f"x_{{{j + 1},{t}}}")
    entries = [f"${'='.join([*names, write(amount)])}$" for amount, names in by_amount.items()]
    left_out = len(starts[exhibits.MOST_STARTS :])
    return entries + [f"and {left_out:,} more"] * bool(left_out)


def _sides(found: Finding) -> tuple[str, str]:
    """Both numbers, with enough digits to tell them apart."""
    sides = found.left, found.right
    apart = (n for n in range(4, 30) if len({approximate(near(side), n) for side in sides}) > 1)
    digits = next(apart, 30)
    left, right = (short(near(side), 5, digits).replace("≈", "about") for side in sides)
    return left, right
