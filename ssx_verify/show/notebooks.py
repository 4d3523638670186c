"""A refutation as a notebook: why the step looks right, the instance, the two sides, the repair.

It holds its witness and imports `ssx_verify` alone, so it runs from any folder.
"""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Literal

from reference.model import Starts
from ssx_verify.claims.cases import Case
from ssx_verify.claims.claims import Claim
from ssx_verify.claims.ledger import ledger_of
from ssx_verify.claims.results import Finding, Report, Result
from ssx_verify.files.witnesses import witness_document
from ssx_verify.judge.standing import STANDINGS, standings
from ssx_verify.layout.markdown import escaped
from ssx_verify.layout.working import Working
from ssx_verify.model.instance import Instance
from ssx_verify.model.rationals import write
from ssx_verify.show import users_files
from ssx_verify.show.cells import (
    NotebookCell,
    code,
    literal,
    markdown,
    notebook,
    notebook_text,
    quoted,
)
from ssx_verify.show.exhibits import MOST_OPTIONS, MOST_STARTS
from ssx_verify.show.prose import fenced, ledger_markdown

_INPUTS = ("format", "claim", "instance", "x", "parameters")
_COMPARISONS = {"<=": "at_most", ">=": "at_least", "==": "equal"}

HOW_TO_RUN = (
    "To run this notebook you need Python 3.11 or later, and the tool ssx-verify: get a copy of "
    "its source from whoever sent you this, and run `pip install .` in that folder. You need not "
    "run it to read it, since the counterexample's outputs are saved here."
)

_WITH_FILES = """\
with TemporaryDirectory() as folder:
    for name, source in files.items():
        Path(folder, name).write_text(source, encoding="utf-8")
    result = ssx.replay(witness, Path(folder, {}))"""


def replay_notebook(result: Result, report: Report) -> str:
    return notebook_text(notebook(replay_cells(result, report.files)))


def replay_cells(result: Result, files: Sequence[str] = ()) -> Iterator[NotebookCell]:
    """`files` are the Python files that the user named."""
    claim, found, working = result.claim, result.witness, result.working
    assert found is not None, "only a refutation can be replayed"
    assert working is not None
    yield _opening(claim, STANDINGS[standings([result])[claim.id].key])
    yield markdown(HOW_TO_RUN)
    if not claim.needs_file:
        yield code("import ssx_verify as ssx")
        call = "result = ssx.replay(witness)"
    else:
        file = users_files.home(claim, files)
        yield from _users_code(file)
        call = _WITH_FILES.format(literal(Path(file).name))
    yield from _counterexample(found, call, result.outcome.mixture)
    yield from _two_sides(claim, found, working)
    if goes_wrong := _section(claim, "Goes wrong", "What goes wrong"):
        yield markdown(goes_wrong)
    yield from _repair(claim, found)


def _words(claim: Claim, text: str) -> str:
    return text and (ledger_markdown(text) if claim.source.typeset else fenced(text))


def _paragraph(*sentences: str | Literal[False]) -> str:
    return " ".join(sentence for sentence in sentences if sentence)


def _section(claim: Claim, heading: str, title: str) -> str:
    text = claim.sections.get(heading)
    return f"## {title}\n\n{_words(claim, text)}" if text else ""


def _opening(claim: Claim, standing: str) -> NotebookCell:
    if claim.source.typeset:
        origin = "This project's own result" if claim.ours else claim.source.title
        place = _words(claim, ", ".join(filter(None, [origin, claim.paper])))
        head = [
            f"# False: {_words(claim, claim.marked_title)}",
            f"{place} (`{claim.id}`): {standing}.",
        ]
        head.append("## The claim" if claim.statement else "")
    else:
        head = [
            f"# False: `{claim.id}`",
            _words(claim, claim.marked_title),
            _words(claim, claim.paper),
        ]
    looks_right = _section(claim, "Looks right", "Why it looks right")
    caveat = _section(claim, "Caveat", "Caveat")
    return markdown(*head, _words(claim, claim.statement), caveat, looks_right)


def _users_code(file: str) -> Iterator[NotebookCell]:
    yield code(
        "from pathlib import Path",
        "from tempfile import TemporaryDirectory",
        "",
        "import ssx_verify as ssx",
    )
    yield markdown(
        "## The claim's code",
        "This is a copy of the file that was checked, and of the modules beside it that it "
        "imports. Any data that they read must be brought along.",
    )
    copies = users_files.sources(file).items()
    yield code(
        "files = {}", *(f"\nfiles[{literal(name)}] = {quoted(text)}" for name, text in copies)
    )


def _counterexample(found: Finding, call: str, mixture: bool) -> Iterator[NotebookCell]:
    # Only the inputs, so that nobody takes a stored number for a computed one.
    witness = {k: v for k, v in witness_document(found).items() if k in _INPUTS}
    yield markdown(
        "## The counterexample",
        _paragraph(
            "Here are the inputs on which the claim fails.",
            found.case == Case() and "This claim takes no input, so its id is enough.",
            "`replay` checks the premises, then computes both sides in exact arithmetic.",
        ),
    )
    check = 'assert result.verdict == "refuted", result'
    yield code(f"witness = {literal(witness)}", call, check)
    if found.instance is not None:
        yield from _instance(found.instance, built=found.case.instance != found.instance)
    if found.instance and found.x:
        yield from _x(found.instance, found.x, mixture)


def _instance(instance: Instance, built: bool) -> Iterator[NotebookCell]:
    large = len(instance) > MOST_OPTIONS
    told = _paragraph(
        built and "The claim builds the instance itself.",
        "Time starts at 1, and an option can be started only before its expiry.",
        "Probabilities stand in brackets.",
        large and f"Here are the first two and the last two of its {len(instance):,} options.",
    )
    yield markdown(told)
    if large:
        yield code(
            "options = result.witness.instance.options",
            "ssx.Instance(options[:2] + options[-2:])",
            output=Instance(instance.options[:2] + instance.options[-2:]),
        )
    else:
        yield code("result.witness.instance", output=instance)


def _x(instance: Instance, x: Starts, mixture: bool) -> Iterator[NotebookCell]:
    first = f"[:{MOST_STARTS}]" if len(x) > MOST_STARTS else ""
    told = _paragraph(
        "The point x of the LP gives the probability of starting each option at each time.",
        mixture and "It is a mixture, and no vertex.",
        first and "Here are its first entries.",
    )
    yield markdown(told)
    yield code(
        f"for (option, time), x in sorted(result.witness.x.items()){first}:",
        '    print(f"option {result.witness.instance.name(option)} at time {time}: {x}")',
        output="\n".join(
            f"option {instance.name(j)} at time {t}: {write(x[j, t])}"
            for j, t in sorted(x)[:MOST_STARTS]
        ),
    )


def _two_sides(claim: Claim, found: Finding, working: Working) -> Iterator[NotebookCell]:
    yield markdown(
        "## The two sides",
        "These cells compute both sides again, without calling the claim. Python counts the "
        "options from 0, so option 1 of the text has the index 0.",
    )
    sources = "\n".join([*(step.code for step in working.steps), working.code])
    inputs = {"instance": found.instance, "x": found.x, "parameters": found.parameters or None}
    yield code(
        "from fractions import Fraction",
        *["", "import sympy"] * ("sympy." in sources),
        "",
        *(f"{name} = result.witness.{name}" for name, given in inputs.items() if given is not None),
    )
    for step in working.steps:
        if step.code:
            yield markdown(fenced(step.title) if claim.needs_file else escaped(step.title))
            yield code(step.code, output=step.printed)
    yield markdown(f"The claim needs `left {found.relation} right`. Nothing is rounded here.")
    yield code(
        working.code,
        "assert ssx.equal(left, result.witness.left) and ssx.equal(right, result.witness.right)",
        f"assert not ssx.{_COMPARISONS[found.relation]}(left, right)",
        "print(result.witness.sentence)",
        output=found.sentence,
    )
    yield markdown("## The working", "This is how to get the same numbers with a pencil.")
    yield code("result.working", output=working)


def _repair(claim: Claim, found: Finding) -> Iterator[NotebookCell]:
    # A cell finds a repair by its id alone.
    known = () if claim.needs_file else ledger_of(claim.source).claims.values()
    menders = [c for c in known if claim.id in c.repairs and c.expect == "holds"]
    if menders or "Repair" in claim.sections:
        yield markdown("## The repair", _words(claim, claim.sections.get("Repair", "")))
    for mender in menders:
        title = f"**{_words(mender, mender.marked_title)}** (`{mender.id}`)"
        yield markdown(
            _paragraph(title, mender.ours and "The result is this project's own."),
            _words(mender, mender.statement),
            _words(mender, mender.sections.get("Argument", "")),
            mender.caveat and f"**Caveat.** {_words(mender, mender.caveat)}",
        )
        yield from _trial(mender, found)
    if closing := list(filter(None, (_section(claim, h, h) for h in ("Argument", "Note")))):
        yield markdown(*closing)


def _trial(mender: Claim, found: Finding) -> Iterator[NotebookCell]:
    instance, family = found.instance, mender.over
    applies = instance is not None and family.instance and not family.unmet(instance)
    if applies and len(instance or ()) <= MOST_OPTIONS:
        told = f"The same instance does not break it. `ssx-verify check {mender.id}` tries more."
        arguments = "instance=result.witness.instance"
    else:
        searched = "A search finds no counterexample to it, which is evidence and no proof."
        told = "It is decided outright." if family.complete else searched
        arguments = 'effort="quick"'
    yield markdown(told)
    yield code(
        f'repaired = ssx.check("{mender.id}", {arguments})',
        'assert repaired.verdict != "refuted", repaired',
        "repaired.verdict",
    )
