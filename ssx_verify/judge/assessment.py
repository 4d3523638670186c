"""What a run says of its paper: the conclusions, the points to raise, and the bottom line."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple, get_args

from ssx_verify.claims.paper import Paper, Point, Sentence, Weight
from ssx_verify.claims.results import Report, Result
from ssx_verify.judge.conclusions import MEANINGS, StatementResult, conclusion_of
from ssx_verify.judge.standing import repairs_of
from ssx_verify.layout.words import capitalised, counted, cut, listed

PROOF_COMMAND = "ssx-verify check --proofs"
MOST_WORDS, MOST_IN_A_SENTENCE = 90, 30  # of the bottom line
_WEIGHT_OF_KIND: dict[str, Weight] = {"slip": "typo", "reading": "minor", "question": "question"}


class Raised(NamedTuple):
    """A point that this run bears out."""

    point: Point
    source: Paper  # whose words it has
    refuted: list[Result]  # the first leads
    unconfirmed: bool = False  # whether the paper's claims hold a repair that this run lacks


class Assessment:
    def __init__(self, report: Report) -> None:
        self.report, self.ledger, self.paper = report, report.ledger, report.ledger.paper
        self.judged = {r.claim.id: r for r in report.results if self.ledger.has(r.claim)}
        self.others = [r for r in report.results if r.claim.id not in self.judged]
        self.surprises = [r for r in report.results if not r.as_expected]
        names = self.ledger.statements
        self.statements = {name: StatementResult(name, self.ledger, self.judged) for name in names}

    @property
    def is_whole(self) -> bool:
        return bool(self.judged) and len(self.judged) == len(self.ledger.claims)

    @cached_property
    def shown(self) -> list[StatementResult]:
        """The statements of which this run has something to say."""
        found = self.statements.values()
        return [s for s in found if self.is_whole or s.conclusion != "not checked" or s.own_faults]

    @property
    def groups(self) -> dict[str, list[StatementResult]]:
        """The same under headings. With no main theorem, they stay in the paper's order."""
        main = [s for s in self.shown if s.statement.main]
        false = [s for s in self.shown if s.conclusion == "false" and s not in main]
        groups = {"The main theorems": main, "False as printed": false} if main else {}
        rest = [s for s in self.shown if not any(s in group for group in groups.values())]
        return {name: rows for name, rows in (groups | {"The others": rest}).items() if rows}

    @property
    def limits(self) -> list[str]:
        return footnotes(self.shown)

    @cached_property
    def points(self) -> list[Raised]:
        """Those on the paper, gravest first."""
        written = self.paper.review.points
        known = {id for point in written for id in point.false.split()}
        raised = [on_its_own(r) for id, r in self.judged.items() if r.witness and id not in known]
        for point in written:
            ids = point.false.split()
            found = [self.judged[id] for id in ids if id in self.judged and self.judged[id].witness]
            if found and found[0].claim.id == ids[0]:
                mended = repairs_of(ids[:1], self.judged.values())
                lacking = bool(self.ledger.repairs(ids[:1]) and not mended)
                raised.append(Raised(point, self.paper, found, lacking))
            elif found:  # the point's own words are about a claim that is not here
                raised += map(on_its_own, found)
            elif point.holds and self._bears_out(Sentence("", holds=[point.holds])):
                raised.append(Raised(point, self.paper, []))
        return sorted(raised, key=lambda item: get_args(Weight).index(item.point.weight))

    def changes(self, name: str) -> list[str]:
        """What the authors must do about a statement."""
        own, result = self.ledger.own_claims(name), self.statements[name]
        changes = [
            item.point.change
            for item in self.points
            if item.point.weight != "question" and item.point.change
            if item.point.place == name or any(r.claim.id in own for r in item.refuted)
        ]
        sources = listed(result.inherits_from)
        return changes + [f"Correct what it relies on: {sources}."] * bool(sources)

    def said(self, sentences: Sequence[Sentence]) -> list[str]:
        """Those that the run bears out. They were written for a whole run that goes as expected."""
        if not self.is_whole or self.report.instance or self.surprises:
            return []
        texts = []
        for first in sentences:
            sentence: Sentence | None = first
            while sentence and not self._bears_out(sentence):
                sentence = sentence.otherwise
            texts += [sentence.text] if sentence else []
        return texts

    def _bears_out(self, sentence: Sentence) -> bool:
        def conclusion(name: str) -> str:
            if name in self.statements:
                return self.statements[name].conclusion
            return conclusion_of(self.judged[name]) if name in self.judged else "not checked"

        def in_coq(name: str) -> bool:
            if name in self.statements:
                return self.statements[name].in_coq == "proof"
            return bool(self.judged[name].claim.formal)

        holding = (*sentence.holds, *sentence.in_coq)
        return (
            all(conclusion(name) == "proved" for name in sentence.proved)
            and all(conclusion(name) == "false" for name in sentence.false)
            and all(conclusion(name) in ("proved", "no counterexample") for name in holding)
            and all(map(in_coq, sentence.in_coq))
        )

    @cached_property
    def bottom_line(self) -> list[str]:
        """The paper's own sentences if the run bears out all of them; otherwise, plain lists."""
        written = self.said(self.paper.bottom_line)
        if written and len(written) == len(self.paper.bottom_line) and not self.others:
            return written
        for most in range(8, -1, -1):
            lines = list(self._lists(most))
            lengths = [len(line.split()) for line in lines]
            if sum(lengths) <= MOST_WORDS and max(lengths, default=0) <= MOST_IN_A_SENTENCE:
                break
        return lines

    def _lists(self, most: int) -> Iterator[str]:
        """Each names at most so many statements or claims."""

        def line(heading: str, names: Sequence[str]) -> Iterator[str]:
            shown = listed([cut(name, 60) for name in names], most=most + 1)
            if names:
                yield f"{heading}: {shown if most else len(names)}."

        if self.report.instance:
            yield "This run judged one given instance, so it can refute but not confirm."
        if not self.judged:
            own = counted(len(self.others), "claim")
            yield f"This run judged {own} of your own, and says nothing of the paper."
        elif not self.is_whole:
            yield f"This run judged {len(self.judged)} of the {len(self.ledger.claims)} claims."
        yield from line("Not as expected", [result.claim.id for result in self.surprises])
        loose = self.others if self.shown else self.report.results
        named = []
        for conclusion in MEANINGS:
            rows = [s for s in self.shown if s.conclusion == conclusion]
            names = [s.name + s.label.removeprefix(conclusion) for s in rows]
            names += [result.claim.id for result in loose if conclusion_of(result) == conclusion]
            yield from line(conclusion.capitalize(), names)
            named += rows[: most + 1] if most else []
        yield from footnotes(named)
        faulty = [s.name for s in self.shown if s.faults and s.conclusion != "false"]
        yield from line("The printed proof has or inherits a fault", faulty)
        unchecked = [s.name for s in self.shown if s.in_coq == "proof" and not s.checked_by_coq]
        yield from line("With a proof in Coq that this run did not check", unchecked)


def footnotes(rows: Sequence[StatementResult]) -> list[str]:
    """What the star means, on each of these that has one."""
    limits = dict.fromkeys(row.limit for row in rows if row.limit)
    return [f"*{listed([r.name for r in rows if r.limit == text])}: {text}" for text in limits]


def on_its_own(result: Result) -> Raised:
    """The point that a false claim makes, in the words of its docstring."""
    claim = result.claim
    told = ["Claimed:", claim.marked_title, claim.statement, "This is false."]
    fault = " ".join(filter(None, [*told, claim.sections.get("Goes wrong")]))
    weight = _WEIGHT_OF_KIND.get(claim.kind, "major")
    point = Point(
        capitalised(claim.paper) or claim.id, weight, fault, claim.sections.get("Repair", "")
    )
    return Raised(point, claim.source, [result])
