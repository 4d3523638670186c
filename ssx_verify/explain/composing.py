"""From a confirmed witness to its working."""

from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction

from reference.model import Starts
from ssx_verify.claims.cases import Case
from ssx_verify.claims.comparisons import UNNAMED, Comparison
from ssx_verify.claims.numbers import exact, near
from ssx_verify.claims.results import SHOULD, Finding
from ssx_verify.explain.formulas import Formula, Lengthy, PlainNumber, Quantity, quantities
from ssx_verify.explain.plays import Play
from ssx_verify.explain.premise import step_for_x
from ssx_verify.explain.recording import Compared, Recorder
from ssx_verify.explain.sheet import Sheet, equation, given_blocks, in_numbers
from ssx_verify.explain.writing import NoCode
from ssx_verify.layout import words
from ssx_verify.layout.working import Working
from ssx_verify.model.context import using
from ssx_verify.model.errors import LimitError
from ssx_verify.model.instance import Instance
from ssx_verify.model.rationals import approximate

LONGEST_FORM = 400  # characters
MOST_LOOSE_ENDS = 3


def working_of(witness: Finding, call_claim: Callable[[Case], object]) -> Working:
    """Whatever goes wrong here is said in the working, and changes no verdict."""
    given = given_blocks(witness.shown)
    try:
        return _worked(witness, call_claim, Working(given))
    except (Exception, SystemExit) as error:
        cause = words.cut(f"{type(error).__name__}: {error}", 200)
        lines = [f"The working cannot be shown ({cause}).", f"{witness.sentence}."]
        return Working(given, [], lines, "left, right = result.witness.left, result.witness.right")


def _worked(witness: Finding, call_claim: Callable[[Case], object], working: Working) -> Working:
    recorder, sheet, failing = Recorder(), Sheet(witness.shown), witness.comparison
    case = recorder.traced_case(witness.case, witness.shown)
    with using(listener=recorder):
        call_claim(case)
    found = next((c for c in recorder.compared if _said(c.comparison) == _said(failing)), None)
    if found is None:
        raise LookupError("the claim did not make this comparison again")

    used = [*quantities(found.left), *quantities(found.right)]
    lines = []
    if failing.instance and not any(q.instance == failing.instance for q in used):
        working.given.append("The claim is about a family of instances. This is one of them.")
        lines += _on_the_member(sheet, recorder.compared)
    elif not used and (asked := found.lately[-MOST_LOOSE_ENDS:]):
        letters = words.listed(list(dict.fromkeys(map(sheet.in_symbols, asked))))
        lines.append(f"The claim computes {letters}, and goes on in code of its own.")
    if not set(failing.sides) & set(UNNAMED):
        needs = f"{failing.sides[0]} should {SHOULD[failing.relation]} {failing.sides[1]}"
        working.given.append(f"According to the claim, {needs}. The steps below compute both.")
    sides = zip(("left", "right"), failing.sides, (found.left, found.right), strict=True)
    code = []
    for side, name, formula in sides:
        subject = f"The {side} side" + ("" if name in UNNAMED else f", {name},")
        lines.append(f"{subject} is {_side(sheet, formula)}.")
        code.append(f"{side} = {_side_code(sheet, formula, side)}")
    if premise := _premise(witness.shown, used):
        with suppress(LimitError, NoCode):
            sheet.steps.append(step_for_x(sheet, *premise))
    working.steps, working.conclusion = sheet.steps, [*lines, _last_line(failing)]
    working.code = "\n".join(code)
    return working


def _premise(shown: Case, used: list[Quantity]) -> tuple[Instance, Starts] | None:
    """The witness's own x; or else the x, such as the LP's, that a policy in it rounds."""
    plays = (given for q in used for given in q.arguments if isinstance(given, Play))
    holders: list[Case | Play] = [shown, *plays]
    return next(((h.instance, h.x) for h in holders if h.instance and h.x), None)


def _said(comparison: Comparison) -> tuple[object, ...]:
    c = comparison
    return c.left, c.relation, c.right, c.where, c.sides


def _on_the_member(sheet: Sheet, compared: list[Compared]) -> list[str]:
    """A claim about a whole family shows one member. This is what it checked there."""
    lines = []
    for comparison, left, right, _ in compared:
        used = [*quantities(left), *quantities(right)]
        if comparison.holds and used and all(q.instance == sheet.shown.instance for q in used):
            first, second = comparison.sides
            lines.append(
                f"On the instance shown, {first} is {_side(sheet, left)}, and {second} is "
                f"{_side(sheet, right)}."
            )
    return lines[:MOST_LOOSE_ENDS]


def _side(sheet: Sheet, formula: Formula) -> str:
    value = exact(formula.value)
    if isinstance(formula, Lengthy):
        letters = [f"({letter})" for q in formula.quantities if (letter := sheet.letter(q))]
        origin = f" from {words.listed(list(dict.fromkeys(letters)))}" if letters else ""
        return f"{equation([in_numbers(formula)], value)}, by a long calculation{origin}"
    forms = [sheet.in_symbols(formula), in_numbers(formula)]
    text = equation([form for form in forms if len(form) <= LONGEST_FORM], value)
    if "≈" not in text and isinstance(value, Fraction) and value.denominator > 1:
        rounded = approximate(value)
        text += f" {'=' if Fraction(rounded) == value else '≈'} {rounded}"
    return text


def _side_code(sheet: Sheet, formula: Formula, side: str) -> str:
    try:
        code = sheet.in_code(formula)
    except NoCode:
        return f"result.witness.{side}  # too long a calculation to repeat here"
    return f"{code}  # as the claim gives it" if isinstance(formula, PlainNumber) else code


def _last_line(failing: Comparison) -> str:
    gap = failing.left - failing.right
    way = "larger" if near(gap) > 0 else "smaller"
    size = words.operand(abs(gap)) if isinstance(gap, Fraction) else ""
    size = (
        size if size and Fraction(size) == abs(gap) else f"about {approximate(abs(near(gap)), 3)}"
    )
    place = f" ({failing.where})" if failing.where else ""
    return (
        f"The left side should {SHOULD[failing.relation]} the right{place}, "
        f"but it is {way} by {size}."
    )
