"""The working of a counterexample, as plain data that a worker can send back."""

from collections.abc import Collection
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ssx_verify.layout import latex
from ssx_verify.layout.blocks import Block, document
from ssx_verify.layout.html import STYLE, as_html
from ssx_verify.layout.text import as_text
from ssx_verify.model.display import html_text


class Step(NamedTuple):
    """One number and how it comes about; or a run or an instance that later steps need."""

    title: str  # such as "(a) Pr(the DM is free at time 3) = 3/4"
    blocks: list[Block]
    code: str  # Python that computes it with the public names
    printed: str = ""  # what that code prints


@dataclass(repr=False)
class Working:
    """How to recompute both sides of a counterexample with a pencil."""

    given: list[Block]  # the instance, the parameters and x
    steps: list[Step] = field(default_factory=list)
    conclusion: list[str] = field(default_factory=list)  # the left side, the right, and the result
    code: str = ""  # Python that gives `left` and `right`, after that of the steps

    def __repr__(self) -> str:
        steps = (f"{as_text([s.title])}\n\n{as_text(s.blocks, 4)}".rstrip() for s in self.steps)
        ending = "\n".join(as_text([line]) for line in self.conclusion)
        return "\n\n".join(filter(None, [as_text(self.given), *steps, ending]))

    def html(self, given: bool = True) -> str:
        """It needs `STYLE`. Leave out what is `given` where that is shown already."""
        steps = "".join(
            f'<section><p class="title">{html_text(step.title)}</p>{as_html(step.blocks)}</section>'
            for step in self.steps
        )
        return (
            f'<div class="ssx-working">{as_html(self.given) if given else ""}'
            f'<div class="steps">{steps}</div>'
            f'<div class="conclusion">{as_html(self.conclusion)}</div></div>'
        )

    def _repr_html_(self) -> str:
        return f"<style>{STYLE}</style>{self.html(given=False)}"

    def latex(self, title: str, names: Collection[str], closing: str = "") -> str:
        """`names` are those of the options, which stay text."""
        blocks: list[Block] = [latex.bold(title, names), *self.given]
        for step in self.steps:
            blocks += [latex.bold(step.title, names), *step.blocks]
        blocks += [latex.bold("The comparison"), *self.conclusion, *filter(None, [closing])]
        return latex.piece(blocks, names)

    def document(self) -> dict[str, Any]:
        steps = [{"title": s.title, "blocks": list(map(document, s.blocks))} for s in self.steps]
        given = list(map(document, self.given))
        return {"given": given, "steps": steps, "conclusion": self.conclusion}
