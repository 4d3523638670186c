"""What an event or a quantity of a path says, in words and as Python.

An event is questioned with a stand-in for a path, which reveals its logic however it was written.
One that reads more than the four plain questions is quoted from its source instead.
"""

import ast
import builtins
import inspect
import linecache
from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import Any, NamedTuple

from ssx_verify.explain.writing import NoCode, fraction_code
from ssx_verify.layout import words
from ssx_verify.model.instance import Instance

MOST_BRANCHES = 64
LONGEST_QUOTE = 160

PathQuestion = tuple[str, int | None, int]  # such as ("alive", option, time)


class Phrase(NamedTuple):
    words: str
    expression: str | None  # in Python, of `path`
    joint: str = ""  # "and" or "or", if it has several parts
    about_expiries: bool = False  # whether it asks about nothing else

    @property
    def code(self) -> str:
        if self.expression is None:
            raise NoCode
        return f"lambda path: {self.expression}"


class _Unanswered(BaseException):
    """The stand-in was asked something new."""


class _StandIn:
    def __init__(self, answers: dict[PathQuestion, bool]) -> None:
        self._answers = answers

    def _answer(self, question: PathQuestion) -> bool:
        if question not in self._answers:
            raise _Unanswered(question)
        return self._answers[question]

    def alive(self, option: int, time: int) -> bool:
        return self._answer(("alive", option, time))

    def considered(self, option: int, time: int) -> bool:
        return self._answer(("considered", option, time))

    def selected(self, option: int, time: int) -> bool:
        return self._answer(("selected", option, time))

    def free(self, time: int) -> bool:
        return self._answer(("free", None, time))


def event_phrase(instance: Instance, event: Callable[[Any], object]) -> Phrase:
    branches = iter(range(MOST_BRANCHES))

    def explore(answers: dict[PathQuestion, bool]) -> Phrase | bool:
        next(branches)
        try:
            return bool(event(_StandIn(answers)))
        except _Unanswered as unanswered:
            (question,) = unanswered.args
        if_yes, if_no = (explore(answers | {question: answer}) for answer in (True, False))
        yes, no = (_plain(instance, question, answer) for answer in (True, False))
        if if_yes == if_no:
            return if_yes
        if if_yes is True or if_no is True:
            return _join("or", yes, if_no) if if_yes is True else _join("or", no, if_yes)
        return _join("or", _join("and", yes, if_yes), _join("and", no, if_no))

    try:
        found = explore({})
    except Exception:  # it reads what the stand-in lacks, or branches too much
        return quoted(event)
    if isinstance(found, bool):
        return Phrase("what is sure" if found else "what is impossible", str(found))
    return found


def _plain(instance: Instance, question: PathQuestion, answer: bool) -> Phrase:
    kind, option, time = question
    if option is None:
        subject, arguments = "the DM" if instance.decision_makers == 1 else "a DM", f"{time}"
    else:
        subject, arguments = words.options(instance, [option]), f"{option}, {time}"
    text = f"{subject} is {'' if answer else 'not '}{kind} at time {time}"
    if answer and kind == "alive":
        text = f"{subject} is unexpired at time {time}"
    if not answer and kind in ("alive", "free"):
        text = f"{subject} has expired by" if kind == "alive" else "no DM is free at"
        text += f" time {time}"
    return Phrase(text, f"{'' if answer else 'not '}path.{kind}({arguments})", "", kind == "alive")


def _join(joint: str, first: Phrase | bool, second: Phrase | bool) -> Phrase | bool:
    for constant, other in ((first, second), (second, first)):
        if isinstance(constant, bool):
            return other if constant == (joint == "and") else constant
    assert isinstance(first, Phrase)
    assert isinstance(second, Phrase)
    forms = ["{}" if part.joint in ("", joint) else "({})" for part in (first, second)]
    form = f" {joint} ".join(forms)
    return Phrase(
        form.format(first.words, second.words),
        form.format(first.expression, second.expression),
        joint,
        first.about_expiries and second.about_expiries,
    )


def quoted(function: Callable[[Any], object]) -> Phrase:
    """Its docstring or its source; and its code, if that needs nothing but numbers."""
    name = getattr(function, "__name__", "<lambda>")
    found = _source(function) if inspect.isfunction(function) else None
    summary = (inspect.getdoc(function) or "").partition("\n")[0].rstrip(".") if found else ""
    if found is None:
        return Phrase("the claim's own function" if name == "<lambda>" else f"`{name}`", None)
    parameter, body = found
    known = inspect.getclosurevars(function)
    filler = _Filler(parameter, body, {**function.__globals__, **known.nonlocals})
    expression = ast.unparse(filler.visit(body))
    if summary:
        text = summary[0].lower() + summary[1:]
    else:
        text = "the total pay" if expression == "path.earned" else f"`{expression}`"
    return Phrase(words.cut(text, LONGEST_QUOTE), expression if filler.complete else None)


def _source(function: Any) -> tuple[str, ast.expr] | None:
    """The parameter and the one expression of a lambda, or of a `def` that only returns."""
    code = function.__code__
    if code.co_argcount != 1:
        return None
    try:
        tree = ast.parse("".join(linecache.getlines(code.co_filename, function.__globals__)))
    except SyntaxError:
        return None
    places = {(line, column) for line, _, column, end in code.co_positions() if end}
    candidates = []
    for node in ast.walk(tree):
        if isinstance(node, ast.Lambda) and node.lineno == code.co_firstlineno:
            # Several lambdas may share a line. This one's code begins somewhere in its body.
            if places & set(_beginnings(node.body)):
                candidates.append(node.body)
        elif isinstance(node, ast.FunctionDef) and node.lineno == code.co_firstlineno:
            first, *others = node.body[bool(ast.get_docstring(node)) :] or [ast.Pass()]
            if isinstance(first, ast.Return) and first.value and not others:
                candidates.append(first.value)
    return (code.co_varnames[0], candidates[0]) if len(candidates) == 1 else None


def _beginnings(node: ast.AST) -> Iterator[tuple[int, int]]:
    """Where its parts begin, but for those in a lambda of their own."""
    if isinstance(node, ast.expr):
        yield node.lineno, node.col_offset
    for part in ast.iter_child_nodes(node):
        if not isinstance(part, ast.Lambda):
            yield from _beginnings(part)


class _Filler(ast.NodeTransformer):
    """Writes the numbers that a function closes over into its expression."""

    def __init__(self, parameter: str, body: ast.expr, known: dict[str, Any]) -> None:
        self.parameter, self.known, self.complete = parameter, known, True
        names = [node for node in ast.walk(body) if isinstance(node, ast.Name)]
        self.bound = {node.id for node in names if isinstance(node.ctx, ast.Store)}
        self.bound |= {node.arg for node in ast.walk(body) if isinstance(node, ast.arg)}
        # A name that means two things cannot be filled in by its spelling.
        self.complete = not self.bound & {"path", parameter, *known}

    def visit_Name(self, node: ast.Name) -> ast.expr:
        name, value = node.id, self.known.get(node.id)
        if name in self.bound or (name not in self.known and hasattr(builtins, name)):
            return node
        if name == self.parameter:
            text = "path"
        elif value is Fraction:
            text = "Fraction"
        elif isinstance(value, Fraction):
            text = fraction_code(value)
        elif isinstance(value, int):
            text = repr(value)
        else:
            self.complete = False
            return node
        return ast.parse(text, mode="eval").body
