"""The sheet that a working is written on: its steps so far, and the names that they gave."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from reference.model import Starts
from ssx_verify.claims.cases import Case
from ssx_verify.claims.numbers import exact, near
from ssx_verify.explain import writing
from ssx_verify.explain.formulas import Formula, Lengthy, Quantity, Symbol
from ssx_verify.explain.writing import ATOM, NoCode, Term
from ssx_verify.layout import words
from ssx_verify.layout.blocks import Block, Table
from ssx_verify.layout.working import Step
from ssx_verify.model import fields
from ssx_verify.model.display import short
from ssx_verify.model.errors import LimitError
from ssx_verify.model.instance import Instance
from ssx_verify.model.rationals import approximate, write
from ssx_verify.model.work import metered

LETTERS = "abcdefgh"  # a step for each; further quantities appear as numbers
MOST_ROWS = 14
LONGEST_CELL = 120
STEP_WORK = 150_000
DEADLINES = (
    "An option pays its value only if its service ends by its deadline. Its reward at a time is "
    "the value times the probability of that."
)
NOTATION = (
    "Each time is followed by its probability in brackets. An option is unexpired at the times "
    "before its expiry."
)
GEOMETRIC = (
    '"q a step after t (r)" means that with probability r the option expires later than time t. It '
    "then expires at time t + 1 with probability q, and so on at each further step."
)
TOO_LARGE = "It is too large to work out by hand. The number is exact all the same."


class Explanation(NamedTuple):
    """Its two functions may raise LimitError and NoCode, which spoil only their own part."""

    title: str
    blocks: Callable[[], Iterable[Block]]
    code: Callable[[], str]  # after its last blank line stands an expression for the number


class Sheet:
    def __init__(self, shown: Case) -> None:
        self.shown = shown
        self.steps: list[Step] = []
        self.said: set[str] = set()
        self.names: dict[Hashable, Any] = {}  # of whatever has a step already
        self._letters: dict[Hashable, str] = {}
        self._begun = 0

    def once(self, paragraph: str) -> list[Block]:
        """The paragraph, unless an earlier step has it."""
        new = paragraph not in self.said
        self.said.add(paragraph)
        return [paragraph] if new else []

    def fresh_name(self, stem: str) -> str:
        """`run`, then `run2`, and so on."""
        count = self.names[stem] = self.names.get(stem, 0) + 1
        return stem if count == 1 else f"{stem}{count}"

    def instance_name(self, instance: Instance) -> str:
        """Its name in Python. Any other than the witness's own gets a step."""
        if instance == self.shown.instance:
            return "instance"
        if instance not in self.names:
            self.names.setdefault("instance", int(self.shown.instance is not None))
            name = self.names[instance] = self.fresh_name("instance")
            title = f"Instance {self.names['instance']}, which the claim builds"
            code = f"{name} = {writing.instance_code(instance)}"
            self.steps.append(Step(title, instance_blocks(instance), code))
        return str(self.names[instance])

    def on(self, instance: Instance) -> str:
        """Such as " on instance 2"; nothing for the witness's own."""
        number = self.instance_name(instance).removeprefix("instance")
        return number and f" on instance {number}"

    def x_code(self, x: Starts) -> str:
        return "x" if x == self.shown.x else writing.starts_code(x)

    def letter(self, quantity: Quantity) -> str | None:
        """Of the step that explains it, which is written now if there is none yet."""
        if quantity.key not in self._letters and self._begun < len(LETTERS):
            self._begun += 1
            explanation: Explanation = quantity.explain(self, quantity.value, *quantity.arguments)
            options = quantity.instance.options if quantity.instance else ()
            reminder = self.once(DEADLINES) if any(option.deadline for option in options) else []
            blocks = [*reminder, *bounded(explanation.blocks)]
            try:
                *before, expression = explanation.code().split("\n\n")
            except (NoCode, LimitError):
                before = ["# The public names cannot ask for this number, so it is copied in."]
                expression = writing.copied(quantity.value)
            letter = self._letters[quantity.key] = LETTERS[len(self._letters)]
            title = equation([f"({letter}) {explanation.title}"], quantity.value)
            code = "\n\n".join([*before, f"{letter} = {expression}\nprint({letter})"])
            self.steps.append(Step(title, blocks, code, write(quantity.value)))
        return self._letters.get(quantity.key)

    def in_symbols(self, formula: Formula, lettered: bool = True) -> str:
        """Without `lettered`, a quantity gets no step and appears as its number."""

        def leaf(part: Formula) -> Term:
            if isinstance(part, Symbol):
                return part.text, ATOM
            if lettered and isinstance(part, Quantity) and (letter := self.letter(part)):
                return f"({letter})", ATOM
            return writing.number_text(part.value)

        return writing.written(formula, leaf)

    def in_code(self, formula: Formula) -> str:
        def leaf(part: Formula) -> Term:
            if isinstance(part, Symbol):
                return part.code, ATOM
            if isinstance(part, Quantity | Lengthy):
                if isinstance(part, Lengthy) or not (letter := self.letter(part)):
                    raise NoCode
                return letter, ATOM
            return writing.number_code(part.value)

        return writing.written(formula, leaf, python=True)


def in_numbers(formula: Formula) -> str:
    return writing.written(formula, lambda part: writing.number_text(part.value))


def equation(forms: Sequence[str], number: Any) -> str:
    """The forms that differ, then the number: "(a) / 2 = (1/3) / 2 = 1/6"."""
    number = exact(number)
    chain = list(dict.fromkeys(forms))
    if isinstance(number, Fraction):
        return words.equals(" = ".join(f for f in chain if f != words.operand(number)), number)
    return f"{' = '.join(chain)} ≈ {approximate(near(number))}"


def bounded(blocks: Callable[[], Iterable[Block]]) -> list[Block]:
    """The blocks, as far as they can be had for a few seconds' work."""
    made: list[Block] = []
    try:
        with metered(STEP_WORK):
            for block in blocks():
                made.append(block)
    except (LimitError, RecursionError):
        made.append(TOO_LARGE)
    return made


def abridged(rows: Sequence[Sequence[str]], most: int = MOST_ROWS) -> list[Sequence[str]]:
    """The first rows and the last two, if there are too many."""
    if len(rows) <= most:
        return list(rows)
    gap = [f"… {len(rows) - most + 5:,} more", *[""] * (len(rows[0]) - 1)]
    return [*rows[: most - 7], gap, *rows[-2:]]


def summed(header: Sequence[str], rows: Sequence[Sequence[str]], total: Fraction) -> Table:
    """A table whose last column adds up to the total."""
    return Table(header, abridged(rows), ["sum", *[""] * (len(header) - 2), short(total)])


def instance_blocks(instance: Instance) -> list[Block]:
    header, *rows = fields.instance_rows(instance)
    table = Table(header, abridged([[words.cut(c, LONGEST_CELL) for c in row] for row in rows]))
    notes = [f"{caption.capitalize()}."] if (caption := fields.instance_caption(instance)) else []
    if any(option.expiry.hazard for option in instance.options):
        notes.append(GEOMETRIC)
    return [table, *notes]


def given_blocks(case: Case) -> list[Block]:
    blocks = [*instance_blocks(case.instance), NOTATION] if case.instance else []
    blocks += [words.cut(line, LONGEST_CELL) for line in Case(parameters=case.parameters).lines()]
    if case.instance and case.x:
        by_time = sorted((t, j, share) for (j, t), share in case.x.items())
        rows = [[str(t), words.name(case.instance, j), short(share)] for t, j, share in by_time]
        blocks.append("The LP's solution x has these entries, and all others are 0.")
        blocks.append(Table(["time", "option", "x"], abridged(rows)))
    return blocks


def agree(worked_out: Fraction, value: Fraction) -> None:
    """A table that does not add up to the claim's number must never be shown."""
    if worked_out != value:
        raise ArithmeticError(f"a step comes to {short(worked_out)}, and not to {short(value)}")
