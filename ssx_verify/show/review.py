"""A draft of a referee's report, in Markdown. In full, it is the manual's page of findings."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import count, groupby

from proofs_checks.remarks import Remark
from proofs_checks.review_points import PHRASES, Point
from ssx_verify.claims.claims import Claim
from ssx_verify.claims.numbers import Exact, near
from ssx_verify.claims.results import Finding, Report, Result
from ssx_verify.layout.blocks import Table
from ssx_verify.layout.markdown import as_markdown, escaped
from ssx_verify.model import fields
from ssx_verify.model.instance import Instance
from ssx_verify.model.rationals import approximate, write
from ssx_verify.show import exhibits
from ssx_verify.show.bottom_line import bottom_line
from ssx_verify.show.conclusions import in_a_sentence, ledger_results, rows_of
from ssx_verify.show.points import Raised, Section, sections
from ssx_verify.show.prose import (
    first_sentence,
    ledger_markdown,
    listed,
    new_sentences,
    sentences,
    without_ids,
)

PAPER = "Sequential Selection with Expirations"
LONGEST_FRACTION = 12  # characters; a longer one is given as a decimal
_SYMBOLS = {"value": "v", "service": "S", "expiry": "E", "deadline": "D", "weight": "w"}
_USUAL_SYMBOLS = "v, S, E"
_MARKS = "†‡§"  # for the caveats that several points share
_ABOUT = (
    "A decision-maker (DM) evaluates options one at a time, while the others may expire. The paper "
    "rounds an LP to earn $(1 - 1/e)/2$ of the optimum, analyses greedy, and adds deadlines and a "
    "knapsack."
)
_NOTATION = (
    f"Counterexamples are computed exactly. An option is written $({_USUAL_SYMBOLS})$, and "
    "{2: 1/4, never: 3/4} is a time that is 2 with probability 1/4 and otherwise infinite. Options "
    "count from 1, and unlisted entries of $x$ are 0."
)


def review(report: Report) -> str:
    """What `check` writes as review.md."""
    judged, found = ledger_results(report.results), sections(report.results)
    # What is no criticism of the paper gives way to anything that is.
    raised = [kept for section in found if (kept := section.criticisms).size] or found
    writer = Writer(raised)
    blocks = [f'# Report on "{PAPER}"' if judged else "# Report on your claims"]
    blocks += ["*A draft, written by ssx-verify from the verdicts of one run.*"]
    blocks += [*writer.summary(report), *writer.points(raised)]
    if own := [r for r in report.results if r.witness and judged.get(r.claim.id) is not r]:
        blocks += ["## Your claims that are false", *map(writer.users_claim, own)]
    if undecided := [r for r in report.results if not r.witness and not r.as_expected]:
        titles = (f"- {writer.place(r.claim)}: {writer.title(r.claim)}" for r in undecided)
        blocks += ["## Not settled by this run", "\n".join(titles)]
    return "\n\n".join(blocks) + "\n"


class Writer:
    """The review's form: one counterexample to a point, and none of our ids."""

    def __init__(self, raised: Sequence[Section] = ()) -> None:
        """A caveat that several of these points share is stated once, and marked in each."""
        caveats = (_caveats(item) for section in raised for item in section.raised)
        times = Counter(sentence for caveat in caveats for sentence in sentences(caveat))
        shared = (sentence for sentence, number in times.most_common() if number > 1)
        self.marks = dict(zip(shared, _MARKS, strict=False))

    def words(self, text: str) -> str:
        """The ledger's prose."""
        return ledger_markdown(without_ids(text))

    def title(self, claim: Claim) -> str:
        return self.words(claim.marked_title) if claim.in_ledger else escaped(claim.title)

    def place(self, claim: Claim) -> str:
        return escaped(claim.paper or claim.id)

    def summary(self, report: Report) -> list[str]:
        rows = rows_of(report.results)
        about = [self.words(_ABOUT)] * any(row.statement.main for row in rows)
        refuted = any(result.witness for result in report.results)
        verdicts = " ".join(bottom_line(report))
        shared = [
            f"*Caveat on the points marked {m}:* {self.words(c)}" for c, m in self.marks.items()
        ]
        return ["## Summary", *about, verdicts, *[self.words(_NOTATION)] * refuted, *shared]

    def points(self, raised: Sequence[Section]) -> Iterator[str]:
        numbers = count(1)
        for section in raised:
            yield f"## {section.heading}"
            for item in section.raised:
                first, *rest = self.point(item)
                marks = "".join(m for caveat, m in self.marks.items() if caveat in _caveats(item))
                heading = f"**{next(numbers)}. {escaped(item.point.paper)}.**{marks}"
                yield from [f"{heading} {first}", *rest]
            for remark in section.remarks:
                yield f"**{next(numbers)}. {remark.paper}.** {self.remark(remark)}"

    def remark(self, remark: Remark) -> str:
        return f"{self.words(remark.text)} *Fix:* {self.words(remark.change)}"

    def point(self, item: Raised) -> list[str]:
        """Its paragraphs: three for a major point, and one for any other."""
        (lead, *others), point = item.refuted, item.point
        claim, major = lead.claim, point.weight == "major"
        objection, repair = (claim.sections.get(name, "") for name in ("Goes wrong", "Repair"))
        if major:
            objection, repair = point.brief or objection, point.brief_fix or point.fix or repair
            found = self.counterexample(lead, point)
        else:
            # Its first sentence says both what the paper claims and what is wrong with that.
            objection = point.brief or first_sentence(objection)
            repair, found = point.change or first_sentence(repair), self.in_brief(lead, point)
        places = listed([in_a_sentence(other.claim.paper) for other in others])
        caveat = self.caveat(new_sentences([_caveats(item)], after=" ".join(self.marks)))
        shown = [found, places and f"The same fault is in {escaped(places)}.", caveat]
        fix = self.fix(repair) + " This run did not confirm the fix." * item.unconfirmed
        finding = self.words(objection) or self.claimed(claim)
        paragraphs = [finding, " ".join(filter(None, shown)), fix]
        return paragraphs if major else [" ".join(filter(None, paragraphs))]

    def claimed(self, claim: Claim, statement: str = "") -> str:
        """What is claimed, and what goes wrong with it."""
        labels = {"reading": "On one reading", "question": "A question, not a claim of the paper"}
        label = labels.get(claim.kind, "Our own claim" if claim.ours else "Claimed")
        objection = claim.sections.get("Goes wrong", "")
        told = [f"*{label}:* {self.title(claim)}", self.words(statement)]
        return " ".join(filter(None, [*told, objection and f"*But:* {self.words(objection)}"]))

    def caveat(self, text: str) -> str:
        return text and f"*Caveat:* {self.words(text)}"

    def fix(self, text: str) -> str:
        return f"*Fix:* {self.words(text)}" if text else "We know no fix."

    def in_brief(self, result: Result, point: Point) -> str:
        """The counterexample of a lesser point, if it is compact and adds to the first sentence."""
        found = result.witness
        assert found is not None
        if point.sketch:
            return f"*Counterexample:* {self.words(point.sketch)} Then {escaped(_contrast(found))}."
        is_told = found.instance is None and not found.parameters
        if point.change and (is_told or len(found.x or ()) > 1):
            return "" if is_told else "*Counterexample:* in report.html."
        return self.counterexample(result, point)

    def counterexample(self, result: Result, point: Point | None = None) -> str:
        """`point` may describe an instance that cannot be listed."""
        found = result.witness
        assert found is not None
        described, setting = (point.instance, point.setting) if point else ("", "")
        given = [self.words(described)] if described else []
        values = [f"{name} = {value}" for name, value in found.parameters.items()]
        if found.instance is not None and not described:
            given = [self.words(_symbols(found.instance)), escaped(_options(found.instance))]
            values += _x(found)
        given += [escaped(f"Let {', '.join(values)}.")] if values else []
        given += [self.words(setting)] if setting else []
        where = found.comparison.where
        if described:  # no member of a family is shown
            where = where.partition("; shown at")[0]
        sides = _contrast(found) if result.claim.in_ledger else _requirement(found)
        numbers = escaped(sides + f" ({where})" * bool(where) + ".")
        return " ".join(["*Counterexample:*", *given, *["Then"] * bool(given), numbers])

    def users_claim(self, result: Result) -> str:
        told = [f"**{self.place(result.claim)}.** *Claimed:* {self.title(result.claim)}"]
        told += [escaped(result.claim.statement), self.counterexample(result)]
        told += [f"*{h}:* {escaped(text)}" for h, text in result.claim.sections.items()]
        return " ".join(filter(None, told))


def markdown_table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    """The cells are Markdown already."""
    lines = ([cell.replace("|", r"\|") for cell in row] for row in rows)
    return "\n".join([as_markdown([Table(header, [])]), *(f"| {' | '.join(c)} |" for c in lines)])


def _caveats(item: Raised) -> str:
    return new_sentences(result.caveat for result in item.refuted)


def _symbols(instance: Instance) -> str:
    _, *columns = fields.instance_rows(instance)[0]
    symbols = ", ".join(_SYMBOLS.get(column, rf"\text{{{column}}}") for column in columns)
    return "Take" if symbols == _USUAL_SYMBOLS else f"Take $({symbols})$ ="


def _options(instance: Instance) -> str:
    """Such as: (1, 1, 2), (3, {1: 1/2, 4: 1/2}, never), with capacity 2."""

    def entry(cell: str) -> str:
        masses = re.sub(r" \(([^()]+)\)", r": \1", cell)
        return f"{{{masses}}}" if "," in cell else cell

    _, *rows = exhibits.table(instance)
    options = (f"({', '.join(map(entry, row[1:]))})" if row[1:] else row[0] for row in rows)
    runs = [(option, len(list(copies))) for option, copies in groupby(options)]
    one = "one " * any(copies > 1 for _, copies in runs)
    shown = (
        f"{copies} copies of {option}" if copies > 1 else one * option.startswith("(") + option
        for option, copies in runs
    )
    caption = fields.instance_caption(instance)
    return f"{', '.join(shown)}{f', with {caption}' * bool(caption)}."


def _x(found: Finding) -> list[str]:
    starts = sorted((found.x or {}).items())
    by_amount: dict[Fraction, list[str]] = {}
    for (j, t), amount in starts[: exhibits.MOST_STARTS]:
        by_amount.setdefault(amount, []).append(f"x[{j + 1},{t}]")
    entries = [" = ".join([*names, write(amount)]) for amount, names in by_amount.items()]
    left_out = len(starts[exhibits.MOST_STARTS :])
    return entries + [f"and {left_out:,} more"] * bool(left_out)


def _contrast(found: Finding) -> str:
    """For the ledger, where the sentence before says how the two sides should compare."""
    left, right = (
        PHRASES[name].format(number) if name in PHRASES else f"{name} is {number}"
        for name, number in zip(found.comparison.sides, _numbers(found), strict=True)
    )
    return f"{left}, but {right}"


def _requirement(found: Finding) -> str:
    relation = {"<=": "be at most", ">=": "be at least", "==": "equal"}[found.relation]
    (left, right), (first, second) = found.comparison.sides, _numbers(found)
    return f"{left} is {first}, but should {relation} {right}, which is {second}"


def _numbers(found: Finding) -> tuple[str, str]:
    digits = _digits_that_differ(found.left, found.right)
    return _number(found.left, digits), _number(found.right, digits)


def _digits_that_differ(left: Exact, right: Exact) -> int:
    differing = (
        n for n in range(4, 30) if len({approximate(near(x), n) for x in (left, right)}) > 1
    )
    return next(differing, 30)


def _number(number: Exact, digits: int) -> str:
    rational = near(number)
    if rational == number and len(write(rational)) <= LONGEST_FRACTION:
        return write(rational)
    return f"about {approximate(rational, digits)}"
