"""Whether a theorem proves its statement, and from what."""

from collections.abc import Mapping, Sequence

from ssx_verify.judge.formal.building import Build, Update
from ssx_verify.judge.formal.statements import Definition

# The classical logic of MathComp-Analysis, whose real numbers give e and ln.
ALLOWED_AXIOMS = (
    "boolp.constructive_indefinite_description",
    "boolp.functional_extensionality_dep",
    "boolp.propositional_extensionality",
)
_COMPILING = 0.9  # its share of the progress


def audit(
    coq: Build,
    statements: Sequence[Definition],
    witnesses: Mapping[str, str],
    update: Update = lambda *_: None,
) -> dict[str, str]:
    """Why each statement that is not proved is not. Coq is asked afresh in every run.

    `witnesses` has a term of Coq for each statement that takes one, by the statement's name.
    """
    modules = {statement.theorem_module for statement in statements}
    coq.compile(modules, lambda share, text: update(_COMPILING * share, text))
    faults = {s.name: coq.errors.get(s.theorem_module, "") for s in statements}
    for statement in statements:
        if statement.takes_witness and statement.name not in witnesses:
            faults[statement.name] = "No claim with a stored instance names it."
    compiled = [statement for statement in statements if not faults[statement.name]]
    update(_COMPILING, "the witnesses, and what the theorems rest on")
    # Theorems share most of their lemmas, so one question about them all is far cheaper.
    if compiled and _ask(coq, {"All": compiled}, witnesses)["All"]:
        faults |= _ask(coq, {statement.name: [statement] for statement in compiled}, witnesses)
    update(1, "done")
    return {name: fault for name, fault in faults.items() if fault}


def _ask(
    coq: Build, groups: dict[str, list[Definition]], witnesses: Mapping[str, str]
) -> dict[str, str]:
    """What is wrong with each group of theorems; "" if nothing."""
    files = {name: f"Audit{len(coq.printed) + len(coq.errors)}_{name}" for name in groups}
    for name, group in groups.items():
        # No source is imported, so no notation of theirs can change what is asked or printed.
        modules = " ".join(sorted({m for s in group for m in (s.module, s.theorem_module)}))
        lines = [
            f"From Coq Require Import BinInt. From SSX Require {modules}.",
            *(_lemma(statement, witnesses) for statement in group),
            f"Definition audited := (tt, {', '.join(s.name for s in group)}).",
            "Print Assumptions audited.",
        ]
        coq.add(files[name], "\n".join(lines))
    coq.compile(files.values())
    return {
        name: coq.errors.get(file) or _forbidden(coq.printed[file]) for name, file in files.items()
    }


def _lemma(statement: Definition, witnesses: Mapping[str, str]) -> str:
    name, theorem = statement.name, f"SSX.{statement.theorem_module}.{statement.theorem}"
    stated = f"Lemma {name} : SSX.{statement.module}.{name}."
    if not statement.takes_witness:
        return f"{stated} Proof. exact {theorem}. Qed."
    # At Qed the kernel runs the theorem's test on the witness.
    return (
        f"Definition witness_of_{name} := {witnesses[name]}.\n{stated}\n"
        f"Proof. refine ({theorem} witness_of_{name} _). vm_cast_no_check (eq_refl true). Qed."
    )


def _forbidden(assumptions: str) -> str:
    """Coq lists here each axiom and `Admitted`, and each check of its own that was switched off."""
    if assumptions.strip() == "Closed under the global context":
        return ""
    heading, *lines = assumptions.splitlines() or [""]
    if heading != "Axioms:" or not lines:
        return f"Coq's list of assumptions cannot be read: {assumptions}"
    entries = [line for line in lines if line[:1].strip()]  # a long type goes on, indented
    others = [entry for entry in entries if entry.split(" :")[0].strip() not in ALLOWED_AXIOMS]
    return "It rests on unproved assumptions: " + "; ".join(others) if others else ""
